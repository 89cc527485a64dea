"""Sokolovski's stress field for the weight of the soil (Ichihara et al. 1973, section 3).

On the ray at omega from the downward vertical through the crest, the mean stress is γ r S, and u is the angle
of the major principal stress from the ray. Equations (40) for S and u are singular on every ray that is a
slip line, so they are multiplied through by their denominator and followed in a pseudo-time.
"""

from typing import Any

import numpy as np

from solvers.cases import Array
from solvers.checks import SLACK
from solvers.integrate import integrate
from solvers.numeric import Number
from solvers.search import rising_root
from solvers.walls import rankine, weightless
from solvers.walls.wall import RIGHT_ANGLE, Wall

TOLERANCE = 1e-9
SETTLED = 2e-5
"""How near a shot comes to its singular point before the rest is summed from the linearised equations."""
CORNER = 1e-4
"""S vanishes at omega = 90 + phi. Aiming this far short of it changes S0 by a few times its square."""
WEAKEST_JUMP = 1e-4
"""A discontinuity nearer than this to the Rankine boundary changes nothing that the tolerance can see."""


def rates(xp: Any, omega: Number, log_s: Number, u: Number, sine: Number, *_: Number) -> tuple[Number, Number, Number]:
    """(40): the rates of omega, ln S and u in pseudo-time. `sine` is sin phi."""
    inverse, lead = xp.exp(-log_s), 2 * u - omega
    gap = sine - xp.cos(2 * u)
    drive = inverse * (xp.cos(omega) - sine * xp.cos(lead)) - 1 + sine * sine
    return gap, xp.sin(2 * u) - inverse * xp.sin(lead), gap + drive / (2 * sine)


def slip_offset(phi: Number) -> Number:
    """μ. A ray is a slip line where u = -μ."""
    return (RIGHT_ANGLE - phi) / 2


def wall_direction(wall: Wall) -> Number:
    """u on the wall (42)."""
    return (wall.delta + rankine.mohr_angle(wall.delta, wall.phi) - np.pi) / 2


def wall_stress(wall: Wall) -> Number:
    """(44): the coefficient per unit of S0."""
    return wall.rho * (np.cos(wall.delta) + np.sin(wall.phi) * np.cos(rankine.mohr_angle(wall.delta, wall.phi)))


def solve(wall: Wall) -> tuple[Array, Array]:
    """S0 of each case, and the ray α3 of its discontinuity, which is α2 where it has none."""
    turn, edge = rankine.turn(wall), rankine.boundary(wall)
    s0 = rankine.mean_stress(wall) * np.cos(wall.beta - wall.lam)
    unsupported = (wall.sign < 0) & (wall.lam + wall.phi < SLACK - RIGHT_ANGLE)
    s0[unsupported] = 0
    pending = (abs(turn) > SLACK) & (abs(wall.phi) > 1e-9) & ~unsupported
    jumps = np.flatnonzero(pending & (turn < 0))
    if jumps.size:
        stress, ray = _with_jump(wall.take(jumps))
        strong = ray > edge[jumps] + 1.01 * WEAKEST_JUMP
        s0[jumps[strong]], edge[jumps[strong]], pending[jumps[strong]] = stress[strong], ray[strong], False
    if pending.any():
        s0[pending] = _continuous(wall.take(pending))
    return s0, edge


def _continuous(wall: Wall) -> Array:
    """Each shot from the wall stops on a slip line through the crest. Find the one that stops on α2."""
    start, target = wall_direction(wall), np.minimum(rankine.boundary(wall), RIGHT_ANGLE + wall.phi - CORNER)
    parameters = np.stack([np.sin(wall.phi), np.cos(wall.phi), slip_offset(wall.phi), target])

    nearest = np.full(target.size, np.inf)

    def overshoot(x: Array, cases: Array) -> Array:
        # While a case is far from its root, a rough shot will do.
        rough = nearest[cases] > 0.02
        miss = shoot(x, cases, rough)
        doubtful = rough & ~(np.isfinite(miss) & (abs(miss) > 3e-4))
        if doubtful.any():
            miss[doubtful] = shoot(x[doubtful], cases[doubtful], np.zeros(doubtful.sum(), dtype=bool))
        nearest[cases] = np.fmin(nearest[cases], abs(miss))
        return miss

    def shoot(x: Array, cases: Array, rough: Array) -> Array:
        first = np.stack([wall.lam[cases], wall.sign * x, start[cases]])
        constants = np.vstack([parameters[:, cases], np.where(rough, 100 * SETTLED, SETTLED)])
        tolerance = np.where(rough, 1e3 * TOLERANCE, TOLERANCE)
        last = integrate(rates, first, constants, np.full(x.size, np.inf), _shot_ended, tolerance)
        sine, cosine, _, alpha2, _ = constants
        lag, excess = _from_slip_line(last, constants)
        stop = last[0] - lag / 2 + cosine * excess / (4 * sine)
        lost = np.where((lag > 0) & (last[0] < alpha2), -np.inf, np.inf) + 0 * lag  # NaN stays NaN
        phi = wall.phi[cases]
        return np.where(_settled(last, constants), np.sin(stop - phi) - np.sin(alpha2 - phi), lost)

    depth = np.maximum(np.cos(wall.beta - wall.lam), 0.5)
    guess = weightless.unchecked(wall, "surcharge") * depth / wall_stress(wall)
    scale = abs(np.tan(wall.phi))
    x = rising_root(overshoot, wall.sign * np.log(guess), 0.5 / scale, 0.5 * scale)
    s0 = np.exp(wall.sign * x)
    # With delta near -phi the wall is itself a slip line, and every field starts from one and the same S0.
    singular = abs(s0 * np.cos(wall.phi) / np.cos(wall.lam + wall.phi) - 1) < 1e-3
    return np.where((nearest < 1e-4) | singular, s0, np.nan)


def _from_slip_line(state: Number, constants: Number) -> tuple[Number, Number]:
    """How far u and S are from their values at the singular point of this ray; S as a fraction."""
    omega, log_s, u = state
    sine, cosine, mu, *_ = constants
    return u + mu, 1 - np.exp(-log_s) * (np.cos(omega) + np.sin(omega) * sine / cosine)


def _settled(state: Number, constants: Number) -> Number:
    lag, excess = _from_slip_line(state, constants)
    near = constants[4]
    # Where the Rankine zone thins to nothing, S falls to zero and the linear range shrinks with it.
    return (abs(lag) < near) & (abs(lag) < near * np.exp(state[1])) & (abs(excess / constants[0]) < near)


def _shot_ended(state: Number, constants: Number) -> Number:
    """Settled, or lost: past either fold of the field, or beyond the last ray on which it could settle."""
    (omega, log_s, u), (_, _, mu, alpha2, _) = state, constants
    drained = (log_s < -9.5) & (omega > alpha2 - 0.1)  # S is at least CORNER on any target
    lost = (u + mu > 0.5) | (u < mu - np.pi - 1e-9) | (omega > np.pi - 2 * mu) | drained
    return lost | _settled(state, constants)


def _with_jump(wall: Wall) -> tuple[Array, Array]:
    """Follow the field back from a trial discontinuity until u is the wall's, and match the wall's ray (53)."""
    sine, mu, alpha2 = np.sin(wall.phi), slip_offset(wall.phi), rankine.boundary(wall)
    stress, finish = rankine.mean_stress(wall), np.log(np.maximum(-mu - wall_direction(wall), 1e-300))
    ratio = (1 - sine) / (1 + sine)
    s0 = np.full(sine.size, np.nan)

    def miss(x: Array, cases: Array) -> Array:
        alpha3, ahead = alpha2[cases] + np.exp(x), np.exp(x) - mu[cases]  # (49)
        u = np.arctan2(-ratio[cases] * np.cos(ahead), -np.sin(ahead))  # (47)
        s = stress[cases] * np.cos(alpha3 - wall.beta[cases]) * np.sin(2 * ahead) / np.sin(2 * u)  # (48), (50)
        begin = np.log(-mu[cases] - u)
        first, constants = np.stack([alpha3, np.log(s), begin]), np.stack([sine[cases], mu[cases]])
        span = np.maximum(finish[cases] - begin, 0)
        last = integrate(_backward_rates, first, constants, span, lambda y, _: y[0] < -np.inf, TOLERANCE)
        s0[cases] = np.exp(last[1])
        return last[0] - wall.lam[cases]

    # The strongest jump turns u to the wall's value at once, or lies on the ground.
    wall_u = wall_direction(wall)
    strongest = mu + np.minimum(
        np.arctan2(-ratio * np.cos(wall_u), -np.sin(wall_u)), RIGHT_ANGLE + wall.beta - alpha2 - mu - 1e-9
    )
    bounds = np.log(WEAKEST_JUMP), np.log(np.maximum(strongest, WEAKEST_JUMP))
    ray = alpha2.copy()
    cases = np.flatnonzero(strongest > WEAKEST_JUMP)
    if cases.size:
        cases = cases[miss(np.full(cases.size, bounds[0]), cases) < 0]
    if cases.size:
        guess = np.clip(np.log((weightless.discontinuity(wall) - alpha2) / 2), *bounds)[cases]
        x = rising_root(lambda x, i: miss(x, cases[i]), guess, 0.2, 2.0, (bounds[0], bounds[1][cases]), 1e-9)
        miss(x, cases)
        ray[cases] += np.exp(x)
    return s0, ray


def _backward_rates(xp: Any, omega: Number, log_s: Number, log_lag: Number, sine: Number, mu: Number) -> Any:
    """The rates against ln(-μ - u), which rises steadily from a discontinuity to the wall."""
    lag = xp.exp(log_lag)
    d_omega, d_log_s, d_u = rates(xp, omega, log_s, -mu - lag, sine)
    return -lag * d_omega / d_u, -lag * d_log_s / d_u, 1 + 0 * lag


def slip_line(wall: Wall, s0: float, last_ray: float, count: int) -> Array:
    """(45): `count` points on the slip line from the heel to `last_ray`, for one case; NaN if it is lost."""
    from scipy.integrate import solve_ivp  # slow to import, so not at start-up

    sine, mu = np.sin(wall.phi), slip_offset(wall.phi)

    def with_radius(_: float, y: Array) -> list[float]:
        return [*rates(np, y[0], y[1], y[2], sine), -2 * np.sin(y[2] + mu) * np.cos(y[2] - mu)]

    def arrival(_: float, y: Array) -> float:
        return y[0] - last_ray + 2 * CORNER

    arrival.terminal = True  # type: ignore[attr-defined]
    first = [wall.lam, np.log(s0), wall_direction(wall), 0.0]
    span = (0, 30 / np.cos(wall.phi))
    path = solve_ivp(with_radius, span, first, "DOP853", events=arrival, dense_output=True, rtol=1e-10, atol=1e-10)
    omega, _, _, log_r = path.sol(np.linspace(0, path.t[-1], 2000))
    points = wall.crest - 1j * np.exp(log_r + 1j * omega)
    along = np.concatenate([[0], np.cumsum(abs(np.diff(points)))])
    arrived = abs(omega[-1] - last_ray) < 1e-2
    return np.interp(np.linspace(0, along[-1], count), along, points) * (1 if arrived else np.nan)

"""Ichihara's equations solved by other means than `solvers` uses, for the passive and active weight coefficient."""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq


def discontinuous_field(sign, phi, delta, lam, beta, kh, near):
    """K on the `length` basis: (40) integrated in omega from a trial discontinuity (47) to (50), near `near`."""
    f, d, lam, beta = np.radians([sign * phi, sign * delta, lam, beta])
    psi, sine = sign * np.arctan(kh), np.sin(f)
    ground, at_wall = np.arcsin(np.sin(beta - psi) / sine), np.arcsin(np.sin(d) / sine)

    def slopes(omega, y):
        s, u = y
        gap, lead = np.cos(2 * u) - sine, 2 * u - omega + psi
        drive = np.cos(omega - psi) - sine * np.cos(lead) - s * np.cos(f) ** 2
        return [(np.sin(lead) - s * np.sin(2 * u)) / gap, 1 - drive / (2 * s * sine * gap)]

    def wall(alpha3):
        ahead = alpha3 - (beta + psi + ground + np.pi) / 2
        u = np.arctan((1 - sine) / (1 + sine) / np.tan(ahead))
        s = np.cos(alpha3 - beta) * (np.cos(beta - psi) + sine * np.cos(ground)) / np.cos(f) ** 2
        start = [s * np.sin(2 * ahead) / np.sin(2 * u), u]
        return solve_ivp(slopes, (alpha3, lam), start, "DOP853", rtol=1e-11, atol=1e-12).y[:, -1]

    alpha3 = brentq(lambda a: wall(a)[1] - (d + at_wall - np.pi) / 2, *np.radians([near - 0.1, near + 0.1]), xtol=1e-13)
    return wall(alpha3)[0] * (np.cos(d) + sine * np.cos(at_wall)) / np.cos(psi)


def fan_miss(sign, phi, delta, lam, beta, value):
    """How far from α2 the static field ends that starts with the coefficient `value`, integrating in omega."""
    f, d, lam, beta = np.radians([sign * phi, sign * delta, lam, beta])
    sine, at_wall = np.sin(f), np.arcsin(np.sin(d) / np.sin(f))

    def slopes(omega, y):
        s, u = y
        gap = np.cos(2 * u) - sine
        drive = np.cos(omega) - sine * np.cos(2 * u - omega) - s * np.cos(f) ** 2
        return [(np.sin(2 * u - omega) - s * np.sin(2 * u)) / gap, 1 - drive / (2 * s * sine * gap)]

    def singular(_, y):
        return np.cos(2 * y[1]) - sine + 1e-8

    singular.terminal = True
    start = [value / (np.cos(d) + sine * np.cos(at_wall)), (d + at_wall - np.pi) / 2]
    path = solve_ivp(slopes, (lam, np.pi), start, "DOP853", events=singular, rtol=1e-12, atol=1e-13)
    return path.t[-1] - (f + np.pi / 2 + beta + np.arcsin(np.sin(beta) / sine)) / 2

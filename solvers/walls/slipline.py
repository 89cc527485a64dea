"""The slip-line solution: Sokolovski's field for weight, and the closed forms for the other loads."""

from dataclasses import dataclass

import numpy as np

from solvers.analysis import Analysis
from solvers.cases import Array, Batch
from solvers.checks import SLACK
from solvers.numeric import Number, cross, unit
from solvers.results import Block, Sketch
from solvers.walls import rankine, sokolovski, weightless
from solvers.walls.drawing import CURVE_POINTS, curve_then_line, meet_ground, straight, wall_sketch
from solvers.walls.wall import Load, Wall, require_unsupported_face_fails


@dataclass(frozen=True)
class StressField(Block):
    """The terms of Ichihara et al. (1973), section 3. Angles are degrees; rays are from the downward vertical."""

    value: float
    shape: str
    """The regime: fan, rankine or discontinuous."""
    turn: float
    """Twice the rotation of the principal stresses between ground and wall; its sign sets the regime (46)."""
    alpha2: float
    alpha3: float | None
    """The stress discontinuity, where there is one."""
    s0: float | None
    """S on the wall, for the weight coefficient."""
    mohr_ground: float
    """Δ0 (30)."""
    mohr_wall: float
    """Δ′ (42)."""


def coefficient(batch: Batch, wall: Wall, load: Load) -> Array:
    if load != "weight":
        return weightless.coefficient(batch, wall, load)
    require_unsupported_face_fails(batch, wall)
    weightless.require_mobilised(batch, wall)
    s0, _ = batch.solve(lambda *case: sokolovski.solve(Wall(wall.sign, *case)), *wall[1:], outputs=2)
    batch.require(
        np.isfinite(s0),
        "the stress field cannot be followed to full accuracy this near a limit of phi = {phi:g}, "
        "lam = {lam:g} or beta = {beta:g}",
    )
    return s0 * sokolovski.wall_stress(wall)


def describe(wall: Wall, load: Load, value: float) -> Analysis:
    turn, alpha2 = rankine.turn(wall), rankine.boundary(wall)
    shape = "rankine" if abs(turn) <= SLACK else "fan" if turn > 0 else "discontinuous"
    s0 = None
    if load == "weight":
        (s0,), (edge,) = sokolovski.solve(wall.take(np.newaxis))
    else:
        edge = weightless.discontinuity(wall) if shape == "discontinuous" else alpha2
    block = StressField(
        value,
        shape,
        np.degrees(turn),
        np.degrees(alpha2 + wall.psi),
        np.degrees(edge + wall.psi) if shape == "discontinuous" else None,
        s0,
        np.degrees(rankine.mohr_angle(wall.beta, wall.phi)),
        np.degrees(rankine.mohr_angle(wall.delta, wall.phi)),
    )

    def draw() -> Sketch:
        rise = rankine.slip_angle(wall)
        if shape == "rankine" or edge - wall.lam < 1e-3 or s0 == 0:
            return wall_sketch(wall, load, straight(meet_ground(wall, 0j, rise)))
        if s0 is None or abs(wall.phi) < 1e-9:
            curve = _weightless_line(wall, edge)
        else:
            curve = sokolovski.slip_line(wall, s0, edge, CURVE_POINTS)
        label, symbol = ("edge of the Rankine zone", "α2") if shape == "fan" else ("stress discontinuity", "α3")
        return wall_sketch(
            wall,
            load,
            curve_then_line(curve, meet_ground(wall, curve[-1], rise)),
            lines={label: np.array([wall.crest, curve[-1]])},
            angles={symbol: edge + wall.psi},
        )

    return Analysis(block, draw)


def _weightless_line(wall: Wall, edge: Number) -> Array:
    """Straight through the zone beside the wall, then a log-spiral about the crest through any fan."""
    half = rankine.turn(wall) / 2
    fan = max(half, 0)
    heading, ray = unit(rankine.slip_angle(wall) - half), unit(edge - fan) * -1j
    corner = heading * cross(ray, wall.crest) / cross(ray, heading)
    if not fan:
        return np.linspace(0, corner, CURVE_POINTS)
    swept = np.exp((np.tan(wall.phi) + 1j) * np.linspace(0, fan, CURVE_POINTS - 1))
    return np.concatenate([[0j], wall.crest + (corner - wall.crest) * swept])

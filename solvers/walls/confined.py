"""Confined backfill and the anchored wall, on Chouery's (2006) variational surface."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from solvers.analysis import Analysis, explains
from solvers.cases import Batch, given, one_case
from solvers.checks import require_not_negative, require_positive
from solvers.numeric import unit
from solvers.results import SURFACE_POINTS, Block, Force, Sketch
from solvers.walls import coulomb
from solvers.walls.drawing import wall_sketch
from solvers.walls.variational import Backfill, Curve
from solvers.walls.wall import ACTIVE, Wall, read_wall, require_unsupported_face_fails, state_sign


@dataclass(frozen=True)
class Confined(Block):
    """The critical surface and its force, per unit length of wall."""

    force: float
    """E, normal to the face."""
    weight: float
    """Of the soil above the surface."""
    h: float | None
    """Chouery's constant of integration, a length: 0 for Coulomb's plane."""
    end_depth: float
    lever_arm: float | None
    """The height of E above the heel; none for a buried end, which shorter walls cannot reach."""
    heel_pressure: float
    """The wall pressure at any depth is the heel pressure of a wall that high."""
    reach: float
    """How far the surface extends from the face."""
    shape: str
    """plane or curve."""


@dataclass(frozen=True)
class Tieback(Block):
    """The check (39) to (42), per unit length of wall."""

    max_force: float
    safety_factor: float
    force: float
    """E on the surface from the heel to the anchor."""
    weight: float
    psi: float
    """atan(E / W), in degrees."""
    h: float


def confined(
    state: str,
    height: float,
    gamma: float,
    phi: float,
    distance: float,
    end_depth: float | None = None,
    lam: float = 0,
    beta: float = 0,
    q: float = 0,
) -> Confined:
    """The force on a smooth wall with an obstacle at `distance`, or for a surface through a given point.

    As in the paper, `distance` is measured square to the face and `end_depth` down it from the crest; an obstacle
    is parallel to the face, and exerts no force. One beyond Coulomb's wedge gives Coulomb's force.

    >>> round(confined("active", 20, 120, 30, 5).force, 2)
    6777.45
    """
    case = {
        "height": height,
        "gamma": gamma,
        "phi": phi,
        "distance": distance,
        "lam": lam,
        "beta": beta,
        "q": q,
    }
    result: Any = _analyse(state, end_depth, **case).block
    return result


def tieback(
    height: float,
    gamma: float,
    phi: float,
    distance: float,
    end_depth: float,
    inclination: float,
    design_force: float,
) -> Tieback:
    """The largest anchor force that the soil between a vertical wall and the middle of the bond can hold.

    The middle of the bond is `distance` from the wall and `end_depth` down; `inclination` is below horizontal.

    >>> round(tieback(20, 120, 30, 15, 11.46, 20, 3872).safety_factor, 4)
    1.4374
    """
    anchor = {
        "distance": distance,
        "end_depth": end_depth,
        "inclination": inclination,
        "design_force": design_force,
    }
    result: Any = _analyse_tieback(height=height, gamma=gamma, phi=phi, **anchor).block
    return result


class _Solved:
    """One case. Lengths are over that of the face."""

    def __init__(self, batch: Batch, sign: int) -> None:
        require_positive(batch, "height", "gamma", "distance")
        require_not_negative(batch, "q")
        walls = read_wall(batch, sign, "weight")
        batch.require(batch["phi"] >= 0.1, "phi = {phi:g} must be at least 0.1: the method is for frictional soil")
        coulomb.require_plane(batch, walls)
        require_unsupported_face_fails(batch, walls._replace(lam=walls.lam - 1e-6))
        self.wall: Wall = walls.take(0)
        self.face = batch["height"][0] / self.wall.height
        self.unit_force = batch["gamma"][0] * self.face**2
        cover = batch["q"][0] * self.face / (self.unit_force * np.cos(self.wall.beta - self.wall.lam))
        batch.require(bool(cover < 1e6), "q = {q:g} outweighs the soil a million times; check its unit")
        self.fill = fill = Backfill(-self.wall.phi, self.wall.lam, self.wall.beta, cover)
        self.distance, v0 = batch["distance"][0] / self.face, 1 + cover
        depth = batch["end_depth"][0] / self.face + fill.m * self.distance if "end_depth" in batch else 0.0
        batch.require(
            bool(-1e-9 < depth < 1),
            "end_depth = {end_depth:g} must put the end below the ground, under less soil than the heel: "
            "from {top:g} to below {bottom:g}",
            top=-fill.m * self.distance * self.face + 0.0,
            bottom=(1 - fill.m * self.distance) * self.face,
        )
        self.end = cover + (depth if depth > 1e-9 else 0.0)
        nearest, furthest = fill.reach_limits(v0, self.end)
        batch.require(
            bool(self.distance > nearest * (1 + 1e-9)),
            "no passive mechanism fits within distance = {distance:g}; it must exceed {limit:.6g}",
            limit=nearest * self.face,
        )
        batch.require(
            bool(self.end == cover or self.distance <= furthest * (1 + 1e-9)),
            "distance = {distance:g} is beyond Chouery's family of surfaces; at this end_depth it must be at "
            "most {limit:.6g}",
            limit=furthest * self.face,
        )
        buried = self.end > cover
        self.curve = fill.extremal(v0, self.end, self.distance) if buried else fill.against_obstacle(v0, self.distance)
        self.reach, force, weight = fill.totals(self.curve)
        batch.require(
            bool(np.isfinite(force)), "no surface is found for distance = {distance:g}; move it off its limit"
        )
        self.force, self.weight = force * self.unit_force, weight * self.unit_force
        self.h = self.curve.constant / fill.b * self.face if fill.b else None
        self.follows_obstacle = not buried or self.curve.v1 > self.end

    def lever(self) -> float:
        """The height of E over H: the integral of E over all shorter walls, divided by E."""
        from scipy.integrate import quad  # slow to import, so not at start-up

        fill = self.fill

        def force(length: float) -> float:
            return fill.totals(fill.against_obstacle(length + fill.cover, self.distance))[1]

        fits = min(self.distance / fill.totals(Curve(0.0, 1 + fill.cover, fill.cover))[0], 1)
        parts = [quad(force, *ends, epsabs=0, epsrel=1e-8, full_output=True)[0] for ends in ((0, fits), (fits, 1))]
        return sum(parts) * self.unit_force / self.force

    def sketch(self, lever: float | None, obstacle: bool) -> Sketch:
        fill, wall = self.fill, self.wall
        rises = self.curve.v1 > fill.cover
        x, y = fill.outline(self.curve, SURFACE_POINTS)

        def place(across: Any, down: Any) -> Any:
            return wall.crest * (1 - down) + across * unit(wall.lam)

        surface, ground = place(x, y), place(self.reach, -fill.m * self.reach)
        sketch = wall_sketch(wall, "weight", np.append(surface, ground), lever=lever)
        lines = {"last slice": wall.upright(np.array([surface[-1], ground]))} if rises and not obstacle else {}
        if obstacle and self.distance < 3 * self.reach:
            lines["obstacle"] = wall.upright(place(self.distance, np.array([1, -fill.m * self.distance])))
        return replace(sketch, surface=sketch.surface[:-1], lines=lines)


@explains(confined)
def _analyse(state: str, end_depth: float | None, **case: float) -> Analysis:
    with one_case(delta=0, **case, **given(end_depth=end_depth)) as batch:
        solved = _Solved(batch, state_sign(state))
        batch.require(
            bool(solved.force > 0),
            "the surface through this point needs no support from the wall (E = {force:.4g}), so it gives no wall "
            "load; leave out end_depth, or use TIEBACK for an anchor",
            force=solved.force,
        )
        fill, curve = solved.fill, solved.curve
        plane_force = solved.unit_force * fill.totals(curve._replace(constant=0))[1]
        lever = solved.lever() if solved.follows_obstacle else None
        last = curve.v1 if end_depth is None else solved.end
        block = Confined(
            solved.force,
            solved.weight,
            solved.h,
            (last - fill.cover - fill.m * solved.reach) * solved.face,
            lever and lever * batch["height"][0],
            fill.heel_pressure(curve) * solved.unit_force / solved.face,
            solved.reach * solved.face,
            "curve" if curve.constant else "plane",
        )
    cautions = []
    if not solved.follows_obstacle:
        cautions.append("a surface forced through a buried point is not the critical one for the wall's design load")
    elif curve.constant:
        cautions.append("the obstacle is taken to exert no force on the soil; any thrust from it adds to the force")
    if solved.wall.sign != ACTIVE and solved.force > 2 * plane_force:
        cautions.append("the force is over twice that of a plane, and rises very steeply as distance shrinks")
    return Analysis(block, lambda: solved.sketch(lever, end_depth is None), lambda: cautions)


@explains(tieback)
def _analyse_tieback(**case: float) -> Analysis:
    with one_case(delta=0, lam=0, beta=0, q=0, **case) as batch:
        require_positive(batch, "end_depth", "design_force")
        batch.require(abs(batch["inclination"]) < 90, "inclination = {inclination:g} must be within ±90 degrees")
        solved = _Solved(batch, ACTIVE)
        plane_reach, plane_force, _ = solved.fill.totals(Curve(0.0, 1.0, solved.end))  # Pa - pa
        batch.require(
            bool(solved.distance >= plane_reach * (1 - 1e-12)),
            "the anchor lies inside the active wedge and holds nothing; distance = {distance:g} must be at least "
            "{limit:.6g}",
            limit=plane_reach * solved.face,
        )
        xi, ratio = np.radians(batch["inclination"][0]), solved.force / solved.weight
        share = np.cos(xi) - np.sin(xi) * ratio
        batch.require(bool(share > 1e-9), "inclination = {inclination:g} is too steep for this check; flatten it")
        capacity = max(plane_force * solved.unit_force - solved.force, 0) / share
        factor, psi = capacity / batch["design_force"][0], np.degrees(np.arctan(ratio))
        block = Tieback(capacity, factor, solved.force, solved.weight, psi, solved.h or 0.0)

    def draw() -> Sketch:
        sketch = solved.sketch(None, obstacle=False)
        bond = complex(sketch.surface[-1])
        head = 1j * (bond.imag + bond.real * np.tan(xi))
        pull = Force("T", bond, complex(-unit(-xi)))
        return replace(sketch, lines={**sketch.lines, "anchor": np.array([head, bond])}, forces=(*sketch.forces, pull))

    return Analysis(block, draw, lambda: ["the safety factor is below 1"] if factor < 1 else [])

"""The force on a wall in one soil, from its weight, a surcharge and cohesion."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from solvers.analysis import Analysis, explains
from solvers.cases import one_case, option
from solvers.checks import require_not_negative, require_positive
from solvers.results import Block, Force, Sketch
from solvers.walls import seed_whitman
from solvers.walls.methods import METHODS, on_length_basis, slipline_cautions
from solvers.walls.wall import Load, read_wall, state_sign


@dataclass(frozen=True)
class Thrust(Block):
    """Forces on the wall, per unit of its length."""

    force: float
    """P, at delta to the face normal, with tension left out."""
    horizontal: float
    vertical: float
    """The parts of P; `vertical` is positive downward on the wall."""
    lever_arm: float | None
    """The height of P above the heel."""
    weight: float
    surcharge: float
    cohesion: float
    """The three parts, signed so that they add up to `net_force`."""
    net_force: float
    """P with tension counted, which soil cannot be relied on to give."""
    crack_depth: float
    adhesion_force: float
    """Along the face below the crack, in addition to P and in the sense of the wall friction."""


def thrust(
    state: str,
    height: float,
    gamma: float,
    phi: float,
    delta: float = 0,
    lam: float = 0,
    beta: float = 0,
    kh: float = 0,
    kv: float = 0,
    c: float = 0,
    q: float = 0,
    method: str = "slipline",
) -> Thrust:
    """The wall force and where it acts, by adding the pressures of the three loads and cutting off tension.

    >>> round(thrust("active", 6, 18, 30).force, 6)
    108.0
    """
    wall = {"phi": phi, "delta": delta, "lam": lam, "beta": beta, "kh": kh, "kv": kv}
    result: Any = _analyse(state, method, height=height, gamma=gamma, c=c, q=q, **wall).block
    return result


@explains(thrust)
def _analyse(state: str, method: str, **case: float) -> Analysis:
    sign, method = state_sign(state), option("method", method, list(METHODS))
    with one_case(**case) as batch:
        require_positive(batch, "height", "gamma")
        require_not_negative(batch, "c", "q")
        height, gamma, c, q = (batch[name][0] for name in ("height", "gamma", "c", "q"))
        sizes: dict[Load, float] = {"weight": gamma, "surcharge": q, "cohesion": sign * c}
        walls = {load: read_wall(batch, sign, load) for load, size in sizes.items() if size}
        k = {load: on_length_basis(method, batch, wall, load)[0] for load, wall in walls.items()}
        wall = walls["weight"].take(0)
        face = height / wall.height
        weight, surcharge, cohesion = (k.get(load, 0) * size * face for load, size in sizes.items())
        weight *= face / 2
        uniform = surcharge + cohesion
        # The pressure is linear in depth. Where it starts negative, a triangle is left below the crack.
        cracked = 0.0 if uniform >= 0 else min(-uniform / (2 * weight), 1.0)
        triangle, rectangle = weight * (1 - cracked) ** 2, max(uniform, 0)
        force, moment = triangle + rectangle, triangle * (1 - cracked) / 3 + rectangle / 2
        if method == "seed-whitman":
            moment += seed_whitman.increment(wall) * gamma * height**2 / 2 * (seed_whitman.INCREMENT_HEIGHT - 1 / 3)
        tilt = wall.lam + wall.psi - wall.delta
        block = Thrust(
            force,
            force * np.cos(tilt),
            force * np.sin(tilt),
            height * moment / force if force > 0 else None,
            weight,
            surcharge,
            cohesion,
            weight + uniform,
            cracked * height,
            c * wall.adhesion * face * (1 - cracked),
        )

    def sketch() -> Sketch:
        drawing = METHODS[method].describe(wall, "weight", k["weight"]).drawing("THRUST")
        push, *others = drawing.forces
        moved = [Force("P", push.point * 3 * moment / force, push.direction)] if force > 0 else []
        return replace(drawing, forces=(*moved, *others))

    def cautions() -> list[str]:
        found = [text for load in k for text in slipline_cautions(batch, walls[load], load, k[load])]
        crack = f"the soil cracks to a depth of {block.crack_depth:.4g}; water in the crack is not included"
        return [*found, crack] if cracked else found

    return Analysis(block, sketch, cautions)

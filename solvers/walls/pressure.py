"""The pressure diagram of layered soil with a water table.

Each layer takes the coefficients of a wall standing wholly in that soil, applied to the effective weight above.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from solvers.analysis import Analysis, explains
from solvers.cases import Array, Batch, DomainError, given, numbers, one_case, option, tabulate
from solvers.checks import require_not_negative, require_positive
from solvers.results import Block
from solvers.walls.methods import METHODS, on_length_basis, slipline_cautions
from solvers.walls.wall import Load, read_wall, state_sign

MAX_LAYERS = 200
COLUMNS = ("thickness", "gamma", "phi", "delta", "c")


@dataclass(frozen=True)
class PressureRow(Block):
    """Pressures normal to the face, per unit of its area. They vary linearly from row to row."""

    depth: float
    """Vertically below the crest."""
    effective: float
    water: float
    total: float
    layer: int
    vertical_stress: float
    """The effective weight of the soil above, without the surcharge."""
    friction: float
    """Along the face: effective × tan(delta). Adhesion is not included."""
    net: float
    """The effective pressure before tension is cut off."""


@dataclass(frozen=True)
class PressureResultant(Block):
    """The areas of the diagram: forces normal to the face."""

    value: float
    """The total force."""
    effective_force: float
    water_force: float
    lever_arm: float | None
    """The height of the total force above the heel."""


def pressure(
    state: str,
    layers: ArrayLike,
    lam: float = 0,
    beta: float = 0,
    kh: float = 0,
    kv: float = 0,
    q: float = 0,
    water_depth: float | None = None,
    gamma_water: float = 9.81,
    method: str = "slipline",
) -> tuple[PressureRow, ...]:
    """Rows at the top and bottom of each layer, at the water table and where tension ends.

    `layers` has a row per layer, from the top: thickness, gamma (total), phi, delta, c.

    >>> [round(row.total, 6) for row in pressure("active", [[6, 18, 30, 0, 0]])]
    [0.0, 36.0]
    """
    return _solve(state, layers, water_depth, method, lam=lam, beta=beta, kh=kh, kv=kv, q=q, gamma_water=gamma_water)


@explains(pressure)
def _analyse(state: str, layers: ArrayLike, water_depth: float | None, method: str, **case: float) -> Analysis:
    rows = _solve(state, layers, water_depth, method, **case)
    depth, effective, water, total = np.array([(r.depth, r.effective, r.water, r.total) for r in rows]).T
    slant, rise = np.cos(np.radians(case["lam"])), depth[-1] - depth
    forces = [np.trapezoid(values, depth) / slant for values in (total, effective, water)]
    moment = np.diff(depth) @ (total[:-1] * (2 * rise[:-1] + rise[1:]) + total[1:] * (rise[:-1] + 2 * rise[1:])) / 6

    def cautions() -> list[str]:
        found = []
        for number, (_, _, phi, delta, _) in enumerate(_read_layers(layers), 1):
            with one_case(phi=phi, delta=delta, **case) as batch:
                wall = read_wall(batch, state_sign(state), "weight")
                (value,) = on_length_basis(option("method", method, list(METHODS)), batch, wall, "weight")
                found += [f"layer {number}: {text}" for text in slipline_cautions(batch, wall, "weight", value)]
        if any(row.net < 0 for row in rows):
            found.append("tension is cut off; water in the crack is not included")
        return found

    lever = moment / slant / forces[0] if forces[0] > 0 else None
    return Analysis(PressureResultant(forces[0], forces[1], forces[2], lever), cautions=cautions)


def _solve(
    state: str, layers: ArrayLike, water_depth: float | None, method: str, **case: float
) -> tuple[PressureRow, ...]:
    sign, method, table = state_sign(state), option("method", method, list(METHODS)), _read_layers(layers)
    with one_case(**case, **given(water_depth=water_depth)) as batch:
        require_not_negative(batch, "q", "water_depth")
        require_positive(batch, "gamma_water")
        water = float(batch["water_depth"][0]) if "water_depth" in batch else np.inf
        lam, kh, kv, q, gamma_water = (float(batch[name][0]) for name in ("lam", "kh", "kv", "q", "gamma_water"))
        batch.require(
            not (method == "seed-whitman" and kh),
            "Seed and Whitman's rule gives a force, not a pressure diagram; use THRUST or method coulomb",
        )
        shared = {name: batch[name][0] for name in ("lam", "beta", "kh", "kv")}
        k_weight = _coefficients(sign, method, "weight", table, np.full(len(table), True), shared)
        k_surcharge = _coefficients(sign, method, "surcharge", table, np.full(len(table), q > 0), shared)
        k_cohesion = _coefficients(sign, method, "cohesion", table, table[:, 4] > 0, shared)
        bounds = np.concatenate([[0], np.cumsum(table[:, 0])])
        water = next((bound for bound in bounds if abs(bound - water) < 1e-12 * bounds[-1]), water)
        batch.require(
            not ((kh or kv) and water < bounds[-1]),
            "these methods do not cover seismic loading below the water table; set kh = kv = 0, or a water_depth "
            "of at least {base:g}",
            base=bounds[-1],
        )
    rows, stress = [], 0.0
    for index, ((top, bottom), (_, gamma, _, delta, c)) in enumerate(zip(pairwise(bounds), table, strict=True)):
        if bottom > water and gamma <= gamma_water:
            raise DomainError(
                f"layer {index + 1}: gamma = {gamma:g} must exceed gamma_water = {gamma_water:g} below the water "
                "table; give the total unit weight, in the same units"
            )
        cosine = np.cos(np.radians(delta))
        rate = k_weight[index] * cosine / np.cos(np.radians(lam))
        start = (k_surcharge[index] * q + sign * k_cohesion[index] * c) * cosine
        depths = np.array([top, water, bottom] if top < water < bottom else [top, bottom])
        stresses = stress + gamma * (depths - top) - gamma_water * np.maximum(depths - max(top, water), 0)
        points = [(z, load, start + rate * load) for z, load in zip(depths, stresses, strict=True)]
        if points[0][2] < 0 < points[-1][2]:
            points = sorted([*points, (np.interp(-start / rate, stresses, depths), -start / rate, 0.0)])
        for z, load, net in points:
            push, pore = max(net, 0.0), gamma_water * max(z - water, 0.0)
            rows.append(PressureRow(z, push, pore, push + pore, index + 1, load, push * np.tan(np.radians(delta)), net))
        stress = stresses[-1]
    return tuple(rows)


def _coefficients(sign: int, method: str, load: Load, table: Array, wanted: Array, shared: dict[str, float]) -> Array:
    """The coefficient of each `wanted` layer on the `length` basis, and 0 for the rest."""

    def solve(batch: Batch) -> Array:
        require_positive(batch, "thickness", "gamma")
        require_not_negative(batch, "c")
        return on_length_basis(method, batch, read_wall(batch, sign, load), load)

    def refuse(index: int, reason: str) -> None:
        raise DomainError(f"layer {np.flatnonzero(wanted)[index] + 1}: {reason}")

    values = np.zeros(len(table))
    values[wanted] = tabulate(solve, refuse, **dict(zip(COLUMNS, table[wanted].T, strict=True)), **shared)
    return values


def _read_layers(layers: ArrayLike) -> Array:
    table = np.atleast_2d(numbers("layers", layers))
    if table.ndim != 2 or not len(table) or not 3 <= table.shape[1] <= len(COLUMNS):
        raise ValueError(f"layers needs a row per layer, with the columns {', '.join(COLUMNS)}")
    if len(table) > MAX_LAYERS:
        raise DomainError(f"{len(table)} layers exceed the limit of {MAX_LAYERS}; merge similar ones")
    return np.pad(table, ((0, 0), (0, len(COLUMNS) - table.shape[1])))

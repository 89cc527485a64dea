"""The earth pressure methods by name, and a coefficient as a choice of state, method, basis and load."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solvers.analysis import Analysis
from solvers.cases import Array, Batch, Errors, Values, one_case, tabulate
from solvers.walls import composite, coulomb, eurocode, rankine, rotational, seed_whitman, slipline
from solvers.walls.basis import from_length
from solvers.walls.wall import Load, Wall, read_wall

CAUTION_GAP = 0.05
"""A value this far on the unsafe side of the slip-line value earns a caution."""


class Method(NamedTuple):
    coefficient: Callable[[Batch, Wall, Load], Array]
    """The coefficients on the `length` basis. It refuses, through the batch, what it does not cover."""
    describe: Callable[[Wall, Load, float], Analysis]
    """The analysis of one case whose value is known."""
    side: str | None
    """Its side of the true answer, where a theorem settles that."""


def _describe_composite(wall: Wall, load: Load, value: float) -> Analysis:
    return (composite if load == "weight" else slipline).describe(wall, load, value)


METHODS = {
    "slipline": Method(slipline.coefficient, slipline.describe, "safe"),
    "rotational": Method(rotational.coefficient, rotational.describe, "unsafe"),
    "composite": Method(composite.coefficient, _describe_composite, "unsafe"),
    "coulomb": Method(coulomb.coefficient, coulomb.describe, "unsafe"),
    "rankine": Method(rankine.coefficient, rankine.describe, "safe"),
    "ec7": Method(eurocode.coefficient, eurocode.describe, None),
    "seed-whitman": Method(seed_whitman.coefficient, seed_whitman.describe, None),
}


def attempt(method: str, batch: Batch, wall: Wall, load: Load, cases: Array) -> tuple[Array, Batch]:
    """Try `method` on the `cases` of `batch`, recording its refusals in a batch of its own."""
    trial = Batch(batch.columns, batch.size)
    trial.live = cases
    values = METHODS[method].coefficient(trial, wall, load)
    trial.require(abs(values) < 1e100, "the coefficient is too large to compute; phi = {phi:g} is extreme")
    return np.where(trial.live, values, np.nan), trial


def on_length_basis(method: str, batch: Batch, wall: Wall, load: Load) -> Array:
    """The coefficients by `method`. A case that it refuses is told which methods do cover it."""
    asked = batch.live
    values, trial = attempt(method, batch, wall, load, asked)
    if trial.live is asked:
        return values
    refused = asked & ~trial.live

    def reasons() -> Array:
        others = {m: attempt(m, batch, wall, load, refused)[1].live for m in METHODS if m != method}
        texts = np.full(batch.size, "", dtype=object)
        for index in np.flatnonzero(refused).tolist():
            names = ", ".join(name for name, covered in others.items() if covered[index])
            advice = f"methods that cover this case: {names}" if names else "no other method covers this case"
            texts[index] = f"{trial.reason(index)} ({advice})"
        return texts

    batch.require(trial.live, "{why}", why=reasons)
    return values


def unsafe_gap(wall: Wall, load: Load, value: float, safe_value: float) -> float:
    """How far `value` lies on the unsafe side of `safe_value`, as a fraction of it."""
    return float(wall.sense(load) * (value - safe_value) / abs(safe_value)) if abs(safe_value) > 1e-12 else 0.0


def slipline_cautions(batch: Batch, wall: Wall, load: Load, value: float, scale: float = 1) -> list[str]:
    """Cautions on the `value` of one case, which is `scale` times a coefficient on the `length` basis."""
    with np.errstate(all="ignore"):
        safe, trial = attempt("slipline", batch, wall, load, batch.live)
        if not trial.live[0]:
            return [f"there is no slip-line value to check this against: {trial.reason(0)}"]
    gap = unsafe_gap(wall, load, value, safe[0] * scale)
    if gap <= CAUTION_GAP:
        return []
    return [
        f"the {load if load != 'normal' else 'surcharge'} coefficient {value:.4g} is {100 * gap:.1f} % on the "
        f"unsafe side of the slip-line value {safe[0] * scale:.4g}; consider KPASSIVE or KACTIVE"
    ]


@dataclass(frozen=True)
class Coefficient:
    """What a one-number wall function computes."""

    sign: int
    method: str
    basis: str
    load: Load

    def values(self, errors: Errors, **case: ArrayLike) -> Values:
        return tabulate(lambda batch: self._solve(batch)[1], errors, **case)

    def analyse(self, **case: ArrayLike) -> Analysis:
        with one_case(**case) as batch:
            wall, (value,) = self._solve(batch)
            analysis = METHODS[self.method].describe(wall.take(0), self.load, value)
        if self.method == "slipline" or "adhesion" in batch:  # the stress field fixes its own adhesion
            return analysis
        scale = from_length(wall.take(0), self.load, self.basis)
        return replace(analysis, cautions=lambda: slipline_cautions(batch, wall, self.load, value, scale))

    def _solve(self, batch: Batch) -> tuple[Wall, Array]:
        wall = read_wall(batch, self.sign, self.load)
        values = on_length_basis(self.method, batch, wall, self.load) * from_length(wall, self.load, self.basis)
        return wall, values

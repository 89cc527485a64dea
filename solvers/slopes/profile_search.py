"""The search over heights for a slope whose loads vary with height."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from solvers.cases import Array, DomainError
from solvers.numeric import Number
from solvers.search import rising_root
from solvers.slopes.block import Body, Slope
from solvers.slopes.critical import Critical, search
from solvers.slopes.profile_work import profile_work

_RUNG = 1.35


@dataclass(frozen=True)
class Problem:
    """One slope with its load profiles."""

    slope: Slope
    """One case, with the loads at toe level."""
    kx: Polynomial
    ky: Polynomial
    strength: float
    """c / γ."""

    def blocks(self, heights: Array, families: tuple[str, ...], crest: float | None) -> Critical:
        """The critical block for each of `heights`: of the slope, or of a block hung from `crest`."""
        base = np.zeros_like(heights) if crest is None else crest - heights
        levels = base + heights * np.linspace(0, 1, 5)[:, None]
        worst = np.arctan2(self.kx(levels), self.ky(levels)).max(axis=0)
        slope = Slope(*np.broadcast_arrays(*self.slope._replace(kx=np.sin(worst), ky=np.cos(worst))))

        def work(block: Body, share: Number, cases: Array) -> Array:
            height = heights[cases] * share
            foot = base[cases] + heights[cases] * (1 - share)
            return profile_work(block, self.kx.coef, self.ky.coef, foot, height)

        return search(slope, families, work)

    def overload(self, heights: Array, families: tuple[str, ...], crest: float | None) -> Array:
        """ln(cohesion needed / cohesion available)."""
        return np.log(np.maximum(self.blocks(heights, families, crest).demand, 0) * heights / self.strength)

    def lowest_failure(self, families: tuple[str, ...], crest: float | None, tallest: float) -> float | None:
        """Climb a ladder of heights to the first that fails, then find the root below it."""
        level = crest or 0.0
        first = min(self.strength / np.hypot(self.kx(level), self.ky(level)), tallest / _RUNG)
        for _ in range(60):
            if self.overload(np.array([first]), families, crest)[0] < 0:
                break
            first /= 4
        rungs = np.geomspace(first, tallest, 2 + min(int(np.log(tallest / first) / np.log(_RUNG)), 100))
        for start in range(1, len(rungs), 4):
            overloads = self.overload(rungs[start : start + 4], families, crest)
            if (overloads >= -1e-9).any():
                index = int((overloads >= -1e-9).argmax())
                low, high = np.log(rungs[start + index - 1 : start + index + 1])
                guess = np.array([max(high - overloads[index] / 1.2, low + 0.1 * (high - low))])
                root = rising_root(
                    lambda x, _: self.overload(np.exp(x), families, crest),
                    guess,
                    1.2,
                    1.0,
                    (low, high + 2e-9),
                )
                if not abs(self.overload(np.exp(root), families, crest)[0]) < 1e-5:
                    raise DomainError("no block is found in balance: the profile varies too wildly; check kx and ky")
                return float(min(np.exp(root[0]), tallest))
        return None

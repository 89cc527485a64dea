"""The search for the critical block of each family: the one with the most work per unit of dissipation.

That ratio is 1 / N*. Unlike N* it passes smoothly through zero, so the search need not start on a failing block.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from solvers.cases import Array
from solvers.climb import maximise
from solvers.numeric import Number
from solvers.slopes.block import Body, Slope, body, dissipation, sweep_through_toe, uniform_work

MECHANISMS = ("any", "toe", "raised", "stretched")
ENDLESS = 1e4
"""With no `max_extent`, blocks up to this many face lengths are searched; the rest differ by under 1e-7."""
MAX_SWEEP = 4.5
SMALLEST_RAISED = 0.005
"""The lowest raised block searched, as a fraction of the slope's height."""

Work = Callable[[Body, Number, Array], Array]
"""work(block, share, case_indices), for a block that takes the top `share` of the slope's height."""

_GROUP = 256
_CLEARLY_RISING = np.radians(3)
_TICKS = {
    "toe": [np.linspace(0, 1, 11), np.linspace(0, 1, 15) ** 1.6],
    "stretched": [np.linspace(0, 1, 7) ** 1.3, np.linspace(0, 1, 11) ** 1.6, np.linspace(0, 1, 9) ** 1.6],
    "raised": [np.linspace(0, 1, 8), np.linspace(0, 1, 11) ** 1.6, np.linspace(0, 1, 7) ** 2],
}


class Critical(NamedTuple):
    """The critical block of each case. Lengths are over the height of the block."""

    demand: Number
    """The c / γH that the slope needs: 1 / N*."""
    sweep: Number
    top: Number
    toe: Number
    share: Number
    """The height of the block over that of the slope."""

    def take(self, index: Number) -> "Critical":
        return Critical(*(column[index] for column in self))


def reach(slope: Slope) -> Number:
    """The longest L/H and d/H searched."""
    return np.minimum(slope.extent, ENDLESS / np.sin(slope.beta))


def uniform(slope: Slope, mechanism: str) -> Critical:
    """The critical blocks under uniform loads, where a raised block is only a smaller toe block."""
    best = _uniform(slope, "stretched" if mechanism == "stretched" else "toe")
    if mechanism == "any":
        # While the ground stands, stretching pays only where the toe spiral already dips below the toe.
        rising = body(slope, best[1], best[2]).first_heading() > _CLEARLY_RISING
        doubtful = ~rising | (slope.ground_tilt > slope.phi + 1e-9)
        if doubtful.any():
            rival = _uniform(slope.take(doubtful), "stretched")
            best[:, doubtful] = _better(best[:, doubtful], rival)
    return Critical(*best)


def _uniform(slope: Slope, family: str) -> Array:
    groups = []
    for start in range(0, len(slope.phi), _GROUP):
        part = slope.take(slice(start, start + _GROUP))

        def work(block: Body, _: Number, cases: Array, part: Slope = part) -> Array:
            return uniform_work(block, part.kx[cases], part.ky[cases])

        groups.append(_search_family(part, family, work, None))
    return np.concatenate(groups, axis=1)


def _better(best: Array | Critical, rival: Array | Critical) -> Array:
    """The more demanding of each pair of blocks; the first, if they differ only by rounding."""
    return np.where(rival[0] > best[0] + 1e-11 * abs(best[0]), rival, best)


def search(slope: Slope, families: Sequence[str], work: Work) -> Critical:
    """The most demanding block among `families`. The loads of `slope` only set the scale of the search."""
    best = _search_family(slope, families[0], work, None)
    for family in families[1:]:
        to_beat = best.demand
        if family == "stretched":  # a spiral that sags below the toe may gain by the slightest stretch
            to_beat = np.where(body(slope, best.sweep, best.top).first_heading() < 0, -np.inf, to_beat)
        rival = _search_family(slope, family, work, to_beat)
        best = Critical(*_better(best, rival))
    return best


def _search_family(slope: Slope, family: str, work: Work, to_beat: Array | None) -> Critical:
    # Each variable is sinh(x) times its natural size, which shrinks as the face nears the angle of repose.
    excess = np.clip(abs(slope.beta + slope.psi - slope.phi), 1e-9, 1)
    sweep_unit = np.sqrt(excess) / (1 + np.tan(slope.phi) / 2)
    top_unit, toe_unit = 0.5 * excess / np.sin(slope.beta), 0.3 / np.sin(slope.beta)
    sides = [np.arcsinh(MAX_SWEEP / sweep_unit), np.arcsinh(reach(slope) / top_unit)]
    if family == "stretched":
        sides.append(np.arcsinh(reach(slope) / toe_unit))
    elif family == "raised":
        sides.append(np.full(excess.size, -np.log(SMALLEST_RAISED)))

    def shape(x: Sequence[Array], cases: Array) -> tuple[Number, Number, Number, Number]:
        sweep, top = sweep_unit[cases] * np.sinh(x[0]), top_unit[cases] * np.sinh(x[1])
        if family == "stretched":
            toe = toe_unit[cases] * np.sinh(x[2])
            return sweep + sweep_through_toe(slope.take(cases), top, toe), top, toe, 1.0
        share = np.exp(-x[2]) if family == "raised" else 1.0
        return sweep, top / share, 0.0, share

    def demand(x: Sequence[Array], cases: Array) -> Array:
        sweep, top, toe, share = shape(x, cases)
        block = body(slope.take(cases), sweep, top, toe)
        return share * work(block, share, cases) / dissipation(block)

    value, x = maximise(demand, _TICKS[family], np.array(sides), to_beat)
    return Critical(*np.broadcast_arrays(value, *shape(list(x), np.arange(value.size))))

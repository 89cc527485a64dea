"""One-dimensional searches over a batch of cases, each case on its own."""

from collections.abc import Callable

import numpy as np

from solvers.cases import Array
from solvers.numeric import Number

_WORST = 1e100


def minimise(objective: Callable[..., Number], grid: Array, *columns: Array) -> tuple[Array, Array]:
    """The lowest `objective(x, *columns)` within `grid`, and its x.

    `grid` ascends along its first axis, with one column or one per case. It must be fine enough to fall into
    the deepest valley, which scipy then descends. Inadmissible points are +inf or NaN.
    """
    from scipy.optimize import brent, elementwise  # a third of a second, so not at start-up

    def finite(x: Number, *case: Number) -> Number:
        return np.fmin(objective(x, *case), _WORST)

    size = len(columns[0])
    if size == 1:
        case = tuple(column[0] for column in columns)
        values = finite(grid[:, 0], *case)[:, None]
    else:
        values = finite(grid, *columns)
    grid = np.broadcast_to(grid, values.shape)
    cases, best = np.arange(size), values.argmin(axis=0)
    x, lowest = grid[best, cases], values[best, cases]
    inner = np.flatnonzero((best > 0) & (best < len(grid) - 1) & (lowest > -np.inf))
    if size == 1 and inner.size:
        # Brent's tolerance is relative, so x is measured from a point well outside the bracket.
        around = slice(best[0] - 1, best[0] + 2)
        origin = grid[best[0], 0] - 10
        known = dict(zip(grid[around, 0] - origin, values[around, 0], strict=True))
        if len(known) == 3 and values[best[0] + 1, 0] > lowest[0]:
            shifted, lowest[0], *_ = brent(
                lambda y: known[y] if y in known else finite(np.float64(y + origin), *case),
                brack=tuple(known),
                tol=2e-8,
                full_output=True,
            )
            x[0] = shifted + origin
    elif inner.size:
        found = elementwise.find_minimum(
            lambda y, index: finite(y, *(column[index.astype(int)] for column in columns)),
            tuple(grid[best[inner] + step, inner] for step in (-1, 0, 1)),
            args=(inner,),
            tolerances={"xatol": 2e-7, "xrtol": 0, "frtol": 1e-12},
        )
        better = found.f_x < lowest[inner]
        x[inner[better]], lowest[inner[better]] = found.x[better], found.f_x[better]
    return x, np.where(lowest < _WORST, lowest, np.inf)


def rising_root(
    residual: Callable[[Array, Array], Array],
    guess: Array,
    slope: Number,
    reach: Number,
    bounds: tuple[Number, Number] = (-np.inf, np.inf),
    tolerance: float = 1e-10,
) -> Array:
    """Where an increasing `residual(x, case_indices)` changes sign, or NaN.

    For residuals too costly to bracket first: secant steps from `guess` and a rough `slope`, each at most
    `reach` long, with bisection once the root is bracketed and they falter. A residual of ±inf only tells
    the side. Where the sign never changes within `bounds`, the result is that bound.
    """
    x = np.array(guess, dtype=float)
    low, high, slope, reach = (np.array(np.broadcast_to(v, x.shape), float) for v in (*bounds, slope, reach))
    last_x, last_r = np.full((2, x.size), np.nan)
    moves = np.full((2, x.size), np.inf)
    roots, cases = np.full(x.size, np.nan), np.arange(x.size)
    for _ in range(120):
        r = residual(x, cases)
        low, high = np.where(r < 0, x, low), np.where(r > 0, x, high)
        secant = (r - last_r) / (x - last_x)
        trusted = np.isfinite(secant) & (secant > 0)
        slope = np.where(trusted, secant, slope)
        step = np.clip(-r / slope, -reach, reach)
        converged = (r == 0) | (trusted & (abs(step) < tolerance) & (abs(x - last_x) < 1e-3))
        faltering = (x + step <= low) | (x + step >= high) | (abs(step) > moves[0] / 2)
        step = np.where(faltering & np.isfinite(high - low) & ~converged, (low + high) / 2 - x, step)
        reach = np.where(abs(step) >= reach, 2 * reach, reach)
        last_x, last_r = np.where(np.isfinite(r), x, last_x), np.where(np.isfinite(r), r, last_r)
        x, moves = x + step, np.stack([moves[1], abs(step)])
        done = converged | (high - low < tolerance)
        roots[cases[done]] = x[done]
        going = ~done & ~np.isnan(r)
        if not going.any():
            break
        if not going.all():
            x, low, high, slope, reach, last_x, last_r, moves, cases = (
                v[..., going] for v in (x, low, high, slope, reach, last_x, last_r, moves, cases)
            )
    return roots

"""Runge-Kutta integration of a batch of cases, each with a step size of its own.

scipy's integrators share one step among all components, so a result would depend on its neighbours in a range
and one awkward case would slow them all. This takes scipy's DOP853 coefficients and steps each case alone.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from solvers.cases import Array

Rates = Callable[..., Sequence[Any]]
"""rates(xp, *state, *parameters), where xp is `math` for one case, which is far quicker, or `numpy`."""

MAX_STEPS = 2000


def integrate(
    rates: Rates,
    state: Array,
    parameters: Array,
    span: Array,
    finished: Callable[[Array, Array], Array],
    tolerance: float,
) -> Array:
    """Advance the columns of `state` through `span`, or until `finished(state, parameters)`.

    A case that cannot be followed within `MAX_STEPS` ends as NaN.
    """
    from scipy.integrate import DOP853  # slow to import, so not at start-up

    result = np.full(state.shape, np.nan)
    cases, step = np.arange(state.shape[1]), np.full(state.shape[1], 0.1)
    error_weights = np.stack([DOP853.E5, DOP853.E3])[:, :-1]
    for _ in range(MAX_STEPS):
        step = np.minimum(step, span)
        slopes = _stages(rates, state, parameters, step, DOP853.A)
        fifth, third = ((error_weights @ slopes).reshape(2, *state.shape) ** 2).sum(axis=1)
        error = np.fmin(step * fifth / np.sqrt(fifth + 0.01 * third + 1e-300) / tolerance, 1e10)
        accepted = error <= 1
        state = np.where(accepted, state + step * (DOP853.B @ slopes).reshape(state.shape), state)
        span = span - step * accepted
        step = step * np.minimum(0.8 * (error + 1e-10) ** -0.125, 4)
        done = accepted & ((span <= 0) | finished(state, parameters))
        if done.any():
            result[:, cases[done]] = state[:, done]
            if done.all():
                break
            state, parameters, span, step, cases = (v[..., ~done] for v in (state, parameters, span, step, cases))
    return result


def _stages(rates: Rates, state: Array, parameters: Array, step: Array, weights: Array) -> Array:
    """The slopes of one step: a row per stage, holding the flattened state."""
    slopes = np.zeros((len(weights), state.size))
    if len(step) == 1:
        start, constants, scaled = state[:, 0], parameters[:, 0].tolist(), weights * step[0]
        try:
            for stage, row in enumerate(scaled):
                slopes[stage] = rates(math, *(start + row.dot(slopes)).tolist(), *constants)
        except (ArithmeticError, ValueError):  # where numpy would give inf or NaN
            slopes[:] = np.nan
        return slopes
    for stage, row in enumerate(weights):
        point = state + step * (row[:stage] @ slopes[:stage]).reshape(state.shape)
        slopes[stage] = np.concatenate(rates(np, *point, *parameters))
    return slopes

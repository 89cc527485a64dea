"""Runge-Kutta integration of a batch of cases, each with a step size of its own.

scipy's integrators share one step among all components, so a result would depend on its neighbours in a range
and one awkward case would slow them all. This takes scipy's DOP853 coefficients and steps each case alone.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from solvers.cases import Array
from solvers.numeric import where

Rates = Callable[..., Sequence[Any]]
"""rates(xp, *state, *parameters), where xp is `math` for one case, which is far quicker, or `numpy`."""

MAX_STEPS = 2000
_FIRST_STEP = 0.1


def integrate(
    rates: Rates, state: Array, parameters: Array, span: Array, finished: Callable[[Any, Any], Any], tolerance: Any
) -> Array:
    """Advance the columns of `state` through `span`, or until `finished(state, parameters)`.

    A case that cannot be followed within `MAX_STEPS` ends as NaN.
    """
    stages, weights = _tableau()
    tolerance = np.broadcast_to(tolerance, span.shape)
    if len(span) == 1:
        return _integrate_one(rates, state[:, 0], parameters[:, 0].tolist(), span[0], finished, tolerance[0])[:, None]
    result = np.full(state.shape, np.nan)
    cases, step = np.arange(len(span)), np.full(len(span), _FIRST_STEP)
    for _ in range(MAX_STEPS):
        step, slopes = np.minimum(step, span), np.empty((len(stages), state.size))
        for stage, row in enumerate(stages):
            point = state + step * (row[:stage] @ slopes[:stage]).reshape(state.shape)
            slopes[stage] = np.concatenate(rates(np, *point, *parameters))
        mean, *errors = (weights @ slopes).reshape(3, *state.shape)
        accepted, following = _judge(step, errors, tolerance)
        state, span, step = np.where(accepted, state + step * mean, state), span - step * accepted, following
        done = accepted & ((span <= 0) | finished(state, parameters))
        if done.any():
            result[:, cases[done]] = state[:, done]
            if done.all():
                break
            state, parameters, span, step, tolerance, cases = (
                v[..., ~done] for v in (state, parameters, span, step, tolerance, cases)
            )
    return result


def _integrate_one(
    rates: Rates, state: Array, parameters: list[float], span: float, finished: Callable[..., Any], tolerance: float
) -> Array:
    """The same steps in Python's own numbers, which are several times quicker than arrays of one."""
    stages, weights = _tableau()
    step, slopes = _FIRST_STEP, np.zeros((len(stages), len(state)))
    for _ in range(MAX_STEPS):
        step, slopes[:] = min(step, span), 0
        try:
            for stage, row in enumerate(stages * step):
                slopes[stage] = rates(math, *(state + row.dot(slopes)).tolist(), *parameters)
        except (ArithmeticError, ValueError):  # where numpy would give inf or NaN
            slopes[:] = np.nan
        mean, *errors = weights @ slopes
        accepted, following = _judge(step, errors, tolerance)
        if accepted:
            state, span = state + step * mean, span - step
            if span <= 0 or finished(state.tolist(), parameters):
                return state
        step = following
    return state * np.nan


def _judge(step: Any, errors: Sequence[Array], tolerance: Any) -> tuple[Any, Any]:
    """Whether a step was accurate enough, and the size of the next."""
    fifth, third = ((error * error).sum(axis=0) for error in errors)
    error = step * fifth / (fifth + 0.01 * third + 1e-300) ** 0.5 / tolerance
    error = where(error < 1e10, error, 1e10)
    return error <= 1, step * where(error > 2.56e-6, 0.8 * (error + 1e-300) ** -0.125, 4.0)


@cache
def _tableau() -> tuple[Array, Array]:
    """The weights of each stage; and of the step and its two error estimates."""
    from scipy.integrate import DOP853  # slow to import, so not at start-up

    return DOP853.A, np.stack([DOP853.B, DOP853.E5[:-1], DOP853.E3[:-1]])

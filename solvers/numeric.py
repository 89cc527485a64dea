"""Arithmetic that serves numbers and arrays alike. Points and vectors are complex: x + iy."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

Number: TypeAlias = Any
"""A number or an array, real or complex. For one case, Python's own numbers are by far the quickest."""


def _either(for_float: Callable[..., float], otherwise: Callable[..., Number]) -> Callable[..., Number]:
    """A function that keeps Python floats out of numpy. They may raise where numpy would give inf or NaN."""

    def function(x: Number, *rest: Number) -> Number:
        return for_float(x, *rest) if type(x) is float else otherwise(x, *rest)

    return function


sqrt = _either(lambda x: math.sqrt(x) if x >= 0 else math.nan, np.sqrt)
cbrt, cos, tan = _either(math.cbrt, np.cbrt), _either(math.cos, np.cos), _either(math.tan, np.tan)
arctan2, copysign = _either(math.atan2, np.arctan2), _either(math.copysign, np.copysign)


def expm1(x: Number) -> Number:
    if type(x) is complex:
        return complex(np.expm1(x))
    return math.expm1(x) if type(x) is float else np.expm1(x)


def where(condition: Number, yes: Number, no: Number) -> Number:
    """`np.where` that leaves a scalar a scalar."""
    if type(condition) is np.ndarray:
        return np.where(condition, yes, no)
    return yes if condition else no


def cross(arm: Number, force: Number) -> Number:
    """The anticlockwise moment of `force` acting at `arm`."""
    return arm.real * force.imag - arm.imag * force.real


def dot(a: Number, b: Number) -> Number:
    return a.real * b.real + a.imag * b.imag


def unit(angle: Number) -> Number:
    """The unit vector at `angle` from the x axis."""
    return np.exp(1j * angle)


def rounded_down(value: Number, decimals: int = 4) -> Number:
    """An upper limit for a message, such that the printed figure is itself allowed."""
    return np.floor(value * 10**decimals + 1e-9) / 10**decimals + 0.0

"""Arithmetic that serves numbers and arrays alike. Points and vectors are complex: x + iy."""

from typing import Any, TypeAlias

import numpy as np

Number: TypeAlias = Any
"""A numpy scalar or an array, real or complex. Scalars are several times quicker for one case."""


def where(condition: Number, yes: Number, no: Number) -> Number:
    """`np.where` that leaves a scalar a scalar."""
    if isinstance(condition, np.ndarray):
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

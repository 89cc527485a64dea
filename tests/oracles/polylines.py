"""Chouery's problem by direct optimisation of a polyline of slices. Shares no code with `solvers`."""

import numpy as np
from scipy.optimize import minimize


def best_polyline(state, phi, distance, end_depth, lam, beta, q, count=60):
    """E for γ = 1 and a face 1 long. With `end_depth` None the end is free on an obstacle parallel to the face."""
    sign = 1 if state == "active" else -1
    f, lam, beta = np.radians([sign * phi, lam, beta])
    x = distance * (1 - np.linspace(1, 0, count + 1) ** 2)
    dx, ground = np.diff(x), -np.tan(beta - lam) * x

    def depths(angles):
        return 1 - np.concatenate([[0], np.cumsum(dx * np.tan(angles))])

    def force(angles):
        height = depths(angles) - ground
        load = ((height[1:] + height[:-1]) / 2 + q / np.cos(beta - lam)) * dx
        return load @ (np.cos(lam) * np.tan(angles - f) + np.sin(lam))

    last = ground[-1] if end_depth is None else end_depth
    end = {"type": "ineq" if end_depth is None else "eq", "fun": lambda angles: depths(angles)[-1] - last}
    start = np.full(count, np.arctan((1 - last) / distance) - 0.02)
    bounds = [(beta - lam, np.pi / 2 + min(f, 0) - 1e-3)] * count
    options = {"ftol": 1e-13, "maxiter": 800}
    return -sign * minimize(lambda a: -sign * force(a), start, bounds=bounds, constraints=end, options=options).fun

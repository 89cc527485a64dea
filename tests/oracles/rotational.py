"""Soubra and Macuh's equations as printed, and a brute-force search over them. Shares no code with `solvers`."""

import numpy as np
from scipy.optimize import minimize


def paper(name, theta0, theta1, phi, delta, lam, beta, kh=0.0, kv=0.0, adhesion=None):
    """The coefficient `name` (KPG, KAQN, ...) at the given angles; NaN where the block is inadmissible.

    Inertia enters as the moment of horizontal forces, not by turning the problem as the solver does.
    """
    sign = 1 if name[1] == "P" else -1
    f, d, lam, beta = np.radians([sign * phi, sign * delta, lam, beta])
    t = np.tan(f) or 1e-12
    with np.errstate(all="ignore"):
        e = np.exp((theta1 - theta0) * t)
        s0, c0, s1, c1 = np.sin(theta0), np.cos(theta0), np.sin(theta1), np.cos(theta1)
        w = (np.cos(theta0 - beta) - e * np.cos(theta1 - beta)) / np.cos(beta - lam)
        top = (e * np.sin(theta1 - lam) - np.sin(theta0 - lam)) / np.cos(beta - lam)
        arm = np.cos(theta0 + d - lam) - w * np.cos(d) / (3 if name[2] == "G" else 2)

        def lever(x, depth):
            return (1 - kv) * x - sign * kh * depth

        heel, end = lever(s0, c0), lever(e * s1, e * c1)
        crest = lever(s0 - w * np.sin(lam), c0 - w * np.cos(lam))
        if name[2:] == "G":
            sector = lever(e**3 * (3 * t * s1 - c1) - 3 * t * s0 + c0, e**3 * (3 * t * c1 + s1) - 3 * t * c0 - s0) / (
                3 * (9 * t * t + 1)
            )
            upper = top * e * np.cos(theta1 - beta) * (crest + end) / 6
            lower = w * np.sin(theta0 - lam) * (crest + heel) / 6
            moment = 2 * (sector - upper - lower) / w
        elif name[2:] == "Q":
            moment = top * (crest + end) / 2
        elif name[2:] == "QN":
            moment = top * (np.sin(theta0 - beta) - w * np.sin(lam - beta) + top / 2)
        else:
            adhesion = np.tan(d) / t if adhesion is None else adhesion
            moment = np.expm1(2 * (theta1 - theta0) * t) / (2 * t) + w * adhesion * np.sin(theta0 - lam)
        in_soil = (theta0 - f - lam >= -np.pi / 2) & (theta1 - f - beta <= np.pi)
        return np.where((w > 0) & (top >= 0) & (arm > 0) & in_soil, moment / (w * arm), np.nan)


def plane(name, angle, phi, delta, lam, beta, kh=0.0, kv=0.0, adhesion=None):
    """The same coefficient for a plane at `angle`, by resolving forces square to the soil's reaction."""
    sign = 1 if name[1] == "P" else -1
    f, d, lam, beta = np.radians([sign * phi, sign * delta, lam, beta])
    with np.errstate(all="ignore"):
        top, slip = np.cos(angle - lam) / np.sin(angle - beta), np.cos(beta - lam) / np.sin(angle - beta)
        body = (1 - kv) * np.sin(angle + f) - sign * kh * np.cos(angle + f)
        adhesion = np.tan(d) / (np.tan(f) or 1) if adhesion is None else adhesion
        work = {
            "G": top * np.cos(beta - lam) * body,
            "Q": top * body,
            "QN": top * np.sin(angle + f - beta),
            "C": slip * np.cos(f) + adhesion * np.sin(angle + f - lam),
        }[name[2:]]
        arm = np.cos(angle + f + d - lam)
        return np.where((slip > 0) & (top >= 0) & (arm > 0), work / arm, np.nan)


def best_plane(name, *case, **options):
    """The critical plane's coefficient, by repeatedly refining a scan."""
    sense = 1 if name[1] == "P" or name[2] == "C" else -1
    low, high = np.radians(case[3]) + 1e-8, np.radians(90 + case[2]) - 1e-8
    for _ in range(4):
        angles = np.linspace(low, high, 2001)
        values = np.nan_to_num(sense * plane(name, angles, *case, **options), nan=np.inf)
        best = values.argmin()
        low, high = angles[max(best - 1, 0)], angles[min(best + 1, 2000)]
    return sense * values[best]


def brute_force(name, *case, **options):
    """The best value on a dense grid of all admissible angles, polished, or on the planar edge."""
    sense = 1 if name[1] == "P" or name[2] == "C" else -1

    def value(theta0, sweep):
        return np.nan_to_num(sense * paper(name, theta0, theta0 + sweep, *case, **options), nan=1e30)

    starts = np.linspace(-np.pi, np.pi, 721)
    sweeps = np.concatenate([np.geomspace(2e-3, 0.05, 8), np.linspace(0.06, 4.5, 150)])
    grid = value(starts[:, None], sweeps)
    i, j = np.unravel_index(grid.argmin(), grid.shape)
    curved = minimize(
        lambda x: float(value(x[0], max(x[1], 2e-3))),
        [starts[i], sweeps[j]],
        method="Nelder-Mead",
        options={"xatol": 1e-9, "fatol": 1e-13, "maxfev": 1500},
    ).fun
    return sense * min(curved, sense * best_plane(name, *case, **options))

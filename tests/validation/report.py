"""The computed figures of docs/validation.md. Run: python -m tests.validation.report"""

from collections import Counter, defaultdict

import numpy as np

import solvers
from tests.support import wall_cases
from workbooks.published import number, rows


def soubra_macuh(row):
    phi = number(row["phi"])
    case = phi, phi * number(row["delta_over_phi"]), 0, phi * number(row["beta_over_phi"])
    return row["coefficient"], getattr(solvers, row["coefficient"].lower())(*case), number(row["printed"])


def ichihara(row):
    phi, ratio, lam, beta, psi = (number(row[c]) for c in ("phi", "delta_over_phi", "lam", "beta", "seismic_angle"))
    method = "composite" if row["method"] == "spiral" else "slipline"
    value = solvers.kpassive(phi, ratio * phi, lam, beta, np.tan(np.radians(psi)), 0, method, "normal")
    table = row["table"][:3] if row["status"] == "ok" else "all"
    return f"{row['method']} {table} {row['status']}", value, number(row["printed"])


def chan(row):
    angles, profiles = [number(row[c]) for c in ("phi", "beta", "alpha")], [row[c].split() for c in ("kx", "ky")]
    extent, height = None if row["status"] == "ok" else 10, float(row["slope_height"] or 0) or None
    found = solvers.nstarprofile(*angles, *(np.array(p, float) for p in profiles), 1, row["mechanism"], extent, height)
    group = f"table {row['table']}" if row["status"] in ("ok", "local") else row["status"]
    return group, found.n_star, number(row["n_star"])


def agreement(name, compare):
    groups = defaultdict(list)
    for row in rows(name):
        group, ours, printed = compare(row)
        groups[group].append((ours - printed, ours / printed - 1))
    for group, pairs in sorted(groups.items()):
        gaps, shares = np.array(pairs).T
        spread = f"{shares.min():+.2%} to {shares.max():+.2%}"
        print(f"{name} {group}: {len(pairs)} values, largest difference {abs(gaps).max():.4f}, {spread}")


def bracket():
    case = wall_cases(2000, 2000, kh=0.3)
    for sign, solve in ((1, solvers.kpassive), (-1, solvers.kactive)):
        reasons = {}
        field = solve(*case, errors=reasons.__setitem__)
        gaps = sign * (solve(*case, method="rotational", errors="nan") / field - 1)
        kinds = Counter("ground slides" if "slide without" in text else text[:38] for text in reasons.values())
        print(solve.__name__, f"{np.isfinite(field).sum()} solved, refused {dict(kinds)};", end=" ")
        print(f"gap least {np.nanmin(gaps):.0e}, median {np.nanmedian(gaps):.1%}, largest {np.nanmax(gaps):.0%}")


if __name__ == "__main__":
    agreement("soubra_macuh_2002", soubra_macuh)
    agreement("ichihara_1973", ichihara)
    agreement("chan_koh_chen_1980", chan)
    bracket()

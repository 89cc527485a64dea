"""Park's thesis prints no usable results but table 2.2. The rest come from an independent calculation: a scan
over planes and a numerical integration of the slices, with γ = 18 and H = 6."""

import csv
from pathlib import Path

import pytest

from solvers import DomainError, arching, archingpressure, kactive, kae, prakashsaran, wedge

with (Path(__file__).parent / "data" / "park_recomputed.csv").open(encoding="utf-8") as stream:
    ROWS = list(csv.DictReader(stream))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: "-".join(list(row.values())[:8]))
def test_wedge_and_distribution(row):
    case = row["state"], 6, 18, *(float(row[name]) for name in ("phi", "delta", "lam", "beta", "kh", "kv", "c"))
    plane = wedge(*case)
    assert plane.k == pytest.approx(float(row["k"]), abs=6e-6)
    assert plane.plane_angle == pytest.approx(float(row["plane_angle"]), abs=6e-4)
    if not row["lever_ratio"]:
        with pytest.raises(DomainError, match=f"does not exist: C5 = {float(row['c5']):.4g}"):
            arching(*case)
        return
    result = arching(*case)
    assert (result.c5, result.lever_arm / 6) == pytest.approx((float(row["c5"]), float(row["lever_ratio"])), abs=6e-5)
    expected = float(row["k_star"]), float(row["mid_pressure"])
    assert (result.k_star, archingpressure(3, *case) / 108) == pytest.approx(expected, abs=6e-6)


def test_tension_at_both_ends_of_the_wall():
    result = arching("active", 6, 18, 30, 15, c=10)
    assert (result.force, result.tension_free_force) == pytest.approx((21.39, 32.50), abs=0.005)
    assert result.lever_arm / 6 == pytest.approx(-0.050, abs=0.0005)
    signs = archingpressure([1.931, 1.933, 5.973, 5.975], "active", 6, 18, 30, 15, c=10) > 0
    assert signs.tolist() == [False, True, True, False]


@pytest.mark.parametrize(
    ("phi", "delta", "beta", "kh"),
    [(30, 0, 0, 0.4330), (30, 15, 0, 0.3880), (40, 20, 0, 0.4176), (30, 15, 10, 0.2783), (30, 15, 20, 0.1535)],
)
def test_shaking_at_which_the_distribution_breaks_down(phi, delta, beta, kh):
    assert arching("active", 6, 18, phi, delta, 0, beta, kh - 1e-4).c5 > 1
    with pytest.raises(DomainError, match="does not exist"):
        arching("active", 6, 18, phi, delta, 0, beta, kh + 1e-4)


@pytest.mark.parametrize(
    ("delta", "lam", "kh", "c", "n", "factors", "force"),
    [
        (20, 0, 0, 10, 0.2, (0.20812, 0.29731, 1.47253), 34.893),
        (20, 0, 0.2, 10, 0.2, (0.31777, 0.45396, 1.47253), 92.070),
        (20, 10, 0.2, 10, 0.4, (0.50245, 0.58555, 1.32264), 134.528),
        (0, 0, 0, 10, 0.2, (0.23333, 0.33333, 1.53394), 44.970),
        (20, 0, 0.3, 20, 0, (0.28580, 0.57160, 1.47253), 42.791),
    ],
)
def test_prakash_and_saran(delta, lam, kh, c, n, factors, force):
    result = prakashsaran(6, 18, 30, delta, lam, kh, c, 10, 6 * n / (1 + n))
    assert (result.n_gamma, result.n_q, result.n_c) == pytest.approx(factors, abs=6e-6)
    assert result.force == pytest.approx(force, abs=6e-4)


def test_table_2_2():
    """As printed. Its phi and delta are illegible; 36 and 18 fit best."""
    kh = [0, 0.1, 0.2, 0.3, 0.4]
    assert kae(36, 18, kh=kh) == pytest.approx([0.24, 0.29, 0.37, 0.45, 0.58], abs=0.01)
    assert kactive(36, 18, kh=kh, method="seed-whitman") == pytest.approx([0.24, 0.31, 0.39, 0.46, 0.54], abs=0.01)

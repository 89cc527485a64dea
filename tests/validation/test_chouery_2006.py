"""Expected values: Chouery's (2006) four examples, recomputed from his closed forms. phi 30, γ 120 pcf."""

import csv
from pathlib import Path

import pytest

from solvers import confined, tieback

with (Path(__file__).parent / "data" / "chouery_2006.csv").open(encoding="utf-8") as stream:
    RECOMPUTED = {(int(r["example"]), r["quantity"]): float(r["recomputed"]) for r in csv.DictReader(stream)}

WALL = {"h": "h_ft", "force": "E_plf", "weight": "W_plf"}


@pytest.mark.parametrize(
    ("example", "solve", "labels"),
    [
        (1, lambda: confined("passive", 10, 120, 30, 10), WALL),
        (1, lambda: confined("passive", 10, 120, 30, 10, 0), WALL),
        (1, lambda: confined("passive", 10, 120, 30, 18), {"force": "coulomb_E_plf"}),
        (2, lambda: confined("active", 20, 120, 30, 5, 5), WALL),
        (3, lambda: confined("active", 20, 120, 30, 15, 11.46), WALL),
        (
            3,
            lambda: tieback(20, 120, 30, 15, 11.46, 20, 3872),
            {**WALL, "psi": "psi_deg", "max_force": "T_plf", "safety_factor": "safety_factor"},
        ),
        (4, lambda: confined("active", 20, 120, 30, 5), {**WALL, "end_depth": "y1_ft"}),
        (4, lambda: confined("active", 20, 120, 30, 12), {"force": "coulomb_E_plf"}),
    ],
)
def test_example(example, solve, labels):
    result = solve()
    for label, quantity in labels.items():
        assert getattr(result, label) == pytest.approx(RECOMPUTED[example, quantity], rel=1e-5)


@pytest.mark.parametrize(
    ("state", "height", "distance", "heel", "lever"),
    [("passive", 10, 10, 6184.8, 0.2968), ("active", 20, 5, 548.1, 0.3628)],
)
def test_wall_pressure(state, height, distance, heel, lever):
    """From an independent differencing of E over walls of increasing height."""
    result = confined(state, height, 120, 30, distance)
    assert result.heel_pressure == pytest.approx(heel, abs=0.05)
    assert result.lever_arm / height == pytest.approx(lever, abs=5e-5)

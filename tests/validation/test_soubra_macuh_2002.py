"""Expected values: tables 1 and 2 and the worked example of Soubra and Macuh (2002)."""

from itertools import groupby

import numpy as np
import pytest

import solvers
from workbooks.published import number, rows

TABLES = {
    name: list(group)
    for name, group in groupby(
        sorted(rows("soubra_macuh_2002"), key=lambda r: r["coefficient"]), lambda r: r["coefficient"]
    )
}


@pytest.mark.parametrize("name", TABLES)
def test_every_printed_value(name):
    phi, friction, slope, printed = (
        np.array([number(r[c]) for r in TABLES[name]]) for c in ("phi", "delta_over_phi", "beta_over_phi", "printed")
    )
    last_place = 0.01 if name[1] == "p" else 0.001
    allowed = np.array([1.0 if r["status"] == "last_digit" else 0.6 for r in TABLES[name]]) * last_place
    computed = getattr(solvers, name.lower())(phi, friction * phi, 0, slope * phi)
    assert len(computed) == 100
    assert (abs(computed - printed) <= allowed).all()


def test_all_six_tables_are_present():
    assert len(TABLES) == 6


def test_worked_example():
    """The paper prints 12.59; the angles are from an independent minimisation of its equations."""
    found = solvers.mechanism("KPG", 40, 80 / 3)
    assert (found.value, found.theta0, found.theta1) == pytest.approx((12.5953, 0.5564, 1.4084), abs=6e-5)

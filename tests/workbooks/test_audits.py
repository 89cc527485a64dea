"""The native chains in real LibreOffice with no add-in, against the solvers."""

import pytest

from solvers import ktrial, mechanism
from tests.support import opened, saved, through_calc
from workbooks import TEMPLATES
from workbooks.form import to_bytes

WALLS = [(35, 20, -10, 12), (30, 0, 0, 0), (28, 5, 15, -20), (45, 45, 0, 0), (0, 0, 5, 0)]
SEISMIC = [(35, 20, -10, 12, 0.15, 0.1), (30, 0, 0, 0, 0, 0), (30, 0, 10, -10, 0.1, -0.1), (30, 30, -60, 0, 0.1, 0)]
SLOPES = [(25, 50, 10, 0.15, 0.1), (0, 70, 0, 0, 0), (10, 30, 0, 0, 0), (45, 90, 0, 0.9, 0)]


def scenarios():
    """The template, the cells to type, and the values expected by symbol."""
    for name, prefix in (("passive_audit.xlsx", "KP"), ("active_audit.xlsx", "KA")):
        for case in WALLS:
            m = mechanism(f"{prefix}G", *case)
            for theta0, theta1 in (
                (m.theta0, m.theta1),
                (m.theta0 - 0.02, m.theta1 + 0.03),
                (m.theta0, m.theta0 + 5e-5),
            ):
                symbols = {"G": "γ", "Q": "q", "QN": "q0", "C": "c"}
                expected = {
                    f"K{prefix[1].lower()}{s}": ktrial(prefix + load, theta0, theta1, *case, errors="nan")
                    for load, s in symbols.items()
                }
                yield (
                    name,
                    [*case, *[None] * 3, theta0, theta1],
                    {s: v for s, v in expected.items() if v == v},
                    theta1 == m.theta1,
                )
    for case in SEISMIC:
        m = mechanism("KPE", *case)
        terms = {"M1": m.m1, "M2": m.m2, "M3": m.m3, "M4": m.m4, "l0": m.l0} if m.l0 else {}
        yield "kpe_audit.xlsx", [*case, None, None, m.omega0], {"KPE": m.value, **terms}, True
    for case in SLOPES:
        m = mechanism("NSTAR", *case, "toe")
        terms = {"f1": m.f1, "f2": m.f2, "f3": m.f3, "D": m.dissipation} if m.r0 else {}
        yield "nstar_audit.xlsx", [*case, None, None, m.theta0, m.theta1], {"N": m.value, **terms}, True


def test_native_chains_equal_the_solvers(libreoffice, tmp_path):
    blanks, books, cases = (
        {name: to_bytes(build()) for name, build in TEMPLATES.items() if "audit" in name},
        {},
        list(scenarios()),
    )
    for index, (name, typed, _, _) in enumerate(cases):
        book = opened(blanks[name], values=False)
        for row, value in enumerate(typed, 5):
            if value is not None:
                book.active[f"C{row}"] = value
        books[f"{index}.xlsx"] = saved(book)
    results = through_calc(tmp_path / "bare_profile", tmp_path, books).values()
    for (name, typed, expected, optimal), content in zip(cases, results, strict=True):
        sheet = opened(content).active
        chain = {
            symbol: value for symbol, *_, value in sheet.iter_rows(min_row=5, min_col=6, max_col=9, values_only=True)
        }
        assert {symbol: chain[symbol] for symbol in expected} == pytest.approx(expected, rel=1e-6), (name, typed)
        if optimal:
            assert (sheet["C19"].value, sheet["C23"].value) == (
                pytest.approx(next(iter(expected.values())), rel=1e-6),
                "PASS",
            ), (name, typed)


@pytest.mark.parametrize("name", ["passive_audit.xlsx", "active_audit.xlsx"])
def test_cells_are_where_soubra_and_macuh_have_them(name):
    names = {
        key: value.attr_text.partition("!")[2].replace("$", "")
        for key, value in TEMPLATES[name]().defined_names.items()
    }
    assert [names[key] for key in ("phi", "delta", "lam", "beta", "theta0", "theta1")] == [
        "C5",
        "C6",
        "C7",
        "C8",
        "C12",
        "C13",
    ]
    assert "hand_result" in names

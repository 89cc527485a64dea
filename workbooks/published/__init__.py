"""The papers' printed tables, shown beside computed values. No solver reads them.

The values are their authors'. The `status` and `note` columns are model-labelled, by independent recomputation.
"""

import csv
from fractions import Fraction
from importlib import resources


def rows(name: str) -> list[dict[str, str]]:
    """The rows of `soubra_macuh_2002`, `ichihara_1973` or `chan_koh_chen_1980`."""
    text = resources.files("workbooks.published").joinpath(f"{name}.csv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


def number(text: str) -> float:
    """A decimal, or a fraction such as 2/3."""
    return float(Fraction(text))

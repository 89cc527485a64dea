"""Every spreadsheet function, declared once."""

from solvers.cases import option
from xl_addin.catalogue import inspection, slopes, walls
from xl_addin.catalogue.declaration import Argument, Function

__all__ = ["CATALOGUE", "MAX_FORWARDED", "Argument", "Function", "find"]

CATALOGUE = {f.name: f for f in (*walls.FUNCTIONS, *slopes.FUNCTIONS, *inspection.FUNCTIONS)}

MAX_FORWARDED = 16
"""Arguments that a host must allow after `name` in KCHECK, MECHANISM and SLIPSURFACE."""


def find(name: object) -> Function:
    """The function called `name`, in any case. Raises `ValueError` listing the names."""
    return CATALOGUE[option("name", name, list(CATALOGUE))]

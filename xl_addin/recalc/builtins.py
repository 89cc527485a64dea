"""Excel's own functions in formualizer: which it has, and how each takes an array.

Given an array where it expects one value, the engine often answers for the first element alone. So such calls
are made element by element here, and a function in neither table below is never given an array.
"""

import re
from functools import cache
from typing import Any

import formualizer

from xl_addin.calls import broadcast_shape

ELEMENTWISE: dict[str, tuple[int, ...] | None] = {
    **dict.fromkeys(
        """ABS ACOS ACOSH ASIN ASINH ATAN ATAN2 ATANH CEILING CHAR CHOOSE CODE CONCATENATE COS COSH COT DATE DAY
        DEGREES ERROR.TYPE EVEN EXACT EXP FACT FIND FIXED FLOOR INT ISBLANK ISERR ISERROR ISEVEN ISLOGICAL ISNA
        ISNONTEXT ISNUMBER ISODD ISTEXT LEFT LEN LN LOG LOG10 LOWER MID MOD MONTH MROUND NOT ODD POWER QUOTIENT
        RADIANS REPLACE REPT RIGHT ROUND ROUNDDOWN ROUNDUP SEARCH SIGN SIN SINH SQRT SUBSTITUTE TAN TANH TEXT TRIM
        TRUNC UPPER VALUE YEAR""".split()  # noqa: SIM905
    ),
    **dict.fromkeys(("MATCH", "XMATCH", "VLOOKUP", "HLOOKUP", "LOOKUP", "FORECAST", "FORECAST.LINEAR"), (0,)),
    **dict.fromkeys(("COUNTIF", "SUMIF", "AVERAGEIF", "LARGE", "SMALL", "PERCENTILE", "PERCENTILE.INC"), (1,)),
    "XLOOKUP": (0,),
    "INDEX": (1, 2),
    "COUNTIFS": tuple(range(1, 64, 2)),
    **dict.fromkeys(("SUMIFS", "AVERAGEIFS", "MINIFS", "MAXIFS"), tuple(range(2, 64, 2))),
}
"""The positions that take one value; None for all of them."""

REDUCING = frozenset(
    """AND AVEDEV AVERAGE COLUMNS CONCAT CORREL COUNT COUNTA COUNTBLANK GEOMEAN INTERCEPT IRR MAX MEDIAN MIN NPV OR
    PRODUCT ROWS RSQ SLOPE STDEV STDEV.P STDEV.S STDEVP SUBTOTAL SUM SUMPRODUCT SUMSQ SUMXMY2 TEXTJOIN VAR VAR.P
    VAR.S""".split()  # noqa: SIM905
)
"""Arrays in, one value out."""

BROADCASTING = frozenset(("IF", "IFERROR", "IFNA"))
"""Element by element already."""

SHAPING = frozenset(
    """ANCHORARRAY CHOOSECOLS CHOOSEROWS DROP FILTER HSTACK INDIRECT LET LINEST MINVERSE MMULT OFFSET SEQUENCE SORT
    SORTBY TAKE TRANSPOSE TREND UNIQUE VSTACK XLOOKUP""".split()  # noqa: SIM905
)
"""May return an array whatever they are given."""

_UNRELIABLE = frozenset(("CELL", "INFO", "FORMULATEXT"))
_PLAIN_FORMAT = re.compile(r'"([#,]*0+(\.0+)?%?|(dd|mm|yyyy|[-/. ])+)"')


@cache
def is_known(name: str) -> bool:
    result = _scratch().evaluate(f"{name}()", [])
    return name not in _UNRELIABLE and not (isinstance(result, dict) and result.get("kind") in ("Name", "NImpl"))


def formats_correctly(pattern: str) -> bool:
    """Whether TEXT with this second argument is one that the engine formats as Excel does."""
    return bool(_PLAIN_FORMAT.fullmatch(pattern.strip()))


def elementwise(name: str, *operands: Any) -> Any:
    """The engine's own `name`, called once for each element of the operands that should be single values."""
    positions = ELEMENTWISE[name]
    lifted = {i: v for i, v in enumerate(operands) if isinstance(v, list) and (positions is None or i in positions)}
    if not lifted:
        return _scratch().call(name, operands)
    try:
        height, width = broadcast_shape(list(lifted.values()))
    except ValueError:
        return {"type": "Error", "kind": "NImpl"}

    def at(row: int, column: int) -> Any:
        picked = {i: grid[row % len(grid)][column % len(grid[0])] for i, grid in lifted.items()}
        return _scratch().call(name, [picked.get(i, value) for i, value in enumerate(operands)])

    return [[at(row, column) for column in range(width)] for row in range(height)]


def fifteen_digits(value: Any) -> Any:
    """Excel compares numbers, and joins them to text, at 15 significant digits. The engine uses 17."""
    if isinstance(value, list):
        return [[fifteen_digits(cell) for cell in row] for row in value]
    return float(f"{value:.15g}") if isinstance(value, float) else value


class _Scratch:
    """A workbook of our own, since a custom function may not touch the one that calls it."""

    def __init__(self) -> None:
        self._book = formualizer.Workbook()
        self._book.add_sheet("S")
        self._book.set_changelog_enabled(False)
        self._book.register_function("OPERAND", lambda index: self._operands[int(index)], volatile=True)
        self._book.register_function("RESULT", self._keep, volatile=True)
        self._operands: Any = []
        self._results: list[Any] = []

    def _keep(self, value: Any) -> int:
        self._results.append(value)
        return 0

    def evaluate(self, formula: str, operands: Any) -> Any:
        self._operands, self._results = operands, []
        self._book.set_formula("S", 1, 1, f"=RESULT({formula})")
        failure = self._book.evaluate_cell("S", 1, 1)
        return self._results[-1] if self._results else failure

    def call(self, name: str, operands: Any) -> Any:
        return self.evaluate(f"{name}({','.join(f'OPERAND({i})' for i in range(len(operands)))})", operands)


_scratch = cache(_Scratch)

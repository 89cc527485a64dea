"""Calculating every formula of a workbook with formualizer."""

import re
import zipfile
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import formualizer
import numpy as np

from xl_addin import calls
from xl_addin.catalogue import CATALOGUE
from xl_addin.cells import Cell, CellError, Grid, Operand
from xl_addin.recalc import builtins
from xl_addin.recalc.package import Package
from xl_addin.recalc.rewrite import Context, Reference, Rewritten, UnsupportedError, rewrite
from xl_addin.recalc.sheet import LAST_COLUMN, LAST_ROW, Area, Formula, Sheet
from xl_addin.recalc.tables import Table

_CODES = {
    "Null": "#NULL!",
    "Div": "#DIV/0!",
    "Value": "#VALUE!",
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Num": "#NUM!",
    "Na": "#N/A",
}
_KINDS = {code: kind for kind, code in _CODES.items()}
_FAILURES = {"Circ": "it is part of a circular reference", "Spill": "its result has no room to spill"}
_PLAIN_NAME = re.compile(r"('[^\[\]']+'|\w+)![$A-Z0-9:]+")
_WORTH_BATCHING = 100


@dataclass
class Outcome:
    """What became of one formula."""

    formula: Formula
    rewritten: Rewritten = field(default_factory=Rewritten)
    values: Grid | None = None
    failure: str = ""
    """Why it was not calculated."""
    reasons: dict[int, Grid] = field(default_factory=dict)
    """The results of those of its calls to our functions that hold errors."""

    @property
    def area(self) -> Area:
        """The cells that it fills now."""
        return self.formula.area.resized(len(self.values), len(self.values[0])) if self.values else self.formula.area


def calculate(content: bytes) -> list[Outcome]:
    """The outcome of every formula. Whatever depends on a failure is a failure too."""
    return _Calculation(Package(content)).run()


class _Calculation:
    def __init__(self, package: Package) -> None:
        self._sheets = {name.lower(): Sheet(name, tree) for name, tree in package.sheets().items()}
        self._outcomes = [Outcome(formula) for sheet in self._sheets.values() for formula in sheet.formulas()]
        self._known: dict[str, Grid] = {}
        self._wanted: dict[str, dict[str, list[Operand]]] | None = None
        styles = package.date_styles()
        self._dates = {
            name: {place for place, cell in sheet.cells.items() if cell.get("s") in styles or cell.get("t") == "d"}
            for name, sheet in self._sheets.items()
        }
        tables = {tree.get("displayName").lower(): Table.read(sheet, tree) for sheet, tree in package.tables()}
        context = Context(frozenset(self._sheets), package.names(), package.links, tables)
        for number, outcome in enumerate(self._outcomes):
            self._prepare(number, outcome, context)
        # Names have been inlined. Plain references stay for INDIRECT; the rest could stop the engine.
        package.drop_names({name for (_, name), text in context.names.items() if not _PLAIN_NAME.fullmatch(text)})
        package.drop_links()
        self._content = package.save(zipfile.ZIP_STORED)

    def _prepare(self, number: int, outcome: Outcome, context: Context) -> None:
        formula = outcome.formula
        if formula.area.shape[0] * formula.area.shape[1] > calls.MAX_CELLS:
            raise ValueError(f"the array formula in {formula.area} exceeds the limit of {calls.MAX_CELLS:,} cells")
        try:
            if formula.kind == "dataTable":
                raise UnsupportedError("the engine does not have what-if data tables")
            outcome.rewritten = rewrite(formula, number, context)
        except UnsupportedError as error:
            outcome.failure = str(error)
        sheet = self._sheets[formula.sheet.lower()]
        sheet.clear(formula.area)
        sheet.set_formula(formula, "NA()" if outcome.failure else f"LS.KEEP({number},{outcome.rewritten.text})")

    def run(self) -> list[Outcome]:
        if sum(len(outcome.rewritten.calls) for outcome in self._outcomes) >= _WORTH_BATCHING:
            self._solve_together()
        book = self._evaluate()
        for outcome in self._outcomes:
            if not outcome.failure:
                self._confirm(outcome, book.get_value(outcome.formula.sheet, *outcome.formula.area[:2]))
        _spread_failures(self._outcomes)
        return self._outcomes

    def _solve_together(self) -> None:
        """A dry run collects the single-cell calls, so that each function solves its own as one range."""
        self._wanted = defaultdict(dict)
        failures = [outcome.failure for outcome in self._outcomes]
        self._evaluate()
        for name, cases in self._wanted.items():
            width = len(CATALOGUE[name].arguments)
            columns: list[Any] = [[[(case + [None] * width)[i]] for case in cases.values()] for i in range(width)]
            self._known.update(zip(cases, ([row] for row in calls.evaluate(name, columns)), strict=False))
        self._wanted = None
        for outcome, failure in zip(self._outcomes, failures, strict=True):
            outcome.values, outcome.failure, outcome.reasons = None, failure, {}

    def _evaluate(self) -> formualizer.Workbook:
        settings = formualizer.EvaluationConfig()
        settings.enable_parallel = False
        book = formualizer.Workbook.from_bytes(self._content, config=formualizer.WorkbookConfig(eval_config=settings))
        book.register_function("LS.KEEP", self._keep)
        book.register_function("LS.CALL", self._call)
        book.register_function("LS.EACH", builtins.elementwise)
        book.register_function("LS.DIGITS", builtins.fifteen_digits)
        book.evaluate_all()
        return book

    def _call(self, number: float, call: float, *values: Any) -> Any:
        outcome = self._outcomes[int(number)]
        name, references = outcome.rewritten.calls[int(call)]
        operands = [self._operand(value, cells) for value, cells in zip(values, references, strict=True)]
        function, single = CATALOGUE[name], not any(isinstance(operand, list) for operand in operands)
        key = f"{name}{operands!r}" if single else ""
        if self._wanted is not None:
            if single and function.result == "number" and len(operands) <= len(function.arguments):
                self._wanted[name][key] = operands
            return _to_engine([[CellError("#N/A")]])
        grid = self._known.get(key) or calls.evaluate(name, operands)
        if any(isinstance(cell, CellError) for row in grid for cell in row):
            outcome.reasons[int(call)] = grid
        return _to_engine(grid)

    def _operand(self, value: Any, reference: Reference | None) -> Operand:
        """The engine passes a date as its serial number, so the cell's format is looked up."""
        grid = _from_engine(value)
        if reference is not None and (dates := self._dates[reference[0]]):
            for place in filter(dates.__contains__, reference[1].resized(len(grid), len(grid[0])).places()):
                row, column = grid[place[0] - reference[1].top], place[1] - reference[1].left
                row[column] = date.min if isinstance(row[column], float) else row[column]
        return grid[0][0] if len(grid) == len(grid[0]) == 1 else [[None if c == "" else c for c in r] for r in grid]

    def _keep(self, number: float, value: Any) -> Any:
        outcome = self._outcomes[int(number)]
        outcome.values = self._placed(outcome, [[0.0 if c is None else c for c in r] for r in _from_engine(value)])
        return _to_engine(outcome.values)

    def _placed(self, outcome: Outcome, grid: Grid) -> Grid:
        """`grid` as the sheet shows it: fitted to an array formula's cells, or spilled."""
        formula, height, width = outcome.formula, len(grid), len(grid[0])
        if formula.kind == "array":
            rows, columns = formula.area.shape
            absent = CellError("#N/A", "the array formula is larger than its result")
            fitted = [(row * columns if width == 1 else row + [absent] * columns)[:columns] for row in grid]
            return (fitted * rows if height == 1 else fitted + [[absent] * columns] * rows)[:rows]
        if height == width == 1:
            return grid
        area, sheet = formula.area.resized(height, width), self._sheets[formula.sheet.lower()]
        blocked = area.bottom > LAST_ROW or area.right > LAST_COLUMN or sum(map(sheet.occupied, area.places())) > 1
        if formula.kind == "normal" and not outcome.rewritten.calls:
            outcome.failure = "it gives several values but is not an array formula; enter it as one"
        elif blocked:
            outcome.failure = _FAILURES["Spill"]
        return [grid[0][:1]] if outcome.failure else grid

    def _confirm(self, outcome: Outcome, shown: Any) -> None:
        """An error inside some built-ins abandons the whole formula, so that `_keep` never sees it."""
        ((cell,),) = _from_engine(shown)
        if outcome.values is None and isinstance(cell, CellError):
            outcome.values = self._placed(outcome, [[cell]])
        found = [cell, *(c for row in outcome.values or [] for c in row)]
        kinds = [c.code for c in found if isinstance(c, CellError) and (c.code not in _KINDS or c.code == "#NAME?")]
        if kinds or outcome.values is None:
            outcome.failure = _FAILURES.get(kinds[0] if kinds else "", "the engine could not evaluate it")


def _from_engine(value: Any) -> Grid:
    def cell(item: Any) -> Cell:
        return CellError(_CODES.get(item["kind"]) or item["kind"]) if isinstance(item, dict) else item

    return [[cell(item) for item in row] for row in value] if isinstance(value, list) else [[cell(value)]]


def _to_engine(grid: Grid) -> Any:
    rows = [
        [{"type": "Error", "kind": _KINDS.get(c.code, "Na")} if isinstance(c, CellError) else c for c in row]
        for row in grid
    ]
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows


def _spread_failures(outcomes: list[Outcome]) -> None:
    queue = [outcome for outcome in outcomes if outcome.failure]
    if not queue:
        return
    table = [(i, sheet, *area) for i, o in enumerate(outcomes) for sheet, area in o.rewritten.references]
    owner, sheets, top, left, bottom, right = map(np.array, zip((-1, "", 0, 0, 0, 0), *table, strict=True))
    hit = [i for i, outcome in enumerate(outcomes) if outcome.rewritten.opaque]
    while queue:
        source = queue.pop()
        name, area = source.formula.sheet, Area(*map(max, source.area, source.formula.area))
        source.values = None
        overlap = (top <= area.bottom) & (bottom >= area.top) & (left <= area.right) & (right >= area.left)
        for index in hit + owner[overlap & (sheets == name.lower())].tolist():
            if not outcomes[index].failure:
                outcomes[index].failure = f"it may depend on {name}!{area}, which was not calculated"
                queue.append(outcomes[index])
        hit = []

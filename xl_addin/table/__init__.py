"""Running a one-number function over a list of cases in a .csv or .xlsx file."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from xl_addin.calls import evaluate
from xl_addin.catalogue import Function
from xl_addin.cells import UNBOUNDED, VALUE, Cell, CellError, is_blank, parse_number
from xl_addin.table import book, header, text

_CHUNK = 2000


class CaseList:
    """The rows below a file's headings, and their results."""

    def __init__(self, function: Function, source: text.TextFile | book.BookFile, decimal: str | None) -> None:
        self.function, self.source = function, source
        self._heading_row = header.locate(function, source.rows())[1]
        self.headings = next(islice(source.rows(), self._heading_row, None), [])
        self.columns = header.columns(function, self.headings)
        self._numeric = {self.columns.get(a.name) for a in function.arguments if a.kind == "number"} - {None}
        self.count, self.refused, self._width = 0, 0, _length(self.headings)
        for _, row in self._cases():
            self.count, self._width = self.count + 1, max(self._width, _length(row))
        self._added: list[Cell] = [function.name, "message"]
        if self.headings[self._width - 2 : self._width] == self._added:  # an earlier run's output
            self._width -= 2
        elif {function.name, "message"} & set(self.headings):
            self._added = [f"{name} (new)" if name in self.headings else name for name in self._added]
        self._delimiter = source.delimiter if isinstance(source, text.TextFile) else ","
        numbers = (cell for _, row in self._cases() for i, cell in enumerate(row) if i in self._numeric)
        self._mark = decimal or text.decimal_mark(numbers, self._delimiter)

    def to_xlsx(self, progress: Callable[[int], object]) -> bytes:
        if isinstance(self.source, book.BookFile):
            results = [(index, result) for index, _, result in self._results(progress)]
            return self.source.with_columns(self._width, [(self._heading_row, self._added), *results])
        return book.write(self._table(progress, self._typed))

    def to_csv(self, progress: Callable[[int], object]) -> bytes:
        """In the delimiter and decimal mark of the input, so that it opens as the input does."""
        buffer = io.BytesIO()
        stream = io.TextIOWrapper(buffer, "utf-8-sig", newline="")
        mark = "," if self._mark == "," else "."
        delimiter = self._delimiter if len(self.headings) > 1 or mark == "," else ","
        rows = self._table(progress, _inert if isinstance(self.source, book.BookFile) else lambda _, cell: cell)
        csv.writer(stream, delimiter=delimiter).writerows(
            [repr(cell).replace(".", mark) if isinstance(cell, float) else cell for cell in row] for row in rows
        )
        stream.flush()
        return buffer.getvalue()

    def _cases(self) -> Iterator[tuple[int, list[Cell]]]:
        rows = islice(enumerate(self.source.rows()), self._heading_row + 1, None)
        return ((index, row) for index, row in rows if _length(row))

    def _table(self, progress: Callable[[int], object], kept: Callable[[int, Cell], Cell]) -> Iterator[list[Cell]]:
        def fitted(row: list[Cell]) -> list[Cell]:
            return [kept(i, cell) for i, cell in enumerate((row + [None] * self._width)[: self._width])]

        yield fitted(self.headings) + self._added
        yield from (fitted(row) + result for _, row, result in self._results(progress))

    def _results(self, progress: Callable[[int], object]) -> Iterator[tuple[int, list[Cell], list[Cell]]]:
        cases, done = self._cases(), 0
        while chunk := list(islice(cases, _CHUNK)):
            operands: list[Any] = [
                [[self._argument(a.name, row)] for _, row in chunk] if a.name in self.columns else None
                for a in self.function.arguments
            ]
            for (index, row), (value,) in zip(chunk, evaluate(self.function.name, operands), strict=True):
                yield index, row, self._result(row, value)
            done += len(chunk)
            progress(done)

    def _argument(self, name: str, row: Sequence[Cell]) -> Cell:
        column = self.columns[name]
        cell = row[column] if column < len(row) else None
        return text.with_point(name, cell, self._mark) if column in self._numeric else cell

    def _result(self, row: Sequence[Cell], value: Cell) -> list[Cell]:
        if isinstance(self.source, text.TextFile) and _length(row) > len(self.headings):
            value = CellError(VALUE, "the row has more values than there are headings; is a comma out of place?")
        if not isinstance(value, CellError):
            return [value, ""]
        self.refused += value is not UNBOUNDED
        return ["inf" if value is UNBOUNDED else None, value.reason]

    def _typed(self, column: int, cell: Cell) -> Cell:
        """A text file's cell for a workbook: arguments and plain numbers become numbers; 007 stays as it is."""
        plain = rf"-?(0|[1-9][0-9]{{0,11}})([{self._mark or '.'}][0-9]{{0,9}}[1-9])?"
        if not isinstance(cell, str) or not (column in self._numeric or re.fullmatch(plain, cell)):
            return cell
        try:
            number = parse_number(str(text.with_point("", cell, self._mark)))
        except ValueError:
            return cell
        return number if abs(number) < 1e300 else cell


def _length(row: Iterable[Cell]) -> int:
    """The number of cells up to the last that is not blank."""
    return max((i for i, cell in enumerate(row, 1) if not is_blank(cell)), default=0)


def _inert(_: int, cell: Cell) -> Cell:
    """A workbook's text for a CSV file, where a spreadsheet would take it for a formula."""
    return f"'{cell}" if isinstance(cell, str) and re.match(r"[=@]|[+-][^0-9.,]", cell) else cell

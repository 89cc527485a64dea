"""Case lists in .xlsx workbooks."""

import io
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

from xl_addin.catalogue import Function
from xl_addin.cells import VALUE, Cell, CellError
from xl_addin.files import UserError
from xl_addin.recalc import DAMAGE, recalculate
from xl_addin.recalc.package import MAIN, Package
from xl_addin.recalc.sheet import LAST_ROW, Area, Sheet
from xl_addin.table import header


@dataclass(frozen=True)
class BookFile:
    content: bytes
    sheet: str
    cells: list[list[Cell]]

    def rows(self) -> Iterator[list[Cell]]:
        return iter(self.cells)

    def with_columns(self, first: int, rows: Iterable[tuple[int, Sequence[Cell]]]) -> bytes:
        """The user's own workbook, with `rows` of cells added from the column index `first`."""
        package = Package(self.content)
        sheet = Sheet(self.sheet, package.sheets()[self.sheet])
        for index, cells in rows:
            for column, cell in enumerate(cells, first + 1):
                sheet.clear(Area(index + 1, column, index + 1, column))
                if cell not in (None, ""):
                    sheet.store((index + 1, column), cell, constant=True)
        sheet.widen(first + 1, 14)
        sheet.finish()
        return package.save()


def read(content: bytes, function: Function, wanted: str | None) -> BookFile:
    """The sheet `wanted`, or else the first with the most of `function`'s arguments as headings."""
    try:
        if _uncalculated(content):
            content = recalculate(content).content
        gaps = _uncalculated(content)
        with warnings.catch_warnings(action="ignore"):  # about features that are kept, but not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = {sheet.title: sheet for sheet in book.worksheets if wanted in (None, sheet.title)}
            if not sheets:
                raise UserError(f"it has no sheet {wanted!r}; it has {', '.join(book.sheetnames)}")
            for sheet in sheets.values():
                sheet.reset_dimensions()
            name = max(sheets, key=lambda title: header.locate(function, sheets[title].values)[0])  # type: ignore[arg-type]
            cells: list[list[Cell]] = [
                [CellError(str(c.value)) if c.data_type == "e" else c.value for c in row]  # type: ignore[misc]
                for row in sheets[name].iter_rows()
            ]
    except (*DAMAGE, ValueError, IndexError, SyntaxError) as error:
        raise UserError("the workbook is damaged; open it in a spreadsheet and save it again") from error
    for row, column in gaps.get(name, []):
        if row <= len(cells) and column <= len(cells[row - 1]):
            cells[row - 1][column - 1] = CellError(VALUE, "a formula has no stored value; open and save the workbook")
    return BookFile(content, name, cells)


def write(rows: Iterable[Sequence[Cell]]) -> bytes:
    """A new workbook of `rows`, in which text stays text whatever it starts with."""
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Cases")
    sheet.freeze_panes = "A2"

    def cell(value: Cell) -> object:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        text.data_type = "s"
        return text if value else None

    for count, row in enumerate(rows, 1):
        if count > LAST_ROW:
            raise UserError(f"a sheet holds at most {LAST_ROW:,} rows; write a .csv instead")
        sheet.append(list(map(cell, row)))
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _uncalculated(content: bytes) -> dict[str, list[tuple[int, int]]]:
    """The formula cells with no stored value, which would otherwise read as blank and take a default."""
    gaps: dict[str, list[tuple[int, int]]] = {}
    for name, tree in Package(content).sheets().items():
        if tree.find(f".//{MAIN}f") is not None:
            sheet = Sheet(name, tree)
            for formula in sheet.formulas():
                cell = sheet.cells[formula.area[:2]]
                if not cell.findtext(f"{MAIN}v") and cell.get("t") != "str":
                    gaps.setdefault(name, []).extend(formula.area.places())
    return gaps

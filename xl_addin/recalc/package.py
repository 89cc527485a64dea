"""An .xlsx package edited in place, so that everything we do not touch survives byte for byte."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from functools import cached_property
from typing import Any, TypeAlias

from lxml import etree
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

Element: TypeAlias = Any
MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_LINK = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
_WORKBOOK = "xl/workbook.xml"
_AFTER_CALC = (
    "oleSize",
    "customWorkbookViews",
    "pivotCaches",
    "smartTagPr",
    "smartTagTypes",
    "webPublishing",
    "fileRecoveryPr",
    "webPublishObjects",
    "extLst",
)


class Package:
    """The parts of a workbook. A part that has been parsed is written back from its tree."""

    def __init__(self, content: bytes) -> None:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            self._parts = {name: archive.read(name) for name in archive.namelist()}
        self._trees: dict[str, Element] = {}
        if self.workbook.tag != f"{MAIN}workbook":
            raise ValueError("it is Strict Open XML; save it as an ordinary Excel workbook")

    def tree(self, path: str) -> Element:
        if path not in self._trees:
            self._trees[path] = etree.fromstring(self._parts[path], etree.XMLParser(resolve_entities=False))
        return self._trees[path]

    @property
    def workbook(self) -> Element:
        return self.tree(_WORKBOOK)

    def sheets(self) -> dict[str, Element]:
        """The worksheets by name, without chart sheets."""
        targets = dict(self._targets(_WORKBOOK))
        trees = {sheet.get("name"): self.tree(targets[sheet.get(_LINK)]) for sheet in self._all("sheet")}
        return {name: tree for name, tree in trees.items() if tree.tag == f"{MAIN}worksheet"}

    def tables(self) -> Iterator[tuple[str, Element]]:
        """Each table's definition, with the name of its sheet."""
        targets = dict(self._targets(_WORKBOOK))
        for sheet in self._all("sheet"):
            part = targets[sheet.get(_LINK)]
            links = dict(self._targets(part))
            for table in self.tree(part).iter(f"{MAIN}tablePart"):
                yield sheet.get("name"), self.tree(links[table.get(_LINK)])

    def names(self) -> dict[tuple[str | None, str], str]:
        """The formula of each defined name, by (sheet or None, name in lower case)."""
        sheets = {str(index): sheet.get("name").lower() for index, sheet in enumerate(self._all("sheet"))}
        return {
            (sheets.get(n.get("localSheetId")), n.get("name").lower()): n.text or "" for n in self._all("definedName")
        }

    @cached_property
    def links(self) -> list[str]:
        """The file behind each `[n]` in a formula."""
        return [" ".join(target for _, target in self._targets(part)) for part in self._link_parts()]

    def date_styles(self) -> set[str]:
        """The style numbers that show a date or time."""
        if "xl/styles.xml" not in self._parts:
            return set()
        styles = self.tree("xl/styles.xml")
        codes = BUILTIN_FORMATS | {int(f.get("numFmtId")): f.get("formatCode") for f in styles.iter(f"{MAIN}numFmt")}
        formats = (codes.get(int(xf.get("numFmtId", 0))) for xf in styles.iterfind(f"{MAIN}cellXfs/{MAIN}xf"))
        return {str(index) for index, code in enumerate(formats) if is_date_format(code)}

    def calculate_on_load(self, wanted: bool) -> None:
        """Ask the spreadsheet to calculate everything on opening, or not to."""
        settings = self.workbook.find(f"{MAIN}calcPr")
        if settings is None and wanted:
            later = [child for child in self.workbook if str(child.tag).removeprefix(MAIN) in _AFTER_CALC]
            settings = etree.SubElement(self.workbook, f"{MAIN}calcPr")
            if later:
                later[0].addprevious(settings)
        if settings is not None:
            settings.set("fullCalcOnLoad", str(int(wanted)))

    def drop_calculation_chain(self) -> None:
        """Excel rebuilds the chain, and reports damage if it lists a cell that has lost its formula."""
        self._drop("xl/calcChain.xml")

    def drop_links(self) -> None:
        for part in self._link_parts():
            self._drop(part)
        for element in self._all("externalReferences"):
            self.workbook.remove(element)

    def drop_names(self, names: set[str]) -> None:
        """Remove the defined names given in lower case."""
        for group in self._all("definedNames"):
            group[:] = [name for name in group if name.get("name").lower() not in names]
            if not len(group):
                self.workbook.remove(group)

    def save(self, compression: int = zipfile.ZIP_DEFLATED) -> bytes:
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for path, content in self._parts.items():
                if path in self._trees:
                    content = etree.tostring(self._trees[path], xml_declaration=True, encoding="UTF-8", standalone=True)
                archive.writestr(zipfile.ZipInfo(path), content, compression)
        return buffer.getvalue()

    def _all(self, tag: str) -> list[Element]:
        return list(self.workbook.iter(f"{MAIN}{tag}"))

    def _link_parts(self) -> list[str]:
        targets = dict(self._targets(_WORKBOOK))
        return [targets[link.get(_LINK)] for link in self._all("externalReference")]

    def _targets(self, part: str) -> Iterator[tuple[str, str]]:
        """The (id, path) of each relationship of `part`."""
        if _relationships(part) in self._parts:
            for link in self.tree(_relationships(part)):
                yield link.get("Id"), _resolve(part, link.get("Target"))

    def _drop(self, part: str) -> None:
        for path in (part, _relationships(part)):
            self._parts.pop(path, None)
        links, types = self.tree(_relationships(_WORKBOOK)), self.tree("[Content_Types].xml")
        links[:] = [link for link in links if _resolve(_WORKBOOK, link.get("Target")) != part]
        types[:] = [entry for entry in types if entry.get("PartName") != f"/{part}"]


def _relationships(part: str) -> str:
    folder, name = posixpath.split(part)
    return f"{folder}/_rels/{name}.rels"


def _resolve(part: str, target: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(part), target)).lstrip("/")

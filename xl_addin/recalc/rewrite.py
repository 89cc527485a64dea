"""A user's formula as the engine must be given it, and what it refers to."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import formualizer
from formualizer import TokenSubType, TokenType

from xl_addin.catalogue import CATALOGUE
from xl_addin.recalc import builtins
from xl_addin.recalc.sheet import LAST_COLUMN, LAST_ROW, Area, Formula
from xl_addin.recalc.tables import Table

Reference: TypeAlias = tuple[str, Area]
"""A sheet's name in lower case, and cells on it."""

_CELLS = re.compile(r"\$?[A-Z]{1,3}\$?\d+(:\$?[A-Z]{1,3}\$?\d+)?|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d+:\$?\d+", re.I)
_FUTURE = re.compile(r"^(_xlfn\.|_xlws\.|_xludf\.|_xll\.)+", re.I)
_ROUNDED = frozenset(("&", "=", "<>", "<", ">", "<=", ">="))
_MAX_PIECES = 20_000


class UnsupportedError(Exception):
    """The engine cannot be trusted with this formula."""


class Piece(NamedTuple):
    """Part of a rewritten formula."""

    text: str
    array: bool = False
    """Whether it may hold more than one value."""
    reference: Reference | None = None
    """The cells, if it is nothing but a reference."""


@dataclass
class Rewritten:
    text: str = ""
    references: list[Reference] = field(default_factory=list)
    opaque: bool = False
    """It also refers to cells that cannot be told from its text."""
    calls: list[tuple[str, list[Reference | None]]] = field(default_factory=list)
    """Each call of one of our functions, with the cells that are its arguments."""


@dataclass(frozen=True)
class Context:
    sheets: frozenset[str]
    names: Mapping[tuple[str | None, str], str]
    links: Sequence[str]
    tables: Mapping[str, Table]


def rewrite(formula: Formula, number: int, context: Context) -> Rewritten:
    """Inline names, route our functions through LS.CALL(number, call, ...) and guard the engine's weak spots."""
    rewriter = _Rewriter(formula, number, context)
    try:
        rewriter.result.text = rewriter.formula(formula.text, in_name=False).text
        formualizer.parse(f"={rewriter.result.text}")
    except (formualizer.TokenizerError, formualizer.ParserError, RecursionError, StopIteration) as error:
        raise UnsupportedError("the engine cannot read this formula") from error
    return rewriter.result


def our_name(token: str, links: Sequence[str]) -> str | None:
    """Our function's name, if `token` is one behind any prefix that Excel gives the add-in."""
    prefix, _, name = token.rpartition("!")
    name = _FUTURE.sub("", name).upper()
    if (link := re.fullmatch(r"\[(\d+)\]", prefix)) is not None:
        prefix = links[int(link[1]) - 1] if 0 < int(link[1]) <= len(links) else ""
    return name if name in CATALOGUE and (not prefix or "logspiral" in prefix.lower()) else None


def mentions_ours(formula: str, links: Sequence[str]) -> bool:
    bare = re.sub(r'"[^"]*"', "", formula)
    return any(our_name(name, links) for name in re.findall(r"((?:'[^']*'!|[\w.\[\]]+!)?[\w.]+)\(", bare))


class _Rewriter:
    def __init__(self, formula: Formula, number: int, context: Context) -> None:
        self.sheet, self.row, self.number, self.context = formula.sheet.lower(), formula.area.top, number, context
        self.result, self._count = Rewritten(), 0

    def formula(self, text: str, *, in_name: bool) -> Piece:
        (piece,) = self._group(iter(formualizer.tokenize(f"={text.lstrip('=')}")), in_name, split=False)
        return piece

    def _group(self, tokens: Iterator[formualizer.Token], in_name: bool, *, split: bool) -> list[Piece]:
        """The arguments up to the next closing bracket."""
        arguments: list[list[Piece]] = [[]]
        for token in tokens:
            kind, text = token.token_type, token.value
            self._count += 1
            if self._count > _MAX_PIECES:
                raise UnsupportedError("its names expand too far")
            if token.subtype == TokenSubType.Close:
                break
            if kind == TokenType.Sep and split:
                arguments.append([])
            elif kind == TokenType.Func:
                arguments[-1].append(self._call(text[:-1], self._group(tokens, in_name, split=True)))
            elif kind == TokenType.Paren:
                (inner,) = self._group(tokens, in_name, split=False)
                arguments[-1].append(inner._replace(text=f"({inner.text})"))
            elif kind == TokenType.Array:
                arguments[-1].append(Piece(f"{{{self._group(tokens, in_name, split=False)[0].text}}}", True))
            elif kind == TokenType.Operand and token.subtype == TokenSubType.Range:
                arguments[-1].append(self._operand(text, in_name))
            else:
                self.result.opaque |= text == ":"
                arguments[-1].append(Piece(text, array=text in (":", "#")))
        return [_joined(pieces) for pieces in arguments]

    def _operand(self, text: str, in_name: bool) -> Piece:
        if text.lower().startswith("_xlpm."):  # a variable of LET
            return Piece(text, True)
        prefix, _, body = text.rpartition("!")
        sheet = (prefix[1:-1].replace("''", "'") if prefix.startswith("'") else prefix).lower() or self.sheet
        if prefix == "[0]":  # this workbook
            sheet = self.sheet
        name, bracket, selector = body.partition("[")
        if (table := self.context.tables.get(name.lower())) is not None:
            if (area := table.cells(bracket + selector, self.row)) is None:
                raise UnsupportedError(f"{text} picks no cells of its table")
            return self._operand("'{}'!{}".format(table.sheet.replace("'", "''"), area), in_name=False)
        if sheet not in self.context.sheets:
            raise UnsupportedError(f"{text} refers to another file, or to a range of sheets")
        if _CELLS.fullmatch(body):
            if in_name and body.count("$") < len(re.findall(r"[A-Za-z]+|\d+", body)):
                raise UnsupportedError("it uses a name with a relative reference")
            reference = sheet, Area.parse(body.upper())
            self.result.references.append(reference)
            return Piece(text, reference[1].shape != (1, 1), reference)
        names = self.context.names
        definition = names.get((sheet, body.lower()), names.get((None, body.lower())))
        if definition is None:
            raise UnsupportedError(f"the engine does not know the name {text}")
        inner = self.formula(definition, in_name=True)
        return inner if inner.reference else inner._replace(text=f"({inner.text})")

    def _call(self, token: str, arguments: list[Piece]) -> Piece:
        if ":" in token.rpartition("!")[2]:  # A1:INDEX(
            start, _, token = token.rpartition(":")
            self.result.opaque = True
            return Piece(f"{self._operand(start, False).text}:{self._call(token, arguments).text}", True)
        if (ours := our_name(token, self.context.links)) is not None:
            self.result.calls.append((ours, [argument.reference for argument in arguments]))
            texts = [argument.text.strip() or '""' for argument in arguments]  # the engine passes a gap as 0
            spreads = CATALOGUE[ours].result not in ("number", "text") or any(a.array for a in arguments)
            return Piece(f"LS.CALL({self.number},{len(self.result.calls) - 1},{','.join(texts)})", spreads)
        return self._builtin(_FUTURE.sub("", token).upper(), token, arguments)

    def _builtin(self, name: str, token: str, arguments: list[Piece]) -> Piece:
        if name == "SINGLE" and (arguments[0].text.startswith("LS.CALL(") or not arguments[0].array):
            return Piece(f"INDEX({arguments[0].text},1,1)") if arguments[0].array else arguments[0]
        if not re.fullmatch(r"[A-Z][A-Z0-9.]*", name) or not builtins.is_known(name):
            raise UnsupportedError(f"the engine does not have the function {_FUTURE.sub('', token)}")
        if name == "TEXT" and not builtins.formats_correctly(arguments[-1].text):
            raise UnsupportedError(f"the engine's TEXT does not have the format {arguments[-1].text}")
        self.result.opaque |= name in ("INDIRECT", "OFFSET")
        texts = [argument.text for argument in arguments]
        if name in ("CONCATENATE", "CONCAT", "TEXTJOIN", "LEN", "LEFT", "RIGHT", "MID"):
            texts = [_rounded(text) for text in texts]
        listed, many = ",".join(texts), any(argument.array for argument in arguments)
        if name in ("ROW", "COLUMN") and many:
            size = f"ROWS({listed})" if name == "ROW" else f"1,COLUMNS({listed})"
            return Piece(f"(MIN({name}({listed}))-1+SEQUENCE({size}))", True)
        if name in builtins.BROADCASTING:
            _refuse_whole_lines(arguments)
        if name in builtins.ELEMENTWISE:
            positions = builtins.ELEMENTWISE[name]
            single = [argument for i, argument in enumerate(arguments) if positions is None or i in positions]
            _refuse_whole_lines(single)
            if any(argument.array for argument in single):
                return Piece(f'LS.EACH("{name}",{listed})', True)
            whole_line = name == "INDEX" and any(text.strip() in ("", "0") for text in texts[1:])
            return Piece(f"{token}({listed})", whole_line or name in builtins.SHAPING)
        if many and name not in builtins.REDUCING | builtins.BROADCASTING | builtins.SHAPING:
            raise UnsupportedError(f"the engine's {name} is not known to be right for a range")
        return Piece(f"{token}({listed})", name in builtins.SHAPING or (many and name in builtins.BROADCASTING))


def _joined(pieces: list[Piece]) -> Piece:
    solid = [piece for piece in pieces if piece.text.strip()]
    if len(solid) == 1:
        return solid[0]
    _refuse_whole_lines(solid)
    runs = [""]
    for piece in pieces:
        if piece.text in _ROUNDED:
            runs += [piece.text, ""]
        else:
            runs[-1] += piece.text
    if len(runs) > 1:
        runs[::2] = map(_rounded, runs[::2])
    return Piece("".join(runs), any(piece.array for piece in pieces))


def _refuse_whole_lines(pieces: list[Piece]) -> None:
    """The engine cuts a whole column or row at its last value, so that two of them no longer line up."""
    shapes = [piece.reference[1].shape for piece in pieces if piece.reference]
    if any(rows == LAST_ROW or columns == LAST_COLUMN for rows, columns in shapes):
        raise UnsupportedError("it calculates on a whole column or row, cell by cell; give the range an end")


def _rounded(text: str) -> str:
    return text if re.fullmatch(r'\s*(-?[\d.]*|"[^"]*")\s*', text) else f"LS.DIGITS({text})"

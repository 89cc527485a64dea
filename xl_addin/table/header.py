"""Finding a function's arguments among the column headings of a case list."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import islice

from xl_addin.catalogue import CATALOGUE, Function
from xl_addin.cells import Cell
from xl_addin.files import UserError

SEARCHED_ROWS = 100

_GREEK = {"φ": "phi", "ø": "phi", "δ": "delta", "λ": "lam", "β": "beta", "α": "alpha", "γ": "gamma", "θ": "theta"}
_ALIASES = {
    "lambda": "lam",
    "frictionangle": "phi",
    "wallfriction": "delta",
    "cohesion": "c",
    "unitweight": "gamma",
    "h": "height",
}
_UNIT = re.compile(r"[(\[{].*|[°º]|[ _,/-]+(in )?(deg|degs|degrees?|rad|radians?)\.?$")
_DEGREES = ("phi", "delta", "lam", "beta", "alpha")
_CHANGES_A_RESULT = {a.name for f in CATALOGUE.values() if f.result == "number" for a in f.arguments if not a.required}


def locate(function: Function, rows: Iterable[Sequence[Cell]]) -> tuple[int, int]:
    """How many arguments the likeliest heading row names, and that row's index."""
    scores = [len({_argument(function, cell) for cell in row} - {None}) for row in islice(rows, SEARCHED_ROWS)]
    return (max(scores), scores.index(max(scores))) if scores else (0, 0)


def columns(function: Function, headings: Sequence[Cell]) -> dict[str, int]:
    """The column of each argument that has one. Anything doubtful raises `UserError`."""
    found: dict[str, int] = {}
    for index, heading in enumerate(headings):
        if (name := _argument(function, heading)) is not None:
            if name in found:
                raise UserError(f"the columns {headings[found[name]]!r} and {heading!r} both give {name}; rename one")
            _check_unit(name, str(heading))
            found[name] = index
    absent = [argument for argument in function.arguments if argument.name not in found]
    for heading in (h for i, h in enumerate(headings) if isinstance(h, str) and i not in found.values()):
        for argument in absent:
            if _resembles(heading, argument.name):
                raise UserError(
                    f"the column {heading!r} looks like the argument {argument.name}; name it {argument.name}, or "
                    f"if it is something else, add a column {argument.name}"
                )
    if missing := [argument.name for argument in absent if argument.required]:
        names = ", ".join(argument.name for argument in function.arguments)
        raise UserError(f"no heading names {' or '.join(missing)}; {function.name} takes the columns {names}")
    return found


def unused(function: Function, headings: Sequence[Cell]) -> list[str]:
    """Headings that would be arguments of another function, which a reader may take to have counted."""
    others = _CHANGES_A_RESULT - {argument.name for argument in function.arguments}
    return [heading for heading in headings if isinstance(heading, str) and "".join(_words(heading)) in others]


def _words(heading: str) -> list[str]:
    text = _UNIT.sub("", unicodedata.normalize("NFKC", heading.replace("º", "°")).casefold().strip())
    return re.findall(r"[^\W_]+", text.translate(str.maketrans(_GREEK)))


def _argument(function: Function, heading: Cell) -> str | None:
    if not isinstance(heading, str):
        return None
    key = "".join(_words(heading))
    return next((a.name for a in function.arguments if a.name.replace("_", "") == _ALIASES.get(key, key)), None)


def _check_unit(name: str, heading: str) -> None:
    if name in _DEGREES and re.search(r"rad|gon|%|[/:] ?(φ|phi|\d)", heading, re.I):
        raise UserError(f"the column {heading!r} must be in degrees; convert it")
    if name.startswith("theta") and re.search(r"deg|[°º]", heading, re.I):
        raise UserError(f"the column {heading!r} must be in radians; convert it")
    if name in ("kh", "kv") and re.search(r"%|m/s|gal", heading, re.I):
        raise UserError(f"the column {heading!r} must be a fraction of g; convert it")


def _resembles(heading: str, name: str) -> bool:
    words = _words(heading)
    for spelling in (name.replace("_", ""), *(alias for alias, target in _ALIASES.items() if target == name)):
        if len(spelling) > 1 and (spelling in words or _one_slip("".join(words), spelling)):
            return True
    return False


def _one_slip(typed: str, meant: str) -> bool:
    """A letter swapped or added; or, in a word long enough to recognise, dropped or replaced."""
    places = range(len(meant))
    if any(typed == meant[:i] + meant[i + 1 : i + 2] + meant[i] + meant[i + 2 :] for i in places):
        return True
    if any(typed[:i] + typed[i + 1 :] == meant for i in range(len(typed))):
        return True
    dropped = any(typed == meant[:i] + meant[i + 1 :] for i in places)
    replaced = any(typed[:i] + typed[i + 1 :] == meant[:i] + meant[i + 1 :] for i in places)
    return len(meant) > 3 and (dropped or replaced)

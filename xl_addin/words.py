"""A function call typed on the command line, as the cells that a sheet would pass."""

import argparse
import re
from collections.abc import Sequence

from xl_addin.catalogue import Argument, Function, find
from xl_addin.cells import Operand
from xl_addin.files import UserError


def add_call(parser: argparse.ArgumentParser) -> None:
    """Give `parser` the positionals NAME and ARG..., as `name` and `words`."""
    # argparse takes -1e-3, -10° and -17,5 for options unless told what a negative number looks like.
    parser._negative_number_matcher = re.compile(r"-[.,]?\d")
    parser.add_argument("name", metavar="NAME", help="a function, such as KPE")
    parser.add_argument(
        "words",
        metavar="ARG",
        nargs="*",
        help='its arguments in order, then any as key=value; lists as "0.2 0.01", layers as "2 18 30; 4 19 35"',
    )


def read_call(name: str, words: Sequence[str]) -> tuple[Function, list[Operand]]:
    """The function called `name`, and its operands in order."""
    try:
        function = find(name)
    except ValueError as error:
        raise UserError(str(error)) from error
    if function.forwards and words:
        target, operands = read_call(words[0].removeprefix("name="), words[1:])
        return function, [target.name, *operands]
    names = [argument.name for argument in function.arguments]
    positional = [word for word in words if "=" not in word]
    if len(positional) > len(names):
        raise UserError(f"{function.name} takes at most {len(names)} arguments: {', '.join(names)}")
    texts = dict(zip(names, positional, strict=False))
    for key, _, text in (word.partition("=") for word in words if "=" in word):
        key = key.strip().lower()
        if key not in names:
            raise UserError(f"{function.name} has no argument {key!r}; it takes {', '.join(names)}")
        if key in texts:
            raise UserError(f"{key} is given twice")
        texts[key] = text
    return function, [_operand(argument, texts.get(argument.name)) for argument in function.arguments]


def _operand(argument: Argument, text: str | None) -> Operand:
    if text is None or argument.kind in ("number", "text"):
        return text
    rows = [_items(row) for row in re.split(r";|\]\s*,\s*\[", text) if row.strip()]
    if len({len(row) for row in rows}) > 1:
        raise UserError(f"the rows of {argument.name} differ in length")
    if argument.kind == "polynomial" and re.fullmatch(r"[+-]?\d+,\d+", text.strip()):
        raise UserError(f"{argument.name} = {text} is ambiguous; use a decimal point, and spaces between terms")
    return [list(row) for row in rows]


def _items(row: str) -> list[str]:
    """Items are parted by spaces, or by commas where there are none."""
    row = row.strip("[]{}() ")
    return re.split(r",?\s+", row) if " " in row else row.split(",")

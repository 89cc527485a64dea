"""Passes calls from Calc's Basic to the interpreter that has logspiral.

`logspiral install --libreoffice` copies this into the profile. It runs in LibreOffice's own Python, which may be
old and has none of our packages, so it uses the standard library alone.
"""

from __future__ import annotations

import json
import os
import struct
import subprocess
from typing import Any

CODES = {503: "#NUM!", 519: "#VALUE!", 521: "#NULL!", 524: "#REF!", 525: "#NAME?", 532: "#DIV/0!", 32767: "#N/A"}
NUMBERS = {code: number for number, code in CODES.items()}
DATE_CELLS = 2  # com.sun.star.sheet.CellFlags.DATETIME

_servers: dict[str, subprocess.Popen[str]] = {}


def call(interpreter: str, max_cells: int, name: str, *operands: Any) -> tuple[tuple[Any, ...], ...]:
    """The result of the function `name` as rows."""
    ranges = [operand.RangeAddress for operand in operands if hasattr(operand, "RangeAddress")]
    if any((r.EndRow - r.StartRow + 1) * (r.EndColumn - r.StartColumn + 1) > max_cells for r in ranges):
        return _refusal(name, "#NUM!", f"a range exceeds the limit of {max_cells:,} cells a call")
    request = json.dumps([name, [_read(operand) for operand in operands]])
    for _ in range(2):  # the second try starts the interpreter again, in case it has stopped
        try:
            rows = json.loads(_ask(interpreter, request))
        except (OSError, ValueError):
            server = _servers.pop(interpreter, None)
            if server is not None:
                server.kill()
        else:
            return tuple(tuple(_write(cell) for cell in row) for row in rows)
    return _refusal(name, "#N/A", f"{interpreter} could not be reached; run logspiral doctor --libreoffice")


def _ask(interpreter: str, request: str) -> str:
    if interpreter not in _servers:
        # LibreOffice points these at its own Python and libraries.
        private = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")
        _servers[interpreter] = subprocess.Popen(
            [interpreter, "-P", "-m", "xl_addin.libreoffice.server"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
            env={key: value for key, value in os.environ.items() if key not in private},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    server: Any = _servers[interpreter]
    server.stdin.write(request + "\n")
    server.stdin.flush()
    return server.stdout.readline()


def _read(operand: Any) -> Any:
    if isinstance(operand, tuple):
        return [list(row) for row in operand] if operand and isinstance(operand[0], tuple) else [list(operand)]
    if not hasattr(operand, "RangeAddress"):
        return operand
    rows, origin = [list(row) for row in operand.getDataArray()], operand.RangeAddress
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            if value is None:
                row[j] = {"error": CODES.get(operand.getCellByPosition(j, i).getError(), "#VALUE!")}
            elif value in (0.0, 1.0) and operand.getCellByPosition(j, i).String.isalpha():
                row[j] = bool(value)  # TRUE and FALSE are numbers with a format
    for dates in operand.queryContentCells(DATE_CELLS).RangeAddresses:
        for i in range(dates.StartRow, dates.EndRow + 1):
            for j in range(dates.StartColumn, dates.EndColumn + 1):
                rows[i - origin.StartRow][j - origin.StartColumn] = {"date": True}
    return rows


def _write(cell: Any) -> Any:
    if isinstance(cell, dict):  # Calc keeps an error as a NaN that carries its number
        return struct.unpack("<d", struct.pack("<Q", 0x7FF8 << 48 | NUMBERS[cell["error"]]))[0]
    return cell if isinstance(cell, str) else float(cell)


def _refusal(name: str, code: str, reason: str) -> tuple[tuple[Any, ...], ...]:
    return ((reason if name == "KCHECK" else _write({"error": code}),),)


g_exportedScripts = (call,)

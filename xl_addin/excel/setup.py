"""Installing the add-in for the current Windows user.

It goes in XLSTART, which Excel trusts and loads at start-up, so no registry key or administrator is needed.
"""

import os
import sys
from importlib import metadata
from pathlib import Path

from xl_addin.diagnosis import Finding
from xl_addin.excel import xlam
from xl_addin.files import UserError, write_atomically


def is_windows() -> bool:
    return sys.platform == "win32"


def location() -> Path:
    if not is_windows():
        raise UserError(
            "the Excel add-in needs Windows; here use --libreoffice, or install --output FILE.xlam to build the file"
        )
    if "APPDATA" not in os.environ:
        raise UserError("APPDATA is not set, so Excel's start-up folder is unknown; use install --output FILE.xlam")
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", "logspiral.xlam")


def install() -> Path:
    path = location()
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, xlam.build(sys.executable))
    return path


def uninstall() -> bool:
    """Whether there was anything to remove."""
    path = location()
    try:
        path.unlink()
    except FileNotFoundError:
        return False
    except PermissionError as error:
        raise UserError(f"cannot remove {path}; close Excel and try again") from error
    return True


def diagnose() -> list[Finding]:
    version, folder, path = metadata.version("xlwings"), Path(sys.executable).parent, location()
    findings = []
    for name in (f"xlwings32-{version}.dll", f"xlwings64-{version}.dll"):  # Excel's bitness decides, not Python's
        found = any((place / name).exists() for place in (folder, folder.parent))
        remedy = "install logspiral in a virtual environment (python -m venv), where xlwings puts it beside Python"
        findings.append(Finding(found, f"{name} is {'' if found else 'not '}beside the interpreter", remedy))
    remedy = "close Excel and run: logspiral install"
    if not path.exists():
        return [*findings, Finding(False, f"the add-in is not registered: there is no {path}", remedy)]
    faults = xlam.faults(path, sys.executable)
    return [*findings, Finding(not faults, f"the add-in is registered at {'; '.join([str(path), *faults])}", remedy)]

"""Building the .xlam from the installed xlwings, whose VBA names the DLL of its own exact version."""

import re
import tempfile
from importlib import metadata
from pathlib import Path

from pyopenvba import ExcelFile

from xl_addin.excel import vba
from xl_addin.files import UserError

FUNCTIONS_MODULE = "LogspiralFunctions"
_GET_CONFIG = re.compile(r"^Function GetConfig\(.*?^End Function", re.M | re.S)


def build(interpreter: str) -> bytes:
    """The add-in, set to run `interpreter`."""
    template = Path(str(metadata.distribution("xlwings").locate_file("xlwings/quickstart_addin.xlam")))
    with ExcelFile(template) as book, tempfile.TemporaryDirectory() as folder:
        bridge, found = _GET_CONFIG.subn(
            lambda _: _crlf(vba.settings_function(interpreter)), book.get_module("xlwings")
        )
        if found != 1:
            raise UserError(f"xlwings {metadata.version('xlwings')} has unfamiliar VBA; pip install xlwings==0.37.8")
        # Keeps xlwings' helpers out of the Function Wizard.
        book.set_module("xlwings", re.sub(r"^(?!Attribute )", "Option Private Module\r\n", bridge, count=1, flags=re.M))
        book.set_module("ThisWorkbook", _crlf(vba.workbook_module()))
        project = book.vba_project()
        project.delete_module("Module1")
        project.add_module(FUNCTIONS_MODULE, _crlf(vba.functions_module()))
        project.add_module("LogspiralHelp", _crlf(vba.help_module()))
        target = Path(folder, "logspiral.xlam")
        book.save(target)
        return target.read_bytes()


def faults(path: Path, interpreter: str) -> list[str]:
    """How the add-in at `path` differs from one built now."""
    try:
        with ExcelFile(path) as book:
            bridge, functions = book.get_module("xlwings"), book.get_module(FUNCTIONS_MODULE)
    except Exception:  # pyopenvba, zipfile and zlib each have their own errors for a damaged file
        return ["it is damaged"]
    version = metadata.version("xlwings")
    checks = {
        f"it was built for another xlwings than {version}": f"xlwings64-{version}.dll" in bridge,
        f"it runs another Python than {interpreter}": f"= {vba.literal(interpreter)}\r\n" in bridge,
        "it was built by another release of logspiral": _crlf(vba.functions_module()).strip() in functions,
    }
    return [fault for fault, passed in checks.items() if not passed]


def _crlf(source: str) -> str:
    return source.replace("\n", "\r\n")

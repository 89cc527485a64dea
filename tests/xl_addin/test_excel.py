"""The Excel add-in without Excel: xlwings' real call path, and the built VBA run by pyopenvba's interpreter."""

import json
import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest
from oletools.olevba import VBA_Parser
from pyopenvba import ExcelFile
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import MISSING, Interpreter, VBAArray, VBAErrorValue, VBAObject, member, method, parse_module

from xl_addin.calls import evaluate
from xl_addin.catalogue import CATALOGUE
from xl_addin.cells import CellError
from xl_addin.excel import setup, xlam

INTERPRETER = r"C:\Users\Zoë\venv\Scripts\python.exe"
SKIPPED, COM_NA, COM_SPILL = -2147352572, -2146826246, -2146826243
VBA_RESERVED = set(
    """abs addressof and any array as attribute boolean byref byte byval call case cbool cbyte ccur cdate cdbl cdec
    cint circle clng close const csng cstr currency cvar cverr date debug decimal declare dim do doevents double each
    else elseif empty end enum eqv erase event exit false fix for friend function get global gosub goto if imp
    implements in input int integer is lbound len let like lock long loop lset me mod new next not nothing null on
    open option optional or paramarray preserve print private pset public put raiseevent redim rem resume return rset
    scale seek select set sgn shared single spc static stop string sub tab then to true type typeof ubound unlock
    until variant wend while with withevents write xor caller""".split()  # noqa: SIM905
)


def through_xlwings(calls):
    script = Path(__file__).with_name("mocked_windows.py")
    done = subprocess.run([sys.executable, script], input=json.dumps(calls), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_every_function_through_xlwings():
    answer = through_xlwings(
        [[f.name, [*f.example, *[SKIPPED] * (len(f.slots) - len(f.example))]] for f in CATALOGUE.values()]
    )
    for function, result in zip(CATALOGUE.values(), answer["results"], strict=True):
        expected = evaluate(function.name, function.example)
        assert result == (expected[0][0] if function.result in ("number", "text") else expected)
        assert f"Function {function.name}({function.arguments[0].name}" in answer["stock_vba"]
    assert answer["categories"] == ["logspiral"]


def test_cells_through_xlwings():
    results = through_xlwings(
        [
            ["KPE", [30.0, 15.0, None, SKIPPED, 0.2, SKIPPED]],
            ["KPG", [[[30.0], [COM_NA], [COM_SPILL], [None], [True], [" 30°"]], [[0.0, 40.0]]]],
            ["KAE", [[30.0, 0.0]]],
            ["NSTAR", [30.0, 20.0]],
        ]
    )["results"]
    assert results[0] == pytest.approx(3.814, abs=5e-4)
    assert [row[0] for row in results[1]] == [
        pytest.approx(3),
        "#N/A",
        "#VALUE!",
        "#VALUE!",
        "#VALUE!",
        pytest.approx(3),
    ]
    assert results[1][0][1] == "#NUM!"
    assert results[2:] == [pytest.approx([1 / 3, 1]), "#DIV/0!"]


@pytest.mark.parametrize("function", CATALOGUE.values(), ids=CATALOGUE)
def test_names_and_help_obey_vba_and_excel(function):
    names = [function.name.lower(), *(argument.name.lower() for argument in function.slots)]
    assert len(set(names)) == len(names)
    assert all(re.fullmatch(r"[a-z][a-z0-9_]*", name) and name not in VBA_RESERVED for name in names)
    assert not re.fullmatch(r"[A-Z]{1,3}\d+|R\d*C\d*|R|C", function.name)
    assert all(len(text) <= 255 and text.isascii() for text in (function.help, *(a.help for a in function.slots)))


@pytest.fixture(scope="module")
def modules():
    """The VBA of a built add-in, as oletools reads it back."""
    parser = VBA_Parser("logspiral.xlam", data=xlam.build(INTERPRETER))
    return {Path(name).stem: code for _, _, name, code in parser.extract_macros()}


def test_built_add_in(modules):
    assert f"xlwings64-{metadata.version('xlwings')}.dll" in modules["xlwings"]
    for name in ("LogspiralFunctions", "LogspiralHelp", "ThisWorkbook"):
        assert parse_module(modules[name]) is not None
        assert max(map(len, modules[name].splitlines())) < 1023
    assert modules["LogspiralHelp"].count('Category:="logspiral"') == len(CATALOGUE)
    assert "Workbook_Open" in modules["ThisWorkbook"]
    vba = Interpreter()
    vba.add_module(re.search(r"Function GetConfig\(.*?End Function", modules["xlwings"], re.S)[0], name="Settings")
    assert [vba.run("GetConfig", [key]) for key in ("INTERPRETER_WIN", "ADD_WORKBOOK_TO_PYTHONPATH", "CONDA ENV")] == [
        INTERPRETER,
        "false",
        "",
    ]


def to_vba(value):
    if not isinstance(value, list):
        return float(value) if isinstance(value, int) else value
    if not isinstance(value[0], list):
        return VBAArray([(0, len(value) - 1)], items=list(value))
    array = VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)])
    for i, row in enumerate(value):
        for j, cell in enumerate(row):
            array.set([i, j], to_vba(cell))
    return array


def from_vba(value):
    if not isinstance(value, VBAArray):
        return None if value is MISSING else value
    spans = [range(low, high + 1) for low, high in value.bounds]
    return (
        [[value.get([i, j]) for j in spans[1]] for i in spans[0]]
        if len(spans) == 2
        else [from_vba(value.get([i])) for i in spans[0]]
    )


class Server(VBAObject):
    """What xlwings' XLPy returns, answering as its CallUDF does."""

    failures = 0

    @method
    def CallUDF(self, module, name, operands):
        if self.failures:
            self.failures -= 1
            raise VBARuntimeError(462, "the server is unavailable")
        assert module == "xl_addin.udfs"
        rows = [[c.code if isinstance(c, CellError) else c for c in row] for row in evaluate(name, from_vba(operands))]
        return to_vba(rows if len(rows) > 1 else rows[0] if len(rows[0]) > 1 else rows[0][0])


class Range(VBAObject):
    def __init__(self, value, cells=1):
        self._value, self._cells = to_vba(value), cells

    @member
    def Value(self):
        return self._value

    @member
    def Areas(self):
        return self

    @member
    def Count(self):
        return 1.0

    @member
    def CountLarge(self):
        return float(self._cells)


@pytest.fixture
def excel(modules):
    vba, server = Interpreter(), Server()
    vba.add_module(modules["LogspiralFunctions"], name="LogspiralFunctions")
    bridge = "Dim held\nSub Hold(o)\nSet held = o\nEnd Sub\nFunction XLPy()\nSet XLPy = held\nEnd Function\n"
    vba.add_module(bridge, name="xlwings")
    vba.run("Hold", [server])
    return server, lambda name, *operands: from_vba(vba.run(name, [to_vba(operand) for operand in operands]))


def test_every_wrapper_runs(excel):
    for function in CATALOGUE.values():
        expected = evaluate(function.name, function.example)
        assert excel[1](function.name, *function.example) == (expected[0][0] if len(expected) == 1 else expected)


def test_wrappers_give_real_errors(excel):
    server, run = excel
    assert run("KPG", 30, 40) == VBAErrorValue(2036)
    assert run("NSTAR", Range([[30.0, "x"]]), 20) == [VBAErrorValue(2007), VBAErrorValue(2015)]
    assert run("KPG", Range([[30.0], [-1.0]])) == [[pytest.approx(3)], [VBAErrorValue(2036)]]
    assert run("KPG", Range(30.0, cells=1_048_576)) == VBAErrorValue(2036)
    server.failures = 1
    assert run("KPG", 30) == pytest.approx(3)
    server.failures = 4
    assert run("KPG", 30) == VBAErrorValue(2042)
    assert "logspiral doctor" in run("KCHECK", "KPG", 30)


def test_install_doctor_and_uninstall(command, monkeypatch, tmp_path):
    monkeypatch.setattr(setup, "is_windows", lambda: True)
    monkeypatch.setenv("APPDATA", str(tmp_path))
    path = tmp_path / "Microsoft" / "Excel" / "XLSTART" / "logspiral.xlam"
    status, out, _ = command("doctor")
    assert (status, "not registered" in out, "logspiral install" in out) == (1, True, True)
    assert command("install")[0] == 0
    with ExcelFile(path) as book:
        assert sys.executable in book.get_module("xlwings")
    assert setup.diagnose()[-1].healthy
    assert xlam.faults(path, INTERPRETER) == [f"it runs another Python than {INTERPRETER}"]
    monkeypatch.setattr(sys, "executable", str(tmp_path / "Scripts" / "python.exe"))
    assert "does not run" in command("doctor")[1]
    (tmp_path / f"xlwings64-{metadata.version('xlwings')}.dll").touch()
    assert [finding.healthy for finding in setup.diagnose()] == [False, True, False]
    monkeypatch.setattr(metadata, "version", lambda _: "0.99.0")
    assert "another xlwings" in setup.diagnose()[-1].text
    monkeypatch.undo()
    monkeypatch.setattr(setup, "is_windows", lambda: True)
    monkeypatch.setenv("APPDATA", str(tmp_path))
    assert (command("uninstall")[1], path.exists(), command("uninstall")[1]) == (
        "Removed.\n",
        False,
        "It was not installed.\n",
    )


def test_elsewhere_only_the_file_is_built(command, monkeypatch, tmp_path):
    monkeypatch.setattr(setup, "is_windows", lambda: False)
    status, _, err = command("install")
    assert (status, "--libreoffice" in err) == (1, True)
    assert command("install", "--output", tmp_path / "a.xlam")[0] == 0
    assert xlam.faults(tmp_path / "a.xlam", sys.executable) == []

"""The Basic module that gives Calc our functions, written from the catalogue."""

from importlib import resources
from string import Template
from xml.sax.saxutils import escape

from xl_addin.calls import MAX_CELLS
from xl_addin.catalogue import CATALOGUE, Function
from xl_addin.excel.vba import literal

MODULE = "Logspiral"
SCRIPT = "logspiral_bridge.py"


def module_file(interpreter: str) -> str:
    """The content of the .xba file."""
    runtime = Template(resources.files("xl_addin.libreoffice").joinpath("runtime.bas").read_text(encoding="ascii"))
    shared = runtime.substitute(interpreter=literal(interpreter), max_cells=MAX_CELLS, script=f"{SCRIPT}$call")
    source = "\n".join([shared, *map(_wrapper, CATALOGUE.values())])
    return f"""\
<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE script:module PUBLIC "-//OpenOffice.org//DTD OfficeDocument 1.0//EN" "module.dtd">
<script:module xmlns:script="http://openoffice.org/2000/script" script:name="{MODULE}" script:language="StarBasic">\
{escape(source)}</script:module>
"""


def _wrapper(function: Function) -> str:
    # Basic reserves some of our arguments' names, and Calc never shows them, so they are numbered.
    slots = range(len(function.slots) + 1)  # one too many, since Basic would drop a surplus argument unseen
    passing = "".join(
        f'    If IsMissing(a{i}) Then operands({i}) = "" Else LogspiralPut operands, {i}, a{i}\n' for i in slots
    )
    return f"""\
' {function.help}
Function {function.name}({", ".join(f"Optional a{i}" for i in slots)})
    Dim operands(0 To {len(slots) - 1})
{passing}    {function.name} = LogspiralCall("{function.name}", operands)
End Function
"""

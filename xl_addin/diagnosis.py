"""What `logspiral doctor` reports, and the checks that every host shares."""

import subprocess
from typing import NamedTuple

REINSTALL = "install the package again with pip, in this Python"


class Finding(NamedTuple):
    healthy: bool
    text: str
    remedy: str = ""


def check_interpreter(interpreter: str) -> Finding:
    """A fresh start of `interpreter`, blind to this folder, must load the functions and calculate."""
    code = "import solvers, xl_addin.udfs; print(f'{solvers.kpe(30, 15, 0, 0, 0.2):.3f}')"
    try:
        done = subprocess.run([interpreter, "-P", "-c", code], capture_output=True, text=True, timeout=120)
    except (OSError, subprocess.TimeoutExpired) as error:
        return Finding(False, f"the interpreter {interpreter} does not run: {error}", REINSTALL)
    if done.returncode:
        cause = done.stderr.strip().rpartition("\n")[2]
        return Finding(False, f"the interpreter {interpreter} cannot calculate: {cause}", REINSTALL)
    return Finding(True, f"the interpreter {interpreter} gives KPE(30,15,0,0,0.2) = {done.stdout.strip()}")

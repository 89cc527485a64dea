"""Helpers that several test modules share."""

import io
import os
import subprocess
import zipfile

import numpy as np
import openpyxl
from lxml import etree
from openpyxl.worksheet.formula import ArrayFormula

from xl_addin.libreoffice.setup import find_soffice
from xl_addin.recalc.package import Package
from xl_addin.recalc.sheet import Sheet


def wall_cases(seed, count, *, kh=0.0, lam=25, delta=(-0.3, 1), beta=0.9):
    """Columns of phi, delta, lam, beta and kh."""
    draw = np.random.default_rng(seed).uniform
    phi = draw(15, 45, count)
    return phi, phi * draw(*delta, count), draw(-lam, lam, count), phi * draw(-beta, beta, count), draw(0, kh, count)


def workbook(cells, **sheets):
    """The bytes of an .xlsx with no stored values. A key such as "A1:B2" makes an array formula."""
    book = openpyxl.Workbook()
    for name, entries in {"Sheet": cells, **sheets}.items():
        sheet = book[name] if name in book else book.create_sheet(name)
        for place, value in entries.items():
            sheet[place.partition(":")[0]] = ArrayFormula(place, value) if ":" in place else value
    return saved(book)


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def opened(content, *, values=True):
    return openpyxl.load_workbook(io.BytesIO(content), data_only=values)


def edited(content, part, old, new):
    """The package with text replaced in one part, or with that part added if `old` is None."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(buffer, "w") as target:
        for name in source.namelist():
            data = source.read(name)
            if name == part:
                assert old.encode() in data
                data = data.replace(old.encode(), new.encode())
            target.writestr(name, data)
        if old is None:
            target.writestr(part, new)
    return buffer.getvalue()


def without_values(content):
    """LibreOffice keeps stored values, so they must go before it can be made to calculate."""
    package = Package(content)
    for name, tree in package.sheets().items():
        sheet = Sheet(name, tree)
        for formula in list(sheet.formulas()):
            sheet.clear(formula.area)
    return package.save()


def differences(first, second, tolerance=1e-9):
    """The cells in which two workbooks' stored values differ."""
    ours, theirs, found = opened(first), opened(second), []
    for sheet in ours:
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            a, b = (None if v == "" else v for v in (cell.value, theirs[sheet.title][cell.coordinate].value))
            numbers = isinstance(a, int | float) and isinstance(b, int | float)
            if (abs(a - b) > tolerance * max(1, abs(a))) if numbers else a != b:
                found.append((sheet.title, cell.coordinate, a, b))
    return found


def parts(content):
    """Each part of a package, as canonical XML."""
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        return {
            name: etree.tostring(etree.fromstring(package.read(name)), method="c14n") for name in package.namelist()
        }


def through_calc(profile, folder, books):
    """Open and save each of `books`, by name, in headless LibreOffice."""
    for name, content in books.items():
        (folder / name).write_bytes(content)
    command = [find_soffice(), f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", "xlsx"]
    command += ["--outdir", folder / "out", *(folder / name for name in books)]
    # A virtual environment on the path derails LibreOffice's own Python.
    environment = {**os.environ, "PATH": os.defpath}
    with subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, start_new_session=True) as process:
        try:
            process.wait(240)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, 9)  # a hung soffice ignores SIGTERM
            raise
    return {name: (folder / "out" / name).read_bytes() for name in books}

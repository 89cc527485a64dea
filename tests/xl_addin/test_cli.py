import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.support import opened
from xl_addin.catalogue import CATALOGUE

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("words", "start"),
    [
        ("KPE 30 15 0 0 0.2", "3.814"),
        ("kpe 30° 15 kh=0,2", "3.814"),
        ("KAE 30 20 -1e1", "0.2316"),
        ("KPASSIVE 40 26.67 method=coulomb", "18.72"),
        ("NSTAR 30 20", "inf"),
        ("KCHECK KPG 30 delta=15", "OK"),
        ("MECHANISM KPG 30", "value       3"),
        ("NSTARPROFILE 20 60 0 0.225,0.0362 1 1 mechanism=toe", "n_star           5.496"),
    ],
)
def test_calc(command, words, start):
    status, out, _ = command("calc", *words.split())
    assert (status, out[: len(start)]) == (0, start)


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("KAE 30 20 kh=0.58", "0.577"),
        ("KPE 0.52", "radians"),
        ("KPE", "phi is blank"),
        ("KPX 30", "use one of"),
        ("KPE 30 detla=5", "detla"),
        ("KPE 30 phi=31", "twice"),
    ],
)
def test_calc_refuses_with_a_reason(command, words, reason):
    status, out, err = command("calc", *words.split())
    assert (status, out, reason in err) == (1, "", True)


def test_calc_takes_layers(command):
    assert command("calc", "PRESSURE", "active", "2 18 30; 4 18 30")[1].splitlines()[-1].split()[:2] == ["6", "36"]


DRAWN = [f for f in CATALOGUE.values() if not f.forwards and f.name not in ("KREST", "KCOMPARE")]


@pytest.mark.parametrize("function", DRAWN, ids=lambda function: function.name)
def test_plot(command, tmp_path, function):
    words = ["; ".join(" ".join(map(str, row)) for row in v) if isinstance(v, list) else v for v in function.example]
    assert command("plot", function.name, *words, "-o", tmp_path / "a.svg")[0] == 0
    assert ("effective" if function.name == "PRESSURE" else "slip surface") in (tmp_path / "a.svg").read_text()


def test_plot_formats_and_refusals(command, tmp_path):
    for name, signature in (("a.png", b"\x89PNG"), ("a.pdf", b"%PDF")):
        command("plot", "KPG", 40, 20, "-o", tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(signature)
    assert "delta = 50" in command("plot", "KPG", 40, 50, "-o", tmp_path / "b.png")[2]
    assert "no slip surface" in command("plot", "KREST", 30, "-o", tmp_path / "b.png")[2]
    assert not (tmp_path / "b.png").exists()


def test_demo_never_overwrites_someones_work(command, tmp_path):
    (tmp_path / "design_table.xlsx").write_bytes(b"mine")
    assert "KPE(30,15,0,0,0.2) = 3.814" in command("demo", tmp_path)[1]
    assert (tmp_path / "design_table.xlsx").read_bytes() == b"mine"
    assert opened((tmp_path / "design_table_2.xlsx").read_bytes())["KPE"]["F12"].value == pytest.approx(3.814, abs=5e-4)


def test_a_built_wheel_runs_outside_the_checkout(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    source.mkdir()
    for name in ("solvers", "workbooks", "xl_addin"):
        shutil.copytree(ROOT / name, source / name)
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", source], check=True, capture_output=True
    )
    shutil.unpack_archive(next((source / "dist").glob("*.whl")), site, "zip")
    # -S leaves out the editable install, so only the wheel can supply our packages.
    paths = [str(site), sysconfig.get_path("purelib"), sysconfig.get_path("platlib")]
    code = f"import sys; sys.path += {paths}; from xl_addin.cli import main; import workbooks.published as p; "
    code += "p.rows('ichihara_1973'); sys.exit(main(['demo']) or main(['install', '--output', 'a.xlam']))"
    done = subprocess.run([sys.executable, "-S", "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, "3.814" in done.stdout) == (0, True), done.stderr
    assert (site / "xl_addin" / "libreoffice" / "runtime.bas").exists()

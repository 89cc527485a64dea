import os

import pytest

from xl_addin.cli import main
from xl_addin.libreoffice import setup


@pytest.fixture(scope="session")
def libreoffice():
    soffice = setup.find_soffice()
    if soffice is None or not setup.has_python_provider(soffice):
        reason = "needs LibreOffice Calc with its Python script provider"
        if os.environ.get("LOGSPIRAL_REQUIRE_LIBREOFFICE"):
            pytest.fail(reason)
        pytest.skip(reason)


@pytest.fixture(scope="session")
def calc_profile(libreoffice, tmp_path_factory):
    """A new LibreOffice profile with the add-in installed."""
    profile = tmp_path_factory.mktemp("profile")
    assert main(["install", "--libreoffice", "--profile", str(profile)]) == 0
    return profile


@pytest.fixture
def command(capsys):
    """Run `logspiral ...` and give its status, stdout and stderr."""

    def run(*words):
        return main([str(word) for word in words]), *capsys.readouterr()

    return run

import os
import tempfile

import pytest
from numba.core.event import install_listener

from goldenhour_host.solver import compiled


def double(number):
    return 2 * number


@pytest.fixture
def package(tmp_path, monkeypatch):
    """A package with nowhere to write. A file stands where the folder should be, which stops even root."""
    package = tmp_path / "package"
    package.mkdir()
    (package / "__pycache__").touch()
    (package / "part.py").write_text("@inner")
    monkeypatch.setattr(compiled, "_PACKAGE", package)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.delenv("CACHE_DIRECTORY", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    compiled.cache_folder.cache_clear()
    yield package
    compiled.cache_folder.cache_clear()


def run_afresh():
    with install_listener("numba:compile", compiled.CompileNotice()):
        return compiled.kernel(double)(21)


def test_a_read_only_package_compiles_once_and_says_so_once(package, tmp_path, caplog):
    assert [run_afresh(), run_afresh()] == [42, 42]

    assert sum("Compiling the planner" in message for message in caplog.messages) == 1
    assert list((tmp_path / "home").rglob("*double*"))


def test_a_change_to_any_compiled_file_starts_a_new_cache(package):
    before = compiled.cache_folder()
    compiled.cache_folder.cache_clear()

    (package / "part.py").write_text("@inner, changed")

    assert compiled.cache_folder() != before


def test_without_a_home_the_cache_is_a_private_temporary_folder(package, tmp_path):
    (tmp_path / "home").touch()

    assert compiled.cache_folder().parent == tmp_path / f"goldenhour-{os.getuid()}"


def test_a_temporary_folder_that_others_can_write_to_is_not_trusted(package, tmp_path, caplog):
    (tmp_path / "home").touch()
    open_to_all = tmp_path / f"goldenhour-{os.getuid()}"
    open_to_all.mkdir()
    open_to_all.chmod(0o777)

    assert run_afresh() == 42

    assert not any(open_to_all.iterdir())
    assert "set NUMBA_CACHE_DIR" in caplog.text

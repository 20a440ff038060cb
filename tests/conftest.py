import os
from pathlib import Path

import pytest
from click.testing import CliRunner

from goldenhour.cli.main import main
from tests.support.needs import shared_folder


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and os.environ.get("CI") == "true":
        report.outcome = "failed"
        report.longrepr = f"CI must run every test, and this one skipped: {report.longrepr[2]}"
    return report


@pytest.fixture(scope="session")
def shared() -> Path:
    return shared_folder()


@pytest.fixture
def cli():
    """Run `goldenhour ARGS` in this process; the result has exit_code, stdout and stderr."""

    def run(*args, stdin=None):
        return CliRunner().invoke(main, [str(arg) for arg in args], input=stdin, catch_exceptions=False)

    return run

import json

import pytest

from tests.support.call_logs import write_city_log


@pytest.fixture
def answer(cli):
    """Run a command that must succeed, and give its JSON."""

    def run(*args):
        result = cli(*args, "--json")
        assert result.exit_code == 0, result.stderr
        return json.loads(result.stdout)

    return run


@pytest.fixture
def refusal(cli):
    """Run a command that must refuse, and give its message."""

    def run(*args):
        result = cli(*args)
        assert (result.exit_code, result.stdout) == (2, "")
        return result.stderr

    return run


@pytest.fixture
def write(tmp_path):
    def run(name, *lines):
        (tmp_path / name).write_text("\n".join(lines) + "\n")
        return tmp_path / name

    return run


@pytest.fixture(scope="session")
def city_log(tmp_path_factory):
    return write_city_log(tmp_path_factory.mktemp("city") / "calls.csv", calls=160, days=4)

import pytest

from goldenhour_host.simulation.scenario.load import load_scenario
from goldenhour_host.simulation.scenario.run import run_scenario
from tests.support.scenarios import write_scenario


@pytest.fixture
def run(tmp_path):
    return lambda text: run_scenario(load_scenario(write_scenario(tmp_path, text)))

"""Two regions, each with its own control, on one cluster of three NATS nodes."""

import re

import pytest

from goldenhour.dispatch.sites import UnitSpec
from goldenhour_host.simulation.bench import Bench
from tests.support.benches import assert_all_arrive, at_control, call, press


@pytest.fixture(scope="module")
def regions(tmp_path_factory):
    """Each has a unit called A1."""
    coast, folder = tmp_path_factory.mktemp("coast"), tmp_path_factory.mktemp("cluster")
    (coast / "hospitals.csv").write_text("id,name,lat,lon\nH,Harbour Hospital,-20.21,-70.15\n")
    north = Bench(folder, [UnitSpec("A1", base="SOF")], nodes=3)
    south = Bench(folder, [UnitSpec("A1")], region_path=coast, beside=north)
    with north, south:
        yield north, south
        for node in north.brokers:
            node.kill()  # The last node of a cluster takes long to stop.


def test_each_control_has_its_own_region_and_no_other(regions):
    casualties = [call(bench, bench.vehicles["A1"]) for bench in regions]
    for bench in regions:
        press(bench.vehicles["A1"], 3, 4, 7, 8, 1)
    for bench, own, other, foreign in zip(regions, casualties, regions[::-1], casualties[::-1], strict=True):
        assert_all_arrive(bench)
        assert bench.request("GET", f"api/casualties/{own}")["status"] == "admitted"
        assert at_control(bench, "SELECT * FROM events WHERE instr(data, ?)", foreign) == []
        stored = {name for (name,) in at_control(bench, "SELECT id FROM events")}
        assert stored.isdisjoint(other.vehicles["A1"].accepted)


def test_losing_the_node_in_use_loses_nothing(regions):
    north, _ = regions
    casualties = [call(bench, bench.vehicles["A1"]) for bench in regions]
    vehicle = north.vehicles["A1"]
    in_use = re.findall(r"Connected to (\S+)\.", vehicle.process.log_file.read_text())[-1]
    for bench in regions:
        press(bench.vehicles["A1"], 3)

    north.brokers[vehicle.config.link.brokers.index(in_use)].kill()

    for bench in regions:
        press(bench.vehicles["A1"], 4, 7, 8, 1)
    for bench, casualty in zip(regions, casualties, strict=True):
        assert_all_arrive(bench)
        assert bench.request("GET", f"api/casualties/{casualty}")["status"] == "admitted"
        call(bench, bench.vehicles["A1"])
        press(bench.vehicles["A1"], 3, 7, 8, 1)
        assert_all_arrive(bench)

import time

import pytest

from goldenhour.gps.clock import EARLIEST, Clock
from goldenhour.gps.fix import Fix
from goldenhour.vehicle import actions
from tests.support.valley import A, east

DAY = 86400


@pytest.mark.parametrize("source", ["gps", "control"])
@pytest.mark.parametrize("wrong_by", [-EARLIEST, DAY])
def test_events_of_a_gateway_that_boots_with_the_wrong_time_are_put_right(table, source, wrong_by):
    table = table([A])
    table.cut("A")
    del table.parked["A"]
    table.wait(3600)
    table.restart_gateway("A", system_time=table.now + wrong_by)
    table.act("A", actions.Report(3, lat=42.5, lon=24.1))
    reported_at = table.now
    table.wait(600)
    if source == "gps":
        table.place("A", east(0))
        view = table.view("A")
        assert view.trip.casualties[0].hour_ends_at - view.now == pytest.approx(50 * 60)
    table.come_back("A")
    (casualty,) = table.centre.world.casualties.open.values()
    assert casualty.called_at == pytest.approx(reported_at, abs=0.2)


def test_a_step_of_the_system_clock_does_not_reach_a_running_clock(monkeypatch):
    clock = Clock(monotonic=lambda: 100.0)
    before, true_time = clock.now(), time.time
    monkeypatch.setattr(time, "time", lambda: true_time() + DAY)
    assert clock.now() == before


def test_a_replayed_log_does_not_set_the_clock_back_to_its_own_year(table):
    table = table([A])
    table.cut("A")
    table.restart_gateway("A")
    table.vehicles["A"].appliance.take_fix(Fix(1_198_438_341.0, *east(1)))
    assert table.view("A").now == pytest.approx(table.now, abs=0.2)


def test_control_outranks_gps_and_a_delayed_heartbeat_turns_nothing_back():
    clock = Clock(monotonic=lambda: 0.0, system=lambda: 0.0)
    clock.set(EARLIEST + 500, "control")
    clock.set(EARLIEST + DAY, "gps")
    clock.set(EARLIEST + 492, "control")
    assert clock.now() == EARLIEST + 500

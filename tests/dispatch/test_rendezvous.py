"""An ambulance brings its patient to a lit pad, where a helicopter takes over."""

import pytest
from msgspec.structs import replace

from goldenhour.dispatch.records import Software
from goldenhour.dispatch.sites import HospitalSite
from goldenhour.vehicle import actions
from goldenhour_host.control.config import ControlConfig, OrdersConfig
from goldenhour_host.control.desk.assignment import Assignment
from tests.support.airspace import FAR, MIDNIGHT, PAD, H, airspace, laid
from tests.support.valley import WEST, east


def reached(desk, km=80):
    name = desk.call(km)
    if desk.config.orders.mode == "confirm":
        desk.desk.assign(name, Assignment("FAR"))
        desk.settle()
    desk.press("FAR", 3)
    desk.place("FAR", east(km))
    desk.press("FAR", 4)
    return name


@pytest.fixture
def under_way(table):
    desk = laid(table, MIDNIGHT)
    name = reached(desk)
    desk.press("H", 3)
    return desk, name


def heading_for(desk, unit):
    return desk.view(unit).target.name


@pytest.mark.parametrize(
    "keys",
    [[("H", 4), ("FAR", 8), ("H", 7)], [("FAR", 8), ("H", 4), ("H", 7)], [("H", 4), ("H", 7)]],
    ids=["helicopter first", "ambulance first", "no key from the ambulance"],
)
def test_the_meeting_survives_key_7_and_one_patient_reaches_hospital(under_way, keys):
    desk, name = under_way
    assert (desk.view("FAR").target.kind, heading_for(desk, "H")) == ("casualty", "Mill pad")
    assert "Meet ambulance FAR at Mill pad, N42°29.78' E024°54.74'" in desk.view("H").trip.reason
    desk.press("FAR", 7)
    assert (heading_for(desk, "FAR"), heading_for(desk, "H")) == ("Mill pad", "Mill pad")
    assert "hand over to helicopter H" in desk.view("FAR").trip.reason
    for unit, key in keys:
        desk.place(unit, PAD.point)
        assert key not in desk.view(unit).questions
        desk.press(unit, key)
    assert (desk.trips("FAR"), heading_for(desk, "H")) == ([], "West Hospital")
    desk.place("H", WEST)
    desk.press("H", 8)
    assert (desk.casualty(name).served_by, desk.engine.world.casualties.open) == ("H", {})
    assert (desk.engine.world.hospitals.get("WH").free_beds, desk.alerts("clash")) == ((99, 99, 98), [])


def test_an_ambulance_out_of_reach_still_finds_the_meeting_and_hands_over(under_way):
    desk, name = under_way
    desk.go_offline("FAR")
    desk.press("FAR", 7)
    assert heading_for(desk, "FAR") == "Mill pad"
    for unit, keys in (("FAR", [8]), ("H", [4, 7])):
        desk.place(unit, PAD.point)
        desk.press(unit, *keys)
    desk.come_back("FAR")
    assert {key: each.crews for key, each in desk.engine.world.casualties.open.items()} == {name: {"H": "aboard"}}
    assert desk.trips("FAR") == []


@pytest.mark.parametrize(
    ("unit", "action"), [("H", actions.Key(6)), ("H", actions.Decline("Weather")), ("FAR", actions.Hospital("WH"))]
)
def test_either_crew_can_call_it_off_and_the_ambulance_drives_on(under_way, unit, action):
    desk, name = under_way
    desk.press("FAR", 7)
    desk.act(unit, action)
    desk.wait(30)
    assert (desk.casualty(name).rendezvous, desk.trips("H"), heading_for(desk, "FAR")) == (None, [], "West Hospital")
    assert "is off. Take the patient to hospital yourself." in desk.view("FAR").notice.text


def test_the_helicopter_is_let_go_when_the_patient_is_treated_on_scene(under_way):
    desk, _ = under_way
    desk.act("FAR", actions.Treated())
    assert desk.trips("H") == []


def test_none_is_planned_where_the_ambulance_makes_the_hour(table):
    hospitals = (HospitalSite("NH", "Near Hospital", *east(50), helipad="night"),)
    desk = laid(table, MIDNIGHT, airspace(hospitals=hospitals))
    assert (desk.casualty(reached(desk)).rendezvous, desk.trips("H")) == (None, [])


def test_none_is_planned_with_a_gateway_that_could_not_show_it(table):
    desk = laid(table, MIDNIGHT)
    desk.engine.world.units.put(replace(desk.engine.world.unit("FAR"), software=Software()))
    assert desk.casualty(reached(desk)).rendezvous is None


@pytest.mark.parametrize("severity", [2, 3])
def test_an_ambulance_spares_the_flying_crew_a_long_walk(table, severity):
    desk = laid(table, MIDNIGHT)
    name = desk.call(75.8, severity)
    desk.press("H", 3)
    assert desk.casualty(name).carriers == ["H"]
    desk.press("FAR", 3)
    desk.place("FAR", east(75.8))
    desk.press("FAR", 4, 7)
    assert (heading_for(desk, "FAR"), desk.view("H").target.walk_min) == ("Mill pad", 0)


def test_where_orders_are_confirmed_it_is_proposed_and_the_dispatcher_sends_it(table):
    desk = laid(table, MIDNIGHT, config=ControlConfig(orders=OrdersConfig("confirm")))
    name = reached(desk)
    desk.press("FAR", 7)
    (alert,) = desk.alerts("rendezvous")
    assert "if H meets FAR at Mill pad" in alert.text
    assert desk.trips("H") == []
    desk.desk.assign(name, Assignment("H", add=True))
    desk.settle()
    assert (heading_for(desk, "FAR"), heading_for(desk, "H"), desk.alerts("rendezvous")) == ("Mill pad", "Mill pad", [])


def test_a_proposal_that_lapses_while_control_is_down_leaves_no_alert(table):
    desk = laid(table, MIDNIGHT, config=ControlConfig(orders=OrdersConfig("confirm")))
    reached(desk)
    desk.press("FAR", 7)
    assert len(desk.alerts("rendezvous")) == 1
    desk.began_at += 6 * 3600
    desk.restart_control()
    desk.place("H", east(400))
    desk.wait(60)
    assert desk.alerts("rendezvous") == []


def test_a_proposal_made_after_a_failed_write_lapses_too(table):
    desk = laid(table, MIDNIGHT, config=ControlConfig(orders=OrdersConfig("confirm")))
    with pytest.raises(OSError, match="disk"), desk.engine.journal.transaction():
        raise OSError("the disk is full")
    reached(desk)
    desk.press("FAR", 7)
    assert len(desk.alerts("rendezvous")) == 1
    desk.place("H", east(400))
    desk.wait(60)
    assert desk.alerts("rendezvous") == []


@pytest.mark.parametrize("set_out", [False, True])
def test_a_meeting_on_a_pitch_does_not_slip_into_the_night_unnoticed(table, set_out):
    desk = laid(table, 14.8, airspace(zones=(replace(PAD, surveyed=False),), units=(FAR,)))
    name = reached(desk)
    desk.press("FAR", 7)
    desk.add(H)
    desk.place("H", east(15))
    desk.wait(30)
    assert desk.casualty(name).rendezvous.zone == "Mill pad"
    if set_out:
        desk.press("H", 3)
    desk.wait(30 * 60)
    if set_out:
        assert desk.view("H").trip.reason.startswith("It is dark by then, and Mill pad is not for night use.")
    else:
        assert (desk.casualty(name).rendezvous, desk.trips("H")) == (None, [])


def test_a_day_only_helicopter_is_not_called_and_let_go_over_and_over_before_dawn(table):
    zones = (replace(PAD, lat=east(55).lat, lon=east(55).lon),)
    desk = laid(table, 5.15, airspace((FAR, replace(H, night=False)), zones))
    name = reached(desk)
    desk.wait(120)
    assert (desk.casualty(name).rendezvous, desk.told("FAR")) == (None, "")

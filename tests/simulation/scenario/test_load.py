import pytest

from goldenhour.dispatch.geo import distance_km
from goldenhour.errors import InputError
from goldenhour_host.simulation.scenario.load import load_scenario
from goldenhour_host.simulation.scenario.model import Calls
from tests.support.scenarios import UNIT_A, km, write_scenario
from tests.support.valley import east

SOUND = f"""{UNIT_A}
    [[call]]
    id = "x"
    where = {km(7)}
    severity = 2
    [[incident]]
    minute = 10
    id = "crash"
    where = {km(9)}
"""
CASUALTIES = '[[casualties]]\nincident = "crash"\n'
EXPECTED = "[[expect.casualty]]\n"


def casualties_of(folder, text):
    cues = load_scenario(write_scenario(folder, text)).cues
    return next(cue.what.calls for cue in cues if isinstance(cue.what, Calls) and cue.what.incident)


@pytest.mark.parametrize(
    ("added", "message"),
    [
        ("[expect]\nall_admited = true", "unknown key 'expect.all_admited' (did you mean 'all_admitted'?)"),
        ('[expect]\nalerts = ["silnet"]', "expect.alerts[0]"),
        ("[[call]]\nseverity = 2", "'call[1].where' is missing"),
        ("[[call]]\nseverity = 4\nwhere = [42.5, 24]", "call[1].severity"),
        ("[[call]]\nseverity = 2\nwhere = [24, 42.5]", "call[1].where"),
        ('[[call]]\nseverity = 2\nwhere = "Atlantis"', "call[1].where"),
        ('[[call]]\nseverity = 2\nwhere = ""', "call[1].where"),
        ('[[call]]\nseverity = 2\nwhere = [42.5, 24]\nid = "x"', "call[1].id: 'x' already names"),
        (UNIT_A, "unit[1].id: A is listed twice"),
        ('[[unit]]\nid = "Z"', "unit[1]: Z is not one of the region's units"),
        ('[[unit]]\nid = "Z"\nbase = "North"', "unit[1].base: there is no centre 'North'"),
        ('[[report]]\nunit = "Z"\nseverity = 1', "report[0].unit: there is no unit 'Z'"),
        ('[[unit]]\nid = "Z"\nbase = "W"\nminute = 5\n[[report]]\nunit = "Z"\nseverity = 1', "report[0].minute"),
        ('[[outage]]\nof = "link"', "outage[0].unit"),
        ('[[outage]]\nof = "broker"\nminute = 5\nuntil_minute = 5', "outage[0].until_minute"),
        ('[[outage]]\nof = "broker"\n[[outage]]\nof = "broker"\nminute = 5', "outage[1].minute"),
        ('[[outage]]\nof = "control"\nminute = 5', "outage: control needs an until_minute"),
        ('[[hospital]]\nid = "WH"', "hospital[0]: give closed"),
        ('[[hospital]]\nid = "NH"\nclosed = true', "hospital[0].id"),
        ("[[roads]]\nminute = 1", "roads[0]: give"),
        ("[[roads]]\nclosures = [[42.5, 24]]", "roads[0].closures[0]: the region has no road"),
        (CASUALTIES, "casualties[0]: give one of"),
        (CASUALTIES + "counts = [0, 0, 0]", "casualties[0].counts"),
        (CASUALTIES + "severity = 1\nminute = 5", "casualties[0].minute"),
        (CASUALTIES + "severity = 1\nage_shares = [0, 0, 0]", "casualties[0].age_shares"),
        (CASUALTIES + 'file = "absent.csv"', "casualties[0].file"),
        (EXPECTED + 'id = "y"', "expect.casualty[0].id: there is no casualty 'y'"),
        (EXPECTED + 'id = "crash"', "expect.casualty[0].id: that incident has no casualties"),
        (EXPECTED + "severity = 3", "expect.casualty[0].severity"),
        (EXPECTED + 'unit = "Z"', "expect.casualty[0].unit"),
        (EXPECTED + 'unit = "A"\nadmitted = false', "expect.casualty[0].admitted"),
    ],
)
def test_a_bad_file_is_refused_by_its_key(tmp_path, added, message):
    with pytest.raises(InputError, match=r"scenario\.toml") as refusal:
        load_scenario(write_scenario(tmp_path, SOUND + added))
    assert message in str(refusal.value)


def test_generated_casualties_follow_their_keys_and_the_seed(tmp_path):
    text = SOUND + CASUALTIES + "counts = [30, 20, 10]\nwithin_km = 2\nage_shares = [1, 0, 1]"
    calls = casualties_of(tmp_path, text).values()
    assert [sum(call.severity == severity for call in calls) for severity in (1, 2, 3)] == [30, 20, 10]
    assert 1.5 < max(distance_km(call.point, east(9)) for call in calls) <= 2
    assert {"child" if call.age < 15 else "adult" if call.age < 60 else "old" for call in calls} == {"child", "old"}
    assert list(casualties_of(tmp_path, text).values()) == list(calls)
    assert list(casualties_of(tmp_path, "seed = 2\n" + text).values()) != list(calls)


def test_a_spreadsheets_list_is_read_and_keeps_its_tags(tmp_path):
    (tmp_path / "list.csv").write_text("Tag;Triage;Age\nЖ1;red;4,5\n;green;\n", encoding="utf-16")
    calls = casualties_of(tmp_path, SOUND + CASUALTIES + 'file = "list.csv"')
    assert {name: (call.severity, call.age) for name, call in calls.items()} == {"Ж1": (3, 4.5), "crash-2": (1, None)}


def test_a_unit_of_the_region_needs_only_its_id(tmp_path):
    path = write_scenario(tmp_path, SOUND + '[[unit]]\nid = "H"')
    (tmp_path / "valley" / "units.csv").write_text("id,kind,capacity,base\nH,helicopter,3,E\n")
    spec, start = load_scenario(path).fleet[1]
    assert (spec.kind, spec.capacity, start) == ("helicopter", 3, east(30))

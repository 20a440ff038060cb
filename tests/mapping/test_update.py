import shutil

import pytest

from goldenhour.region.file import read_region_file
from goldenhour.region.travel import RegionTravel
from tests.support.town import CITY_HOSPITAL, TOWN_FILE, VILLAGE, town_extract

BASES = "id,name,kind,lat,lon\nB1,Base 1,ground,42.51,25.01\nB2,Airfield,air,42.52,25.02\n"


@pytest.fixture
def town(tmp_path):
    return shutil.copyfile(TOWN_FILE, tmp_path / "town.region")


@pytest.fixture
def update(cli, town, tmp_path):
    def run(*flags, **files):
        for option, text in files.items():
            (tmp_path / f"{option}.txt").write_text(text)
        options = [part for name in files for part in (f"--{name.replace('_', '-')}", tmp_path / f"{name}.txt")]
        return cli("region", "update", town, *flags, *options)

    return run


def test_rows_are_added_and_those_with_a_known_id_replaced(update, town):
    assert update(centres=BASES, units="id,capacity,base\nA1,3,Base 1\nA3,1,B1\n").exit_code == 0
    region = read_region_file(town)
    assert [centre.name for centre in region.centres] == ["West Station", "East Station", "Base 1", "Airfield"]
    assert [unit.id for unit in region.units] == ["A1", "A2", "H1", "A3"]
    assert (region.units[0].capacity, region.units[0].base) == (3, "B1")


def test_replace_swaps_only_the_lists_that_are_given(update, town):
    update("--replace", "--name", "New", "--id", "new", landing_zones="name,lat,lon\nMeadow,42.5,25.0\n")
    region = read_region_file(town)
    assert ([zone.name for zone in region.landing_zones], len(region.hospitals)) == (["Meadow"], 2)
    assert (region.id, region.name) == ("new", "New")


def test_settings_add_up_until_replaced(update, town):
    update(settings="[travel]\nwalk_kmh = 3")
    update(settings="[travel]\nhelicopter_kmh = 200")
    speeds = read_region_file(town).settings.travel
    assert (speeds.walk_kmh, speeds.helicopter_kmh) == (3, 200)
    update("--replace", settings="")
    assert read_region_file(town).settings.travel.walk_kmh == 4


def test_a_listed_hospital_takes_the_place_of_its_twin_on_the_map(cli, tmp_path):
    (tmp_path / "h.csv").write_text("name,lat,lon,beds_1,beds_2,beds_3\nГрадска,{},{},3,2,1\n".format(*CITY_HOSPITAL))
    extract = town_extract().write(tmp_path / "a.osm")
    result = cli("region", "build", extract, "-o", tmp_path / "out", "--hospitals", tmp_path / "h.csv")
    beds = {hospital.name: hospital.beds for hospital in read_region_file(tmp_path / "out").hospitals}
    assert beds == {"North Clinic": (20, 10, 5), "Градска": (3, 2, 1)}
    assert "Default beds (20 minor, 10 serious, 5 life-threatening) are assumed for North Clinic." in result.stderr


@pytest.mark.parametrize(
    ("flags", "files", "message"),
    [
        ((), {}, "Nothing to change"),
        (("--id", "a/b"), {"centres": BASES}, "--id 'a/b'"),
        ((), {"centres": BASES, "units": "id,base\nA9,Nowhere\n"}, "units.txt"),
        ((), {"centres": BASES, "settings": "[travel]\nwalk_khm = 3"}, "walk_kmh"),
        ((), {"centres": "id,lat,lon\nB1,25.01,42.51\n"}, "swapped"),
        (("--replace",), {"centres": BASES}, "unit A1 is based at"),
    ],
)
def test_one_bad_input_changes_nothing(update, town, flags, files, message):
    result = update(*flags, **files)
    assert (result.exit_code, message in result.stderr) == (2, True)
    assert town.read_bytes() == TOWN_FILE.read_bytes()


def test_a_running_service_keeps_its_roads_through_an_update(update, town):
    town.chmod(0o640)
    travel = RegionTravel(read_region_file(town))
    assert travel.on_roads(VILLAGE)
    update(centres=BASES)
    assert travel.route("ambulance", CITY_HOSPITAL, VILLAGE).by_road
    assert town.stat().st_mode & 0o777 == 0o640

import pytest

from goldenhour.dispatch.sites import UnitSpec
from goldenhour.errors import InputError
from goldenhour.region.load import load_region

CENTRES = "name,kind,lat,lon\nIquique,ground,-20.21,-70.15\nIquique,Air,-20.53,-70.18\nPica,,-20.49,-69.33\n"


@pytest.fixture
def load(tmp_path):
    def with_files(files):
        folder = tmp_path / "Tarapacá Norte"
        folder.mkdir()
        for name, text in ({"centres.csv": CENTRES} | files).items():
            (folder / name).write_text(text, "utf-8")
        return load_region(folder)

    return with_files


def test_bulgaria_is_whole():
    region = load_region(None)
    stations = [centre for centre in region.centres if centre.kind == "ground"]
    assert (region.id, len(stations), region.towns[0].name) == ("bulgaria", 27, "Sofia")
    assert [hospital.point for hospital in region.hospitals] == [station.point for station in stations]
    assert {unit.base for unit in region.units} == {centre.id for centre in region.centres}
    assert region.bounds == pytest.approx((41.24, 22.35, 44.22, 28.61), abs=0.02)
    assert region.outline[0][0] == region.outline[0][-1]


def test_centres_alone_make_a_region(load):
    region = load({})
    assert (region.id, region.name) == ("tarapaca-norte", "Tarapacá Norte")
    assert [(centre.id, centre.kind) for centre in region.centres] == [
        ("Iquique", "ground"),
        ("Iquique 2", "air"),
        ("Pica", "ground"),
    ]


def test_every_file_is_read(load):
    region = load(
        {
            "Hospitals.CSV": "ID;Name;Lat;Lon;Beds 1;Beds 2;Beds 3\nH;Regional;-20,21;-70,14;23;30;0\n",
            "landing-zones.csv": "name,lat,lon\nStadium,-20.24,-70.13\n",
            "units.csv": "id,kind,capacity,level,base\nA1,,,BLS,pica\nH1,Helicopter,3,,Iquique\n",
            "region.toml": 'id = "north"\n[settings.travel]\nambulance_kmh = 50\n',
        }
    )
    assert (region.id, region.settings.travel.ambulance_kmh) == ("north", 50)
    assert (region.hospitals[0].beds, region.landing_zones[0].name) == ((23, 30, 0), "Stadium")
    assert region.units == (
        UnitSpec("A1", "ambulance", 1, "bls", "Pica"),
        UnitSpec("H1", "helicopter", 3, "als", "Iquique 2"),
    )


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("centres.csv", "name,lat,lon\n", "needs a centres.csv or a hospitals.csv"),
        ("centres.csv", CENTRES.replace("Air", "boat"), "row 3: kind 'boat' is not one of"),
        ("centres.csv", CENTRES.replace("-20.49,-69.33", "-69.33,-20.49"), "row 4: .*swapped"),
        ("centres.csv", "id,lat,lon\nA,1,2\nA,1,3\n", "row 3: the id 'A' is already used in row 2"),
        ("hospitals.csv", "name,lat,lon\nH,-70.14,-20.21\n", "hospitals.csv, H: .*swapped"),
        ("hospitals.csv", "name,lat,lon,beds\nH,-20,-70,9\n", "beds are counted by severity"),
        ("hospitals.csv", "name,lat,lon,beds_1,beds_2,beds_3\nH,-20,-70,1,-1,1\n", "row 2: beds_2 '-1' is not between"),
        ("hospital.csv", "name,lat,lon\n", "Save it as hospitals.csv"),
        ("hospitals.xlsx", "", "Save it as hospitals.csv"),
        ("units.csv", "id\nA/1\n", "row 2: the id 'A/1' must be"),
        ("units.csv", "id\nA1\na1\n", "row 3: the id 'a1' is already used"),
        ("units.csv", "id,base\nA1,Arica\n", "row 2: the base 'Arica' is not"),
        ("region.toml", "[settings.travel]\nspeed = 1\n", "unknown key 'settings.travel.speed'"),
    ],
    ids=lambda value: value[:24],
)
def test_a_bad_folder_is_refused(load, name, text, message):
    with pytest.raises(InputError, match=message):
        load({name: text})


def test_a_missing_region_is_named(tmp_path):
    with pytest.raises(InputError, match="gone: no such region"):
        load_region(tmp_path / "gone")

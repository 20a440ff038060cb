from goldenhour.dispatch.geo import Point, distance_km
from goldenhour.dispatch.golden_hour import decide
from goldenhour.region.load import load_region


def test_bulgarias_towns_agree_with_the_golden_hour_rule(answer, tmp_path):
    found = answer("site", "--method", "air", "-o", tmp_path / "centres.csv")
    region, places = load_region(None), found["places"]
    assert len(places) == len(region.towns)
    for place in places[::5]:
        decision = decide(Point(place["lat"], place["lon"]), region.centres, region.settings)
        in_range = decision.distance_km < {"ambulance": 23, "helicopter": 76}[decision.mode]
        assert place["before"] == (decision.mode if in_range else "neither")
    [base] = found["bases"]
    beyond = [Point(place["lat"], place["lon"]) for place in places if place["before"] == "neither"]
    assert found["objective"] == sum(distance_km(Point(base["lat"], base["lon"]), place) < 76 for place in beyond) > 0
    assert found["after"]["neither"]["area_share"] < found["before"]["neither"]["area_share"]
    assert load_region(tmp_path).centres[:-1] == region.centres
    assert load_region(tmp_path).centres[-1].kind == "air"


def test_weights_decide_and_no_base_is_added_for_nothing(answer, write):
    rows = ["Vidin area,43.7,22.5,10", "Border,43.6,22.6,0", "Coast,42.1,27.9,30", "Sofia,42.7,23.3,99"]
    towns = write("towns.csv", "name,lat,lon,population", *rows)
    assert [base["name"] for base in answer("site", towns, "--method", "air")["bases"]] == ["Coast"]
    found = answer("site", towns, "--method", "air", "--bases", 4)
    assert (len(found["bases"]), found["objective"], found["rows_used"]) == (2, 40, 4)


def test_places_in_another_country_are_questioned(refusal, write):
    towns = write("towns.csv", "lat,lon", "23.3,42.7")
    assert "swapped" in refusal("site", towns, "--method", "air")

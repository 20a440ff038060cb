import json
import math

import pytest
import shapely

from goldenhour.region import basemap as module
from goldenhour.region.basemap import basemap
from goldenhour.region.file import read_region_file
from goldenhour.region.load import load_region
from goldenhour_host.mapping.build import build_region
from tests.support.town import TOWN_FILE, corner, town_extract


@pytest.fixture(scope="module")
def town():
    return read_region_file(TOWN_FILE)


def kinds(features):
    return {feature["kind"] for feature in features}


def test_detail_grows_with_the_zoom(town):
    near, far = basemap(town, town.bounds, 15), basemap(town, town.bounds, 8)
    assert kinds(near["lines"]) == {"major", "minor", "street", "river", "rail"}
    assert [area["kind"] for area in near["areas"]] == ["built", "wood", "water"]
    assert (near["lines"][0]["name"], near["lines"][-1]["name"]) == ("Test River", "Main Street")
    assert kinds(far["lines"]) == {"major", "river"}
    assert [label["name"] for label in near["labels"]] == ["Testville", "Горно село"]
    assert [label["name"] for label in far["labels"]] == ["Testville"]
    assert "OpenStreetMap" in json.dumps(near)


def test_only_what_the_view_touches_is_sent(town):
    view = basemap(town, (*corner(0.9, 0.9), *corner(1.1, 1.1)), 18)
    assert {line["name"] for line in view["lines"]} == {"Baker Street", "Ash Avenue"}


def test_a_crowded_view_loses_its_streets_and_keeps_its_main_roads(town, monkeypatch):
    monkeypatch.setattr(module, "MAX_SHAPES", 10)
    assert kinds(basemap(town, town.bounds, 15)["lines"]) == {"major", "minor", "river", "rail"}


@pytest.mark.parametrize("bounds", [(-999, -999, 999, 999), (43, 26, 42, 24), (math.nan,) * 4, (0, 0, math.inf, 0)])
@pytest.mark.parametrize("zoom", [-5, 18, 10**9])
def test_an_absurd_view_gets_no_fine_detail(town, bounds, zoom):
    assert "street" not in kinds(basemap(town, bounds, zoom)["lines"])


def test_a_big_lake_is_trimmed_without_changing_the_view(tmp_path):
    extract = town_extract()
    shore = [corner(30 + 20 * math.sin(step / 100), 20 * math.cos(step / 100)) for step in range(628)]
    extract.way([*shore, shore[0]], natural="water")
    region = build_region(extract.write(tmp_path / "lake.osm"), tmp_path / "lake.region").region
    bounds = (*corner(9.5, -1), *corner(11, 1))
    (lake,) = basemap(region, bounds, 16)["areas"]
    seen, whole = (shapely.Polygon(ring).intersection(shapely.box(*bounds)).area for ring in (lake["ring"], shore))
    assert len(lake["ring"]) < 30
    assert seen == pytest.approx(whole, rel=0.01)


def test_the_default_region_shows_its_outline_and_towns():
    bulgaria = load_region(None)
    view = basemap(bulgaria, bulgaria.bounds, 7)
    assert shapely.Polygon(max(view["outline"], key=len)).contains(shapely.Point(42.7, 25.3))
    assert view["labels"][0]["name"] == "Sofia"
    assert 15 < len(view["labels"]) < len(bulgaria.towns)
    assert (view["lines"], view["areas"]) == ([], [])
    assert "GeoNames" in view["credit"]

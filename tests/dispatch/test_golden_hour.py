import math

import numpy as np
import pytest

from goldenhour.dispatch.geo import Point, moved
from goldenhour.dispatch.golden_hour import air_radius_km, decide, ground_radius_km
from goldenhour.dispatch.settings import GoldenHourSettings, Settings, TravelSettings
from goldenhour.dispatch.sites import Centre
from goldenhour.errors import InputError

DEFAULTS = Settings()
SCENE = Point(42, 24)


def centre(kind, km):
    return Centre(f"{kind}-{km}", f"{kind} {km}", *moved(SCENE, 90, km), kind)


class Roads:
    """Minutes each way between the scene and each centre."""

    def __init__(self, minutes, reach_scene=True):
        self._minutes = {one.point: value for one, value in minutes.items()} | {SCENE: 0}
        self._reach_scene = reach_scene

    def on_roads(self, point):
        return self._reach_scene

    def minutes(self, kind, origins, destinations):
        return np.array([[self._minutes[a] + self._minutes[b] for b in destinations] for a in origins])


def test_the_ranges_follow_from_the_settings():
    assert (ground_radius_km(DEFAULTS), air_radius_km(DEFAULTS)) == (23, 76)
    assert ground_radius_km(Settings(travel=TravelSettings(ambulance_kmh=90))) == 30
    assert ground_radius_km(Settings(golden_hour=GoldenHourSettings(limit_min=15))) == 0


@pytest.mark.parametrize(
    ("ground_km", "air_km", "mode", "within_hour"),
    [
        (22.9, 1, "ambulance", True),
        (23.1, 75, "helicopter", True),
        (23.1, 100, "ambulance", True),
        (30, 90, "helicopter", False),
        (30, 110, "ambulance", False),
    ],
)
def test_the_rule(ground_km, air_km, mode, within_hour):
    decision = decide(SCENE, [centre("ground", 200), centre("ground", ground_km), centre("air", air_km)], DEFAULTS)
    assert (decision.mode, decision.within_hour) == (mode, within_hour)
    assert decision.ground_distance_km == pytest.approx(ground_km)
    assert ("will be missed" in decision.reason) != within_hour


def test_a_region_with_one_kind_of_centre_uses_it():
    by_ground, by_air = (decide(SCENE, [centre(kind, 35)], DEFAULTS) for kind in ("ground", "air"))
    assert (by_ground.mode, by_ground.minutes) == ("ambulance", pytest.approx(80))
    assert "no air base" in by_ground.reason
    assert (by_air.mode, by_air.ground_centre, by_air.ground_distance_km) == ("helicopter", None, None)


def test_a_region_with_no_centre_says_so():
    with pytest.raises(InputError, match="no ambulance station and no air base"):
        decide(SCENE, [], DEFAULTS)


def test_by_road_the_quickest_centre_beats_the_nearest():
    near, far = centre("ground", 5), centre("ground", 25)
    decision = decide(SCENE, [near, far, centre("air", 5)], DEFAULTS, Roads({near: 25, far: 18}))
    assert (decision.centre_id, decision.minutes, decision.by_road) == (far.id, 56, True)
    assert "56 min by road" in decision.reason


@pytest.mark.parametrize("drive_min", [21, math.inf])
def test_a_slow_or_cut_road_calls_the_helicopter(drive_min):
    near = centre("ground", 5)
    assert decide(SCENE, [near, centre("air", 50)], DEFAULTS, Roads({near: drive_min})).mode == "helicopter"


@pytest.mark.parametrize(("drive_min", "reach_scene"), [(40, False), (math.inf, True)])
def test_without_a_road_or_a_helicopter_straight_lines_serve(drive_min, reach_scene):
    near = centre("ground", 7)
    decision = decide(SCENE, [near], DEFAULTS, Roads({near: drive_min}, reach_scene))
    assert (decision.minutes, decision.by_road) == (pytest.approx(32), False)

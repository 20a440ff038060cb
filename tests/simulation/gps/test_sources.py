import itertools

import pytest

from goldenhour.dispatch.geo import Point, distance_km
from goldenhour.errors import InputError
from goldenhour.gps.dates import ROLLOVER_S
from goldenhour.gps.fix import Fix
from goldenhour.region.load import load_region
from goldenhour.region.travel import RegionTravel
from goldenhour_host.simulation.gps import nmea_epoch
from goldenhour_host.simulation.gps.faults import Faults, parse_fault
from goldenhour_host.simulation.gps.gpx import read_gpx
from goldenhour_host.simulation.gps.journeys import Journey
from goldenhour_host.simulation.gps.replay import Replay
from tests.support.nmea import NOON, gga, rmc
from tests.support.nmea_captures import decode

SOFIA, PERNIK = Point(42.7, 23.32), Point(42.6, 23.03)


def fixes_of(steps):
    return decode(b"".join(step.data for step in steps))


def gpx(tmp_path, *points):
    body = "".join(f'<trkpt lat="{lat}" lon="23">{time and f"<time>{time}</time>"}</trkpt>' for lat, time in points)
    path = tmp_path / "track.gpx"
    track = f"<trk><name>急救</name><trkseg>{body}</trkseg></trk>"
    path.write_text(f'<gpx xmlns="http://www.topografix.com/GPX/1/1">{track}</gpx>', encoding="gbk")
    return path


@pytest.mark.parametrize("point", [(-20.21, -70.15), (41.99999999, 179.99999999), (0, -0.5)])
def test_an_epoch_reads_back(point):
    (fix,) = decode(nmea_epoch(Fix(NOON - 0.0001, *point, 280, 359.99)))
    assert fix.point == pytest.approx(point, abs=1e-7)
    assert (fix.time, fix.speed_kmh, fix.course_deg) == (NOON, pytest.approx(280, abs=0.01), 0)


@pytest.mark.parametrize("kind", ["ambulance", "helicopter"])
def test_a_journey_takes_as_long_as_dispatch_expects(kind):
    travel = RegionTravel(load_region(None))
    journey = Journey.planned(travel, kind, [SOFIA, PERNIK, PERNIK, SOFIA])
    fixes = fixes_of(journey.steps(NOON, rate_hz=10, speed_up=200, once=True))
    assert fixes[1].time - fixes[0].time == 20
    assert fixes[-1].time - NOON == pytest.approx(120 * travel.minutes(kind, [SOFIA], [PERNIK])[0, 0], abs=20)
    assert distance_km(fixes[0].point, fixes[1].point) * 180 == pytest.approx(fixes[0].speed_kmh, rel=0.001)
    assert (fixes[-1].point, fixes[-1].speed_kmh) == (pytest.approx(SOFIA), 0)


def test_a_track_keeps_its_own_times(tmp_path):
    path = gpx(tmp_path, (42, "2020-01-01T10:00:00Z"), (42.01, "2020-01-01T12:01:40+02:00"))
    assert read_gpx(path, 70).fix(50, NOON).point == pytest.approx((42.005, 23))


def test_a_track_without_times_goes_at_the_given_speed(tmp_path):
    assert read_gpx(gpx(tmp_path, (42, ""), (42.01, "")), 70).fix(1, NOON).speed_kmh == pytest.approx(70)


@pytest.mark.parametrize(
    ("second", "words"), [((99, ""), "latitude 99"), ((42, "noon"), "not a time"), ((42, "2019-01-01"), "before")]
)
def test_a_bad_track_point_is_named(tmp_path, second, words):
    with pytest.raises(InputError, match=f"track.gpx, point 2: .*{words}"):
        read_gpx(gpx(tmp_path, (42, "2020-01-01"), second), 70)


def test_a_log_is_replayed_byte_for_byte_at_its_own_pace(tmp_path):
    log = b"\xb5b" + gga() + rmc() + b"\0$\xff" + gga("120000.5") + rmc("120000.5") + rmc("120002.5")
    (tmp_path / "log").write_bytes(log)
    replay = Replay(tmp_path / "log")
    steps = list(replay.steps(None, speed_up=2, once=True))
    assert b"".join(step.data for step in steps) == log
    assert [step.after_s for step in steps[1:]] == [0.25, 1]
    assert [step.after_s for step in itertools.islice(replay.steps(10, 1, once=False), 7)] == [0.1] * 7


@pytest.mark.parametrize(
    ("fault", "seconds"),
    [
        ("lost-fix@1+2", [0, 3, 4]),
        ("bad-checksum@2+1", [0, 1, 3, 4]),
        ("noise", [0, 1, 2, 3, 4]),
        ("jump@2", [0, 1, 3, 4]),
        ("rollover@3", [0, 1, 2, 3 - ROLLOVER_S, 4 - ROLLOVER_S]),
    ],
)
def test_each_fault_spoils_its_own_epochs(fault, seconds):
    faults = Faults([parse_fault(fault)])
    steps = list(itertools.islice(Journey.at_speed([SOFIA, PERNIK], 70).steps(NOON, 1, 1, once=False), 5))
    sent = [faults.spoil(step, faults.active(second)) for second, step in enumerate(steps)]
    assert sent != [step.data for step in steps]
    assert [fix.time - NOON for fix in decode(b"".join(sent))] == seconds

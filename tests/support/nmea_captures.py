"""Compares our reading of the receiver captures with gpsd's. The benchmark uses it too."""

import csv
from bisect import bisect_left
from datetime import datetime

from goldenhour.dispatch.geo import Point, distance_km
from goldenhour.gps.dates import ROLLOVER_S
from goldenhour.gps.decoder import Decoder

# gpsd's reading is not the truth for these: it moves two by 1,024 weeks, and believes two simulators.
MOVED_BY_GPSD = {"neo-m8n", "rst39"}
NO_FIX = {"GPSmap-76S", "garmin-geko201", "skytraq", "tn200", "tn200-all"}
WITHIN_S = 0.011
WITHIN_KM = 0.002


def decode(data):
    decoder = Decoder()
    return decoder.feed(data) + decoder.end()


def expected_fixes(log):
    """The dated rows, as (time, point)."""
    shift = ROLLOVER_S if log.stem in MOVED_BY_GPSD else 0
    with log.with_suffix(".expected.csv").open() as file:
        return [
            (datetime.fromisoformat(row["time"]).timestamp() - shift, Point(float(row["lat"]), float(row["lon"])))
            for row in csv.DictReader(file)
            if row["time"]
        ]


def missed(expected, fixes):
    dated = sorted((fix.time, fix.point) for fix in fixes if fix.time is not None)

    def found(time, point):
        near = dated[bisect_left(dated, (time - WITHIN_S,)) : bisect_left(dated, (time + WITHIN_S,))]
        return any(distance_km(point, ours) <= WITHIN_KM for _, ours in near)

    return [row for row in expected if not found(*row)]

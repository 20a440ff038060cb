"""A made-up city's call log."""

from datetime import datetime, timedelta

import numpy as np

_HOURLY = np.array([3, 3, 2, 2, 2, 2, 4, 6, 8, 9, 9, 9, 9, 8, 8, 8, 8, 9, 9, 8, 7, 6, 5, 4])


def write_city_log(path, calls, days=30, middle=(42.69, 23.32), seed=1):
    """Calls round eight centres of different sizes, more by day than by night, each with one finished trip."""
    random = np.random.default_rng(seed)
    centres, spreads = random.normal(middle, 0.05, (8, 2)), random.uniform(0.008, 0.03, 8)
    districts = random.choice(8, calls, p=np.arange(1, 9) / 36)
    points = random.normal(centres[districts], spreads[districts, None])
    hours = random.integers(days, size=calls) * 24 + random.choice(24, calls, p=_HOURLY / _HOURLY.sum())
    lines = ["call_id,received,priority,district,latitude,longitude,dispatched,on_scene,available"]
    for number, (hour, district, (lat, lon)) in enumerate(
        zip(np.sort(hours + random.random(calls)), districts, points, strict=True)
    ):
        called = datetime(2024, 3, 1) + timedelta(hours=hour)
        later = np.cumsum([2, random.uniform(3, 12), random.uniform(15, 60)])
        times = [f"{called + timedelta(minutes=minutes):%Y-%m-%d %H:%M:%S}" for minutes in (0, *later)]
        priority = ("Emergency", "High", "Medium", "Low")[number % 4]
        lines.append(f"{number + 1},{times[0]},{priority},D{district + 1},{lat:.6f},{lon:.6f},{','.join(times[1:])}")
    path.write_text("\n".join(lines) + "\n")
    return path

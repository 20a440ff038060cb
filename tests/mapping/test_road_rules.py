import pytest

from goldenhour_host.mapping.road_rules import blocks_the_road, speeds


def tags(text):
    return dict(pair.split("=") for pair in text.split(","))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("highway=residential", (30, 30)),
        ("highway=residential,oneway=yes", (30, 0)),
        ("highway=residential,oneway=-1", (0, 30)),
        ("highway=residential,oneway=reversible", None),
        ("highway=residential,oneway=yes,oneway:emergency=no", (30, 30)),
        ("highway=residential,junction=roundabout", (30, 0)),
        ("highway=motorway", (100, 0)),
        ("highway=motorway,oneway=no,maxspeed=none", (117, 117)),
        ("highway=primary,maxspeed=50", (45, 45)),
        ("highway=primary,maxspeed=25 mph", (36.2, 36.2)),
        ("highway=primary,maxspeed=BG:urban", (45, 45)),
        ("highway=primary,maxspeed=DE:zone30", (27, 27)),
        ("highway=primary,maxspeed=90;30", (27, 27)),
        ("highway=primary,maxspeed=50,maxspeed:backward=30", (45, 27)),
        ("highway=primary,maxspeed=signals", (65, 65)),
        ("highway=primary,maxspeed=0", (65, 65)),
        ("highway=primary,surface=gravel", (30, 30)),
        ("highway=track,maxspeed=90", (15, 15)),
        ("highway=track,tracktype=grade5", None),
        ("highway=service,access=private", None),
        ("highway=service,access=no,emergency=yes", (20, 20)),
        ("highway=service,access=no,motor_vehicle=yes", (20, 20)),
        ("highway=service,access=yes,motor_vehicle=agricultural;forestry", None),
        ("highway=tertiary,access=destination", (20, 20)),
        ("highway=footway", None),
        ("highway=pedestrian,emergency=designated", (10, 10)),
        ("highway=construction", None),
        ("route=ferry", None),
        ("route=ferry,motor_vehicle=yes", (10, 10)),
    ],
)
def test_speeds_each_way(text, expected):
    assert speeds(tags(text)) == (expected and pytest.approx(expected, abs=0.05))


@pytest.mark.parametrize(
    ("text", "blocks"),
    [
        ("barrier=bollard", True),
        ("barrier=bollard,emergency=yes", False),
        ("barrier=gate", False),
        ("barrier=gate,locked=yes", True),
        ("barrier=lift_gate,access=private", True),
        ("barrier=toll_booth", False),
    ],
)
def test_barriers(text, blocks):
    assert blocks_the_road(tags(text)) is blocks

import pytest

from goldenhour.errors import InputError
from goldenhour.region.shapes import apart_m
from goldenhour_host.control.desk.locating import locate, matches

SPOT = (42.5123, 25.0234)


@pytest.mark.parametrize(
    "text",
    [
        "42,51230° N, 25,02340° O",
        "42.5123, 25.0234 ±12 m",
        "Baker Street 42.5123, 25.0234",
        "caller says lat: 42.5123 lon: 25.0234.",
        "42 30 44.3 N 25 01 24.2 E walker",
        "pos=42.5123,25.0234,455",
        "geo:42.5123,25.0234,455;u=20",
        "geo:0,0?q=42.5123,25.0234(Barn)",
        "here https://www.google.com/maps/place/X/@42.52,25.01,14z/data=!3m1!3d42.5123!4d25.0234 now",
        "https://maps.apple.com/?ll=42.53,25.04&q=42.5123%2C25.0234",
        "https://www.openstreetmap.org/?mlon=25.0234&mlat=42.5123#map=12/42.5/25.0",
        "https://yandex.com/maps/?pt=25.0234,42.5123&z=17",
        "8GJ7G26F+W9",
        "g26f+w9 Testville",
        "G26F+W9",
        "35T 337619 4708552",
        "35TLH3761908551",
        'A"ML=1;lt=+42.51230;lg=+025.02340;rd=30;top=20260101120000;lc=68;pm=G;si=284010000000001;ml=120',
        'A"ML=2;en=112;et=1767268800;lo=42.51230,25.02340,14.7;lt=6;ls=W;lg=bg-BG',
        "v=1&location_latitude=42.5123&location_longitude=25.0234&location_accuracy=9.5",
    ],
)
def test_a_pasted_position_is_its_own_point(region, text):
    (found,) = matches(region, text)
    assert (found.id, found.precision) == ("coordinates", "point")
    assert apart_m(locate(region, text)[0], SPOT) < 15


@pytest.mark.parametrize(
    ("text", "question"),
    [
        ("42.5123, 25.0234 ±2 km", "2,000 m off"),
        ("https://www.openstreetmap.org/#map=10/42.5123/25.0234", "m off"),
        ("35T LH 37 08", "700 m off"),
        ("35T LH 376 08", "not a grid reference"),
        ("35C 337632 4708552", "not a grid reference"),
        ("G26F+W9 Atlantis", "no town called"),
        ("https://maps.app.goo.gl/BakerStreet", "does not hold one position"),
        ("42.5123 25.0234 or 42.5301 25.0402", "more than one position"),
        ("Baker Street 42.5123", "not a position"),
        ("barn at 25.0234, 42.5123", "swapped"),
        ('A"ML=1;lt=+00.00000;lg=+000.00000;rd=N;pm=N', "holds no position"),
    ],
)
def test_a_doubtful_position_gets_a_question_and_never_becomes_a_name(region, text, question):
    with pytest.raises(InputError, match=question):
        locate(region, text)


def test_the_crew_gets_the_accuracy_and_the_other_words_but_not_the_phones_numbers(region):
    assert locate(region, "red barn 42.5123, 25.0234 ±40 m")[1].endswith("(within 40 m; given with: red barn)")
    place = locate(region, 'A"ML=1;lt=+42.51230;lg=+25.02340;rd=30;si=284010000000001;ei=350000000000001')[1]
    assert place.endswith("(within 30 m)") and "0000" not in place


@pytest.mark.parametrize(
    ("accuracy", "metres"),
    [
        ("±1,500 m", "1,500"),
        ("Genauigkeit 1.500 m", "1,500"),
        ("accuracy 5,000 ft", "1,524"),
        ("±1,500 km", "1,500"),
        ("accuracy 2 kilometres", "2,000"),
    ],
)
def test_a_wide_accuracy_is_not_read_as_a_few_metres(region, accuracy, metres):
    with pytest.raises(InputError, match=f"be {metres} m off"):
        locate(region, f"42.5123, 25.0234 {accuracy}")


@pytest.mark.parametrize("position", ["https://maps.google.com/?q=42.5123,25.0234", "8GJ7G26F+W9", "42.5123 25.0234"])
def test_an_accuracy_counts_after_any_kind_of_position(region, position):
    with pytest.raises(InputError, match="be 3,219 m off"):
        locate(region, f"{position} ±2 miles")

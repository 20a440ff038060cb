from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from goldenhour_host.planning.calls.dates import DateOrderError, DateReader, settle_order


def read(text, order="dmy", zone=None):
    day, second = DateReader(order, zone).read(text)
    written = f"{datetime.fromtimestamp(day * 86400 + (second or 0), UTC):%Y-%m-%d %H:%M:%S}"
    return written if second is not None else written[:10]


@pytest.mark.parametrize(
    "text",
    [
        "2018-01-24 17:36:16.000000 UTC",
        "2018-01-24T17:36:16Z",
        "2018-01-24T17:36:16-08:00",
        "2018-01-24 17:36:16+00",
        "2018/01/24 17:36:16",
        "24/01/2018 05:36:16 PM",
        "24/1/18 5:36:16 p.m.",
        "24.01.2018 г. 17:36:16 ч.",
        "24-JAN-18 17:36:16",
        "Jan 24, 2018, 5:36:16 PM EST",
        "2018 Jan 24 05:36:16 PM",
        "Wed, 24 Jan 2018 17:36:16 GMT",
        "24JAN2018:17:36:16",
        "20180124173616",
        "43124.73351852",
    ],
)
def test_spellings_of_one_moment(text):
    assert read(text) == "2018-01-24 17:36:16"


@pytest.mark.parametrize("text", ["2018-01-24", "24/1/2018", "20180124", "24th January 2018", "43124"])
def test_a_date_alone_has_no_time_of_day(text):
    assert read(text) == "2018-01-24"


def test_twelve_at_night_and_at_noon():
    assert read("1/24/2018 12:05 AM", "mdy") == "2018-01-24 00:05:00"
    assert read("1/24/2018 12:05 PM", "mdy") == "2018-01-24 12:05:00"


@pytest.mark.parametrize("text", ["2018-01-24T17:36:16Z", "2018-01-24 09:36:16 -0800", "1516815376", "1516815376000"])
def test_a_zone_moves_times_that_name_their_offset(text):
    assert read(text, zone=ZoneInfo("Europe/Sofia")) == "2018-01-24 19:36:16"


@pytest.mark.parametrize("text", ["soon", "31/02/2018", "2018-01-24 25:00", "1900-01-01", "5.5", "2018-01", "٣"])
def test_what_is_not_a_date_is_not_read(text):
    assert DateReader("dmy", None).read(text) is None


def settle(*texts):
    return settle_order("log.csv", enumerate(texts, start=2))


def test_one_telling_date_settles_the_whole_file():
    assert settle("01/02/2024 10:00", "13/02/2024 10:00") == "dmy"
    assert settle("01/02/2024", "02/13/2024", "99/99/2024") == "mdy"
    assert settle("30/01/24", "02/02/24") == "dmy"


def test_dates_that_read_alike_both_ways_need_no_question():
    assert read("03/03/2024", settle("03/03/2024", "04/04/2024")) == "2024-03-03"


@pytest.mark.parametrize(
    ("texts", "question"),
    [
        (["03/03/2024", "01/02/2024"], "row 3: .* Is '01/02/2024' 1 February 2024 or 2 January 2024"),
        (["13/01/2024", "01/14/2024"], "row 2: .*'01/14/2024' in row 3 put the day and month in different orders"),
        (["24/01/13", "24/01/14", "24/01/15"], "--date-order dmy or --date-order ymd"),
    ],
)
def test_an_ambiguous_order_gets_a_question(texts, question):
    with pytest.raises(DateOrderError, match=question):
        settle(*texts)

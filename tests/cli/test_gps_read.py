import json
import signal

import pytest

from goldenhour.gps.fix import Fix
from goldenhour_host.simulation.gps import nmea_epoch
from tests.support.nmea import NOON, bench, gga, rmc

__all__ = ["bench"]

LOG = gga("115959") + gga() + rmc(date="010607") + rmc("120001")[:30]


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16", "utf-16-be"])
def test_a_file_keeps_its_dates(cli, tmp_path, encoding):
    (tmp_path / "a@b.log").write_bytes(LOG.decode().encode(encoding))
    result = cli("gps", "read", tmp_path / "a@b.log", "--json")
    fixes = [json.loads(line) for line in result.stdout.splitlines()]
    assert [(fix["time"], fix["lat"], fix["lon"]) for fix in fixes] == [
        (None, 42.7, 23.325),
        ("2007-06-01T12:00:00.000Z", 42.7, 23.325),
    ]
    assert "rejected 1" in result.stderr


def test_standard_input_for_people(cli):
    result = cli("gps", "read", "-", "--count", 1, stdin=rmc() + rmc("120001"))
    assert result.stdout.split() == ["2027-01-15T12:00:00.000Z", "42.700000", "23.325000", "18.5", "km/h", "090°"]


@pytest.mark.parametrize(("content", "words"), [(None, "no such file"), (b"", "no NMEA"), (b"\xf8" * 9999, "baud")])
def test_bad_input_names_the_file_and_the_cause(cli, tmp_path, content, words):
    if content is not None:
        (tmp_path / "drive.log").write_bytes(content)
    result = cli("gps", "read", tmp_path / "drive.log", "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "drive.log" in result.stderr and words in result.stderr


def test_a_port_is_read_until_ctrl_c(bench):
    port = bench.port()
    reader = bench.goldenhour("gps", "read", port.link, "--json")
    reader.stderr.readline()
    port.write(rmc())
    assert json.loads(reader.stdout.readline())["lat"] == 42.7
    reader.send_signal(signal.SIGINT)
    assert reader.wait() == 0
    assert "at 9600 baud: fixes 1," in reader.stderr.read()


def test_a_closed_pipe_ends_it_quietly(bench, tmp_path):
    (tmp_path / "log").write_bytes(b"".join(nmea_epoch(Fix(NOON + second, 42, 23)) for second in range(3000)))
    reader = bench.goldenhour("gps", "read", tmp_path / "log")
    reader.stdout.readline()
    reader.stdout.close()
    assert (reader.wait(), reader.stderr.read()) == (0, "")

import os
from contextlib import closing, contextmanager

import pytest

from goldenhour.errors import InputError
from goldenhour_host.simulation.gps import PtyPort
from goldenhour_host.simulation.gps.outputs import SerialOutput
from tests.support.nmea import bench

__all__ = ["bench"]


@contextmanager
def plain_reader(port):
    """Unlike pyserial, it does not empty the port on opening it."""
    with os.fdopen(os.open(port.link, os.O_RDONLY | os.O_NOCTTY), "rb") as file:
        yield file


def test_a_late_reader_gets_nothing_stale(bench):
    port = bench.port()
    with plain_reader(port):
        port.write(b"left unread\r\n")
    port.write(b"nobody there\r\n")
    with plain_reader(port) as reader:
        port.write(b"fresh\r\n")
        assert reader.readline() == b"fresh\r\n"


def test_a_stalled_reader_does_not_block_the_writer(bench):
    port = bench.port()
    with plain_reader(port) as reader:
        for count in range(5000):
            port.write(b"%099d\n" % count)
        assert int(reader.readline()) > 4000


def test_a_file_at_the_link_is_left_alone(tmp_path):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(InputError, match="exists"):
        PtyPort(tmp_path / "notes")
    assert (tmp_path / "notes").read_text() == "mine"


def test_a_link_left_by_a_killed_simulator_is_replaced(bench, tmp_path):
    (tmp_path / "gps").symlink_to("/dev/pts/999999")
    assert bench.port("gps").link.exists()


def test_a_real_port_is_silent_while_unplugged():
    far_end, near_end = os.openpty()
    with (
        os.fdopen(far_end, "rb") as wire,
        os.fdopen(near_end),
        closing(SerialOutput(f"{os.ttyname(near_end)}@4800")) as output,
    ):
        output.unplug()
        output.write(b"lost\r\n")
        output.plug()
        output.write(b"sent\r\n")
        assert wire.readline() == b"sent\r\n"

import random
import select
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from goldenhour_host.simulation.relay import Relay, Traffic

A_MOMENT_S = 0.05


@pytest.fixture
def line():
    """A relay, and the client's and the server's end of a connection through it."""
    with ExitStack() as stack:
        listener = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
        relay = stack.enter_context(Relay(listener.getsockname()[1]))
        client = stack.enter_context(socket.create_connection(("127.0.0.1", relay.port)))
        yield relay, client, stack.enter_context(listener.accept()[0])


@pytest.mark.parametrize(
    ("mode", "up_passes", "down_passes"),
    [("up", True, True), ("slow", True, True), ("silent", False, False), ("deaf", True, False), ("mute", False, True)],
)
def test_each_mode_holds_back_its_direction_until_the_link_is_up(line, mode, up_passes, down_passes):
    relay, client, server = line
    relay.set(mode)
    client.sendall(b"up")
    server.sendall(b"down")
    for end, passes in ((server, up_passes), (client, down_passes)):
        assert bool(select.select([end], [], [], 60 if passes else A_MOMENT_S)[0]) == passes
    relay.set("up")
    assert (server.recv(9), client.recv(9)) == (b"up", b"down")
    assert (relay.from_client, relay.to_client) == (Traffic(2, 1), Traffic(4, 1))


def test_a_cut_resets_and_refuses_until_the_link_is_up(line):
    relay, client, server = line
    client.sendall(b"!")
    server.recv(1)
    relay.set("cut")
    for end in (client, server):
        with pytest.raises(ConnectionResetError):
            end.recv(1)
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", relay.port))
    relay.set("up")
    socket.create_connection(("127.0.0.1", relay.port)).close()


def test_a_silent_link_hides_that_the_other_end_has_gone(line):
    relay, client, server = line
    relay.set("silent")
    server.close()
    assert not select.select([client], [], [], A_MOMENT_S)[0]
    relay.set("up")
    assert client.recv(1) == b""


def test_a_stream_has_no_hole_however_the_mode_changes(line):
    relay, client, server = line
    chance = random.Random(1)
    pieces = [chance.randbytes(20_000) for _ in range(100)]
    with ThreadPoolExecutor(1) as pool, server.makefile("rb") as stream:
        received = pool.submit(stream.read)
        for piece in pieces:
            relay.set(chance.choice(["silent", "deaf", "mute"]))
            client.sendall(piece)
            relay.set("up")
        client.close()
        assert received.result() == b"".join(pieces)

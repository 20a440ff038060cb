"""Loopback ports for the demo, drills and tests."""

import errno
import secrets
import socket

# Below the range that the system gives to outgoing connections, one of which could take a stopped server's port.
_PORTS = range(20_000, 32_000)
_TRIES = 1_000
_reservations: list[socket.socket] = []


def free_port() -> int:
    """A TCP port that nobody uses, and that no other caller in any process is given while this process lives."""
    for _ in range(_TRIES):
        port = secrets.choice(_PORTS)
        # The UDP port of the same number serves as a lock that the system releases however we end.
        reservation = socket.socket(type=socket.SOCK_DGRAM)
        try:
            reservation.bind(("127.0.0.1", port))
            with socket.socket() as probe:
                probe.bind(("127.0.0.1", port))
        except OSError:
            reservation.close()
        else:
            _reservations.append(reservation)
            return port
    raise OSError(errno.EADDRINUSE, "no free port on loopback")

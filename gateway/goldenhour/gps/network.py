"""NMEA over TCP, from a plain server or from gpsd."""

import socket

import msgspec

from goldenhour.gps.addresses import NetworkAddress
from goldenhour.gps.channel import QUIET_S, ChannelError

_CONNECT_S = 3


class NetworkChannel:
    baud = None

    def __init__(self, address: NetworkAddress) -> None:
        self.name = f"{'gpsd at ' if address.scheme == 'gpsd' else ''}{address.host}:{address.port}"
        self._address = address
        self._socket: socket.socket | None = None

    def open(self) -> None:
        if self._socket:
            return
        try:
            self._socket = socket.create_connection((self._address.host, self._address.port), _CONNECT_S)
            self._socket.settimeout(QUIET_S)
            if self._address.scheme == "gpsd":
                self._socket.sendall(_watch(self._address.device))
        except OSError as error:
            raise ChannelError(f"Cannot reach {self.name}: {error.strerror or error}.") from error

    def read(self) -> bytes:
        assert self._socket
        try:
            data = self._socket.recv(65536)
        except TimeoutError:
            return b""
        except OSError as error:
            raise ChannelError(f"Lost the connection to {self.name}: {error.strerror}.") from error
        if not data:
            raise ChannelError(f"The connection to {self.name} was closed.")
        return data

    def try_another_rate(self) -> None:
        """A socket has only the one."""

    def try_elsewhere(self) -> None:
        # A peer that lost power leaves the socket open for ever.
        self.close()

    def close(self) -> None:
        if self._socket:
            self._socket.close()
            self._socket = None


def _watch(device: str) -> bytes:
    """gpsd passes NMEA through, and writes it for binary receivers, so one set of rules judges every fix."""
    request = {"enable": True, "nmea": True} | ({"device": device} if device else {})
    return b"?WATCH=" + msgspec.json.encode(request) + b";\n"

"""Where a simulated receiver's bytes go, besides a pseudo-terminal."""

import os
import socket
from contextlib import ExitStack, suppress
from typing import Protocol

from goldenhour.errors import InputError
from goldenhour.gps.addresses import parse_serial_address
from goldenhour.gps.channel import ChannelError
from goldenhour.gps.port_lock import open_port

_DEFAULT_BAUD = 9600
_MAX_CLIENTS = 64


class Output(Protocol):
    name: str

    @property
    def has_reader(self) -> bool: ...

    def write(self, data: bytes) -> None: ...

    def plug(self) -> None: ...

    def unplug(self) -> None: ...

    def close(self) -> None: ...


class SerialOutput:
    """A real port, wired to the box under test. Software cannot pull its plug, so unplugged means silent."""

    has_reader = True

    def __init__(self, address: str) -> None:
        self.name, baud = parse_serial_address(address)
        self._held = ExitStack()
        self._plugged = True
        try:
            self._port = open_port(self.name, baud or _DEFAULT_BAUD, self._held)
        except ChannelError as error:
            raise InputError(str(error)) from error

    def write(self, data: bytes) -> None:
        try:
            # A receiver, too, skips an epoch while its line is a second behind.
            if self._plugged and self._port.out_waiting < self._port.baudrate / 10:
                with suppress(BlockingIOError):
                    os.write(self._port.fileno(), data)
        except OSError as error:
            raise InputError(f"{self.name}: the port has gone ({error.strerror})") from error

    def plug(self) -> None:
        self._plugged = True

    def unplug(self) -> None:
        self._plugged = False

    def close(self) -> None:
        with suppress(OSError):
            self._held.close()


class TcpOutput:
    """Serves every client on loopback. Port 0 picks a free one."""

    def __init__(self, port: int) -> None:
        self._port = port
        self._server: socket.socket | None = None
        self._clients: list[socket.socket] = []
        self.plug()
        self.name = f"tcp://127.0.0.1:{self._port}"

    @property
    def has_reader(self) -> bool:
        self._accept()
        return bool(self._clients)

    def write(self, data: bytes) -> None:
        self._accept()
        for client in list(self._clients):
            try:
                with suppress(BlockingIOError):
                    client.recv(65536)
                client.sendall(data)
            except OSError:
                self._clients.remove(client)
                client.close()

    def plug(self) -> None:
        if self._server:
            return
        try:
            self._server = socket.create_server(("127.0.0.1", self._port))
        except OSError as error:
            raise InputError(f"cannot listen on port {self._port}: {os.strerror(error.errno or 0)}") from error
        self._server.setblocking(False)
        self._port = self._server.getsockname()[1]

    def unplug(self) -> None:
        while self._clients:
            self._clients.pop().close()
        if self._server:
            self._server.close()
            self._server = None

    def close(self) -> None:
        self.unplug()

    def _accept(self) -> None:
        with suppress(BlockingIOError, ConnectionError):
            while self._server and len(self._clients) < _MAX_CLIENTS:
                client, _ = self._server.accept()
                client.setblocking(False)
                self._clients.append(client)

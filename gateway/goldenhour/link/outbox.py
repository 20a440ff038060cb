"""Messages on their way from any thread to the one that owns the socket."""

import socket
import threading
from collections import deque
from contextlib import suppress
from typing import NamedTuple

MAX_QUEUED_BYTES = 16_000_000
_BOOKKEEPING_BYTES = 200


class Outgoing(NamedTuple):
    topic: str
    payload: bytes
    retain: bool

    @property
    def size_bytes(self) -> int:
        return len(self.topic) + len(self.payload) + _BOOKKEEPING_BYTES


class Outbox:
    """A bounded queue that a selector can wait on. When full it drops the oldest, since newer state replaces it."""

    def __init__(self, max_bytes: int = MAX_QUEUED_BYTES) -> None:
        self._messages: deque[Outgoing] = deque()
        self._free_bytes = max_bytes
        self._lock = threading.Lock()
        self._bell, self._bell_pull = socket.socketpair()
        self._bell.setblocking(False)
        self._bell_pull.setblocking(False)

    def fileno(self) -> int:
        return self._bell.fileno()

    def put(self, message: Outgoing) -> None:
        with self._lock:
            was_empty = not self._messages
            self._messages.append(message)
            self._free_bytes -= message.size_bytes
            while self._free_bytes < 0:
                self._free_bytes += self._messages.popleft().size_bytes
        if was_empty:
            self.wake()

    def take(self) -> Outgoing | None:
        with self._lock:
            if not self._messages:
                return None
            message = self._messages.popleft()
            self._free_bytes += message.size_bytes
            return message

    def wake(self) -> None:
        with self._lock, suppress(OSError):
            self._bell_pull.send(b"!")

    def clear_wake(self) -> None:
        with suppress(BlockingIOError):
            self._bell.recv(4096)

    def close(self) -> None:
        with self._lock:
            self._bell_pull.close()
            self._bell.close()

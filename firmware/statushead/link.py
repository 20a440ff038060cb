"""The serial line to the gateway. Nothing here waits, so the keys work whatever the gateway does."""

import select

from statushead.frames import MAX_FRAME_BYTES, FrameReader, encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from statushead.frames import Frame


class Link:
    def __init__(self, incoming: "Any", outgoing: "Any") -> None:
        self._incoming = incoming
        self._outgoing = outgoing
        self._readable = _poller(incoming, select.POLLIN)
        self._writable = _poller(outgoing, select.POLLOUT)
        self._reader = FrameReader()
        self._byte = bytearray(1)
        self._sent = 0

    def receive(self) -> "Frame | None":
        """The next frame, if one has come. Reads a bounded amount, so that endless noise starves nothing."""
        for _ in range(MAX_FRAME_BYTES):
            # A byte at a time: asked for more, the Pico's USB serial waits until it has them all.
            if not self._readable.poll(0) or not self._incoming.readinto(self._byte):
                break
            frame = self._reader.feed(self._byte[0])
            if frame:
                return frame
        return None

    def send(self, frame: "Frame") -> None:
        """Numbers the frame unless it has a number. Drops it if nobody reads: all that matters is sent again."""
        if "number" not in frame:
            self._sent += 1
            frame["number"] = self._sent
        if self._writable.poll(0):
            self._outgoing.write(encode(frame))


class LogStream:
    """Carries log lines to the gateway's log, as the head has only the one serial line."""

    def __init__(self, link: Link) -> None:
        self._link = link

    def write(self, text: str) -> None:
        self._link.send({"kind": "log", "text": text.strip()[:120]})


def _poller(stream: "Any", event: int) -> "Any":
    poller = select.poll()
    poller.register(stream, event)
    return poller

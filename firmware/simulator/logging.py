"""Stands in for micropython-lib's `logging`, which no PyPI package installs."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

INFO = 20
_streams: "list[Any]" = []


def basicConfig(*, format: str, level: int, stream: "Any") -> None:
    _streams.append(stream)


def warning(message: str, *values: object) -> None:
    for stream in _streams:
        stream.write(message % values + "\n")


error = warning

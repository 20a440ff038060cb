"""Server-sent events, for pages that update live."""

import asyncio
import time
from collections.abc import AsyncIterator, Callable

import msgspec
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response, StreamingResponse

_LOOK_EVERY_S = 0.05


def json_response(value: object, status: int = 200) -> Response:
    return Response(msgspec.json.encode(value), status, media_type="application/json")


def live_response(revision: Callable[[], object], content: Callable[[], object], every_s: float) -> Response:
    """Send `content()` whenever `revision()` changes, and at least `every_s`. None from `content` ends the stream."""

    async def events() -> AsyncIterator[bytes]:
        yield b"retry: 500\n\n"
        while True:
            seen, due = revision(), time.monotonic() + every_s
            if (value := await run_in_threadpool(content)) is None:
                return
            yield b"data: " + msgspec.json.encode(value) + b"\n\n"
            await asyncio.sleep(_LOOK_EVERY_S)
            while revision() == seen and time.monotonic() < due:
                await asyncio.sleep(_LOOK_EVERY_S)

    return StreamingResponse(events(), media_type="text/event-stream")

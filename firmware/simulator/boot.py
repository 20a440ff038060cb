"""Powers the simulated Pico on. The working folder is its flash."""

import asyncio
import os
import sys

sys.path[:] = [".frozen", os.getcwd(), os.getcwd() + "/lib"]
# The interpreter has a `machine` of its own, with no pins, which would win over a file of that name.
board = sys.modules["machine"] = __import__("simulated_machine")
asyncio.create_task(board.obey())  # noqa: RUF006 (MicroPython's queue keeps it)
__import__("main")

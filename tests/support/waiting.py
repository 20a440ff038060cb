import time


def wait_for(condition, what="the condition", timeout_s=60):
    """Poll until `condition()` is truthy, and return it. The limit is generous so that a busy machine passes."""
    deadline = time.monotonic() + timeout_s
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"timed out waiting for {what}")
        time.sleep(0.02)
    return result

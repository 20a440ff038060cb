"""Processes that a test watches but cannot wait for, since another started them."""

import os

import psutil


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def gives_way(process):
    """To this process, and beyond the reach of its Ctrl-C. Linux weighs niceness only within a session."""
    nicer = process.nice() > psutil.Process().nice() or process.nice() == 19
    return nicer and os.getsid(process.pid) == os.getsid(0) and os.getpgid(process.pid) != os.getpgid(0)

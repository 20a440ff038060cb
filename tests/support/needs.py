"""Skips that say why, and how to enable the test."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"


def shared_folder():
    if not SHARED.is_dir():
        pytest.skip("needs the reference data: put the `shared` folder beside this checkout")
    return SHARED


def program(name, debian_package=None):
    found = shutil.which(name, path=f"{os.environ.get('PATH', '')}:/usr/sbin")
    if not found:
        pytest.skip(f"needs {name}: sudo apt-get install {debian_package or name}")
    return found

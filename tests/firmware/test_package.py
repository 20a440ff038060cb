import json
import os
import subprocess

from tests.support.needs import ROOT

FIRMWARE = ROOT / "firmware"


def test_mip_is_told_of_every_module_and_library():
    package = json.loads((FIRMWARE / "package.json").read_text())
    modules = {str(path.relative_to(FIRMWARE)) for path in FIRMWARE.glob("statushead/*.py")}
    assert {source for _, source in package["urls"]} == modules
    assert {name for name, _ in package["deps"]} == {stub.stem for stub in FIRMWARE.glob("typings/*.pyi")}


def test_flashing_disarms_the_watchdog_before_it_copies(tmp_path):
    recorder = tmp_path / "mpremote"
    recorder.write_text(f'#!/bin/sh\necho "$*" >> {tmp_path}/calls\n')
    recorder.chmod(0o755)
    path = f"{tmp_path}:{os.environ['PATH']}"
    subprocess.run([FIRMWARE / "flash", tmp_path / "pico"], env={"PATH": path}, check=True)
    disarm, _, copy = (tmp_path / "calls").read_text().splitlines()
    assert disarm == f"connect {tmp_path}/pico resume exec open('flashing', 'w').close() + reset"
    assert f"mip install {FIRMWARE}/package.json + cp {FIRMWARE}/main.py :main.py" in copy
    assert copy.endswith("+ reset")

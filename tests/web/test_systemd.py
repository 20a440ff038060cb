import socket
import uuid

import pytest

from goldenhour.web.systemd import notify


@pytest.mark.parametrize("abstract", [False, True])
def test_the_state_reaches_the_socket(abstract, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = uuid.uuid4().hex
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind("\0" + name if abstract else name)
        monkeypatch.setenv("NOTIFY_SOCKET", "@" + name if abstract else name)
        notify("READY=1")
        monkeypatch.setenv("NOTIFY_SOCKET", "gone")
        notify("to nobody")
        monkeypatch.delenv("NOTIFY_SOCKET")
        notify("outside systemd")
        assert manager.recv(100) == b"READY=1"
        with pytest.raises(BlockingIOError):
            manager.recv(100, socket.MSG_DONTWAIT)

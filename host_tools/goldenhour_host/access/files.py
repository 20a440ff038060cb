"""Files that only their owner can read."""

import os
import tempfile
from pathlib import Path


def make_private_folder(path: Path) -> None:
    if not path.is_dir():
        make_private_folder(path.parent)
        path.mkdir(mode=0o700, exist_ok=True)
        keep_owner(path)


def write_private(path: Path, content: str | bytes) -> None:
    """The file has mode 600 from its first byte, and a broker that reloads meanwhile never sees half of it."""
    make_private_folder(path.parent)
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
        keep_owner(Path(draft))
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def keep_owner(path: Path) -> None:
    """Under sudo, give a new file to its folder's owner: the service that runs as that user must still read it."""
    if os.geteuid() == 0:
        folder = path.parent.stat()
        os.chown(path, folder.st_uid, folder.st_gid)

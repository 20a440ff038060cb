"""The examples that come with the package: NAME.toml, and a folder NAME for any files that it reads."""

import shutil
from pathlib import Path

from goldenhour.errors import InputError

_FOLDER = Path(__file__).with_name("examples")


def examples() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_FOLDER.glob("*.toml"))}


def find_scenario(name: str) -> Path:
    """A file of that name comes before an example."""
    path = Path(name)
    try:
        if name in examples() and not path.is_file():
            return examples()[name]
        if path.exists():
            return path
    except OSError as error:
        raise InputError(f"{name}: cannot be read ({error.strerror})") from None
    raise InputError(f"{name}: no such file or example. The examples are {', '.join(examples())}")


def copy_example(name: str, folder: Path) -> Path:
    """Never overwrites. Returns the copy of the scenario file."""
    if name not in examples():
        raise InputError(f"{name}: no such example. The examples are {', '.join(examples())}")
    sources = [examples()[name], *sorted((_FOLDER / name).glob("*"))]
    copies = {folder / source.relative_to(_FOLDER): source for source in sources}
    try:
        if taken := [copy for copy in copies if copy.exists()]:
            raise InputError(f"{taken[0]}: exists already")
        for copy, source in copies.items():
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, copy)
    except OSError as error:
        raise InputError(f"{error.filename}: {error.strerror}") from None
    return next(iter(copies))

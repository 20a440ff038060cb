"""A region from wherever it is kept."""

from functools import cache
from pathlib import Path

from goldenhour.errors import InputError
from goldenhour.region.csv_folder import read_folder
from goldenhour.region.model import Region


def load_region(path: Path | None) -> Region:
    """Bulgaria for None; otherwise a folder of CSV files or a region file."""
    if path is None:
        return _bulgaria()
    if not path.exists():
        raise InputError(f"{path}: no such region file or folder")
    if (path := whole_region(path)).is_dir():
        return read_folder(path)
    if path.suffix.casefold() in (".csv", ".xlsx", ".ods", ".geojson", ".kml"):
        raise InputError(f"{path}: is one list. Give the folder that holds centres.csv and hospitals.csv")
    # Only a region with roads pays for loading what reads them.
    from goldenhour.region.file import read_region_file

    return read_region_file(path)


def whole_region(path: Path) -> Path:
    """A `region.toml` stands for its folder."""
    return path.parent if path.name.casefold() == "region.toml" else path


@cache
def _bulgaria() -> Region:
    return read_folder(Path(__file__).with_name("bulgaria"))

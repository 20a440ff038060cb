from pathlib import Path

import pytest

from goldenhour.dispatch.settings import Section, Settings
from goldenhour.errors import InputError
from goldenhour.formats.documents import read_json, read_toml
from goldenhour.formats.text import read_bytes


class Config(Section, frozen=True):
    name: str
    file: Path | None = None
    settings: Settings = Settings()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251"])
def test_documents_are_read_in_any_encoding_with_paths_beside_them(tmp_path, encoding):
    (tmp_path / "a.toml").write_text('name = "София"\r\nfile = "x.db"\r\n', encoding)
    (tmp_path / "a.json").write_text('{"name": "София", "file": "x.db"}', encoding)
    expected = Config("София", tmp_path / "x.db")
    assert read_toml(tmp_path / "a.toml", Config) == read_json(tmp_path / "a.json", Config) == expected


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (read_toml, "", "the key 'name' is missing"),
        (read_toml, "name = 3", "name: expected text, got a whole number"),
        (read_toml, 'name = "a"\nname', "not valid TOML.*(line 2|end of document)"),
        (read_toml, "settings.travel.walk_kph = 3", "unknown key 'settings.travel.walk_kph'.*'walk_kmh'"),
        (read_toml, "settings.travel.walk_kmh = 0", "settings.travel.walk_kmh: expected a number > 0"),
        (read_toml, "settings.travel.walk_kmh = inf", "settings.travel.walk_kmh is inf"),
        (read_toml, "settings.flu.age_points = [1]", "settings.flu: age_points needs one entry more"),
        (read_toml, "file = 3", "file: expected the name of a file"),
        (read_toml, "a = " + "[" * 5000, "nested more than 32"),
        (read_json, "[" * 40 + "]" * 40, "nested more than 32"),
        (read_json, "[" * 100_000, "nested more than 32"),
        (read_json, "", "the file is empty"),
        (read_json, '{"name":\n}', "line 2"),
        (read_json, '{"name": "a", "name": "b"}', "'name' appears twice"),
        (read_json, '{"name": [1.5, NaN]}', r"name\[1\] is nan"),
        (read_json, '{"name": "\\ud800"}', "half a Unicode character"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else value.__name__,
)
def test_a_bad_document_is_refused_with_the_key_at_fault(tmp_path, read, text, message):
    (tmp_path / "bad").write_text(text)
    with pytest.raises(InputError, match=f"bad: .*{message}"):
        read(tmp_path / "bad", Config)


def test_a_file_above_the_limit_is_refused(tmp_path):
    (tmp_path / "big").write_bytes(b" " * (2**20 + 1))
    with pytest.raises(InputError, match="limit of 1 MB"):
        read_bytes(tmp_path / "big", 2**20)

"""The catalogues are whole, a new one needs no code, and English text is read back into them."""

import shutil
import subprocess
import sys

import polib
import pytest

from goldenhour.errors import InputError
from goldenhour.formats.documents import read_toml
from goldenhour.region.load import load_region
from goldenhour.sentences import catalogue as catalogues
from goldenhour.sentences.catalogue import FOLDER, SENTENCE, Catalogue, catalogue, choose
from goldenhour.sentences.wording import Wording
from goldenhour.vehicle.config import GatewayConfig
from goldenhour_host.control.desk.locating import locate
from tests.support.languages import TRANSLATED, label, sample_sentences
from tests.support.needs import ROOT


def check(folder):
    return subprocess.run([sys.executable, ROOT / ".ci/languages", "--check", folder], capture_output=True, text=True)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(catalogues, "FOLDER", shutil.copytree(FOLDER, tmp_path / "languages"))
    catalogues.languages.cache_clear()
    yield catalogues.FOLDER
    catalogues.languages.cache_clear()


def test_the_check_fails_on_a_missing_message_and_on_a_wrong_placeholder(folder):
    messages = polib.pofile(str(folder / "de.po"))
    messages.remove(messages.find("New call"))
    messages.find("Send {unit}").msgstr = "{einheit} senden"
    messages.save()
    done = check(folder)
    assert done.returncode == 1
    assert set(done.stdout.splitlines()) == {
        "de.po: 'New call' is missing",
        "de.po: 'Send {unit}' must have just these placeholders: unit",
    }


def test_a_new_language_is_one_file_with_its_own_plurals(folder):
    (folder / "pl.po").write_text(
        """msgid ""
msgstr ""
"Language-Team: Polski\\n"
"Content-Type: text/plain; charset=UTF-8\\n"
"Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<12 || n%100>14) ? 1 : 2);\\n"

msgid "{count} bed"
msgid_plural "{count} beds"
msgstr[0] "{count} łóżko"
msgstr[1] "{count} łóżka"
msgstr[2] "{count} łóżek"

msgid "Send {unit}"
msgstr "Wyślij {zespół"
""",
        encoding="utf-8",
    )
    assert (catalogues.languages()["pl"], choose(["fr", "pl-PL", "de"])) == ("Polski", "pl")
    beds = [catalogue("pl").form("", "{count} beds", count)[8:] for count in (1, 2, 5, 12, 22, 1012, 1024)]
    assert beds == ["łóżko", "łóżka", "łóżek", "łóżek", "łóżka", "łóżek", "łóżka"]
    assert catalogue("pl").form("", "Send {unit}") == "Send {unit}"


def test_a_language_that_there_is_not_is_refused_with_the_choices(tmp_path):
    (tmp_path / "gateway.toml").write_text('unit = "A1"\nlanguage = "bulgarian"')
    with pytest.raises(InputError, match="no language 'bulgarian': choose from en, bg, de, es"):
        read_toml(tmp_path / "gateway.toml", GatewayConfig)


@pytest.mark.parametrize("language", TRANSLATED)
def test_every_sentence_is_read_back_from_its_english(language):
    reader = Wording(catalogue(language))
    assert [
        (english, reader.of(english)) for english, due in sample_sentences(language) if reader.of(english) != due
    ] == []


def test_sentences_are_found_in_a_row_and_within_one_another_and_peoples_words_stay():
    def german(english, **args):
        return label("de", english, SENTENCE).format(**args)

    reader = Wording(catalogue("de"), ",")
    brought = german("Brought {casualties} to {hospital}.", casualties="C-1, C-2", hospital="St. Anna (North)")
    assert reader.of("Heard by radio from A1: Brought C-1, C-2 to St. Anna (North). Its gateway says so too.") == (
        f"{german('Heard by radio from {unit}: {what}', unit='A1', what=brought)} {german('Its gateway says so too.')}"
    )
    at_the_end = Wording(
        Catalogue("xx", {SENTENCE: {"Chose {hospital}.": ["{hospital} chosen."], "Done.": ["OK."]}}, [])
    )
    assert at_the_end.of("Chose St. Anna. Done.") == "St. Anna chosen. OK."
    assert reader.of("Wrote: The bridge is closed.") == german("Wrote: {text}", text="The bridge is closed.")
    assert reader.of("Declined C-1: Low on fuel").endswith(german("Low on fuel"))
    assert "2,5" in reader.of("On scene? It is 2.5 km away.")
    assert reader.typed("Yes, by the door") == "Yes, by the door"
    assert reader.typed("Dog. Scene not safe (A1)") == f"Dog. {german('Scene not safe')} (A1)"


@pytest.mark.parametrize(
    ("where", "english"), [("Atlantis", "has no place"), ("42.5123 25.0234 ±900 m", "may be"), ("Kar", "fits more")]
)
def test_a_place_is_refused_in_the_dispatchers_language(where, english):
    with pytest.raises(InputError, match=english) as refused:
        locate(load_region(None), where)
    assert english not in Wording(catalogue("bg")).of(str(refused.value))


def test_a_refusal_names_the_roles_in_the_readers_language():
    refusal = "This needs the dispatcher role, and night-desk has the viewer role."
    assert Wording(catalogue("bg")).of(refusal) == "Нужна е роля диспечер, а night-desk има роля наблюдател."


def test_text_that_fits_in_very_many_ways_ends():
    for piece in ("Alert: ", "Took a from b, ", "(", "a. "):
        assert Wording(catalogue("de")).of(piece * (2000 // len(piece)))


def test_no_sentence_has_two_arguments_with_nothing_between():
    assert [english for english in catalogue("de").forms[SENTENCE] if "}{" in english] == []

"""Symptoms and conditions in the words that call-takers write."""

import re
import unicodedata
from typing import Literal, NamedTuple

from goldenhour.dispatch.flu import CONDITIONS, SYMPTOMS
from goldenhour.formats.wording import did_you_mean, quoted

Column = Literal["symptoms", "conditions"]

_UNSCORED = "unscored"
_SPELLINGS = {
    "short_of_breath": "sh breath, shortn breath, shortness of breath, short breath, shortness breath, breath, sob, "
    "breathless, breathlessness, dyspnoea, dyspnea, difficulty breathing, breathing difficulty, trouble breathing, "
    "not breathing, no breath, cannot breathe, задух",
    "heart_pain": "chest pain, chest pains, cardiac pain, angina, гръдна болка, болка в гърдите",
    "diarrhoea": "diar, diarr, diarrhea, диария",
    "vomiting": "vomit, vomits, vomited, emesis, throwing up, повръщане",
    "asthma": "asthmatic, астма",
    "chronic_lung": "chr lung d, chr lung, lung disease, lung dis, lung, lungs, copd, emphysema, chronic bronchitis, "
    "cystic fibrosis, хобб",
    "pregnancy": "pregn, preg, pregnant, бременност, бременна",
    "neurological": "neural, neuro, neurologic, epilepsy, stroke, dementia, parkinson, parkinson s, multiple sclerosis",
    "heart_disease": "heart, heart dis, heart failure, cardiac, cardiovascular, hypertension, hypertensive, htn, "
    "high blood pressure, high bp, хипертония",
    "diabetes": "diabet, diab, diabetic, diabetes mellitus, диабет",
    "weak_immunity": "weak immun, weak immune system, weakened immune system, low immunity, immunity, immune, "
    "immunocompromised, immunosuppressed, immunosuppression, immunodeficiency, hiv, chemotherapy",
    "kidney_or_liver": "kidney, kidneys, liver, renal, hepatic, ckd, cirrhosis, dialysis",
    "other": "severe headache",
    _UNSCORED: "fever, high fever, cough, dry cough, sore throat, runny nose, sneezing, chills, headache, fatigue, "
    "tiredness, aches, muscle aches, body aches, muscle pain, nausea, weakness, температура, кашлица, хрема",
}
_FILLERS = re.compile(
    r"severe|mild|acute|chronic|chr|type|[12]|ii?|has|history|of|or|dis|diseases?|disorders?|condit|conditions?"
    r"|probl|problems?|failure|insufficiency"
)
_DENIALS = {"no", "not", "denies", "without", "без"}
_NOTHING = {
    "",
    "no",
    "none",
    "nil",
    "n a",
    "na",
    "null",
    "nothing",
    "0",
    "healthy",
    "no symptoms",
    "no conditions",
    "няма",
}
_SEPARATOR = re.compile(r"[,;|/+&\n]| (?:and|with|but|и) ", re.IGNORECASE)


class Findings(NamedTuple):
    keys: list[str]
    """From SYMPTOMS and CONDITIONS. Each counts whichever column it was written in."""
    notes: list[str]


def _words(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text).casefold()))


_PHRASES = {_words(phrase): key for key, phrases in _SPELLINGS.items() for phrase in phrases.split(",")}
_PHRASES |= {_words(phrase): key for key, label in (SYMPTOMS | CONDITIONS).items() for phrase in (key, label)}
_LONGEST = max(map(len, _PHRASES))


def parse_findings(text: str, column: Column) -> Findings:
    """Raises ValueError for a word that might hide a scored finding."""
    findings = Findings([], [])
    if " ".join(_words(text)) in _NOTHING:
        return findings
    for piece in map(str.strip, _SEPARATOR.split(text)):
        words = _words(piece)
        if " ".join(words) in _NOTHING:
            continue
        keys = _match(words, column)
        if keys is None:
            _refuse_unless_other(piece, column)
            findings.keys.append("other")
            findings.notes.append(f"{quoted(piece)} is scored as another condition")
        else:
            findings.keys.extend(key for key in keys if key != _UNSCORED)
    return findings


def _match(words: tuple[str, ...], column: Column) -> list[str] | None:
    """The keys of the longest phrases that use up the words, or None if a word is left over."""
    keys = []
    denied = False
    rest = words
    while rest:
        phrase = next((rest[:length] for length in range(_LONGEST, 0, -1) if rest[:length] in _PHRASES), ())
        word, rest = rest[0], rest[len(phrase) or 1 :]
        if phrase:
            if not denied:
                keys.append("heart_pain" if (phrase, column) == (("heart",), "symptoms") else _PHRASES[phrase])
            # A denial covers one finding, or several joined by "or".
            denied = denied and rest[:1] == ("or",)
        elif word in _DENIALS:
            denied = True
        elif not _FILLERS.fullmatch(word):
            return None
    # A denial left over came last, as in "vomiting: no", and might cover anything before it.
    return None if denied or not (keys or _DENIALS.intersection(words)) else keys


def _refuse_unless_other(piece: str, column: Column) -> None:
    """The paper gives any other condition 10 points. A misspelt asthma must not get away with them."""
    known = [" ".join(phrase) for phrase in _PHRASES]
    hints = (did_you_mean(text, known, cutoff=0.8) for text in (piece, *_words(piece)))
    hint = next(filter(None, hints), "")
    if column == "conditions" and not hint:
        return
    labels = SYMPTOMS if column == "symptoms" else CONDITIONS
    raise ValueError(f"{quoted(piece)} is not understood{hint}. The scored {column} are: {', '.join(labels.values())}")

import itertools

import pytest

from goldenhour.dispatch.flu import CONDITIONS, SYMPTOMS, FluCase, assess
from goldenhour.dispatch.settings import ConditionPoints, FluSettings, Settings, SymptomPoints

DEFAULTS = Settings()


@pytest.mark.parametrize(
    ("age", "points"), [(40 / 365.25, 30), (41 / 365.25, 25), (2, 25), (2.5, 18), (5, 18), (65, 10), (65.1, 17)]
)
def test_an_age_band_includes_its_upper_limit(age, points):
    assert assess(FluCase(age, 36.6), DEFAULTS).additive == points


@pytest.mark.parametrize(("celsius", "points"), [(35, 30), (35.1, 0), (37, 0), (38, 10), (39, 20), (39.1, 40)])
def test_a_temperature_band_includes_its_upper_limit(celsius, points):
    assert assess(FluCase(30, celsius), DEFAULTS).multiplicative == points


def test_findings_add_up_once_each():
    case = FluCase(1, 36.6, ("heart_pain", "vomiting", "vomiting"), ("asthma", "other"))
    assert assess(case, DEFAULTS).additive == 25 + 35 + 30 + 50 + 10


def test_a_missing_value_is_shown_and_ranks_no_lower_than_any_real_one():
    for age, celsius in itertools.product((0, 1, 4, 30, 80), (34, 36.6, 40)):
        known = assess(FluCase(age, celsius, ("vomiting",)), DEFAULTS)
        no_age = assess(FluCase(None, celsius, ("vomiting",)), DEFAULTS)
        no_temperature = assess(FluCase(age, None, ("vomiting",)), DEFAULTS)
        assert (known.missing, no_age.missing, no_temperature.missing) == ((), ("age",), ("temperature",))
        assert min(no_age.urgency, no_temperature.urgency) >= known.urgency
        assert "age missing" in no_age.reason


def test_points_and_thresholds_are_settings():
    settings = Settings(flu=FluSettings(urgent_additive=70, conditions=ConditionPoints(diabetes=60)))
    case = FluCase(30, 36.6, conditions=("diabetes",))
    assert (assess(case, DEFAULTS).urgent, assess(case, settings).urgent) == (False, True)


def test_every_finding_has_points():
    assert (tuple(SYMPTOMS), tuple(CONDITIONS)) == (SymptomPoints.__struct_fields__, ConditionPoints.__struct_fields__)


def test_an_unknown_key_is_refused():
    with pytest.raises(ValueError, match="'sneezing' is not a symptom"):
        FluCase(symptoms=("sneezing",))

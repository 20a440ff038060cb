"""How much a casualty's minutes count, and how long stabilising takes (Bronfman et al. 2022)."""

import math

from goldenhour.dispatch.settings import Settings

_GRAVEST = 3
# Far beyond any cap, and short of overflow.
_MAX_EXPONENT = 500


def priority(severity: int, waited_min: float, age: float | None, settings: Settings) -> float:
    """Equation 1. `severity` is as reported, and `waited_min` counts from that report."""
    rules = settings.priority
    severity, since_min = _worsened(severity, waited_min, settings)
    index = severity - 1
    value = rules.start[index]
    if severity < _GRAVEST:
        growth = math.expm1(min(rules.rate_per_min[index] * since_min, _MAX_EXPONENT))
        value = min(value + rules.scale[index] * growth, rules.start[index + 1])
    factors = (rules.child_factor, rules.adult_factor, rules.elderly_factor)
    return value * factors[_age_group(age, settings)][index]


def stabilise_min(severity: int, age: float | None, settings: Settings) -> float:
    times = settings.stabilisation
    return (times.child_min, times.adult_min, times.elderly_min)[_age_group(age, settings)][severity - 1]


def _worsened(severity: int, waited_min: float, settings: Settings) -> tuple[int, float]:
    """The severity now, and the minutes spent at it."""
    # A report from a clock that runs ahead has not waited a negative time.
    since_min = max(waited_min, 0.0)
    for limit_min in settings.priority.worsens_after_min[severity - 1 :]:
        if since_min < limit_min:
            break
        severity, since_min = severity + 1, since_min - limit_min
    return severity, since_min


def _age_group(age: float | None, settings: Settings) -> int:
    """0 for a child, 1 for an adult or an unknown age, 2 for the elderly."""
    if age is None:
        return 1
    return (age >= settings.ages.adult_from_years) + (age >= settings.ages.elderly_from_years)

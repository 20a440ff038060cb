"""Erlang C: the queue's closed form when service times are exponential."""

from goldenhour_host.planning.arrays import Floats


def no_wait(crews: int, load: float) -> float:
    """The share of calls that find a crew free."""
    if crews <= load:
        return 0.0
    blocked = 1.0
    for count in range(1, crews + 1):
        blocked = load * blocked / (count + load * blocked)
    return 1 - blocked / (1 - load / crews * (1 - blocked))


def no_wait_over_day(crews: int, load: float, profile: Floats) -> float:
    """As if each hour's rate had held for ever."""
    return sum(rate * no_wait(crews, load * rate) for rate in map(float, profile)) / len(profile)


def fewest_crews(load: float, level: float) -> int:
    crews = int(load) + 1
    while no_wait(crews, load) <= level:
        crews += 1
    return crews

"""Live dispatch: from the situation to orders, diversions, reliefs and posts. Control and `replay` both run this."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from msgspec.structs import replace

from goldenhour.dispatch.diversion import Proposal, proposals
from goldenhour.dispatch.flight import fuel
from goldenhour.dispatch.posting import Cover, Gap, Move
from goldenhour.dispatch.records import Alert, Unit, casualties_of
from goldenhour.dispatch.sites import Centre
from goldenhour.dispatch.situation import Situation
from goldenhour.journal import facts
from goldenhour.journal.events import new_id
from goldenhour.sentences import flight
from goldenhour.sentences.template import in_english, phrase
from goldenhour_host.control.config import OrdersConfig
from goldenhour_host.control.orders import reconciliation
from goldenhour_host.control.orders.background import Background
from goldenhour_host.control.orders.meetings import Meetings
from goldenhour_host.control.orders.planner import Planner, Searcher, fit_units

BY_CONTROL = "control"
_MOVES_OFFERED = 3

Record = Callable[[Iterable[facts.Fact]], None]
"""Folds each fact into the tables that the situation reads, before it asks for the next."""


class Dispatching:
    def __init__(
        self,
        config: OrdersConfig,
        centres: Sequence[Centre],
        record: Record,
        next_version: Callable[[], int],
        open_alerts: Callable[[], Iterable[Alert]],
        searcher: Searcher | None = None,
        background: Background | None = None,
    ) -> None:
        self._config, self._centres, self._record, self._next_version = config, centres, record, next_version
        self.planner = Planner(config, searcher, background)
        self.proposals: list[Proposal] = []
        self.moves: list[Move] = []
        self.gaps: list[Gap] = []
        self._destinations = reconciliation.Destinations()
        self._meetings = Meetings(open_alerts, automatic=config.mode == "automatic")
        self._refuelling: set[str] = set()
        self._cover: Cover | None = None
        self._errands: object = None
        self._free: object = None

    def replan(self, situation: Situation, reachable: set[str]) -> None:
        self._record(self._destinations.review(situation, reachable))
        flying = any(unit.kind == "helicopter" for unit in situation.units.values())
        if flying:
            self._record(self._meetings.call_off(situation, reachable))
        self._plan(situation, reachable)
        if self._consider_changes(situation, reachable):
            self._plan(situation, reachable)
        if flying and self._arrange_meetings(situation, reachable):
            self._plan(situation, reachable)

    def order(self, situation: Situation, reachable: set[str]) -> None:
        self._record(self.planner.orders(situation, reachable, self._next_version))
        told, self._refuelling = self._refuelling, set(self.planner.refuelling)
        for unit_id in sorted(self._refuelling - told):
            if base := fuel.home(situation, situation.units[unit_id]):
                text = in_english([flight.RETURN_TO_REFUEL(base=base.name)])
                self._record([facts.Messaged(unit_id, new_id(), text, BY_CONTROL)])

    def post(self, situation: Situation, reachable: set[str]) -> None:
        """By itself it moves a unit only when one has come free or been taken, and not merely as time passes."""
        plan, mode = self.planner.plan, self._config.posting
        ambulances = [unit for unit in fit_units(situation, reachable) if unit.kind == "ambulance"]
        free = [unit for unit in ambulances if not unit.busy and not (plan and unit.id in plan.trips)]
        before, self._free = self._free, [unit.id for unit in free]
        if (mode != "proposed" and before == self._free) or not (cover := self._covered(situation)):
            return
        busy = [unit for unit in ambulances if unit.busy]
        if mode == "automatic":
            self._record(facts.Posted(m.unit, m.base, m.after_work) for m in cover.moves(situation, free, busy))
            # A post that is left is filled again at once, so no unit is worth keeping back.
            return
        if mode == "proposed":
            moves = cover.moves(situation, free, busy, _MOVES_OFFERED)
            self.moves = [move for move in moves if move.base != situation.units[move.unit].station]
        situation.experience.cost_of_taking_min = cover.costs_of_taking(situation, free, busy)

    def survey(self, situation: Situation, reachable: set[str]) -> None:
        """For the console: where cover is thin."""
        if self._config.posting != "off" and (cover := self._covered(situation)):
            ambulances = [unit for unit in fit_units(situation, reachable) if unit.kind == "ambulance"]
            free = [unit for unit in ambulances if not unit.busy and not unit.orders]
            self.gaps = cover.gaps(situation, free, [unit for unit in ambulances if unit.busy])

    def _plan(self, situation: Situation, reachable: set[str]) -> None:
        self.planner.replan(situation, reachable)
        if self.planner.plan:
            promoted = self.planner.plan.promoted.items()
            self._record(facts.RoleChanged(casualty_id, unit_id, "carries") for casualty_id, unit_id in promoted)

    def _arrange_meetings(self, situation: Situation, reachable: set[str]) -> bool:
        """True if the plan must follow."""
        planned = self.planner.plan.trips if self.planner.plan else {}
        spoken_for = {u for u in planned if situation.units[u].kind == "helicopter" and not situation.units[u].trip}
        happened = list(self._meetings.arrange(situation, reachable, spoken_for))
        self._record(happened)
        return any(isinstance(fact, facts.RendezvousSet) for fact in happened)

    def _consider_changes(self, situation: Situation, reachable: set[str]) -> bool:
        """True if it has made one. As with posts, it does so only when a call or a free unit is new."""
        modes = {"diversion": self._config.diverting, "relief": self._config.relieving}
        plan, units = self.planner.plan, fit_units(situation, reachable)
        before, self._errands = self._errands, {*situation.casualties, *(unit.id for unit in units if not unit.busy)}
        is_news = not (isinstance(before, set) and self._errands <= before)
        if plan is None or not ("proposed" in modes.values() or (is_news and "automatic" in modes.values())):
            self.proposals = [each for each in self.proposals if each.casualty in situation.casualties]
            return False
        self.proposals, changed = [], False
        for proposal in list(proposals(situation, plan, units)):
            if modes[proposal.kind] == "automatic" and self._is_ours_to_change(situation, proposal):
                if is_news:
                    self._record(_carrying_out(situation, proposal))
                    changed = True
            elif modes[proposal.kind] != "off":
                self.proposals.append(proposal)
        return changed

    def _is_ours_to_change(self, situation: Situation, proposal: Proposal) -> bool:
        """A person's choice of unit is only ever proposed against."""
        left = [casualty for casualty, _ in situation.stops(situation.units[proposal.unit])]
        pins = (casualty.pin for casualty in (situation.casualties[proposal.casualty], *left))
        return self._config.mode == "automatic" and all(not pin.unit or pin.by == BY_CONTROL for pin in pins)

    def _covered(self, situation: Situation) -> Cover | None:
        outlook, cover = situation.experience.demand.outlook(), self._cover
        if not (outlook.points and any(centre.kind == "ground" for centre in self._centres)):
            return None
        if cover is None or cover.outlook is not outlook or cover.conditions != situation.travel.conditions.of_roads:
            cover = self._cover = Cover(situation, self._centres, outlook)
        return cover


def _carrying_out(situation: Situation, proposal: Proposal) -> Iterator[facts.Fact]:
    unit, casualty = situation.units[proposal.unit], situation.casualties[proposal.casualty]
    if unit.trip:
        yield diverted(unit, casualty.id)
    for other_id in casualty.crews:
        yield relieved(other_id, casualty.id, unit.id)
    by = casualty.pin.by if casualty.pin.hospital else BY_CONTROL
    yield facts.Pinned(casualty.id, replace(casualty.pin, unit=unit.id, first=True, by=by))


def diverted(unit: Unit, casualty_id: str) -> facts.StoodDown:
    return facts.StoodDown(
        unit.id, casualties_of(unit.trip), phrase("Diverted to another call, {casualty}.", casualty=casualty_id)
    )


def relieved(unit_id: str, casualty_id: str, by_unit: str) -> facts.StoodDown:
    return facts.StoodDown(
        unit_id,
        (casualty_id,),
        phrase("Stand down: control has given {casualty} to {unit}.", casualty=casualty_id, unit=by_unit),
    )

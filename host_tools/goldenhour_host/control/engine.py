"""Central control without its threads and sockets: messages, commands and time go in; messages come out.

It is not thread-safe; `service.py` holds a lock around it.
"""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from goldenhour.clock import Clock
from goldenhour.dispatch.experience import Experience
from goldenhour.dispatch.geo import Point
from goldenhour.dispatch.records import Hospital, Unit, casualties_of
from goldenhour.dispatch.situation import Situation, Whereabouts
from goldenhour.journal import facts
from goldenhour.journal.journal import Journal, Observer
from goldenhour.journal.world import World
from goldenhour.link.messages import Publish
from goldenhour.link.topics import Topics
from goldenhour.region.model import Region
from goldenhour.region.travel import RegionTravel
from goldenhour_host.control.backup import RESTORED
from goldenhour_host.control.config import ControlConfig
from goldenhour_host.control.history.erasing import Eraser
from goldenhour_host.control.history.queries import last_casualties
from goldenhour_host.control.history.subjects import subjects
from goldenhour_host.control.orders import reconciliation
from goldenhour_host.control.orders.alerts import StandingAlerts
from goldenhour_host.control.orders.answers import Answers
from goldenhour_host.control.orders.background import Background
from goldenhour_host.control.orders.dispatching import Dispatching
from goldenhour_host.control.orders.learning import PastCall, learn_from_event, learn_from_history
from goldenhour_host.control.orders.planner import Searcher
from goldenhour_host.control.orders.regions import RegionCheck
from goldenhour_host.control.orders.restoring import after_a_restore
from goldenhour_host.control.sync.broadcast import Broadcast
from goldenhour_host.control.sync.intake import Intake
from goldenhour_host.control.sync.presence import Presences
from goldenhour_host.routing.choice import host_travel

_NO_NEWS_TO_THE_PLAN = (facts.Notified, facts.Ordered, facts.AlertRaised, facts.KeyRefused, facts.Alarmed, facts.Posted)
_FOR_EVERY_UNIT_NOW = (facts.ConditionsSet, facts.IncidentDeclared, facts.IncidentClosed, facts.HospitalListed)
_REVIEW_EVERY_S = 1
_REPLAN_EVERY_S = 10
_PRUNE_EVERY_S = 10
_CALLS_LEARNT_AT_START = 5000


class Engine(Observer):
    def __init__(
        self,
        config: ControlConfig,
        region: Region,
        journal: Journal,
        clock: Clock,
        publish: Publish,
        searcher: Searcher | None = None,
        past_calls: Sequence[PastCall] = (),
        background: Background | None = None,
    ) -> None:
        self.config, self.journal, self.clock = config, journal, clock
        self.topics = Topics(region.id)
        self.presences = Presences(config.timing, clock, journal.read("silences", dict[str, float]) or {})
        self.intake = Intake(journal, self.presences, self.topics, config.timing, clock, publish)
        self.broadcast = Broadcast(journal, self.presences, self.topics, config.timing, clock, publish)
        self.eraser = Eraser(journal, clock, config.erase_after_days)
        self._searcher, self._past_calls, self._background = searcher, past_calls, background
        self._answers = Answers(config.orders, config.timing, clock)
        self.reachable: set[str] = set()
        self._alerts = StandingAlerts(self.presences, config.timing, journal.world.alerts.open)
        self._silences: dict[str, float] | None = None
        self._reviewed_revision = -1
        self._review_due = self._replan_due = self._cover_due = self._prune_due = clock.monotonic()
        self._to_prune: list[str] = []
        self.intake.on_beacon = self.broadcast.note_beacon
        self.presences.by_radio = lambda unit: self.world.unit(unit).radio
        self.adopt_region(region)
        journal.observer = self
        journal.catch_up()
        if journal.read(RESTORED, bool):
            with journal.transaction():
                self.record(after_a_restore(self.world))
                journal.write(RESTORED, False)

    def adopt_region(self, region: Region) -> None:
        """Orders and trips stand; the plan is made anew. If the change cannot be stored, the present region stays."""
        with self.journal.transaction():
            regions = RegionCheck(region, self.journal, self.clock)
            self.record(self._hospital_changes(region))
        self._regions = regions
        self.region, self._travel = region, host_travel(region)
        self._travel.load()
        self.dispatching = Dispatching(
            self.config.orders,
            region.centres,
            self.record,
            self.broadcast.next_version,
            lambda: self.world.alerts.open.values(),
            self._searcher,
            self._background,
        )
        self.planner = self.dispatching.planner
        self._experience = Experience(region.settings, [town.point for town in region.towns])
        learn_from_history(self._experience, self._past_calls, last_casualties(self.journal.db, _CALLS_LEARNT_AT_START))
        self._plan_is_stale = self._cover_is_stale = True
        self.broadcast.share_lists(region)

    @property
    def world(self) -> World:
        return self.journal.world

    @property
    def travel(self) -> RegionTravel:
        self._travel = self._travel.with_conditions(self.world.conditions)
        return self._travel

    def situation(self) -> Situation:
        """Its tables are the live ones, so it follows every fact recorded after it was made."""
        world, now = self.world, self.clock.now()
        whereabouts = {unit.id: self._whereabouts(unit, now) for unit in world.units.open.values()}
        casualties, units, hospitals = world.casualties.open, world.units.open, world.hospitals.open
        settings = self.region.settings
        return Situation(now, settings, self.travel, casualties, units, hospitals, whereabouts, self._experience)

    def record(self, happened: Iterable[facts.Fact], by: str = "control") -> None:
        with self.journal.transaction():
            for fact in happened:
                self.journal.record(fact, self.clock.now(), actor=by)

    def step(self, arrivals: Sequence[tuple[str, bytes]] = ()) -> None:
        """Take in what has arrived, bring plan and orders up to date, and publish what was committed."""
        heartbeat = self.topics.all("heartbeat")
        if any(topic == heartbeat for topic, _ in arrivals):
            self.presences.echo()
        if from_units := [arrival for arrival in arrivals if arrival[0] != heartbeat]:
            self.intake.take(from_units)
        self.broadcast.send_heartbeat()
        now = self.clock.monotonic()
        reachable = {unit_id for unit_id in self.world.units.open if self.presences.reachable(unit_id)}
        self._plan_is_stale |= reachable != self.reachable or now >= self._replan_due or self.planner.search_has_news()
        self.reachable = reachable
        if self._plan_is_stale or self.journal.revision != self._reviewed_revision or now >= self._review_due:
            self._commit_review()
        self.broadcast.send_orders()
        if self._cover_is_stale and (now >= self._cover_due or self.config.orders.posting == "automatic"):
            # After the orders, which must not wait for it.
            self._review_cover(self.situation())
        if self.broadcast.picture_due():
            self.broadcast.send_picture(self.situation())
        self.broadcast.send_missed_pictures()
        if now >= self._prune_due:
            self._prune_due = now + _PRUNE_EVERY_S
            self._prune_positions()
            self.eraser.review()

    def folding(self, number: int, source: str, time: float, fact: facts.Fact) -> None:
        learn_from_event(self._experience, self.world, source, time, fact)
        rows = [(subject, number) for subject in subjects(self.world, source, fact)]
        self.journal.db.conn.executemany("INSERT INTO event_subjects VALUES (?, ?)", rows)
        self._plan_is_stale |= not isinstance(fact, _NO_NEWS_TO_THE_PLAN)
        self._cover_is_stale |= isinstance(fact, facts.Posted)
        if isinstance(fact, _FOR_EVERY_UNIT_NOW) or (
            isinstance(fact, facts.HospitalChanged) and fact.closed is not None
        ):
            self.broadcast.picture_is_urgent = True
        if source:
            self.broadcast.note_events(source)

    def saving(self, world: World) -> None:
        self.broadcast.note_changes(world)
        self.eraser.note_changes(world.casualties.changed.values())

    def _whereabouts(self, unit: Unit, now: float) -> Whereabouts:
        """By its last fix, unless a status heard by radio since then places it."""
        at = self.presences.of(unit.id).position
        if unit.status_heard_at > (at.time if at else 0) and (point := self._placed_by_status(unit)):
            return Whereabouts(point, None)
        if at:
            return Whereabouts(at.point, max(0.0, now - at.time) / 60)
        return Whereabouts(self.region.base_point(unit.station), None)

    def _placed_by_status(self, unit: Unit) -> Point | None:
        if self.presences.is_linked(unit.id) and self.presences.of(unit.id).position:
            return None
        for casualty in filter(None, map(self.world.casualties.open.get, reversed(casualties_of(unit.trip)))):
            if casualty.crews.get(unit.id) in ("on_scene", "aboard"):
                return casualty.point
        if unit.duty == "at_station":
            return self.region.base_point(unit.station)
        hospital = self.world.hospitals.open.get(unit.last_hospital or "")
        return hospital.point if hospital else None

    def _commit_review(self) -> None:
        standing = self._alerts.standing
        try:
            with self.journal.transaction():
                self._review(self.situation())
        except BaseException:
            # None of it was stored, so none of it may count as done.
            self._alerts.standing, self._silences = standing, None
            raise
        self._reviewed_revision = self.journal.revision

    def _review(self, situation: Situation) -> None:
        reachable, next_version, now = self.reachable, self.broadcast.next_version, self.clock.monotonic()
        self.record(reconciliation.settle_clashes(situation, reachable))
        self.record(reconciliation.end_leases(situation, self.presences, reachable, self.config.timing, next_version))
        self.record(self._answers.pass_on(situation, reachable))
        replanning = self._plan_is_stale
        if replanning:
            self.dispatching.replan(situation, reachable)
            self._plan_is_stale, self._cover_is_stale = False, True
            self._replan_due = now + max(_REVIEW_EVERY_S, _REPLAN_EVERY_S / self.clock.speed)
        self.dispatching.order(situation, reachable)
        self._answers.note(situation)
        if replanning or now >= self._review_due:
            self._review_due = now + _REVIEW_EVERY_S
            self.record(
                self._alerts.review(situation, self.dispatching, self._answers, self._regions, self.world.alerts.open)
            )
        self._save_silences(situation)

    def _review_cover(self, situation: Situation) -> None:
        self._cover_is_stale, now = False, self.clock.monotonic()
        self.dispatching.post(situation, self.reachable)
        self.broadcast.send_orders()
        self.dispatching.survey(situation, self.reachable)
        self._cover_due = now + _REVIEW_EVERY_S

    def _save_silences(self, situation: Situation) -> None:
        """So that a restart of control does not start a lease afresh."""
        holders = (unit.id for unit in situation.units.values() if unit.share and unit.id not in self.reachable)
        silences = {unit_id: self.presences.silent_s(unit_id) // 10 * 10 for unit_id in holders}
        if self.presences.listening and silences != self._silences:
            self.journal.write("silences", silences)
            self._silences = silences

    def _hospital_changes(self, region: Region) -> list[facts.Fact]:
        """The region says which hospitals exist and where; their beds, once listed, are the dispatchers' to count."""
        changes: list[facts.Fact] = []
        known = dict(self.world.hospitals.open)
        for site in region.hospitals:
            old = known.pop(site.id, None)
            listed = (
                replace(old, name=site.name, lat=site.lat, lon=site.lon, services=site.services)
                if old
                else Hospital.at(site)
            )
            if listed != old:
                changes.append(facts.HospitalListed(listed))
        return changes + [
            facts.HospitalChanged(hospital_id, closed=True) for hospital_id, old in known.items() if not old.closed
        ]

    def _prune_positions(self) -> None:
        """A few units at a time, and only the day that has just grown old, so that it never holds up an order."""
        oldest = self.clock.now() - self.config.keep_positions_days * 86400
        self._to_prune = self._to_prune or list(self.presences.units)
        with self.journal.transaction():
            for _ in range(min(20, len(self._to_prune))):
                self.journal.db.execute(
                    "DELETE FROM positions WHERE unit = ? AND time BETWEEN ? AND ? AND trip IS NULL",
                    [self._to_prune.pop(), oldest - 86400, oldest],
                )

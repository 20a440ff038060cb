"""Every number in the dispatch rules. A region's settings may change any of them."""

from msgspec import Struct

from goldenhour.dispatch.terms import NonNegative, Objective, Positive


class Section(Struct, frozen=True, forbid_unknown_fields=True):
    """A table of a settings file: a misspelt key is an error."""


class GoldenHourSettings(Section, frozen=True):
    limit_min: Positive = 60
    reaction_min: NonNegative = 10
    on_scene_min: NonNegative = 10


class TravelSettings(Section, frozen=True):
    ambulance_kmh: Positive = 70
    helicopter_kmh: Positive = 230
    walk_kmh: Positive = 4
    ambulance_ready_min: NonNegative = 1
    helicopter_ready_min: NonNegative = 5
    lift_off_min: NonNegative = 0.75
    landing_min: NonNegative = 0.75


class PlanningSettings(Section, frozen=True):
    objective: Objective = "stabilisation"
    max_wait_aboard_min: NonNegative | None = None
    replan_gain_share: NonNegative = 0.02
    replan_gain_min: NonNegative = 2
    stale_position_min: Positive = 5
    incident_radius_km: Positive = 25


class Settings(Section, frozen=True):
    golden_hour: GoldenHourSettings = GoldenHourSettings()
    travel: TravelSettings = TravelSettings()
    planning: PlanningSettings = PlanningSettings()

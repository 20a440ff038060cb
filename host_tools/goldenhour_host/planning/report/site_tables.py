"""A siting study's tables."""

from goldenhour.dispatch.golden_hour import air_radius_km, ground_radius_km
from goldenhour_host.planning.report.tables import Table, amount, figure, percent
from goldenhour_host.planning.siting.air import REACHES, AirStudy
from goldenhour_host.planning.siting.study import SiteStudy

REACH_LABELS = dict(zip(REACHES, ("By ambulance", "By helicopter", "Not within the hour"), strict=True))


def bases_table(study: SiteStudy) -> Table:
    names = [f"{base.name} (kept)" if base.kept else base.name for base in study.bases]
    columns = {"Base": names}
    if any(base.district for base in study.bases):
        columns["District"] = [base.district for base in study.bases]
    text_columns = len(columns)
    if study.log:
        columns["Position"] = [f"{base.point.lat:.5f}, {base.point.lon:.5f}" for base in study.bases if base.point]
    columns["Calls" if study.log else "Weight"] = [amount(base.weight) for base in study.bases]
    columns["Mean min" if study.log else "Mean cost"] = [figure(base.mean_cost) for base in study.bases]
    if study.log:
        columns["Ambulances"] = [str(base.ambulances) for base in study.bases]
    return Table("Bases", list(columns), [list(row) for row in zip(*columns.values(), strict=True)], text_columns)


def comparison_table(study: SiteStudy) -> Table:
    header = ["", "Bases", f"Mean{study.unit}", "90% within", "Longest", f"Within {study.within or 0:,g}{study.unit}"]
    rows = []
    for layout in study.layouts:
        mean, p90, longest, share = layout.figures(study.within).values()
        rows.append([layout.label, str(layout.bases), figure(mean), figure(p90), figure(longest), percent(share)])
    width = len(header) - (study.within is None)
    title = "Before and after" if study.before else "Response times" if study.log else "Costs"
    return Table(title, header[:width], [row[:width] for row in rows])


def air_rule(study: AirStudy) -> str:
    settings = study.region.settings
    ground = "is timed on the roads" if study.region.file else f"reaches {ground_radius_km(settings):g} km"
    return (
        f"With the casualty in hospital {settings.golden_hour.limit_min:g} minutes after the call, "
        f"an ambulance {ground} and a helicopter reaches {air_radius_km(settings):g} km."
    )


def air_verdict(study: AirStudy) -> str:
    if not study.new:
        return "No new air base at the candidate sites would bring anything more within the hour."
    places = int((study.before.places != study.after.places).sum())
    weight = "" if study.gained == places else f", of weight {amount(study.gained)}"
    subject = "One more air base helps" if len(study.new) == 1 else f"{len(study.new)} more air bases help"
    doubt = "" if study.optimal else " Time ran out, so a better choice may exist."
    names = ", ".join(base.name for base in study.new)
    return f"{subject} most at {names}. Places brought within the hour: {places:,}{weight}.{doubt}"


def coverage_table(study: AirStudy) -> Table:
    before, after = study.shares(study.before), study.shares(study.after)
    keys = {"weight_share": "Weight"} if (study.weight != 1).any() else {}
    keys["area_share"] = "Area"
    rows = [
        [
            label,
            f"{before[reach]['places']:,} → {after[reach]['places']:,}",
            *(f"{percent(before[reach][key])} → {percent(after[reach][key])}" for key in keys),
        ]
        for reach, label in REACH_LABELS.items()
    ]
    return Table("Before and after", ["", "Places", *keys.values()], rows)


def ranking_table(study: AirStudy) -> Table:
    rows = [
        [gain.base.name, f"{gain.base.lat:.4f}, {gain.base.lon:.4f}", amount(gain.weight), percent(gain.area_share)]
        for gain in study.ranking
    ]
    gained = "Weight gained" if (study.weight != 1).any() else "Places gained"
    return Table("The best single sites", ["Site", "Position", gained, "Area gained"], rows)

"""The report of a siting study."""

from pathlib import Path

from goldenhour_host.planning.calls.log import CallLog
from goldenhour_host.planning.report import log_sections
from goldenhour_host.planning.report.charts import cumulative, named_bars
from goldenhour_host.planning.report.maps import Map
from goldenhour_host.planning.report.page import notes_section, page, section, table_section, tiles
from goldenhour_host.planning.report.site_tables import bases_table, comparison_table
from goldenhour_host.planning.report.tables import amount, columns_note, figure, percent, rows_table
from goldenhour_host.planning.siting.from_log import recorded_responses
from goldenhour_host.planning.siting.study import Layout, SiteStudy


def site_report(study: SiteStudy) -> str:
    log, table = study.log, bases_table(study)
    sections = [_tiles(study), *([_map(study, log)] if log else [])]
    sections += [table_section(comparison_table(study), study.judged_on, wide=True), _distribution(study)]
    if log:
        sections += [log_sections.calls_by_hour_section(log), log_sections.calls_by_district_section(log)]
        numbered = [[str(number), *row] for number, row in enumerate(table.rows, start=1)]
        table = table._replace(header=["On map", *table.header], rows=numbered, text_columns=table.text_columns + 1)
        caption = "Ambulances follow Delhi's rule: 2 for up to 150 calls a month, 4 for up to 250, and 5 above."
        sections += [_recorded(log), table_section(table, caption, wide=True)]
        sections += log_sections.reading_sections(log, study.notes)
    else:
        bars = named_bars({base.name: base.weight for base in study.bases}, "Weight by site")
        sections += [section("Weight served", bars, "A matrix has no positions, so there is no map.")]
        sections += [table_section(table, wide=True), table_section(rows_table(study.account, None))]
        sections += [notes_section([*study.notes, *columns_note(study.account)])]
    return page("base siting", f"{study.question.title} for {Path(study.source).name}", study.verdict(), sections)


def _tiles(study: SiteStudy) -> str:
    after = study.after.figures(study.within)
    before = study.before.figures(study.within) if study.before else None
    ambulances = sum(base.ambulances or 0 for base in study.bases)
    shown = [("Bases", str(len(study.bases)), f"with {ambulances} ambulances" if ambulances else "")]
    labels = {"mean": "Mean time" if study.log else "Mean cost", "p90": "90% within", "longest": "Longest"}
    for key, label in labels.items():
        was = f"was {figure(before[key])}{study.unit}" if before else ""
        shown.append((label, figure(after[key]) + study.unit, was))
    if study.within is not None:
        was = f"was {percent(before['share_within'])}" if before else ""
        shown.append((f"Within {study.within:,g}{study.unit}", percent(after["share_within"]), was))
    return tiles(shown)


def _map(study: SiteStudy, log: CallLog) -> str:
    calls = [call.point for call in log.calls if call.point]
    bases = [base.point for base in study.bases if base.point] + [centre.point for centre in study.existing]
    drawing = Map(calls + bases, study.region)
    drawing.dots(calls, "faint")
    for centre in study.existing:
        drawing.ring(centre.point, "ink", f"Today: {centre.name}")
    for number, base in enumerate(study.bases, start=1):
        if base.point:
            tooltip = f"{base.name}: {amount(base.weight)} calls, {base.ambulances} ambulances"
            drawing.pin(base.point, "s3" if base.kept else "s0", tooltip, badge=str(number))
    keys = {"Calls": "faint", "Chosen base": "s0"}
    keys |= {"Kept base": "s3"} if any(base.kept for base in study.bases) else {}
    keys |= {"Today's base": "ink hollow"} if study.existing else {}
    return section("Map", drawing.drawn("A map of the calls and the bases", keys), drawing.credit, wide=True)


def _distribution(study: SiteStudy) -> str:
    layouts = {"s0": study.after, "s1": study.before, **dict(zip(("s2", "s3"), study.others, strict=False))}
    curves = {layout.label: (colour, layout.share_within) for colour, layout in layouts.items() if layout}
    chart = cumulative(curves, max(map(_extent, study.layouts)), "Minutes" if study.log else "Cost", study.within)
    if study.log:
        return section("Response-time distribution", chart, "The share of calls reached within each time.")
    return section("Cost distribution", chart, "The share of the weight reached within each cost.")


def _recorded(log: CallLog) -> str:
    recorded = recorded_responses(log)
    if recorded is None:
        return ""
    figures = recorded.figures(None)
    caption = (
        f"Mean {figure(figures['mean'], 1)} min, 90% within {figure(figures['p90'], 1)}. These hold call handling, "
        "traffic and waits for a unit, so they are longer than the journeys that bases are compared by."
    )
    chart = cumulative({recorded.label: ("s1", recorded.share_within)}, _extent(recorded), "Minutes")
    return section("Response times in the log", chart, caption)


def _extent(layout: Layout) -> float:
    """Far enough to show the curve level out, and not so far that one remote call flattens it."""
    figures = layout.figures(None)
    return min(figures["longest"] or 1, 2 * (figures["p90"] or 1))

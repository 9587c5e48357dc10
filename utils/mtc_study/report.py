"""A database as one HTML page that needs no other file."""

import base64
import io
from argparse import Namespace
from html import escape
from typing import Any

from . import StudyError, figures
from .curves import sweeps
from .database import LATENCY_P99, Database
from .grid import resource_grid
from .scopes import Scopes
from .site_map import site_map
from .time_line import TimeLine

STYLE = """body { font: 15px/1.4 sans-serif; max-width: 1100px; margin: 2em auto; padding: 0 1em }
img { max-width: 100% } table { border-collapse: collapse } code, td { overflow-wrap: anywhere }
td, th { padding: 2px 10px; text-align: left; border-bottom: 1px solid #ddd }"""
DELIVERY = ("offered, delivered, dropped, pending, median latency (s), 99th percentile (s), "
            "throughput (kbit/s)")
DELIVERY_SQL = ("offered, delivered, dropped, pending, "
                f"latency_p50_s, {LATENCY_P99}, throughput_bps / 1000")
MOST_ROWS = 24  # A longer table of cells or classes is folded.


def table(titles: str, rows: list[Any]) -> str:
    def cell(value: object) -> str:
        if isinstance(value, float):
            return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"
        return "–" if value is None else f"{value:,}" if isinstance(value, int) else str(value)

    if not rows:
        return "<p>None were logged.</p>"
    head = "".join(f"<th>{title}" for title in titles.split(", "))
    body = "".join("<tr>" + "".join(f"<td>{escape(cell(v))}" for v in row) for row in rows)
    return f"<table><tr>{head}{body}</table>"


def picture(title: str, figure: Any, absent: str = "") -> str:
    if figure is None:
        return f"<h3>{title}</h3><p>{absent}</p>"
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=130)
    data = base64.b64encode(png.getvalue()).decode()
    return f'<h3>{title}</h3><img alt="{title}" src="data:image/png;base64,{data}">'


def folded(titles: str, rows: list[Any]) -> str:
    if len(rows) <= MOST_ROWS:
        return table(titles, rows)
    return f"<details><summary>{len(rows):,} rows</summary>{table(titles, rows)}</details>"


def describe_classes(db: Database, run: int, scopes: Scopes) -> list[str]:
    if not scopes.has_classes():
        return []
    results = db.rows(f"SELECT class_id, kind, direction, ues, {DELIVERY_SQL}, battery_years "
                      "FROM class_summary WHERE run_id = ? AND offered > 0 ORDER BY 1, 2, 3", run)
    return ["<p>The table above and the figure by CE level pool UEs whose settings differ.</p>",
            "<h3>Classes of UEs</h3>", folded("class, UEs, own settings", scopes.class_rows()),
            "<p></p>",
            folded(f"class, kind, direction, UEs, {DELIVERY}, median battery life (years)",
                   results),
            picture("By class" if len({row[:2] for row in results}) <= len(figures.PALETTE) else
                    f"By class: the {len(figures.PALETTE)} with the most UEs",
                    figures.classes(db, run), "No packets were logged.")]


def describe_cells(scopes: Scopes) -> list[str]:
    if not scopes.of_cells:
        return []
    return ["<h3>Cells with settings of their own</h3>",
            "<p>These values differ from the network's. Each was given to the cell, or follows "
            "from one that was.</p>", folded("cells, values", scopes.cell_rows())]


def describe_settings(scopes: Scopes) -> list[str]:
    rows = scopes.network_rows()
    return ["<details><summary>Settings</summary>",
            table("name, the network's value, overridden in", rows) if any(row[2] for row in rows)
            else table("name, value", [row[:2] for row in rows]), "</details>"]


def describe_mobility(db: Database, run: int) -> list[str]:
    if db.format() < 4:
        return []
    summary = db.rows(
        "SELECT kind, event, count, CASE event WHEN 'handover' THEN ping_pongs END, "
        "interruption_p50_s, interruption_p95_s, interruption_max_s FROM mobility_summary "
        "WHERE run_id = ? ORDER BY rowid", run)
    has_events = db.value("SELECT 1 FROM mobility WHERE run_id = ? LIMIT 1", run)
    if not summary and not has_events:
        return []
    parts = ["<h3>Mobility</h3>",
             table("kind, event, count, ping-pongs, median interruption (s), 95th percentile (s), "
                   "longest (s)", summary) if summary else "<p>The summary has no events.</p>"]
    if not has_events:
        return [*parts, picture("Time line", None,
                                "No events were logged; <code>--detail=Packets</code> logs them.")]
    line = TimeLine(db, run)
    parts.append(picture("Time line", line.figure(line.whole())))
    if close := line.around_first_outage():
        parts.append(picture("Around the first outage", line.figure(close)))
    return parts


def describe_run(db: Database, run: int, options: Namespace) -> list[str]:
    label, status, command = db.rows("SELECT label, status, command_line FROM runs "
                                     "WHERE run_id = ?", run)[0]
    summary = db.rows(f"SELECT kind, direction, {DELIVERY_SQL} FROM summary "
                      "WHERE run_id = ? AND offered > 0", run)
    worst = db.rows("SELECT name, ce_level, coupling_loss_db, lost, causes FROM (SELECT ue_id, "
                    "count(*) lost, group_concat(DISTINCT drop_cause) causes FROM packets "
                    "WHERE run_id = ?1 AND outcome = 'dropped' AND ue_id NOT NULL "
                    "GROUP BY 1 ORDER BY 2 DESC LIMIT 5) "
                    "JOIN ues USING (ue_id) WHERE run_id = ?1 ORDER BY lost DESC", run)
    scopes = Scopes(db, run)
    return [
        f"<h2>Run {run}{': ' + escape(label) if label else ''} ({escape(status)})</h2>",
        f"<p><code>{escape(command or '')}</code></p>",
        table(f"UEs, direction, {DELIVERY}", summary) if summary else
        "<p>The summary has no packets.</p>",
        *describe_classes(db, run, scopes),
        *describe_cells(scopes),
        picture("By CE level", figures.levels(db, run), "No packets were logged."),
        *describe_mobility(db, run),
        picture("Channels", figures.channels(db, run), "The run has no counters."),
        picture("Map", site_map(db, run), "No cell or UE with a position was logged."),
        picture("Resource grid", resource_grid(db, run, options.grid),
                "No transmissions were logged; <code>--detail=Transmissions</code> logs them."),
        "<h3>UEs with the most drops</h3>",
        table("name, CE level, coupling loss (dB), packets dropped, causes", worst),
        *describe_settings(scopes)]


def report(options: Namespace) -> int:
    db = Database(options.db)
    out = options.out or options.db.with_suffix(".html")
    if out.exists() and out.samefile(options.db):
        raise StudyError(f"--out={out} is the database itself: use another name")
    runs = db.rows("SELECT run_id, label, status, rng_run, simulated_s, wall_s FROM runs")
    if options.run is not None and options.run not in [row[0] for row in runs]:
        raise StudyError(f"{options.db} has no run {options.run}")
    title = escape(options.db.name)
    parts = [f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>',
             f"<style>{STYLE}</style><h1>{title}</h1>"]
    for study, figure in sweeps(db):
        parts += [f"<h2>Sweep</h2><p><code>{escape(study)}</code></p>",
                  picture("Means, with 95% confidence bands", figure)]
    if runs:
        parts += describe_run(db, options.run or runs[-1][0], options)
    parts += [f"<details><summary>All {len(runs)} runs</summary>",
              table("run, label, status, RngRun, simulated (s), wall time (s)", runs), "</details>"]
    out.write_text("\n".join(parts), encoding="utf-8", errors="replace")
    print(out)
    return 0

"""The part of a report that shows one run in full."""

from . import figures
from .battery import Batteries
from .cell_table import CellTable
from .database import LATENCY_P99, Database
from .failure_map import failure_map
from .failures import Failures
from .grid import resource_grid
from .markup import command, image, note, picture, table
from .scopes import Scopes
from .site_map import Map, site_map
from .time_line import TimeLine

DELIVERY = ("offered, delivered, dropped, pending, median latency (s), 99th percentile (s), "
            "throughput (kbit/s)")
DELIVERY_SQL = ("offered, delivered, dropped, pending, "
                f"latency_p50_s, {LATENCY_P99}, throughput_bps / 1000")


def describe_classes(db: Database, run: int, scopes: Scopes) -> list[str]:
    if not scopes.ues:
        return []
    results = db.rows(f"SELECT class_id, kind, direction, ues, {DELIVERY_SQL}, battery_years "
                      "FROM class_summary WHERE run_id = ? AND offered > 0 ORDER BY 1, 2, 3", run)
    by_class = table("class-results", f"class, kind, direction, UEs, {DELIVERY}, "
                     "median battery life (years)", results)
    if not scopes.has_classes():
        return ["<h3>Classes of UEs</h3>", note("No UE has settings of its own."), by_class]
    return ["<h3>Classes of UEs</h3>",
            note("The other tables and figures pool UEs whose settings differ."),
            table("classes", "class, UEs, own settings", scopes.class_rows()), by_class,
            picture("By class" if len({row[:2] for row in results}) <= len(figures.PALETTE) else
                    f"By class: the {len(figures.PALETTE)} with the most UEs",
                    figures.classes(db, run), "No packets were logged.")]


def describe_cells(scopes: Scopes) -> list[str]:
    if not scopes.of_cells:
        return []
    return ["<h3>Cells with settings of their own</h3>",
            "<p>These values differ from the network's. Each was given to the cell, or follows "
            "from one that was.</p>", table("cell-settings", "cells, values", scopes.cell_rows())]


def describe_settings(scopes: Scopes) -> list[str]:
    rows = scopes.network_rows()
    return ["<details><summary>Settings</summary>",
            table("settings", "name, the network's value, overridden in", rows)
            if any(row[2] for row in rows) else
            table("settings", "name, value", [row[:2] for row in rows]), "</details>"]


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
             table("mobility", "kind, event, count, ping-pongs, median interruption (s), "
                   "95th percentile (s), longest (s)", summary) if summary else
             "<p>The summary has no events.</p>"]
    if not has_events:
        return [*parts, picture("Time line", None,
                                "No events were logged; <code>--detail=Packets</code> logs them.")]
    line = TimeLine(db, run)
    parts.append(picture("Time line", line.figure(line.whole())))
    if close := line.around_first_outage():
        parts.append(picture("Around the first outage", line.figure(close)))
    return parts


def describe_places(db: Database, run: int, cells: CellTable) -> list[str]:
    chart, failures = Map(db, run), Failures(db, run, cells.within)
    failing = failure_map(chart, failures, cells)
    return ["<h3>UEs that fail</h3>",
            *([image("Map of the UEs that fail", failing)] if failing else []),
            *failures.describe(),
            picture("Map", site_map(chart), "No cell or UE with a position was logged.")]


def describe_run(db: Database, run: int, cells: CellTable,
                 window: tuple[int, int, int] | None) -> list[str]:
    summary = db.rows(f"SELECT kind, direction, {DELIVERY_SQL} FROM summary "
                      "WHERE run_id = ? AND offered > 0", run)
    scopes = Scopes(db, run)
    return [
        command(db.value("SELECT command_line FROM runs WHERE run_id = ?", run) or ""),
        table("summary", f"UEs, direction, {DELIVERY}", summary) if summary else
        "<p>The summary has no packets.</p>",
        picture("By CE level", figures.levels(db, run), "No packets were logged."),
        *Batteries(db, run).describe(),
        *cells.describe(),
        *describe_cells(scopes),
        *describe_classes(db, run, scopes),
        *describe_places(db, run, cells),
        *describe_mobility(db, run),
        picture("Channels", figures.channels(db, run), "The run has no counters."),
        picture("Resource grid", resource_grid(db, run, window),
                "No transmissions were logged; <code>--detail=Transmissions</code> logs them."),
        *describe_settings(scopes)]

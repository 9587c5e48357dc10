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
from .site_map import site_map

STYLE = """body { font: 15px/1.4 sans-serif; max-width: 1100px; margin: 2em auto; padding: 0 1em }
img { max-width: 100% } table { border-collapse: collapse } code, td { overflow-wrap: anywhere }
td, th { padding: 2px 10px; text-align: left; border-bottom: 1px solid #ddd }"""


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


def describe_run(db: Database, run: int, options: Namespace) -> list[str]:
    label, status, command = db.rows("SELECT label, status, command_line FROM runs "
                                     "WHERE run_id = ?", run)[0]
    summary = db.rows("SELECT kind, direction, offered, delivered, dropped, pending, "
                      f"latency_p50_s, {LATENCY_P99}, throughput_bps / 1000 FROM summary "
                      "WHERE run_id = ? AND offered > 0", run)
    worst = db.rows("SELECT name, ce_level, coupling_loss_db, lost, causes FROM (SELECT ue_id, "
                    "count(*) lost, group_concat(DISTINCT drop_cause) causes FROM packets "
                    "WHERE run_id = ?1 AND outcome = 'dropped' GROUP BY 1 ORDER BY 2 DESC LIMIT 5) "
                    "JOIN ues USING (ue_id) WHERE run_id = ?1 ORDER BY lost DESC", run)
    return [
        f"<h2>Run {run}{': ' + escape(label) if label else ''} ({escape(status)})</h2>",
        f"<p><code>{escape(command or '')}</code></p>",
        table("UEs, direction, offered, delivered, dropped, pending, median latency (s), "
              "99th percentile (s), throughput (kbit/s)", summary) if summary else
        "<p>The summary has no packets.</p>",
        picture("By CE level", figures.levels(db, run), "No packets were logged."),
        picture("Channels", figures.channels(db, run), "The run has no counters."),
        picture("Map", site_map(db, run), "No cell or UE with a position was logged."),
        picture("Resource grid", resource_grid(db, run, options.grid),
                "No transmissions were logged; <code>--detail=Transmissions</code> logs them."),
        "<h3>UEs with the most drops</h3>",
        table("name, CE level, coupling loss (dB), packets dropped, causes", worst),
        "<details><summary>Settings</summary>",
        table("name, value", list(db.parameters(run).items())), "</details>"]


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

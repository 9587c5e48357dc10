"""The main results of one run, from its summary, and the sentence that states them."""

from typing import Any, NamedTuple

from .battery import median_years
from .database import LATENCY_P99, Database
from .markup import counted, listed, shown

DIRECTIONS = {"ul": "uplink", "dl": "downlink"}
NOUNS = {"ce": "device", "normal": "normal UE"}
DELIVERED = "CE packets delivered (%)"
MEDIAN = "median latency (s)"
P99 = "99th percentile (s)"
BATTERY = "median battery life (years)"
THROUGHPUT = "throughput of normal UEs (Mbit/s)"
# Of the two directions, the latency is that of the slower.
MEASURES = {
    DELIVERED: "100.0 * sum(delivered * (kind = 'ce')) / sum(offered * (kind = 'ce'))",
    MEDIAN: "max(CASE kind WHEN 'ce' THEN latency_p50_s END)",
    P99: f"max(CASE kind WHEN 'ce' THEN {LATENCY_P99} END)",
    THROUGHPUT: "nullif(sum(throughput_bps * (kind = 'normal')), 0) / 1e6"}
TITLES = [DELIVERED, MEDIAN, P99, BATTERY, THROUGHPUT]
STATUSES = {"running": "is still running or was killed", "interrupted": "was interrupted"}


class Results(NamedTuple):
    ues: dict[str, int]  # By kind
    measures: dict[str, Any]  # By title; None where the run cannot support one


def count_ues(db: Database, run: int) -> dict[str, int]:
    by_class = db.format() >= 3 and db.rows(
        "SELECT kind, sum(ues) FROM class_summary WHERE run_id = ? AND direction = 'ul' GROUP BY 1",
        run)
    flags = db.parameters(run)
    return dict(by_class
                or db.rows("SELECT kind, count(*) FROM ues WHERE run_id = ? GROUP BY 1", run)
                or [(kind, int(text)) for kind in NOUNS
                    if (text := flags.get(kind + "Ues", "")).isdecimal()])


def read_results(db: Database, run: int) -> Results:
    values, = db.rows(f"SELECT {', '.join(MEASURES.values())} FROM summary WHERE run_id = ?", run)
    found = {**dict(zip(MEASURES, values)), BATTERY: median_years(db, run)}
    return Results(count_ues(db, run), {title: found[title] for title in TITLES})


def main_kind(db: Database, run: int) -> str:
    """The UEs that a run is judged by: the CE UEs, unless it has only normal ones."""
    ues = count_ues(db, run)
    return "normal" if ues.get("normal") and not ues.get("ce") else "ce"


def run_sentence(db: Database, run: int, results: Results, weakest: str) -> str:
    """`weakest` is a clause about the weakest cell, or empty."""
    status = db.value("SELECT status FROM runs WHERE run_id = ?", run)
    unfinished = "" if status == "complete" else f"Run {run} {STATUSES.get(status, status)}"
    kind = main_kind(db, run)
    ues = counted(results.ues.get(kind, 0), NOUNS[kind])
    rows = db.rows("SELECT direction, offered, delivered, latency_p50_s FROM summary WHERE "
                   "run_id = ? AND kind = ? AND offered > 0 ORDER BY 1 DESC", run, kind)
    if not rows:
        return (f"{unfinished}, and has no results." if unfinished else
                f"Run {run} has {ues}, and no packet of theirs was offered after the warm-up.")
    offered, delivered = (sum(row[column] for row in rows) for column in (1, 2))
    delays = [f"{shown(median, 3)} s in the {DIRECTIONS[direction]}"
              for direction, _, _, median in rows if median is not None]
    details = [f"a median latency of {listed(delays)}"] if delays else []
    if years := results.measures[BATTERY]:
        details.append(f"a median battery life of {shown(years, 3)} years")
    return ((f"{unfinished}; until then, with" if unfinished else "With")
            + f" {ues}, {shown(100 * delivered / offered)}% of {counted(offered, 'packet')} "
            + "were delivered"
            + (", at " + (", and " if len(delays) > 1 else " and ").join(details)
               if details else "")
            + (f"; {weakest}." if weakest else "."))

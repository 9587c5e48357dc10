"""The runs of a file side by side, with the settings in which they differ."""

from typing import Any

from .database import Database
from .markup import filled, note, table
from .quantities import Setting
from .results import TITLES, Results
from .scopes import own_values

MOST_COLUMNS = 6  # More runs than this get a row each.


def settings(db: Database, run: int) -> dict[str, str]:
    return db.parameters(run) | own_values(db, run)


def differences(runs: list[dict[str, str]]) -> tuple[list[str], list[list[Setting | None]]]:
    """The names of the settings that differ, and each run's values, or None where it has none."""
    names = [name for name in dict.fromkeys(name for run in runs for name in run)
             if len({run.get(name) for run in runs if run}) > 1]
    return names, [[Setting(run[name]) if name in run else None for name in names] for run in runs]


def compare_runs(db: Database, results: dict[int, Results]) -> list[str]:
    runs = db.rows("SELECT run_id, label, status, rng_run, rng_seed, module_version, simulated_s, "
                   "wall_s FROM runs ORDER BY 1")
    names, values = differences([
        {"RngRun": str(rng_run), "RngSeed": str(seed), "version": f"mtc {version}", **found}
        if (found := settings(db, run)) else {} for run, _, _, rng_run, seed, version, *_ in runs])
    titles, rows = filled(
        ["run", "label", "status", *names, *TITLES, "simulated (s)", "wall time (s)"],
        [[*run[:3], *own, *results[run[0]].measures.values(), *run[-2:]]
         for run, own in zip(runs, values)])
    unfinished = {place for place, run in enumerate(runs) if run[2] != "complete"}
    explanation = note(("Only the settings that differ are shown." if names else
                        "The runs have the same settings.")
                       + " A latency is that of the CE UEs in the slower direction.")
    if len(runs) > MOST_COLUMNS:
        return [explanation, table("runs", titles, rows, unfinished)]
    # The results stay in view above however many settings there are.
    turned: list[Any] = sorted(zip(titles, *rows), key=lambda row: row[0] in names)
    return [explanation, table("runs", ["", *(f"run {run[0]}" for run in runs)], turned[1:],
                               [titles.index("status") - 1] if unfinished else [], sortable=False)]

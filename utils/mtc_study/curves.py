"""The curves of a sweep, with 95% confidence bands over its RngRuns."""

import json
import re
from collections import defaultdict
from typing import Any

import numpy

from .database import LATENCY_P99, Database, Point
from .estimates import mean_and_margin
from .figures import panels, say_none

MEASURES = {
    "CE packets delivered (%)":
        "100.0 * sum(delivered * (kind = 'ce')) / sum(offered * (kind = 'ce'))",
    "latency of 99% of those (s)": f"max(CASE kind WHEN 'ce' THEN {LATENCY_P99} END)",
    "throughput of normal UEs (Mbit/s)":
        "nullif(sum(throughput_bps * (kind = 'normal')), 0) / 1e6"}
SCALES = {"": 1, "us": 1e-6, "ms": 1e-3, "s": 1, "min": 60, "h": 3600, "d": 86400,
          "bps": 1, "kbps": 1e3, "Mbps": 1e6}
UNITS = {"Ues$": "devices", "Bytes$": "bytes", "Distance$": "m", "Loss$|Figure$|shadowing": "dB",
         "TxPower$|P0$": "dBm", "Rate$": "bit/s", "Prbs$": "PRBs", "^Narrowbands$|cells": "count"}


def as_number(text: str) -> float | None:
    match = re.fullmatch(r"(-?\d+\.?\d*)([a-zA-Z]*)", text)
    return float(match[1]) * SCALES[match[2]] if match and match[2] in SCALES else None


def axis_label(name: str, values: list[str]) -> str:
    units = [unit for pattern, unit in UNITS.items() if re.search(pattern, name)]
    if not units and all(as_number(v) is not None for v in values) and values[0][-1].isalpha():
        units = ["s"]
    return f"{name} ({units[0]})" if units else name


def measure(db: Database, sql: str, run: int) -> Any:
    return db.value(f"SELECT {sql} FROM summary WHERE run_id = ?", run)


def draw_curves(db: Database, runs: list[tuple[int, Point]]) -> Any:
    values = {name: list(dict.fromkeys(point[name] for _, point in runs)) for name in runs[0][1]}
    numeric = {name: all(as_number(v) is not None for v in each) for name, each in values.items()}
    across = max(values, key=lambda name: (numeric[name], len(values[name])))
    place = {value: (as_number(value) or 0) if numeric[across] else index
             for index, value in enumerate(sorted(values[across]))}
    measures = {label: sql for label, sql in MEASURES.items()
                if any(measure(db, sql, run) is not None for run, _ in runs)} or MEASURES
    figure, all_axes = panels(len(measures), 3.6)
    for axes, (label, sql) in zip(all_axes, measures.items()):
        lines: dict[str, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
        for run, point in runs:
            line = ", ".join(f"{name}={value}" for name, value in point.items() if name != across)
            if (found := measure(db, sql, run)) is not None:
                lines[line][place[point[across]]].append(found)
        for line, samples in sorted(lines.items()):
            xs = sorted(samples)
            means, margins = numpy.array([mean_and_margin(samples[x]) for x in xs]).T
            colour = axes.plot(xs, means, "o-", markersize=3, label=line)[0].get_color()
            axes.fill_between(xs, numpy.maximum(means - margins, 0),
                              numpy.minimum(means + margins, 100 if "%" in label else numpy.inf),
                              color=colour, alpha=0.2, linewidth=0)
        axes.set(xlabel=axis_label(across, values[across]), ylabel=label)
        axes.ticklabel_format(useOffset=False)
        axes.locator_params(axis="x", nbins=5)
        if not numeric[across]:
            axes.set_xticks(list(place.values()), list(place), rotation=20)
        if not lines:
            say_none(axes)
    if len(values) > 1:
        all_axes[0].legend()
    return figure


def sweeps(db: Database) -> list[tuple[str, Any]]:
    """A title and a figure for each sweep in the file."""
    studies = defaultdict(list)
    if db.has("sweep_runs"):
        for run, study, text in db.rows("SELECT run_id, study, point FROM sweep_runs "
                                        "JOIN runs USING (run_id) ORDER BY run_id"):
            if point := json.loads(text):
                studies[study, tuple(sorted(point))].append((run, point))
    return [(study, draw_curves(db, runs)) for (study, _), runs in studies.items()]

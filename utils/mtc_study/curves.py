"""The curves of a sweep, with 95% confidence bands over its RngRuns."""

import re
from typing import Any

import numpy
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .figures import PALETTE, say_none
from .quantities import as_number, is_plain_number, sort_key
from .results import DELIVERED, MEDIAN, P99, TITLES
from .sweep_points import Sweep, SweepPoint

UNITS = {"Ues$": "devices", "Bytes$": "bytes", "Distance$": "m", "Loss$|Figure$|shadowing": "dB",
         "TxPower$|P0$": "dBm", "Prbs$": "PRBs", "^Narrowbands$|cells": "count"}
MARKS = {"failed": "x", "unfinished": "o"}
LOGARITHMIC_FROM = 50  # The ratio of the greatest value to the least
LEAST_GAP = 0.09  # Between two labels, as a share of the axis


class Axis:
    """The flag along the x axis. Its values are evenly spaced unless each is another number."""

    def __init__(self, name: str, values: set[str]) -> None:
        self.name = name
        ordered = sorted(sorted(values), key=sort_key)
        numbers = [number for value in ordered if (number := as_number(value)) is not None]
        self.numeric = len(set(numbers)) == len(ordered)
        self.places = dict(zip(ordered, numbers if self.numeric else range(len(ordered))))
        self.logarithmic = self.numeric and 0 < LOGARITHMIC_FROM * numbers[0] <= numbers[-1]

    def label(self, axes: Any) -> None:
        plain = all(map(is_plain_number, self.places))
        units = [unit for pattern, unit in UNITS.items() if plain and re.search(pattern, self.name)]
        axes.set(xlabel=f"{self.name} ({units[0]})" if units else self.name,
                 xscale="log" if self.logarithmic else "linear")
        axes.minorticks_off()
        # The ticks are the values as they were given, without those that would touch another.
        along = numpy.array(list(self.places.values()))
        along = numpy.log(along) if self.logarithmic else along
        gap = LEAST_GAP * (along[-1] - along[0]) if self.numeric else 0
        ticks, last = {}, -numpy.inf
        for (value, place), position in zip(self.places.items(), along):
            if position - last >= gap:
                ticks[value], last = place, position
        slanted = max(map(len, ticks)) > 4
        axes.set_xticks(list(ticks.values()), list(ticks), rotation=30 if slanted else 0,
                        ha="right" if slanted else "center", rotation_mode="anchor")


def draw_line(axes: Any, title: str, xs: list[float], points: list[SweepPoint],
              style: dict[str, Any]) -> None:
    """A point without a result leaves a gap."""
    means, margins = numpy.array([point.estimate(title) for point in points]).T
    axes.plot(xs, means, marker="o", markersize=3, **style)
    lows = numpy.maximum(means - margins, 0)
    highs = numpy.minimum(means + margins, 100 if title == DELIVERED else numpy.inf)
    axes.fill_between(xs, lows, highs, color=style["color"], alpha=0.2, linewidth=0)
    # A point between two gaps has no band, so each has a bar too.
    axes.plot([xs, xs], [lows, highs], color=style["color"], alpha=0.4, linewidth=1)


def draw_curves(sweep: Sweep) -> Any:
    across = max((Axis(name, {point.flags[name] for point in sweep.points})
                  for name in sweep.names),
                 key=lambda axis: (len(axis.places) > 1, axis.numeric, len(axis.places)))
    lines: dict[str, list[SweepPoint]] = {}
    for point in sorted(sweep.points, key=lambda point: [
            sort_key(point.flags[name]) for name in sorted(sweep.names, key=across.name.__eq__)]):
        lines.setdefault(point.text(without=across.name), []).append(point)
    styles = {line: {"color": PALETTE[place % len(PALETTE)], "label": line,
                     "linestyle": ["-", "--", ":", "-."][place // len(PALETTE) % 4]}
              for place, line in enumerate(lines)}
    titles = [title for title in TITLES if sweep.means(title)] or [DELIVERED]
    if P99 in titles and len(sweep.means(P99)) == len(sweep.means(MEDIAN)):
        titles.remove(MEDIAN)

    keys = [Line2D([], [], **style) for line, style in styles.items() if line]
    keys += [Line2D([], [], color="#222222", marker=marker, fillstyle="none", linestyle="",
                    label=f"a point with {status} runs") for status, marker in MARKS.items()
             if any(status in point.lacks() for point in sweep.points)]
    columns = max(1, min(4, 130 // max((len(key.get_label()) + 8 for key in keys), default=1)))
    legend_height = 0.22 * -(-len(keys) // columns) + 0.1
    figure = Figure(figsize=(11, 3.5 + legend_height), layout="constrained")
    gaps = [line for line, points in lines.items() if any(point.missing for point in points)]
    for axes, title in zip(figure.subplots(1, len(titles), squeeze=False)[0], titles):
        for line, points in lines.items():
            xs = [across.places[point.flags[across.name]] for point in points]
            draw_line(axes, title, xs, points, styles[line])
            # The marks of each line have a row above the panel, so that none hides another.
            for status, marker in MARKS.items():
                if marked := [x for x, point in zip(xs, points) if status in point.lacks()]:
                    height = 1.04 + gaps.index(line) * min(0.05, 0.3 / len(gaps))
                    axes.plot(marked, [height] * len(marked), marker, fillstyle="none",
                              markeredgewidth=1.5, color=styles[line]["color"], clip_on=False,
                              transform=axes.get_xaxis_transform(), label=f"{status} {line}")
        axes.set(ylabel=title)
        axes.ticklabel_format(axis="y", useOffset=False)
        if title == DELIVERED:
            bottom, top = axes.get_ylim()
            axes.set_ylim(bottom, min(top, 100 + 0.05 * (100 - bottom)))
        if not sweep.means(title):
            say_none(axes, "no results")
        across.label(axes)
    if keys:
        figure.legend(handles=keys, ncols=columns, loc="lower center")
        share = legend_height / figure.get_figheight()
        layout: Any = figure.get_layout_engine()
        layout.set(rect=(0, share, 1, 1 - share))
    return figure

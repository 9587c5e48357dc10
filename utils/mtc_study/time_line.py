"""Mobility over the time of one run, with the delay and the drops of its packets."""

import math
from collections import Counter
from typing import Any, NamedTuple

import numpy
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator

from .database import Database
from .figures import PALETTE

# The events of each panel, by its title.
PANELS = {
    "Radio link and handover failures, by the cell in which they occur":
        ["radio_link_failure", "handover_failure"],
    "Handovers, by the cell that takes the UE": ["handover"],
    "Re-establishments and reconnections, by the cell that takes the UE":
        ["reestablishment", "reconnection"],
    "Cell selections and reselections, by the cell that takes the UE": ["selection", "reselection"],
    "Tracking area updates, by the cell that takes the UE": ["tracking_area_update"],
    "Losses of coverage, by the UE's last cell": ["coverage_lost"]}
DELAY = "Delay of delivered packets, by when they were offered: the median, and dotted the longest"
DROPS = "Packets not delivered, by when they were offered"
MOST_BINS = 120
MOST_LABELS = 6
OTHERS = "other cells"
GREY = "#999999"
SHORTEST_STORM_S = 10

Series = dict[str, dict[int, int]]  # The count in each bin, by the name in the legend


class Bins(NamedTuple):
    start: float
    width: float
    number: int

    @staticmethod
    def covering(start: float, end: float) -> "Bins":
        """The narrowest bins of 1, 2 or 5 times a power of ten of which there are not too many."""
        least = max((end - start) / MOST_BINS, 0.001)
        power = 10.0 ** math.floor(math.log10(least))
        width = next(step * power for step in [1, 2, 5, 10] if step * power >= least)
        first = math.floor(start / width)
        return Bins(first * width, width, math.floor(end / width + 1e-6) + 1 - first)

    def end(self) -> float:
        return self.start + self.number * self.width

    def of(self, column: str) -> str:
        """SQL for the bin of a time. The small term keeps 0.3 s out of the bin that ends there."""
        return f"CAST(({column} - {self.start!r}) / {self.width!r} + 1e-6 AS INTEGER)"

    def hold(self, column: str) -> str:
        return f"{column} >= {self.start!r} AND {self.of(column)} < {self.number}"

    def middles(self, bins: Any) -> Any:
        return self.start + (numpy.array(list(bins)) + 0.5) * self.width


class Outage(NamedTuple):
    off: float
    on: float  # Infinite if the cells stay off
    cells: list[str]


class TimeLine:
    def __init__(self, db: Database, run: int) -> None:
        self.db, self.run = db, run
        self.names = dict(db.rows("SELECT cell_id, name FROM cells WHERE run_id = ?", run))
        self.end = float(db.value(
            "SELECT max(ifnull((SELECT max(time_s) FROM mobility WHERE run_id = ?1), 0), "
            "ifnull((SELECT max(created_s) FROM packets WHERE run_id = ?1), 0))", run))
        self.outages = self.find_outages()

    def name(self, cell: int) -> str:
        name = self.names.get(cell, f"cell{cell}")
        # The sectors of a site may share its name, and a legend leaves out what starts with "_".
        is_clear = list(self.names.values()).count(name) <= 1 and name[:1] != "_" and name != OTHERS
        return str(name) if is_clear else f"cell {cell} ({name})"

    def find_outages(self) -> list[Outage]:
        """Cells that go off and on together make one outage."""
        spans: dict[tuple[float, float], list[str]] = {}
        for cell, off, on in self.db.rows(
                "SELECT cell_id, time_s, next FROM (SELECT *, lead(time_s) OVER (PARTITION BY "
                "cell_id ORDER BY event_id) next FROM mobility WHERE run_id = ? AND event IN "
                "('cell_off', 'cell_on')) WHERE event = 'cell_off' ORDER BY event_id", self.run):
            spans.setdefault((off, math.inf if on is None else on), []).append(self.name(cell))
        return [Outage(off, on, cells) for (off, on), cells in spans.items()]

    def whole(self) -> Bins:
        return Bins.covering(0, self.end)

    def around_first_outage(self) -> Bins | None:
        """None unless the view of the whole run is too coarse to show it."""
        if not self.outages:
            return None
        off, on, _ = self.outages[0]
        if on == math.inf:
            on = off + (self.db.value(
                "SELECT max(interruption_s) FROM mobility WHERE run_id = ?1 AND time_s >= ?2 AND "
                "time_s - interruption_s <= ?2 + ?3", self.run, off, SHORTEST_STORM_S) or 0)
        length = max(on - off, SHORTEST_STORM_S)
        start, end = max(off - length / 4, 0), min(on + length, self.end)
        return Bins.covering(start, end) if 4 * (end - start) < self.end else None

    def events(self, bins: Bins) -> dict[str, Series]:
        """The panels that have any events. Only the cells with the most have a series each."""
        panel_of = {event: title for title, events in PANELS.items() for event in events}
        rows = [row for row in self.db.rows(
            "SELECT event, CASE event WHEN 'coverage_lost' THEN from_cell_id ELSE cell_id END, "
            f"{bins.of('time_s')}, count(*) FROM mobility "
            f"WHERE run_id = ? AND {bins.hold('time_s')} GROUP BY 1, 2, 3", self.run)
            if row[0] in panel_of]
        totals: Counter[int] = Counter()
        for _, cell, _, count in rows:
            totals[cell] += count
        names = {cell: self.name(cell) for cell, _ in totals.most_common(len(PALETTE))}
        panels: dict[str, Series] = {title: {} for title in PANELS}
        for event, cell, place, count in sorted(rows, key=lambda r: (r[1] not in names, r[1])):
            counts = panels[panel_of[event]].setdefault(names.get(cell, OTHERS), {})
            counts[place] = counts.get(place, 0) + count
        return {title: series for title, series in panels.items() if series}

    def delays(self, bins: Bins) -> dict[str, dict[int, tuple[float, float]]]:
        """The median and the longest in each bin, by kind of UE and direction."""
        samples: dict[str, dict[int, list[float]]] = {}
        for group, place, delay in self.db.execute(
                f"SELECT kind || ' ' || direction, {bins.of('created_s')}, finished_s - created_s "
                "FROM packets JOIN ues USING (run_id, ue_id) WHERE run_id = ? AND "
                f"outcome = 'delivered' AND {bins.hold('created_s')}", self.run):
            samples.setdefault(group, {}).setdefault(place, []).append(delay)
        return {group: {place: (sorted(each)[(len(each) - 1) // 2], max(each))
                        for place, each in samples[group].items()} for group in sorted(samples)}

    def drops(self, bins: Bins) -> Series:
        """By cause. The packets that were still queued at the end count as `pending`."""
        series: Series = {}
        for cause, place, count in self.db.rows(
                f"SELECT ifnull(drop_cause, outcome), {bins.of('created_s')}, count(*) "
                "FROM packets WHERE run_id = ? AND outcome != 'delivered' AND "
                f"{bins.hold('created_s')} GROUP BY 1, 2", self.run):
            series.setdefault(cause, {})[place] = count
        return series

    def mark_outages(self, all_axes: Any, bins: Bins) -> None:
        shown = [each for each in self.outages if each.off < bins.end() and each.on > bins.start]
        marks: dict[float, list[str]] = {}
        for off, on, cells in shown:
            for axes in all_axes:
                axes.axvspan(off, min(on, bins.end()), facecolor="#f0f0f0", zorder=0)
            who = cells[0] if len(cells) == 1 else f"{len(cells)} cells"
            for time, word in [(off, "off"), (on, "on")]:
                if bins.start <= time <= bins.end():
                    marks.setdefault(time, []).append(f"{who} {word}")
        for axes in all_axes:
            axes.vlines(list(marks), 0, 1, transform=axes.get_xaxis_transform(), colors="#444444",
                        linewidth=0.7, linestyles="dashed", zorder=0.5)
        if marks:
            top = all_axes[0].secondary_xaxis("top")
            top.set_xticks(list(marks), ["\n".join(words) if len(marks) <= MOST_LABELS else ""
                                         for words in marks.values()])

    def figure(self, bins: Bins) -> Any:
        events, delays, drops = self.events(bins), self.delays(bins), self.drops(bins)
        count = len(events) + 2
        figure = Figure(figsize=(11, 0.6 + 1.55 * count), layout="constrained")
        all_axes = figure.subplots(count, 1, sharex=True)
        cells = dict.fromkeys(name for series in events.values() for name in series
                              if name != OTHERS)
        for axes, (title, series) in zip(all_axes, events.items()):
            draw_stacks(axes, title, bins, series, dict(zip(cells, PALETTE)))
        draw_delays(all_axes[-2], bins, delays)
        causes = sorted(drops.keys() - {"pending"}, key=lambda name: -sum(drops[name].values()))
        draw_stacks(all_axes[-1], DROPS, bins, drops, dict(zip(causes, PALETTE[::-1])))
        all_axes[-1].set(xlabel="time (s)", xlim=(bins.start, bins.end()))
        all_axes[-1].ticklabel_format(axis="x", useOffset=False, style="plain")
        self.mark_outages(all_axes, bins)
        figure.align_ylabels()
        return figure


def finish_panel(axes: Any, title: str, series: int) -> None:
    axes.set_title(title, loc="left", fontsize=9, fontweight="bold")
    if series:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1.1), fontsize=8, labelspacing=0.2)
    else:
        axes.text(0.5, 0.5, "none", ha="center", transform=axes.transAxes, color="#666666")
        axes.set_yticks([])


def draw_stacks(axes: Any, title: str, bins: Bins, series: Series, colours: dict[str, str]) -> None:
    below = numpy.zeros(bins.number)
    for name, counts in series.items():
        places, heights = list(counts), list(counts.values())
        axes.bar(bins.middles(places), heights, bins.width, bottom=below[places], label=name,
                 color=colours.get(name, GREY))
        below[places] += heights
    axes.set(ylabel=f"count in {bins.width:g} s", ylim=(0, 1.1 * max(below.max(), 1)))
    axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    finish_panel(axes, title, len(series))


def draw_delays(axes: Any, bins: Bins, delays: dict[str, dict[int, tuple[float, float]]]) -> None:
    places = range(bins.number)
    for (group, found), colour in zip(delays.items(), PALETTE):
        # A bin without a delivered packet leaves a gap.
        medians, longest = numpy.array([found.get(place, (math.nan,) * 2) for place in places]).T
        axes.plot(bins.middles(places), medians, ".-", markersize=3, linewidth=1, color=colour,
                  label=group)
        axes.plot(bins.middles(places), longest, ".:", markersize=1.5, linewidth=1, color=colour)
    if delays:
        ends = [end for found in delays.values() for pair in found.values() for end in pair]
        axes.set(yscale="log", ylim=(max(min(ends), 0.001) / 2, max(*ends, 0.001) * 5))
        axes.yaxis.set_major_locator(LogLocator(numticks=8))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.minorticks_off()
    axes.set(ylabel="delay (s)")
    finish_panel(axes, DELAY, len(delays))

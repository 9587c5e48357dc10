"""The distribution of battery life over the devices of one run."""

from typing import Any

import numpy

from .database import Database
from .figures import COLOURS, all_years, panels, supported
from .markup import image, note, paragraph, table
from .quantities import quantile

ALL = "all devices"
# Each column's percentile, and the devices that it needs. With fewer, it would be just an extreme.
COLUMNS = {"shortest (years)": (0, 1), "5th percentile": (5, 20), "25th": (25, 4),
           "median": (50, 1), "75th": (75, 4), "95th": (95, 20), "longest": (100, 1)}


def median_years(db: Database, run: int) -> float | None:
    """Of all CE UEs. The summary has it if they are of one class."""
    classes = db.rows("SELECT battery_years FROM class_summary WHERE run_id = ? AND kind = 'ce' "
                      "AND direction = 'ul' AND ues > 0", run) if db.format() >= 3 else []
    if len(classes) == 1:
        median: float | None = classes[0][0]
        return median
    years = supported(all_years(db, run, "''").get("", []))
    return quantile(years, 50) if years else None


class Batteries:
    def __init__(self, db: Database, run: int) -> None:
        levels = all_years(db, run)
        self.groups = {ALL: [years for each in levels.values() for years in each], **levels}
        self.known = {group: known for group, values in self.groups.items()
                      if (known := supported(values))}

    def figure(self) -> Any:
        figure, (histogram, cumulative) = panels(2)
        levels = {group: years for group, years in self.known.items() if group != ALL}
        edges = numpy.linspace(0, 1.02 * max(years[-1] for years in self.known.values()), 51)
        if levels:
            histogram.hist(list(levels.values()), edges, stacked=True,
                           color=[COLOURS[group] for group in levels])
        histogram.set(ylabel="devices")
        histogram.locator_params(axis="y", integer=True)
        steps = numpy.linspace(0, 1, 1001)
        for group, years in self.known.items():
            cumulative.plot(numpy.quantile(years, steps, method="inverted_cdf"), 100 * steps,
                            "--" if group == ALL else "-", color=COLOURS.get(group, "#222222"),
                            label=group, zorder=3 if group == ALL else 2)
        cumulative.set(ylabel="devices with at most this life (%)")
        cumulative.legend(loc="center left", bbox_to_anchor=(1, 0.5))
        for axes in histogram, cumulative:
            axes.set(xlabel="years at this run's mean power", xlim=(0, edges[-1]))
        return figure

    def rows(self) -> list[Any]:
        rows = []
        for group, values in self.groups.items():
            known = self.known.get(group, [])
            rows.append([group, len(values), sum(map(bool, values)),
                         *(quantile(known, percent) if len(known) >= fewest else None
                           for percent, fewest in COLUMNS.values())])
        return rows

    def describe(self) -> list[str]:
        title, devices = "Battery life", self.groups[ALL]
        if not devices:
            return [f"<h3>{title}</h3>", paragraph("No CE UEs were logged.")]
        if not any(devices):
            return [f"<h3>{title}</h3>", paragraph("The run has no battery life for any device.")]
        if not self.known:
            return [f"<h3>{title}</h3>", paragraph(
                f"Only {sum(map(bool, devices)):,} of {len(devices):,} devices have a battery "
                "life, which takes a delivered packet. A distribution needs more than half of "
                "them, and so a run at least as long as the time between a device's packets.")]
        return [f"<h3>{title}</h3>", image(title, self.figure()),
                note("A device has a battery life once it has delivered a packet, and a group has "
                     "a distribution if more than half of its devices have one."),
                table("battery", ["group", "devices", "with a battery life", *COLUMNS],
                      self.rows())]

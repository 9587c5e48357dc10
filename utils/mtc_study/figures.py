"""The figures of one run. Each function returns None if the run has nothing to show."""

from collections import Counter
from typing import Any

import numpy
from matplotlib import rcParams
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter, MaxNLocator

from .database import Database

rcParams.update({"text.parse_math": False, "font.size": 9, "axes.spines.top": False,
                 "axes.spines.right": False, "legend.frameon": False})

# Colours that those with any colour vision tell apart (Okabe and Ito).
COLOURS = {"normal": "#999999", "CE 0": "#56b4e9", "CE 1": "#009e73", "CE 2": "#e69f00",
           "CE 3": "#cc79a7", "beyond": "#000000"}
GROUP = "CASE WHEN kind = 'normal' THEN kind ELSE ifnull('CE ' || ce_level, 'beyond') END"
CHANNELS = ["pdcch", "epdcch", "mpdcch", "pdsch", "phich", "prach", "pusch", "pucch"]


def panels(count: int, height: float = 3.2) -> tuple[Any, Any]:
    figure = Figure(figsize=(11, height), layout="constrained")
    return figure, figure.subplots(1, count, squeeze=False)[0]


def say_none(axes: Any) -> None:
    axes.text(0.5, 0.5, "none", ha="center", transform=axes.transAxes, color="#666666")
    axes.set(xticks=[], yticks=[])


def draw_counts(axes: Any, counts: dict[str, int], title: str, unit: str) -> None:
    counts = {name: count for name, count in counts.items() if count}
    axes.set(title=title, xlabel=unit)
    axes.bar_label(axes.barh(list(counts), list(counts.values()), color="#0072b2"),
                   [f"{count:,}" for count in counts.values()], padding=2)
    axes.margins(x=0.3)
    axes.xaxis.set_major_locator(MaxNLocator(3, integer=True))
    axes.invert_yaxis()
    if not counts:
        say_none(axes)


def levels(db: Database, run: int) -> Any:
    warmup = float(db.parameters(run).get("warmup", "0").rstrip("s"))
    delays: dict[str, list[float]] = {}
    offered: Counter[str] = Counter()
    for group, delay in db.execute(
            f"SELECT {GROUP}, CASE outcome WHEN 'delivered' THEN finished_s - created_s END "
            "FROM packets JOIN ues USING (run_id, ue_id) WHERE run_id = ? AND created_s >= ?",
            run, warmup):
        offered[group] += 1
        if delay is not None:
            delays.setdefault(group, []).append(delay)
    if not offered:
        return None
    figure, (delivery, latency, battery) = panels(3)
    groups = [group for group in COLOURS if offered[group]]
    shares = [100 * len(delays.get(group, [])) / offered[group] for group in groups]
    delivery.bar_label(delivery.bar(groups, shares, color=[COLOURS[g] for g in groups]), fmt="%.1f")
    delivery.set(title="Delivery", ylabel="packets delivered (%)", ylim=(0, 108))

    steps = numpy.linspace(0, 1, 501)
    for group in filter(delays.__contains__, groups):
        latency.semilogx(numpy.quantile(delays[group], steps), 100 * steps, color=COLOURS[group],
                         label=group)
    latency.set(title="Latency", xlabel="delay (s)", ylabel="delivered packets within it (%)")
    latency.xaxis.set_major_formatter("{x:g}")
    latency.xaxis.set_minor_formatter(LogFormatter())
    latency.legend(loc="center left", bbox_to_anchor=(1, 0.5)) if delays else say_none(latency)

    years = {f"CE {level}": [row[0] for row in db.rows(
        "SELECT battery_years FROM ues WHERE run_id = ? AND ce_level = ? AND battery_years > 0",
        run, level)] for level in range(4)}
    years = {group: values for group, values in years.items() if values}
    battery.set(title="Battery life", ylabel="years at this run's mean power",
                xlabel="quartiles, 5th and 95th percentile")
    if years:
        battery.boxplot(list(years.values()), whis=(5, 95), showfliers=False)
        battery.set(xticklabels=list(years), ylim=(0, None))
    else:
        say_none(battery)
    return figure


def channels(db: Database, run: int) -> Any:
    count = Counter(db.counters(run))
    names = [name for name in CHANNELS if count[name + "_available"]]
    if not names:
        return None
    figure, (use, blocking, collisions) = panels(3)
    for suffix, label, colour in [("_used", "normal UEs", "#999999"),
                                  ("_used_ce", "CE UEs", "#0072b2")]:
        use.barh(names, [100 * count[n + suffix] / count[n + "_available"] for n in names],
                 color=colour, label=label)
    use.set(title="Use", xlabel="units used (% of those available)", xlim=(0, None))
    use.invert_yaxis()
    use.legend(loc="best")
    draw_counts(blocking, {name.removeprefix("blocked_"): value for name, value in count.items()
                           if name.startswith("blocked_") and not name.endswith("_ce")},
                "Blocking", "occasions without room")
    draw_counts(collisions, {name.removeprefix("collisions_").replace("_", " "): value
                             for name, value in count.items() if "_with_" in name},
                "Collisions", "transmissions")
    return figure

"""The figures of one run. Each function returns None if the run has nothing to show."""

from collections import Counter
from typing import Any

import numpy
from matplotlib import rcParams
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter, MaxNLocator

from .database import Database
from .markup import shown
from .quantities import as_number

rcParams.update({"text.parse_math": False, "font.size": 9, "axes.spines.top": False,
                 "axes.spines.right": False, "legend.frameon": False})

# Colours that those with any colour vision tell apart (Okabe and Ito).
COLOURS = {"normal": "#999999", "CE 0": "#56b4e9", "CE 1": "#009e73", "CE 2": "#e69f00",
           "CE 3": "#cc79a7", "beyond": "#000000"}
PALETTE = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#000000", "#d55e00"]
GROUP = "CASE WHEN kind = 'normal' THEN kind ELSE ifnull('CE ' || ce_level, 'beyond') END"
OUT_OF_COVERAGE = "(refusal IS 'out_of_coverage' OR kind = 'ce' AND ce_level IS NULL)"
CHANNELS = ["pdcch", "epdcch", "mpdcch", "pdsch", "phich", "prach", "pusch", "pucch"]
FEWEST_FOR_A_BOX = 20  # With fewer, the 95th percentile is just the greatest.


def panels(count: int, height: float = 3.2) -> tuple[Any, Any]:
    figure = Figure(figsize=(11, height), layout="constrained")
    return figure, figure.subplots(1, count, squeeze=False)[0]


def say_none(axes: Any, text: str = "none") -> None:
    axes.text(0.5, 0.5, text, ha="center", transform=axes.transAxes, color="#666666")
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


def warmup_s(db: Database, run: int) -> float:
    return as_number(db.parameters(run).get("warmup", "0")) or 0


def all_years(db: Database, run: int, group_sql: str = GROUP) -> dict[str, list[float | None]]:
    """The battery life of each device, or None, in groups that are by default the CE levels."""
    groups: dict[str, list[float | None]] = {}
    # Earlier releases stored one for a device that had delivered nothing, too.
    for group, years in db.execute(
            f"SELECT {group_sql}, CASE WHEN ue_id IN (SELECT ue_id FROM packets WHERE "
            "run_id = ?1 AND outcome = 'delivered') THEN battery_years END FROM ues "
            "WHERE run_id = ?1 AND kind = 'ce'", run):
        groups.setdefault(group, []).append(years)
    return {group: groups[group] for group in sorted(groups, key=str)}


def supported(values: list[float | None]) -> list[float]:
    """The battery lives of a group in order, or none unless most of its devices have one."""
    known = sorted(years for years in values if years)
    return known if 2 * len(known) > len(values) else []


def battery_years(db: Database, run: int, group_sql: str = GROUP) -> dict[str, list[float]]:
    return {group: known for group, values in all_years(db, run, group_sql).items()
            if (known := supported(values))}


def draw_batteries(axes: Any, years: dict[str, list[float]]) -> None:
    axes.set(title="Battery life", ylabel="years at this run's mean power")
    if not years:
        say_none(axes, "too few devices reported")
        return
    for place, values in enumerate(years.values()):
        if len(values) >= FEWEST_FOR_A_BOX:
            axes.boxplot([values], positions=[place], widths=0.5, whis=(5, 95), showfliers=False)
        else:
            axes.plot([place] * len(values), values, ".", color="#000000")
    axes.set_xticks(range(len(years)), list(years))
    axes.set(xlabel="quartiles, 5th and 95th percentile,\nor a point for each device",
             xlim=(-0.5, len(years) - 0.5), ylim=(0, None))


def levels(db: Database, run: int) -> Any:
    return by_group(db, run, GROUP, COLOURS, with_batteries=False)


def classes(db: Database, run: int) -> Any:
    """Shows as many classes as there are colours: those with the most UEs."""
    largest = db.rows("SELECT class_id, kind FROM class_summary WHERE run_id = ? GROUP BY 1, 2 "
                      "HAVING sum(offered) > 0 ORDER BY max(ues) DESC, 1, 2 LIMIT ?",
                      run, len(PALETTE))
    names = [f"{class_id} {kind}" for class_id, kind in sorted(largest)]
    return by_group(db, run, "class_id || ' ' || kind", dict(zip(names, PALETTE)),
                    with_batteries=True)


def by_group(db: Database, run: int, group_sql: str, colours: dict[str, str],
             with_batteries: bool) -> Any:
    delays: dict[str, list[float]] = {}
    offered: Counter[str] = Counter()
    for group, delay in db.execute(
            f"SELECT {group_sql}, CASE outcome WHEN 'delivered' THEN finished_s - created_s END "
            "FROM packets JOIN ues USING (run_id, ue_id) WHERE run_id = ? AND created_s >= ?",
            run, warmup_s(db, run)):
        offered[group] += 1
        if delay is not None:
            delays.setdefault(group, []).append(delay)
    if not offered:
        return None
    figure, (delivery, latency, *battery) = panels(2 + with_batteries)
    groups = [group for group in colours if offered[group]]
    shares = [100 * len(delays.get(group, [])) / offered[group] for group in groups]
    delivery.bar_label(delivery.bar(groups, shares, color=[colours[g] for g in groups]),
                       list(map(shown, shares)))
    delivery.set(title="Delivery", ylabel="packets delivered (%)", ylim=(0, 108))

    steps = numpy.linspace(0, 1, 501)
    for group in filter(delays.__contains__, groups):
        # Each step is a packet, so that a few packets do not pass for a smooth distribution.
        latency.semilogx(numpy.quantile(delays[group], steps, method="inverted_cdf"), 100 * steps,
                         color=colours[group], label=group)
    latency.set(title="Latency", xlabel="delay (s)", ylabel="delivered packets within it (%)")
    latency.xaxis.set_major_formatter("{x:g}")
    latency.xaxis.set_minor_formatter(LogFormatter())
    latency.legend(loc="center left", bbox_to_anchor=(1, 0.5)) if delays else say_none(latency)

    if with_batteries:
        years = battery_years(db, run, group_sql)
        draw_batteries(battery[0], {group: years[group] for group in colours if group in years})
    return figure


def shares_used(count: Counter[str]) -> dict[str, tuple[float, float]]:
    """The percentage of each channel that all UEs occupied, and that CE UEs did."""
    # Earlier releases counted each party to a collision, and a sum above the whole is no share.
    return {name: (100 * count[name + "_used"] / whole, 100 * count[name + "_used_ce"] / whole)
            for name in CHANNELS
            if (whole := count[name + "_available"]) and count[name + "_used"] <= whole}


def channels(db: Database, run: int) -> Any:
    count = Counter(db.counters(run))
    shares = shares_used(count)
    if not shares:
        return None
    figure, (use, blocking, collisions) = panels(3)
    for part, (label, colour) in enumerate([("normal UEs", "#999999"), ("CE UEs", "#0072b2")]):
        use.barh(list(shares), [share[part] for share in shares.values()], color=colour,
                 label=label)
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

"""The capacity searches of a file: the answer, the curve and the runs of each."""

from typing import Any, NamedTuple

from .comparison import differences, settings
from .database import SEARCH_PREFIX, Database
from .figures import PALETTE, panels
from .markup import command, filled, note, paragraph, picture, shown, table

BLUE, GREY, RED, INK = "#0072b2", "#888888", "#d55e00", "#222222"
STAGES = ["pilot", "estimate", "experiment"]
# A search chooses these for each run, so they do not set one search apart from another.
CHOSEN = ["ceUes", "scaledUes", "periodFactor", "duration", "warmup", "drain", "detail", "maxLate",
          "deadline"]


class Search(NamedTuple):
    """A row of `capacity`."""
    capacity_id: int
    run_id: int | None
    study: str
    devices: int
    low: int | None
    high: int | None
    bottleneck: str
    cell_id: int | None
    cell_name: str | None
    ce_level: int | None
    delivered_percent: float
    within_s: float
    precise: int
    listed_devices: int | None
    answer: str
    evidence: str | None

    def sentences(self) -> list[str]:
        return [self.answer, *(self.evidence or "").splitlines()]


class Trial(NamedTuple):
    """A row of `capacity_runs`."""
    run_id: int
    stage: str
    change: str | None
    devices: int
    rng_run: int
    offered: int
    in_time: int
    steady: int

    def percent(self) -> float:
        return 100 * self.in_time / self.offered


def read_searches(db: Database) -> list[Search]:
    return [Search(*row) for row in db.rows(
        f"SELECT {', '.join(Search._fields)} FROM capacity ORDER BY 1")
        ] if db.has("capacity") else []


def unfinished_searches(db: Database, finished: list[Search]) -> list[str]:
    """The commands of those that have runs and no answer."""
    studies = db.rows("SELECT DISTINCT study FROM sweep_runs") if db.has("sweep_runs") else []
    return [study for study, in studies if study.startswith(SEARCH_PREFIX)
            and all(study != search.study for search in finished)]


def read_trials(db: Database, search: Search) -> list[Trial]:
    return [Trial(*row) for row in db.rows(
        f"SELECT {', '.join(Trial._fields)} FROM capacity_runs WHERE capacity_id = ? "
        "ORDER BY stage = 'experiment', change, devices, stage DESC, rng_run", search.capacity_id)
        ] if db.has("capacity_runs") else []


def runs_of(db: Database, search: Search) -> set[int | None]:
    return {search.run_id, *(trial.run_id for trial in read_trials(db, search))}


def pooled(trials: list[Trial]) -> dict[int, float]:
    """The percentage in time at each load, over the packets of all its runs."""
    loads: dict[int, list[Trial]] = {}
    for trial in trials:
        loads.setdefault(trial.devices, []).append(trial)
    return {devices: 100 * sum(t.in_time for t in each) / sum(t.offered for t in each)
            for devices, each in sorted(loads.items())}


def draw_trials(axes: Any, trials: list[Trial]) -> None:
    def mark(label: str, chosen: list[Trial], marker: str, **style: Any) -> None:
        if chosen:
            axes.plot([t.devices for t in chosen], [t.percent() for t in chosen], marker,
                      label=label, **style)

    pilots, estimates, experiments = ([t for t in trials if t.stage == each] for each in STAGES)
    # Pilot runs are short and fare better, so they only continue the curve of the full runs.
    full = pooled(estimates)
    beyond = [t for t in pilots if not (full and min(full) <= t.devices <= max(full))]
    curve = dict(sorted((pooled(beyond) | full).items()))
    axes.plot(list(curve), list(curve.values()), color=BLUE, linewidth=1,
              label="all runs of a load")
    mark("pilot run", pilots, "o", color=GREY, markerfacecolor="white", markersize=5)
    mark("run of the estimate", estimates, "o", color=BLUE, markersize=4)
    for place, change in enumerate(dict.fromkeys(t.change for t in experiments)):
        mark(f"doubled: {change}", [t for t in experiments if t.change == change],
             "^sDvP"[place % 5], color=PALETTE[1 + place % (len(PALETTE) - 1)], markersize=5)
    mark("not steady", [t for t in trials if not t.steady], "x", color=RED, markersize=9)


def percent_range(least: float) -> tuple[float, float]:
    margin = 0.04 * (100 - max(least, 0))
    return max(least, 0) - margin, 100 + margin


def capacity_curve(search: Search, trials: list[Trial]) -> Any:
    """The whole search, and beside it a close view of where the curve meets the target."""
    if not (trials := [trial for trial in trials if trial.offered]):
        return None
    # Where no number of devices meets the target, there is nothing to look at closely.
    figure, all_axes = panels(2 if search.devices else 1, 3.8)
    low = search.devices if search.low is None else search.low
    right = 1.05 * max(search.high or 0, search.devices, *(trial.devices for trial in trials))
    high = 2 * right if search.high is None else search.high
    spare = max(100 - search.delivered_percent, 0.1)
    least = min(100 - 2 * spare, *(trial.percent() for trial in trials))
    for axes in all_axes:
        draw_trials(axes, trials)
        axes.axhline(search.delivered_percent, color=RED, linestyle="--", linewidth=1,
                     label=f"target: {shown(search.delivered_percent)}%")
        axes.axvline(search.devices, color=INK, linewidth=1, label=(
            f"capacity: {'at least ' if search.high is None else ''}{search.devices:,}"))
        axes.axvspan(low, high, color=BLUE, alpha=0.13, linewidth=0, label=(
            f"95% interval: {low:,} " + ("or more" if search.high is None else f"to {high:,}")))
        if search.listed_devices and search.listed_devices <= right:
            axes.axvline(search.listed_devices, color=INK, linestyle=":", linewidth=1,
                         label=f"in your file: {search.listed_devices:,}")
        axes.set(xlabel="devices", ylabel=f"packets within {shown(search.within_s)} s (%)")
        axes.ticklabel_format(axis="y", useOffset=False)
        axes.xaxis.set_major_formatter("{x:,.0f}")
        axes.locator_params(axis="x", nbins=5, integer=True)
    all_axes[0].set(title="The whole search", xlim=(0, right), ylim=percent_range(least))
    near = [low, search.high or search.devices, *(t.devices for t in trials if t.stage != "pilot")]
    margin = max(0.15 * (max(near) - min(near)), 0.03 * max(near), 1)
    for close in all_axes[1:]:
        close.set(title="Near the target", xlim=(max(min(near) - margin, 0), max(near) + margin),
                  ylim=percent_range(max(least, 100 - 4 * spare)))
    all_axes[-1].legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure


def describe_search(db: Database, search: Search) -> list[str]:
    if not (trials := read_trials(db, search)):
        return [command(search.study)]
    return [
        command(search.study),
        picture("Capacity curve", capacity_curve(search, trials), "No run offered a packet."),
        *([] if search.precise else
          [paragraph("The search ended before its interval was as narrow as was asked for.")]),
        note("A run that is not steady had queues that still grew, or a cell that collapsed."),
        table(f"search-{search.capacity_id}", *filled(
            ["run", "stage", "doubled", "devices", "RngRun", "offered", "in time", "in time (%)",
             "steady"],
            [[*t[:-1], t.percent() if t.offered else None, "yes" if t.steady else "no"]
             for t in trials]), marked={place for place, t in enumerate(trials) if not t.steady})]


def compare_searches(db: Database, searches: list[Search]) -> str:
    names, values = differences([
        {name: value for name, value in settings(db, search.run_id).items() if name not in CHOSEN}
        if search.run_id is not None else {} for search in searches])
    return table("searches", *filled(
        ["search", *names, "target (%)", "within (s)", "capacity (devices)", "95% interval from",
         "to", "precise", "bottleneck", "cell", "cell's name", "CE level", "run"],
        [[s.capacity_id, *own, s.delivered_percent, s.within_s, s.devices, s.low, s.high,
          "yes" if s.precise else "no", s.bottleneck, s.cell_id, s.cell_name, s.ce_level, s.run_id]
         for s, own in zip(searches, values)]))

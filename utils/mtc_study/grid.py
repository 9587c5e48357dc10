"""The resource grid of one cell over time."""

from typing import Any

from matplotlib.collections import PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from .database import Database

COLOURS = {"normal UEs": "#cccccc", "CE control": "#e69f00", "CE data": "#0072b2",
           "CE PUCCH": "#009e73", "preamble": "#cc79a7", "PBCH": "#000000", "PBCH copy": "#7b3294"}
COLLIDED = "#d7191c"
PANELS = {"dl_prb": "downlink PRB", "ul_prb": "uplink PRB", "cce": "CCE", "preamble": "preamble"}
KINDS = {"pdsch": "CE data", "pusch": "CE data", "pucch": "CE PUCCH", "prach": "preamble"}
SUBFRAMES = 200


def choose_window(db: Database, run: int) -> tuple[int, int, int] | None:
    """Round the first collision, or else the first bundle, or else the first transmission."""
    for condition in ["outcome = 'collided'", "repetitions > 1", "1"]:
        for cell, first in db.rows("SELECT cell_id, first_subframe FROM transmissions "
                                   f"WHERE run_id = ? AND {condition} ORDER BY tx_id LIMIT 1", run):
            return cell, max(first - SUBFRAMES // 4, 0), SUBFRAMES
    return None


def rectangles(grid: str, unit: int, units: int, prbs: int) -> list[tuple[str, float, float]]:
    """The panel, the lower edge and the height of what a row of occupancy covers."""
    if grid == "ecce":
        return [("dl_prb", unit / 4, units / 4)]
    if grid == "ul_subcarrier":
        return [("ul_prb", unit / 12, units / 12)]
    if grid == "pucch":
        return [("ul_prb", prb, 1) for prb in [unit // 72, prbs - 1 - unit // 72]]
    return [(grid, unit, units)] if grid in PANELS else []


def resource_grid(db: Database, run: int, window: tuple[int, int, int] | None) -> Any:
    if not (default := choose_window(db, run)):
        return None
    cell, start, length = window or default
    settings = db.parameters(run)
    prbs = int(settings["Prbs"])
    patches: dict[str, list[Any]] = {"dl_prb": [], "ul_prb": []}
    for kind, channel, outcome, first, last, *place in db.rows(
            "SELECT kind, channel, outcome, o.first_subframe, o.last_subframe, grid, first_unit, "
            "units FROM transmissions t JOIN occupancy o USING (run_id, tx_id) JOIN ues "
            "USING (run_id, ue_id) WHERE run_id = ? AND t.cell_id = ? AND carrier = 0 AND "
            "t.last_subframe >= ? AND t.first_subframe < ? "
            "ORDER BY outcome = 'collided', kind DESC",
            run, cell, start, start + length):
        colour = COLOURS["normal UEs" if kind == "normal" else KINDS.get(channel, "CE control")]
        grid, unit, units = place
        hit = outcome == "collided"
        for panel, low, height in rectangles(grid, unit, units, prbs):
            patches.setdefault(panel, []).append(Rectangle(
                (first, low), last - first + 1, height, facecolor=colour,
                edgecolor=COLLIDED if hit else "white", linewidth=1.5 if hit else 0.2))

    copies = settings["PbchSubframes"].split(",")
    for t in range(start, start + length):
        if t % 10 == 0 or str(t % 10) in copies:
            patches["dl_prb"].append(Rectangle((t + 0.3, prbs / 2 - 3), 0.4, 6, linewidth=0,
                                               color=COLOURS["PBCH copy" if t % 10 else "PBCH"]))

    shown = [panel for panel in PANELS if panel in patches]
    heights = [2.2 if panel.endswith("prb") else 1.2 for panel in shown]
    figure = Figure(figsize=(11, 0.8 + sum(heights)), layout="constrained")
    all_axes = figure.subplots(len(shown), sharex=True, height_ratios=heights)
    for axes, panel in zip(all_axes, shown):
        axes.add_collection(PatchCollection(patches[panel], match_original=True))
        axes.autoscale()
        axes.set(ylabel=PANELS[panel], xlim=(start, start + max(length, 1)),
                 ylim=(0, prbs if panel.endswith("prb") else None))
    all_axes[-1].set_xlabel(f"subframe (ms) in cell {cell}")
    all_axes[-1].ticklabel_format(useOffset=False, style="plain")
    keys = [Patch(color=colour, label=name) for name, colour in COLOURS.items()]
    keys.append(Patch(facecolor="white", edgecolor=COLLIDED, label="collided"))
    all_axes[0].legend(handles=keys, ncols=8, loc="lower center", bbox_to_anchor=(0.5, 1))
    return figure

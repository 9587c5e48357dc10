"""The map of the UEs that fail. It has every one of them, however many UEs the run has."""

import math
from typing import Any

import numpy
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from .cell_table import CellTable
from .failures import Failures
from .site_map import INK, Cell, Frame, Map

# The colour and the marker of each of `Failures.kinds`
STYLES = [("#7b3294", "s"), ("#d55e00", "X"), ("#0072b2", "^")]
GREY = "#d0d0d0"
MOST_NAMES = 25


def towards(azimuth: float, points: float) -> tuple[float, float]:
    return points * math.sin(math.radians(azimuth)), points * math.cos(math.radians(azimuth))


def widest_gap(azimuths: list[float]) -> float:
    """The direction that is farthest from those of a site's sectors."""
    starts = sorted(azimuths) or [0]
    start, end = max(zip(starts, [*starts[1:], starts[0] + 360]), key=lambda gap: gap[1] - gap[0])
    return (start + end) / 2


def label_sites(axes: Any, chart: Map, frame: Frame, cells: CellTable) -> None:
    """Points out the weakest cell, and names the sites if they are few and have names."""
    named: dict[tuple[float, float], list[Cell]] = {}
    weakest = cells.weakest()
    for cell in filter(frame.holds, chart.cells):
        if cells.cells[cell.cell_id].name not in (None, f"cell{cell.cell_id}"):
            named.setdefault((cell.x, cell.y), []).append(cell)
        if cell.cell_id == weakest:
            axes.annotate(f"weakest: cell {weakest}", (cell.x, cell.y),
                          towards(cell.azimuth or 0, 65), textcoords="offset points",
                          ha="center", va="center", fontweight="bold", zorder=6,
                          arrowprops={"arrowstyle": "-", "color": INK, "linewidth": 2.5},
                          bbox={"facecolor": "white", "edgecolor": INK, "pad": 2, "alpha": 0.8})
    if len(named) > MOST_NAMES:
        return
    for place, sectors in named.items():
        x, y = towards(widest_gap([c.azimuth for c in sectors if c.azimuth is not None]), 14)
        axes.annotate(str(cells.cells[sectors[0].cell_id].name)[:30], place, (x, y), zorder=5,
                      textcoords="offset points", va="center",
                      ha="left" if x > 4 else "right" if x < -4 else "center",
                      path_effects=[withStroke(linewidth=3, foreground="white")])


def failure_map(chart: Map, failures: Failures, cells: CellTable) -> Any:
    """Returns None unless a UE that fails has a position."""
    rows = numpy.array(failures.select(f"{chart.place}, failure", ""), dtype=float).reshape(-1, 3)
    if not len(rows := rows[~numpy.isnan(rows).any(axis=1)]):
        return None
    frame = chart.frame([*chart.served(), rows.min(axis=0), rows.max(axis=0)])
    figure = Figure(figsize=(11, 7.6), layout="constrained")
    axes = figure.subplots()
    axes.plot([ue.x for ue in chart.ues], [ue.y for ue in chart.ues], "o", color=GREY,
              markersize=4 if len(chart.ues) < 2000 else 2, markeredgewidth=0, zorder=1)
    keys = [Line2D([], [], color=GREY, marker="o", linestyle="",
                   label="all UEs" if chart.step == 1 else f"one UE in {chart.step}")]
    for failure, (colour, marker) in enumerate(STYLES):
        if count := len(points := rows[rows[:, 2] == failure]):
            style: dict[str, Any] = {"color": colour, "marker": marker, "linestyle": "",
                                     "label": f"{count:,} {failures.kinds[failure]}"}
            # The fewer there are of a kind, the larger they are drawn, and the further on top.
            axes.plot(points[:, 0], points[:, 1], markersize=numpy.clip(150 / count ** 0.5, 1.2, 7),
                      markeredgewidth=0, zorder=2 + 1 / (1 + count), **style)
            keys.append(Line2D([], [], **style))
    chart.draw_sites(axes, frame, "", scale=1.5)
    label_sites(axes, chart, frame, cells)
    axes.legend(handles=keys + chart.site_keys(), loc="upper left", bbox_to_anchor=(1, 1))
    return figure

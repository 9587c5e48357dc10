"""The map of one run: its sites with their sectors, and its UEs."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from .database import Database
from .figures import COLOURS, GROUP

MOST_POINTS = 30000
KM_PER_DEGREE = 111.2
LEAST_SIDE_KM = 0.2
PANEL_POINTS = 300  # About the side of a panel
INK = "#222222"
SITE_STYLE: dict[str, Any] = {"facecolors": "white", "edgecolors": INK, "linewidths": 0.8}


class Cell(NamedTuple):
    x: float
    y: float
    cell_id: int
    azimuth: float | None


class Ue(NamedTuple):
    x: float
    y: float
    cell_id: int
    group: str
    loss: float


class Frame(NamedTuple):
    """What a panel shows: a square on the ground, in the units of the axes."""
    left: float
    bottom: float
    width: float
    height: float

    def holds(self, cell: Cell) -> bool:
        return 0 <= cell.x - self.left <= self.width and 0 <= cell.y - self.bottom <= self.height


def longitude_label(degrees: float, step: float) -> str:
    """Has the decimals that ticks at least `step` apart need, and says -179 for 181."""
    decimals = max(0, -math.floor(math.log10(step)))
    degrees = round(degrees, decimals) + 0.0  # The sum turns -0 into 0.
    if abs(degrees) > 180:
        degrees = (degrees + 180) % 360 - 180
    return f"{degrees:.{decimals}f}".replace("-", "\N{MINUS SIGN}")


class Map:
    """Positions are longitude and latitude if the run has them, and otherwise km."""

    def __init__(self, db: Database, run: int) -> None:
        has_cells = db.format() >= 2
        origin = has_cells and db.rows(
            "SELECT longitude, latitude FROM cells WHERE run_id = ?1 AND latitude NOT NULL UNION "
            "ALL SELECT longitude, latitude FROM ues WHERE run_id = ?1 AND latitude NOT NULL "
            "LIMIT 1", run)
        self.degrees = bool(origin)
        # Longitudes are taken within half a turn of the first, so the antimeridian is no edge.
        place = (f"longitude - 360 * round((longitude - ({origin[0][0]:f})) / 360), latitude"
                 if origin else "x_m / 1000, y_m / 1000")
        self.place = place
        placed = f"run_id = ? AND {'latitude' if origin else 'x_m'} NOT NULL"
        self.step = -(-db.value(f"SELECT count(*) FROM ues WHERE {placed}", run) // MOST_POINTS)
        self.ues = [Ue(*row) for row in db.rows(
            f"SELECT {place}, cell_id, {GROUP}, coupling_loss_db FROM ues "
            f"WHERE {placed} AND ue_id % ? = 0", run, self.step)]
        self.cells = [Cell(*row) for row in db.rows(
            f"SELECT {place}, cell_id, azimuth_deg FROM cells WHERE {placed}", run)
        ] if has_cells else []

    def served(self) -> list[Cell | Ue]:
        """The UEs and their cells."""
        serving = {ue.cell_id for ue in self.ues}
        return [*self.ues, *(cell for cell in self.cells if cell.cell_id in serving)]

    def frame(self, points: Sequence[Sequence[Any]]) -> Frame:
        """Each point starts with its x and y."""
        xs, ys = [point[0] for point in points], [point[1] for point in points]
        x, y = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
        narrowing = max(math.cos(math.radians(y)), 1e-3) if self.degrees else 1
        height = 1.12 * max((max(xs) - min(xs)) * narrowing, max(ys) - min(ys),
                            LEAST_SIDE_KM / (KM_PER_DEGREE if self.degrees else 1))
        return Frame(x - height / narrowing / 2, y - height / 2, height / narrowing, height)

    def draw_sites(self, axes: Any, frame: Frame, title: str, scale: float = 1) -> None:
        """Also frames and labels the panel, whose side is `scale` times the usual."""
        axes.set(title=title, xlim=(frame.left, frame.left + frame.width),
                 ylim=(frame.bottom, frame.bottom + frame.height),
                 aspect=frame.width / frame.height,
                 xlabel="longitude (°)" if self.degrees else "x (km)",
                 ylabel="latitude (°)" if self.degrees else "y (km)")
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        axes.ticklabel_format(useOffset=False, style="plain")
        if self.degrees:
            axes.xaxis.set_major_formatter(lambda x, _: longitude_label(x, frame.width / 5))
        if not (cells := list(filter(frame.holds, self.cells))):
            return
        sites = numpy.array(list(dict.fromkeys((cell.x, cell.y) for cell in cells)))
        reach = scale * sector_length(sites / [frame.width, frame.height] * PANEL_POINTS)
        if sectors := [(c.x, c.y, c.azimuth) for c in cells if c.azimuth is not None]:
            xs, ys, azimuths = zip(*sectors)
            rays = axes.scatter(xs, ys, s=reach ** 2, facecolors="none", edgecolors=INK,
                                linewidths=min(1.5, reach / 8), zorder=3, label="sector")
            rays.set_paths([Path([(0, 0), (math.sin(angle), math.cos(angle))])
                            for angle in map(math.radians, azimuths)])
        axes.scatter(*sites.T, s=max(0.45 * reach, 3.5) ** 2, zorder=4, label="site", **SITE_STYLE)

    def draw_ues(self, figure: Any, by_level: Any, by_loss: Any) -> None:
        size = min(20, max(2, 5000 / len(self.ues)))
        for group, colour in COLOURS.items():
            if points := [(ue.x, ue.y) for ue in self.ues if ue.group == group]:
                by_level.scatter(*zip(*points), s=size, color=colour, label=group, linewidths=0)
        xs, ys, _, _, losses = zip(*self.ues)
        figure.colorbar(by_loss.scatter(xs, ys, s=size, c=losses, linewidths=0),
                        label="coupling loss (dB)", shrink=0.8)

    def keys(self) -> list[Any]:
        groups = {ue.group for ue in self.ues}
        keys = [Line2D([], [], color=colour, marker="o", linestyle="", label=group)
                for group, colour in COLOURS.items() if group in groups]
        return keys + self.site_keys()

    def site_keys(self) -> list[Any]:
        keys = []
        if self.cells:
            keys.append(Line2D([], [], color=INK, marker="o", markerfacecolor="white",
                               linestyle="", label="site"))
        if any(cell.azimuth is not None for cell in self.cells):
            keys.append(Line2D([], [], color=INK, label="direction of a sector"))
        return keys


def sector_length(sites: Any) -> float:
    """In points, as are the sites' positions. Most sectors then stay clear of the next site's."""
    distances = numpy.linalg.norm(sites[:, None] - sites[None], axis=2)
    numpy.fill_diagonal(distances, PANEL_POINTS)
    return float(numpy.clip(0.45 * numpy.median(distances.min(axis=1)), 6, 16))


def site_map(chart: Map) -> Any:
    """Returns None if nothing in the run has a position."""
    if not chart.ues and not chart.cells:
        return None
    sites = len({(cell.x, cell.y) for cell in chart.cells})
    all_sites = "The site" if sites == 1 else f"All {sites} sites"
    whole = chart.frame([*chart.cells, *chart.ues])
    if not chart.ues:
        figure = Figure(figsize=(6.5, 6), layout="constrained")
        chart.draw_sites(figure.subplots(), whole, all_sites)
    else:
        near = chart.frame(chart.served())
        # UEs in a small part of a wide network get a close view, and the network a panel below.
        close = near.height < 0.7 * whole.height
        figure = Figure(figsize=(11, 10 if close else 5.3), layout="constrained")
        grid = figure.add_gridspec(2 if close else 1, 2)
        by_level, by_loss = figure.add_subplot(grid[0, 0]), figure.add_subplot(grid[0, 1])
        chart.draw_ues(figure, by_level, by_loss)
        for axes in by_level, by_loss:
            chart.draw_sites(axes, near if close else whole,
                             "All UEs" if chart.step == 1 else f"One UE in {chart.step}")
        if close:
            overview = figure.add_subplot(grid[1, :])
            chart.draw_sites(overview, whole, all_sites + ", and the part shown above")
            overview.add_patch(Rectangle((near.left, near.bottom), near.width, near.height,
                                         fill=False, edgecolor="#d55e00", zorder=5))
    figure.legend(handles=chart.keys(), ncols=8, loc="lower center")
    layout: Any = figure.get_layout_engine()
    legend_share = 0.35 / figure.get_figheight()
    layout.set(rect=(0, legend_share, 1, 1 - legend_share))
    return figure

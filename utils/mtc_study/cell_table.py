"""The results of each cell of one run, with the weakest first."""

from bisect import bisect_right
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any

from .database import Database
from .figures import CHANNELS, OUT_OF_COVERAGE, shares_used, warmup_s
from .markup import Load, counted, filled, note, shown, table
from .quantities import quantile
from .results import NOUNS, main_kind

LEVELS = range(4)


@dataclass
class CellResults:
    name: str | None = None
    azimuth: float | None = None
    ues: Counter[str] = field(default_factory=Counter)  # By kind
    levels: Counter[int | None] = field(default_factory=Counter)  # None is out of coverage.
    counters: Counter[str] = field(default_factory=Counter)
    offered: int = 0
    delays: list[float] = field(default_factory=list)  # Of the delivered packets, sorted

    def share(self, within: float | None) -> float | None:
        """The percentage of packets that were delivered, and in that time if there is one."""
        count = len(self.delays) if within is None else bisect_right(self.delays, within)
        return 100 * count / self.offered if self.offered else None

    def delay(self, percent: int, fewest: int = 1) -> float | None:
        return quantile(self.delays, percent) if len(self.delays) >= fewest else None


class CellTable:
    def __init__(self, db: Database, run: int, within: float | None) -> None:
        """`within` is the time that a packet may take, if the run has such a target."""
        self.within, self.kind = within, main_kind(db, run)
        cells: dict[int, CellResults] = defaultdict(CellResults)
        if db.format() >= 2:
            for cell, name, azimuth in db.execute(
                    "SELECT cell_id, name, azimuth_deg FROM cells WHERE run_id = ?", run):
                cells[cell] = CellResults(name, azimuth)
        for cell, name, value in db.execute(
                "SELECT cell_id, name, value FROM counters WHERE run_id = ?", run):
            cells[cell].counters[name] = value
        for cell, kind, level, outside, count in db.execute(
                f"SELECT cell_id, kind, ce_level, {OUT_OF_COVERAGE}, count(*) FROM ues "
                "WHERE run_id = ? GROUP BY 1, 2, 3, 4", run):
            cells[cell].ues[kind] += count
            if kind == self.kind and (outside or level is not None):
                cells[cell].levels[None if outside else level] += count
        for cell, delay in db.execute(
                "SELECT cell_id, CASE outcome WHEN 'delivered' THEN finished_s - created_s END "
                "FROM packets JOIN ues USING (run_id, ue_id) WHERE run_id = ? AND kind = ? AND "
                "created_s >= ?", run, self.kind, warmup_s(db, run)):
            cells[cell].offered += 1
            if delay is not None:
                cells[cell].delays.append(delay)
        for each in cells.values():
            each.delays.sort()
        self.cells = dict(sorted(cells.items(), key=lambda item: (
            not item[1].offered, item[1].share(within) or 0, -(item[1].delay(95) or 0))))

    def weakest(self) -> int | None:
        """None unless there are cells with packets to compare."""
        compared = [cell for cell, each in self.cells.items() if each.offered]
        return compared[0] if len(compared) > 1 else None

    def name(self, cell: int) -> str:
        """The sectors of a site may share its name, so the id goes with it."""
        name = self.cells[cell].name
        return f"cell {cell}" + ("" if name in (None, f"cell{cell}") else f" ({name})")

    def weakest_clause(self) -> str:
        if (cell := self.weakest()) is None:
            return ""
        found = self.cells[cell]
        if (share := found.share(self.within)) == 100:
            return f"no cell lost a packet, and the slowest is {self.name(cell)}"
        how = "delivered" if self.within is None else f"within {shown(self.within)} s"
        return (f"the weakest is {self.name(cell)}, with {shown(share)}% of "
                f"{counted(found.offered, 'packet')} {how}")

    def columns(self, cell: int) -> dict[str, Any]:
        found = self.cells[cell]
        shares = shares_used(found.counters)
        columns: dict[str, Any] = {
            "cell": cell, "name": found.name, "azimuth (°)": found.azimuth,
            "devices": found.ues["ce"], **{f"CE {level}": found.levels[level] for level in LEVELS},
            "out of coverage": found.levels[None], "normal UEs": found.ues["normal"],
            "packets": found.offered, "delivered (%)": found.share(None),
            "in time (%)": None if self.within is None else found.share(self.within),
            "median latency (s)": found.delay(50), "95th percentile (s)": found.delay(95, 20)}
        return columns | {f"{name.upper()} (%)": Load(shares[name][0]) if name in shares else None
                          for name in CHANNELS}

    def describe(self) -> list[str]:
        if not self.cells:
            return []
        records = [self.columns(cell) for cell in self.cells]
        has_ues = any(each.ues for each in self.cells.values())
        always = ["cell", *(["out of coverage", "delivered (%)", "in time (%)"] if has_ues else [])]
        titles = [title for title in records[0]
                  if title in always or any(record[title] for record in records)]
        explanation = (
            f"The weakest cell comes first. The packets are those of {NOUNS[self.kind]}s after the "
            "warm-up, under the cell that the UE first selected. " if has_ues else
            "No UEs were logged; --detail=Packets adds each cell's devices and packets. ")
        return ["<h3>Cells</h3>",
                note(explanation + "A channel's column has the share of its units that was used."),
                table("cells", *filled(titles, [[record[title] for title in titles]
                                                for record in records]))]

"""The settings of single cells and of classes of UEs, where they differ from the network's."""

from collections import Counter
from typing import Any

from .database import Database
from .quantities import Setting

# The file has the value that a cell chose for these, even if the setting is `auto`.
CHOSEN_BY_CELLS = ["SrPeriod", "NormalSrPeriod"]
MOST_NAMES = 8

Values = dict[str, str]


def own_values(db: Database, run: int) -> Values:
    """What sets cells and UEs apart from the network, in a form that two runs can compare."""
    if db.format() < 3:
        return {}
    found: dict[str, list[str]] = {}
    for scope, owners in [("cell", "cells"), ("class", "classes")]:
        for name, value, network, ids in db.execute(
                f"SELECT name, own.value, network.value, group_concat({scope}_id, ' ') FROM "
                f"{scope}_parameters own JOIN parameters network USING (run_id, name) "
                "WHERE run_id = ? AND own.value != network.value GROUP BY 1, 2", run):
            if not (name in CHOSEN_BY_CELLS and network == "auto"):
                each = sorted(ids.split(), key=int)
                where = (f"{len(each):,} {owners}" if len(each) > MOST_NAMES else
                         f"{scope if len(each) == 1 else owners} {', '.join(each)}")
                found.setdefault(f"{name} of single {owners}", []).append(f"{value} in {where}")
    return {name: "; ".join(values) for name, values in found.items()}


class Scopes:
    def __init__(self, db: Database, run: int) -> None:
        self.network = db.parameters(run)
        self.cell_names: dict[int, str] = {}
        self.class_names: dict[int, str] = {}
        self.ues: dict[int, int] = {}  # By class, of the classes that have any
        self.of_cells: dict[int, Values] = {}
        self.of_classes: dict[int, Values] = {}
        if db.format() < 3:
            return
        self.cell_names = dict(db.rows("SELECT cell_id, name FROM cells WHERE run_id = ?", run))
        self.class_names = dict(db.rows("SELECT class_id, name FROM classes WHERE run_id = ?", run))
        self.ues = dict(db.rows("SELECT class_id, sum(ues) FROM class_summary WHERE run_id = ? "
                                "AND direction = 'ul' GROUP BY 1", run))
        alike = {name for name in CHOSEN_BY_CELLS if self.network.get(name) == "auto" and db.value(
            "SELECT count(DISTINCT value) = 1 FROM cell_parameters WHERE run_id = ? AND name = ?",
            run, name)}
        for scope, found in [("cell", self.of_cells), ("class", self.of_classes)]:
            for owner, name, value in db.execute(
                    f"SELECT {scope}_id, name, own.value FROM {scope}_parameters own "
                    "JOIN parameters network USING (run_id, name) "
                    "WHERE run_id = ? AND own.value != network.value ORDER BY 1, 2", run):
                if name not in alike:
                    found.setdefault(owner, {})[name] = value

    def has_classes(self) -> bool:
        return any(class_id > 0 for class_id in self.ues)

    def cell_rows(self) -> list[Any]:
        """For each set of cells with the same values: their names, and those values."""
        sets: dict[str, list[str]] = {}
        for cell_id, values in self.of_cells.items():
            text = " ".join(f"{name}={value}" for name, value in values.items())
            sets.setdefault(text, []).append(self.cell_names.get(cell_id, f"cell{cell_id}"))
        return [(", ".join(names[:MOST_NAMES])
                 + (f" and {len(names) - MOST_NAMES} more" if len(names) > MOST_NAMES else ""),
                 text) for text, names in sets.items()]

    def class_rows(self) -> list[Any]:
        return [(class_id, ues, self.class_names.get(class_id))
                for class_id, ues in self.ues.items()]

    def network_rows(self) -> list[Any]:
        """Each setting with the network's value, and with how many have another."""
        cells = Counter(name for values in self.of_cells.values() for name in values)
        ues: Counter[str] = Counter()
        for class_id, values in self.of_classes.items():
            ues.update(dict.fromkeys(values, self.ues.get(class_id, 0)))
        return [(name, Setting(value),
                 f"{cells[name]:,} of {len(self.cell_names):,} cells" if cells[name] else
                 f"{ues[name]:,} of {sum(self.ues.values()):,} UEs" if ues[name] else "")
                for name, value in self.network.items()]

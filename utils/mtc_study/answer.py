"""The result of a capacity search: in words, and in the tables `capacity` and `capacity_runs`."""

from dataclasses import dataclass

from . import StudyError
from .bottleneck import Bottleneck
from .database import Database
from .traffic import Timing
from .trials import Trials

COVERAGE = "coverage"
DELAY = "delay"
NO_LIMIT = "none"
TABLES = {
    "capacity": "capacity_id INTEGER PRIMARY KEY, run_id INTEGER, study TEXT, devices INTEGER, "
                "low INTEGER, high INTEGER, bottleneck TEXT, cell_id INTEGER, cell_name TEXT, "
                "ce_level INTEGER, delivered_percent REAL, within_s REAL, precise INTEGER, "
                "warmup_s REAL, duration_s REAL, listed_devices INTEGER, answer TEXT, "
                "evidence TEXT",
    "capacity_runs": "capacity_id INTEGER, run_id INTEGER, devices INTEGER, rng_run INTEGER, "
                     "offered INTEGER, in_time INTEGER, steady INTEGER, stage TEXT, change TEXT"}


def columns_of(table: str) -> list[str]:
    return [column.split()[0] for column in TABLES[table].split(",")]


def check_tables(db: Database) -> None:
    for table in TABLES:
        found = db.columns("main", table)
        if found and not found.keys() >= set(columns_of(table)):
            raise StudyError(f"{db.path} has a {table} of your own, and a search needs that name: "
                             "rename yours, or use another file")


@dataclass
class Answer:
    trials: Trials
    devices: int
    low: int
    high: int | None  # None if no load missed the target
    bottleneck: Bottleneck
    is_precise: bool = True
    timing: Timing | None = None

    def cell_name(self) -> str | None:
        db, group = self.trials.db, self.bottleneck.group
        name = group and db.has("cells") and db.value(
            "SELECT name FROM cells WHERE run_id = ? AND cell_id = ?", self.bottleneck.run,
            group.cell_id)
        return str(name) if name else None

    def place(self) -> str:
        """Such as " in cell 3 (Church) at CE level 2"."""
        group = self.bottleneck.group
        if not group:
            return ""
        name = self.cell_name()
        named = f" ({name})" if name and name.replace(" ", "") != f"cell{group.cell_id}" else ""
        level = "" if group.ce_level is None else f" at CE level {group.ce_level}"
        return f" in cell {group.cell_id}{named}{level}"

    def sentence(self) -> str:
        target, resource = self.trials.target, self.bottleneck.resource
        if resource == COVERAGE:
            return (f"Coverage, and not load, keeps the devices from delivering {target}, most of "
                    f"all{self.place()}.")
        if resource == DELAY:
            return f"Even in an idle network the devices are too slow to deliver {target}."
        if self.devices == 0:
            return f"Even with one device there is too little of {resource}."
        listed = self.trials.listed
        times = ""
        if listed:
            factor = self.devices / listed
            times = f", {factor:,.{0 if factor >= 20 else 2}f} times the {listed:,} listed,"
        if self.high is None:
            return (f"The network carries at least {self.devices:,} devices{times} with {target}; "
                    "no run had enough devices to miss that.")
        limit = ("" if resource == "unknown" else f", and is limited by {resource}{self.place()}")
        return (f"The network carries {self.devices:,} devices (95% interval {self.low:,} to "
                f"{self.high:,}){times} with {target}{limit}.")

    def show(self) -> None:
        interval = "or more" if self.high is None else f"95% interval {self.low} to {self.high}"
        print(self.sentence(), "", f"Capacity: {self.devices} devices ({interval})",
              f"Ran out: {self.bottleneck.resource}{self.place()}", *self.bottleneck.evidence,
              sep="\n")

    def store(self) -> None:
        """A search that is repeated, and gives the same answer, takes the place of the first."""
        trials, db, group = self.trials, self.trials.db, self.bottleneck.group
        study = trials.runner.study()
        timing = self.timing[:2] if self.timing else (None, None)
        row = [self.bottleneck.run, study, self.devices, self.low, self.high,
               self.bottleneck.resource, group.cell_id if group else None, self.cell_name(),
               group.ce_level if group else None, *trials.target[:2], self.is_precise, *timing,
               trials.listed, self.sentence(), "\n".join(self.bottleneck.evidence)]
        with db.db:
            db.execute("BEGIN EXCLUSIVE")
            for table, columns in TABLES.items():
                db.execute(f"CREATE TABLE IF NOT EXISTS {table} ({columns})")
            for table in reversed(TABLES):
                db.execute(f"DELETE FROM {table} WHERE capacity_id IN (SELECT capacity_id FROM "
                           "capacity WHERE study = ? AND run_id = ? AND answer = ?)", study,
                           self.bottleneck.run, self.sentence())
            search = self.insert("capacity", [None, *row])
            for stage, trial, outcome in trials.records:
                self.insert("capacity_runs",
                            [search, outcome.run, trial.devices, trial.seed, outcome.offered,
                             outcome.offered - outcome.late, outcome.is_steady, stage,
                             trial.change.resource if trial.change else None])

    def insert(self, table: str, values: list[object]) -> int | None:
        return self.trials.db.execute(f"INSERT INTO {table} ({', '.join(columns_of(table))}) "
                                      f"VALUES ({', '.join('?' * len(values))})", *values).lastrowid

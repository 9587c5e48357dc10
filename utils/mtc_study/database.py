"""Results files: opening them, and gathering the runs of many into one."""

import json
import os
import sqlite3
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

from . import StudyError
from .format_1 import FORMAT_1
from .locks import SLICE_S, when_unlocked

APPLICATION_ID = 0x6D746333
FORMAT_VERSION = 4
# The tables of a run, each with the format that brought it.
TABLES = {"runs": 1, "parameters": 1, "counters": 1, "summary": 1, "ues": 1, "packets": 1,
          "transmissions": 1, "occupancy": 1, "cells": 2, "cell_parameters": 3, "classes": 3,
          "class_parameters": 3, "class_summary": 3, "mobility": 4, "mobility_summary": 4}
# The columns that later formats added to `ues`.
UE_COLUMNS = {"latitude": 2, "longitude": 2, "class_id": 3}
# Earlier releases stored it from however few packets.
LATENCY_P99 = "CASE WHEN delivered >= 100 THEN latency_p99_s END"
MISSING_RUN = "study = ? AND point = ? AND rng_run = ?"

# The `study` of a capacity search begins with this, and that of a sweep does not.
SEARCH_PREFIX = "capacity: "

Point = dict[str, str]  # The flags that a sweep varies, with their values in one run


class Database:
    def __init__(self, path: Path, create: bool = False) -> None:
        self.path = path
        if not path.parent.is_dir():
            raise StudyError(f"db={path} cannot be written: there is no folder {path.parent}; make "
                             "it first, or use another path" if create else
                             f"{path} does not exist, nor does the folder {path.parent}: use the "
                             "path of a results file")
        if not create and not path.is_file():
            raise StudyError(f"{path} does not exist")
        if not path.exists():
            if not os.access(path.parent, os.W_OK):
                raise StudyError(f"db={path} cannot be written: the folder {path.parent} is "
                                 "read-only; use another path")
            return
        empty = path.stat().st_size == 0
        foreign = StudyError(f"{path} is not a results file of mtc: use another name")
        if not empty:
            with open(path, "rb") as file:
                if file.read(15) != b"SQLite format 3":
                    raise foreign
        if not (empty and create) and self.value("PRAGMA application_id") != APPLICATION_ID:
            raise foreign
        self.check_format(appending=create)

    @cached_property
    def db(self) -> sqlite3.Connection:
        """Connecting creates the file, which a study that is refused must not leave behind."""
        db = sqlite3.connect(self.path.resolve(), timeout=SLICE_S, isolation_level=None)
        db.text_factory = lambda text: text.decode(errors="replace")
        return db

    @contextmanager
    def transaction(self) -> Iterator[None]:
        with self.db:
            # With every lock taken here, nothing in the transaction has to wait.
            self.execute("BEGIN EXCLUSIVE")
            yield

    def check_format(self, appending: bool) -> None:
        if self.format() > FORMAT_VERSION:
            raise StudyError(f"{self.path} has a newer format: use a newer release")
        if not appending:
            return
        # The query reads the format too, as another run may migrate the file at any moment.
        for found, name in self.rows(
                "SELECT user_version, lower(name) FROM pragma_user_version, sqlite_master "
                "WHERE type != 'trigger' UNION ALL SELECT user_version, 'ues.' || lower(name) "
                "FROM pragma_user_version, pragma_table_info('ues')"):
            since = UE_COLUMNS.get(name[4:], 0) if name[:4] == "ues." else TABLES.get(name, 0)
            if 0 < found < since:
                raise StudyError(f"{self.path} has a {name} of your own, and format {since} needs "
                                 "that name: rename yours, or use another file")

    def format(self, schema: str = "main") -> int:
        return int(self.value(f"PRAGMA {schema}.user_version"))

    def tables(self, schema: str = "main") -> list[str]:
        return [table for table, since in TABLES.items() if since <= self.format(schema)]

    def execute(self, sql: str, *values: object) -> sqlite3.Cursor:
        return when_unlocked(self.path, lambda: self.db.execute(sql, values))

    def rows(self, sql: str, *values: object) -> list[Any]:
        return self.execute(sql, *values).fetchall()

    def value(self, sql: str, *values: object) -> Any:
        rows = self.rows(sql, *values)
        return rows[0][0] if rows else None

    def has(self, table: str) -> bool:
        return self.path.exists() and bool(
            self.value("SELECT 1 FROM sqlite_master WHERE name = ?", table))

    def parameters(self, run: int) -> dict[str, str]:
        return dict(self.rows("SELECT name, value FROM parameters WHERE run_id = ?", run))

    def counters(self, run: int) -> dict[str, int]:
        """Summed over the cells."""
        return dict(self.rows("SELECT name, sum(value) FROM counters WHERE run_id = ? GROUP BY 1",
                              run))

    def run_of(self, job: str) -> int | None:
        if not self.has("sweep_runs"):
            return None
        run: int | None = self.value("SELECT max(run_id) FROM sweep_runs JOIN runs USING (run_id) "
                                     "WHERE job = ?", job)
        return run

    def profile(self, job: str | None = None) -> str:
        """That of the runs of a job, or of the whole file. A script may have run under several."""
        runs = "AND run_id IN (SELECT run_id FROM sweep_runs WHERE job = ?)" if job else ""
        return " and ".join(row[0] for row in self.rows(
            f"SELECT DISTINCT value FROM parameters WHERE name = 'profile' {runs} ORDER BY 1",
            *([job] if job else [])))

    def reuse(self, job: str, study: str, point: Point, seed: int) -> bool:
        """Makes the runs of a job, if it has any, a point of this sweep too."""
        if self.run_of(job) is None:
            return False
        self.execute("INSERT OR IGNORE INTO sweep_runs SELECT run_id, job, ?, ? FROM sweep_runs "
                     "WHERE job = ?", study, json.dumps(point), job)
        self.clear_missing(study, point, seed)
        return True

    def mark_unfinished(self, study: str, runs: list[tuple[Point, int]]) -> None:
        """Records the runs that a sweep is about to make, each as its point and its RngRun."""
        if not runs:
            return
        with self.transaction():
            if not self.value("SELECT count(*) FROM sqlite_master"):
                for statement in FORMAT_1.split(";"):
                    self.execute(statement)
                self.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                self.execute("PRAGMA user_version = 1")
            self.execute("CREATE TABLE IF NOT EXISTS sweep_missing (study TEXT, point TEXT, "
                         "rng_run INTEGER, status TEXT, reason TEXT, "
                         "PRIMARY KEY (study, point, rng_run))")
            self.db.executemany("REPLACE INTO sweep_missing VALUES (?, ?, ?, 'unfinished', NULL)",
                                ((study, json.dumps(point), seed) for point, seed in runs))

    def mark_failed(self, study: str, point: Point, seed: int, reason: str) -> None:
        self.execute(f"UPDATE sweep_missing SET status = 'failed', reason = ? WHERE {MISSING_RUN}",
                     reason, study, json.dumps(point), seed)

    def clear_missing(self, study: str, point: Point, seed: int) -> None:
        if self.has("sweep_missing"):
            self.execute(f"DELETE FROM main.sweep_missing WHERE {MISSING_RUN}",
                         study, json.dumps(point), seed)

    def add(self, content: bytes, job: str, study: str, point: Point, seed: int,
            check_profile: Callable[[str], None] = lambda _: None) -> None:
        """Appends the runs of a whole file: all of them, or none."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "run.db")
            path.write_bytes(content)
            source = Database(path)
            statuses = source.rows("SELECT DISTINCT status FROM runs")
            profile = source.profile()
            source.db.close()
            if statuses != [("complete",)]:
                raise StudyError("it did not complete its run")
            check_profile(profile)
            self.execute("ATTACH ? AS new", str(path))
            try:
                with self.transaction():
                    self.migrate()
                    self.copy_runs(job, study, point)
                    self.clear_missing(study, point, seed)
            finally:
                self.execute("DETACH new")

    def columns(self, schema: str, table: str) -> dict[str, str]:
        """The type of each column, by its name. A name that needs quotes is none of ours."""
        return {row[1]: row[2] for row in self.rows(f"PRAGMA {schema}.table_info({table})")
                if row[1].isidentifier()}

    def migrate(self) -> None:
        """Takes on the format of the attached file if it is later. Formats only ever add."""
        self.check_format(appending=True)
        if self.format("new") <= self.format():
            return
        for table, sql in self.rows("SELECT name, sql FROM new.sqlite_master WHERE type = 'table'"):
            if self.format() < TABLES.get(table, 0) <= self.format("new"):
                self.execute(sql)
            elif table in self.tables():
                present = self.columns("main", table)
                for column, kind in self.columns("new", table).items():
                    if column not in present:
                        self.execute(f"ALTER TABLE main.{table} ADD COLUMN {column} {kind}")
        self.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        self.execute(f"PRAGMA user_version = {self.format('new')}")

    def copy_runs(self, job: str, study: str, point: Point) -> None:
        self.execute("CREATE TABLE IF NOT EXISTS main.sweep_runs "
                     "(run_id INTEGER, job TEXT, study TEXT, point TEXT, "
                     "PRIMARY KEY (job, study, point, run_id))")
        last = self.value("SELECT seq FROM main.sqlite_sequence WHERE name = 'runs'") or 0
        for table in self.tables("new"):
            present = self.columns("main", table)
            rest = ", ".join(f'"{column}"' for column in self.columns("new", table)
                             if column in present and column != "run_id")
            if rest:
                self.execute(f"INSERT INTO main.{table} (run_id, {rest}) "
                             f"SELECT run_id + ?, {rest} FROM new.{table}", last)
        self.execute("INSERT INTO main.sweep_runs SELECT run_id + ?, ?, ?, ? FROM new.runs",
                     last, job, study, json.dumps(point))

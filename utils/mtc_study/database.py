"""Results files: opening them, and gathering the runs of many into one."""

import json
import sqlite3
import tempfile
from pathlib import Path
from typing import Any

from . import StudyError

APPLICATION_ID = 0x6D746333
FORMAT_VERSION = 1

Point = dict[str, str]  # The flags that a sweep varies, with their values in one run


class Database:
    def __init__(self, path: Path, create: bool = False) -> None:
        if not create and not path.is_file():
            raise StudyError(f"{path} does not exist")
        empty = not path.exists() or path.stat().st_size == 0
        foreign = StudyError(f"{path} is not a results file of mtc: use another name")
        if not empty:
            with open(path, "rb") as file:
                if file.read(15) != b"SQLite format 3":
                    raise foreign
        self.db = sqlite3.connect(path.resolve(), timeout=600, isolation_level=None)
        self.db.text_factory = lambda text: text.decode(errors="replace")
        if not (empty and create) and self.value("PRAGMA application_id") != APPLICATION_ID:
            raise foreign
        if self.value("PRAGMA user_version") > FORMAT_VERSION:
            raise StudyError(f"{path} has a newer format: use a newer release")

    def rows(self, sql: str, *values: object) -> list[Any]:
        return self.db.execute(sql, values).fetchall()

    def value(self, sql: str, *values: object) -> Any:
        rows = self.rows(sql, *values)
        return rows[0][0] if rows else None

    def has(self, table: str) -> bool:
        return bool(self.value("SELECT 1 FROM sqlite_master WHERE name = ?", table))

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

    def reuse(self, job: str, study: str, point: Point) -> bool:
        """Makes the runs of a job, if it has any, a point of this sweep too."""
        if self.run_of(job) is None:
            return False
        self.db.execute("INSERT OR IGNORE INTO sweep_runs SELECT run_id, job, ?, ? FROM sweep_runs "
                        "WHERE job = ?", [study, json.dumps(point), job])
        return True

    def add(self, content: bytes, job: str, study: str, point: Point) -> None:
        """Appends the runs of a whole file: all of them, or none."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "run.db")
            path.write_bytes(content)
            source = Database(path)
            statuses = source.rows("SELECT DISTINCT status FROM runs")
            source.db.close()
            if statuses != [("complete",)]:
                raise StudyError("it did not complete its run")
            self.db.execute("ATTACH ? AS new", [str(path)])
            try:
                with self.db:
                    self.db.execute("BEGIN IMMEDIATE")
                    self.copy_runs(job, study, point)
            finally:
                self.db.execute("DETACH new")

    def copy_runs(self, job: str, study: str, point: Point) -> None:
        tables = self.rows("SELECT name, sql FROM new.sqlite_master WHERE name IN ('runs', "
                           "'parameters', 'counters', 'summary', 'ues', 'packets', "
                           "'transmissions', 'occupancy')")
        if not self.has("runs"):
            for _, sql in tables:
                self.db.execute(sql)
            self.db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            self.db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
        self.db.execute("CREATE TABLE IF NOT EXISTS main.sweep_runs "
                        "(run_id INTEGER, job TEXT, study TEXT, point TEXT, "
                        "PRIMARY KEY (job, study, point, run_id))")
        last = self.value("SELECT seq FROM main.sqlite_sequence WHERE name = 'runs'") or 0
        for table, _ in tables:
            rest = ", ".join(f'"{row[1]}"' for row in self.rows(f"PRAGMA main.table_info({table})")
                             if row[1] != "run_id")
            self.db.execute(f"INSERT INTO main.{table} (run_id, {rest}) "
                            f"SELECT run_id + ?, {rest} FROM new.{table}", [last])
        self.db.execute("INSERT INTO main.sweep_runs SELECT run_id + ?, ?, ?, ? FROM new.runs",
                        [last, job, study, json.dumps(point)])

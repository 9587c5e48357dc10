"""Files of earlier releases open whole, and are migrated in one transaction."""

import resource
import shutil
import signal
from contextlib import closing
from sqlite3 import connect

from harness import BUILD, ROOT, SMALL, STUDY, ProgramTest

ONE_RUN = ROOT / "test" / "data" / "format-1.sqlite"
# Release 5e5a370 wrote this one with the flags below.
TWO_RUNS = ROOT / "test" / "data" / "format-1-sweep.sqlite"
ITS_SWEEP = ("sweep --db=mtc.db --runs=1 --duration=100ms --normalUes=1 --ceUes=2 --ulPeriod=100ms "
             "--detail=Transmissions --vary Prbs 25 50").split()
# Version 0.3.0 wrote this one.
FORMAT_2 = ROOT / "test" / "data" / "format-2.sqlite"
# The last release of format 3 wrote this one, with a cell and a UE that have settings of their own.
FORMAT_3 = ROOT / "test" / "data" / "format-3.sqlite"
SWEEP = ["sweep", "--db=mtc.db", "--runs=1", *SMALL]


def contents(path, last_run):
    """The rows of every table, up to a run."""
    with closing(connect(path)) as db:
        tables = db.execute("SELECT name FROM sqlite_master WHERE type = 'table' "
                            "AND name NOT IN ('sqlite_sequence', 'sweep_missing')").fetchall()
        return {table: db.execute(f"SELECT * FROM {table} WHERE run_id <= ? ORDER BY rowid",
                                  [last_run]).fetchall() for table, in tables}


def in_format_4(rows):
    """Format 4 has seven tables and three columns of ues that format 1 has not."""
    return {"cells": [], "cell_parameters": [], "classes": [], "class_parameters": [],
            "class_summary": [], "mobility": [], "mobility_summary": [], **rows,
            "ues": [row + (None,) * (15 - len(row)) for row in rows["ues"]]}


class Formats(ProgramTest):
    def schema(self):
        return [self.value("PRAGMA user_version"), self.value("PRAGMA application_id"),
                self.query("SELECT name, sql FROM sqlite_master WHERE tbl_name NOT LIKE 'sweep%' "
                           "ORDER BY 1")]

    def old_program(self, result=ONE_RUN):
        path = self.folder / "old"
        path.write_text(f"#!/bin/sh\ncp '{result}' out.db\n")
        path.chmod(0o755)
        return f"--program={path}"

    def test_appending_keeps_every_row_and_gives_the_schema_of_a_new_file(self):
        self.simulate()
        new = self.schema()
        for old, runs, tables in [(ONE_RUN, 1, 8), (TWO_RUNS, 2, 9), (FORMAT_2, 1, 9),
                                  (FORMAT_3, 1, 13)]:
            before = contents(old, runs)
            self.assertEqual(sum(map(bool, before.values())), tables)
            for command in [["mtc-sim", *SMALL], [STUDY, *SWEEP]]:
                with self.subTest(old=old.name, command=command[0]):
                    shutil.copy(old, self.db)
                    self.succeed(*command)
                    self.assertEqual({"sweep_runs": [], **contents(self.db, runs)},
                                     {"sweep_runs": [], **in_format_4(before)})
                    self.assertEqual(self.schema(), new)
                    self.assertEqual(self.query("SELECT run_id FROM classes WHERE run_id > ?",
                                                runs), [(runs + 1,)])
        self.db.unlink()
        self.succeed(STUDY, *SWEEP)
        self.assertEqual(self.schema(), new)

    def test_the_flags_of_an_old_run_still_work(self):
        self.succeed("mtc-sim", *(f"--{name}={value}"
                                  for _, name, value in contents(ONE_RUN, 1)["parameters"]))

    def test_an_old_sweep_is_resumed(self):
        shutil.copy(TWO_RUNS, self.db)
        self.assertIn("1 run, 2 already there", self.succeed(STUDY, *ITS_SWEEP, "15"))

    def test_a_program_of_format_1_joins_a_study_of_either_format(self):
        self.succeed(STUDY, *SWEEP, self.old_program())
        self.assertEqual(self.value("PRAGMA user_version"), 1)
        self.succeed(STUDY, *SWEEP)
        self.succeed(STUDY, *SWEEP, self.old_program(), "--again")
        self.assertEqual(self.value("PRAGMA user_version"), 4)
        for table, rows in in_format_4(contents(ONE_RUN, 1)).items():
            for run in [1, 3]:
                self.assertCountEqual(self.rows_of_run(table, run), [row[1:] for row in rows])

    def test_a_report_leaves_format_1_unchanged(self):
        shutil.copy(TWO_RUNS, self.db)
        self.succeed(STUDY, "report")
        self.assertIn('<img alt="Map"', (self.folder / "mtc.html").read_text())
        self.assertEqual(self.db.read_bytes(), TWO_RUNS.read_bytes())

    def test_a_report_leaves_formats_2_and_3_unchanged(self):
        for old in [FORMAT_2, FORMAT_3]:
            shutil.copy(old, self.db)
            self.succeed(STUDY, "report")
            self.assertEqual(self.db.read_bytes(), old.read_bytes())

    def test_a_program_of_format_3_joins_a_study_of_either_format(self):
        self.succeed(STUDY, *SWEEP, self.old_program(FORMAT_3))
        self.assertEqual(self.value("PRAGMA user_version"), 3)
        self.succeed(STUDY, *SWEEP)
        self.succeed(STUDY, *SWEEP, self.old_program(FORMAT_3), "--again")
        self.assertEqual(self.value("PRAGMA user_version"), 4)
        for table, rows in in_format_4(contents(FORMAT_3, 1)).items():
            for run in [1, 3]:
                self.assertCountEqual(self.rows_of_run(table, run), [row[1:] for row in rows])

    def test_a_kill_in_mid_migration_leaves_the_file_whole(self):
        # Unlike mtc-sim, this example dies of SIGXFSZ. The limit lets the commit overwrite the
        # file's first page, and kills it as it appends the page of the new table.
        self.db = self.folder / "study.db"
        shutil.copy(TWO_RUNS, self.db)
        size = self.db.stat().st_size

        def cap_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

        process = self.start(BUILD / "mtc-first-example", preexec_fn=cap_files)
        process.communicate()
        self.assertEqual(process.returncode, -signal.SIGXFSZ)
        torn = self.db.read_bytes()
        self.assertEqual(int.from_bytes(torn[60:64], "big"), 4)  # The header's user_version
        self.assertEqual(len(torn), size)

        self.succeed(STUDY, "report", "study.db")
        self.assertEqual(self.db.read_bytes(), TWO_RUNS.read_bytes())
        self.simulate("--db=study.db")
        self.assertEqual(contents(self.db, 2), in_format_4(contents(TWO_RUNS, 2)))

    def test_a_study_migrates_and_appends_in_one_transaction(self):
        shutil.copy(TWO_RUNS, self.db)
        # The trigger fails the last write, and only once the migration has been made.
        self.query("CREATE TRIGGER last BEFORE INSERT ON sweep_runs WHEN EXISTS (SELECT 1 FROM "
                   "sqlite_master WHERE name = 'cells') BEGIN SELECT RAISE(ABORT, 'broken'); END")
        before = self.schema(), contents(self.db, 3)
        process = self.start(STUDY, *SWEEP)
        self.assertIn("mtc.db: broken", process.communicate()[1])
        self.assertEqual((process.returncode, self.schema(), contents(self.db, 3)), (1, *before))
        self.assertEqual(self.query("SELECT status FROM sweep_missing"), [("unfinished",)])

    def test_the_users_own_tables_and_columns_are_not_taken_over(self):
        for old, sql in [(ONE_RUN, "CREATE TABLE Cells (name)"),
                         (ONE_RUN, "ALTER TABLE ues ADD latitude"),
                         (ONE_RUN, "CREATE VIEW classes AS SELECT 1"),
                         (FORMAT_2, "CREATE TABLE class_summary (name)"),
                         (FORMAT_2, "ALTER TABLE ues ADD Class_Id"),
                         (FORMAT_2, "CREATE TABLE Mobility (name)"),
                         (FORMAT_3, "CREATE VIEW mobility_summary AS SELECT 1")]:
            shutil.copy(old, self.db)
            self.query(sql)
            before = self.db.read_bytes()
            for command in [["mtc-sim", *SMALL], [STUDY, *SWEEP]]:
                self.assertIn("rename yours", self.refuse(*command))
            self.assertEqual(self.db.read_bytes(), before)

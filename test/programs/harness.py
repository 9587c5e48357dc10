"""Runs the built programs as a user would, in a folder of their own."""

import os
import sqlite3
import subprocess
import tempfile
import time
import unittest
from contextlib import closing
from pathlib import Path

BUILD = Path(os.environ.get("MTC_BUILD", Path(__file__).parents[2] / "build")).resolve()
os.environ["MTC_BUILD"] = str(BUILD)
ROOT = Path(__file__).parents[2].resolve()
STUDY = ROOT / "utils" / "mtc-study"
SMALL = ["--duration=2s", "--normalUes=2", "--ceUes=20", "--ulPeriod=1s", "--dlPeriod=2s"]
BUNDLING = "--profile=PdcchBundling"


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.db = self.folder / "mtc.db"

    def start(self, program, *flags, **options):
        return subprocess.Popen([BUILD / program, *flags], cwd=self.folder, text=True,
                                stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options)

    def succeed(self, program, *flags):
        process = self.start(program, *flags)
        out, err = process.communicate()
        self.assertEqual((process.returncode, err), (0, ""))
        return out

    def warn(self, program, *flags):
        """Returns the warnings of a run that succeeds."""
        process = self.start(program, *flags)
        err = process.communicate()[1]
        self.assertEqual(process.returncode, 0, err)
        self.assertRegex(err, r"\A(Warning: .*\n)+\Z")
        return err

    def write(self, name, content):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def script(self, text):
        """The flag for a program that runs these lines of shell, and then a small simulation."""
        path = self.folder / "program"
        path.write_text(f"#!/bin/sh\n{text}\nexec '{BUILD}/mtc-sim' {' '.join(SMALL)} "
                        '--label="$label"\n')
        path.chmod(0o755)
        return f"--program={path}"

    def wait_for(self, find):
        deadline = time.monotonic() + 120
        while not (found := find()):
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.02)
        return found

    def refuse(self, program, *flags, **options):
        """Returns the one line that the program says."""
        process = self.start(program, *flags, **options)
        out, err = process.communicate()
        self.assertEqual((process.returncode, out, err.count("\n")), (1, "", 1), err)
        return err

    def simulate(self, *flags):
        return self.succeed("mtc-sim", *SMALL, *flags)

    def query(self, sql, *values):
        with closing(sqlite3.connect(self.db, timeout=60)) as db:
            rows = db.execute(sql, values).fetchall()
            db.commit()
            return rows

    def value(self, sql, *values):
        return self.query(sql, *values)[0][0]

    def rows_of_run(self, table, run):
        return [row[1:] for row in self.query(f"SELECT * FROM {table} WHERE run_id = ?", run)]

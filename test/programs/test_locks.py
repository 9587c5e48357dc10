"""Runs and studies while another program has their database locked."""

import select
import signal
import sqlite3
import time

from harness import SMALL, STUDY, ProgramTest

SWEEP = ["sweep", "--db=mtc.db", "--runs=1", *SMALL]
READER = "BEGIN; SELECT count(*) FROM runs"
WRITER = "BEGIN EXCLUSIVE"


class Locks(ProgramTest):
    def setUp(self):
        super().setUp()
        self.simulate()

    def lock(self, how):
        other = sqlite3.connect(self.db, timeout=60, isolation_level=None)
        self.addCleanup(other.close)
        other.executescript(how)
        return other

    def launch(self, *command):
        process = self.start(*command)
        self.addCleanup(process.kill)
        return process

    def expect_waiting(self, process):
        self.assertTrue(select.select([process.stderr], [], [], 18)[0])
        self.assertRegex(process.stderr.readline(), "^Waiting for (db=)?mtc.db, which another")

    def interrupt(self, process, how):
        process.send_signal(how)
        said = process.communicate(timeout=5)[1]
        self.assertEqual(process.returncode, 128 + how, said)
        return said

    def statuses(self):
        return [status for status, in self.query("SELECT status FROM runs")]

    def start_a_long_run(self):
        process = self.launch("mtc-sim", "--duration=1y")
        while self.value("SELECT count(*) FROM packets WHERE run_id = 2") == 0:
            self.assertIsNone(process.poll())
            time.sleep(0.05)
        return process

    def test_a_run_and_a_sweep_say_once_that_they_wait_and_then_go_on(self):
        other = self.lock(READER)
        processes = [self.launch("mtc-sim", *SMALL), self.launch(STUDY, *SWEEP)]
        for process in processes:
            self.expect_waiting(process)
        other.close()
        self.assertEqual([(p.communicate()[1], p.returncode) for p in processes], [("", 0)] * 2)
        self.assertEqual(self.statuses(), ["complete"] * 3)

    def test_a_signal_ends_the_wait_and_changes_nothing(self):
        before = self.db.read_bytes()
        for lock, how, command in [(READER, signal.SIGINT, ["mtc-sim", *SMALL]),
                                   (WRITER, signal.SIGTERM, ["mtc-sim", *SMALL]),
                                   (WRITER, signal.SIGINT, [STUDY, *SWEEP]),
                                   (WRITER, signal.SIGTERM, [STUDY, "report"])]:
            other = self.lock(lock)
            process = self.launch(*command)
            self.expect_waiting(process)
            self.assertIn("interrupted", self.interrupt(process, how))
            other.close()
            self.assertEqual(self.db.read_bytes(), before)
            self.assertEqual(list(self.folder.iterdir()), [self.db])

    def test_a_run_that_gives_up_keeps_its_rows_and_is_not_complete(self):
        process = self.start_a_long_run()
        other = self.lock(READER)
        stored = other.execute("SELECT count(*) FROM packets").fetchall()
        self.expect_waiting(process)
        self.interrupt(process, signal.SIGTERM)
        other.close()
        self.assertEqual(self.query("SELECT count(*) FROM packets"), stored)
        self.assertEqual(self.statuses(), ["complete", "running"])

    def test_ctrl_c_outlasts_a_short_lock(self):
        process = self.start_a_long_run()
        other = self.lock(WRITER)
        process.send_signal(signal.SIGINT)
        time.sleep(0.5)
        other.close()
        self.assertEqual(process.communicate()[1], "")
        self.assertEqual(self.statuses(), ["complete", "interrupted"])

    def test_a_finished_run_of_a_sweep_is_kept_for_the_next_time(self):
        other = self.lock(READER)
        process = self.launch(STUDY, *SWEEP)
        self.expect_waiting(process)
        self.assertIn("kept in mtc.db-unstored: 1", self.interrupt(process, signal.SIGTERM))
        other.close()
        self.assertEqual(self.statuses(), ["complete"])
        self.assertIn("0 run, 1 already there", self.launch(STUDY, *SWEEP).communicate()[0])
        self.assertEqual(self.rows_of_run("packets", 2), self.rows_of_run("packets", 1))
        self.assertEqual(list(self.folder.iterdir()), [self.db])

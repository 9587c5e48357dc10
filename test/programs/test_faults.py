"""No result is lost, whatever happens to a run or is asked of a file."""

import resource
import shlex
import signal
import time

from harness import SMALL, STUDY, ProgramTest


def capped():
    """600 MB of address space and 60 s of processor time."""
    resource.setrlimit(resource.RLIMIT_AS, (600 << 20, 600 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))


class Faults(ProgramTest):
    def stop_a_long_run(self, how):
        self.simulate()
        before = self.rows_of_run("packets", 1)
        process = self.start("mtc-sim", "--duration=1y")
        while self.value("SELECT count(*) FROM packets WHERE run_id = 2") == 0:
            self.assertIsNone(process.poll())
            time.sleep(0.05)
        process.send_signal(how)
        process.communicate()
        self.assertNotEqual(process.returncode, 0)
        self.assertEqual(self.rows_of_run("packets", 1), before)
        self.assertEqual(self.value("PRAGMA integrity_check"), "ok")
        return self.value("SELECT status FROM runs WHERE run_id = 2")

    def test_ctrl_c_keeps_what_was_simulated(self):
        self.assertEqual(self.stop_a_long_run(signal.SIGINT), "interrupted")
        self.assertEqual(self.value("SELECT sum(offered) FROM summary WHERE run_id = 2"),
                         self.value("SELECT count(*) FROM packets WHERE run_id = 2"))

    def test_a_killed_run_never_reads_complete(self):
        self.assertEqual(self.stop_a_long_run(signal.SIGKILL), "running")

    def test_a_failed_write_exits_non_zero(self):
        self.simulate()
        limit = self.db.stat().st_size + 100000

        def cap_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

        for duration in ["5s", "60s"]:
            self.assertIn("db=mtc.db cannot be written",
                          self.refuse("mtc-sim", "--duration=" + duration, preexec_fn=cap_files))
        self.assertEqual(self.query("SELECT status FROM runs"),
                         [("complete",), ("running",), ("running",)])
        self.assertEqual(self.value("PRAGMA integrity_check"), "ok")

    def test_the_limits_are_refused_at_once(self):
        for flags, limit in [("--ceUes=10000001", "10000000"), ("--cells=1001", "993"),
                             ("--ceUes=6000000 --normalUes=6000000", "10000000"),
                             ("--duration=3651d", "10y")]:
            self.assertIn(limit, self.refuse("mtc-sim", *flags.split(), preexec_fn=capped))
        self.assertFalse(self.db.exists())

    def test_what_is_within_the_limits_runs_or_says_why_not(self):
        for flags in ["--cells=993 --normalUes=0 --duration=1s",
                      "--duration=10y --ceUes=10 --normalUes=0 --ulPeriod=30d"]:
            process = self.start("mtc-sim", *flags.split(), preexec_fn=capped)
            self.assertEqual((process.communicate()[1], process.returncode), ("", 0))
        # The first is refused at once, and the second runs out while it runs.
        for flags in ["--ceUes=10000000 --normalUes=0",
                      "--ceUes=1000 --normalUes=0 --ulPeriod=10us --CeQueueBytes=100000000"]:
            self.assertIn("out of memory",
                          self.refuse("mtc-sim", *flags.split(), preexec_fn=capped))
        self.assertEqual(self.query("SELECT status FROM runs"),
                         [("complete",), ("complete",), ("running",)])

    def test_a_missing_folder_is_named(self):
        said = self.refuse("mtc-sim", "--db=missing/x.db")
        self.assertRegex(said, "db=missing/x.db .* no folder missing; make it")
        for command in ["sweep", "capacity"]:
            self.assertEqual(self.refuse(STUDY, command, "--db=missing/x.db"),
                             said.replace("mtc-sim", "mtc-study"))
        self.assertIn("the folder missing", self.refuse(STUDY, "report", "missing/x.db"))
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_runs_may_append_at_once(self):
        runs = [self.start("mtc-sim", *SMALL, "--detail=Transmissions") for _ in range(4)]
        self.assertEqual([(run.communicate()[1], run.returncode) for run in runs], [("", 0)] * 4)
        for run in [2, 3, 4]:
            self.assertEqual(self.rows_of_run("packets", run), self.rows_of_run("packets", 1))

    def assert_refused_untouched(self, reason):
        before = self.db.read_bytes()
        self.assertIn(reason, self.refuse("mtc-sim", *SMALL))
        self.assertEqual(self.db.read_bytes(), before)

    def test_a_foreign_file_is_refused_untouched(self):
        self.query("CREATE TABLE runs (x)")
        self.assert_refused_untouched("not a results file")
        for text in ["x", "my notes\n" * 500]:
            self.db.write_text(text)
            self.assert_refused_untouched("not a results file")

    def test_a_newer_format_is_refused_untouched(self):
        self.simulate()
        self.query("PRAGMA user_version = 99")
        self.assert_refused_untouched("newer")

    def test_a_label_stays_text(self):
        label = "x'); DROP TABLE runs; -- \"é\"\n<b>"
        self.simulate("--label=" + label)
        self.assertEqual(self.value("SELECT label FROM runs"), label)
        self.assertEqual(shlex.split(self.value("SELECT command_line FROM runs"))[-1],
                         "--label=" + label)

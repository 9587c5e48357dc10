"""A sweep records the runs that have no result."""

from harness import SMALL, STUDY, ProgramTest

SWEEP = ["sweep", "--db=mtc.db", "--runs=1"]


class MissingRuns(ProgramTest):
    def fail_in(self, *arguments):
        process = self.start(STUDY, *SWEEP, *arguments)
        process.communicate()
        self.assertEqual(process.returncode, 1)

    def missing(self):
        return self.query("SELECT point, rng_run, status, reason FROM sweep_missing ORDER BY 1, 2")

    def test_a_failed_run_is_listed_until_it_is_stored(self):
        program = self.script(f"[ \"$*\" != '--n=2 --RngRun=1' ] || [ -e '{self.folder}/mended' ] "
                              "|| { echo broken >&2; exit 1; }")
        sweep = [program, "--runs=2", "--vary", "n", "1", "2"]
        self.fail_in(*sweep)
        self.assertEqual(self.missing(), [('{"n": "2"}', 1, "failed", "broken")])
        self.assertEqual(self.value("SELECT count(*) FROM sweep_missing JOIN sweep_runs "
                                    "USING (study, point)"), 1)
        # Another sweep makes the run, and the first one then finds it.
        self.write("mended", "")
        self.succeed(STUDY, *SWEEP, program, "--n=2")
        self.assertIn("0 run, 4 already there", self.succeed(STUDY, *SWEEP, *sweep))
        self.assertEqual(self.missing(), [])

    def test_a_file_in_which_every_run_failed_takes_later_runs(self):
        for command in [["mtc-sim", *SMALL], [STUDY, *SWEEP, *SMALL]]:
            self.db.unlink(missing_ok=True)
            self.fail_in(*SMALL, "--vary", "Prbs", "7", "8")
            self.succeed(STUDY, "report")
            self.succeed(*command)
            self.assertEqual(self.query("SELECT run_id, status FROM runs"), [(1, "complete")])
            self.assertEqual([(*row[:3], row[3][:28]) for row in self.missing()],
                             [(f'{{"Prbs": "{n}"}}', 1, "failed", f"mtc-sim: Prbs={n} is not valid")
                              for n in [7, 8]])

    def test_a_sweep_that_is_refused_leaves_no_file(self):
        for bad in [["--vary", "Prbs"], ["--devices=none.csv"], ["--vary", "sites", "none.csv"],
                    ["--RngRun=1"], ["--scheduler=nonsense://127.0.0.1:1"]]:
            self.refuse(STUDY, *SWEEP, *bad)
            self.assertEqual(list(self.folder.iterdir()), [])

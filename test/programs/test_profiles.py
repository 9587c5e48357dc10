"""A change of profile is said, and a study does not mix profiles."""

from harness import BUILD, BUNDLING, SMALL, STUDY, ProgramTest

SWEEP = ["sweep", "--db=mtc.db", "--runs=2", *SMALL]


class Profiles(ProgramTest):
    def profiles(self):
        return [row[0] for row in self.query("SELECT DISTINCT value FROM parameters "
                                             "WHERE name = 'profile' ORDER BY 1")]

    def expect_refusal(self, *arguments):
        process = self.start(STUDY, *arguments)
        err = process.communicate()[1]
        self.assertEqual(process.returncode, 1, err)
        self.assertRegex(err.splitlines()[-1], "under the profile .* give --profile=PdcchBundling")
        self.assertFalse((self.folder / "mtc.db-unstored").exists())

    def test_the_change_is_said_once_even_when_quiet_and_in_a_script(self):
        for command in [["mtc-sim", *SMALL, "--quiet"], ["mtc-first-example"]]:
            self.assertRegex(self.warn(*command, "--AckDelay=5"),
                             r"\AWarning: the profile is PdcchBundling .*AckDelay=5.*\n\Z")
        self.assertEqual(self.profiles(), ["PdcchBundling"])

    def test_a_profile_that_was_asked_for_is_no_news(self):
        self.simulate("--AckDelay=5", BUNDLING)
        self.simulate("--AckDelay=5", "--Strict=false")
        self.assertEqual(self.profiles(), ["PdcchBundling", "Rel13"])

    def test_a_sweep_refuses_to_mix_them_however_often_it_is_run(self):
        for values in [["4", "5"], ["5", "4"]]:
            self.db.unlink(missing_ok=True)
            for _ in range(2):
                self.expect_refusal(*SWEEP, "--vary", "AckDelay", *values)
                self.assertEqual(len(self.profiles()), 1)

    def test_so_does_one_of_a_script(self):
        self.expect_refusal("sweep", "--db=mtc.db", f"--program={BUILD / 'mtc-first-example'}",
                            "--runs=1", "--vary", "AckDelay", "4", "5")

    def test_stored_runs_are_not_mixed_either(self):
        self.succeed(STUDY, *SWEEP, "--vary", "AckDelay", "4")
        self.warn(STUDY, *SWEEP, "--AckDelay=5")
        self.expect_refusal(*SWEEP, "--vary", "AckDelay", "5")
        self.assertEqual(self.value("SELECT count(*) FROM sweep_runs WHERE point LIKE '%5%'"), 0)

    def test_a_sweep_under_one_profile_or_over_profiles_runs(self):
        self.succeed(STUDY, *SWEEP, BUNDLING, "--vary", "AckDelay", "4", "5")
        self.warn(STUDY, *SWEEP, "--vary", "AckDelay", "5", "6")
        self.assertEqual(self.profiles(), ["PdcchBundling"])
        self.succeed(STUDY, *SWEEP, "--vary", "profile", "Rel13", "PdcchBundling")

    def test_a_capacity_search_refuses_too(self):
        self.write("program", f"#!/bin/sh\ncase $* in *ceUes=2\\ *) more=--AckDelay=5;; esac\n"
                              f"exec '{BUILD}/mtc-sim' {' '.join(SMALL)} \"$@\" $more\n")
        (self.folder / "program").chmod(0o755)
        self.expect_refusal("capacity", "--db=mtc.db", "--runs=1", "--start=1",
                            "--program=./program", "--couplingLoss=130")

"""The comparison of releases measures what its page says, and the manual has all its rows."""

import sys

from harness import BUILD, ROOT, ProgramTest

sys.path.insert(0, str(ROOT / "utils"))
from compare_releases import Case, Failure, carries, label, measure_quiet  # noqa: E402
from release_rows import FEATURES, LOSSES, RELEASES, REPORT  # noqa: E402

SIM = BUILD / "mtc-sim"


class Comparison(ProgramTest):
    def test_the_manual_has_a_row_for_each_loss(self):
        text = (ROOT / "doc" / "releases-compared.md").read_text(encoding="utf-8")
        rows = [line.split(" | ") for line in text.splitlines() if line.count("→") == 5]
        self.assertEqual([row[0] for row in rows[::len(LOSSES)]],
                         [f"| `{label(row)}`" for row in RELEASES + FEATURES])
        self.assertEqual([int(row[2]) for row in rows], LOSSES * len(RELEASES + FEATURES))

    def test_a_report_takes_one_block_of_early_data(self):
        quiet = measure_quiet(SIM, Case(
            "profile=Rel13 Connection=EarlyData DataRepetitions=4 TargetBler=0.001", REPORT, 110))
        # Four subframes of one to six PRBs.
        self.assertGreaterEqual(quiet.uplink_prbs, 4)
        self.assertLessEqual(quiet.uplink_prbs, 24)

    def test_a_cell_carries_no_more_reports_than_it_has_preambles(self):
        # One preamble in each frame is at most 100 a second.
        case = Case("profile=Rel13 Release=Hint PrachConfig=3 Preambles=1", REPORT, 120)
        self.assertTrue(carries(SIM, case, 2, 1))
        self.assertFalse(carries(SIM, case, 110, 1))

    def test_a_run_that_fails_gives_no_figure(self):
        with self.assertRaisesRegex(Failure, "Prbs"):
            measure_quiet(SIM, Case("Prbs=7", REPORT, 144))

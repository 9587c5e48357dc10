"""mtc-link, as a user calls it."""

import csv
import subprocess
import sys
from pathlib import Path

from harness import BUILD, ProgramTest


class Link(ProgramTest):
    def rows(self, *flags):
        return list(csv.DictReader(self.succeed("mtc-link", *flags).splitlines()))

    def test_the_fitted_receiver_requirements_are_met(self):
        script = Path(__file__).parents[2] / "utils" / "validate_link.py"
        result = subprocess.run([sys.executable, script, BUILD / "mtc-link"],
                                capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        self.assertEqual(result.stdout.count("| yes |"), 16)

    def test_snr_and_bler_are_inverses(self):
        flags = ["--channel=pusch", "--repetitions=4", "--fading=Eva70", "--rxAntennas=2"]
        for row in self.rows(*flags, "--bler=0.3,0.05"):
            found = self.rows(*flags, "--snr=" + row["snr_db"])[0]["bler"]
            self.assertAlmostEqual(float(found) / float(row["bler"]), 1, delta=0.15)

    def test_impossible_questions_are_refused(self):
        for flags, cause in [("--bler=0.1 --snr=0", "both"), ("--fading=Epa", "Epa5"),
                             ("--prbs=60", "at most"), ("--hopInterval=4 --hopBands=16", "not fit"),
                             ("--bits=9000 --prbs=1", "at no SNR"),
                             ("--channel=pdcch --aggregation=16", "too large"),
                             ("--channel=pdcch --cellPrbs=6", "4 CCEs"),
                             ("--channel=pucch --bits=9", "fixed"),
                             ("--channel=phich --bler=0.9", "noise alone")]:
            self.assertIn(cause, self.refuse("mtc-link", *flags.split()))

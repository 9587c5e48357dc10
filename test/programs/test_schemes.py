"""Each scheme has the gain and the price that the manual's comparison claims for it."""

import sys

from harness import BUILD, ROOT, ProgramTest

sys.path.insert(0, str(ROOT / "utils"))
from compare_schemes import Failure, compare, faults, page  # noqa: E402
from scheme_claims import (  # noqa: E402
    CCES, DL_DELAY, METERS, PHONE, SCHEMES, Claim, scheme)

SIM = BUILD / "mtc-sim"


class Claims(ProgramTest):
    def test_each_gain_and_price_is_there(self):
        findings = compare(SIM, SCHEMES, 1)
        self.assertEqual(len(findings), len(SCHEMES))
        for each, (gain, price) in findings.items():
            with self.subTest(each.flags):
                self.assertTrue(gain.holds(), f"gain: {gain}")
                self.assertTrue(price.holds(), f"price: {price}")

    def test_the_manual_has_a_row_for_each(self):
        lines = (ROOT / "doc" / "schemes.md").read_text(encoding="utf-8").splitlines()
        self.assertEqual([line.split("`")[1:4:2] for line in lines if line.startswith("| `")],
                         [[each.flags, each.against] for each in SCHEMES])


class FalseClaims(ProgramTest):
    """A configured grant saves all CCEs, and a packet waits for its occasion."""

    def findings(self, gain, price, flags="Grant=Configured"):
        return compare(SIM, [scheme(flags, "Dynamic", gain, price)], 1)

    def test_true_ones_make_a_row(self):
        findings = self.findings(Claim(METERS, CCES), Claim(METERS, DL_DELAY))
        self.assertEqual(faults(findings), [])
        self.assertRegex(page(findings, 1),
                         r"\| `Grant=Configured` \| `Grant=Dynamic` \| "
                         r"\*meters\*: CCEs .* → 0 \| \*meters\*: downlink delay")

    def test_a_price_is_no_gain_and_a_gain_no_price(self):
        gain, price = faults(self.findings(Claim(METERS, DL_DELAY), Claim(METERS, CCES)))
        self.assertIn("the gain is not as claimed", gain)
        self.assertIn("the price is not as claimed", price)

    def test_neither_may_be_denied(self):
        findings = self.findings(Claim(METERS, CCES, "Denied."), Claim(METERS, DL_DELAY, "Denied."))
        self.assertEqual(len(faults(findings)), 2)

    def test_a_scheme_that_changes_nothing_has_neither(self):
        findings = self.findings(Claim(METERS, CCES), Claim(METERS, DL_DELAY), "Grant=Dynamic")
        self.assertEqual(len(faults(findings)), 2)

    def test_a_run_must_give_the_figure(self):
        with self.assertRaisesRegex(Failure, "gives no figure for downlink delay"):
            self.findings(Claim(PHONE, DL_DELAY), Claim(PHONE, DL_DELAY))
        with self.assertRaisesRegex(Failure, "Grant=Never is not valid"):
            self.findings(Claim(METERS, CCES), Claim(METERS, CCES), "Grant=Never")

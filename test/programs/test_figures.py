"""A figure that the run cannot support is not given: on the screen, in the file or in a report."""

import json
import re

from harness import BUNDLING, ROOT, STUDY, ProgramTest

# What a report would draw. Only Debian's Python is sure to have matplotlib.
DRAWN = f"""import collections, json, pathlib, sys
sys.path.insert(0, {str(ROOT / "utils")!r})
from mtc_study import database, figures
db = database.Database(pathlib.Path("mtc.db"))
print(json.dumps({{"years": figures.battery_years(db, 1),
                  "shares": figures.shares_used(collections.Counter(db.counters(1)))}}))"""


class FigureTest(ProgramTest):
    def screen(self, *flags):
        """The cells of each row of the screen's tables, by its title. It starts a new file."""
        self.db.unlink(missing_ok=True)
        process = self.start("mtc-sim", "--normalUes=0", *flags)
        out, err = process.communicate()
        self.assertEqual(process.returncode, 0, err)
        return {line[:14].strip(): line[14:].split() for line in out.splitlines()}

    def drawn(self):
        return json.loads(self.succeed("/usr/bin/python3", "-B", "-c", DRAWN))


class Battery(FigureTest):
    def test_a_device_beyond_coverage_has_none(self):
        for profile in ["--profile=Rel13", BUNDLING]:
            rows = self.screen(profile, "--ceUes=4", "--couplingLoss=140,170")
            self.assertEqual(rows["ce beyond ul"][-1], "-")
            (years, joules), far = self.query(
                "SELECT battery_years, energy_j FROM ues ORDER BY ue_id LIMIT 2")
            self.assertAlmostEqual(years / (5 * 3600 / joules * 60 / 86400 / 365.25), 1, delta=0.01)
            self.assertNotEqual(rows["ce level 0 ul"][-1], "-")
            self.assertIsNone(far[0])
            self.assertAlmostEqual(far[1], 60 * 15e-6)

    def test_a_level_has_one_only_if_most_of_its_devices_reported(self):
        for seconds, shown in [(20, False), (80, True)]:
            rows = self.screen("--ceUes=100", "--couplingLoss=130", "--ulPeriod=100s",
                               f"--duration={seconds}s")
            known = self.query("SELECT ue_id FROM ues WHERE battery_years NOT NULL ORDER BY 1")
            self.assertEqual(known, self.query("SELECT ue_id FROM packets ORDER BY 1"))
            self.assertAlmostEqual(len(known), seconds, delta=12)
            self.assertEqual(rows["ce level 0 ul"][-1] != "-", shown)
            self.assertEqual("CE 0" in self.drawn()["years"], shown)

    def test_reports_that_never_arrive_give_none(self):
        rows = self.screen("--ceUes=1", "--couplingLoss=140", "--CeTxPower=-30")
        self.assertEqual(rows["ce level 0 ul"][-1], "-")
        self.assertIsNone(self.value("SELECT battery_years FROM ues"))

    def test_a_packet_received_is_enough_only_without_reports_to_send(self):
        for period, shown in [("0", True), ("1y", False)]:
            rows = self.screen("--ceUes=1", "--couplingLoss=130", "--dlPeriod=30s",
                               f"--ulPeriod={period}")
            self.assertEqual(rows["ce level 0 dl"][2], "100.0%")
            self.assertEqual(rows["ce level 0 dl"][-1] != "-", shown)


class Quantiles(FigureTest):
    def test_each_needs_enough_packets(self):
        for packets, known in [(1, 1), (19, 1), (20, 2), (99, 2), (100, 3)]:
            rows = self.screen("--ceUes=1", "--couplingLoss=130", "--ulPeriod=1s",
                               f"--duration={packets}s")
            (delivered, *quantiles), = self.query(
                "SELECT delivered, latency_p50_s, latency_p95_s, latency_p99_s FROM summary "
                "WHERE offered > 0")
            self.assertEqual((delivered, [q is not None for q in quantiles]),
                             (packets, [i < known for i in range(3)]))
            self.assertEqual([cell != "-" for cell in rows["ce level 0 ul"][5:7]],
                             [True, known == 3])


class Shares(FigureTest):
    BURST = ["--ceUes=600", "--couplingLoss=135,148", "--traffic=Burst", "--ulPeriod=100ms",
             "--duration=1s", "--drain=0", "--Preambles=2", "--Backoff=0"]

    def test_a_unit_that_several_share_counts_once(self):
        for channels, flags in [
                (["prach", "pusch"], self.BURST),
                (["prach", "pusch"], [*self.BURST, "--TddConfig=1", "--Prbs=25", "--cells=3"]),
                (["pusch"], [BUNDLING, "--Grant=Configured", "--GrantOffset=0", "--ceUes=60",
                             "--couplingLoss=154", "--ulPeriod=1s", "--duration=2s", "--drain=0"]),
                (["pucch"], [BUNDLING, "--PucchSeparation=Shared", "--PucchLookAhead=false",
                             "--normalUes=20", "--normalBytes=50", "--normalDlRate=100kbps",
                             "--ceUes=100", "--couplingLoss=135,148", "--dlPeriod=300ms",
                             "--duration=1s", "--drain=0"])]:
            self.screen(*flags, "--detail=Transmissions")
            units = {}
            for channel, kind, cell, first, last, unit, width in self.query(
                    "SELECT channel, kind, t.cell_id, o.first_subframe, o.last_subframe, "
                    "first_unit, units FROM occupancy o JOIN transmissions t USING (run_id, tx_id) "
                    "JOIN ues USING (run_id, ue_id)"):
                for suffix in ["_used", "_used_ce"][:1 + (kind == "ce")]:
                    units.setdefault(channel + suffix, []).extend(
                        (cell, t, u) for t in range(first, last + 1)
                        for u in range(unit, unit + width))
            counters = dict(self.query("SELECT name, sum(value) FROM counters GROUP BY 1"))
            for name, each in units.items():
                self.assertEqual(counters[name], len(set(each)), name)
                self.assertLessEqual(counters[name], counters[name.split("_")[0] + "_available"])
            for channel in channels:
                self.assertLess(counters[channel + "_used"], len(units[channel + "_used"]))

    def test_an_overloaded_prach_is_full_and_no_more(self):
        # Level 0 has 2 of the 8 preambles, on 200 occasions a second, for 4,000 devices. The first
        # needs 25 ms to wake.
        rows = self.screen("--ceUes=4000", "--couplingLoss=130", "--ulPeriod=1s", "--duration=1s",
                           "--drain=0", "--Preambles=2")
        self.assertAlmostEqual(float(rows["prach"][0].rstrip("%")), 25 * 0.975, delta=0.5)


class EarlierRuns(FigureTest):
    def test_a_report_leaves_out_what_an_earlier_release_stored(self):
        self.screen("--ceUes=3", "--couplingLoss=140", "--CeTxPower=-30")
        self.query("UPDATE ues SET battery_years = 38.04")
        self.query("UPDATE summary SET delivered = 99, latency_p50_s = 1.25, latency_p99_s = 7.75")
        self.query("UPDATE counters SET value = 1e9 WHERE name = 'prach_used'")
        drawn = self.drawn()
        self.assertEqual((drawn["years"], drawn["shares"].keys() & {"prach", "pusch"}),
                         ({}, {"pusch"}))
        self.succeed(STUDY, "report")
        page = (self.folder / "mtc.html").read_text()
        self.assertEqual(re.findall(r"<td>1.25<td>(.*?)<", page), ["–"])

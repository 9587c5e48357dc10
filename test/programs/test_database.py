"""What mtc-sim writes."""

import math

from harness import BUNDLING, SMALL, ProgramTest

TABLES = ["parameters", "counters", "summary", "cells", "ues", "packets", "transmissions",
          "occupancy"]
BUSY = ["--normalUes=20", "--normalBytes=50", "--normalDlRate=100kbps", "--ceUes=100",
        "--dlPeriod=300ms", "--couplingLoss=135,148", "--detail=Transmissions", BUNDLING]


class Database(ProgramTest):
    def test_the_recorded_parameters_repeat_a_run(self):
        self.simulate("--detail=Transmissions", "--traffic=Poisson", "--Policy=OldestFirst")
        flags = [f"--{name}={value}" for name, value in self.rows_of_run("parameters", 1)]
        self.succeed("mtc-sim", *flags)
        for table in TABLES:
            self.assertTrue(self.rows_of_run(table, 1), table)
            self.assertEqual(self.rows_of_run(table, 1), self.rows_of_run(table, 2), table)
        self.assertEqual(self.query("SELECT status FROM runs"), [("complete",)] * 2)
        self.assertEqual(self.value("PRAGMA user_version"), 4)

    def test_detail_adds_tables_and_changes_no_result(self):
        for run, (detail, tables) in enumerate([("Summary", 4), ("Packets", 6),
                                                ("Transmissions", 8)], 1):
            self.simulate("--detail=" + detail)
            self.assertEqual([t for t in TABLES if self.rows_of_run(t, run)], TABLES[:tables])
            for table in ["summary", "counters"]:
                self.assertEqual(self.rows_of_run(table, run), self.rows_of_run(table, 1))

    def test_the_cells_of_a_grid_are_listed(self):
        self.simulate("--cells=21", "--siteDistance=500")
        self.assertEqual(
            self.query("SELECT cell_id, name, x_m, y_m, azimuth_deg FROM cells LIMIT 3"),
            [(0, "cell0", 0, 0, 90), (1, "cell1", 0, 0, 330), (2, "cell2", 0, 0, 210)])
        self.assertEqual([round(math.hypot(*at)) for at in self.query(
            "SELECT x_m, y_m FROM cells ORDER BY cell_id")], [0] * 3 + [500] * 18)
        for table in ["cells", "ues"]:
            self.assertEqual(self.query(f"SELECT DISTINCT latitude, longitude FROM {table}"),
                             [(None, None)])

    def test_the_summary_agrees_with_the_packets(self):
        self.simulate("--warmup=500ms", "--drain=0", "--normalDlRate=40Mbps")
        for row in self.rows_of_run("summary", 1):
            packets = self.query(
                "SELECT outcome, created_s, finished_s, bytes FROM packets JOIN ues "
                "USING (run_id, ue_id) WHERE kind = ? AND direction = ?", *row[:2])
            counted = [p for p in packets if p[1] >= 0.5]
            outcomes = [p[0] for p in counted]
            self.assertEqual(row[2:6], (len(counted), *map(outcomes.count,
                                                           ["delivered", "dropped", "pending"])))
            delays = sorted(p[2] - p[1] for p in counted if p[0] == "delivered")
            for share, fewest, found in zip([0.5, 0.95, 0.99], [1, 20, 100], row[6:9]):
                if len(delays) < fewest:
                    self.assertIsNone(found)
                    continue
                exact = delays[math.ceil(share * len(delays)) - 1]
                self.assertAlmostEqual(found / exact, 1, delta=0.001)
            carried = sum(p[3] for p in packets if p[0] == "delivered" and p[2] >= 0.5)
            self.assertAlmostEqual(row[9], 8 * carried / 1.5, places=3)
        self.assertGreater(self.value("SELECT min(dropped, pending) FROM summary "
                                      "WHERE kind = 'normal' AND direction = 'dl'"), 0)

    def test_the_counters_agree_with_the_occupancy(self):
        self.simulate("--detail=Transmissions", "--drain=0")
        counters = dict(self.query("SELECT name, value FROM counters"))
        used = self.query("SELECT channel, sum(units * (o.last_subframe - o.first_subframe + 1)) "
                          "FROM occupancy o JOIN transmissions USING (run_id, tx_id) GROUP BY 1")
        self.assertEqual(len(used), 7)
        for channel, units in used:
            self.assertEqual(counters[channel + "_used"], units)
        self.assertEqual(counters["pdcch_available"], 41 * 2000)

    def test_collisions_and_their_losses_show_only_without_protection(self):
        for run, (channel, flags) in enumerate([
                ("pucch", ["--PucchSeparation=Shared", "--PucchLookAhead=false"]),
                ("pdsch", ["--PbchCollision=Ignore", "--normalDlRate=2Mbps", "--normalBytes=999"]),
                (None, [])], 1):
            (self.warn if channel else self.succeed)("mtc-sim", *SMALL, *BUSY, *flags)
            found = self.query("SELECT channel, count(*), sum(1 - decoded) FROM transmissions "
                               "WHERE run_id = ? AND outcome = 'collided' GROUP BY 1", run)
            self.assertEqual([row[0] for row in found], [channel] if channel else [])
            counters = dict(row[1:] for row in self.rows_of_run("counters", run))
            for _, collided, lost in found:
                self.assertGreater(lost, 10)
                self.assertEqual(counters["collisions_" + channel], collided)
                self.assertEqual(counters["collision_losses_" + channel], lost)

    def test_the_effort_of_ce_ues_is_counted(self):
        # Ten packets. Control of 8 decodes after 4, and data of 16 after 1.
        flags = ["--normalUes=0", "--ceUes=1", "--couplingLoss=127", "--EnbTxPower=16",
                 "--ns3::MtcUeNetDevice::ReceiverLoss=-30", "--ulPeriod=0", "--dlPeriod=200ms",
                 "--dlBytes=1", "--ControlRepetitions=4,8", "--DataRepetitions=16",
                 "--MeasurementError=0", "--DataTiming=WithControl", "--detail=Transmissions",
                 BUNDLING]
        self.warn("mtc-sim", *SMALL, *flags)  # The eNB does not know how good the receiver is.
        self.warn("mtc-sim", *SMALL, *flags, "--RepetitionIndication=None")
        told, untold = (dict(row[1:] for row in self.rows_of_run("counters", n)) for n in [1, 2])
        names = ["blind_decodes", "buffer_peak_subframes", "receive_subframes",
                 "receive_subframes_saved", "misjudged_counts"]
        self.assertEqual([told[name] for name in names], [10 * 16, 4, 10 * 5, 10 * (4 + 15), 0])
        self.assertEqual(untold["misjudged_counts"], 10)
        self.assertEqual(self.query("SELECT DISTINCT run_id, assumed_repetitions "
                                    "FROM transmissions WHERE channel = 'pdcch'"), [(1, 8), (2, 4)])

    def test_ip_adds_its_headers(self):
        self.simulate("--ip", "--couplingLoss=150", "--normalUes=0")
        self.assertEqual(self.query("SELECT bytes, outcome, count(*) FROM packets GROUP BY 1, 2"),
                         [(32 + 28, "delivered", 60)])

    def test_fifty_thousand_meters_report(self):
        self.succeed("mtc-sim", "--normalUes=0", "--ceUes=50000", "--ulPeriod=2h",
                     "--duration=2h", "--couplingLoss=140,148,155", "--detail=Summary")
        self.assertEqual(self.value("SELECT sum(delivered) FROM summary"), 50000)

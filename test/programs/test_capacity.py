"""Capacity searches, on cells whose capacity follows from arithmetic."""

import re

from harness import BUNDLING, STUDY, ProgramTest

# The cell sends one PDSCH of 16 subframes at a time, which is 62.5 packets a second.
ONE_AT_A_TIME = [BUNDLING, "--normalUes=0", "--ulPeriod=0", "--dlPeriod=100s", "--dlBytes=10",
                 "--CeShare=0", "--ControlRepetitions=1", "--DataRepetitions=16"]
# A connection lasts for the timer and about 0.1 s.
FEW_CONNECTIONS = ["--normalUes=0", "--MaxConnections=20", "--InactivityTimer=1s", "--DrxCycle=0",
                   "--traffic=Poisson", "--delivered=95", "--within=0.5", "--precision=15"]


def erlang_load(servers, loss):
    """The offered load at which Erlang's B formula gives that loss."""
    def blocking(load):
        result = 1
        for count in range(1, servers + 1):
            result = load * result / (count + load * result)
        return result
    return next(tenths / 10 for tenths in range(1, 10000) if blocking(tenths / 10) >= loss)


class Capacity(ProgramTest):
    def search(self, *flags):
        process = self.start(STUDY, "capacity", "--db=mtc.db", *flags)
        out, err = process.communicate()
        self.assertEqual(process.returncode, 0, err)
        return out

    def last(self, columns):
        return self.query(f"SELECT {columns} FROM capacity ORDER BY capacity_id DESC")[0]

    def test_a_growing_queue_misses_though_its_packets_are_still_in_time(self):
        # In a run of 40 s, a queue that is overloaded by 12% still delivers everything within 5 s.
        out = self.search(*ONE_AT_A_TIME, "--couplingLoss=120", "--within=5", "--duration=40s",
                          "--start=5000")
        devices, low, high, bottleneck = self.last("devices, low, high, bottleneck")
        self.assertAlmostEqual(devices, 6250, delta=300)
        self.assertTrue(0.9 * devices - 1 <= low <= 6400 and 6100 <= high <= 1.1 * devices + 2)
        self.assertEqual(bottleneck, "CeShare")
        self.assertIn(f"Capacity: {devices} devices (95% interval {low} to {high})", out)
        self.assertTrue(self.value("SELECT count(*) FROM capacity_runs "
                                   "WHERE NOT steady AND in_time = offered"))

    def test_a_real_network_is_scaled_and_its_weakest_cell_is_named(self):
        self.write("sites.csv", "name,x_m,y_m,azimuth,MaxConnections\n"
                                "Large,0,0,0,200\nSmall,50000,0,0,20\n")
        self.write("devices.csv", "name,x_m,y_m,ul_period_s\na,0,100,3600\nb,50000,100,3600\n")
        flags = [*FEW_CONNECTIONS, "--sites=sites.csv", "--devices=devices.csv", "--shadowing=0"]
        out = self.search(*flags)
        # Half of the devices are in the small cell, which may therefore reject 10%. These come
        # back, so the new packets are the other 90% of its load.
        expected = 2 * 0.9 * erlang_load(20, 0.1) * 3600 / 1.1
        devices, *rest = self.last("devices, bottleneck, cell_name, ce_level, listed_devices")
        self.assertAlmostEqual(devices / expected, 1, delta=0.1)
        self.assertEqual(rest, ["connections", "Small", 0, 2])
        self.assertIn("Each simulated device stands for", out)

        runs = self.value("SELECT count(*) FROM runs")
        self.assertEqual(self.search(*flags), out)
        self.assertEqual(self.query("SELECT count(*), (SELECT count(*) FROM runs) FROM capacity"),
                         [(1, runs)])
        self.succeed(STUDY, "report")
        self.assertIn(f"carries {devices:,} devices", (self.folder / "mtc.html").read_text())

    def test_coverage_is_named_before_any_load_is_tried(self):
        # A report at 163 dB takes longer than a second, and 170 dB is beyond the last CE level.
        for losses, level, said in [("140,170", None, r"(4[89]|5[01])\.\d% .* out of coverage"),
                                    ("140,163", 3, r"Another (4[89]|5[01])\.\d% are late")]:
            out = self.search(f"--couplingLoss={losses}", "--within=1", "--delivered=90",
                              "--MeasurementError=0")
            self.assertEqual(self.last("devices, bottleneck, ce_level"), (0, "coverage", level))
            self.assertRegex(out, said)
        self.assertEqual(self.value("SELECT count(*) FROM capacity_runs"), 0)
        self.succeed(STUDY, "report")
        self.assertNotIn("Sweep", (self.folder / "mtc.html").read_text())

    def test_the_wait_for_paging_is_not_called_coverage(self):
        # With a paging cycle of 1.28 s, over a fifth of the packets wait for more than a second.
        out = self.search("--couplingLoss=110", "--within=1s", "--ulPeriod=0", "--dlPeriod=1h")
        self.assertEqual(self.last("devices, bottleneck"), (0, "delay"))
        self.assertIn("PagingCycle", out)

    def test_it_names_the_normal_ues(self):
        # No PUSCH of 16QAM on 50 PRBs carries 30 Mbit/s.
        out = self.search("--runs=3", "--start=2", "--within=0.5", "--duration=2s", "--ulPeriod=1s",
                          "--normalUes=1", "--normalCouplingLoss=100", "--couplingLoss=140",
                          "--normalUlRate=40Mbps", "--normalDlRate=0",
                          "--normal-kbps", "0", "30000")
        self.assertRegex(out, "(?s)Capacity: 0 devices.*Ran out: the uplink left to normal UEs")

    def test_the_end_of_the_budget_is_stated(self):
        out = self.search(*FEW_CONNECTIONS, "--couplingLoss=130", "--start=400", "--budget=1",
                          "--precision=0.1", "--duration=4s")
        self.assertRegex(out, "(?s)packets, which is too few.*The budget ended")
        self.assertEqual(self.last("precise"), (0,))

    def test_bad_input_is_refused(self):
        self.assertIn("leave out --ceUes", self.refuse(STUDY, "capacity", "--ceUes=5"))
        self.assertIn("no traffic", self.refuse(STUDY, "capacity", "--ulPeriod=0"))
        self.simulate()
        self.query("CREATE TABLE capacity (mine TEXT)")
        self.assertIn("capacity of your own", self.refuse(STUDY, "capacity", "--db=mtc.db"))


class FlagsOfASearch(ProgramTest):
    def test_listed_devices_are_copied_or_left_out(self):
        self.write("d.csv", "name,coupling_loss_db,ul_period_s\n"
                   + "".join(f"m{i},{130 + i},10\n" for i in range(4)))
        flags = ["--devices=d.csv", "--normalUes=0", "--duration=20s", "--quiet"]
        self.succeed("mtc-sim", *flags, "--scaledUes=10", "--periodFactor=0.5")
        copies = self.query("SELECT count(*) FROM ues GROUP BY coupling_loss_db ORDER BY 1")
        self.assertEqual(copies, [(2,), (2,), (3,), (3,)])
        self.assertEqual(self.value("SELECT count(DISTINCT name) FROM ues"), 10)
        self.assertEqual(self.value("SELECT count(DISTINCT created_s) FROM packets"), 10 * 20 / 5)
        for seed in range(1, 9):
            self.succeed("mtc-sim", *flags, "--scaledUes=1", f"--RngRun={seed}")
        self.assertGreater(self.value("SELECT count(DISTINCT name) FROM ues WHERE run_id > 1"), 1)
        self.assertIn("needs --devices", self.refuse("mtc-sim", "--scaledUes=5"))

    def test_copies_replay_a_trace_within_a_minute_of_it(self):
        self.write("p.csv", "time,device,bytes\n0,a,20\n100,b,30\n500,a,40\n")
        self.succeed("mtc-sim", "--packets=p.csv", "--couplingLoss=130", "--scaledUes=40",
                     "--duration=600s", "--quiet")
        self.assertEqual(
            self.query("SELECT bytes, count(DISTINCT created_s), min(created_s), "
                       "max(created_s) - min(created_s) BETWEEN 30 AND 60 FROM packets GROUP BY 1"),
            [(20, 20, 0, 1), (30, 20, 100, 1), (40, 20, 500, 1)])

    def test_a_run_ends_when_too_many_packets_are_late(self):
        # Every second one of 10 packets a second is lost. After the warm-up, the 21st of those is
        # offered about 4.2 s later, and its deadline is another 2 s away.
        flags = ["--normalUes=0", "--ceUes=10", "--ulPeriod=1s", "--warmup=10s", "--deadline=2s",
                 "--maxLate=20"]
        out = self.succeed("mtc-sim", *flags, "--couplingLoss=130,200")
        self.assertAlmostEqual(float(re.search(r"by --maxLate after (\S+) s", out)[1]), 16.5,
                               delta=0.5)
        self.assertNotIn("maxLate", self.succeed("mtc-sim", *flags, "--couplingLoss=130"))

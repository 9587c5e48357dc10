"""--packets."""

from harness import ProgramTest

TRACE = "time,device,bytes,direction\n12.5,b,100,ul\n10.001,a,20,UPLINK\n71,a,,down\n"


class Packets(ProgramTest):
    def flags(self, content):
        return ["--packets=" + self.write("p.csv", content), "--couplingLoss=130"]

    def offered(self):
        return self.query("SELECT created_s, name, bytes, direction, outcome FROM packets JOIN ues "
                          "USING (run_id, ue_id) WHERE run_id = (SELECT max(run_id) FROM runs) "
                          "ORDER BY 1")

    def test_each_row_is_one_packet_and_there_are_no_others(self):
        for more, headers in [([], 0), (["--ip"], 28)]:
            self.succeed("mtc-sim", *self.flags(TRACE), "--dlBytes=40", *more)
            self.assertEqual(self.offered(), [(0, "a", 20 + headers, "ul", "delivered"),
                                              (2.499, "b", 100 + headers, "ul", "delivered"),
                                              (60.999, "a", 40 + headers, "dl", "delivered")])

    def test_every_way_to_write_a_time_is_exact_to_the_millisecond(self):
        for content in [
                "t\n5\n5.25\n7206.001",
                "t\n5\n5,25\n7206,001",
                "time_ms\n0\n250\n7201001",
                "timestamp\n1709247600.1\n1709247600.35\n1709254801.101",
                "timestamp\n1709247600100\n1709247600350\n1709254801101",
                "time\n2024-02-29T23:00:00Z\n2024-03-01T00:00:00.25+01:00\n20240301T010001.001Z",
                "time\n2023-12-31 23:00:00\n2024-01-01 01:00:01.001\n2023-12-31 23:00:00.250",
                "Date;Time\n29.02.2024;23:00\n29.02.2024;23:00:00,25\n01.03.2024;01:00:01,001",
                "time\n1/31/24 11:00 PM\n1/31/24 11:00:00.25 PM\n2/1/24 1:00:01.001 AM",
                "time\n01/02/2024 08:00\n01/02/2024 08:00:00.25\n01/02/2024 10:00:01.001",
                "time\n20240101115959\n20240101115959.250\n20240101140000.001",
                "frame.time_delta\n0\n0.25\n7200.751",
                "time;bytes\n08:00;20\n08:00:00,25;1.024\n10:00:01,001;",
                "frame.time\nOct 27, 2024 02:00:00 CEST\nOct 27, 2024 02:00:00.25 CEST\n"
                "Oct 27, 2024 03:00:01.001000000 CET",
                "time\n10:00:01.001\n8:00:00\n08:00:00.250"]:
            with self.subTest(content):
                self.succeed("mtc-sim", *self.flags(content))
                self.assertEqual([row[0] for row in self.offered()], [0, 0.25, 7201.001])

    def test_times_of_day_in_order_cross_midnight(self):
        self.assertIn("a new day is taken to begin at line 3",
                      self.warn("mtc-sim", *self.flags("time\n23:59:58\n00:00:03")))
        self.assertEqual([row[0] for row in self.offered()], [0, 5])

    def test_names_find_the_listed_devices(self):
        devices = self.write("d.csv", "id,coupling_loss_db,dl_bytes\nz,120,1\na,130,55")
        self.assertIn('skipped 1 packet of 1 device that d.csv does not have, such as "b"',
                      self.warn("mtc-sim", self.flags(TRACE)[0], "--devices=" + devices))
        self.assertEqual([row[1:3] for row in self.offered()], [("a", 20), ("a", 55)])

    def test_without_names_the_devices_take_turns(self):
        self.succeed("mtc-sim", *self.flags(TRACE), "--packetColumns=name=,direction=", "--ceUes=2")
        self.assertEqual([(row[1], row[3]) for row in self.offered()],
                         [("ce0", "ul"), ("ce1", "ul"), ("ce0", "ul")])

    def test_flags_add_traffic_and_cut_the_trace_short(self):
        self.assertIn("leaves out the last 1 packet", self.warn(
            "mtc-sim", *self.flags(TRACE), "--duration=30s", "--ulPeriod=10s",
            "--replyPercent=100"))
        self.assertEqual(self.query("SELECT direction, count(*) FROM packets GROUP BY 1"),
                         [("dl", 2 + 2 * 3), ("ul", 2 + 2 * 3)])

    def test_what_is_ambiguous_or_wrong_gets_the_cause(self):
        for content, cause in [
                ("when,size\n1,2", "use --packetColumns=time=TITLE"),
                ("time\n", "no packet"),
                ("time\n01/02/2024 10:00\n02/02/2024 10:00", "in several orders"),
                ("time\n24-01-13 23:59\n24-01-14 00:00", "in several orders"),
                ("date,time\n20240101,115959", "is a number beside a date"),
                ("time\n2024-02-30T10:00", "is not a time"),
                ("time\n10:00\n25:00", 'line 3 of p.csv, column time: "25:00" is not a time'),
                ("time\n2024-03-01T10:00Z\n2024-03-01T10:00", "do not both have a time zone"),
                ("time\n1970-01-01\n2024-03-01", "more than 10 years after line 2"),
                ("time,direction\n1,rx", "is not a direction"),
                ("time,bytes\n1,-5", "use a whole number from 0 to 65507")]:
            with self.subTest(cause):
                self.assertIn(cause, self.refuse("mtc-sim", *self.flags(content)))

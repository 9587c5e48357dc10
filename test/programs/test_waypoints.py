"""Device files that give one name at several times."""

import json

from harness import ROOT, ProgramTest

SITES = "name,x_m,y_m,azimuth\nwest,0,0,omni\neast,2000,0,omni\n"
HEADER = "name,time,x_m,y_m\n"
# The van waits for 20 s, and then drives from one site to the other at 20 m/s.
TIMES = ["0", "20", "120"]
EASTINGS = [0, 0, 2000]


def drive(times: list[str], header: str = HEADER) -> str:
    return header + "".join(f"van,{time},{x},50\n" for time, x in zip(times, EASTINGS))


class Waypoints(ProgramTest):
    def flags(self, devices: str, *more: str) -> list[str]:
        return ["mtc-sim", "--sites=" + self.write("s.csv", SITES), "--shadowing=0",
                "--devices=" + self.write("d.csv", devices), "--normalUes=0", "--Sleep=Drx",
                "--ulPeriod=0", "--duration=130s", *more]

    def expect_departure(self, start_s: float) -> None:
        """The van is the only UE, and changes its cell once, on its way from `start_s` on."""
        last = "run_id = (SELECT max(run_id) FROM runs)"
        self.assertEqual(self.query(f"SELECT name FROM ues WHERE {last}"), [("van",)])
        (time, x), = self.query(f"SELECT time_s, x_m FROM mobility WHERE {last} "
                                "AND from_cell_id = 0 AND cell_id = 1")
        self.assertAlmostEqual(x, 20 * (time - start_s), delta=0.1)
        self.assertTrue(1000 < x < 1400, x)

    def count_ues(self) -> int:
        return int(self.value("SELECT count(*) FROM ues GROUP BY run_id ORDER BY run_id DESC"))

    def test_a_listening_or_connected_device_notices_that_it_sets_out(self) -> None:
        self.succeed(*self.flags(drive(TIMES)))
        self.expect_departure(20)
        self.succeed(*[flag for flag in self.flags(drive(TIMES)) if "Sleep" not in flag],
                     "--Access=Connected")
        self.assertEqual(self.value("SELECT count(*) FROM mobility WHERE event = 'handover'"), 1)

    def test_every_form_of_time_and_any_order_give_the_same_way(self) -> None:
        for content in [
                HEADER + "van,120,2000,50\nvan,20,0,50\n",
                drive(["0", "20000", "120000"], "name,time_ms,x_m,y_m\n"),
                drive(["1709247600", "1709247620", "1709247720"]),
                drive(["2024-02-29T23:59:50Z", "2024-03-01T01:00:10+01:00", "2024-03-01T00:01:50Z"],
                      "id,GPS time (UTC),x_m,y_m\n"),
                drive(["1.3.2024,8:00", "1.3.2024,8:00:20", "1.3.2024,8:02"],
                      "name,Date,Time,x_m,y_m\n"),
                drive(TIMES) + "van,20,0,50\n"]:
            with self.subTest(content):
                self.succeed(*self.flags(content))
                self.expect_departure(20)
        self.succeed(*self.flags(drive(TIMES, "name,wann,x_m,y_m\n"), "--columns=time=wann"))
        self.expect_departure(20)

    def test_the_next_device_does_not_begin_a_new_day(self) -> None:
        content = HEADER + "a,06:00,0,0\na,12:00,1,0\na,20:00,9,0\nb,06:00,0,0\nb,07:00,9,0\n"
        self.assertIn("5 waypoints of 2 devices in 50400 s", self.succeed(*self.flags(content)))

    def test_geojson_points_in_degrees(self) -> None:
        # At the equator, 2,000 m are 0.01796631 degrees of longitude.
        points = [{"type": "Feature", "properties": {"name": "van", "time": int(time)},
                   "geometry": {"type": "Point", "coordinates": [10 + x / 111319.49, 0.0005]}}
                  for time, x in zip(TIMES, EASTINGS)]
        flags = self.flags(json.dumps({"type": "FeatureCollection", "features": points}))
        self.write("s.csv", "lat,lon,azimuth\n0,10,omni\n0,10.01796631,omni\n0,9.9,omni\n")
        self.succeed(*flags)
        self.expect_departure(20)

    def test_time_zero_is_that_of_the_first_packet(self) -> None:
        dated = drive(["2024-03-01T08:00:00Z", "2024-03-01T08:00:20Z", "2024-03-01T08:02:00Z"])
        for content, packets, start in [(dated, "2024-03-01T08:00:30Z", -10),
                                        (dated, "1709279995\n1709280001", 25),
                                        (drive(TIMES), "15", 5)]:
            with self.subTest(packets):
                self.succeed(*self.flags(content, "--packets=" + self.write("p.csv",
                                                                            "time\n" + packets)))
                self.expect_departure(start)
        for packets, cause in [("15", "a time zero of its own"),
                               ("2024-03-01T08:00:30", "taken as UTC"),
                               ("2024-03-02T08:00:30Z", "no device moves while it sends")]:
            self.assertIn(cause, self.warn(*self.flags(
                dated, "--packets=" + self.write("p.csv", "time\n" + packets))))

    def test_a_value_in_any_row_holds_for_the_device(self) -> None:
        self.succeed(*self.flags("name,time,x_m,y_m,ul_period_s,ul_bytes\n"
                                 "van,0,0,50,,77\nvan,100,900,50,13,\n"))
        self.assertEqual(self.query("SELECT count(*), bytes FROM packets GROUP BY 2"), [(10, 77)])

    def test_a_time_column_that_moves_nothing_changes_nothing(self) -> None:
        rows = [("a", 100, "2019-05-01"), ("b", 900, "unknown"), ("c", 50, "1"), ("c", 50, "2")]
        self.succeed(*self.flags("name,x_m,y_m\n" + "".join(f"{n},{x},0\n" for n, x, _ in rows)))
        self.succeed(*self.flags(HEADER + "".join(f"{n},{t},{x},0\n" for n, x, t in rows)))
        self.assertEqual(self.count_ues(), 4)
        self.assertEqual(self.rows_of_run("ues", 1), self.rows_of_run("ues", 2))

    def test_a_doubtful_title_must_be_confirmed(self) -> None:
        for title in ["date", "install time", "created_at"]:
            flags = self.flags(drive(TIMES, f"name,{title},x_m,y_m\n"))
            self.assertIn("if they are waypoints", self.warn(*flags))
            self.assertEqual(self.count_ues(), 3)
        self.succeed(*self.flags(drive(TIMES), "--columns=time="))
        self.assertEqual(self.count_ues(), 3)

    def test_rows_that_cannot_be_waypoints(self) -> None:
        for content, cause in [
                (drive(["0", "20", "20"]), 'lines 3 and 4 of d.csv give "van" two places at one'),
                (drive(["0", "20", "soon"]), '"soon"'),
                ("name,time,x_m,y_m,ul_bytes\na,0,0,0,10\na,9,5,0,\na,20,9,0,11\n",
                 'lines 2 and 4 of d.csv give "a" the ul_bytes 10 and 11'),
                ("name,time,x_m,y_m,CeTxPower\na,0,0,0,20\na,9,5,0,20\na,20,9,0,23\n",
                 "the CeTxPower 20 and 23"),
                ("name,time,x_m,y_m,coupling_loss_db\na,0,0,0,\na,9,5,0,\na,20,,,120\n",
                 "a waypoint needs a position")]:
            with self.subTest(cause):
                self.assertIn(cause, self.refuse(*self.flags(content, "--columns=time=time")))
                self.assertIn(cause, self.warn(*self.flags(content)))
                self.assertEqual(self.count_ues(), 3)

    def test_likely_mistakes_get_a_warning(self) -> None:
        cases: list[tuple[str, list[str], str]] = [
            (drive(["0", "20", "22"]), [], "up to 3600 km/h, to reach line 4"),
            (drive(["0", "", "120"]), [], "skipped 1 waypoint without a time: line 3"),
            (drive(TIMES) + ",130,9,9\n", [], "leave the time empty, in line 5"),
            (drive(TIMES) + "Van.,130,9,9\n", [], "leave the time empty, in line 5"),
            (drive(TIMES) + "VAN,130,9,9\nVAN,140,0,0\n", [], "spell them alike"),
            (drive(TIMES, "lorry,time,x_m,y_m\n"), [], "times but no names"),
            (drive(["500", "520", "620"]), [], "ends before any device moves"),
            (drive(TIMES), ["--speed=3"], "no effect on 1 device with waypoints"),
            (HEADER + "a,0,0,0\n", ["--columns=time=time"], "moves nothing")]
        for content, more, cause in cases:
            self.assertIn(cause, self.warn(*self.flags(content, *more)))

    def test_each_van_of_the_town_changes_its_cell(self) -> None:
        town = ROOT / "examples" / "town"
        self.succeed("mtc-sim", f"--sites={town}/sites.csv", f"--devices={town}/vans.csv",
                     "--duration=15min", "--normalUes=0")
        self.assertEqual(self.value("SELECT count(DISTINCT ue_id) FROM mobility"), 3)

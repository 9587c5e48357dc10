"""--sites."""

import math

from harness import ROOT, ProgramTest

IDLE = ["--normalUes=0", "--ulPeriod=0", "--duration=1s"]
SITES = """Site;Latitude;Longitude;Azimuth;Antenna height (m)
mast;52.0;5.0;90;42,5
mast;52.0;5.0;-90;18 m
roof;52.01;5.0;;
pole;52.0;5.02;omni;9
"""
OPENCELLID = """LTE,204,8,100,25601,,4.89,52.37,1000,5,1,1459692000,1459692000,0
UMTS,204,8,100,77,,4.90,52.38,1000,5,1,1459692000,1459692000,0
LTE,204,4,100,51201,,4.91,52.36,1000,5,1,1459692000,1459692000,0
LTE,204,8,100,76801,,5.91,52.36,1000,5,1,1459692000,1459692000,0
"""


class Sites(ProgramTest):
    def flags(self, sites, devices=None):
        return [*IDLE, "--sites=" + self.write("s.csv", sites),
                *(["--devices=" + self.write("d.csv", devices)] if devices else [])]

    def test_a_row_is_one_cell_or_three_sectors(self):
        said = self.succeed("mtc-sim", *self.flags(SITES))
        self.assertEqual(self.query("SELECT name, latitude, longitude, azimuth_deg, height_m "
                                    "FROM cells"),
                         [("mast", 52, 5, 90, 42.5), ("mast", 52, 5, 270, 18),
                          *(("roof", 52.01, 5, azimuth, 30) for azimuth in [0, 120, 240]),
                          ("pole", 52, 5.02, None, 9)])
        self.assertIn("no height for 1 row, taken as 30 m", said)

    def test_titles_may_name_another_unit_or_a_hemisphere(self):
        self.succeed("mtc-sim", "--siteColumns=height=AGL_FT", "--siteFilter=radios=lte",
                     *self.flags('Lat (N),Lon (W),AGL_FT,radios\n36,95.5,100,"GSM, LTE"\n'
                                 '37,95,1,GSM', "lat,lon,Every (min)\n36,-95.5,0.5"),
                     "--columns=ul_period_s=Every (min)", "--duration=60s")
        self.assertEqual(self.query("SELECT DISTINCT longitude, height_m FROM cells"),
                         [(-95.5, 30.48)])
        self.assertEqual(self.value("SELECT count(*) FROM packets"), 2)

    def test_a_sector_faces_its_azimuth(self):
        self.succeed("mtc-sim", "--shadowing=0", *self.flags(
            "x_m,y_m,azimuth,height\n0,0,90,1.5", "x_m,y_m\n1000,0\n-1000,0\n866.025,500"))
        # 120.9 dB at a kilometre less 15 dB; 20 dB more behind; 12 (30/65)² dB more at 30° aside.
        self.assertEqual(self.query("SELECT round(coupling_loss_db, 1) FROM ues"),
                         [(105.9,), (125.9,), (108.5,)])

    def test_the_order_of_the_sites_changes_no_loss(self):
        header, *rows = SITES.splitlines()
        for order in [rows, rows[::-1], [rows[0], *rows[2:], rows[1]]]:
            self.succeed("mtc-sim", *self.flags("\n".join([header, *order])), "--ceUes=50")
        first, *others = (self.query("SELECT x_m, round(coupling_loss_db, 9) FROM ues "
                                     "WHERE run_id = ?", run) for run in [1, 2, 3])
        self.assertEqual(others, [first, first])

    def test_generated_ues_fill_the_area_evenly(self):
        # A square of 1 km, moved outward by 1 km / sqrt(3), has 1 + 4/sqrt(3) + pi/3 = 4.36 km².
        square = "x_m,y_m\n-500,-500\n-500,500\n500,-500\n500,500"
        self.succeed("mtc-sim", *self.flags(square), "--ceUes=5000", "--normalUes=20",
                     "--normalDlRate=0", "--normalUlRate=0")
        points = self.query("SELECT x_m, y_m FROM ues")
        beyond = [math.hypot(max(abs(x) - 500, 0), max(abs(y) - 500, 0)) for x, y in points]
        self.assertAlmostEqual(beyond.count(0) / 5020, 1 / 4.36, delta=0.025)
        self.assertAlmostEqual(max(beyond), 577, delta=50)

    def test_they_keep_out_of_the_gap_between_distant_sites(self):
        self.succeed("mtc-sim", *self.flags("x_m,y_m\n0,0\n50000,0"), "--siteRange=3000")
        self.assertAlmostEqual(self.value(
            "SELECT max(min(x_m * x_m, (x_m - 50000) * (x_m - 50000)) + y_m * y_m) FROM ues")
            ** 0.5, 3000, delta=100)

    def test_an_export_of_opencellid_loads_with_or_without_its_header(self):
        header = ("radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,"
                  "averageSignal\n")
        for content in [OPENCELLID, header + OPENCELLID]:
            self.assertIn("2 operators and 1 row of other technologies",
                          self.warn("mtc-sim", *self.flags(content)))
            self.succeed("mtc-sim", *self.flags(content), "--siteFilter=radio=LTE,net=8,lon=4..5")
        self.assertEqual(self.query("SELECT count(*), min(latitude), max(longitude) FROM cells "
                                    "GROUP BY run_id"), [(12, 52.36, 5.91), (3, 52.37, 4.89)] * 2)

    def test_files_that_do_not_go_together_get_the_cause(self):
        for sites, devices, cause in [
                (SITES, "lat,lon\n5.01,52.01", "latitude and longitude seem swapped"),
                (SITES, "lat,lon\n52.01,-5.01", "minus sign"),
                (SITES, "lat,lon\n40.5,20.5", "different places"),
                (SITES, "x_m,y_m\n10,20", "d.csv has local metres"),
                (SITES.replace(";90;", ";east;"), None, 'column Azimuth: "east" is not a number'),
                ('lat,lon,azimuth\n52,5,"90,270"', None, "may list several azimuths"),
                ("x_m,y_m\n" + "".join(f"{n}00,0\n" for n in range(334)), None,
                 "gives 1002 cells")]:
            with self.subTest(cause):
                self.assertIn(cause, self.refuse("mtc-sim", *self.flags(sites, devices)))
                self.assertFalse(self.db.exists())

    def test_the_town_of_the_readme_runs_and_its_parameters_repeat_it(self):
        town = ROOT / "examples" / "town"
        self.succeed("mtc-sim", f"--sites={town}/sites.csv", f"--devices={town}/meters.csv",
                     f"--packets={town}/packets.csv")
        self.succeed("mtc-sim", *(f"--{n}={v}" for n, v in self.rows_of_run("parameters", 1)))
        for table, rows in [("cells", 14), ("ues", 200), ("packets", 210)]:
            self.assertEqual(len(self.rows_of_run(table, 1)), rows)
            self.assertEqual(self.rows_of_run(table, 1), self.rows_of_run(table, 2))

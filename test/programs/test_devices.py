"""--devices, on files as people save them."""

from harness import ProgramTest

CLEAN = """name,x_m,y_m,extra_loss_db,coupling_loss_db,ul_period_s,ul_bytes,dl_period_s
Müller €1,1250.5,-20,12.25,,0.5,20,
cellar,,,,151.5,,,1
=A1,100,0,,,0,,0
"""
QUIET = ["--normalUes=0", "--shadowing=0", "--ulPeriod=1s", "--dlPeriod=0", "--duration=2s"]


class Devices(ProgramTest):
    def flags(self, content):
        return [*QUIET, "--devices=" + self.write("d.csv", content)]

    def test_each_device_has_its_place_and_its_traffic(self):
        self.succeed("mtc-sim", *self.flags(CLEAN))
        # 120.9 + 37.6 log10(km) to a mast of 30 m, less its 8 dB.
        self.assertEqual(self.query("SELECT name, x_m, round(coupling_loss_db, 1) FROM ues"),
                         [("Müller €1", 1250.5, 128.8), ("cellar", None, 151.5),
                          ("=A1", 100, 75.9)])
        self.assertEqual(self.query("SELECT ue_id, direction, bytes, count(*) FROM packets "
                                    "GROUP BY 1, 2, 3"),
                         [(0, "ul", 20, 4), (1, "dl", 32, 2), (1, "ul", 32, 2)])
        self.assertEqual(self.value("SELECT value FROM parameters WHERE name = 'ceUes'"), "3")

    def test_a_far_device_hears_no_mirrored_site(self):
        # It is 2,868 m from the nearest site: 120.9 + 37.6 log10(2.868) - 15 dB.
        self.succeed("mtc-sim", *self.flags("name,x_m,y_m\na,4600,0"), "--cells=21")
        self.assertEqual(self.value("SELECT round(coupling_loss_db, 1) FROM ues"), 123.1)

    def test_a_battery_does_not_gain_from_waiting_for_others(self):
        for other in ["", "b,164,2000"]:
            self.succeed("mtc-sim", *self.flags("name,coupling_loss_db,ul_bytes\na,130,\n" + other),
                         "--duration=30s", "--ulPeriod=30s")
        alone, beside = self.query("SELECT battery_years FROM ues WHERE name = 'a'")
        self.assertAlmostEqual(beside[0] / alone[0], 1, delta=0.05)

    def test_every_way_to_save_it_gives_the_same_run(self):
        rows = [line.split(",") for line in CLEAN.splitlines()]
        european = CLEAN.replace(",", ";").replace(".", ",")
        forms = [
            CLEAN, CLEAN.encode("utf-8-sig"), CLEAN.encode("cp1252"), CLEAN.encode("utf-16-be"),
            CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
            CLEAN.replace("\n", "\r"), european, "sep=;\n" + european.replace("1250", "1.250"),
            "Meters, north\n\n" + CLEAN.replace("cellar", ",,,\n\ncellar"),
            CLEAN.replace("x_m,y_m", " X (m) , Y_M"),
            "\n".join(",".join(f'"{cell.replace(".", ",")}"' for cell in row) for row in rows),
            "\n".join(",".join(['"a ""b"",\nc"' if i else "note", *row[::-1]])
                      for i, row in enumerate(rows)),
            european.replace("12,25", "12,250")]
        for run, form in enumerate(forms, 1):
            with self.subTest(form):
                self.succeed("mtc-sim", *self.flags(form))
                for table in ["ues", "packets"]:
                    self.assertEqual(self.rows_of_run(table, run), self.rows_of_run(table, 1))

    def test_what_is_wrong_gets_the_line_the_column_and_the_cause(self):
        head = "name;x_m;y_m\n"
        for content, cause in [
                (head + "a;1;2\nb;3;north", 'line 3 of d.csv, column y_m: "north" is not a number'),
                (head + "a;1.234;2", 'line 2 of d.csv, column x_m: "1.234" may have a decimal'),
                (head + "a;1,5;2\nb;1.5;2", "another decimal mark than line 2"),
                (head + "a;1;", "has only rows whose position is empty or NA: line 2"),
                (head + '"a;1;2\nb;1;2', "line 2 of d.csv has a quote that is not closed"),
                (head + "a;inf;2", "not a number"),
                (head + "a;1;2\nTotal:;1;2", "line 3 of d.csv, column name: \"Total:\" looks like"),
                (head, "no device"),
                ("name,x_m,y_m\na,1,5,2,5", "line 2 of d.csv, column 4: the header has only 3"),
                ("name,x_m,X_M,y_m\n", "d.csv, column x_m: is there twice"),
                ("name,x_m,y_m,ul_period_h\n", 'ul_period_s: "ul_period_h" is almost its name'),
                ("name,x_m\na,1", "column y_m: is missing"),
                ("name,coupling_loss_db\na,-150", "use a number from 0 to 300"),
                ("name,coupling_loss_db,ul_bytes\na,150,1.5", "use a whole number"),
                ("name,coupling_loss_db,x_m\na,150,1", "one or the other"),
                (head + "a" * 64001, "line 2 of d.csv is too long"),
                (b"\x1f\x8b\x08", "gunzip"),
                (b"PK\3\4", "workbook"), (b"\x7fELF\0\0", "not text"), ("", "no header")]:
            with self.subTest(cause):
                self.assertIn(cause, self.refuse("mtc-sim", *self.flags(content)))
        with open(self.folder / "d.csv", "wb") as file:
            file.truncate(2_000_000_001)
        self.assertIn("at most 2 GB", self.refuse("mtc-sim", "--devices=d.csv"))
        self.assertIn("cannot be read", self.refuse("mtc-sim", "--devices=."))
        self.assertFalse(self.db.exists())

    def test_the_run_says_what_it_used_ignored_and_assumed(self):
        said = self.succeed("mtc-sim", *self.flags("Meter ID,street,x_m,y_m,extra_loss_db\n"
                                                   "a,High St,1,2,5\nb,Low St,3,4,\nc,,5,6,NA"))
        for part in ["3 devices. Used Meter ID as name, x_m, y_m, extra_loss_db. Ignored street.",
                     "no extra_loss_db for 2 devices, taken as 0 dB", "ul_bytes 32 for 3 devices"]:
            self.assertIn(part, said)

    def test_what_is_probably_a_mistake_gets_a_warning(self):
        head = "name,x_m,y_m"
        for content, more, warning in [
                (head + ",extra_los_db\na,1,2,20", [], "looks like extra_loss_db"),
                (head + ",ul_btyes\na,1,2,20", [], "looks like ul_bytes"),
                (head + "\na,4.89,52.37\nb,4.91,52.36", [], "look like degrees"),
                (head + "\na,1,2", ["--ceUes=1000"], "ceUes=1000 is ignored"),
                (head + "\na,121000,487000", [], "projected coordinates need --crs"),
                (head + "\na,1,2\nb,30000,0", [], "1 device more than 10 km from every site"),
                (head + "\na,1,2", ["--siteColumns=lat=1"], "has no effect without --sites"),
                ("lat,lon\n52.1,4.3\n,\nNA,NA\n0,0\n52.1,\n", [],
                 "skipped 3 rows whose position is empty, NA or 0,0: lines 4, 5, 6")]:
            with self.subTest(warning):
                self.assertIn(warning, self.warn("mtc-sim", *self.flags(content), "--quiet", *more))

    def test_extra_loss_is_for_those_that_state_none(self):
        flags = self.flags("name,x_m,y_m,extra_loss_db\na,1000,0,5\n"
                           + "".join(f"{n},1000,0,\n" for n in range(2000)))
        for value in ["0", "12.5", "Indoor"]:
            self.succeed("mtc-sim", *flags, "--ulPeriod=0", "--extraLoss=" + value)
        # 120.9 dB at a kilometre, less 8 dB of antenna gain.
        stated, others = (self.query("SELECT avg(coupling_loss_db) - 112.9 FROM ues "
                                     f"WHERE name {test} 'a' GROUP BY run_id")
                          for test in ["=", "!="])
        for found, expected in zip([*stated, *others[:2]], [5, 5, 5, 0, 12.5]):
            self.assertAlmostEqual(found[0], expected, delta=0.02)
        # 4 dB of antenna, 13.7 of outer wall, and about 10.3 of inner walls or depth.
        self.assertAlmostEqual(others[2][0], 28, delta=1)

    def test_sorting_the_file_changes_no_device(self):
        rows = ["a,52.10,4.30,1", "b,52.11,4.31,2", "twice,52.12,4.30,3", "twice,52.10,4.32,4",
                ",52.11,4.29,5", ",52.11,4.29,6", ",52.11,4.29,6"]
        for order in [rows, rows[::-1], rows[3:] + rows[:3]]:
            self.succeed("mtc-sim", *self.flags("name,lat,lon,ul_bytes\n" + "\n".join(order)),
                         "--shadowing=8", "--extraLoss=Indoor", "--cells=3")
        found = [self.query("SELECT latitude, longitude, bytes, coupling_loss_db, created_s "
                            "FROM ues JOIN packets USING (run_id, ue_id) WHERE run_id = ? "
                            "ORDER BY 5", run) for run in [1, 2, 3]]
        self.assertEqual(found[0], found[1])
        self.assertEqual(found[0], found[2])
        # Devices at one place still have their own buildings and times.
        self.assertEqual([len({row[i] for row in found[0]}) for i in [3, 4]], [7, 14])

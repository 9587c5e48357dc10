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
        data = content.encode() if isinstance(content, str) else content
        (self.folder / "d.csv").write_bytes(data)
        return [*QUIET, "--devices=d.csv"]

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
                (head + "a;1;", "line 2 of d.csv, column y_m: is empty"),
                (head + ";1;2", "column name: is empty"),
                (head + '"a;1;2\nb;1;2', "line 2 of d.csv has a quote that is not closed"),
                (head + "a;nan;2", "not a number"),
                (head + "a;1;2\nTotal:;1;2", "line 3 of d.csv, column name: looks like a row of"),
                (head, "no device"),
                ("name,x_m,y_m\na,1,5,2,5", "line 2 of d.csv, column 4: the header has only 3"),
                ("name,x_m,X_M,y_m\n", "line 1 of d.csv, column x_m: is there twice"),
                ("name,x_m,y_m,ul_period_h\n", 'ul_period_s: "ul_period_h" is almost its name'),
                ("name,x_m\n", "column y_m: is missing"),
                ("name,coupling_loss_db\na,-150", "use a number from 0 to 300"),
                ("name,coupling_loss_db,ul_bytes\na,150,1.5", "use a whole number"),
                ("name,coupling_loss_db,x_m\na,150,1", "one or the other"),
                (head + "a" * 64001, "line 2 of d.csv is too long"),
                (b"PK\3\4", "workbook"), (b"\x7fELF\0\0", "not text"), ("", "no header")]:
            with self.subTest(cause):
                self.assertIn(cause, self.refuse("mtc-sim", *self.flags(content)))
        with open(self.folder / "d.csv", "wb") as file:
            file.truncate(2_000_000_001)
        self.assertIn("at most 2 GB", self.refuse("mtc-sim", "--devices=d.csv"))
        self.assertIn("cannot be read", self.refuse("mtc-sim", "--devices=."))
        self.assertFalse(self.db.exists())

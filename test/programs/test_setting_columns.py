"""A column with a setting's name gives that setting to its row of a site or device file."""

import json

from harness import ProgramTest

QUIET = ["--normalUes=0", "--duration=10s", "--ulPeriod=5s", "--quiet"]


class SettingColumns(ProgramTest):
    def devices(self, *rows, title="CeTxPower"):
        lines = [f"name,coupling_loss_db,{title}", *(f"d{i},130,{v}" for i, v in enumerate(rows))]
        return "--devices=" + self.write("d.csv", "\n".join(lines))

    def values(self, name):
        """The value that each UE has."""
        return [value for value, in self.query(
            "SELECT value FROM ues JOIN class_parameters p USING (run_id, class_id) "
            "WHERE p.name = ? AND run_id = (SELECT max(run_id) FROM runs) ORDER BY ue_id", name)]

    def test_each_cell_has_the_bandwidth_of_its_row(self):
        sites = self.write("s.csv", "x_m,y_m,azimuth,Prbs\n0,0,omni,100\n900,0,,5MHz\n0,900,0,\n")
        self.succeed("mtc-sim", f"--sites={sites}", "--ceUes=0", *QUIET)
        prbs = [100, 25, 25, 25, 50]
        self.assertEqual(self.query("SELECT value FROM cell_parameters WHERE name = 'Prbs' "
                                    "ORDER BY cell_id"), [(str(n),) for n in prbs])
        self.assertEqual(self.query("SELECT value FROM counters WHERE name = 'pdsch_available' "
                                    "ORDER BY cell_id"), [(10000 * n,) for n in prbs])
        self.assertEqual(self.value("SELECT value FROM parameters WHERE name = 'Prbs'"), "50")

    def test_rows_with_equal_values_are_one_class(self):
        flag = self.devices("20", "", "20.0", "23", "14", "default", "n/a")
        self.succeed("mtc-sim", flag, *QUIET)
        self.assertEqual(self.values("CeTxPower"), ["20", "23", "20", "23", "14", "23", "23"])
        self.assertEqual(self.query("SELECT class_id, name FROM classes ORDER BY 1"),
                         [(0, "default"), (1, "CeTxPower=20"), (2, "CeTxPower=14")])
        # Each device reports twice in ten seconds.
        self.assertEqual(self.query("SELECT class_id, ues, offered, delivered FROM class_summary "
                                    "WHERE direction = 'ul' ORDER BY 1"),
                         [(0, 4, 8, 8), (1, 2, 4, 4), (2, 1, 2, 2)])

    def test_the_screen_is_split_by_class(self):
        out = self.succeed("mtc-sim", self.devices("20", ""), *QUIET[:-1])
        self.assertRegex(out, r"\n0 ce ul +1 +2 +100.0%.*\n1 ce ul +1 +2 +100.0%.*\n"
                              r"Class 1: CeTxPower=20\n")

    def test_titles_and_numbers_as_spreadsheets_write_them(self):
        path = self.write("d.csv", "name;coupling_loss_db;ce_tx_power;Zyklus\na;130;19,5;640ms\n")
        self.succeed("mtc-sim", f"--devices={path}", "--columns=DrxCycle=Zyklus", *QUIET)
        self.assertEqual(self.values("CeTxPower") + self.values("DrxCycle"), ["19.5", "0.64s"])

    def test_geojson_has_settings_among_its_properties(self):
        features = [{"type": "Feature", "properties": properties,
                     "geometry": {"type": "Point", "coordinates": [5, 52 + i / 1000]}}
                    for i, properties in enumerate([{}, {"Sleep": "Edrx", "UplinkGaps": False}])]
        path = self.write("d.geojson", json.dumps({"type": "FeatureCollection",
                                                   "features": features}))
        self.succeed("mtc-sim", f"--devices={path}", *QUIET)
        self.assertEqual(self.values("Sleep") + self.values("UplinkGaps"),
                         ["auto", "Edrx", "true", "false"])

    def test_bad_values_and_wrong_scopes_are_refused(self):
        for title, value, words in [
                ("CeTxPower", "loud", ["line 2 of d.csv", '"loud"', "-30 to 40"]),
                ("Prbs", "25", ["Prbs is a setting of cells", "file of sites", "--columns=Prbs="]),
                ("TddConfig", "1", ["whole network", "--TddConfig"]),
                ("AckDelay", "5", ["UEs with AckDelay=5", "Release 13"])]:
            with self.subTest(title):
                error = self.refuse("mtc-sim", self.devices(value, title=title), *QUIET)
                for word in words:
                    self.assertIn(word, error)
                self.assertFalse(self.db.exists())
        sites = self.write("s.csv", "x_m,y_m,CeTxPower\n0,0,20\n")
        self.assertIn("file of devices", self.refuse("mtc-sim", f"--sites={sites}", *QUIET))
        self.succeed("mtc-sim", self.devices("25", title="Prbs"), "--columns=Prbs=", *QUIET)

    def test_a_column_that_only_shares_an_ordinary_word_is_ignored(self):
        for title, value in [("Profile", "H0"), ("connection", "3-phase")]:
            self.assertIn(f'column "{title}" is ignored',
                          self.warn("mtc-sim", self.devices(value, title=title), *QUIET))
        self.assertEqual(self.query("SELECT DISTINCT name FROM classes"), [("default",)])

    def test_what_can_have_no_effect_is_warned_of(self):
        for title, value, warning in [("CeTxPowr", "20", "looks like the setting CeTxPower"),
                                      ("UeTxPower", "20", "no effect on the CE UEs"),
                                      ("EdrxCycle", "20.48s", "EdrxCycle=20.48s has no effect")]:
            self.assertIn(warning, self.warn("mtc-sim", self.devices(value, title=title), *QUIET))
        self.succeed("mtc-sim", self.devices("Edrx", "Psm", title="Sleep"), "--EdrxCycle=20.48s",
                     *QUIET)

    def test_too_many_classes_are_refused(self):
        flag = self.devices(*(1 + i / 1000 for i in range(1001)), title="BatteryCapacity")
        self.assertIn("more than 1000 different sets", self.refuse("mtc-sim", flag, *QUIET))

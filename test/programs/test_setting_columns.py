"""A column with a setting's name gives that setting to its row of a site or device file."""

import json
import re

from harness import ROOT, ProgramTest

QUIET = ["--normalUes=0", "--duration=10s", "--ulPeriod=5s", "--quiet"]
EMPTY = ["--ceUes=0", *QUIET]


class ColumnTest(ProgramTest):
    def succeed(self, program, *flags):
        """The columns hold powers that Release 13 does not have."""
        return super().succeed(program, *flags, *["--Strict=false"] * (program == "mtc-sim"))

    def devices(self, *rows, title="CeTxPower"):
        lines = [f"name,coupling_loss_db,{title}", *(f"d{i},130,{v}" for i, v in enumerate(rows))]
        return "--devices=" + self.write("d.csv", "\n".join(lines))

    def values(self, name):
        """The value that each UE has."""
        return [value for value, in self.query(
            "SELECT value FROM ues JOIN class_parameters p USING (run_id, class_id) "
            "WHERE p.name = ? AND run_id = (SELECT max(run_id) FROM runs) ORDER BY ue_id", name)]

    def sites(self, *rows, title):
        lines = [f"x_m,y_m,azimuth,{title}", *(f"{900 * i},0,omni,{v}" for i, v in enumerate(rows))]
        return "--sites=" + self.write("s.csv", "\n".join(lines))

    def cell_values(self, name):
        return [value for value, in self.query(
            "SELECT value FROM cell_parameters WHERE name = ? "
            "AND run_id = (SELECT max(run_id) FROM runs) ORDER BY cell_id", name)]


class SettingColumns(ColumnTest):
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

    def test_a_value_that_no_network_takes_is_refused_with_its_place(self):
        for file, title, value, words in [
                (self.sites, "CeLevelLoss", '"160,150,140,130"', "rising order"),
                (self.sites, "Preambles", "20", "at most 64"),
                (self.sites, "Sib1Repetitions", "5", "use 4"),
                (self.devices, "PagingCycle", "325ms", "whole frames"),
                (self.devices, "UpdatePeriod", "500ms", "at least 1s")]:
            with self.subTest(title):
                error = self.refuse("mtc-sim", file("", value, title=title), *QUIET)
                self.assertRegex(error, rf"line 3 of .\.csv, column {title}: .*{words}")

    def test_a_pucch_offset_among_the_devices_makes_no_class(self):
        self.succeed("mtc-sim", self.devices("200", "", title="CePucchOffset"),
                     "--profile=PdcchBundling", "--detail=Transmissions", "--dlPeriod=5s", *QUIET)
        self.assertEqual(self.query("SELECT name FROM classes"), [("default",)])
        own, usual = self.query("SELECT min(pucch_index), max(pucch_index) FROM transmissions "
                                "WHERE channel = 'pucch' AND content = 'ack' GROUP BY ue_id")
        self.assertGreaterEqual(own[0], 200)
        self.assertLess(usual[1], 200)


class Units(ColumnTest):
    def test_a_setting_with_a_unit_in_its_title_is_converted(self):
        # 25 mW is 13.98 dBm, 9 kJ are 2.5 Wh, and 10 dBm is 10 mW.
        for name, title, value, expected in [
                ("EdrxCycle", "EdrxCycle (ms)", "5120", "5.12s"),
                ("EdrxCycle", "edrx_cycle_s", "20.48", "20.48s"),
                ("EdrxCycle", "EDRXCYCLEMS", "5120", "5.12s"),
                ("PagingWindow", "Paging window in ms", "1280", "1.28s"),
                ("CeTxPower", "CeTxPower (mW)", "25", "14"),
                ("DrxWakeEnergy", "DrxWakeEnergy (J)", "2", "2000"),
                ("CeTxPower", "CeTxPower [dBW]", "-10", "20"),
                ("CeTxPower", "CeTxPowerdBm", "20", "20"),
                ("BatteryCapacity", "battery_capacity_mwh", "8500", "8.5"),
                ("BatteryCapacity", "BatteryCapacity (kJ)", "9", "2.5"),
                ("DeepSleepPower", "DeepSleepPower (\u00b5W)", "9", "0.009"),
                ("ReceivePower", "ReceivePower (dBm)", "10", "10"),
                ("AmplifierEfficiency", "AmplifierEfficiency %", "30", "0.3"),
                ("CeQueueBytes", "CeQueueBytes (KiB)", "2", "2048"),
                ("CeMaxBlockBits", "CeMaxBlockBits (bytes)", "85", "680")]:
            with self.subTest(title):
                self.succeed("mtc-sim", self.devices(value, title=title), "--Sleep=Edrx", *QUIET)
                self.assertEqual(self.values(name), [expected])

    def test_a_named_column_is_converted(self):
        # 20 W is 43.01 dBm. The bandwidths are those of TS 36.101 table 5.6-1.
        for name, title, value, expected in [
                ("EnbTxPower", "power (W)", "20", "43"),
                ("EnbTxPower", "Watts per sector", "10", "40"),
                ("EnbTxPower", "power_min", "40", "40"),
                ("Prbs", "bandwidth_mhz", "15", "75"),
                ("Prbs", "Bandbreite [kHz]", "5000", "25"),
                ("Prbs", "PRB", "15", "15"),
                ("RarWindow", "window_s", "0.02/0.05/0.18/auto", "20/50/180/auto"),
                ("CeLevelLoss", "limits (dB)", '"140,150,160,164"', "140,150,160,164")]:
            with self.subTest(title):
                self.succeed("mtc-sim", self.sites(value, title=title),
                             f"--siteColumns={name}={title}", *EMPTY)
                self.assertEqual(self.cell_values(name), [expected])

    def test_the_unit_of_a_cell_overrides_that_of_its_title(self):
        flag = self.devices("20 dBm", "0.1W", '"0,1 W"', "100", "1", title="CeTxPower (mW)")
        out = self.succeed("mtc-sim", flag, *QUIET[:-1])
        self.assertEqual(self.values("CeTxPower"), ["20", "20", "20", "20", "0"])
        self.assertIn("CeTxPower (mW) as CeTxPower (converted from mW)", out)

    def test_every_unit_that_the_manual_gives_is_taken_in_a_title(self):
        manual = (ROOT / "doc" / "attributes.md").read_text()
        for file, scope in [(self.sites, "Cell"), (self.devices, "UE")]:
            row = rf"^\| `(\w+)` \| {scope} \|.*, (dBm|dB|mW|Wh|bytes|bits|subframes)\b"
            titles = [f"{name} ({unit})" for name, unit in re.findall(row, manual, re.M | re.I)
                      if name not in ("Backoff", "Hysteresis")]  # These need a valid value.
            self.assertGreater(len(titles), 10)
            flag = file(",".join(["default"] * len(titles)), title=",".join(titles))
            self.assertIn("Ignored no column", self.succeed("mtc-sim", flag, *QUIET[:-1]))

    def test_a_unit_that_does_not_fit_is_refused(self):
        for title, value, words in [
                ("CeTxPower (dB)", "20", "column CeTxPower (dB): is in dB, which does not fit"),
                ("BatteryCapacity (mAh)", "2400", "use one of mWh, Wh"),
                ("HarqProcesses_ms", "2", "use no unit"),
                ("CeTxPower", "20 ms", 'line 2 of d.csv, column CeTxPower: "20 ms" is in ms'),
                ("CeTxPower (W)", "20", "not valid in W: it must come to a number from -30 to 40"),
                ("CeTxPower (W)", "0", "not valid in W"),
                ("DrxCycle (us)", "1500", "whole milliseconds")]:
            with self.subTest(title):
                flag = self.devices(value, title=title)
                self.assertIn(words, self.refuse("mtc-sim", flag, *QUIET))
        flags = [self.sites("20", title="power_mhz"), "--siteColumns=EnbTxPower=power_mhz"]
        self.assertIn("is in MHz", self.refuse("mtc-sim", *flags, *EMPTY))

    def test_an_unknown_unit_can_be_stated(self):
        flag = self.devices("2", title="Zeit (Stunden)")
        self.assertIn("names no known unit, so it is read in s", self.warn(
            "mtc-sim", flag, "--columns=UpdatePeriod=Zeit (Stunden)", *QUIET))
        self.succeed("mtc-sim", flag, "--columns=UpdatePeriod_h=Zeit (Stunden)", *QUIET)
        self.assertEqual(self.values("UpdatePeriod"), ["7200s"])

    def test_the_column_decides_what_a_point_in_a_number_is(self):
        def devices(*values):
            rows = ["coupling_loss_db;BatteryCapacity (mWh)", *(f"130;{v}" for v in values)]
            return "--devices=" + self.write("d.csv", "\n".join(rows))

        self.succeed("mtc-sim", devices("8.500", "2400,5"), *QUIET)
        self.assertEqual(self.values("BatteryCapacity"), ["8.5", "2.4005"])
        self.assertIn("decimal mark or thousands", self.refuse("mtc-sim", devices("8.500"), *QUIET))


class Hints(ColumnTest):
    def test_the_nearest_setting_is_named(self):
        for file, expected in [
                (self.devices, {"edrx_cycl_s": "EdrxCycle", "EdrxCycle (long)": "EdrxCycle",
                                "DrxCycles": "DrxCycle", "DrxCylce": "DrxCycle",
                                "tx_power_dbm": "CeTxPower", "T3324": "ActiveTime"}),
                (self.sites, {"PRB": "Prbs", "bandwidth_mhz": "Prbs", "TAC": "TrackingArea",
                              "Tracking area code": "TrackingArea", "A3Ofset": "A3Offset",
                              "CePucchOfset": "CePucchOffset", "TxPower (W)": "EnbTxPower"})]:
            flag = file(",".join(["5"] * len(expected)), title=",".join(expected))
            hints = re.findall(r'column "(.*)" is ignored, but looks like the setting (\w+)',
                               self.warn("mtc-sim", flag, *QUIET))
            self.assertEqual(dict(hints), expected)

    def test_a_hint_ends_when_it_is_answered(self):
        flag = self.devices("5", title="edrx_cycl")
        self.succeed("mtc-sim", flag, "--columns=EdrxCycle=", *QUIET)
        self.succeed("mtc-sim", self.sites("25,5", title="Prbs,bandwidth_mhz"), *EMPTY)

    def test_ordinary_columns_are_left_alone(self):
        titles = ["offset", "x_offset", "az_offset", "A2Offset", "area", "tracking", "T320", "T1",
                  "N312", "N31", "share", "wind_power", "filter", "coefficient", "trigger",
                  "selection", "Hysteresis (%)", "T301 (\u00b0C)", "Connection (kW)", "Profiles",
                  "release_d", "Backoffice", "range", "samples", "frequency", "power"]
        for file in (self.sites, self.devices):
            flag = file(",".join(["5"] * len(titles)), title=",".join(titles))
            out = self.succeed("mtc-sim", flag, *QUIET[:-1])
            self.assertIn(f"Ignored {', '.join(titles)}.", out)
        # Among devices a TAC is the type allocation code of the IMEI.
        self.succeed("mtc-sim", self.devices("35332811", title="TAC"), *QUIET)

    def test_a_shared_name_does_not_stop_a_published_file(self):
        for flag in [self.devices("North", title="Tracking area"),
                     self.sites("North,100", title="Tracking area,Battery capacity (Ah)")]:
            self.assertIn('"Tracking area" is ignored', self.warn("mtc-sim", flag, *QUIET))
        self.succeed("mtc-sim", self.sites("7,2000", title="tracking_area,T310 (ms)"), *EMPTY)
        self.assertEqual(self.cell_values("TrackingArea") + self.cell_values("T310"), ["7", "2s"])


class Sweeps(ColumnTest):
    def test_a_value_that_every_row_overrides_is_warned_of(self):
        flags = [self.sites("25", "50", title="Prbs"), "--Prbs=6", "--CeTxPower=14", *QUIET]
        warnings = self.warn("mtc-sim", self.devices("20", "14"), *flags)
        self.assertIn("Prbs=6 has no effect here, since every cell has", warnings)
        self.assertIn("CeTxPower=14 has no effect here, since every CE UE has", warnings)
        self.assertNotIn("CeTxPower=14 has no effect",
                         self.warn("mtc-sim", self.devices("20", ""), *flags))

    def test_the_query_of_the_manual_follows_a_class_through_a_sweep(self):
        flag = self.devices("20,Psm", "20,Psm", ",Drx", title="CeTxPower,Sleep")
        for power in (14, 20):
            self.succeed("mtc-sim", flag, f"--CeTxPower={power}", *QUIET)
        names = self.query("SELECT name FROM classes WHERE name LIKE '%Psm' ORDER BY run_id")
        self.assertEqual(names, [("CeTxPower=20 Sleep=Psm",), ("Sleep=Psm",)])
        sql = (ROOT / "doc" / "scopes.md").read_text().split("```sql")[1].split("```")[0]
        self.assertEqual(self.query(sql),
                         [(1, "Drx", 1, 1), (1, "Psm", 2, 1), (2, "Drx", 1, 1), (2, "Psm", 2, 1)])

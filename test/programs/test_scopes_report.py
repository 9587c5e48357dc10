"""The screen and the report show the settings of single cells and UEs, and each class's results."""

import re

from harness import STUDY, ProgramTest
from report_page import Page

SITES = "name,x_m,y_m,azimuth_deg,Prbs,EnbTxPower\n<i>,0,0,omni,100,\nvillage,3000,0,omni,25,43\n"
FLAGS = ["--normalUes=0", "--ulPeriod=1min", "--dlPeriod=5min", "--duration=10min"]


class Scopes(ProgramTest):
    def screen(self, *devices):
        """Each device is its coupling loss and its way to sleep."""
        self.write("d.csv", "name,coupling_loss_db,Sleep\n" + "".join(
            f"d{i},{row}\n" for i, row in enumerate(devices)))
        return self.succeed("mtc-sim", "--devices=d.csv", *FLAGS)

    def tables(self):
        """The rows of each table of the report, by its first two titles."""
        self.succeed(STUDY, "report")
        return {tuple(table.titles[:2]): table.rows
                for table in Page(self.folder / "mtc.html").tables.values()}

    def test_a_battery_life_is_marked_only_where_a_level_mixes_classes(self):
        screen = self.screen("130,Psm", "130,Psm", "130,Drx", "148,Drx")
        self.assertRegex(screen, r"level 0 ul .*\d\*\n(.*\n)*ce level 1 ul .*\d\n\* The median")
        self.assertNotIn("*", self.screen("130,Psm", "148,Drx"))
        self.assertNotIn("*", self.screen("130,", "130,"))

    def test_the_report_has_each_class(self):
        self.screen("130,", "130,Psm", "130,Psm", "130,Drx")
        tables = self.tables()
        self.assertEqual(tables["class", "UEs"],
                         [["0", "1", "default"], ["1", "2", "Sleep=Psm"], ["2", "1", "Sleep=Drx"]])
        self.assertEqual(len(tables["class", "kind"]), 6)
        for class_id, _, direction, ues, offered, delivered, _, _, median, _, _, years in tables[
                "class", "kind"]:
            packets = [row[0] for row in self.query(
                "SELECT finished_s - created_s FROM packets JOIN ues USING (run_id, ue_id) "
                "WHERE class_id = ? AND direction = ? AND outcome = 'delivered' ORDER BY 1",
                class_id, direction)]
            self.assertEqual((int(offered), int(delivered)),
                             (int(ues) * (10 if direction == "ul" else 2), len(packets)))
            self.assertAlmostEqual(float(median) / packets[(len(packets) - 1) // 2], 1, delta=0.002)
            self.assertAlmostEqual(float(years) / self.value(
                "SELECT min(battery_years) FROM ues WHERE class_id = ?", class_id), 1, delta=0.002)
        self.assertEqual([row for row in tables["name", "the network's value"] if row[2]],
                         [["Sleep", "auto", "3 of 4 UEs"]])
        self.assertIn('<img alt="By class"', (self.folder / "mtc.html").read_text())

    def test_cells_are_listed_in_order_and_their_settings_are_marked(self):
        screen = self.succeed("mtc-sim", "--sites=" + self.write("s.csv", SITES), "--ceUes=4",
                              "--siteRange=300", *FLAGS)
        self.assertIn("Cell 0: Prbs=100\nCell 1: EnbTxPower=43 Prbs=25\n", screen)
        tables = self.tables()
        self.assertEqual([(cells, re.findall(r"(?:Prbs|EnbTxPower)=\d+", values))
                          for cells, values in tables["cells", "values"]],
                         [("<i>", ["Prbs=100"]), ("village", ["EnbTxPower=43", "Prbs=25"])])
        for row in [["Prbs", "50", "2 of 2 cells"], ["EnbTxPower", "46", "1 of 2 cells"],
                    ["Cfi", "3", ""], ["SrPeriod", "auto", ""]]:
            self.assertIn(row, tables["name", "the network's value"])
        self.assertNotIn(("class", "UEs"), tables)

    def test_a_network_without_own_settings_has_none_of_this(self):
        for flags in [["--cells=3"], ["--profile=PdcchBundling", "--TddConfig=1", "--Prbs=25"]]:
            self.simulate(*flags)
            self.assertEqual({("cells", "values"), ("class", "UEs"), ("name", "value")}
                             & self.tables().keys(), {("name", "value")})

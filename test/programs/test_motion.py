"""--speed, --normalSpeed and --outage."""

from harness import ProgramTest

SITES = "name,x_m,y_m,azimuth\nnorth,0,500,\n0,0,-500,omni\n"
LIGHT = ["--ceUes=5", "--normalUes=0", "--ulPeriod=5s", "--duration=20s"]


class Speeds(ProgramTest):
    def test_a_unit_gives_the_same_run(self) -> None:
        for speed in ["20", "72km/h", "0"]:
            self.simulate("--cells=3", "--speed=" + speed, "--normalSpeed=" + speed)
        self.simulate("--cells=3")
        for table in ["packets", "ues"]:
            self.assertEqual(self.rows_of_run(table, 1), self.rows_of_run(table, 2))
            self.assertEqual(self.rows_of_run(table, 3), self.rows_of_run(table, 4))
        self.assertEqual(*[self.query("SELECT x_m, y_m FROM ues WHERE run_id = ?", run)
                           for run in (1, 3)])

    def test_each_flag_moves_its_own_kind(self) -> None:
        for run, (flag, kind) in enumerate([("--speed=30", "ce"), ("--normalSpeed=30", "normal")]):
            self.succeed("mtc-sim", "--cells=21", "--siteDistance=500", "--ceUes=5", flag,
                         "--normalUes=5", "--normalUlRate=0", "--normalDlRate=0", "--ulPeriod=10s")
            moved = self.query("SELECT DISTINCT kind FROM mobility JOIN ues USING (run_id, ue_id) "
                               "WHERE run_id = ? AND from_cell_id != mobility.cell_id", run + 1)
            self.assertEqual(moved, [(kind,)])

    def test_the_run_ends_when_the_queues_are_empty(self) -> None:
        self.simulate("--cells=3", "--speed=20", "--normalSpeed=20", "--drain=10y")
        self.assertEqual(self.value("SELECT sum(pending) FROM summary"), 0)
        self.assertLess(self.value("SELECT simulated_s FROM runs"), 60)

    def test_a_speed_that_moves_nothing_gets_a_warning(self) -> None:
        devices = self.write("d.csv", "name,coupling_loss_db\na,120\n")
        for flags, cause in [(["--speed=5", "--couplingLoss=120"], "beside --couplingLoss"),
                             (["--normalSpeed=5"], "without normal UEs"),
                             (["--speed=5", "--devices=" + devices], "with a coupling_loss_db")]:
            self.assertIn(cause, self.warn("mtc-sim", *LIGHT, *flags))

    def test_bad_speeds_are_refused(self) -> None:
        for flag in ["speed=-1", "speed=351", "speed=fast", "speed=nan", "normalSpeed=20km"]:
            self.assertIn(flag + " is not valid", self.refuse("mtc-sim", "--" + flag))


class Outages(ProgramTest):
    def switches(self) -> list[tuple[float, str, int]]:
        return list(self.query("SELECT time_s, event, cell_id FROM mobility WHERE ue_id IS NULL "
                               "ORDER BY 1, 3"))

    def test_a_name_covers_the_sectors_of_a_site(self) -> None:
        self.succeed("mtc-sim", *LIGHT, "--sites=" + self.write("s.csv", SITES),
                     "--outage=north@2s-4s,3@10")
        self.assertEqual(self.switches(), [(2, "cell_off", cell) for cell in range(3)]
                         + [(4, "cell_on", cell) for cell in range(3)] + [(10, "cell_off", 3)])

    def test_outages_that_overlap_or_touch_are_one(self) -> None:
        self.succeed("mtc-sim", *LIGHT, "--cells=3", "--outage=1@5s-9s,1@2s-6s,cell1@9s-11s")
        self.assertEqual(self.switches(), [(2, "cell_off", 1), (11, "cell_on", 1)])

    def test_no_ue_starts_in_a_cell_that_is_off(self) -> None:
        self.succeed("mtc-sim", *LIGHT, "--cells=3", "--siteDistance=200", "--outage=0@0,2@0")
        self.assertEqual(self.query("SELECT DISTINCT cell_id FROM ues"), [(1,)])

    def test_a_name_goes_before_a_number_with_a_warning(self) -> None:
        self.assertIn("write cell0", self.warn("mtc-sim", *LIGHT, "--outage=0@1s",
                                               "--sites=" + self.write("s.csv", SITES)))
        self.assertEqual(self.switches(), [(1, "cell_off", 3)])

    def test_a_late_outage_gets_a_warning(self) -> None:
        self.assertIn("traffic has ended", self.warn("mtc-sim", *LIGHT, "--outage=0@1h"))

    def test_bad_outages_are_refused(self) -> None:
        for value, cause in [("0", "CELL@START"), ("@5s", "CELL@START"), ("0@-5s", "CELL@START"),
                             ("0@5s-", "CELL@START"), ("0,1@5s", "CELL@START"),
                             ("0@5s-5s", "an end after the start"), ("3@5s", "from 0 to 2"),
                             ("south@5s", "names no cell")]:
            self.assertIn(cause, self.refuse("mtc-sim", "--cells=3", "--outage=" + value))
        self.assertFalse(self.db.exists())


class Hints(ProgramTest):
    def test_the_help_gives_each_scope(self) -> None:
        text = self.succeed("mtc-sim", "--help")
        for name, scope in [("Prbs", "cell"), ("CeTxPower", "UE"), ("Access", "network")]:
            self.assertRegex(text, rf"--{name}=.*\n.*\n.* Scope: {scope}\.\n")

    def test_xml_that_is_read_as_text_gets_a_hint(self) -> None:
        self.assertIn("FileFormat=Xml", self.refuse(
            "mtc-sim", "--ns3::ConfigStore::Mode=Load",
            "--ns3::ConfigStore::Filename=" + self.write("c.xml", "<?xml?>\n<ns3/>\n")))

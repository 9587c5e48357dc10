"""How mtc-sim reads its flags."""

from harness import ProgramTest


class Flags(ProgramTest):
    def test_bad_input_gets_one_line_and_writes_nothing(self):
        for flag in ["ceUes=-5", "ceUes=12abc", "ceUes=10000001", "duration=10x", "duration=11y",
                     "duration=0", "warmup=60s", "Prbs=7", "normalDlRate=fast", "RngRun=x",
                     "RngSeed=0", "couplingLoss=150,", "detail=All", "SrPeriod=10", "nonsense=1",
                     "ns3::MtcSettings::Cfi=4", "ns3::MtcUeNetDevice::ExtraLoss=x", "profile=x",
                     "PucchOffset=0", "db=missing/x.db", "ulPeriod=0.000001s"]:
            with self.subTest(flag):
                self.assertIn(flag.lower(), self.refuse("mtc-sim", "--" + flag).lower())
                self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_name_in_the_wrong_case_gets_the_right_one(self):
        self.assertIn("use --Prbs", self.refuse("mtc-sim", "--prbs=25"))

    def test_help_gives_groups_defaults_and_choices(self):
        text = self.succeed("mtc-sim", "--help")
        for part in ["\nTraffic\n", "--Prbs=50", "6, 15, 25, 50, 75 or 100", "--ulPeriod=30s"]:
            self.assertIn(part, text)

    def test_flags_win_over_a_config_store_file(self):
        (self.folder / "in.txt").write_text('default ns3::MtcSettings::Prbs "25"\n'
                                            'default ns3::MtcSettings::Cfi "1"\n')
        self.simulate("--ns3::ConfigStore::Filename=in.txt", "--ns3::ConfigStore::Mode=Load",
                      "--Cfi=2", "--ns3::MtcSettings::AntennaPorts=4")
        found = dict(self.query("SELECT name, value FROM parameters"))
        self.assertEqual((found["Prbs"], found["Cfi"], found["AntennaPorts"]), ("25", "2", "4"))

    def test_units(self):
        self.simulate("--duration=0.05min", "--ulPeriod=500ms", "--dlPeriod=0", "--ulBytes=20",
                      "--normalDlRate=80kbps", "--normalUlRate=1kB/s", "--normalBytes=100")
        self.assertEqual(self.query("SELECT offered FROM summary ORDER BY kind, direction"),
                         [(0,), (20 * 6,), (2 * 300,), (2 * 30,)])

    def test_quiet_prints_nothing(self):
        self.assertEqual(self.simulate("--quiet"), "")

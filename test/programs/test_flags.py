"""How mtc-sim reads its flags."""

from harness import ProgramTest


class Flags(ProgramTest):
    def test_bad_input_gets_one_line_and_writes_nothing(self):
        for flag in ["ceUes=-5", "ceUes=12abc", "ceUes=10000001", "duration=10x", "duration=11y",
                     "duration=0", "warmup=60s", "Prbs=7", "normalDlRate=fast", "RngRun=x",
                     "RngSeed=0", "couplingLoss=150,", "detail=All", "SrPeriod=0", "nonsense=1",
                     "ns3::MtcSettings::Cfi=4", "ns3::MtcUeNetDevice::ExtraLoss=x", "profile=x",
                     "PucchOffset=0", "db=missing/x.db", "ulPeriod=0.000001s",
                     "SchedulerType=ns3::Node", "SimulatorImplementationType=x", "Printer",
                     "PrintAttributes=x", "SrResources=3599"]:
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

    def test_a_saved_config_store_file_loads_however_it_was_edited(self):
        store = ["--ns3::ConfigStore::Filename=c.txt", "--ns3::ConfigStore::Mode=Load"]
        self.assertIn("cannot be read", self.refuse("mtc-sim", *store))
        self.simulate(store[0], "--ns3::ConfigStore::Mode=Save", "--Prbs=25", "--RngRun=4")
        path = self.folder / "c.txt"
        path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n"))
        self.simulate(*store)
        self.assertEqual(self.rows_of_run("packets", 2), self.rows_of_run("packets", 1))
        for line, cause in [('default ns3::MtcSettings::Prbs "7"', "Prbs=7 is not valid"),
                            ('default ns3::MtcSettings::Prb "6"', "line 1 of c.txt names"),
                            ("Prbs=6", "line 1 of c.txt is not valid")]:
            path.write_text(line)
            self.assertIn(cause, self.refuse("mtc-sim", *store))

    def test_so_does_one_in_xml(self):
        store = ["--ns3::ConfigStore::Filename=c.xml", "--ns3::ConfigStore::FileFormat=Xml"]
        self.simulate(*store, "--ns3::ConfigStore::Mode=Save", "--Prbs=25", "--RngRun=4")
        self.simulate(*store, "--ns3::ConfigStore::Mode=Load")
        self.assertEqual(self.rows_of_run("packets", 2), self.rows_of_run("packets", 1))
        for text, cause in [("<ns3><default", "not a whole XML file"),
                            ('<ns3>\n<default name="x"/></ns3>', "line 2 of c.xml is not valid")]:
            (self.folder / "c.xml").write_text(text)
            self.assertIn(cause, self.refuse("mtc-sim", *store, "--ns3::ConfigStore::Mode=Load"))

    def test_units(self):
        self.simulate("--duration=0.05min", "--ulPeriod=500ms", "--dlPeriod=0", "--ulBytes=20",
                      "--normalDlRate=80kbps", "--normalUlRate=1kB/s", "--normalBytes=100")
        self.assertEqual(self.query("SELECT offered FROM summary ORDER BY kind, direction"),
                         [(0,), (20 * 6,), (2 * 300,), (2 * 30,)])

    def test_quiet_prints_nothing(self):
        self.assertEqual(self.simulate("--quiet"), "")

    def test_what_a_newcomer_guesses_works_or_says_what_would(self):
        self.simulate("--Prbs=1.4MHz", "--traffic=poisson", "--ceUes=1e1", "--profile=rel13")
        found = dict(self.query("SELECT name, value FROM parameters"))
        self.assertEqual([found[name] for name in ["Prbs", "traffic", "ceUes", "profile"]],
                         ["6", "Poisson", "10", "Rel13"])
        self.assertRegex(self.succeed("mtc-sim", "--version"), r"^mtc \d+\.\d+\.\d+\n$")
        for flag, advice in [("cells=7", "use 21 for 7 sites"), ("cells=19", "use 57 for 19"),
                             ("Prbs=10", "use 50 or 10MHz"), ("ceUes=1.5e0", "a whole number")]:
            self.assertIn(advice, self.refuse("mtc-sim", "--" + flag))

"""How mtc-sim reads its flags."""

from harness import ProgramTest

LOAD_XML = ["--ns3::ConfigStore::" + flag for flag in ["Filename=c.xml", "FileFormat=Xml",
                                                       "Mode=Load"]]


class Flags(ProgramTest):
    def test_bad_input_gets_one_line_and_writes_nothing(self):
        for flag in ["ceUes=-5", "ceUes=12abc", "ceUes=10000001", "duration=10x", "duration=11y",
                     "duration=0", "warmup=60s", "Prbs=7", "normalDlRate=fast", "RngRun=x",
                     "RngSeed=0", "couplingLoss=150,", "detail=All", "SrPeriod=0", "nonsense=1",
                     "ns3::MtcSettings::Cfi=4", "ns3::MtcUeNetDevice::ExtraLoss=x", "profile=x",
                     "PucchOffset=0", "db=missing/x.db", "ulPeriod=0.000001s",
                     "SchedulerType=ns3::Node", "SimulatorImplementationType=x", "Printer",
                     "PrintAttributes=x", "SrResources=3599", "ns3::MobilityModel::Position=x",
                     "ns3::RandomDiscPositionAllocator::Rho=x"]:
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
        for line, cause in [('default ns3::MtcSettings::Prbs "7"',
                             "line 1 of c.txt: ns3::MtcSettings::Prbs=7 is not valid"),
                            ('default ns3::MtcSettings::Prb "6"', "line 1 of c.txt names"),
                            ("Prbs=6", "line 1 of c.txt is not valid")]:
            path.write_text(line)
            self.assertIn(cause, self.refuse("mtc-sim", *store))

    def test_so_does_one_in_xml(self):
        store = ["--ns3::ConfigStore::Filename=c.xml", "--ns3::ConfigStore::FileFormat=Xml"]
        self.simulate(*store, "--ns3::ConfigStore::Mode=Save", "--Prbs=25", "--RngRun=4")
        self.simulate(*store, "--ns3::ConfigStore::Mode=Load")
        self.assertEqual(self.rows_of_run("packets", 2), self.rows_of_run("packets", 1))

    def test_xml_loads_however_it_was_edited(self):
        text = """<?xml version='1.0' encoding='UTF-8'?>
            <ns3>
              <default value = '&#50;5' name = 'ns3::MtcSettings::Prbs'></default>
              <!-- a > b <default name="ns3::MtcSettings::Prbs" value="6"/> -->
              <global name="RngRun" value="4"/><default name="ns3::MtcSettings::Cfi"
                                                        value="2"/>
              <value path="/$ns3::NodeListPriv/x" value="a &amp; b"/>
            </ns3>"""
        for start, newline in [("", "\n"), ("\ufeff", "\r\n"), ("", "\r")]:
            self.write("c.xml", start + text.replace("\n", newline))
            self.simulate(*LOAD_XML)
        for name, value in [("Prbs", "25"), ("Cfi", "2")]:
            self.assertEqual(self.query("SELECT value FROM parameters WHERE name = ?", name),
                             [(value,)] * 3)

    def test_bad_xml_gets_the_file_the_place_and_the_cause(self):
        good = '<default name="ns3::MtcSettings::Cfi" value="2"/>'
        for text, cause in [
                ("<ns3><default", "line 1 of c.xml is not valid XML"),
                (f"<ns3>\r\n{good}\r\n<default name=x/></ns3>", "line 3 of c.xml is not valid XML"),
                (f"<ns3>\n{good}", "line 2 of c.xml is not valid XML"),
                ("", "c.xml has no <ns3> element"),
                ("<ns3/>".encode("utf-16"), "c.xml is not in UTF-8"),
                ('<ns3><global value="1"/></ns3>', "<global> number 1 of c.xml has no name"),
                (f'<ns3>{good}<default name="x"/></ns3>', "number 2 of c.xml has no value for x"),
                ('<ns3><default name="a&lt;&apos;" value=""/></ns3>', "c.xml names a<', which"),
                ('<ns3><global name="RngRun" value="-1"/></ns3>', "c.xml: RngRun=-1 is not valid")]:
            with self.subTest(cause):
                self.write("c.xml", text)
                self.assertIn(cause, self.refuse("mtc-sim", *LOAD_XML))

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


class AsInNs3(ProgramTest):
    def test_general_options(self):
        for program in ["mtc-sim", "mtc-link"]:
            for flag, parts in [
                    ("PrintGlobals", ["Global values:\n", "    --RngRun=[1]\n"]),
                    ("PrintGroups", ["Registered TypeId groups:\n", "    Mtc\n"]),
                    ("PrintGroup=Mtc", ["TypeIds in group Mtc:\n", "    ns3::MtcSettings\n"]),
                    ("PrintTypeIds", ["Registered TypeIds:\n", "    ns3::Node\n"]),
                    ("PrintAttributes=ns3::MtcSettings", ["    --ns3::MtcSettings::Prbs=["]),
                    ("PrintHelp", [program + " [Program Options]", "General Arguments:\n"]),
                    ("PrintVersion", ["\n"])]:
                with self.subTest(program=program, flag=flag):
                    text = self.succeed(program, "--" + flag)
                    for part in parts:
                        self.assertIn(part, text)
                    self.assertEqual(self.succeed(program, "-" + flag), text)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_help_lists_only_the_options_of_the_program(self):
        self.assertEqual(self.succeed("mtc-sim", "--RngRun=2", "--PrintHelp"),
                         self.succeed("mtc-sim", "--PrintHelp"))

    def test_one_dash_does_as_well_as_two_and_the_last_flag_wins(self):
        self.simulate("--RngRun=2", "--Prbs=25", "--traffic=Poisson")
        self.simulate("-RngRun=3", "-RngRun=2", "--Prbs=6", "-ns3::MtcSettings::Prbs=25",
                      "-traffic=Poisson")
        self.simulate("--Prbs=25", "--traffic=Poisson")
        self.assertEqual(self.rows_of_run("packets", 2), self.rows_of_run("packets", 1))
        self.assertNotEqual(self.rows_of_run("packets", 3), self.rows_of_run("packets", 1))
        for flag in ["help", "version"]:
            self.assertEqual(self.succeed("mtc-sim", "-" + flag),
                             self.succeed("mtc-sim", "--" + flag))

    def test_bare_and_empty_values(self):
        self.simulate("--ChecksumEnabled", "--label=", "--label=a=b", "--Prbs=default")
        for flag, cause in [("--label", "label needs a value"), ("--quiet=", "quiet needs a value"),
                            ("--Prbs", "Prbs needs a value"), ("-ceUes=-5", "ceUes=-5 is not"),
                            ("5", "5 is not a flag"), ("--", "-- is not a known flag"),
                            ("--PrintAttributes", "use a type such as")]:
            with self.subTest(flag):
                self.assertIn(cause, self.refuse("mtc-sim", flag))

    def test_attributes_take_vectors_and_objects(self):
        self.simulate("--ns3::MobilityModel::Position=1:2:3",
                      "--ns3::RandomDiscPositionAllocator::Rho=ns3::UniformRandomVariable[Max=9]")

    def test_a_script_has_its_own_options_beside_the_settings(self):
        text = self.succeed("mtc-trace-example", "--help")
        for part in ["    --narrow:", "    --Prbs:", "General Arguments:"]:
            self.assertIn(part, text)
        self.assertIn("Prbs=7 is not valid: use 6, 15",
                      self.refuse("mtc-trace-example", "--narrow", "--Prbs=7"))

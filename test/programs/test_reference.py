"""The reference scenarios leave nothing out, and their comparison finds a change."""

import re
import shutil
import sys

from harness import BUILD, ROOT, ProgramTest

sys.path.insert(0, str(ROOT / "utils"))
import reference  # noqa: E402

# Flags that no scenario sets, with the reason.
LEFT_OUT = {
    "db": "The comparison reads the file of the default name.",
    "detail": "The comparison sets it for every scenario.",
    "quiet": "The screen is part of the output.",
    "crs": "It needs PROJ, which a build may lack. test_positions has it.",
    "siteCrs": "The same.",
}


class Scenarios(ProgramTest):
    def setUp(self):
        super().setUp()
        self.flags = re.findall(r"^  --(\w+)=(.*)\n.*\n +Takes (.*?)\.(?: Scope: .*)?$",
                                self.succeed("mtc-sim", "--help"), re.M)
        self.given = {tuple(flag[2:].replace("profile=", "Profile=").partition("=")[::2])
                      for flags in reference.read_scenarios(reference.FOLDER).values()
                      for flag in flags}

    def test_every_flag_is_set_or_has_a_reason(self):
        self.assertEqual(len(self.flags), self.succeed("mtc-sim", "--help").count("\n  --"))
        changed = {name for name, default, _ in self.flags
                   if any(name == other and value != default for other, value in self.given)}
        self.assertEqual({name for name, _, _ in self.flags} - changed, set(LEFT_OUT))

    def test_every_word_of_a_choice_is_taken(self):
        words = {(name, word) for name, default, takes in self.flags
                 if name not in LEFT_OUT and re.fullmatch(r"(\w+, )*\w+ or \w+", takes)
                 for word in re.findall(r"\b[A-Z]\w*", takes) if word != default}
        self.assertIn(("Grant", "Short"), words)
        self.assertEqual(words - self.given, set())


class Comparison(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "input").mkdir()
        self.write("input/d.csv", "name,coupling_loss_db\na,130")
        self.write("scenarios.txt", "one --devices=d.csv --normalUes=0\n  --duration=30s\n")
        self.assertEqual(self.compare("--renew"), (0, "RENEWED one\n"))

    def compare(self, *flags, build=BUILD):
        process = self.start(sys.executable, ROOT / "utils" / "reference.py", f"--build={build}",
                             f"--folder={self.folder}", *flags)
        out, err = process.communicate()
        return process.returncode, out + err

    def altered(self, sql):
        """A build whose mtc-sim gives results that differ by this statement."""
        self.write("alter.py", f"import sqlite3; sqlite3.connect('mtc.db').executescript({sql!r})")
        self.write("mtc-sim", f"#!/bin/sh\n'{BUILD}/mtc-sim' \"$@\" && "
                              f"'{sys.executable}' '{self.folder}/alter.py'\n")
        (self.folder / "mtc-sim").chmod(0o755)
        return self.folder

    def test_a_changed_result_fails_and_names_its_table(self):
        self.assertEqual(self.compare(), (0, "PASS one\n"))
        for table, change in [("transmissions", "sinr_db = sinr_db + 0.001 WHERE tx_id = 2"),
                              ("packets", "finished_s = finished_s + 0.001"),
                              ("ues", "battery_years = NULL")]:
            status, out = self.compare(build=self.altered(f"UPDATE {table} SET {change}"))
            self.assertEqual((status, re.findall(r"^[-+](\w+)", out, re.M)), (1, [table] * 2))

    def test_time_taken_versions_and_last_digits_do_not_count(self):
        build = self.altered("UPDATE runs SET wall_s = 9, events = 9, module_version = 'x', "
                             "ns3_version = 'x';"
                             "UPDATE transmissions SET sinr_db = sinr_db + 1e-12")
        self.assertEqual(self.compare(build=build), (0, "PASS one\n"))

    def test_it_fails_until_it_is_renewed(self):
        self.write("input/d.csv", "name,coupling_loss_db\na,155")
        for _ in range(2):
            status, out = self.compare()
            self.assertEqual(status, 1)
            self.assertRegex(out, r"(?s)\AFAIL one\n.*\n-ce level 0 ul.*\n\+ce level 2 ul")
        self.assertEqual(self.compare("--renew"), (0, "RENEWED one\n"))
        self.assertEqual(self.compare(), (0, "PASS one\n"))

    def test_output_that_is_missing_or_left_over_fails(self):
        shutil.move(self.folder / "output" / "one.txt", self.folder / "output" / "old.txt")
        status, out = self.compare()
        self.assertEqual((status, re.findall("FAIL .*", out)), (1, ["FAIL one", "FAIL old"]))
        self.assertEqual(self.compare("--renew"), (0, "RENEWED one\nREMOVED old\n"))

    def test_a_scenario_that_does_not_run_is_not_renewed(self):
        stored = (self.folder / "output" / "one.txt").read_text()
        self.write("scenarios.txt", "one --Prbs=7")
        status, out = self.compare("--renew")
        self.assertEqual((status, (self.folder / "output" / "one.txt").read_text()), (1, stored))
        self.assertIn("Prbs=7 is not valid", out)
        self.write("scenarios.txt", "one\none")
        self.assertIn("line 2", self.compare()[1])

"""Sweeps and reports."""

import os
import re
import signal

from harness import BUILD, ROOT, SMALL, STUDY, ProgramTest

SWEEP = ["sweep", "--db=mtc.db", "--runs=2", *SMALL]
SWEEP_OF_FILE = [flag for flag in SWEEP if not flag.startswith("--ceUes")] + ["--devices=d.csv"]
TABLES = ["parameters", "counters", "summary", "cells", "ues", "packets"]


class StudyTest(ProgramTest):
    def study(self, *arguments):
        process = self.start(STUDY, *arguments)
        out, err = process.communicate()
        return process.returncode, out, err


class Sweep(StudyTest):
    def test_it_gives_the_rows_of_single_runs_and_resumes(self):
        self.assertIn("4 run, 0 already", self.succeed(STUDY, *SWEEP, "--vary", "Prbs", "6", "25"))
        self.assertIn("2 run, 4 already",
                      self.succeed(STUDY, *SWEEP, "--vary", "Prbs", "6", "25", "50"))
        self.assertIn("0 run, 2 already",
                      self.succeed(STUDY, *SWEEP, "--Prbs=6", "--vary", "ceUes", "20"))
        self.assertEqual(self.value("SELECT count(*) FROM sweep_runs WHERE point LIKE '%Ues%'"), 2)
        self.simulate("--Prbs=25", "--RngRun=2")
        run = self.value("SELECT run_id FROM sweep_runs JOIN runs USING (run_id) "
                         "WHERE point LIKE '%25%' AND rng_run = 2")
        for table in TABLES:
            self.assertEqual(self.rows_of_run(table, run), self.rows_of_run(table, 7))

    def test_a_failed_run_is_reported_and_loses_no_other(self):
        status, out, err = self.study(*SWEEP, "--vary", "Prbs", "7", "25")
        self.assertEqual((status, self.value("SELECT count(*) FROM runs")), (1, 2))
        self.assertIn("--Prbs=7 --RngRun=2: mtc-sim: Prbs=7 is not valid", err)

    def test_a_changed_device_file_is_another_run(self):
        for loss in [140, 150]:
            (self.folder / "d.csv").write_text(f"name,coupling_loss_db\na,{loss}")
            self.assertIn("2 run", self.succeed(STUDY, *SWEEP_OF_FILE))

    def test_files_of_one_name_are_told_apart(self):
        for folder in "abcd":
            (self.folder / folder).mkdir()
            (self.folder / folder / "x.csv").write_text(folder)
        program = self.script("""for flag; do case $flag in --devices=*|--sites=*|--packets=*)
            label="$label ${flag%%=*}=$(cat "${flag#*=}")";; esac; done""")
        sweep = ["sweep", "--db=mtc.db", "--runs=1", program, "--devices=a/x.csv"]
        self.succeed(STUDY, *sweep, "--packets=b/x.csv", "--vary", "sites", "c/x.csv", "d/x.csv")
        self.succeed(STUDY, *sweep, "--sites=b/x.csv", "--packets=c/x.csv")
        self.assertEqual(self.query("SELECT label FROM runs ORDER BY 1"),
                         [(" --devices=a --packets=b --sites=c",),
                          (" --devices=a --packets=b --sites=d",),
                          (" --devices=a --sites=b --packets=c",)])
        self.assertIn("two files called x.csv",
                      self.refuse(STUDY, *sweep, "--send=b/x.csv", "--send=c/x.csv"))

    def test_a_program_may_take_packets_for_a_number(self):
        self.succeed(STUDY, "sweep", "--db=mtc.db", "--runs=1", self.script('label="$1"'),
                     "--packets=100")
        self.assertEqual(self.value("SELECT label FROM runs"), "--packets=100")

    def test_each_warning_is_printed_once(self):
        program = self.script('printf "Warning: always\\nchatter\\nWarning: %s\\n" "$1" >&2')
        status, _, err = self.study("sweep", "--runs=2", program, "--vary", "n", "1", "2")
        self.assertEqual((status, sorted(err.splitlines())),
                         (0, ["Warning: --n=1", "Warning: --n=2", "Warning: always"]))
        err = self.study("capacity", "--runs=2", "--start=5000000", "--precision=50", program)[2]
        self.assertEqual(err.count("Warning: always"), 1)

    def test_sigterm_ends_the_runs_too(self):
        note = self.folder / "pid"
        process = self.start(STUDY, "sweep", "--runs=1",
                             self.script(f"echo $$ >'{note}'; exec sleep 100"))
        self.addCleanup(process.kill)
        pid = int(self.wait_for(lambda: note.exists() and note.read_text()))
        process.terminate()
        process.communicate(timeout=10)
        self.assertEqual(process.returncode, 128 + signal.SIGTERM)
        self.assertRaises(ProcessLookupError, os.kill, pid, 0)

    def test_it_drives_a_script(self):
        program = BUILD / "mtc-first-example"
        self.succeed(STUDY, "sweep", "--db=mtc.db", "--runs=1", f"--program={program}",
                     "--vary", "Narrowbands", "1", "2")
        self.assertEqual(self.query("SELECT value FROM parameters WHERE name = 'Narrowbands' "
                                    "ORDER BY 1"), [("1",), ("2",)])

    def test_a_foreign_file_is_refused_untouched(self):
        self.db.write_text("notes")
        for arguments in [SWEEP, ["report"]]:
            self.assertIn("not a results file", self.refuse(STUDY, *arguments))
        self.assertEqual(self.db.read_text(), "notes")


class Report(StudyTest):
    def page(self):
        self.assertEqual(self.study("report")[:2], (0, "mtc.html\n"))
        return (self.folder / "mtc.html").read_text()

    def test_a_run_has_its_figures_and_its_names_stay_text(self):
        (self.folder / "d.csv").write_text("name,x_m,y_m\n<i>$\\x$,1e6,0\nb,100,0")
        self.warn("mtc-sim", *SMALL, "--detail=Transmissions", "--label=<script>",
                  "--devices=d.csv")
        page = self.page()
        self.assertEqual(set(re.findall(r'(?:src|href)="(.{6})', page)),
                         {"data:i", "data:t", "#part-"})
        self.assertLessEqual({"By CE level", "Map", "Channels", "Resource grid"},
                             set(re.findall(r'<img alt="(.*?)"', page)))
        self.assertTrue("&lt;script&gt;" in page and "&lt;i&gt;$\\x$" in page)
        self.assertFalse("<script>" in page or "<i>" in page)

    def test_an_empty_run_says_so(self):
        self.simulate("--ceUes=0", "--normalUes=0")
        self.assertIn("No packets were logged", self.page())

    def test_a_sweep_has_curves(self):
        self.succeed(STUDY, *SWEEP, "--vary", "ceUes", "5", "9", "--vary", "label", "$a_", "b")
        self.assertEqual(self.page().count("<h3>Means, with 95% confidence bands</h3><img"), 1)

    def test_the_manuals_queries_run(self):
        self.simulate("--detail=Transmissions", "--ceUes=300", "--couplingLoss=140,150,170")
        self.simulate("--cells=3", "--normalUes=12", "--duration=6s", "--outage=0@1s-4s")
        queries = re.findall(r"```sql\n(.*?)```", (ROOT / "doc" / "queries.md").read_text(), re.S)
        self.assertEqual(len(queries), 14)
        for sql in queries:
            self.assertTrue(self.query(sql), sql)

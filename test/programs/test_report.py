"""The sentences, tables and pictures of a report agree with SQL on the same file."""

import json
import math
import re
import shutil
import statistics

from harness import ROOT, STUDY, ProgramTest
from report_page import Page

# This writes the report as mtc-study does, and prints what each picture has in it. Only Debian's
# Python is sure to have matplotlib.
DRAWN = f"""import json, sys
sys.path.insert(0, {str(ROOT / "utils")!r})
from matplotlib.figure import Figure
from mtc_study.cli import main
drawn = []
def record(figure, *_, **__):
    drawn.append([{{
        "lines": {{line.get_label(): line.get_xydata().tolist() for line in axes.lines}},
        "spans": {{patch.get_label(): axes.transData.inverted().transform(
            patch.get_window_extent())[:, 0].tolist() for patch in axes.patches}},
        "heights": sum(float(bar.get_height()) for bars in axes.containers for bar in bars),
        "ticks": dict(zip((t.get_text() for t in axes.get_xticklabels()),
                          map(float, axes.get_xticks()))),
        "texts": [text.get_text() for text in axes.texts],
        "legend": [text.get_text() for legend in figure.legends for text in legend.texts]}}
        for axes in figure.axes])
Figure.savefig = record
status = main(["report", *sys.argv[1:]])
print(json.dumps(drawn))
sys.exit(status)"""
SITES = "name,x_m,y_m,azimuth_deg\nnorth,0,0,0\nsouth,0,0,180\nhill,6000,0,omni\n"
NETWORK = ["--sites=s.csv", "--siteRange=3500", "--normalUes=0", "--ceUes=150", "--extraLoss=10",
           "--ulPeriod=10s", "--dlPeriod=0", "--duration=25s", "--warmup=5s", "--drain=0"]
PACKETS = "FROM packets JOIN ues USING (run_id, ue_id) WHERE run_id = 1 AND created_s >= 5"
DELAY = "finished_s - created_s"
TINY = ["--normalUes=0", "--ceUes=5", "--couplingLoss=130,170", "--duration=2s", "--detail=Summary"]
SWEEP_MISSING = ("CREATE TABLE IF NOT EXISTS sweep_missing (study TEXT, point TEXT, "
                 "rng_run INTEGER, status TEXT, reason TEXT, PRIMARY KEY (study, point, rng_run))")
SWEEP_RUNS = "CREATE TABLE sweep_runs (run_id INTEGER, job TEXT, study TEXT, point TEXT)"
CAPACITY = ("CREATE TABLE capacity (capacity_id INTEGER PRIMARY KEY, run_id, study, devices, low, "
            "high, bottleneck, cell_id, cell_name, ce_level, delivered_percent REAL, within_s REAL,"
            " precise, warmup_s, duration_s, listed_devices, answer, evidence)")
CAPACITY_RUNS = ("CREATE TABLE capacity_runs (capacity_id, run_id, devices, rng_run, offered, "
                 "in_time, steady, stage, change)")


def percentile(values, percent):
    return sorted(values)[max(math.ceil(len(values) * percent / 100), 1) - 1]


class ReportTest(ProgramTest):
    def run_with(self, *flags):
        self.write("s.csv", SITES)
        process = self.start("mtc-sim", *flags)
        err = process.communicate()[1]
        self.assertEqual(process.returncode, 0, err)

    def report(self, *flags):
        """Also checks that each table shows what its CSV file has, to four digits."""
        out = self.succeed("/usr/bin/python3", "-B", "-c", DRAWN, *flags)
        page = Page(self.folder / "mtc.html")
        self.drawn = dict(zip(page.pictures, json.loads(out.splitlines()[-1]), strict=True))
        for name, table in page.tables.items():
            for row, saved in zip(table.rows, table.saved(), strict=True):
                for text, (title, value) in zip(row, saved.items(), strict=True):
                    if isinstance(value, float):
                        self.assertTrue(math.isclose(
                            float(text.replace(",", "")), value, rel_tol=6e-4,
                            abs_tol=0.005 * title.isupper()), (name, title, text, value))
                    else:
                        self.assertEqual(text.replace("–", ""), value.removeprefix("'"))
        return page

    def column(self, sql, *values):
        return [row[0] for row in self.query(sql, *values)]

    def insert(self, table, *rows):
        for row in rows:
            self.query(f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", *row)

    def assert_says(self, sentence, pattern, *numbers):
        """Each # of the pattern is a number of at least three digits' precision."""
        found = re.fullmatch(re.escape(pattern).replace(r"\#", r"([\d.,]+)"), sentence)
        self.assertTrue(found, sentence)
        for text, number in zip(found.groups(), numbers, strict=True):
            self.assertAlmostEqual(float(text.replace(",", "")), number, delta=0.006 * number)

    def assert_marks(self, label, where):
        """The map has a mark of this kind at each of these UEs, and no other."""
        places = self.query(f"SELECT x_m / 1000, y_m / 1000 FROM ues WHERE run_id = 1 AND {where}")
        self.assertTrue(places)
        lines = self.drawn["Map of the UEs that fail"][0]["lines"]
        self.assertCountEqual(map(tuple, lines[f"{len(places):,} {label}"]), places)


class OneRun(ReportTest):
    def test_the_figures_are_those_of_sql(self):
        self.run_with(*NETWORK)
        # A device in coverage loses a packet, and another loses one only in the warm-up.
        for chosen in ["max(packet_id) FROM packets WHERE outcome = 'delivered'",
                       "min(packet_id) FROM packets WHERE outcome = 'delivered'"]:
            self.query("UPDATE packets SET outcome = 'dropped', drop_cause = 'access' "
                       f"WHERE packet_id = (SELECT {chosen})")
        page = self.report()
        self.check_cells(page.tables["cells"].saved())
        self.check_batteries(page.tables["battery"].saved())

        (cell, name, share, packets), = self.query(
            "SELECT cell_id, (SELECT name FROM cells WHERE cell_id = ues.cell_id), 100 * avg("
            f"outcome = 'delivered'), count(*) {PACKETS} GROUP BY 1 ORDER BY 3 LIMIT 1")
        (offered, delivered, median), = self.query(
            "SELECT offered, delivered, latency_p50_s FROM summary WHERE offered > 0")
        years = self.column("SELECT battery_years FROM ues WHERE battery_years NOT NULL")
        self.assert_says(
            page.texts[0], "With 150 devices, #% of 300 packets were delivered, at a median "
            "latency of # s in the uplink and a median battery life of # years; the weakest is "
            f"cell {cell} ({name}), with #% of {packets} packets delivered.",
            100 * delivered / offered, median, percentile(years, 50), share)
        self.assertEqual([(row["class"], row["UEs"], row["delivered"], row["median latency (s)"])
                          for row in page.tables["class-results"].saved()],
                         [(0, 150, delivered, median)])

        self.assert_marks("out of coverage", "ce_level IS NULL")
        self.assert_marks("with packets dropped", "ce_level NOT NULL AND ue_id IN "
                          f"(SELECT ue_id {PACKETS} AND outcome = 'dropped')")
        self.assertIn(f"weakest: cell {cell}", self.drawn["Map of the UEs that fail"][0]["texts"])
        self.assertCountEqual(
            [(row["name"], row["packets dropped"]) for row in page.tables["failing-ues"].saved()],
            self.query(f"SELECT name, sum(outcome = 'dropped') {PACKETS} GROUP BY ue_id "
                       "HAVING min(outcome = 'delivered') = 0"))

    def check_cells(self, rows):
        self.assertCountEqual([(row["cell"], row["name"]) for row in rows],
                              [(0, "north"), (1, "south"), (2, "hill")])
        shares = [row["delivered (%)"] for row in rows]
        self.assertEqual(shares, sorted(shares))
        for row in rows:
            cell = row["cell"]
            levels = self.column("SELECT ce_level FROM ues WHERE cell_id = ?", cell)
            delays = self.column(f"SELECT {DELAY} {PACKETS} AND cell_id = ? AND "
                                 "outcome = 'delivered'", cell)
            packets = self.value(f"SELECT count(*) {PACKETS} AND cell_id = ?", cell)
            count = dict(self.query("SELECT name, value FROM counters WHERE cell_id = ?", cell))
            expected = {
                "devices": len(levels), "out of coverage": levels.count(None), "packets": packets,
                **{f"CE {level}": levels.count(level) for level in range(4)},
                "delivered (%)": 100 * len(delays) / packets,
                "median latency (s)": percentile(delays, 50),
                "95th percentile (s)": percentile(delays, 95),
                **{f"{name.upper()} (%)": 100 * count[f"{name}_used"] / count[f"{name}_available"]
                   for name in ["mpdcch", "pusch", "prach"]}}
            self.assertEqual({title: row[title] for title in expected}, expected)

    def check_batteries(self, rows):
        rows = {row["group"]: row for row in rows}
        for group, where in [("all devices", "1"), ("CE 0", "ce_level = 0")]:
            years = self.column(f"SELECT battery_years FROM ues WHERE {where} AND "
                                "battery_years NOT NULL")
            self.assertEqual(list(rows[group].values())[1:], [
                self.value(f"SELECT count(*) FROM ues WHERE {where}"), len(years),
                *(percentile(years, percent) for percent in [0, 5, 25, 50, 75, 95, 100])])
            curve = self.drawn["Battery life"][1]["lines"][group]
            self.assertEqual([curve[0], curve[500], curve[-1]],
                             [[percentile(years, percent), percent] for percent in [0, 50, 100]])
        self.assertEqual(rows["beyond"]["median"], "")
        self.assertEqual(self.drawn["Battery life"][0]["heights"], sum(
            row["with a battery life"] for group, row in rows.items()
            if group != "all devices" and row["median"]))

    def test_no_failure_is_lost_among_many_ues_and_cells(self):
        self.run_with("--normalUes=0", "--ceUes=0")
        numbers = "WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ?) "
        self.query(numbers + "INSERT INTO cells (run_id, cell_id, name, x_m, y_m) "
                   "SELECT 1, i, 'site' || i, i % 40 * 100, i / 40 * 100 FROM n", 999)
        self.query(numbers + "INSERT INTO ues (run_id, ue_id, name, kind, cell_id, ce_level, "
                   "coupling_loss_db, x_m, y_m) SELECT 1, i, 'd' || i, 'ce', i % 1000, "
                   "CASE WHEN i % 30 != 1 THEN 0 END, 140, i % 4000, i / 16.0 FROM n", 40000)
        page = self.report()
        self.assert_marks("out of coverage", "ce_level IS NULL")
        self.assertIn("Failing: 1,334 of 40,000 UEs, namely 1,334 out of coverage.", page.texts)
        self.assertEqual(len(page.tables["failing-ues"].rows), 1000)
        self.assertEqual(page.tables["cells"].sorted_by("name")[1:],
                         [f"site{number}" for number in range(1, 1000)])

    def test_a_file_of_format_1_has_an_answer_and_its_cell(self):
        shutil.copy(ROOT / "test" / "data" / "format-1.sqlite", self.db)
        page = self.report()
        self.assert_says(
            page.texts[0], "With 3 devices, 100% of 6 packets were delivered, at a median latency "
            "of # s in the uplink and # s in the downlink.",
            *self.column("SELECT latency_p50_s FROM summary WHERE kind = 'ce' "
                         "ORDER BY direction DESC"))
        row, = page.tables["cells"].saved()
        self.assertEqual((row["devices"], row["normal UEs"], row["packets"]), (3, 1, 6))

    def test_the_file_is_named_by_db_or_by_its_place(self):
        self.run_with(*TINY, "--db=a.db")
        self.assertEqual(self.succeed(STUDY, "report", "--db=a.db"), "a.html\n")
        for arguments in [["--db", "b.db"], ["b.db"]]:
            self.assertIn("b.db does not exist", self.refuse(STUDY, "report", *arguments))
        process = self.start(STUDY, "report", "a.db", "--db=b.db")
        self.assertIn("not allowed with", process.communicate()[1])
        self.assertEqual(process.returncode, 2)


class SeveralRuns(ReportTest):
    def test_only_the_settings_that_differ_stand_side_by_side(self):
        self.run_with(*TINY, "--ulPeriod=1s", "--label=first")
        self.run_with(*TINY, "--ulPeriod=500ms", "--PuschP0=-90")
        self.query("UPDATE runs SET status = 'interrupted' WHERE run_id = 2")
        self.query("UPDATE cell_parameters SET value = 43 WHERE run_id = 2 AND name = 'EnbTxPower'")
        page = self.report()
        table = page.tables["runs"]
        rows = {row[""]: [row["run 1"], row["run 2"]] for row in table.saved()}
        self.assertEqual(rows.keys() & set(self.column("SELECT name FROM parameters")),
                         {"ulPeriod", "PuschP0"})
        self.assertEqual([rows[name] for name in ["label", "ulPeriod", "PuschP0",
                                                  "EnbTxPower of single cells"]],
                         [["first", ""], ["1s", "0.5s"], [-80, -90], ["", "43 in cell 0"]])
        self.assertEqual(rows["CE packets delivered (%)"], self.column(
            "SELECT 100.0 * delivered / offered FROM summary WHERE offered > 0 ORDER BY run_id"))
        self.assertEqual([table.rows[place] for place in table.marked],
                         [["status", "complete", "interrupted"]])
        self.assertRegex(page.texts[0], "^Run 2 was interrupted; until then, with 5 devices, ")

    def test_text_is_saved_as_text_and_never_as_a_formula(self):
        self.run_with(*TINY)
        labels = ["=1+1", "+1", "-1", "@A1", "\t=1", "\r=1", " =1", "'a", "007", 'a,"b"\nc',
                  "<b>Zürich 水"]
        for label in labels:
            self.query("INSERT INTO runs (status, label) VALUES ('running', ?)", label)
        self.succeed(STUDY, "report")
        page = Page(self.folder / "mtc.html")
        table = page.tables["runs"]
        self.assertEqual([row["label"] for row in table.saved()[1:]],
                         ["'" + label for label in labels[:8]] + labels[8:])
        self.assertEqual(table.file[:3], b"\xef\xbb\xbf")
        self.assertEqual(table.column("label")[-1], labels[-1])
        self.assertEqual(table.marked, list(range(1, 12)))
        self.assertEqual(page.texts[0],
                         "Run 12 is still running or was killed, and has no results.")


class Sweeps(ReportTest):
    def test_points_are_in_order_and_those_that_lack_runs_are_marked(self):
        self.succeed(STUDY, "sweep", "--db=mtc.db", "--runs=2", "--jobs=2", "--normalUes=0",
                     "--ceUes=30", "--duration=2s", "--drain=0", "--detail=Summary",
                     "--vary", "ulPeriod", "2s", "300ms", "--vary", "PhichNg", "1", "1/6")
        study = self.value("SELECT study FROM sweep_runs")
        self.query(SWEEP_MISSING)
        self.insert("sweep_missing", *(
            (study, json.dumps({"ulPeriod": period, "PhichNg": ng}), *rest)
            for period, ng, *rest in [("1min", "1", 1, "failed", "no memory"),
                                      ("1s", "1/6", 1, "unfinished", None),
                                      ("2s", "1", 3, "unfinished", None)]))
        page = self.report()
        table = page.tables["sweep-1"]
        self.assertEqual([row[:4] for row in table.rows], [
            ["300ms", "1/6", "2", "complete"], ["300ms", "1", "2", "complete"],
            ["1s", "1/6", "0", "1 unfinished"], ["2s", "1/6", "2", "complete"],
            ["2s", "1", "2", "1 unfinished"], ["1min", "1", "0", "1 failed"]])
        self.assertEqual(table.marked, [2, 4, 5])
        self.assertEqual(page.tables["sweep-1-missing"].rows[-1],
                         ["1min", "1", "1", "failed", "no memory"])

        panel = self.drawn["Means, with 95% confidence bands"][0]
        means = {}
        for row, (period, ng, *_) in zip(table.saved(), table.rows):
            if shares := self.column(
                    "SELECT 100.0 * delivered / offered FROM summary JOIN sweep_runs USING (run_id)"
                    " WHERE offered > 0 AND point = ?",
                    json.dumps({"ulPeriod": period, "PhichNg": ng})):
                mean = means[f"ulPeriod={period}, PhichNg={ng}"] = statistics.fmean(shares)
                self.assertAlmostEqual(row["CE packets delivered (%)"], mean)
                # Student's t with one degree of freedom is 12.706.
                self.assertAlmostEqual(row["± CE packets delivered (%)"],
                                       12.706 * abs(shares[0] - shares[1]) / 2, delta=0.01)
                self.assertAlmostEqual(
                    dict(panel["lines"][f"PhichNg={ng}"])[panel["ticks"][period]], mean)
        self.assertEqual(panel["ticks"], {"300ms": 0.3, "1s": 1, "2s": 2, "1min": 60})
        self.assertEqual(panel["legend"][:2], ["PhichNg=1/6", "PhichNg=1"])
        self.assertEqual({label: [x for x, _ in marks] for label, marks in panel["lines"].items()
                          if label.startswith(("failed", "unfinished"))},
                         {"failed PhichNg=1": [60], "unfinished PhichNg=1": [2],
                          "unfinished PhichNg=1/6": [1]})
        low, high = min(means, key=means.get), max(means, key=means.get)
        self.assert_says(
            page.texts[0], "Over 6 points of ulPeriod and PhichNg, the share of CE packets "
            f"delivered ranges from #% ({low}) to #% ({high}); of 11 runs, 1 failed and 2 did not "
            "finish.", means[low], means[high])

    def test_values_sort_as_numbers_even_if_every_run_failed(self):
        orders = [["1/6", "1/2", "1", "2"], ["0", "500ms", "30s", "10min", "2h", "1d", "1y"],
                  ["9600bps", "200kbps", "30kB/s", "1Mbps"], ["800MHz", "1800MHz", "2.1GHz"],
                  ["-110", "-90", "-.5", "20", "1e3", "auto"], ["90,150", "140,95", "140,150"]]
        self.query("PRAGMA application_id = 0x6D746333")
        self.query(SWEEP_MISSING)
        for number, values in enumerate(orders):
            self.insert("sweep_missing", *((f"study {number}", json.dumps({"x": value}), 1,
                                            "failed", value) for value in sorted(values)))
        page = self.report()
        for number, values in enumerate(orders, 1):
            self.assertEqual(page.tables[f"sweep-{number}"].column("x"), values)
            self.assertEqual(page.tables[f"sweep-{number}-missing"].sorted_by("reason"), values)
        self.assertEqual(page.texts[0],
                         "The sweep over 3 points of x has no results; of 3 runs, 3 failed.")


class Searches(ReportTest):
    def test_a_search_gives_the_answer_the_curve_and_the_run(self):
        self.run_with(*NETWORK)
        self.run_with(*NETWORK, "--ceUes=1", "--Prbs=25", "--detail=Summary")
        for sql in [CAPACITY, CAPACITY_RUNS, SWEEP_RUNS]:
            self.query(sql)
        self.insert("capacity",
                    (1, 2, "capacity: a", 9, 8, None, "nothing", *[None] * 3, 99, 10, 0, 5, 25,
                     None, "At least 9.", ""),
                    (2, 1, "capacity: b", 140, 130, 155, "mpdcch", 2, "hill", 1, 90, 0.5, 1, 5, 25,
                     120, "It carries <140>.", "First.\nSecond."))
        self.insert("capacity_runs", (1, 2, 9, 1, 0, 0, 1, "pilot", None),
                    (2, 3, 100, 1, 50, 49, 1, "pilot", None),
                    (2, 4, 200, 1, 80, 20, 0, "pilot", None),
                    (2, 1, 150, 1, 300, 270, 1, "estimate", None),
                    (2, 5, 150, 2, 100, 70, 1, "estimate", None),
                    (2, 6, 150, 1, 200, 198, 1, "experiment", "narrowbands"))
        self.insert("sweep_runs", (1, "j", "capacity: b", '{"ceUes": "150", "duration": "25s"}'),
                    (2, "k", "capacity: a", '{"ceUes": "9", "duration": "25s"}'))
        page = self.report()
        self.assertEqual(page.texts[:3], ["It carries <140>.", "First.", "Second."])
        self.assertLessEqual({"At least 9.", "Run 1 (complete)"}, set(page.texts))
        self.assertNotIn("sweep-1", page.tables)
        self.assertEqual(
            [(row["Prbs"], row["capacity (devices)"], row["95% interval from"], row["to"])
             for row in page.tables["searches"].saved()], [(25, 9, 8, ""), (50, 140, 130, 155)])
        table = page.tables["search-2"]
        self.assertEqual(table.column("in time (%)"), ["98", "90", "70", "25", "99"])
        self.assertEqual(table.marked, [3])

        for panel in self.drawn["Capacity curve"]:
            lines = panel["lines"]
            self.assertEqual(lines["all runs of a load"], [[100, 98], [150, 85], [200, 25]])
            self.assertEqual((lines["doubled: narrowbands"], lines["not steady"]),
                             ([[150, 99]], [[200, 25]]))
            self.assertEqual((lines["target: 90%"][0][1], lines["capacity: 140"][0][0]), (90, 140))
            self.assertEqual([round(x, 6) for x in panel["spans"]["95% interval: 130 to 155"]],
                             [130, 155])

        in_time = f"(outcome = 'delivered' AND {DELAY} <= 0.5)"
        self.assertEqual(
            [(row["cell"], row["in time (%)"]) for row in page.tables["cells"].saved()],
            self.query(f"SELECT cell_id, 100.0 * sum({in_time}) / count(*) {PACKETS} "
                       "GROUP BY 1 ORDER BY 2"))
        self.assert_marks("with packets later than 0.5 s", f"ue_id IN (SELECT ue_id {PACKETS} "
                          f"GROUP BY 1 HAVING NOT min({in_time}) AND NOT max(outcome = 'dropped'))")

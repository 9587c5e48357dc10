"""The summary, the screen and the report of a run with mobility agree with its rows."""

import json
import math
import re

from harness import ROOT, STUDY, ProgramTest

SITES = "name,x_m,y_m,azimuth_deg,TrackingArea\n_west,-1500,0,omni,1\n<b>$,0,0,omni,2\n"
STORM = ["--sites=s.csv", "--normalUes=50", "--normalDlRate=2kbps", "--normalUlRate=0",
         "--normalBytes=100", "--ceUes=80", "--Sleep=Drx", "--ulPeriod=10s", "--duration=20s",
         "--drain=2s", "--normalSpeed=20", "--outage=1@4s-12s"]
# What the time lines show, as read back from their axes. Only Debian's Python has matplotlib.
DRAWN = f"""import json, pathlib, sys
sys.path.insert(0, {str(ROOT / "utils")!r})
from mtc_study import database, time_line
line = time_line.TimeLine(database.Database(pathlib.Path("mtc.db")), 1)
print(json.dumps([{{axes.get_title("left"): {{
    "bars": [[bars.get_label(), bar.get_x(), bar.get_width(), bar.get_height()]
             for bars in axes.containers for bar in bars],
    "lines": [[each.get_label(), each.get_xydata().tolist()] for each in axes.lines],
    "legend": [text.get_text() for text in (axes.get_legend().texts if axes.get_legend() else [])],
    "marks": [[float(time), text.get_text()] for top in axes.child_axes
              for time, text in zip(top.get_xticks(), top.get_xticklabels())],
    "span": axes.get_xlim()}} for axes in line.figure(bins).axes}}
    for bins in [line.whole(), line.around_first_outage()] if bins]))"""


class MobilityTest(ProgramTest):
    def run_with(self, *flags):
        self.write("s.csv", SITES)
        process = self.start("mtc-sim", *flags)
        out, err = process.communicate()
        self.assertEqual(process.returncode, 0, err)
        return out

    def page(self):
        self.succeed(STUDY, "report")
        return (self.folder / "mtc.html").read_text()

    def drawn(self):
        return json.loads(self.succeed("/usr/bin/python3", "-B", "-c", DRAWN))

    def panel(self, figure, start):
        found, = [panel for title, panel in figure.items() if title.startswith(start)]
        return found

    def assert_bars(self, panel, rows):
        """Each row is the name of a series and a time."""
        self.assertTrue(rows)
        self.assertEqual(sum(bar[3] for bar in panel["bars"]), len(rows))
        self.assertCountEqual(panel["legend"], {name for name, _ in rows})
        for name, left, width, height in panel["bars"]:
            self.assertEqual(height, sum(other == name and 0 <= time + 1e-8 - left < width
                                         for other, time in rows), (name, left))


class Summary(MobilityTest):
    def test_the_file_the_screen_and_the_page_agree_with_the_events(self):
        screen = self.run_with(*STORM, "--warmup=5s")
        table = re.search(r"<h3>Mobility</h3>\n(.*)", self.page())[1]
        page = {tuple(cells[:2]): cells[2:]
                for cells in (re.findall(r"<td>([^<]*)", row) for row in table.split("<tr>")[2:])}
        groups = {}
        for kind, event, *rest in self.query(
                "SELECT ifnull(kind, 'cell'), event, ping_pong, interruption_s FROM mobility "
                "LEFT JOIN ues USING (run_id, ue_id) WHERE time_s >= 5"):
            groups.setdefault((kind, event), []).append(rest)
        summary = {row[:2]: row[2:] for row in self.rows_of_run("mobility_summary", 1)}
        self.assertEqual((summary.keys(), page.keys()), (groups.keys(), groups.keys()))
        self.assertEqual([key for key in groups if key[0] == "cell"], [("cell", "cell_on")])
        self.assertLessEqual({("normal", "handover"), ("normal", "reconnection")}, groups.keys())
        for (kind, event), rows in groups.items():
            lengths = sorted(length for _, length in rows if length is not None)
            exact = [lengths[math.ceil(share * len(lengths)) - 1] if len(lengths) >= fewest
                     else None for share, fewest in [(0.5, 1), (0.95, 20), (1, 1)]]
            ping_pongs = sum(row[0] for row in rows)
            self.assertEqual(summary[kind, event][:2], (len(rows), ping_pongs))
            title = event if kind == "cell" else f"{kind} {event}"
            for cells, dash in [(re.search(f"\n{title} (.*)", screen)[1].split(), "-"),
                                (page[kind, event], "–"), (summary[kind, event], None)]:
                self.assertEqual(int(cells[0]), len(rows))
                if event == "handover":
                    self.assertEqual(int(cells[1]), ping_pongs)
                for found, wanted in zip(cells[2:], exact, strict=True):
                    if wanted is None:
                        self.assertEqual(found, dash)
                    else:
                        self.assertAlmostEqual(float(found), wanted, delta=0.0015 * wanted)
        self.assertCountEqual(
            self.query("SELECT cell_id, name, value FROM counters WHERE name LIKE 'mobility%'"),
            self.query("SELECT cell_id, 'mobility_' || event, count(*) FROM mobility GROUP BY 1, 2 "
                       "UNION SELECT cell_id, 'mobility_ping_pong', count(*) FROM mobility "
                       "WHERE ping_pong GROUP BY 1"))

    def test_the_summary_is_the_same_at_every_detail_and_in_a_study(self):
        self.run_with(*STORM)
        self.run_with(*STORM, "--detail=Summary")
        self.assertEqual(self.rows_of_run("mobility", 2), [])
        self.assertRegex(self.page(), r"(?s)<td>reconnection.*Time line</h3><p>No events were")
        self.succeed(STUDY, "sweep", "--db=mtc.db", "--runs=1", *STORM)
        for table, run in [("mobility_summary", 2), ("mobility_summary", 3), ("mobility", 3)]:
            self.assertEqual(self.rows_of_run(table, run), self.rows_of_run(table, 1))

    def test_a_static_run_says_nothing_of_mobility(self):
        self.assertNotRegex(self.simulate("--cells=3") + self.page(), "Mobility[,<]|first CE level")
        self.assertEqual(self.query("SELECT 1 FROM mobility UNION SELECT 1 FROM mobility_summary "
                                    "UNION SELECT 1 FROM counters WHERE name LIKE 'mobility%'"), [])

    def test_batteries_stay_with_their_level_when_the_only_cell_stays_off(self):
        screen = self.run_with("--normalUes=0", "--ceUes=10", "--siteDistance=200",
                               "--ulPeriod=5s", "--duration=30s", "--outage=0@15s")
        self.assertRegex(screen, r"ce level 0 ul +10 .* \d+\.\d\d\n")
        # The cell is off for half of the run.
        self.assertRegex(screen, r"ce level 0 ul +10 +60 +50\.0%")
        self.assertNotIn("ce beyond", screen)


class TimeLine(MobilityTest):
    def test_it_shows_the_storm(self):
        self.run_with(*STORM)
        figure, = self.drawn()
        names = ["cell 0 (_west)", "<b>$"]
        for start, events in [("Radio link", "'radio_link_failure', 'handover_failure'"),
                              ("Handovers", "'handover'"),
                              ("Re-establishments", "'reestablishment', 'reconnection'"),
                              ("Cell selections", "'selection', 'reselection'"),
                              ("Tracking area", "'tracking_area_update'")]:
            self.assert_bars(self.panel(figure, start), [
                (names[cell], time) for cell, time in self.query(
                    f"SELECT cell_id, time_s FROM mobility WHERE event IN ({events})")])
        self.assertEqual(self.panel(figure, "Radio link")["marks"],
                         [[4, "<b>$ off"], [12, "<b>$ on"]])

        lines = self.panel(figure, "Delay")["lines"]
        self.assertEqual([name for name, _ in lines[::2]], ["ce ul", "normal dl"])
        for (name, medians), (_, longest) in zip(lines[::2], lines[1::2]):
            width = medians[1][0] - medians[0][0]
            for (middle, median), (_, most) in zip(medians, longest):
                delays = [row[0] for row in self.query(
                    "SELECT finished_s - created_s FROM packets JOIN ues USING (run_id, ue_id) "
                    "WHERE kind || ' ' || direction = ? AND outcome = 'delivered' AND "
                    "abs(created_s + 1e-8 - ?) < ? ORDER BY 1", name, middle, width / 2)]
                if delays:
                    self.assertEqual((median, most),
                                     (delays[math.ceil(len(delays) / 2) - 1], delays[-1]))
                else:
                    self.assertTrue(math.isnan(median))
        page = self.page()
        self.assertIn('<img alt="Time line"', page)
        self.assertNotRegex(page, "<b>|Around the first outage")

    def test_a_short_outage_in_a_long_run_gets_a_close_view_with_its_drops(self):
        self.run_with("--normalUes=0", "--ceUes=20", "--ulPeriod=20s", "--duration=10min",
                      "--outage=0@300s-330s")
        whole, close = self.drawn()
        drops = "SELECT ifnull(drop_cause, 'pending'), created_s FROM packets WHERE outcome != ?"
        self.assert_bars(self.panel(whole, "Packets not"), self.query(drops, "delivered"))
        start, end = self.panel(close, "Packets not")["span"]
        self.assertTrue(280 < start < 300 and 330 < end < 380, (start, end))
        self.assert_bars(self.panel(close, "Packets not"),
                         [row for row in self.query(drops, "delivered") if start <= row[1] < end])
        self.assertIn('<img alt="Around the first outage"', self.page())

    def test_cells_beyond_the_seventh_share_a_colour(self):
        self.run_with("--cells=21", "--normalUes=0", "--ceUes=200", "--speed=50", "--ulPeriod=10s",
                      "--duration=30s", "--siteDistance=500")
        counts = self.query("SELECT count(*) FROM mobility WHERE event LIKE '%selection'")
        panel = self.panel(self.drawn()[0], "Cell selections")
        self.assertEqual(panel["legend"][7:], ["other cells"])
        self.assertEqual([(sum(bar[3] for bar in panel["bars"]),)], counts)

    def test_coverage_is_lost_in_the_cell_that_went_off(self):
        self.write("d.csv", "name,x_m,y_m,extra_loss_db\ndeep,100,0,70")
        self.run_with("--sites=s.csv", "--devices=d.csv", "--normalUes=0", "--ulPeriod=2s",
                      "--duration=10s", "--outage=1@3s")
        self.assertEqual(self.panel(self.drawn()[0], "Losses of coverage")["legend"], ["<b>$"])

    def test_an_outage_without_ues_is_drawn(self):
        self.run_with("--normalUes=0", "--ceUes=0", "--duration=2s", "--outage=0@1s")
        self.assertEqual(self.panel(self.drawn()[0], "Delay")["marks"], [[1, "cell0 off"]])
        self.assertIn('<img alt="Time line"', self.page())

"""The report's map, of made-up places."""

import json
import subprocess

from harness import ROOT, ProgramTest

# Debian's interpreter has matplotlib. This prints what the first panel shows, in pixels.
MEASURE = """
import json, pathlib
from mtc_study.database import Database
from mtc_study.site_map import Map, site_map
figure = site_map(Map(Database(pathlib.Path("mtc.db")), 1))
figure.savefig("map.png")
axes = figure.axes[0]
print(json.dumps({
    "titles": [each.get_title() for each in figure.axes if each.get_title()],
    "label": axes.get_xlabel(), "ticks": [tick.get_text() for tick in axes.get_xticklabels()],
    "rays": [path.vertices[1].round(6).tolist() for each in axes.collections
             if each.get_label() == "sector" for path in each.get_paths()],
    **{each.get_label(): axes.transData.transform(each.get_offsets()).tolist()
       for each in axes.collections}}))
"""


class Map(ProgramTest):
    def draw(self, cells, ues, columns="x_m, y_m"):
        self.simulate("--ceUes=0", "--normalUes=0")
        self.query("DELETE FROM cells")
        for number, cell in enumerate(cells):
            self.query(f"INSERT INTO cells (run_id, cell_id, {columns}, azimuth_deg) "
                       "VALUES (1, ?, ?, ?, ?)", number, *cell)
        for number, ue in enumerate(ues):
            self.query(f"INSERT INTO ues (run_id, ue_id, kind, cell_id, ce_level, {columns}, "
                       "coupling_loss_db) VALUES (1, ?, 'ce', 0, 0, ?, ?, 140)", number, *ue)
        script = f"import sys; sys.path.insert(0, {str(ROOT / 'utils')!r})" + MEASURE
        return json.loads(subprocess.check_output(["/usr/bin/python3", "-B", "-c", script],
                                                  cwd=self.folder))

    def test_degrees_keep_their_aspect_across_the_antimeridian(self):
        # At 60 degrees, a degree of longitude is half as long as one of latitude.
        shown = self.draw([(179.99, 60, None)], [(-179.99, 60), (179.99, 60.01), (179.99, 59.99)],
                          "longitude, latitude")
        (x, y), (east, north, _) = shown["site"][0], shown["CE 0"]
        self.assertGreater(east[0] - x, 100)
        self.assertAlmostEqual((east[0] - x) / (north[1] - y), 1, delta=0.01)
        self.assertEqual(shown["label"], "longitude (°)")
        ticks = {float(tick.replace("\N{MINUS SIGN}", "-")) for tick in shown["ticks"]}
        self.assertLessEqual({179.99, 180, -179.99}, ticks)

    def test_sites_alone_are_drawn_with_their_sectors(self):
        shown = self.draw([(0, 0, 0), (0, 0, 90), (0, 0, 210), (500, 0, None)], [])
        self.assertEqual((shown["titles"], shown["label"]), (["All 2 sites"], "x (km)"))
        self.assertEqual(shown["rays"], [[0, 1], [1, 0], [-0.5, -0.866025]])

    def test_ues_in_a_corner_of_the_network_get_a_close_view(self):
        shown = self.draw([(0, 0, None), (50000, 0, None)], [(100, 0), (1000, 0)])
        self.assertEqual((len(shown["titles"]), len(shown["site"])), (3, 1))
        self.assertGreater(shown["CE 0"][1][0] - shown["CE 0"][0][0], 200)

"""The statistics of a capacity search, on made-up cells that carry exactly 1,000 devices."""

import json
import math
import random
import sys

from harness import ROOT, ProgramTest

CAPACITY = 1000
PASSING = 0.25
WINDOW_S = 600
DAY_S = 86400


def smooth(devices, draw):
    return {"score": min(PASSING * (devices / CAPACITY) ** 5 * draw.gammavariate(10, 0.1), 1)}


def floor_and_cliff(devices, draw):
    return {"score": 1 if devices > CAPACITY else 0.6 * PASSING * draw.gammavariate(10, 0.1)}


def collapsing(devices, draw):
    """At the capacity it holds for a day on average, and with 20% more for under 10 minutes."""
    held_s = draw.expovariate((devices / CAPACITY) ** 28 / DAY_S)
    return {"score": float(held_s < WINDOW_S), "has_collapsed": 20 < held_s < WINDOW_S,
            "held_s": min(held_s, WINDOW_S)}


def search(cell, seed):
    from mtc_study.search import Search, bracket
    from mtc_study.target import Outcome
    draw = random.Random(seed)

    def run(loads):
        return [Outcome(0, devices, **cell(devices, draw)) for devices in loads]

    met, missed = bracket(run, [50, 400, 3000][seed % 3], 10 ** 7, PASSING)
    found = Search(PASSING, 0.1, DAY_S, WINDOW_S, 10 ** 7, math.sqrt(met * missed))
    while not found.is_precise() and len(found.outcomes) < 100:
        found.add(run(found.next_loads(4)))
    return found.estimate()


class Intervals(ProgramTest):
    def test_they_hold_the_capacity_as_often_as_they_claim(self):
        for cell in [smooth, floor_and_cliff, collapsing]:
            # SciPy is Debian's, and so is the interpreter that has it.
            found = json.loads(self.succeed("/usr/bin/python3", "-B", __file__, cell.__name__))
            # Of 20 intervals of 95%, more than 3 miss with a chance of 1.6%.
            self.assertGreaterEqual(sum(low <= CAPACITY <= high for low, _, high in found), 17)
            for low, devices, high in found:
                self.assertTrue(0.9 * devices <= low < high <= 1.1 * devices, cell.__name__)
                self.assertAlmostEqual(devices / CAPACITY, 1, delta=0.15)


if __name__ == "__main__":
    sys.path.insert(0, str(ROOT / "utils"))
    print(json.dumps([search(globals()[sys.argv[1]], seed) for seed in range(20)]))

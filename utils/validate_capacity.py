"""Tries the capacity search against itself and against long runs, and prints the manual's figures.

Usage: validate_capacity.py MTC_STUDY FOLDER [cells] [intervals] [--name=value ...]

The results files go into FOLDER, and the same command goes on from them. Flags go to each study.
"""

import math
import sqlite3
import statistics
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

TRAFFIC = ["--normalUes=0", "--traffic=Poisson", "--ulPeriod=1min"]
TARGET = ["--delivered=95", "--within=5"]
SEEDS = 40
QUICK_WITHIN_S = 0.5
QUICK = [*TRAFFIC, "--couplingLoss=130", "--MaxConnections=20", "--InactivityTimer=1s"]


class Cell(NamedTuple):
    flags: str
    doubled: str  # Twice the resource that should be its bottleneck
    other: str  # Twice another


CELLS = [Cell("--couplingLoss=130 --MaxConnections=100", "--MaxConnections=200", "--Narrowbands=8"),
         Cell("--couplingLoss=154 --Preambles=24/12/2/8", "--Preambles=24/12/4/8",
              "--Narrowbands=8"),
         Cell("--couplingLoss=154 --Narrowbands=1", "--Narrowbands=4", "--Preambles=24/12/16/8")]


class Study(NamedTuple):
    program: str
    folder: Path
    flags: list[str]

    def run(self, command: str, name: str, flags: list[str], sql: str) -> list[Any]:
        db = self.folder / f"{name}.db"
        subprocess.run([self.program, command, f"--db={db}", *flags, *self.flags], check=True,
                       stdout=sys.stderr)
        with closing(sqlite3.connect(db)) as results:
            return results.execute(sql).fetchall()

    def search(self, name: str, *flags: str) -> Any:
        return self.run("capacity", name, list(flags), "SELECT devices, low, high, bottleneck, "
                        "duration_s FROM capacity ORDER BY capacity_id DESC")[0]


def cells(study: Study) -> None:
    print("| Cell | From 50 | From 400 | From 3,000 | Twice as long | Bottleneck | Doubled "
          "| Another doubled |", "|---|--:|--:|--:|--:|---|--:|--:|", sep="\n")
    for number, cell in enumerate(CELLS):
        flags = [*TRAFFIC, *TARGET, *cell.flags.split()]
        # Each search has other random numbers, so that they do not agree by sharing runs.
        found = [study.search(f"cell{number}-{start}", *flags, f"--start={start}",
                              f"--RngSeed={start}") for start in [50, 400, 3000]]
        found.append(study.search(f"cell{number}-long", *flags, f"--duration={2 * found[1][4]}"))
        doubled = [study.search(f"cell{number}-{name}", *flags, flag, "--no-experiments",
                                f"--start={found[1][0]}")[0]
                   for name, flag in [("doubled", cell.doubled), ("other", cell.other)]]
        print(f"| `{cell.flags}` |", *(f"{row[0]:,} |" for row in found),
              " or ".join(sorted({row[3] for row in found})),
              f"| {doubled[0]:,} | {doubled[1]:,} (`{cell.other}`) |", flush=True)


def intervals(study: Study) -> None:
    found = [study.search(f"seed{seed}", *QUICK, "--delivered=95", f"--within={QUICK_WITHIN_S}",
                          f"--RngSeed={seed}", "--no-experiments") for seed in range(1, SEEDS + 1)]
    middle = statistics.median(row[0] for row in found)
    loads = [str(round(middle * factor)) for factor in [0.95, 1.05]]
    (fewer, less_late), (more, more_late) = study.run(
        "sweep", "long", [*QUICK, "--duration=1h", "--warmup=1min", "--RngSeed=1000", "--runs=2",
                          "--vary", "ceUes", *loads],
        "SELECT value + 0, avg(outcome != 'delivered' OR finished_s - created_s > "
        f"{QUICK_WITHIN_S}) FROM packets JOIN parameters USING (run_id) WHERE name = 'ceUes' AND "
        "created_s > 60 GROUP BY 1 ORDER BY 1")
    long_run = fewer + (more - fewer) * math.log(0.05 / less_late) / math.log(more_late / less_late)
    print(f"Long runs give {long_run:.0f} devices. The searches give",
          f"{min(row[0] for row in found)} to {max(row[0] for row in found)}, and",
          f"{sum(row[1] <= long_run <= row[2] for row in found)} of {SEEDS} intervals hold that.")


def main(program: str, folder: Path, words: list[str]) -> None:
    folder.mkdir(exist_ok=True)
    study = Study(program, folder, [word for word in words if word.startswith("--")])
    parts = [cells, intervals]
    for part in [part for part in parts if part.__name__ in words] or parts:
        part(study)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]), sys.argv[3:])

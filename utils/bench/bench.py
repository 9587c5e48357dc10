"""Runs each workload beside its peer, and prints whole-process time, peak memory and the ratios.

Usage: bench.py BUILD_DIR [sparse] [busy] [city] [scaling]
"""

import os
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

PHONES = "--ceUes=0 --normalCouplingLoss=90 --duration=10s"
CITY = "--profile=Rel13 --cells=21 --normalUes=0 --ulPeriod=2h"
DELIVERED = "SELECT sum(delivered) || ' of ' || sum(offered) || ' delivered' FROM summary"
RATES = ("SELECT group_concat(printf('%.1f Mbit/s %s', throughput_bps / 1e6, direction), ', ') "
         "FROM summary WHERE kind = 'normal'")


class Cost(NamedTuple):
    seconds: float
    megabytes: float


class Bench:
    def __init__(self, build: Path) -> None:
        self.build = build
        self.met = True

    def run(self, title: str, command: str, sql: str = "", tries: int = 1) -> Cost:
        """Prints and returns the best of `tries`, with what the run achieved."""
        program, *arguments = command.split()
        costs = []
        for _ in range(tries):
            with tempfile.TemporaryDirectory() as folder, open(Path(folder, "out"), "w+") as out:
                started = time.perf_counter()
                process = subprocess.Popen([self.build / program, *arguments], cwd=folder,
                                           stdout=out)
                _, status, usage = os.wait4(process.pid, 0)
                costs.append(Cost(time.perf_counter() - started, usage.ru_maxrss / 1024))
                if status != 0:
                    sys.exit(f"{command} failed")
                out.seek(0)
                result = out.read().strip()
                if sql:
                    with closing(sqlite3.connect(Path(folder, "mtc.db"))) as db:
                        result = db.execute(sql).fetchone()[0]
        best = min(costs)
        print(f"{title:<34}{best.seconds:9.3f} s{best.megabytes:7.0f} MB  {result}", flush=True)
        return best

    def simulate(self, title: str, flags: str, sql: str = DELIVERED, tries: int = 1) -> Cost:
        return self.run(title, "mtc-sim " + flags, sql, tries)

    def judge(self, what: str, ratio: float, least: float = 0, most: float = 0) -> None:
        met = ratio >= least if least else ratio <= most
        self.met = self.met and met
        aim = f"at least {least:g}" if least else f"at most {most:g}"
        print(f"  {what}: {ratio:.2f}, aim {aim}{'' if met else ', MISSED'}", flush=True)

    def sparse(self) -> None:
        peer = self.run("Sparse, lte", "mtc-lte-peer sparse")
        ours = self.simulate("Sparse, mtc", f"{PHONES} --normalUes=100 --ip --normalBytes=100 "
                             "--normalUlRate=80bps --normalDlRate=0", tries=3)
        self.judge("times faster", peer.seconds / ours.seconds, least=300)

    def busy(self) -> None:
        peer = self.run("Busy, lte", "mtc-lte-peer busy")
        ours = self.simulate("Busy, mtc", f"{PHONES} --normalUes=20 --normalBytes=1500 --drain=0 "
                             "--normalUlRate=1.25Mbps --normalDlRate=1.7Mbps --detail=Summary",
                             RATES, tries=5)
        self.judge("times faster", peer.seconds / ours.seconds, least=20)

    def city(self) -> None:
        peer = self.run("City, bare nodes", "mtc-bare-peer")
        ours = self.simulate("City, mtc", f"{CITY} --ceUes=1000000 --duration=2h")
        self.judge("times the time", ours.seconds / peer.seconds, most=8)
        self.judge("times the memory", ours.megabytes / peer.megabytes, most=2.5)

    def scaling(self) -> None:
        base = f"{CITY} --ceUes=100000 --duration=2h"
        small = self.simulate("100,000 devices, 2 h", base, tries=3)
        unlogged = self.simulate("The same without packets", base + " --detail=Summary", tries=3)
        self.judge("cost of logging packets", small.seconds / unlogged.seconds, most=1.2)
        for title, flags, memory in [("1,000,000 devices", "--ceUes=1000000", 10),
                                     ("20 h", "--duration=20h", 1.1)]:
            large = self.simulate(title, f"{base} {flags}")
            self.judge("times the time", large.seconds / small.seconds, most=12)
            self.judge("times the memory", large.megabytes / small.megabytes, most=memory)
        for title, flags in [("Overload", "--ulPeriod=30s --CeQueueBytes=200"),
                             ("Transmissions", "--ulPeriod=20min --detail=Transmissions")]:
            cell = f"--normalUes=0 --ceUes=10000 --drain=0 {flags}"
            minutes = 2 if title == "Overload" else 40
            short, long = (self.simulate(f"{title}, {n} min", f"{cell} --duration={n}min")
                           for n in [minutes, 10 * minutes])
            self.judge("times the memory", long.megabytes / short.megabytes, most=1.1)


def main(build: Path, names: list[str]) -> int:
    bench = Bench(build)
    workloads: dict[str, Callable[[], None]] = {
        "sparse": bench.sparse, "busy": bench.busy, "city": bench.city, "scaling": bench.scaling}
    if unknown := set(names) - set(workloads):
        sys.exit(f"{unknown.pop()} is not a workload: use {', '.join(workloads)}")
    for name in names or ["sparse", "busy", "city"]:
        workloads[name]()
    return 0 if bench.met else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:]))

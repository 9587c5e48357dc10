"""Runs each workload beside its peer, and prints processor time, peak memory and the ratios.

Usage: bench.py BUILD_DIR [sparse] [busy] [city] [overload] [files] [scaling] [cells]
"""

import os
import random
import sqlite3
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

PHONES = "--ceUes=0 --normalCouplingLoss=90 --duration=10s"
CITY = "--profile=Rel13 --cells=21 --normalUes=0 --ulPeriod=2h"
DELIVERED = "SELECT sum(delivered) || ' of ' || sum(offered) || ' delivered' FROM summary"
RATES = ("SELECT group_concat(printf('%.1f Mbit/s %s', throughput_bps / 1e6, direction), ', ') "
         "FROM summary WHERE kind = 'normal'")


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def mean(costs: list[Cost]) -> Cost:
    """Not the best: a short run can fall into a quiet moment of the machine, a long one cannot."""
    return Cost(fmean(cost.seconds for cost in costs), fmean(cost.megabytes for cost in costs))


class Bench:
    def __init__(self, build: Path) -> None:
        self.build = build
        self.met = True

    def run(self, title: str, command: str, sql: str = "", tries: int = 1) -> Cost:
        """Prints and returns the mean of `tries`, with what the run achieved."""
        program, *arguments = command.split()
        costs = []
        for _ in range(tries):
            with tempfile.TemporaryDirectory() as folder, open(Path(folder, "out"), "w+") as out:
                process = subprocess.Popen([self.build / program, *arguments], cwd=folder,
                                           stdout=out)
                _, status, usage = os.wait4(process.pid, 0)
                costs.append(Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
                if status != 0:
                    sys.exit(f"{command} failed")
                out.seek(0)
                result = out.read().strip()
                if sql:
                    with closing(sqlite3.connect(Path(folder, "mtc.db"))) as db:
                        result = db.execute(sql).fetchone()[0]
        cost = mean(costs)
        print(f"{title:<34}{cost.seconds:9.3f} s{cost.megabytes:7.0f} MB  {result}", flush=True)
        return cost

    def simulate(self, title: str, flags: str, sql: str = DELIVERED, tries: int = 1) -> Cost:
        return self.run(title, "mtc-sim " + flags, sql, tries)

    def judge(self, what: str, ratio: float, least: float = 0, most: float = 0) -> None:
        met = ratio >= least if least else ratio <= most
        self.met = self.met and met
        aim = f"at least {least:g}" if least else f"at most {most:g}"
        print(f"  {what}: {ratio:.2f}, aim {aim}{'' if met else ', MISSED'}", flush=True)

    def race(self, name: str, flags: str, sql: str, rounds: int) -> float:
        """How many times faster than `lte`. The two take turns, so both meet the same machine."""
        theirs, ours = [], []
        for _ in range(rounds):
            theirs.append(self.run(f"{name}, lte", f"mtc-lte-peer {name.lower()}"))
            ours.append(self.simulate(f"{name}, mtc", f"{PHONES} {flags}", sql, tries=20))
        return mean(theirs).seconds / mean(ours).seconds

    def sparse(self) -> None:
        flags = "--normalUes=100 --ip --normalBytes=100 --normalUlRate=80bps --normalDlRate=0"
        self.judge("times faster", self.race("Sparse", flags, DELIVERED, rounds=1), least=1000)

    def busy(self) -> None:
        flags = ("--normalUes=20 --normalBytes=1500 --drain=0 --normalUlRate=1.25Mbps "
                 "--normalDlRate=1.7Mbps --detail=Summary")
        self.judge("times faster", self.race("Busy", flags, RATES, rounds=4), least=50)

    def city(self) -> None:
        peer = self.run("City, bare nodes", "mtc-bare-peer")
        ours = self.simulate("City, mtc", f"{CITY} --ceUes=1000000 --duration=2h")
        self.judge("times the time", ours.seconds / peer.seconds, most=3)
        self.judge("times the memory", ours.megabytes / peer.megabytes, most=1.5)

    def overload(self) -> None:
        """The same packets in a quiet cell, and 100 times as fast, which loses some of them."""
        cell = "--normalUes=0 --ceUes=10000 --drain=0"
        quiet, collapsed = [], []
        for _ in range(2):
            quiet.append(self.simulate("Quiet", f"{cell} --ulPeriod=2000s --duration=8000s"))
            collapsed.append(self.simulate("Overload", f"{cell} --ulPeriod=20s --duration=80s"))
        self.judge("times the time", mean(collapsed).seconds / mean(quiet).seconds, most=2)

    def cells(self) -> None:
        """Rows of 19 sites, 1,732 m apart, with 500 devices in each cell."""
        costs = []
        with tempfile.TemporaryDirectory() as folder:
            for rows in [1, 10]:
                sites = Path(folder, f"{rows}.csv")
                sites.write_text("x_m,y_m\n" + "".join(
                    f"{1732 * column + 866 * (row % 2)},{1500 * row}\n"
                    for row in range(rows) for column in range(19)))
                costs.append(self.simulate(
                    f"{57 * rows} cells", f"--sites={sites} --siteRange=1000 --normalUes=0 --quiet "
                    f"--ceUes={28500 * rows} --ulPeriod=2h --duration=20min"))
        self.judge("times the time", costs[1].seconds / costs[0].seconds, most=12)

    def files(self) -> None:
        """The devices send little, so that reading them weighs more than in a real study."""
        draw = random.Random(1)
        flags = "--cells=21 --normalUes=0 --ulPeriod=2h --duration=10min"
        with tempfile.TemporaryDirectory() as folder:
            devices, trace = Path(folder, "devices.csv"), Path(folder, "trace.csv")
            with open(devices, "w") as file:
                file.write("name,latitude,longitude\n")
                file.writelines(f"meter {n},{draw.uniform(51.98, 52.02):.6f},"
                                f"{draw.uniform(4.968, 5.032):.6f}\n" for n in range(1_000_000))
            generated, listed = [], []
            for _ in range(2):
                generated.append(self.simulate("Generated devices", f"{flags} --ceUes=1000000"))
                listed.append(self.simulate(
                    "Listed devices", f"{flags} --devices={devices} --extraLoss=Indoor"))
            self.judge("times the time", mean(listed).seconds / mean(generated).seconds, most=1.15)
            with open(trace, "w") as file:
                file.write("time,device,bytes\n")
                file.writelines(f"{draw.uniform(0, 86400):.3f},meter {n % 10_000},32\n"
                                for n in range(10_000_000))
            self.simulate("10 million rows, the first minute", f"--packets={trace} --duration=1min")

    def scaling(self) -> None:
        base = f"{CITY} --ceUes=100000 --duration=2h"
        logged, unlogged, larger = [], [], []
        # The short runs lie before, between and after the long ones.
        for flags in ["--ceUes=1000000", "--duration=20h", ""]:
            for _ in range(3):
                logged.append(self.simulate("100,000 devices, 2 h", base))
                unlogged.append(self.simulate("The same, unlogged", base + " --detail=Summary"))
            if flags:
                larger.append(self.simulate(f"With {flags}", f"{base} {flags}"))
        small = mean(logged)
        self.judge("logging, times the time", small.seconds / mean(unlogged).seconds, most=1.2)
        for title, large, memory in zip(["1,000,000 devices", "20 h"], larger, [10, 1.1]):
            self.judge(f"{title}, times the time", large.seconds / small.seconds, most=12)
            self.judge(f"{title}, times the memory", large.megabytes / small.megabytes, most=memory)
        for title, flags in [("Overload", "--ulPeriod=20s --CeQueueBytes=200"),
                             ("Transmissions", "--ulPeriod=20min --detail=Transmissions")]:
            cell = f"--normalUes=0 --ceUes=10000 --drain=0 {flags}"
            minutes = 2 if title == "Overload" else 40
            short, long = (self.simulate(f"{title}, {n} min", f"{cell} --duration={n}min")
                           for n in [minutes, 10 * minutes])
            self.judge("times the memory", long.megabytes / short.megabytes, most=1.1)


def main(build: Path, names: list[str]) -> int:
    bench = Bench(build)
    workloads: dict[str, Callable[[], None]] = {
        "sparse": bench.sparse, "busy": bench.busy, "city": bench.city,
        "overload": bench.overload, "files": bench.files, "scaling": bench.scaling,
        "cells": bench.cells}
    if unknown := set(names) - set(workloads):
        sys.exit(f"{unknown.pop()} is not a workload: use {', '.join(workloads)}")
    for name in names or ["sparse", "busy", "city", "overload"]:
        workloads[name]()
    return 0 if bench.met else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:]))

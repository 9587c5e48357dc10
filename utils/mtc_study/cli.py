"""The command line of mtc-study."""

import argparse
import math
import os
import shlex
import signal
import sqlite3
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from . import MixedProfiles, StudyError


def number(low: float, high: float, kind: Callable[[str], float]) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            if low <= kind(text) <= high:
                return kind(text)
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"{text} is not valid: use {low:g} to {high:g}")
    return read


def time_in_seconds(text: str) -> float:
    units = {"ms": 0.001, "s": 1, "min": 60, "h": 3600, "d": 86400}
    unit = next((unit for unit in units if text.endswith(unit)), "")
    with suppress(ValueError):
        if (value := float(text.removesuffix(unit))) >= 0:
            return value * units.get(unit, 1)
    raise argparse.ArgumentTypeError(f"{text} is not valid: use a time such as 20min or 1d")


def budget(text: str) -> tuple[float, float]:
    """The most runs and the most seconds, of which the text gives one."""
    return (int(text), math.inf) if text.isdecimal() else (math.inf, time_in_seconds(text))


def add_running(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Any other --name=value goes to the program."
    parser.add_argument("--db", type=Path, default=Path("study.db"),
                        help="the file that all runs go into (study.db)")
    parser.add_argument("--jobs", type=number(1, 1e4, int), default=os.cpu_count(),
                        help="local runs at a time (one for each core)")
    parser.add_argument("--scheduler", help="the address of a Dask scheduler to run on")
    parser.add_argument("--wait-for-workers", type=number(0, 1e9, float), metavar="SECONDS",
                        help="give up once the scheduler has had no workers for this long (never)")
    parser.add_argument("--program", type=shlex.split,
                        help="your own script, which writes a .db file into its working folder")
    parser.add_argument("--send", type=Path, action="append", default=[], metavar="FILE",
                        help="a file to put into that folder; those of --devices, --sites and "
                        "--packets go by themselves")


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("mtc-study", allow_abbrev=False)
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, text: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=text, description=text, allow_abbrev=False)

    sweep = command("sweep", "Runs a grid of flags. Runs that the file has are not repeated.")
    sweep.add_argument("--vary", nargs="+", action="append", default=[], metavar=("FLAG", "VALUE"),
                       help="such as --vary ceUes 1000 2000; may be given again")
    sweep.add_argument("--runs", type=number(1, 1e6, int), default=3,
                       help="RngRun takes 1 to this (3)")
    add_running(sweep)

    capacity = command("capacity", "Finds the most CE UEs that meet a target.")
    capacity.add_argument("--delivered", type=number(1, 100, float), default=99, metavar="PERCENT",
                          help="of their packets that must arrive in time (99)")
    capacity.add_argument("--within", type=number(0.001, 1e9, time_in_seconds), default=10,
                          metavar="TIME", help="that time (10s)")
    capacity.add_argument("--normal-kbps", type=number(0, 1e6, float), nargs=2, default=[0, 0],
                          metavar=("DOWN", "UP"), help="that the mean normal UE must keep")
    capacity.add_argument("--start", type=number(1, 1e9, int),
                          help="the first number to try (four packets a second in each cell)")
    capacity.add_argument("--precision", type=number(0.1, 50, float), default=10, metavar="PERCENT",
                          help="runs are added until the 95%% interval is within this (10)")
    capacity.add_argument("--budget", type=budget, default="100", metavar="RUNS|TIME",
                          help="or until this many runs, or a time such as 20min, are used (100)")
    capacity.add_argument("--horizon", type=time_in_seconds, default="1d", metavar="TIME",
                          help="for how long a cell that can collapse must hold, on average (1d)")
    capacity.add_argument("--runs", type=number(1, 1e6, int), default=4,
                          help="how many are added at a time; use more on more cores (4)")
    capacity.add_argument("--experiments", action=argparse.BooleanOptionalAction, default=True,
                          help="find the bottleneck by doubling each resource in turn")
    add_running(capacity)

    report = command("report", "Turns a database into one HTML page.")
    source = report.add_mutually_exclusive_group()
    source.add_argument("file", type=Path, nargs="?", help="the same as --db")
    source.add_argument("--db", type=Path, default=Path("mtc.db"), help="the results (mtc.db)")
    report.add_argument("--out", type=Path, help="the page (the database's name with .html)")
    report.add_argument("--run", type=int, help="the run that is shown in full (the one just above "
                        "the capacity that a search found, or else the last)")
    report.add_argument("--grid", type=number(0, 1e15, int), nargs=3,
                        metavar=("CELL", "FIRST", "SUBFRAMES"),
                        help="the part of the resource grid to draw")
    return parser


class Terminated(KeyboardInterrupt):
    """SIGTERM, which ends a study as Ctrl-C does."""


def terminate(*_: object) -> None:
    raise Terminated


def main(arguments: list[str]) -> int:
    parser = make_parser()
    options, flags = parser.parse_known_args(arguments)
    signal.signal(signal.SIGTERM, terminate)
    try:
        # The modules are loaded on demand, as Dask and matplotlib each take a second.
        if options.command == "report":
            if flags:
                parser.error(f"{flags[0]} is not known")
            options.db = options.file or options.db
            from .report import report
            return report(options)
        from .runner import Runner
        if options.command == "sweep":
            from .sweep import sweep as study
        else:
            from .capacity import capacity as study
        with Runner(options, flags) as runner:
            status = study(runner, options)
        return status
    except (StudyError, MixedProfiles, OSError, sqlite3.Error) as error:
        where = f"{options.db}: " if isinstance(error, sqlite3.Error) else ""
        print(f"mtc-study: {where}{error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt as interrupt:
        print("mtc-study: interrupted; the same command goes on from here", file=sys.stderr)
        return 128 + (signal.SIGTERM if isinstance(interrupt, Terminated) else signal.SIGINT)

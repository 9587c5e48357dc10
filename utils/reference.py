"""Runs the reference scenarios, and compares what they give with the stored output."""

import argparse
import difflib
import hashlib
import os
import shlex
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

FOLDER = Path(__file__).resolve().parents[1] / "test" / "reference"
# These may change though no result does.
UNCOMPARED = {"wall_s", "events", "module_version", "ns3_version"}
# The digest of class_summary covers this column, and that of ues stays comparable with older ones.
UNCOMPARED_OF_UES = {"class_id"}
DECIMALS = 6


class Failure(Exception):
    """A scenario cannot be read or run."""


def read_scenarios(folder: Path) -> dict[str, list[str]]:
    """The flags of each scenario. A line that is indented continues the one before."""
    scenarios: dict[str, list[str]] = {}
    flags: list[str] | None = None
    path = folder / "scenarios.txt"
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        words = shlex.split(line, comments=True)
        if words and not line[0].isspace():
            name = words.pop(0)
            flags = None if name in scenarios or name[0] == "-" else scenarios.setdefault(name, [])
        if flags is not None:
            flags += words
        elif line.partition("#")[0].strip():
            raise Failure(f"line {number} of {path} must start with a new name")
    return scenarios


def digest(db: sqlite3.Connection, table: str) -> str:
    """One line about the rows of a table, in whichever order they were written."""
    # Adding zero turns -0.0 into 0.0.
    columns = [f"round({name}, {DECIMALS}) + 0.0" if kind == "REAL" else name
               for _, name, kind, *_ in db.execute(f"PRAGMA table_info({table})")
               if name not in UNCOMPARED and (table != "ues" or name not in UNCOMPARED_OF_UES)]
    rows = sorted(map(repr, db.execute(f"SELECT {', '.join(columns)} FROM {table}")))
    return f"{table:14} {len(rows):7} {hashlib.sha256(''.join(rows).encode()).hexdigest()[:16]}"


def digests(path: Path) -> list[str]:
    with closing(sqlite3.connect(path)) as db:
        tables = db.execute("SELECT name FROM sqlite_master WHERE type = 'table' "
                            "AND name NOT LIKE 'sqlite%' ORDER BY 1").fetchall()
        return [digest(db, table) for table, in tables]


def simulate(build: Path, folder: Path, flags: list[str]) -> str:
    """The output of a scenario: its warnings, its screen and the digest of each table."""
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(folder / "input", scratch, dirs_exist_ok=True)
        process = subprocess.run([str(build / "mtc-sim"), *flags, "--detail=Transmissions"],
                                 cwd=scratch, capture_output=True, encoding="utf-8")
        if process.returncode != 0:
            raise Failure(f"exit status {process.returncode}: {process.stderr.strip()}")
        return "\n".join([process.stderr + process.stdout, f"{'Table':14} {'rows':>7} digest",
                          *digests(Path(scratch, "mtc.db")), ""])


def difference(stored: str, found: str) -> str:
    """Empty if there is none."""
    return "".join(difflib.unified_diff(stored.splitlines(True), found.splitlines(True),
                                        "stored", "found", n=0))


def check(name: str, flags: list[str], options: argparse.Namespace) -> tuple[str, str]:
    """The verdict on a scenario, and what is wrong."""
    path = options.folder / "output" / f"{name}.txt"
    try:
        found = simulate(options.build, options.folder, flags)
    except Failure as failure:
        return "FAIL", f"{failure}\n"
    changes = difference(path.read_text(encoding="utf-8") if path.exists() else "", found)
    if changes and options.renew:
        path.parent.mkdir(exist_ok=True)
        path.write_text(found, encoding="utf-8")
        return "RENEWED", ""
    return "FAIL" if changes else "PASS", changes


def compare(options: argparse.Namespace) -> int:
    scenarios = read_scenarios(options.folder)
    chosen = {name: flags for name, flags in scenarios.items()
              if not options.names or any(part in name for part in options.names)}
    if not chosen:
        raise Failure(f"no scenario has {' or '.join(options.names)} in its name")
    failed = False
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = pool.map(lambda name: check(name, chosen[name], options), chosen)
        for name, (verdict, text) in zip(chosen, results):
            print(f"{verdict} {name}\n{text}", end="", flush=True)
            failed |= verdict == "FAIL"
    for path in sorted(options.folder.glob("output/*.txt")):
        if path.stem not in scenarios and options.renew:
            path.unlink()
            print(f"REMOVED {path.stem}")
        elif path.stem not in scenarios:
            print(f"FAIL {path.stem}\nIt has output, but is no scenario.")
            failed = True
    if failed and not options.renew:
        print("If these changes are meant, run ./mtc reference --renew and commit the output.")
    return int(failed)


def main() -> int:
    parser = argparse.ArgumentParser("mtc reference", description=__doc__, allow_abbrev=False)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("names", nargs="*", metavar="NAME",
                        help="only the scenarios with this in their name")
    parser.add_argument("--renew", action="store_true", help="store what they give now")
    parser.add_argument("--folder", type=Path, default=FOLDER,
                        help="the one with scenarios.txt, input and output (test/reference)")
    options = parser.parse_args()
    options.build = options.build.resolve()
    try:
        return compare(options)
    except (Failure, OSError) as error:
        print(f"mtc reference: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())

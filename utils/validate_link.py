"""Compares mtc-link with 3GPP's minimum receiver requirements.

Usage: validate_link.py MTC_LINK [DOC_FOLDER]
Prints a table, and exits with 1 if a fitted row misses. Given a folder, it also writes the table
and a plot there.
"""

import csv
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

REQUIREMENTS = Path(__file__).with_name("receiver-requirements.csv")
BEST_DB = -4
WORST_DB = 1


class Row(NamedTuple):
    case: str
    clause: str
    fitted: bool
    required_db: float
    model_db: float

    @property
    def difference_db(self) -> float:
        return self.model_db - self.required_db

    @property
    def misses(self) -> bool:
        return not BEST_DB <= self.difference_db <= WORST_DB


def compute(program: str, requirement: dict[str, str]) -> Row:
    flags = [f"--{flag}" for flag in requirement["flags"].split()]
    text = subprocess.check_output([program, f"--bler={requirement['bler']}", *flags], text=True)
    return Row(requirement["case"], requirement["clause"], requirement["fitted"] == "yes",
               float(requirement["required_db"]),
               float(next(csv.DictReader(text.splitlines()))["snr_db"]))


def tabulate(rows: list[Row]) -> str:
    lines = ["| Case | Source | Fitted | Required, dB | Model, dB | Difference, dB |",
             "|---|---|---|--:|--:|--:|"]
    for row in rows:
        lines.append(f"| {row.case} | TS {row.clause} | {'yes' if row.fitted else 'no'} "
                     f"| {row.required_db:.1f} | {row.model_db:.1f} "
                     f"| {'**miss** ' if row.misses else ''}{row.difference_db:+.1f} |")
    return "\n".join(lines) + "\n"


def plot(rows: list[Row], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 7), layout="constrained")
    axes = figure.subplots()
    axes.axvspan(BEST_DB, WORST_DB, color="0.92", label="aim")
    axes.axvline(0, color="0.4", linewidth=0.8)
    for fitted, label, marker in [(True, "fitted", "o"), (False, "not fitted", "s")]:
        places = [i for i, row in enumerate(rows) if row.fitted == fitted]
        axes.plot([rows[i].difference_db for i in places], places, marker, label=label)
    axes.set_yticks(range(len(rows)), [row.case for row in rows], fontsize=8)
    axes.set(xlim=(-6, 4), ylim=(len(rows), -1), xlabel="SNR of the model less the requirement, dB")
    axes.legend(loc="upper right")
    figure.savefig(path, dpi=100)


def replace_table(page: Path, table: str) -> None:
    """Puts `table` in place of the one in `page` that has the same heading."""
    before, rest = page.read_text().split(table.splitlines()[0])
    page.write_text(before + table + "\n" + rest.partition("\n\n")[2])


def main(program: str, docs: list[str]) -> int:
    with REQUIREMENTS.open(newline="") as file, ThreadPoolExecutor(os.cpu_count()) as pool:
        rows = list(pool.map(lambda row: compute(program, row), csv.DictReader(file)))
    print(tabulate(rows), end="")
    for folder in docs:
        replace_table(Path(folder, "validation.md"), tabulate(rows))
        plot(rows, Path(folder, "figures", "receivers.png"))
    return int(any(row.fitted and row.misses for row in rows))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]) if len(sys.argv) > 1 else __doc__)

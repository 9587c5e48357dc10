"""Measures the gain and the price of each scheme, and writes them as the page doc/schemes.md."""

import argparse
import os
import sqlite3
import subprocess
import sys
import tempfile
import textwrap
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from scheme_claims import COMMON, SCHEMES, Claim, Measure, Scheme

PAGE = Path(__file__).resolve().parents[1] / "doc" / "schemes.md"
MARGIN = 0.02  # A smaller share of a figure is neither a gain nor a price.
INTRODUCTION = """# The schemes compared

Each row sets a scheme against another choice, in a scenario where it gains and in one that shows
its price. "a → b" gives the figure of the other choice and then that of the scheme, each the mean
of {runs} runs. Every gain and price is more than {margin:.0%} in each run. "None" marks a gain or a
price that no run shows; the reason follows, and then the figures in which it was looked for. Meters
are CE UEs, phones are normal UEs, and delays are means.

`/usr/bin/python3 utils/compare_schemes.py build/mtc-sim` writes this page, and fails if a gain or a
price is not there. To add a scheme, add an entry to `SCHEMES` in `utils/scheme_claims.py`.

| Scheme | Against | Gain | Price |
|---|---|---|---|"""
SCENARIOS = """
## Scenarios

To repeat a run, give `mtc-sim` the flags below, then those of the scenario, then those of the
scheme. `RngRun` counts from 1.
"""


class Failure(Exception):
    """A run does not end well, or does not give a figure."""


class Run(NamedTuple):
    flags: tuple[str, ...]
    number: int


class Finding(NamedTuple):
    """What was measured for a claim, in each run."""

    claim: Claim
    is_gain: bool
    other: list[float]
    own: list[float]

    def holds(self) -> bool:
        rises = self.claim.measure.more_is_better == self.is_gain
        shown = [(own - other if rises else other - own) > MARGIN * max(own, other)
                 for other, own in zip(self.other, self.own)]
        return not any(shown) if self.claim.why_none else all(shown)

    def __str__(self) -> str:
        figures = (f"*{self.claim.scenario.name}*: {self.claim.measure.title} "
                   f"{rounded(mean(self.other))} → {rounded(mean(self.own))}")
        return f"None. {self.claim.why_none} (Tried in {figures}.)" if self.claim.why_none \
            else figures


def rounded(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{float(f'{value:.3g}'):,g}"


def options_of(flags: str) -> list[str]:
    """Of two values for one flag, the later holds."""
    values = dict(flag.split("=") for flag in flags.split())
    return [f"--{name}={value}" for name, value in values.items()]


def runs_of(claim: Claim, choice: str, count: int) -> list[Run]:
    flags = tuple(sorted(options_of(f"{COMMON} {claim.scenario.flags} {choice}")))
    return [Run(flags, number) for number in range(1, count + 1)]


def simulate(program: Path, run: Run, measures: set[Measure]) -> dict[Measure, float]:
    detail = "Transmissions" if any("transmissions" in m.sql for m in measures) else "Packets"
    flags = [*run.flags, f"--RngRun={run.number}"]
    with tempfile.TemporaryDirectory() as folder:
        process = subprocess.run([str(program), *flags, "--quiet", f"--detail={detail}"],
                                 cwd=folder, capture_output=True, encoding="utf-8")
        if process.returncode != 0:
            raise Failure(f"{' '.join(flags)}: {process.stderr.strip()}")
        with closing(sqlite3.connect(Path(folder, "mtc.db"))) as db:
            figures = {m: db.execute(f"SELECT {m.sql}").fetchone()[0] for m in measures}
    for measure, figure in figures.items():
        if figure is None:
            raise Failure(f"{' '.join(flags)} gives no figure for {measure.title}")
    return figures


def compare(program: Path, schemes: list[Scheme], count: int) -> dict[Scheme, list[Finding]]:
    """The gain and the price of each scheme. A run that several claims need is made once."""
    wanted: dict[Run, set[Measure]] = {}
    for scheme in schemes:
        for claim in (scheme.gain, scheme.price):
            for run in runs_of(claim, scheme.against, count) + runs_of(claim, scheme.flags, count):
                wanted.setdefault(run, set()).add(claim.measure)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        figures = dict(zip(wanted, pool.map(lambda r: simulate(program, r, wanted[r]), wanted)))

    def find(scheme: Scheme, claim: Claim, is_gain: bool) -> Finding:
        other, own = ([figures[run][claim.measure] for run in runs_of(claim, choice, count)]
                      for choice in (scheme.against, scheme.flags))
        return Finding(claim, is_gain, other, own)

    return {s: [find(s, s.gain, True), find(s, s.price, False)] for s in schemes}


def faults(findings: dict[Scheme, list[Finding]]) -> list[str]:
    return [f"{scheme.flags}: the {'gain' if finding.is_gain else 'price'} is not as claimed "
            f"in every run: {finding}"
            for scheme, both in findings.items() for finding in both if not finding.holds()]


def code_block(flags: str) -> list[str]:
    return ["```", *textwrap.wrap(" ".join(options_of(flags)), 100, break_on_hyphens=False), "```"]


def page(findings: dict[Scheme, list[Finding]], count: int) -> str:
    lines = [INTRODUCTION.format(runs=count, margin=MARGIN)]
    lines += [f"| `{scheme.flags}` | `{scheme.against}` | {gain} | {price} |"
              for scheme, (gain, price) in findings.items()]
    lines += [SCENARIOS, *code_block(COMMON)]
    scenarios = {finding.claim.scenario for both in findings.values() for finding in both}
    for scenario in sorted(scenarios, key=lambda scenario: scenario.name.casefold()):
        lines += ["", *textwrap.wrap(f"*{scenario.name}*: {scenario.meaning}", 100), "",
                  *code_block(scenario.flags)]
    return "\n".join(lines) + "\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("program", type=Path, metavar="MTC_SIM")
    parser.add_argument("--page", type=Path, default=PAGE, help="the file to write")
    parser.add_argument("--runs", type=int, default=3, help="of each scenario (3)")
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    try:
        findings = compare(options.program.resolve(), SCHEMES, options.runs)
        if wrong := faults(findings):
            print(*wrong, sep="\n", file=sys.stderr)
            return 1
        options.page.write_text(page(findings, options.runs), encoding="utf-8")
    except (Failure, OSError) as error:
        print(f"compare_schemes.py: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())

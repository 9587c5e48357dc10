"""Runs a grid of flags."""

import itertools
import shlex
import sys
from argparse import Namespace

from tqdm import tqdm

from . import StudyError
from .runner import Job, Runner


def sweep(runner: Runner, options: Namespace) -> int:
    grid = {name.lstrip("-"): list(dict.fromkeys(values)) for name, *values in options.vary}
    if len(grid) < len(options.vary) or not all(grid.values()) or {"RngRun", "db"} & set(grid):
        raise StudyError("--vary is not valid: use a flag other than RngRun and db, once, and then "
                         "its values, such as --vary ceUes 1000 2000")
    jobs = [Job(dict(zip(grid, values)), seed) for seed in range(1, options.runs + 1)
            for values in itertools.product(*grid.values())]
    missing = runner.missing(jobs)
    study = runner.study()
    ended = runner.run(missing, started=lambda: runner.database.mark_unfinished(
        study, [(job.point, job.seed) for job in missing]))
    failed = 0
    for job, reason in tqdm(ended, total=len(missing), unit="run", disable=None):
        if reason:
            failed += 1
            tqdm.write(f"Failed: {shlex.join(job.flags())}: {reason}", file=sys.stderr)
            runner.database.mark_failed(study, job.point, job.seed, reason)
    print(f"{len(missing) - failed} run, {len(jobs) - len(missing)} already there, {failed} failed:"
          f" {options.db}")
    return 1 if failed else 0

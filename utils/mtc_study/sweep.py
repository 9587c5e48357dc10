"""Many runs into one database, on the local cores or on Dask."""

import hashlib
import itertools
import os
import shlex
import sys
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from . import StudyError, worker
from .database import Database, Point

FILE_FLAGS = ["--devices", "--ns3::ConfigStore::Filename"]


class Job(NamedTuple):
    point: Point
    seed: int

    def flags(self) -> list[str]:
        return [f"--{name}={value}" for name, value in [*self.point.items(), ("RngRun", self.seed)]]


class Runner(ExitStack):
    def __init__(self, options: Namespace, flags: list[str]) -> None:
        super().__init__()
        for flag in flags:
            if not flag.startswith("--") or flag.startswith("--RngRun="):
                raise StudyError(f"{flag} is not valid: use --name=value, and --runs for RngRun")
        folder = Path(os.environ.get("MTC_BUILD", Path(sys.argv[0]).resolve().parent))
        self.program = [os.path.abspath(word) if os.path.isfile(word) else word
                        for word in options.program or [str(folder / "mtc-sim")]]
        self.options = options
        self.flags = flags
        self.contents: dict[Path, bytes] = {}
        self.database = Database(options.db, create=True)
        self.slots = options.jobs
        self.pool: Executor | None = None

    def connect(self) -> Executor:
        if not self.options.scheduler:
            return self.enter_context(ThreadPoolExecutor(self.slots))
        import cloudpickle
        from distributed import Client
        cloudpickle.register_pickle_by_value(worker)
        self.slots = 1000
        try:
            client = self.enter_context(Client(self.options.scheduler, timeout=20))
        except (OSError, ValueError) as error:
            raise StudyError(f"scheduler {self.options.scheduler}: {error}") from error
        pool: Executor = client.get_executor(pure=False)
        return pool

    def prepare(self, flags: list[str]) -> tuple[list[str], dict[str, bytes]]:
        """The flags as they read in the run's own folder, and the files that go there."""
        paths = list(self.options.send)
        local = []
        for name, equals, value in (flag.partition("=") for flag in [*self.flags, *flags]):
            if name in FILE_FLAGS and value:
                paths.append(Path(value))
                value = Path(value).name
            local.append(name + equals + value)
        for path in set(paths) - set(self.contents):
            self.contents[path] = path.read_bytes()
        return local, {path.name: self.contents[path] for path in paths}

    def name(self, flags: list[str]) -> str:
        """What a run is known by: its command, and the content of its files."""
        local, files = self.prepare(flags)
        last = {flag.partition("=")[0]: flag for flag in local}
        sums = [hashlib.sha256(content).hexdigest()[:16] for content in files.values()]
        return shlex.join([*(Path(word).name for word in self.program), *sorted(last.values()),
                           *sums])

    def run_of(self, job: Job) -> int | None:
        return self.database.run_of(self.name(job.flags()))

    def missing(self, jobs: list[Job]) -> list[Job]:
        return [job for job in jobs
                if not self.database.reuse(self.name(job.flags()), self.name([]), job.point)]

    def run(self, jobs: list[Job]) -> Iterator[tuple[Job, str]]:
        """Yields each job as it ends, with the reason if it failed."""
        waiting = jobs[::-1]
        running: dict[Future[tuple[bytes, str]], Job] = {}
        while waiting or running:
            self.pool = self.pool or self.connect()
            while waiting and len(running) < self.slots:
                flags, files = self.prepare(waiting[-1].flags())
                running[self.pool.submit(worker.run, self.program + flags, files)] = waiting.pop()
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                job = running.pop(future)
                try:
                    content, reason = future.result()
                except Exception as error:  # Dask gives up a run that has killed several workers.
                    content, reason = b"", repr(error)
                try:
                    if content:
                        self.database.add(content, self.name(job.flags()), self.name([]), job.point)
                except StudyError as error:
                    reason = str(error)
                yield job, reason


def sweep(runner: Runner, options: Namespace) -> int:
    grid = {name.lstrip("-"): list(dict.fromkeys(values)) for name, *values in options.vary}
    if len(grid) < len(options.vary) or not all(grid.values()) or {"RngRun", "db"} & set(grid):
        raise StudyError("--vary is not valid: use a flag other than RngRun and db, once, and then "
                         "its values, such as --vary ceUes 1000 2000")
    jobs = [Job(dict(zip(grid, values)), seed) for seed in range(1, options.runs + 1)
            for values in itertools.product(*grid.values())]
    missing = runner.missing(jobs)
    failed = 0
    for job, reason in tqdm(runner.run(missing), total=len(missing), unit="run", disable=None):
        if reason:
            failed += 1
            tqdm.write(f"Failed: {shlex.join(job.flags())}: {reason}", file=sys.stderr)
    print(f"{len(missing) - failed} run, {len(jobs) - len(missing)} already there, {failed} failed:"
          f" {options.db}")
    return 1 if failed else 0

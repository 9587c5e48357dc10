"""Many runs into one database, on the local cores or on Dask."""

import os
import shlex
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from . import MixedProfiles, StudyError, worker
from .database import SEARCH_PREFIX, Database, Point
from .inputs import Inputs, digest
from .pools import Cores, Pool
from .profiles import OneProfile
from .unstored import Unstored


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
        self.inputs = Inputs(options.send, own_program=bool(options.program))
        self.database = Database(options.db, create=True)
        self.one_profile = OneProfile(self.database)
        self.pool: Pool | None = None
        self.running: dict[Future[worker.Result], Job] = {}  # Or finished, and not yet stored
        self.warnings: set[str] = set()
        self.prints_warnings = True
        self.unstored = Unstored(options.db)
        self.callback(self.keep_unstored)

    def connect(self) -> Pool:
        pool: Pool
        if self.options.scheduler:
            from .cluster import Cluster
            pool = Cluster(self.options.scheduler, self.options.wait_for_workers)
        else:
            pool = Cores(self.options.jobs)
        self.callback(pool.close)
        return pool

    def prepare(self, flags: list[str]) -> tuple[list[str], dict[str, bytes]]:
        """The flags as they read in the run's own folder, and the files that go there."""
        return self.inputs.localise([*self.flags, *flags])

    def name(self, flags: list[str]) -> str:
        """What a run is known by: its command, and the content of its files."""
        local, files = self.prepare(flags)
        last = {flag.partition("=")[0]: flag for flag in local}
        return shlex.join([*(Path(word).name for word in self.program), *sorted(last.values()),
                           *map(digest, files.values())])

    def study(self) -> str:
        return (SEARCH_PREFIX if self.options.command == "capacity" else "") + self.name([])

    def run_of(self, job: Job) -> int | None:
        return self.database.run_of(self.name(job.flags()))

    def store(self, job: Job, content: bytes) -> None:
        self.database.add(content, self.name(job.flags()), self.study(), job.point, job.seed,
                          lambda profile: self.check_profile(job, profile))

    def check_profile(self, job: Job, profile: str) -> None:
        try:
            self.one_profile.check(self.study(), job.point, profile)
        except MixedProfiles:
            self.running.clear()  # They are of no use, as the command has to change.
            raise

    def has(self, job: Job) -> bool:
        """Whether the job has been run. If so, it is now in the database as part of this study."""
        name = self.name(job.flags())
        if self.database.run_of(name) is not None:
            self.check_profile(job, self.database.profile(name))
        found = self.database.reuse(name, self.study(), job.point, job.seed)
        if not found and (content := self.unstored.find(name)):
            with suppress(StudyError):  # A result that is not whole is run again.
                self.store(job, content)
                found = True
                print(f"Taken from {self.unstored.folder}: {shlex.join(job.flags())}",
                      file=sys.stderr)
        self.unstored.forget(name)
        return found

    def missing(self, jobs: list[Job]) -> list[Job]:
        for job in jobs:  # A file that cannot be read is refused before anything is written.
            self.prepare(job.flags())
        return [job for job in jobs if not self.has(job)]

    def collect(self, future: Future[worker.Result]) -> tuple[bytes, str]:
        """The database of a run that has ended, or why there is none. Prints its new warnings."""
        try:
            content, reason, warnings = future.result()
        except Exception as error:  # Dask gives up a run that has killed several workers.
            return b"", repr(error)
        for warning in warnings:
            if self.prints_warnings and warning not in self.warnings:
                self.warnings.add(warning)
                tqdm.write(warning, file=sys.stderr)
        return content, reason

    def start(self, waiting: list[Job]) -> None:
        """Takes jobs from the end of the list for as long as the pool has room."""
        if waiting:
            self.pool = self.pool or self.connect()
        while self.pool and waiting and len(self.running) < self.pool.slots:
            flags, files = self.prepare(waiting[-1].flags())
            future = self.pool.submit(self.program + flags, files)
            self.running[future] = waiting.pop()

    def run(self, jobs: list[Job],
            started: Callable[[], None] = lambda: None) -> Iterator[tuple[Job, str]]:
        """Yields each job as it ends, with the reason if it failed.

        `started` is called once the first jobs are under way, before any is stored.
        """
        waiting = jobs[::-1]
        self.start(waiting)
        started()
        while self.pool and self.running:
            for future in self.pool.wait(self.running):
                content, reason = self.collect(future)
                try:
                    if content:
                        self.store(self.running[future], content)
                except StudyError as error:
                    reason = str(error)
                yield self.running.pop(future), reason
            self.start(waiting)

    def keep_unstored(self) -> None:
        """Saves the runs that had finished, but were not yet stored, when the study broke off."""
        finished = [(job, content) for future, job in self.running.items()
                    if future.done() and (content := self.collect(future)[0])]
        try:
            for job, content in finished:
                self.unstored.keep(self.name(job.flags()), content)
        except OSError as error:
            print(f"Finished runs could not be kept, and must be run again: {error}",
                  file=sys.stderr)
            return
        if finished:
            print(f"Finished runs kept in {self.unstored.folder}: {len(finished)}. The same "
                  "command stores them.", file=sys.stderr)

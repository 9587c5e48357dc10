"""Many runs into one database, on the local cores or on Dask."""

import hashlib
import os
import shlex
import sys
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, suppress
from pathlib import Path
from threading import Event
from typing import NamedTuple

from tqdm import tqdm

from . import MixedProfiles, StudyError, worker
from .database import Database, Point
from .inputs import Inputs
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
        self.slots = options.jobs
        self.pool: Executor | None = None
        self.stop: Event | None = None  # It ends local runs. Dask cannot send one along.
        self.running: dict[Future[worker.Result], Job] = {}  # Or finished, and not yet stored
        self.warnings: set[str] = set()
        self.unstored = Unstored(options.db)
        self.callback(self.keep_unstored)

    def connect(self) -> Executor:
        if not self.options.scheduler:
            threads = self.enter_context(ThreadPoolExecutor(self.slots))
            self.stop = Event()
            self.callback(self.stop.set)
            return threads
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
        return self.inputs.localise([*self.flags, *flags])

    def name(self, flags: list[str]) -> str:
        """What a run is known by: its command, and the content of its files."""
        local, files = self.prepare(flags)
        last = {flag.partition("=")[0]: flag for flag in local}
        sums = [hashlib.sha256(content).hexdigest()[:16] for content in files.values()]
        return shlex.join([*(Path(word).name for word in self.program), *sorted(last.values()),
                           *sums])

    def run_of(self, job: Job) -> int | None:
        return self.database.run_of(self.name(job.flags()))

    def store(self, job: Job, content: bytes) -> None:
        self.database.add(content, self.name(job.flags()), self.name([]), job.point,
                          lambda profile: self.check_profile(job, profile))

    def check_profile(self, job: Job, profile: str) -> None:
        try:
            self.one_profile.check(self.name([]), job.point, profile)
        except MixedProfiles:
            self.running.clear()  # They are of no use, as the command has to change.
            raise

    def has(self, job: Job) -> bool:
        """Whether the job has been run. If so, it is now in the database as part of this study."""
        name = self.name(job.flags())
        if self.database.run_of(name) is not None:
            self.check_profile(job, self.database.profile(name))
        found = self.database.reuse(name, self.name([]), job.point)
        if not found and (content := self.unstored.find(name)):
            with suppress(StudyError):  # A result that is not whole is run again.
                self.store(job, content)
                found = True
                print(f"Taken from {self.unstored.folder}: {shlex.join(job.flags())}",
                      file=sys.stderr)
        self.unstored.forget(name)
        return found

    def missing(self, jobs: list[Job]) -> list[Job]:
        return [job for job in jobs if not self.has(job)]

    def collect(self, future: Future[worker.Result]) -> tuple[bytes, str]:
        """The database of a run that has ended, or why there is none. Prints its new warnings."""
        try:
            content, reason, warnings = future.result()
        except Exception as error:  # Dask gives up a run that has killed several workers.
            return b"", repr(error)
        for warning in warnings:
            if warning not in self.warnings:
                self.warnings.add(warning)
                tqdm.write(warning, file=sys.stderr)
        return content, reason

    def run(self, jobs: list[Job]) -> Iterator[tuple[Job, str]]:
        """Yields each job as it ends, with the reason if it failed."""
        waiting = jobs[::-1]
        while waiting or self.running:
            self.pool = self.pool or self.connect()
            while waiting and len(self.running) < self.slots:
                flags, files = self.prepare(waiting[-1].flags())
                future = self.pool.submit(worker.run, self.program + flags, files, self.stop)
                self.running[future] = waiting.pop()
            for future in wait(self.running, return_when=FIRST_COMPLETED).done:
                content, reason = self.collect(future)
                try:
                    if content:
                        self.store(self.running[future], content)
                except StudyError as error:
                    reason = str(error)
                yield self.running.pop(future), reason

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

"""A Dask cluster as the pool of a study.

Whatever talks to the cluster runs in the client's own thread, because Dask's blocking calls may
wait without end for a worker that has left. The main thread stays free to say so.
"""

import asyncio
import logging
import sys
import time
import warnings
from collections.abc import Collection, Coroutine
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import suppress
from typing import Any, TypeVar

import cloudpickle
from distributed import Client
from tqdm import tqdm

from . import StudyError, worker
from .pools import Run

POLL_S = 0.5
REMINDER_S = 60
CONNECT_S = 20
# An interrupted study waits this long for each answer of the scheduler.
ANSWER_S = 5

Answer = TypeVar("Answer")


class Cluster:
    slots = 1000

    def __init__(self, address: str, patience_s: float | None) -> None:
        self.address = address
        self.patience_s = patience_s
        cloudpickle.register_pickle_by_value(worker)
        # Dask would add tracebacks to the failures that are reported here in one line.
        logging.disable(logging.ERROR)
        # It advises scattering a large file, but scattered data is lost with its workers.
        warnings.filterwarnings("ignore", "Large object of size|Sending large graph")
        try:
            self.client = Client(address, timeout=CONNECT_S)
        except (OSError, ValueError) as error:
            raise StudyError(f"scheduler {address}: {error}") from error
        self.files: dict[bytes, Any] = {}  # The task that yields each content
        self.tasks: dict[Run, Any] = {}  # The task of each run that `wait` has not returned
        self.has_workers = True
        self.empty_since: float | None = None
        self.reminder_s = 0.0
        self.watcher = self.in_background(self.watch())

    def in_background(self, work: Coroutine[Any, Any, Answer]) -> Future[Answer]:
        return asyncio.run_coroutine_threadsafe(work, self.client.loop.asyncio_loop)

    async def watch(self) -> None:
        while True:
            with suppress(OSError):
                self.has_workers = bool(await self.client.nthreads())
            await asyncio.sleep(POLL_S)

    def send(self, content: bytes) -> Any:
        """A file goes once to the scheduler, which keeps it for workers that come later."""
        if content not in self.files:
            self.files[content] = self.client.submit(bytes, content, pure=False, priority=1)
        return self.files[content]

    def submit(self, command: list[str], files: dict[str, bytes]) -> Run:
        self.check_scheduler()
        task = self.client.submit(worker.run_on_dask, command,
                                  {name: self.send(content) for name, content in files.items()},
                                  pure=False)

        async def fetch() -> worker.Result:
            try:
                result: worker.Result = await task
            except CancelledError:
                return b"", "it was cancelled", []
            return result

        run = self.in_background(fetch())
        self.tasks[run] = task
        return run

    def wait(self, runs: Collection[Run]) -> set[Run]:
        while not (ended := wait(runs, POLL_S, FIRST_COMPLETED).done):
            self.check_scheduler()
            self.check_workers()
        self.check_scheduler()
        for run in ended & self.tasks.keys():
            self.tasks.pop(run).release()
        return ended

    def check_scheduler(self) -> None:
        """Dask cancels every task when it loses the scheduler, even if it then connects again."""
        if self.client.status != "running" or any(
                task.cancelled() for task in [*self.files.values(), *self.tasks.values()]):
            raise StudyError(f"scheduler {self.address} has gone away or cancelled the runs; the "
                             "same command goes on from here")

    def check_workers(self) -> None:
        if self.has_workers:
            if self.empty_since is not None:
                tqdm.write(f"The scheduler {self.address} has workers now.", file=sys.stderr)
            self.empty_since = None
            return
        if self.empty_since is None:
            self.empty_since, self.reminder_s = time.monotonic(), 0
        waited_s = time.monotonic() - self.empty_since
        if self.patience_s is not None and waited_s >= self.patience_s:
            raise StudyError(f"scheduler {self.address} has had no workers for {self.patience_s:g} "
                             "s; start some, and the same command goes on from here")
        if waited_s >= self.reminder_s:
            state = f"still has no workers after {waited_s:.0f} s" if self.reminder_s else (
                "has no workers")
            tqdm.write(f"The scheduler {self.address} {state}. Waiting: start one with `dask "
                       f"worker {self.address}`, or give up with Ctrl-C.", file=sys.stderr)
            self.reminder_s = waited_s + max(REMINDER_S, waited_s)

    def finished(self, runs: Collection[Run]) -> set[Run]:
        """Those of the runs whose results lie on a worker."""
        async def ask() -> Any:
            with suppress(OSError):
                return await self.client.who_has([self.tasks[run] for run in runs])
            return {}

        if not runs or self.client.status != "running":
            return set()
        holders = self.in_background(ask()).result(ANSWER_S)
        return {run for run in runs if holders.get(self.tasks[run].key)}

    def close(self) -> None:
        try:
            runs = [run for run in self.tasks if not run.done()]
            coming: set[Run] = set()
            with suppress(TimeoutError):
                coming = self.finished(runs)
            # The last go first, so that no queued run takes the place of one that is cancelled.
            for run in reversed(runs):
                if run not in coming:
                    self.tasks[run].release()
            if coming:
                tqdm.write(f"Fetching finished runs from the cluster: {len(coming)}. Ctrl-C gives "
                           "them up.", file=sys.stderr)
            while coming := wait(coming, POLL_S).not_done:
                with suppress(TimeoutError):  # A large result may keep the scheduler busy.
                    coming = self.finished(coming)
        finally:
            self.watcher.cancel()
            for run in self.tasks:
                run.cancel()
            with suppress(OSError, TimeoutError):
                self.client.close(timeout=ANSWER_S)

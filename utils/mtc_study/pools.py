"""What a study needs of the place where its runs execute, and the local cores as such a place."""

from collections.abc import Collection
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from threading import Event
from typing import Protocol

from . import worker

Run = Future[worker.Result]


class Pool(Protocol):
    slots: int  # The most runs that it should be given at a time

    def submit(self, command: list[str], files: dict[str, bytes]) -> Run:
        """Starts or queues a command in a folder of its own, which has these files."""

    def wait(self, runs: Collection[Run]) -> set[Run]:
        """Returns those of the runs that have ended, as soon as there is one."""

    def close(self) -> None:
        """Ends the runs that have not finished. The others keep their results."""


class Cores:
    def __init__(self, slots: int) -> None:
        self.slots = slots
        self.threads = ThreadPoolExecutor(slots)
        self.stop = Event()

    def submit(self, command: list[str], files: dict[str, bytes]) -> Run:
        return self.threads.submit(worker.run, command, files, self.stop.is_set)

    def wait(self, runs: Collection[Run]) -> set[Run]:
        return wait(runs, return_when=FIRST_COMPLETED).done

    def close(self) -> None:
        self.stop.set()
        self.threads.shutdown()

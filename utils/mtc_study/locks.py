"""Waiting for a database that another program has locked."""

import sqlite3
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

# Python runs no signal handler while SQLite waits, so SQLite may wait only this long at a time.
SLICE_S = 0.1
PATIENCE_S = 2
# A file that keeps changing is most likely being written by other runs, whose turns are short.
PATIENCE_WITH_WRITERS_S = 20

Result = TypeVar("Result")


def when_unlocked(path: Path, attempt: Callable[[], Result]) -> Result:
    """Repeats the attempt while the file is locked, and says so if that takes long."""
    began = progressed = time.monotonic()
    modified = None
    said = False
    while True:
        try:
            return attempt()
        except sqlite3.OperationalError as error:
            if str(error) != "database is locked":
                raise
        now = time.monotonic()
        if (latest := path.stat().st_mtime_ns) != modified:
            modified, progressed = latest, now
        if not said and (now - progressed >= PATIENCE_S or now - began >= PATIENCE_WITH_WRITERS_S):
            said = True
            erase_progress = "\r\033[K" if sys.stderr.isatty() else ""
            print(f"{erase_progress}Waiting for {path}, which another program has locked: end its "
                  "query or transaction, or give up with Ctrl-C", file=sys.stderr)
        time.sleep(0.005)

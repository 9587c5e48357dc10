"""The files that go into a run's own folder, and what they are called there."""

import hashlib
from functools import cache
from pathlib import Path

from . import StudyError

# A run is known by its files in this order, which must stay for existing studies to be resumed.
FILE_FLAGS = {"--devices": 0, "--ns3::ConfigStore::Filename": 0, "--sites": 1, "--packets": 2}
# A user's own program may take these for numbers.
MAYBE_NOT_FILES = ["--sites", "--packets"]


@cache
def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


class Inputs:
    def __init__(self, sent: list[Path], own_program: bool) -> None:
        self.own_program = own_program
        self.contents: dict[Path, bytes] = {}
        self.sent: dict[str, bytes] = {}
        for path in sent:
            if self.sent.setdefault(path.name, self.read(path)) != self.read(path):
                raise StudyError(f"--send is given two files called {path.name}: rename one")

    def read(self, path: Path) -> bytes:
        """Reads a file once, so that all runs get the same though it is edited meanwhile."""
        if path not in self.contents:
            self.contents[path] = path.read_bytes()
        return self.contents[path]

    def names_file(self, flag: str, value: str) -> bool:
        if self.own_program and flag in MAYBE_NOT_FILES:
            return Path(value).is_file()
        return flag in FILE_FLAGS and bool(value)

    def localise(self, flags: list[str]) -> tuple[list[str], dict[str, bytes]]:
        """The flags as they read in the run's own folder, and the files that go there."""
        parts = [flag.partition("=") for flag in flags]
        paths = {flag: Path(value) for flag, _, value in parts if self.names_file(flag, value)}
        files = dict(self.sent)
        names = {}
        for flag in sorted(paths, key=FILE_FLAGS.__getitem__):
            name, content = paths[flag].name, self.read(paths[flag])
            while files.setdefault(name, content) != content:
                name = f"{flag.lstrip('-').rpartition(':')[2]}-{name}"
            names[flag] = name
        return [flag + equals + (names[flag] if self.names_file(flag, value) else value)
                for flag, equals, value in parts], files

"""Results of finished runs that could not go into the database, kept in a folder beside it."""

import hashlib
from contextlib import suppress
from pathlib import Path


class Unstored:
    def __init__(self, database: Path) -> None:
        self.folder = database.with_name(database.name + "-unstored")

    def path(self, job: str) -> Path:
        digest = hashlib.sha256(job.encode(errors="surrogateescape")).hexdigest()
        return self.folder / f"{digest[:32]}.db"

    def keep(self, job: str, content: bytes) -> None:
        self.folder.mkdir(exist_ok=True)
        partial = self.path(job).with_suffix(".part")
        try:
            partial.write_bytes(content)
            partial.replace(self.path(job))
        finally:
            partial.unlink(missing_ok=True)

    def find(self, job: str) -> bytes | None:
        return self.path(job).read_bytes() if self.path(job).is_file() else None

    def forget(self, job: str) -> None:
        with suppress(OSError):  # The folder goes only once it is empty.
            self.path(job).unlink()
            self.folder.rmdir()

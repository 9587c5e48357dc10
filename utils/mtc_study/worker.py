"""One run, on whichever machine. Dask sends this module along, so it imports no other of ours."""

import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path
from threading import Event

# The database that a run wrote, or else nothing and the reason; and then the run's warnings.
Result = tuple[bytes, str, list[str]]


def execute(command: list[str], folder: str, stop: Event | None) -> tuple[int, str]:
    """Returns the exit status and the standard error of a command, which `stop` cuts short."""
    with tempfile.TemporaryFile("w+", errors="replace") as errors:
        process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL,
                                   stdout=subprocess.DEVNULL, stderr=errors)
        while process.poll() is None and not (stop and stop.is_set()):
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.1)
        if process.returncode is None:
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(1)
            process.kill()
            process.wait()
            return 1, "it was stopped"
        errors.seek(0)
        return process.returncode, errors.read()


def run(command: list[str], files: dict[str, bytes], stop: Event | None = None) -> Result:
    program = shutil.which(command[0]) or shutil.which(Path(command[0]).name)
    if not program:
        return b"", f"{command[0]} is not on this machine, nor on its PATH", []
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        try:
            status, said = execute([program, *command[1:]], folder, stop)
        except OSError as error:
            return b"", str(error), []
        if status != 0:
            return b"", " ".join(said.split())[-500:] or f"it ended with status {status}", []
        warnings = [line for line in said.split("\n") if line.startswith("Warning: ")]
        written = [path for path in Path(folder).glob("*.db") if path.name not in files]
        if len(written) != 1:
            reason = f"it wrote {len(written)} .db files into its working folder, not one"
            return b"", reason, warnings
        content = written[0].read_bytes()
        return content, "" if content else f"it left {written[0].name} empty", warnings

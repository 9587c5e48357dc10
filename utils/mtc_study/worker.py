"""One run, on whichever machine. Dask sends this module along, so it imports no other of ours."""

import shutil
import subprocess
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

# The database that a run wrote, or else nothing and the reason; and then the run's warnings.
Result = tuple[bytes, str, list[str]]


def execute(command: list[str], folder: str, stopped: Callable[[], bool]) -> tuple[int, str]:
    """Returns the exit status and the standard error of a command, which `stopped` cuts short."""
    if stopped():
        return 1, "it was stopped"
    with tempfile.TemporaryFile("w+", errors="replace") as errors:
        process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL,
                                   stdout=subprocess.DEVNULL, stderr=errors)
        while process.poll() is None and not stopped():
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


def run(command: list[str], files: dict[str, bytes], stopped: Callable[[], bool]) -> Result:
    program = shutil.which(command[0]) or shutil.which(Path(command[0]).name)
    if not program:
        return b"", f"{command[0]} is not on this machine, nor on its PATH", []
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        try:
            status, said = execute([program, *command[1:]], folder, stopped)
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


def run_on_dask(command: list[str], files: dict[str, bytes]) -> Result:
    """Dask cannot interrupt a task, so the task watches whether it is still wanted."""
    from distributed import Reschedule, get_worker
    host = get_worker()
    task = host.state.tasks[host.get_current_task()]

    def stopped() -> bool:
        # The scheduler also cancels the tasks of a client whose connection has closed.
        return task.state == "cancelled" or host.status.name in ("closing", "closed")

    result = run(command, files, stopped)
    if not result[0] and stopped():
        raise Reschedule  # The run has not failed. If it is still wanted, another worker takes it.
    return result

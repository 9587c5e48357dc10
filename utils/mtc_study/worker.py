"""One run, on whichever machine. Dask sends this module along, so it imports no other of ours."""

import shutil
import subprocess
import tempfile
from pathlib import Path


def run(command: list[str], files: dict[str, bytes]) -> tuple[bytes, str]:
    """Returns the database that the command wrote, or else nothing and the reason."""
    program = shutil.which(command[0]) or shutil.which(Path(command[0]).name)
    if not program:
        return b"", f"{command[0]} is not on this machine, nor on its PATH"
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        try:
            process = subprocess.run([program, *command[1:]], cwd=folder, text=True,
                                     errors="replace", stdin=subprocess.DEVNULL,
                                     stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        except OSError as error:
            return b"", str(error)
        if process.returncode != 0:
            said = " ".join(process.stderr.split())[-500:]
            return b"", said or f"it ended with status {process.returncode}"
        written = [path for path in Path(folder).glob("*.db") if path.name not in files]
        if len(written) != 1:
            return b"", f"it wrote {len(written)} .db files into its working folder, not one"
        return written[0].read_bytes(), ""

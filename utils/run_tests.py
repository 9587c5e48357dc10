"""Runs the test suites, the examples, the reference scenarios and the program tests of a build.

Usage: run_tests.py BUILD_DIR [--suites] [--quick] [NAME]...
"""

import os
import re
import runpy
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

TESTS = Path(__file__).resolve().parents[1] / "test"
SLOW = ["mtc-life", "mtc-random-settings"]  # These start first, so that no core idles at the end.


class Job(NamedTuple):
    name: str
    command: list[str]
    verdicts: str = ""  # Matches the verdict of each case; if empty, the job is one case.


class Result(NamedTuple):
    passed: int
    failed: int
    output: str


def find_jobs(build: Path, quick: bool) -> list[Job]:
    flags = ["--verbose", f"--fullness={'QUICK' if quick else 'EXTENSIVE'}"]
    runner = str(build / "mtc-test-runner")
    suites = subprocess.check_output([runner, "--print-test-name-list"], text=True).split()
    examples = runpy.run_path(str(TESTS / "examples-to-run.py"))["cpp_examples"]
    unittest = [sys.executable, "-B", "-m", "unittest", "discover", "-v", "-s"]
    return [
        *(Job(suite, [runner, f"--suite={suite}", *flags], r"^ +(PASS|FAIL) ")
          for suite in sorted(suites)),
        *(Job(line, shlex.split(f"{shlex.quote(str(build))}/{line}")) for line, _, _ in examples),
        Job("reference", [sys.executable, str(TESTS.parent / "utils" / "reference.py"),
                          f"--build={build}"], r"^(PASS|FAIL) "),
        *(Job(path.stem, [*unittest, str(path.parent), "-p", path.name], r"\.\.\. (ok|FAIL|ERROR)$")
          for path in sorted(TESTS.glob("programs/test_*.py"))),
    ]


def run(job: Job, build: Path) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        process = subprocess.run(job.command, cwd=folder, text=True, errors="replace",
                                 env={**os.environ, "MTC_BUILD": str(build)},
                                 stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    verdicts = re.findall(job.verdicts, process.stdout, re.MULTILINE) if job.verdicts else []
    passed = sum(verdict in ("PASS", "ok") for verdict in verdicts)
    if process.returncode != 0 or (job.verdicts and not verdicts):
        return Result(passed, max(len(verdicts) - passed, 1), process.stdout)
    return Result(max(passed, 1), 0, "")


def main(build: Path, words: list[str]) -> int:
    names = [word for word in words if not word.startswith("-")]
    jobs = [job for job in find_jobs(build, "--quick" in words)
            if (not names or any(name in job.name for name in names))
            and ("--suites" not in words or job.command[0].endswith("mtc-test-runner"))]
    jobs.sort(key=lambda job: job.name not in SLOW)
    if not jobs:
        print(f"No test has {' or '.join(names)} in its name.", file=sys.stderr)
        return 2
    passed = failed = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for job, result in zip(jobs, pool.map(lambda job: run(job, build), jobs)):
            print(f"{'FAIL' if result.failed else 'PASS'} {job.name}", flush=True)
            print(result.output, end="")
            passed += result.passed
            failed += result.failed
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:]))

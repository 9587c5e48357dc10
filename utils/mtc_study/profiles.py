"""Keeps the points of a study under one profile. Without --profile, each run chooses its own."""

import json
import shlex

from . import MixedProfiles
from .database import Database, Point


def flags_of(point: Point) -> str:
    return shlex.join(f"--{name}={value}" for name, value in point.items())


class OneProfile:
    def __init__(self, database: Database) -> None:
        self.database = database
        self.first: tuple[str, Point] | None = None

    def stored(self, study: str, point: Point) -> tuple[str, Point] | None:
        """The profile of a point that a report would draw in one figure with this one."""
        if self.database.has("sweep_runs"):
            for job, text in self.database.rows(
                    "SELECT job, point FROM sweep_runs JOIN runs USING (run_id) WHERE study = ? "
                    "ORDER BY run_id", study):
                if (other := json.loads(text)).keys() == point.keys():
                    return self.database.profile(job), other
        return None

    def check(self, study: str, point: Point, profile: str) -> None:
        if not point or any("profile" in name.lower() for name in point):
            return
        self.first = self.first or self.stored(study, point) or (profile, point)
        if profile != self.first[0]:
            raise MixedProfiles(
                f"{flags_of(point)} runs under the profile {profile} and {flags_of(self.first[1])} "
                f"under {self.first[0]}, so they are different networks: give --profile="
                "PdcchBundling, or --profile=Rel13 with --Strict=false, or --vary profile")

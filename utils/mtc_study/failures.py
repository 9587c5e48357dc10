"""The UEs of one run that are out of coverage, or whose packets were dropped or late."""

from typing import Any

from .database import Database
from .figures import OUT_OF_COVERAGE, warmup_s
from .markup import Degrees, counted, filled, listed, note, paragraph, shown, table

MOST_ROWS = 1000


class Failures:
    """A UE counts under the first of `kinds` that applies to it."""

    def __init__(self, db: Database, run: int, within: float | None) -> None:
        self.db, self.run = db, run
        self.late = ("still queued at the end" if within is None else
                     f"later than {shown(within)} s")
        self.kinds = ["out of coverage", "with packets dropped", f"with packets {self.late}"]
        # This table is the connection's own, so the file does not change.
        db.execute("DROP TABLE IF EXISTS temp.failing")
        db.execute("CREATE TEMP TABLE failing (ue_id INTEGER PRIMARY KEY, failure, dropped, late, "
                   "causes)")
        db.execute(
            "INSERT INTO failing SELECT ue_id, 2 - max(outcome = 'dropped'), "
            "sum(outcome = 'dropped'), sum(outcome != 'dropped'), "
            "group_concat(DISTINCT drop_cause) FROM packets JOIN ues USING (run_id, ue_id) "
            "WHERE run_id = ? AND created_s >= ? AND (outcome != 'delivered' OR "
            "finished_s - created_s > ?) AND (outcome = 'dropped' OR kind = 'ce') GROUP BY 1",
            run, warmup_s(db, run), within)
        db.execute(f"INSERT INTO failing SELECT ue_id, 0, 0, 0, NULL FROM ues WHERE run_id = ? AND "
                   f"{OUT_OF_COVERAGE} ON CONFLICT (ue_id) DO UPDATE SET failure = 0", run)
        self.counts = dict(db.rows("SELECT failure, count(*) FROM failing GROUP BY 1 ORDER BY 1"))

    def select(self, columns: str, rest: str) -> list[Any]:
        return self.db.rows(f"SELECT {columns} FROM failing CROSS JOIN ues USING (ue_id) "
                            f"WHERE run_id = ? {rest}", self.run)

    def sentence(self) -> str:
        ues = self.db.value("SELECT count(*) FROM ues WHERE run_id = ?", self.run)
        if not ues:
            return "No UEs were logged; --detail=Packets logs them when the run ends."
        if not self.counts:
            return ("No UE is out of coverage, no packet was dropped, and none of a CE UE was "
                    f"{self.late}.")
        return (f"Failing: {sum(self.counts.values()):,} of {counted(ues, 'UE')}, namely " + listed(
            [f"{count:,} {self.kinds[failure]}" for failure, count in self.counts.items()]) + ".")

    def describe(self) -> list[str]:
        if not self.counts:
            return [paragraph(self.sentence())]
        degrees = "latitude, longitude" if self.db.format() >= 2 else "NULL, NULL"
        rows = self.select(
            f"name, failure, cell_id, ce_level, coupling_loss_db, dropped, late, causes, x_m, y_m, "
            f"{degrees}", f"ORDER BY dropped + late DESC, failure, ue_id LIMIT {MOST_ROWS}")
        titles = ["name", "failure", "cell", "CE level", "coupling loss (dB)", "packets dropped",
                  self.late, "causes", "x (m)", "y (m)", "latitude", "longitude"]
        cut = sum(self.counts.values()) > MOST_ROWS
        return [paragraph(self.sentence()),
                *([note(f"These {MOST_ROWS:,} have the most such packets.")] if cut else []),
                table("failing-ues", *filled(titles, [
                    [name, self.kinds[failure].removeprefix("with "), *rest,
                     *(None if angle is None else Degrees(angle) for angle in (north, east))]
                    for name, failure, *rest, north, east in rows]))]

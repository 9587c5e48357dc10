"""A database as one HTML page that needs no other file, and that opens with the answer."""

import warnings
from argparse import Namespace

from . import StudyError
from .cell_table import CellTable
from .comparison import compare_runs
from .curves import draw_curves
from .database import Database
from .markup import command, page, paragraph, picture
from .results import Results, read_results, run_sentence
from .run_report import describe_run
from .searches import (Search, compare_searches, describe_search, read_searches, runs_of,
                       unfinished_searches)
from .sweep_points import read_sweeps


class Report:
    """The first part that is added gives the page its opening. Any other states its own answer."""

    def __init__(self, db: Database) -> None:
        self.db = db
        runs = db.rows("SELECT run_id FROM runs ORDER BY 1") if db.has("runs") else []
        self.results: dict[int, Results] = {run: read_results(db, run) for run, in runs}
        # The latest comes first.
        self.searches: list[Search] = read_searches(db)[::-1]
        self.opening: list[str] = []
        self.sections: dict[str, list[str]] = {}

    def add(self, title: str, answer: list[str], parts: list[str]) -> None:
        self.sections[title] = [*map(paragraph, answer if self.opening else []), *parts]
        self.opening = self.opening or answer

    def add_searches(self) -> None:
        several = len(self.searches) > 1
        if several:
            self.sections["Searches compared"] = [
                paragraph(f"The answer above is that of search {self.searches[0].capacity_id}, "
                          "the latest."), compare_searches(self.db, self.searches[::-1])]
        for search in self.searches:
            self.add(f"Search {search.capacity_id}" if several else "Capacity",
                     search.sentences(), describe_search(self.db, search))
        if unfinished := unfinished_searches(self.db, self.searches):
            self.add("Unfinished searches", ["A capacity search has no answer yet. The same "
                                             "command goes on from its runs."],
                     [*map(command, unfinished)])

    def add_sweeps(self) -> None:
        sweeps = read_sweeps(self.db, self.results)
        for number, sweep in reversed(list(enumerate(sweeps, 1))):
            curves = [picture("Means, with 95% confidence bands", draw_curves(sweep))
                      ] if sweep.names else []
            self.add(f"Sweep {number}" if len(sweeps) > 1 else "Sweep", [sweep.sentence()],
                     [command(sweep.study), *curves, *sweep.tables(f"sweep-{number}")])

    def default_run(self) -> int:
        """It is 0 if the file has no runs."""
        found = [search.run_id for search in self.searches if search.run_id in self.results]
        return next(filter(None, found), max(self.results, default=0))

    def add_run(self, run: int, window: tuple[int, int, int] | None) -> None:
        db = self.db
        within = next((s.within_s for s in self.searches if run in runs_of(db, s)), None)
        cells = CellTable(db, run, within)
        (label, status), = db.rows("SELECT label, status FROM runs WHERE run_id = ?", run)
        answer = [run_sentence(db, run, self.results[run], cells.weakest_clause())]
        if not self.opening and len(self.results) > 1:
            answer.append(f"This is run {run}. The file has {len(self.results):,} runs, and --run "
                          "shows another in full.")
        self.add(f"Run {run}{': ' + label if label else ''} ({status})", answer,
                 describe_run(db, run, cells, window))


def report(options: Namespace) -> int:
    db = Database(options.db)
    out = options.out or options.db.with_suffix(".html")
    if out.exists() and out.samefile(options.db):
        raise StudyError(f"--out={out} is the database itself: use another name")
    # A name in a script that the font lacks is a row of boxes in a picture, but whole in a table.
    warnings.filterwarnings("ignore", "Glyph .* missing from")
    content = Report(db)
    if options.run is not None and options.run not in content.results:
        raise StudyError(f"{options.db} has no run {options.run}")
    content.add_searches()
    content.add_sweeps()
    if len(content.results) > 1:
        content.sections["Runs side by side"] = compare_runs(db, content.results)
    if run := options.run or content.default_run():
        content.add_run(run, options.grid)
    out.write_text(page(options.db.name, content.opening or ["The file has no runs."],
                        content.sections), encoding="utf-8", errors="replace")
    print(out)
    return 0

"""The most CE UEs that meet a target. Each RngRun has a search of its own."""

import math
import sys
from argparse import Namespace
from collections import Counter
from dataclasses import dataclass

from . import StudyError
from .database import Database
from .estimates import mean_and_margin
from .runner import Job, Runner

MOST_UES = 10_000_000
PACKETS = ("FROM packets JOIN ues USING (run_id, ue_id) "
           "WHERE run_id = ? AND kind = 'ce' AND created_s >= ?")
BLOCKERS = {"cce": "the control channel", "prb": "PRBs", "pucch": "the PUCCH", "phich": "the PHICH",
            "ce_share": "CeShare", "pbch": "PRBs beside the PBCH", "power": "the eNB's power"}


@dataclass
class Search:
    seed: int
    met: int = 0  # The most that met the target
    missed: int = 0  # The fewest that did not; 0 while there are none
    cause: str = ""

    def next(self, options: Namespace, most: int) -> int | None:
        if not self.missed:
            return None if self.met == most else min(2 * self.met or int(options.start), most)
        if self.missed - self.met <= max(1, self.met * options.precision / 100):
            return None
        return (self.met + self.missed) // 2


def bottleneck(db: Database, run: int, warmup: float, spare: float) -> str:
    """What kept more than `spare` packets from arriving in time."""
    drops = Counter(dict(db.rows(f"SELECT drop_cause, count(*) {PACKETS} GROUP BY 1", run, warmup)))
    count = Counter(db.counters(run))
    if drops["out_of_coverage"] > spare:
        return "coverage"
    if drops["cell_full"] > spare or (drops["access"] and
                                      count["access_cell_full"] > count["access_no_room"]):
        return "connections"
    if count["collisions_prach"] > max(count["prach_sent"] / 2, 10 * count["access_no_room"]):
        return "preambles"
    blocker = max(BLOCKERS, key=lambda name: count[f"blocked_{name}_ce"])
    blocks = count["pdsch_sent_ce"] + count["pusch_sent_ce"]
    if count[f"blocked_{blocker}_ce"] < blocks / 100:
        return "no resource: the links are too slow or too poor for the target"
    way = "downlink" if count["pdsch_used_ce"] > count["pusch_used_ce"] else "uplink"
    return f"{way} PRBs" if blocker == "prb" else BLOCKERS[blocker]


def judge(db: Database, run: int, options: Namespace) -> tuple[float, str]:
    """The percentage in time (NaN of no packets), and what ran out if the target was missed."""
    if not db.value("SELECT 1 FROM ues WHERE run_id = ? LIMIT 1", run):
        raise StudyError("capacity needs the packets: use --detail=Packets")
    warmup = float(db.parameters(run).get("warmup", "0").rstrip("s"))
    offered, timely = db.rows(
        f"SELECT count(*), total(outcome = 'delivered' AND finished_s - created_s <= ?) {PACKETS}",
        options.within, run, warmup)[0]
    if not offered:
        return math.nan, ""
    spare = offered * (100 - options.delivered) / 100
    cause = bottleneck(db, run, warmup, spare) if offered - timely > spare else ""
    phones = db.value("SELECT count(*) FROM ues WHERE run_id = ? AND kind = 'normal'", run)
    for direction, kbps in zip(["dl", "ul"], options.normal_kbps):
        if kbps and not phones:
            raise StudyError("--normal-kbps needs normal UEs: use --normalUes")
        rate = db.value("SELECT throughput_bps FROM summary WHERE run_id = ? AND kind = 'normal' "
                        "AND direction = ?", run, direction)
        if not cause and rate < 1000 * kbps * phones:
            cause = f"the {'downlink' if direction == 'dl' else 'uplink'} left to normal UEs"
    return 100 * timely / offered, cause


def capacity(runner: Runner, options: Namespace) -> int:
    given = dict(flag.partition("=")[::2] for flag in runner.flags)
    if given.keys() & {"--ceUes", "--devices"}:
        raise StudyError("capacity chooses the devices: use --start for a first guess")
    phones = given.get("--normalUes", "10")
    most = MOST_UES - (int(phones) if phones.isdigit() else 0)
    searches = [Search(seed) for seed in range(1, options.runs + 1)]
    while trials := [(search, ues, Job({"ceUes": str(ues)}, search.seed)) for search in searches
                     if (ues := search.next(options, most))]:
        missing = runner.missing([job for _, _, job in trials])
        if failures := [(job, reason) for job, reason in runner.run(missing) if reason]:
            raise StudyError(f"{' '.join(failures[0][0].flags())}: {failures[0][1]}")
        for search, ues, job in trials:
            percent, cause = judge(runner.database, runner.run_of(job) or 0, options)
            if math.isnan(percent) and not search.missed:
                raise StudyError("no CE UE offers a packet: use a longer --duration or a larger "
                                 "--start")
            cause = search.cause if math.isnan(percent) else cause
            print(f"RngRun {search.seed}: {ues} devices, {percent:.2f}% in time, "
                  f"{'missed' if cause else 'met'}", file=sys.stderr)
            if cause:
                search.missed, search.cause = ues, cause
            else:
                search.met = ues

    mean, margin = mean_and_margin([search.met for search in searches])
    interval = ("one run gives no interval" if math.isnan(margin) else
                f"95% interval {max(mean - margin, 0):.0f} to "
                f"{mean + margin + max(max(s.missed - s.met - 1, 0) for s in searches):.0f}")
    causes = Counter(search.cause or "nothing, up to the limit on UEs" for search in searches)
    print(f"Capacity: {mean:.0f} devices ({interval})")
    print("Ran out: " + ", ".join(f"{cause} ({count} of {len(searches)} runs)"
                                  for cause, count in causes.most_common()))
    return 0

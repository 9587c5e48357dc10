"""The target of a capacity search, and how far one run is from it."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.stats import binomtest, kendalltau

from . import StudyError
from .database import Database

# Late packets count up to this multiple of the allowed share. A run can therefore end once it has
# that many, and one that has collapsed does not outweigh all others.
CEILING = 4


class Target(NamedTuple):
    delivered_percent: float
    within_s: float
    normal_kbps: list[float]  # Down and up

    @property
    def allowed(self) -> float:
        """The share of packets that may be late."""
        return 1 - self.delivered_percent / 100

    @property
    def ceiling(self) -> float:
        """The share of late packets at which a run has the worst score, which is 1."""
        return min(CEILING * self.allowed, (1 + self.allowed) / 2)

    @property
    def passing_score(self) -> float:
        return self.allowed / self.ceiling if self.allowed else 1 / CEILING

    def __str__(self) -> str:
        return f"{self.delivered_percent:g}% of their packets within {self.within_s:g} s"


class Group(NamedTuple):
    """The devices of one cell and CE level. Those out of coverage have no level."""
    cell_id: int
    ce_level: int | None


@dataclass
class Outcome:
    run: int
    devices: int
    offered: int = 0
    late: int = 0  # Lost packets too
    uncovered: int = 0  # Those of the late packets whose device was out of coverage
    senders: int = 0  # The simulated devices that had any packet
    late_by_group: dict[Group, int] | None = None
    score: float = 0  # From 0 for no late packet to 1 for a target that is far missed
    is_growing: bool = False
    has_collapsed: bool = False
    held_s: float = 0  # From the end of the warm-up until packets began to be late for good
    starved: str = ""  # The direction in which normal UEs fell below their rate
    delay_p95_s: float = 0

    @property
    def is_steady(self) -> bool:
        return not (self.is_growing or self.has_collapsed)

    def exceeds(self, packets: int, target: Target) -> bool:
        """Whether that many of its packets are more than the target allows, beyond chance."""
        # The packets of one device fare alike, so the devices are the samples.
        return self.senders > 0 and bool(
            binomtest(packets * self.senders // self.offered, self.senders, target.allowed,
                      alternative="greater").pvalue < 0.025)


class Packets:
    """Those of the CE UEs that were offered in a span of time, in their order."""

    def __init__(self, db: Database, run: int, first_s: float, last_s: float) -> None:
        rows = db.rows(
            "SELECT created_s, CASE outcome WHEN 'delivered' THEN finished_s ELSE 1e999 END, "
            "ue_id, cell_id, coalesce(ce_level, -1), drop_cause IS 'out_of_coverage' "
            "FROM packets JOIN ues USING (run_id, ue_id) WHERE run_id = ? AND kind = 'ce' "
            "AND created_s BETWEEN ? AND ? ORDER BY packet_id", run, first_s, last_s)
        (self.created, self.delivered, self.ue, self.cell, self.level,
         self.uncovered) = np.array(rows, dtype=float).reshape(-1, 6).T
        self.delay = self.delivered - self.created
        self.first_s, self.last_s = first_s, last_s

    def count_by_group(self, chosen: Any) -> dict[Group, int]:
        groups, counts = np.unique(np.stack([self.cell[chosen], self.level[chosen]]), axis=1,
                                   return_counts=True) if chosen.any() else (np.empty((2, 0)), [])
        return {Group(int(cell), int(level) if level >= 0 else None): int(count)
                for (cell, level), count in zip(groups.T, counts)}

    def is_growing(self, within_s: float) -> bool:
        """Whether the delay rises from each tenth of the packets to the next, and by much."""
        if len(self.delay) < 100:
            return False
        means = [part.mean() for part in np.array_split(np.minimum(self.delay, within_s), 10)]
        rise = means[-1] - means[0]
        return bool(rise > max(means[0], min(within_s, 60) / 50)
                    and kendalltau(range(10), means, alternative="greater").pvalue < 0.005)

    def has_collapsed(self, within_s: float, onset: int) -> bool:
        """Whether the network did well up to packet number `onset`, and then broke down.

        A queue that merely grows differs in two ways: its delay has been rising towards the limit
        all along, and it goes on delivering at the same rate.
        """
        late = self.delay > within_s
        if onset < 20 or late[onset:].sum() < 30:
            return False
        # A collapse builds up, so the packets next to its onset are left out on both sides.
        at_first, at_last = late[:onset // 2].mean(), late[(onset + len(late)) // 2:].mean()
        if at_last < 10 * at_first:
            return False
        if at_last > 0.4 and np.median(self.delay[:onset]) < within_s / 3:
            return True
        # A collapse may also strike one cell or CE level alone.
        counts = self.count_by_group(late & (np.arange(len(late)) >= onset))
        cell, level = max(counts, key=counts.__getitem__)
        delivered = self.delivered[(self.cell == cell) & (self.level == level)]
        onset_s = self.created[onset]
        before = (delivered < onset_s).sum() / (onset_s - self.first_s)
        after = ((delivered >= onset_s) & (delivered <= self.last_s)).sum()
        return bool(after < 0.8 * before * (self.last_s - onset_s))


def starved_direction(db: Database, run: int, target: Target) -> str:
    phones = db.value("SELECT count(*) FROM ues WHERE run_id = ? AND kind = 'normal'", run)
    if any(target.normal_kbps) and not phones:
        raise StudyError("--normal-kbps needs normal UEs: use --normalUes")
    for direction, word, kbps in zip(["dl", "ul"], ["downlink", "uplink"], target.normal_kbps):
        rate = db.value("SELECT throughput_bps FROM summary WHERE run_id = ? AND kind = 'normal' "
                        "AND direction = ?", run, direction)
        if kbps and rate < 1000 * kbps * phones:
            return word
    return ""


def judge(db: Database, run: int, devices: int, target: Target, until_s: float | None) -> Outcome:
    """Judges the packets from the end of the run's warm-up to `until_s`.

    Without that time it takes them all, and does not expect the traffic to be steady.
    """
    if not db.value("SELECT 1 FROM ues WHERE run_id = ? LIMIT 1", run):
        raise StudyError("capacity needs the packets: use --detail=Packets")
    parameters = db.parameters(run)
    last_s = db.value("SELECT simulated_s FROM runs WHERE run_id = ?", run)
    if until_s is not None:
        # If the run was cut short, its last packets have not had their time.
        is_cut = last_s < float(parameters["duration"].rstrip("s"))
        last_s = min(until_s, last_s - target.within_s * is_cut)
    packets = Packets(db, run, float(parameters.get("warmup", "0").rstrip("s")), last_s)
    late = packets.delay > target.within_s
    outcome = Outcome(run, devices, len(late), int(late.sum()), int(packets.uncovered.sum()),
                      len(np.unique(packets.ue)), packets.count_by_group(late),
                      starved=starved_direction(db, run, target))
    if not late.all():
        outcome.delay_p95_s = float(np.quantile(packets.delay[~late], 0.95))
    outcome.score = min(outcome.late / max(target.ceiling * outcome.offered, 1), 1)
    if until_s is not None and outcome.offered:
        # From this packet to the end, the share of late ones stays above the ceiling.
        onset = int(np.argmin(np.cumsum(np.append(0, late - max(target.ceiling, 1e-9)))))
        outcome.has_collapsed = packets.has_collapsed(target.within_s, onset)
        outcome.is_growing = not outcome.has_collapsed and packets.is_growing(target.within_s)
        has_failed = (outcome.has_collapsed or outcome.score == 1) and onset < len(late)
        outcome.held_s = (packets.created[onset] if has_failed else last_s) - packets.first_s
    if outcome.starved or not outcome.is_steady:
        outcome.score = 1
    return outcome

"""What a capacity search knows of its scenario's traffic, and the times that it chooses by that."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from .database import Database
from .target import Target

# A run simulates all its devices up to this number. Beyond it, fewer may stand in for them.
FEWEST_STAND_INS = 20_000
MOST_UES = 10_000_000


def seconds(parameter: str) -> float:
    """A time as the table `parameters` has it."""
    return float(parameter.rstrip("s"))


def rounded(value: float) -> float:
    """To two digits."""
    return float(f"{value:.2g}")


class Timing(NamedTuple):
    warmup_s: float
    duration_s: float
    # The last packets are not judged, as nothing is offered after them and they meet less load.
    tail_s: float

    @property
    def window_s(self) -> float:
        return self.duration_s - self.tail_s - self.warmup_s


@dataclass
class Traffic:
    """Traffic that goes on evenly for as long as a run lasts."""
    target: Target
    rate: float  # Packets per device and second
    busiest_rate: float  # The same for the device of an average packet, which may be busier
    parameters: dict[str, str]
    of_classes: dict[str, set[str]]  # The values that each setting of UEs has in any class
    cells: int
    has_downlink: bool
    has_phones: bool  # With traffic, which makes simulated time costly
    delay_s: float = 0  # Within which most packets arrive in an idle network

    @classmethod
    def of_run(cls, db: Database, run: int, target: Target, has_phones: bool) -> "Traffic":
        parameters = db.parameters(run)
        duration_s = seconds(parameters["duration"])
        devices = db.value("SELECT count(*) FROM ues WHERE run_id = ? AND kind = 'ce'", run)
        packets, pairs, downlink = db.rows(
            "SELECT total(n), total(n * (n - 1)), total(down) FROM (SELECT count(*) AS n, "
            "total(direction = 'dl') AS down FROM packets WHERE run_id = ? GROUP BY ue_id)", run)[0]
        of_classes: dict[str, set[str]] = {}
        for name, value in db.rows("SELECT name, value FROM class_parameters WHERE run_id = ?",
                                   run):
            of_classes.setdefault(name, set()).add(value)
        rate = packets / devices / duration_s
        return cls(target, rate, max(rate, pairs / max(packets, 1) / duration_s), parameters,
                   of_classes, db.value("SELECT count(*) FROM cells WHERE run_id = ?", run),
                   downlink > 0, has_phones)

    def has(self, setting: str, value: str) -> bool:
        return value in self.of_classes.get(setting, set())

    @property
    def scale_s(self) -> float:
        """The time in which a queue shows whether it meets the target."""
        within_s = self.target.within_s
        return max(min(within_s, max(60, 3 * self.delay_s)), 1)

    @property
    def linger_s(self) -> float:
        """For how long a connection outlasts its packets."""
        lingers = not self.stays_connected and (self.has("Release", "Timer")
                                                or self.has("Release", "AfterReply"))
        return seconds(self.parameters["InactivityTimer"]) if lingers else 0

    @property
    def stays_connected(self) -> bool:
        return self.parameters["Access"] != "RandomAccess"

    def can_change_period(self) -> bool:
        """Whether a packet fares the same however long its device has been quiet."""
        return (not self.has("Connection", "Pur") and self.of_classes["UpdatePeriod"] == {"0s"}
                and self.parameters["speed"] == self.parameters["normalSpeed"] == "0"
                and not (self.has_downlink and self.has("Sleep", "Psm")))

    def share_from_idle(self) -> float:
        """At least this share of the packets finds its device without a lingering connection."""
        return max(1 - self.busiest_rate * self.linger_s, 0)

    def simulated(self, devices: int, listed: int) -> int:
        """How many devices a run needs to stand for `devices`, by sending more often."""
        if self.stays_connected or not self.can_change_period():
            return devices
        # A device must nearly always be done with one packet before it has the next.
        shortest_period_s = max(60 * (self.linger_s + self.delay_s), 2 * self.scale_s)
        fewest = max(FEWEST_STAND_INS, min(listed, 10 * FEWEST_STAND_INS))
        return min(devices, max(fewest, math.ceil(devices * self.busiest_rate * shortest_period_s)))

    def most_devices(self, most_simulated: int) -> int:
        many = 1000 * most_simulated
        return max(most_simulated * many // self.simulated(many, 0) - 1000, most_simulated)

    def packets_for(self, late: int) -> float:
        """How many packets a run at the capacity needs to have that many late ones."""
        allowed = self.target.allowed or 0.01
        return late / min(max(allowed, 0.0005), 0.05)

    def window_for(self, devices: float, late: int, scales: float) -> float:
        window_s = self.packets_for(late) / (devices * self.rate)
        longest_s = 0.6 * late * self.scale_s if self.has_phones else 3e7
        return max(min(window_s, longest_s), scales * self.scale_s)

    def pilot_timing(self, devices: int) -> Timing:
        """A short run, which tells only whether the load is far from the capacity."""
        window_s = max(self.window_for(devices, 15, 2), 2 * self.linger_s)
        return Timing(0, rounded(window_s + self.scale_s), self.scale_s)

    def timing(self, devices: float) -> Timing:
        """A run that measures the share of late packets near the capacity."""
        warmup_s = 2 * max(self.scale_s, self.linger_s)
        if self.has("Connection", "Pur"):
            warmup_s += 2 / self.rate  # A device gets its grant with its first packet.
        # A busy network shows its trend sooner than a quiet one.
        scales = min(max(50_000 / (devices * self.rate * self.scale_s), 8), 30)
        window_s = self.window_for(devices, 100, scales)
        return Timing(rounded(warmup_s), rounded(warmup_s + window_s + self.scale_s), self.scale_s)

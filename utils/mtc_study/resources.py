"""The resources that a network can run out of, and the flags that give it twice as much of each."""

import math
from collections import Counter
from collections.abc import Iterator

from .database import Database, Point
from .target import Group
from .trials import Change

NARROWBANDS = {6: 1, 15: 2, 25: 4, 50: 8, 75: 12, 100: 16}  # By PRBs, TS 36.211 6.2.7
WIDER = {6: 15, 15: 25, 25: 50, 50: 100, 75: 100}
PAGING_NB = ["T/256", "T/128", "T/64", "T/32", "T/16", "T/8", "T/4", "T/2", "T", "2T", "4T"]
PREAMBLES = 64
LEVELS = 4
FIRST_MODE_B_LEVEL = 2


def by_level(value: str) -> list[str]:
    """The values of a setting for the four CE levels. The last one stands for those after it."""
    values = value.split("/")
    return values + values[-1:] * (LEVELS - len(values))


class Resources:
    """Those of the weakest cell and CE level in a run that misses the target."""

    def __init__(self, db: Database, run: int, group: Group) -> None:
        self.db, self.run, self.group = db, run, group
        self.level = group.ce_level or 0
        self.settings = db.parameters(run)
        if db.has("cell_parameters"):
            self.settings |= db.rows("SELECT name, value FROM cell_parameters WHERE run_id = ? "
                                     "AND cell_id = ?", run, group.cell_id)
        self.count = Counter(dict(db.rows("SELECT name, value FROM counters WHERE run_id = ? "
                                          "AND cell_id = ?", run, group.cell_id)))
        self.has_mpdcch = self.settings.get("CeControlChannel") == "Mpdcch"

    def with_level(self, setting: str, value: object) -> Point:
        values = by_level(self.settings[setting])
        values[self.level] = str(value)
        return {setting: "/".join(values)}

    def narrowbands(self) -> int:
        given, most = self.settings["Narrowbands"], NARROWBANDS[int(self.settings["Prbs"])]
        return max(most // 2, 1) if given == "auto" else int(given)

    def more_narrowbands(self) -> int:
        """The number that doubles those in the level's reach. CE mode B has the larger half."""
        count = self.narrowbands()
        return 2 * count if self.level < FIRST_MODE_B_LEVEL else 4 * (count - count // 2)

    def more_preambles(self) -> Iterator[Point]:
        """More in each PRACH occasion, on occasions of the level's own, or more occasions."""
        doubled = 2 * int(by_level(self.settings["Preambles"])[self.level])
        if doubled <= PREAMBLES:
            yield self.with_level("Preambles", doubled)
        if self.settings["TddConfig"] == "Fdd":
            given = by_level(self.settings["PrachConfig"])[self.level]
            index = (3 if self.settings["Prbs"] == "6" else 6) if given == "auto" else int(given)
            # In TS 36.211 Table 5.7.1-2, the next index of each three has other subframes, and the
            # next three have more.
            if doubled <= PREAMBLES and 3 <= index % 16 < 12:
                yield (self.with_level("Preambles", doubled)
                       | self.with_level("PrachConfig", index + (1 if index % 16 % 3 < 2 else -1)))
            denser = [3, 3, 3, 6, 7, 8, 12, 13, 12, 12, 13, 12, 14, 14, 14, 3][index % 16]
            if denser != index % 16:
                yield {"PrachConfig": str(index - index % 16 + denser)}

    def blocked(self, cause: str) -> bool:
        """Whether the scheduler often found no room for a CE UE for that cause."""
        return self.count[f"blocked_{cause}_ce"] > (self.count["pdsch_sent_ce"]
                                                    + self.count["pusch_sent_ce"]) / 100

    def doubled(self) -> Iterator[Change]:
        """Each resource that ran short at all. Of several ways to give more, the best is first."""
        settings, count = self.settings, self.count
        if count["access_cell_full"]:
            yield Change("connections",
                         {"MaxConnections": str(min(2 * int(settings["MaxConnections"]), 65463))})
        if self.blocked("ce_share") and float(settings["CeShare"]) < 1:
            share = min(2 * float(settings["CeShare"]) or 0.5, 1)
            yield Change("CeShare", {"CeShare": f"{share:g}"})
        if count["collisions_prach"] > count["prach_sent"] / 100 or count["access_paged"]:
            yield from (Change("preambles", flags) for flags in self.more_preambles())
        if count["access_no_room"] or count["access_deferred"]:
            if self.has_mpdcch and self.narrowbands() > 1 and (
                    by_level(settings["RarNarrowbands"])[self.level] == "1"):
                yield Change("narrowbands for random access responses",
                             self.with_level("RarNarrowbands", 2))
            yield Change("grants in a random access response",
                         {"RarGrants": str(min(2 * int(settings["RarGrants"]), 16))})
        if count["access_paged"] and settings["PagingNb"] != PAGING_NB[-1]:
            yield Change("paging occasions",
                         {"PagingNb": PAGING_NB[PAGING_NB.index(settings["PagingNb"]) + 1]})
        if count["access_pur_refused"] and settings.get("PurPrbs", "").isdigit():
            yield Change("PRBs for PUR", {"PurPrbs": str(2 * int(settings["PurPrbs"]))})
        if self.blocked("cce") and not self.has_mpdcch and settings["Cfi"] in ("1", "2"):
            yield Change("CCEs", {"Cfi": str(int(settings["Cfi"]) + 1)})
        if self.blocked("pucch") and settings["CcesPerPucch"] != "1":
            yield Change("PUCCH resources", {"CcesPerPucch": "1"})
        most = NARROWBANDS[int(settings["Prbs"])]
        if self.has_mpdcch and self.narrowbands() < most:
            yield Change("narrowbands", {"Narrowbands": str(min(self.more_narrowbands(), most))})

    def wider(self) -> Iterator[Change]:
        """Twice the bandwidth at the same power in each PRB, which brings more of most others."""
        prbs = int(self.settings["Prbs"])
        if prbs in WIDER:
            power = float(self.settings["EnbTxPower"]) + 10 * math.log10(WIDER[prbs] / prbs)
            flags = {"Prbs": str(WIDER[prbs]), "EnbTxPower": f"{power:.1f}"}
            if self.has_mpdcch:
                flags["Narrowbands"] = str(min(self.more_narrowbands(), NARROWBANDS[WIDER[prbs]]))
            yield Change("bandwidth", flags)

    def most_short(self) -> str:
        """The resource that the counters point to, where no experiment tells."""
        count = self.count
        refused = self.db.value("SELECT 1 FROM ues WHERE run_id = ? AND refusal = 'cell_full' "
                                "LIMIT 1", self.run)
        if refused or count["access_cell_full"] > count["access_no_room"]:
            return "connections"
        if count["collisions_prach"] > max(count["prach_sent"] / 2, 10 * count["access_no_room"]):
            return "preambles"
        cause = max(["cce", "prb", "pucch", "ce_share"], key=lambda c: count[f"blocked_{c}_ce"])
        if not self.blocked(cause):
            return "unknown"
        return {"pucch": "PUCCH resources", "ce_share": "CeShare"}.get(
            cause, "narrowbands" if self.has_mpdcch else "CCEs" if cause == "cce" else "bandwidth")

    def use_of_narrowbands(self) -> tuple[float, float] | None:
        """The shares of their narrowbands that the CE UEs took, down and up."""
        if not self.has_mpdcch or not self.count["pdsch_available"]:
            return None
        count, prbs = self.count, 6 * self.narrowbands()
        subframes = count["pdsch_available"] / int(self.settings["Prbs"])
        down = (count["pdsch_used_ce"] + count["mpdcch_used_ce"] / 4) / (prbs * subframes)
        if self.settings["TddConfig"] != "Fdd":
            subframes = 1000 * self.db.value("SELECT simulated_s FROM runs WHERE run_id = ?",
                                             self.run) - subframes
        return min(down, 1), min(count["pusch_used_ce"] / (prbs * subframes), 1)

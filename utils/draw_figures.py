"""Draws the manual's timelines and PUCCH regions from real runs.

Usage: draw_figures.py MTC_SIM FOLDER
"""

import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from matplotlib.figure import Figure
from matplotlib.patches import Patch

from mtc_study.database import Database
from mtc_study.grid import resource_grid

COLOURS = {"pdcch": "#0072b2", "pdsch": "#56b4e9", "pusch": "#e69f00", "pucch": "#d55e00",
           "phich": "#009e73"}
ONE_METER = ("normalUes=0 ceUes=1 couplingLoss=120 MeasurementError=0 duration=1s drain=1s "
             "ulPeriod=0 dlPeriod=1s ControlRepetitions=8 DataRepetitions=16 AckRepetitions=4")
USERS = {"requests": "0.5", "normal UEs": "#0072b2", "CE level 0": "#e69f00",
         "CE level 1": "#d55e00", "CE level 2": "#cc79a7", "CE level 3": "#009e73"}
BUSY_CELL = ("Prbs=25 normalUes=60 normalCouplingLoss=100 normalDlRate=20kbps normalUlRate=1kbps "
             "normalBytes=20 ceUes=200 couplingLoss=100,101,102,103 CeLevelLoss=100,101,102,103 "
             "ControlRepetitions=1 DataRepetitions=1 dlPeriod=1s ulPeriod=2s duration=4s")
BOTH_WAYS = "dlPeriod=10ms ulPeriod=10ms dlBytes=100 ulBytes=100"
UPLINK = "dlPeriod=0 ulPeriod=10ms ulBytes=100"


class Chart(NamedTuple):
    name: str
    flags: str
    rows: list[str]  # What follows "|" in a row is left out of its label.
    subframes: int
    after: int = 0
    numbered: str = ""  # The channel whose first CCE or PRB is written on it.


def each(setting: str, values: str) -> list[str]:
    return [f"{setting}={value}" for value in values.split()]


CHARTS = [
    Chart("timing", "", [
        "DataTiming=AfterControl", "DataTiming=FromControlStart DataStartOffset=12",
        "DataTiming=WithControl", "DataTiming=AfterControlAck", "DataTiming=Periodic DataPeriod=20",
        "AckPeriod=40", "ValidSubframes=1111011110"], 70),
    Chart("grants", "GrantPeriod=40 GrantOffset=0", [
        "Grant=Dynamic", "Grant=Short|ControlRepetitions=4", "Grant=Configured",
        "Grant=SemiPersistent"], 200),
    Chart("collisions", f"{BOTH_WAYS} ControlPeriod=32 DataRepetitions=32", [
        *each("ControlDataCollision", "Defer AbortData Suspend SuspendAndListen Ignore"),
        "ControlPuschCollision=NoUplinkGrant",
        f"ControlPuschCollision=LateUplinkGrant|{UPLINK} ControlPeriod=8"], 200, after=200),
    Chart("pbch", "Prbs=6 PbchSubframes=9 ControlRepetitions=4 DataRepetitions=4 ControlPeriod=10 "
          "ControlOffset=4", [
              "PbchCollision=Avoid|ControlPeriod=4 ControlOffset=0",
              *each("PbchCollision", "Postpone Drop RateMatch Ignore")], 20),
    Chart("counts", "ControlRepetitions=4,8 ControlPeriod=40 EnbTxPower=16 couplingLoss=127 "
          "dlBytes=1 ns3::MtcUeNetDevice::ReceiverLoss=-20", [
              *each("RepetitionIndication",
                    "DciField NominalFlag Signature Rnti DciSize SearchSpace None"),
              "RepetitionIndication=AssumeMaximum|couplingLoss=100",
              "DataIndication=AssumeMaximum|couplingLoss=100 DataRepetitions=4,16",
              "DataIndication=Signature|couplingLoss=100 DataRepetitions=4,16 "
              "HarqFeedback=AckOnly"], 39),
    Chart("power", "couplingLoss=148 dlBytes=100 DataRepetitions=4,32", [
        *(f"{row}|dlBytes=20 DataRepetitions=32"
          for row in ["EarlyStop=false", "EarlyStop=true", "MinRepetitions=28"]),
        "PowerBoost=0", "PowerBoost=6"], 50),
    Chart("candidates", "", each(
        "CandidateRule", "SameCces SameIndex FirstCandidate FixedHash"), 32, numbered="pdcch"),
    Chart("hopping", "ControlPeriod=48", [
        "HoppingInterval=4", "HoppingInterval=4 RetuneSubframes=2", "HoppingByCount=true"], 45,
        numbered="pdsch"),
]


def query(program: str, flags: str, sql: str) -> list[Any]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "run.db")
        subprocess.run([program, "--quiet", "--detail=Transmissions", f"--db={path}",
                        "--profile=PdcchBundling",
                        *(f"--{flag}" for flag in flags.split())], check=True)
        with closing(sqlite3.connect(path)) as db:
            return db.execute(sql).fetchall()


def add_key(axes: Any, keys: list[Any]) -> None:
    axes.legend(handles=keys, ncols=len(keys), fontsize=7, frameon=False, loc="lower right",
                bbox_to_anchor=(1, 1))


def draw_timelines(program: str, chart: Chart) -> Figure:
    figure = Figure(figsize=(9, 1.3 + 0.5 * len(chart.rows)), layout="constrained")
    axes = figure.subplots()
    for y, row in enumerate(chart.rows):
        pieces = query(program, f"{ONE_METER} {chart.flags} {row.replace('|', ' ')}", f"""
            SELECT channel, outcome, o.first_subframe, o.last_subframe, first_unit
            FROM transmissions t JOIN occupancy o USING (tx_id)
            WHERE content != 'sr' AND t.first_subframe >= {chart.after} ORDER BY 3""")
        origin = next((piece[2] for piece in pieces if piece[0] == "pdcch"), pieces[0][2])
        for channel, outcome, first, last, unit in pieces:
            lane = {"pdcch": -0.4, "phich": -0.4, "pdsch": -0.14}.get(channel, 0.12)
            axes.broken_barh([(first - origin, last - first + 1)], (y + lane, 0.26),
                             facecolor=COLOURS[channel], edgecolor="white",
                             hatch="" if outcome == "decoded" else "////")
            if channel == chart.numbered and last - origin < chart.subframes:
                axes.text((first + last + 1) / 2 - origin, y + lane + 0.14, unit, ha="center",
                          va="center", fontsize=7, color="white" if channel == "pdcch" else "black")
        axes.axhline(y + 0.5, color="0.85", linewidth=0.5)
    axes.set_yticks(range(len(chart.rows)),
                    [row.split("|")[0].replace(" ", "\n") for row in chart.rows], fontsize=8)
    note = "; numbers are the first CCE or PRB" if chart.numbered else ""
    axes.set(xlim=(0, chart.subframes), ylim=(len(chart.rows) - 0.5, -0.5),
             xlabel=f"Subframes from the start of the exchange{note}")
    axes.xaxis.get_major_locator().set_params(integer=True)
    keys = [Patch(color=colour, label=name.upper()) for name, colour in COLOURS.items()]
    keys.append(Patch(facecolor="0.5", edgecolor="white", hatch="////", label="unheard, collided"))
    add_key(axes, keys)
    return figure


def draw_regions(program: str) -> Figure:
    schemes = [*each("PucchSeparation", "Offset Mirrored MirroredSwapped Shared"),
               "PucchPerLevel=false", "CePucchDeltaShift=1", "CcesPerPucch=1"]
    figure = Figure(figsize=(9, 3.2), layout="constrained")
    axes = figure.subplots()
    for y, scheme in enumerate(schemes):
        used = query(program, f"{BUSY_CELL} {scheme}", """
            SELECT DISTINCT first_unit,
                   CASE WHEN content = 'sr' THEN 'requests' WHEN kind = 'normal' THEN 'normal UEs'
                        ELSE 'CE level ' || ce_level END
            FROM transmissions JOIN occupancy USING (tx_id) JOIN ues USING (ue_id)
            WHERE grid = 'pucch'""")
        for unit, user in used:
            axes.broken_barh([(unit / 36, 1 / 36)], (y - (0 if "CE" in user else 0.4), 0.4),
                             facecolor=USERS[user])
        axes.axhline(y + 0.5, color="0.85", linewidth=0.5)
    axes.set_yticks(range(len(schemes)), schemes, fontsize=8)
    axes.set(xlim=(0, 7), ylim=(len(schemes) - 0.5, -0.5),
             xlabel="PRB pairs from the band's edge; PUSCH lies to the right")
    axes.grid(axis="x")
    add_key(axes, [Patch(color=colour, label=user) for user, colour in USERS.items()])
    return figure


def draw_grid(program: str) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "run.db")
        subprocess.run([program, "--quiet", "--detail=Transmissions", f"--db={path}",
                        "--duration=3s", "--ceUes=3000"], check=True)
        figure = resource_grid(Database(path), 1, None)
    figure.set_figheight(5.2)
    return figure


def main(program: str, folder: str) -> None:
    draw_grid(program).savefig(Path(folder, "grid.png"), dpi=90)
    draw_regions(program).savefig(Path(folder, "pucch.png"), dpi=100)
    for chart in CHARTS:
        draw_timelines(program, chart).savefig(Path(folder, f"{chart.name}.png"), dpi=100)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])

"""The releases and features that compare_releases.py measures, and the traffic for each."""

from typing import NamedTuple

COMMON = "normalUes=0 ulPeriod=0 dlPeriod=0 Strict=false"
LOSSES = [144, 154, 164]


class Traffic(NamedTuple):
    name: str
    meaning: str
    flags: str  # {period} stands for the time between a device's packets.
    is_periodic: bool = False


class Row(NamedTuple):
    """`flags` on top of `common`, set against `common` alone."""

    flags: str
    traffic: Traffic
    price: str
    common: str = "profile=Rel13"


REPORT = Traffic("report", "32 bytes up, from power saving mode",
                 "ulPeriod={period} ulBytes=32 Sleep=Psm")
SHORT = Traffic("short report", "20 bytes up, from power saving mode",
                "ulPeriod={period} ulBytes=20 Sleep=Psm")
QUERY = Traffic("query", "32 bytes up, which 32 bytes down answer",
                "ulPeriod={period} ulBytes=32 replyPercent=100 replyBytes=32 Sleep=Psm")
PERIODIC = Traffic("periodic report", "a report at fixed intervals that are a period of PUR",
                   "ulPeriod={period} ulBytes=32 Sleep=Psm", True)
UPLOAD = Traffic("upload", "1,000 bytes up, from power saving mode",
                 "ulPeriod={period} ulBytes=1000 Sleep=Psm")
COMMAND = Traffic("command", "32 bytes down, to a device in DRX",
                  "dlPeriod={period} dlBytes=32 Sleep=Drx")
DOWNLOAD = Traffic("download", "2,000 bytes down, to a device in DRX",
                   "dlPeriod={period} dlBytes=2000 Sleep=Drx")

HINT = "profile=Rel13 Release=Hint"
EARLY = HINT + " Connection=EarlyData"

RELEASES = [Row(f"profile=Rel{release}", traffic, "") for traffic in
            [REPORT, UPLOAD, COMMAND, DOWNLOAD] for release in [14, 15, 16]]

FEATURES = [
    Row("LargePuschBlocks=true", UPLOAD, "Coarser steps between small blocks", HINT),
    Row("TenHarqProcesses=true HarqAckBundling=true DynamicAckDelay=true", DOWNLOAD,
        "5 more bits in each DCI; one error repeats up to four blocks", HINT),
    Row("ExtraPuschRepetitions=true", UPLOAD, "1 more bit in each DCI", HINT),
    Row("ExtraPucchRepetitions=true", COMMAND,
        "Longer HARQ-ACKs; a scheduling request takes a whole resource", HINT),
    Row("Release=Hint", REPORT, "A packet that comes after all has to wait for paging"),
    Row("Connection=EarlyData", REPORT, "Half of the preambles; a collision wastes a long "
        "message 3", HINT),
    Row("SmallEarlyData=true", SHORT, "The eNB reserves all repetitions nevertheless", EARLY),
    Row("DownlinkEarlyData=true", QUERY, "A long message 4, sized without a measurement", EARLY),
    Row("SubPrb=true", UPLOAD, "1 or 2 more bits in each DCI; a slightly longer PUSCH", HINT),
    Row("WakeUpSignal=true", COMMAND, "2 PRBs before each page, and its lead; missed signals",
        HINT),
    Row("UplinkHarqAck=true", UPLOAD, "A DCI for each block that ends early",
        HINT + " Duplex=Full"),
    Row("CeTxPower=14 PowerClass6=true PowerClass6Offset=-6", REPORT,
        "9 dB of the uplink's coverage", HINT),
    Row("BarredLevel=3", REPORT, "The devices of that level are not served", HINT),
    Row("ResynchronisationSignal=true", REPORT, "0.8% of the downlink, all the time", HINT),
    Row("Connection=Pur PurPeriod={period}", PERIODIC,
        "Occasions that are reserved whether or not they are used",
        EARLY + " SmallEarlyData=true SubPrb=true OverloadControl=Adaptive"),
    Row("MultiTbUplink=true", UPLOAD, "4 more bits in each DCI", HINT),
    Row("MultiTbDownlink=true MultiTbAckBundling=true", DOWNLOAD,
        "4 to 7 more bits in each DCI", HINT),
    Row("LteControlRegion=true", DOWNLOAD, "The PDCCH of normal UEs loses those PRBs", HINT),
    Row("QualityReport=true QualityReportBits=4", REPORT, "2 more bytes in message 3",
        HINT + " ns3::MtcUeNetDevice::ReceiverLoss=3"),
    Row("MtEarlyData=true", COMMAND, "A longer paging message", HINT),
    Row("GroupWakeUpSignal=true", COMMAND, "None that the model has",
        HINT + " WakeUpSignal=true"),
]

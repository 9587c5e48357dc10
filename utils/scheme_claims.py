"""What each scheme is said to gain and to cost, and where. compare_schemes.py measures it."""

from typing import NamedTuple


class Measure(NamedTuple):
    title: str
    sql: str  # An expression over the database of one run.
    more_is_better: bool = False


class Scenario(NamedTuple):
    name: str
    meaning: str
    flags: str


class Claim(NamedTuple):
    scenario: Scenario
    measure: Measure
    why_none: str = ""  # If given, the claim is that there is no such gain or price.


class Scheme(NamedTuple):
    flags: str
    against: str
    gain: Claim
    price: Claim


def scheme(flags: str, against: str, gain: Claim, price: Claim) -> Scheme:
    """`against` is either flags, or another value for the first of `flags`."""
    return Scheme(flags, against if "=" in against else f"{flags.split('=')[0]}={against}",
                  gain, price)


def counter(name: str) -> str:
    return f"(SELECT total(value) FROM counters WHERE name = '{name}')"


def per_packet(name: str) -> str:
    return f"{counter(name)} / (SELECT sum(delivered) FROM summary WHERE kind = 'ce')"


def delay(direction: str, kind: str = "ce") -> str:
    return ("1000 * avg(finished_s - created_s) FROM packets JOIN ues USING (ue_id) "
            f"WHERE outcome = 'delivered' AND direction = '{direction}' AND kind = '{kind}'")


def kbps(direction: str, kind: str) -> str:
    return f"throughput_bps / 1000 FROM summary WHERE direction = '{direction}' AND kind = '{kind}'"


DL_DELAY = Measure("downlink delay in ms", delay("dl"))
UL_DELAY = Measure("uplink delay in ms", delay("ul"))
DL_RATE = Measure("meters' downlink in kbit/s", kbps("dl", "ce"), True)
UL_RATE = Measure("meters' uplink in kbit/s", kbps("ul", "ce"), True)
PHONE_DL = Measure("phones' downlink in kbit/s", kbps("dl", "normal"), True)
PHONE_UL = Measure("phones' uplink in kbit/s", kbps("ul", "normal"), True)
DELIVERED = Measure("% delivered", "100.0 * sum(delivered) / sum(offered) FROM summary", True)
ENERGY = Measure("mJ a meter", "1000 * avg(energy_j) FROM ues WHERE kind = 'ce'")
PACKET_ENERGY = Measure("mJ a packet", "1000 * sum(energy_j) / (SELECT sum(delivered) "
                        "FROM summary) FROM ues")
CCES = Measure("CCEs x subframes a packet", per_packet("pdcch_used_ce"))
DL_PRBS = Measure("PDSCH PRBs x subframes a packet", per_packet("pdsch_used_ce"))
UL_PRBS = Measure("PUSCH PRBs x subframes a packet", per_packet("pusch_used_ce"))
PUCCH_USED = Measure("PUCCH resources x subframes a packet", per_packet("pucch_used_ce"))
RECEIVING = Measure("subframes received a packet", per_packet("receive_subframes"))
BLIND_DECODES = Measure("blind decodes a packet", per_packet("blind_decodes"))
BUFFER = Measure("subframes buffered", counter("buffer_peak_subframes"))
MISJUDGED = Measure("misjudged counts", counter("misjudged_counts"))
RETRANSMISSIONS = Measure("retransmissions", counter("retransmissions"))
CCE_BLOCKING = Measure("grants blocked for CCEs", counter("blocked_cce"))
PRB_BLOCKING = Measure("grants blocked for PRBs", counter("blocked_prb"))
PUCCH_BLOCKING = Measure("grants blocked for the PUCCH", counter("blocked_pucch"))
PUCCH_COLLISIONS = Measure("PUCCH collisions", counter("collisions_pucch"))
PDSCH_COLLISIONS = Measure("PDSCH collisions", counter("collisions_pdsch"))
PUCCH_PRBS = Measure("PRBs of the PUCCH",
                     f"{counter('pucch_prbs')} / (SELECT 1000 * simulated_s FROM runs)")
EPDCCH_PRBS = Measure("PRBs x subframes of the EPDCCH", counter("epdcch_prbs"))
ECCES = Measure("ECCEs a grant", f"{counter('epdcch_used')} / {counter('epdcch_sent')}")
ECCES_A_PACKET = Measure("ECCEs x subframes a packet", per_packet("epdcch_used_ce"))
PREAMBLES = Measure("preambles a packet", per_packet("prach_sent"))
MISSED = Measure("% of grants missed",
                 "100 * avg(NOT decoded) FROM transmissions WHERE content LIKE '%grant'")
ACQUISITION = Measure(
    "ms from a report to its first preamble",
    "avg(start - 1000 * created_s) FROM packets JOIN (SELECT ue_id, min(first_subframe) start "
    "FROM transmissions WHERE channel = 'prach' GROUP BY ue_id) USING (ue_id)")
LEAST_SERVED = Measure(
    "bytes to the least served UE",
    "min(n) FROM (SELECT total(bytes * (outcome = 'delivered')) n FROM packets GROUP BY ue_id)",
    True)
RNTIS = Measure("RNTIs taken", "max(rnti) - 60 FROM transmissions")
DCIS = Measure("DCIs a block", f"{counter('pdcch_sent')} / {counter('pdsch_sent')}")
ACK_DELAY = Measure(
    "ms to a secondary's acknowledgement",
    "avg(a.first_subframe - d.last_subframe) FROM transmissions a JOIN transmissions d "
    "ON d.run_id = a.run_id AND d.tx_id = a.cause_tx_id WHERE a.content = 'ack' AND d.carrier = 1")
ACK_BITS = Measure(
    "most acknowledgements in a subframe",
    "max(n) FROM (SELECT count(*) n FROM transmissions WHERE content = 'ack' "
    "GROUP BY first_subframe)")
ACKS_LOST = Measure("% of the PUCCH lost",
                    f"100 * {counter('pucch_lost')} / {counter('pucch_sent')}")

COMMON = "profile=PdcchBundling normalUes=0 ceUes=0 ulPeriod=0 normalUlRate=0 drain=0"
EXACT = "MeasurementError=0 TargetBler=0.001"
FULL_DL = "normalUes=1 normalCouplingLoss=100 normalDlRate=50Mbps normalBytes=1500"
ONE_METER = f"{EXACT} ceUes=1 couplingLoss=120 ControlRepetitions=8 AckRepetitions=4"
WORSE_BY = "ns3::MtcUeNetDevice::ReceiverLoss"


def variant(base: Scenario, name: str, difference: str, flags: str) -> Scenario:
    return Scenario(name, f"As *{base.name}*, {difference}.", f"{base.flags} {flags}")


METERS = Scenario(
    "meters", "Meters of three CE levels have a small packet each way now and then.",
    "ceUes=60 couplingLoss=142,148,154 traffic=Poisson ulPeriod=5s dlPeriod=5s duration=15s "
    "drain=10s")
UNTOLD = variant(METERS, "untold", "but nothing tells them the count of control",
                 "RepetitionIndication=None ceUes=21")
LARGE = variant(METERS, "large packets", "with fewer meters and packets of 200 bytes",
                "ceUes=21 ulBytes=200 dlBytes=200")
MOVING = variant(METERS, "fast fading", "in fading of 5 Hz", "Fading=Epa5")
DEEP = Scenario(
    "deep", "Many meters that need long control get one packet each, so each DCI bit matters.",
    "ceUes=800 couplingLoss=147,149,153,155 dlPeriod=60s duration=60s drain=2s")
SHORTEST = variant(DEEP, "shortest count", "but all take the shortest count, which is never "
                   "misjudged", "couplingLoss=147,148,149,150 ControlRepetitions=8,64,128,256")
CROWD = Scenario(
    "crowd", "Meters near the cell have so many small packets that the CCEs run short.",
    f"{EXACT} ceUes=100 couplingLoss=120 dlPeriod=25ms dlBytes=4 ControlRepetitions=1,2,4 "
    "DataRepetitions=1 AckRepetitions=1 CeShare=1 Cfi=1 duration=300ms")
FAR_CROWD = variant(CROWD, "far crowd", "with fewer meters that need more CCEs",
                    "couplingLoss=140 ceUes=30 traffic=Poisson duration=1s")
ONE_COUNT = variant(CROWD, "one count", "with control of 4 subframes for all",
                    "ControlRepetitions=4 Cfi=2 dlPeriod=40ms traffic=Poisson")
PAUSES = variant(ONE_COUNT, "pauses", "and a control occasion every 16", "ControlPeriod=16")
BESIDE = Scenario(
    "beside a phone", "Meters share the cell with a phone that takes all that it can get.",
    f"{FULL_DL} normalUlRate=30Mbps ceUes=60 couplingLoss=142,148,154 ulPeriod=1s dlPeriod=1s "
    "duration=1s")
FAR = variant(BESIDE, "far meters", "with more of them, all in CE level 2",
              "couplingLoss=154 ceUes=150")
NEAR = variant(BESIDE, "near meters", "but they are near and have one count of data",
               "couplingLoss=135 DataRepetitions=16 ulPeriod=0 normalUlRate=0")
DEAF = Scenario(
    "deaf", "The receivers of the meters are 25 dB worse than the eNB knows, beside a busy phone.",
    f"{FULL_DL} ceUes=4 couplingLoss=148 {WORSE_BY}=25 dlPeriod=10ms ControlRepetitions=8 "
    "DataRepetitions=64 duration=1s")
DOWNLOAD = Scenario(
    "download", "A meter gets PDSCH bundles that span control occasions, and reports meanwhile.",
    f"{ONE_METER} ControlPeriod=32 DataRepetitions=128 dlPeriod=100ms dlBytes=100 "
    "traffic=Poisson ulPeriod=2s duration=100s")
FAR_DOWNLOAD = Scenario(
    "far download", "A meter needs all of each PDSCH bundle, which spans a control occasion.",
    f"{ONE_METER} couplingLoss=157 ControlRepetitions=64 ControlPeriod=128 DataRepetitions=128 "
    "AckRepetitions=32 dlPeriod=100ms dlBytes=100 duration=20s")
UPLOAD = Scenario(
    "upload", "A meter sends long PUSCH bundles without a pause, and gets a packet now and then.",
    f"{ONE_METER} DataRepetitions=32 ulPeriod=25ms ulBytes=100 traffic=Poisson dlPeriod=500ms "
    "duration=30s")
QUICK_UPLOAD = variant(UPLOAD, "late grants", "with late uplink grants in any subframe",
                       "ControlPuschCollision=LateUplinkGrant ControlPeriod=1 "
                       "ControlRepetitions=4 duration=10s")
BOTH_WAYS = variant(UPLOAD, "both ways", "with 8 HARQ processes and as much downlink",
                    "HarqProcesses=8 dlPeriod=25ms dlBytes=100 duration=3s")
COARSE = Scenario(
    "coarse counts", "The only count of data is far more than the meters need.",
    "ceUes=30 couplingLoss=146 DataRepetitions=64 dlPeriod=2s duration=10s drain=2s")
POOR = Scenario(
    "poor receivers", "The receivers of the meters are 6 dB worse than the eNB knows.",
    f"ceUes=30 couplingLoss=147 {WORSE_BY}=6 dlPeriod=5s dlBytes=90 ControlRepetitions=64 "
    "DataRepetitions=2,4,8,16,32,64,128,256 duration=30s drain=5s")
GOOD = Scenario(
    "good receivers", "Meters only send, and their receivers are 6 dB better than the eNB knows.",
    f"ceUes=10 couplingLoss=148,152 {WORSE_BY}=-6 ulPeriod=5s duration=100s drain=5s")
OFTEN_ASKED = Scenario(
    "often asked", "Meters only send, and every grant may ask them for a report.",
    "ceUes=10 couplingLoss=148,152 ReportPeriod=1 ulPeriod=5s duration=100s drain=5s")
REPORTS_FROM_AFAR = Scenario(
    "long control", "Meters sleep between reports, and their control is far longer than they need.",
    "Access=RandomAccess ceUes=10 couplingLoss=142 ControlRepetitions=64 ulPeriod=20s "
    "duration=20s drain=5s")
SLOW_EPDCCH = Scenario(
    "slow EPDCCH", "Meters have their control on the EPDCCH, in fading of 1 Hz, and data hops.",
    "CeControlChannel=Epdcch HoppingInterval=4 Fading=Epa1 ceUes=30 couplingLoss=148,154 "
    "ulPeriod=10s dlPeriod=10s duration=60s")
SHORT_STAYS = variant(SLOW_EPDCCH, "short stays", "but without fading, and with a hop in every "
                      "subframe", "Fading=None HoppingInterval=1 duration=10s")
POOR_CONTROL = variant(POOR, "poor control", "by 4 dB, and grants are missed too",
                       f"{WORSE_BY}=4 ControlRepetitions=1,2,4,8,16,32,64")
FADING = Scenario(
    "slow fading", "Meters that stand still report over a channel that varies with frequency.",
    "Fading=Etu1 MeasurementError=0 ceUes=400 couplingLoss=146 DataRepetitions=32 ulPeriod=60s "
    "duration=60s drain=5s")
NARROW = Scenario(
    "narrow", "In a cell of 6 PRBs, PDSCH bundles meet the copies of the PBCH.",
    f"{EXACT} Prbs=6 PbchSubframes=9 CeShare=1 ceUes=10 couplingLoss=146 ControlRepetitions=4 "
    "CeLevelLoss=146,146,146,146 DataRepetitions=8 AckRepetitions=4 traffic=Poisson dlPeriod=2s "
    "duration=40s drain=1s")
MANY_COPIES = variant(
    NARROW, "many copies", "with three copies, and one meter that gets all that it can",
    "PbchSubframes=3,6,9 PbchExtent=WholeSubframe PbchCollision=RateMatch ceUes=1 couplingLoss=154 "
    "CeLevelLoss=154,154,154,154 ControlRepetitions=32 AckRepetitions=16 dlPeriod=50ms "
    "dlBytes=100 duration=10s drain=0")
ACKS = Scenario(
    "acknowledgements", "Phones and meters get many small packets.",
    "normalUes=20 normalCouplingLoss=110 normalBytes=50 normalDlRate=100kbps ceUes=400 "
    "couplingLoss=135,145,151 dlPeriod=700ms duration=700ms")
FEW_ACKS = variant(ACKS, "few meters", "with few meters", "ceUes=30 duration=400ms")
BLIND = variant(ACKS, "blind", "but only meters, and without looking ahead",
                "PucchLookAhead=false normalUes=0 duration=1400ms")
LEVELS = variant(BLIND, "aggregation levels", "with control of one subframe at several levels",
                 "couplingLoss=135,141,144 ControlRepetitions=1 AckRepetitions=4 "
                 "DataRepetitions=4 dlPeriod=300ms duration=1s")
NEIGHBOURS = Scenario(
    "near and far", "Near and far meters answer in the same subframes, without repetition.",
    "ceUes=200 couplingLoss=120,144 CeLevelLoss=144,144,144,144 ControlRepetitions=1 "
    "AckRepetitions=1 DataRepetitions=1,4 dlPeriod=50ms dlBytes=4 CeShare=1 duration=400ms")
LONG_ACKS = Scenario(
    "long acknowledgements", "A few meters have short control and long acknowledgements, and the "
    "scheduler does not look ahead.",
    "ceUes=16 couplingLoss=120 ControlRepetitions=2 AckRepetitions=16 DataRepetitions=1 "
    "traffic=Poisson dlPeriod=40ms dlBytes=4 PucchLookAhead=false duration=2s")
PHONE = Scenario("one phone", "A phone near the cell takes all that it can get.",
                 f"{FULL_DL} normalUlRate=30Mbps duration=200ms")
PHONES = Scenario(
    "many phones", "Phones have so many small packets that the control channel runs short.",
    "normalUes=60 normalCouplingLoss=100 normalBytes=10 normalDlRate=27kbps Cfi=2 duration=150ms")
BOTH = variant(PHONES, "both channels", "and they monitor the EPDCCH too", "ControlMonitoring=Both")
EPDCCH = variant(PHONE, "EPDCCH", "with its grants on the EPDCCH and a dynamic CFI. Only with "
                 "that does `EpdcchPucch=AfterActualCces` save PRBs against `OwnOffset`",
                 "ControlMonitoring=Epdcch Cfi=Dynamic")
SMALL_CFI = variant(EPDCCH, "CFI 1", "with the CFI fixed at 1", "Cfi=1")
UNEQUAL = Scenario(
    "unequal phones", "Near and far phones ask for more than the cell has.",
    "normalUes=6 normalCouplingLoss=100,120,141 normalDlRate=8Mbps duration=400ms")
SECTORS = Scenario(
    "sectors", "Three sectors with busy phones disturb each other's meters.",
    "cells=3 siteDistance=500 normalUes=9 normalDlRate=10Mbps normalBytes=1500 ceUes=150 "
    "dlPeriod=300ms dlBytes=100 duration=300ms")
EDGE = Scenario(
    "edge", "A phone beyond the usual edge of the cell has its grants on the EPDCCH.",
    f"{EXACT} ControlMonitoring=Epdcch NormalMaxLoss=160 normalUes=1 normalCouplingLoss=150 "
    "normalBytes=10 normalDlRate=80kbps duration=1s")
FIXED = variant(EDGE, "fixed start", "where it needs no PCFICH to find them", "EpdcchStart=Fixed")
EDGE_FADING = variant(
    EDGE, "EPDCCH in fading", "but nearer, with one antenna at each end and fast fading",
    "Fading=Etu70 AntennaPorts=1 UeRxAntennas=1 EpdcchPrbs=0,15,33,49 EpdcchCandidates=0,0,4,0 "
    "normalCouplingLoss=131")
SPECIAL = Scenario(
    "special subframes", "Meters get packets in TDD, where special subframes have no PDSCH.",
    "TddConfig=0 SpecialSubframeConfig=0 ceUes=20 couplingLoss=146 DataRepetitions=16 "
    "dlPeriod=2s duration=10s drain=2s")
FAR_SPECIAL = variant(SPECIAL, "far in TDD", "but they need every subframe of a bundle",
                      "couplingLoss=152 dlBytes=200 dlPeriod=10s duration=20s drain=10s")
CARRIERS = Scenario(
    "carriers", "A phone fills two carriers. In four subframes of a frame the secondary is "
    "downlink while the primary is uplink. `SecondaryAckTiming=Nearest` and "
    "`CrossCarrier=MultiSubframe` act only in such subframes.",
    f"{FULL_DL} {EXACT} TddConfig=0 SecondaryTddConfigs=2 duration=200ms")
CARRIERS_6 = variant(CARRIERS, "primary 6", "with configuration 6 on the primary", "TddConfig=6")
BUSY_CARRIERS = variant(CARRIERS, "busy carriers", "with many phones and small packets",
                        "normalUes=30 normalBytes=20 normalDlRate=200kbps duration=100ms")
REPORTS = Scenario(
    "reports", "Under Rel13, meters wake for a report every ten minutes.",
    "profile=Rel13 ceUes=30 couplingLoss=140,148,154 ulPeriod=10min duration=1h")
NEAR_REPORTS = variant(REPORTS, "near reports", "all in CE level 0", "couplingLoss=135")
FAR_REPORTS = variant(REPORTS, "far reports", "but a few at 164 dB, and only once",
                      "couplingLoss=164 ceUes=5 ulPeriod=1h drain=1min")
FAR_BUNDLES = variant(FAR_REPORTS, "far bundles", "under PdcchBundling and at 162 dB",
                      "profile=PdcchBundling Access=RandomAccess couplingLoss=162")
POOR_REPORTS = variant(REPORTS, "poor reports", "at the edge of level 0 with receivers 3 dB worse "
                       "than the eNB knows", f"couplingLoss=143 {WORSE_BY}=3")
COMMANDS = variant(REPORTS, "commands", "and they get a packet as often",
                   "dlPeriod=10min drain=20min")
FREQUENT = variant(REPORTS, "frequent reports", "but a few report every 5 s",
                   "ceUes=9 ulPeriod=5s duration=100s")
BURST = Scenario(
    "burst", "Under Rel13, many meters wake within a second and share four preambles.",
    "profile=Rel13 ceUes=600 couplingLoss=135 Preambles=4 traffic=Burst ulPeriod=1s duration=1s "
    "drain=100s")
CONNECTED = Scenario(
    "connected", "Under Rel13, meters stay connected and get a packet now and then.",
    "profile=Rel13 Access=Connected ceUes=20 couplingLoss=140 traffic=Poisson dlPeriod=10s "
    "duration=60s drain=2s")

SHORTER_DCI = Claim(DEEP, CCES)
SCHEMES = [
    scheme("Policy=ProportionalFair", "RoundRobin",
           Claim(UNEQUAL, PHONE_DL), Claim(UNEQUAL, LEAST_SERVED)),
    scheme("Policy=OldestFirst", "RoundRobin",
           Claim(UNEQUAL, LEAST_SERVED), Claim(UNEQUAL, PHONE_DL)),
    scheme("ProtectedPrbs=0-5/6-11/12-17", "None",
           Claim(SECTORS, DL_PRBS), Claim(SECTORS, PHONE_DL)),
    scheme("ControlOffset=PerUe", "0", Claim(PAUSES, DL_DELAY),
           Claim(PAUSES, DL_RATE, "Each UE has as many occasions as before.")),
    scheme("CandidateRule=SameIndex", "SameCces",
           Claim(ONE_COUNT, CCE_BLOCKING,
                 "It spares the UE a new search space, which no figure shows."),
           Claim(ONE_COUNT, CCE_BLOCKING)),
    scheme("CandidateRule=FirstCandidate", "SameCces",
           Claim(METERS, BLIND_DECODES), Claim(ONE_COUNT, CCE_BLOCKING)),
    scheme("CandidateRule=FixedHash", "SameIndex",
           Claim(ONE_COUNT, CCE_BLOCKING),
           Claim(ONE_COUNT, DL_DELAY,
                 "Overlaps between two UEs persist, but each has six candidates.")),
    scheme("DataTiming=FromControlStart", "AfterControl",
           Claim(UNTOLD, DELIVERED), Claim(METERS, DL_DELAY)),
    scheme("DataTiming=WithControl", "AfterControl",
           Claim(METERS, DL_DELAY), Claim(METERS, BUFFER)),
    scheme("DataTiming=AfterControlAck", "AfterControl",
           Claim(DEAF, PHONE_DL), Claim(METERS, DL_DELAY)),
    scheme("DataTiming=Periodic", "AfterControl",
           Claim(UNTOLD, DELIVERED), Claim(METERS, DL_DELAY)),
    scheme("Grant=Short", "Dynamic", Claim(METERS, CCES), Claim(BESIDE, PHONE_UL)),
    scheme("ShortGrantPrbs=FromCce Grant=Short", "ShortGrantPrbs=Preset Grant=Short",
           Claim(FAR, PRB_BLOCKING),
           Claim(METERS, CCES, "The DCI keeps its size.")),
    scheme("PresetLength=Both", "None", SHORTER_DCI, Claim(LARGE, DL_DELAY)),
    scheme("Grant=Configured", "Dynamic", Claim(METERS, CCES), Claim(METERS, DL_DELAY)),
    scheme("Grant=SemiPersistent", "Dynamic", Claim(UPLOAD, CCES), Claim(METERS, DL_DELAY)),
    scheme("ControlDataCollision=AbortData", "Defer",
           Claim(DOWNLOAD, UL_DELAY), Claim(FAR_DOWNLOAD, DL_RATE)),
    scheme("ControlDataCollision=Suspend", "AbortData",
           Claim(FAR_DOWNLOAD, DL_RATE), Claim(DOWNLOAD, UL_DELAY)),
    scheme("ControlDataCollision=SuspendAndListen", "Defer",
           Claim(DOWNLOAD, UL_DELAY), Claim(DOWNLOAD, DL_RATE)),
    scheme("ControlDataCollision=Ignore", "Defer",
           Claim(DOWNLOAD, DL_RATE, "It is there to show the damage."), Claim(DOWNLOAD, MISSED)),
    scheme("ControlPuschCollision=NoUplinkGrant", "Defer",
           Claim(UPLOAD, DL_DELAY),
           Claim(UPLOAD, UL_RATE, "It needs a full-duplex UE, which no figure shows.")),
    scheme("ControlPuschCollision=LateUplinkGrant", "Defer",
           Claim(UPLOAD, UL_RATE),
           Claim(UPLOAD, PACKET_ENERGY, "It needs a second HARQ process, which no figure shows.")),
    scheme("UplinkGrantMargin=4", "0", Claim(QUICK_UPLOAD, UL_RATE),
           Claim(QUICK_UPLOAD, PACKET_ENERGY, "The same bundles are sent closer together.")),
    scheme("Duplex=HalfB", "Full",
           Claim(BOTH_WAYS, DL_RATE, "It spares the UE a duplexer, which no figure shows."),
           Claim(BOTH_WAYS, UL_RATE)),
    scheme("HarqProcesses=8", "1", Claim(LARGE, DL_DELAY),
           Claim(UPLOAD, PACKET_ENERGY, "It needs more soft buffer, which no figure shows.")),
    scheme("PbchSubframes=9", "None", Claim(FAR_REPORTS, ACQUISITION), Claim(NARROW, DL_DELAY)),
    scheme("PbchExtent=WholeSubframe", "FourSymbols",
           Claim(FAR_BUNDLES, ACQUISITION), Claim(MANY_COPIES, DL_RATE)),
    scheme("PbchCollision=Postpone", "Avoid",
           Claim(NARROW, DL_DELAY), Claim(NARROW, DL_PRBS, "The bundle keeps all its subframes.")),
    scheme("PbchCollision=Drop", "Postpone", Claim(NARROW, DL_DELAY), Claim(MANY_COPIES, DL_RATE)),
    scheme("PbchCollision=RateMatch", "Postpone",
           Claim(NARROW, DL_DELAY), Claim(MANY_COPIES, DL_PRBS)),
    scheme("PbchCollision=Ignore", "Avoid",
           Claim(NARROW, DL_DELAY), Claim(NARROW, PDSCH_COLLISIONS)),
    scheme("RepetitionIndication=NominalFlag", "DciField", SHORTER_DCI, Claim(MOVING, MISJUDGED)),
    scheme("RepetitionIndication=Signature", "DciField", SHORTER_DCI, Claim(METERS, BLIND_DECODES)),
    scheme("RepetitionIndication=Rnti", "DciField", SHORTER_DCI, Claim(METERS, RNTIS)),
    scheme("RepetitionIndication=DciSize", "DciField",
           Claim(SHORTEST, CCES), Claim(METERS, BLIND_DECODES)),
    scheme("RepetitionIndication=SearchSpace", "DciField", SHORTER_DCI, Claim(CROWD, CCE_BLOCKING)),
    scheme("SearchSpaceSplit=Alternating RepetitionIndication=SearchSpace",
           "SearchSpaceSplit=Fixed RepetitionIndication=SearchSpace",
           Claim(CROWD, CCE_BLOCKING, "Each count has as many candidates as before."),
           Claim(FAR_CROWD, CCE_BLOCKING)),
    scheme("RepetitionIndication=AssumeMaximum", "DciField", SHORTER_DCI, Claim(METERS, DL_DELAY)),
    scheme("RepetitionIndication=None", "DciField",
           Claim(UNTOLD, CCES, "It is there to show the damage."), Claim(UNTOLD, DELIVERED)),
    scheme("DataIndication=AssumeMaximum", "Dci", SHORTER_DCI, Claim(METERS, DL_DELAY)),
    scheme("DataIndication=Signature HarqFeedback=AckOnly",
           "DataIndication=Dci HarqFeedback=AckOnly", SHORTER_DCI, Claim(POOR, RECEIVING)),
    scheme("HarqFeedback=AckOnly", "AckNack",
           Claim(POOR, PUCCH_USED), Claim(POOR_CONTROL, DL_PRBS)),
    scheme("EarlyStop=true", "false", Claim(COARSE, DL_PRBS), Claim(POOR, RETRANSMISSIONS)),
    scheme("MinRepetitions=32", "EarlyStop=true",
           Claim(POOR, RETRANSMISSIONS), Claim(COARSE, DL_PRBS)),
    scheme("PowerBoost=6", "0", Claim(METERS, DL_DELAY), Claim(NEAR, PHONE_DL)),
    scheme("RepetitionReport=Requested", "Off", Claim(POOR, RETRANSMISSIONS), Claim(POOR, UL_PRBS)),
    scheme("RepetitionReport=OnChange", "Off", Claim(POOR, RETRANSMISSIONS), Claim(POOR, UL_PRBS)),
    scheme("HoppingInterval=8 HoppingNarrowbands=4", "0",
           Claim(FADING, RETRANSMISSIONS), Claim(BESIDE, PHONE_UL)),
    scheme("ControlDecoding=EverySubframe", "AtCounts",
           Claim(REPORTS_FROM_AFAR, PACKET_ENERGY), Claim(METERS, BLIND_DECODES)),
    scheme("ControlEarlyStop=true", "false", Claim(METERS, CCES), Claim(METERS, BLIND_DECODES)),
    scheme("ControlPowerBoost=6", "0", Claim(METERS, CCES),
           Claim(BESIDE, PHONE_DL, "The repetitions that it saves pay for its power, since the "
                 "model boosts the pilots too.")),
    scheme("ControlRepetitionReport=Requested", "Off",
           Claim(GOOD, CCES), Claim(OFTEN_ASKED, UL_PRBS)),
    scheme("ControlRepetitionReport=OnChange", "Off",
           Claim(GOOD, CCES), Claim(GOOD, BLIND_DECODES)),
    scheme("EpdcchHopping=true", "false",
           Claim(SLOW_EPDCCH, MISSED), Claim(SHORT_STAYS, ECCES_A_PACKET)),
    scheme("HoppingByCount=true", "false", Claim(FADING, RETRANSMISSIONS), Claim(METERS, DL_DELAY)),
    scheme("PucchSeparation=Shared", "Offset",
           Claim(ACKS, PUCCH_PRBS), Claim(ACKS, PUCCH_BLOCKING)),
    scheme("PucchSeparation=Mirrored", "Shared",
           Claim(ACKS, PUCCH_BLOCKING), Claim(FEW_ACKS, PUCCH_PRBS)),
    scheme("PucchSeparation=MirroredSwapped", "Shared",
           Claim(ACKS, PUCCH_BLOCKING), Claim(ACKS, PUCCH_PRBS)),
    scheme("PucchSeparation=Explicit", "Shared",
           Claim(ACKS, PUCCH_BLOCKING), Claim(ACKS, PUCCH_PRBS)),
    scheme("PucchLookAhead=true", "false",
           Claim(LEVELS, PUCCH_COLLISIONS), Claim(LEVELS, PUCCH_BLOCKING)),
    scheme("PucchPerLevel=true CcesPerPucch=1", "PucchPerLevel=false CcesPerPucch=1",
           Claim(BLIND, PUCCH_COLLISIONS), Claim(BLIND, PUCCH_PRBS)),
    scheme("CcesPerPucch=4", "1", Claim(LEVELS, PUCCH_PRBS), Claim(LEVELS, PUCCH_COLLISIONS)),
    scheme("CcesPerPucch=Aggregation", "1", Claim(LEVELS, PUCCH_PRBS), Claim(LEVELS, ACKS_LOST)),
    scheme("CePucchDeltaShift=1 CcesPerPucch=1", "CePucchDeltaShift=2 CcesPerPucch=1",
           Claim(BLIND, PUCCH_PRBS), Claim(NEIGHBOURS, ACKS_LOST)),
    scheme("PucchOverflow=true", "false",
           Claim(LONG_ACKS, PUCCH_COLLISIONS), Claim(ACKS, PUCCH_BLOCKING)),
    scheme("Cfi=Dynamic", "3",
           Claim(PHONE, PHONE_DL),
           Claim(PHONES, PHONE_DL, "The control region grows with the load.")),
    scheme("ControlMonitoring=Epdcch Cfi=1", "ControlMonitoring=Pdcch Cfi=1",
           Claim(EDGE, MISSED), Claim(PHONE, PHONE_DL)),
    scheme("ControlMonitoring=Both", "Pdcch",
           Claim(PHONES, CCE_BLOCKING), Claim(PHONES, EPDCCH_PRBS)),
    scheme("CeControlChannel=Epdcch", "Pdcch", Claim(METERS, CCES), Claim(BESIDE, PHONE_DL)),
    scheme("EpdcchMapping=Distributed", "Localized",
           Claim(EDGE_FADING, MISSED), Claim(EPDCCH, PHONE_DL)),
    scheme("EpdcchStart=Fixed", "AfterCfi", Claim(EDGE, MISSED), Claim(EPDCCH, PHONE_DL)),
    scheme("EpdcchDmrs=DenseTime", "Normal", Claim(EDGE, MISSED), Claim(EPDCCH, ECCES)),
    scheme("EpdcchDmrs=DenseFrequency", "Normal", Claim(EDGE, MISSED), Claim(EPDCCH, ECCES)),
    scheme("EpdcchDmrs=Boosted", "Normal", Claim(EDGE, MISSED), Claim(EPDCCH, ECCES)),
    scheme("EpdcchDmrs=DenseBoth", "Boosted",
           Claim(EDGE, MISSED, "The link model counts only the pilots' energy, which is the same."),
           Claim(EPDCCH, ECCES, "Both leave the same elements.")),
    scheme("EpdcchPucch=AfterActualCces", "OwnOffset",
           Claim(EPDCCH, PUCCH_PRBS), Claim(FIXED, MISSED)),
    scheme("EpdcchPucch=AfterMaximumCces", "OwnOffset",
           Claim(EPDCCH, PUCCH_PRBS, "It saves only the signalling of an offset."),
           Claim(SMALL_CFI, PUCCH_PRBS)),
    scheme("EpdcchPucch=SharedWithIndicator", "OwnOffset",
           Claim(EPDCCH, PUCCH_PRBS), Claim(BOTH, PUCCH_BLOCKING)),
    scheme("SpecialSubframeRule=Puncture", "Skip",
           Claim(SPECIAL, DL_DELAY), Claim(FAR_SPECIAL, DL_DELAY)),
    scheme("SecondaryTddConfigs=2", "None", Claim(CARRIERS, PHONE_DL), Claim(CARRIERS, ACK_BITS)),
    scheme("SecondaryAckTiming=Earliest", "Balanced",
           Claim(CARRIERS, ACK_DELAY), Claim(CARRIERS, ACK_BITS)),
    scheme("SecondaryAckTiming=Balanced", "Earliest",
           Claim(CARRIERS, ACK_BITS), Claim(CARRIERS_6, ACK_DELAY)),
    scheme("SecondaryAckTiming=Nearest", "Reference",
           Claim(CARRIERS, ACK_DELAY), Claim(CARRIERS_6, ACK_DELAY)),
    scheme("SecondaryAckTiming=OwnConfig", "Balanced",
           Claim(CARRIERS_6, ACK_DELAY), Claim(CARRIERS, ACK_BITS)),
    scheme("SecondaryAckTiming=Reference", "Balanced",
           Claim(CARRIERS, ACK_DELAY, "It is the standard's rule, and needs no new table."),
           Claim(CARRIERS, ACK_BITS)),
    scheme("CrossCarrier=SameSubframe", "Off",
           Claim(CARRIERS, PUCCH_PRBS), Claim(CARRIERS, PHONE_DL)),
    scheme("CrossCarrier=CrossSubframe", "SameSubframe",
           Claim(CARRIERS, PHONE_DL), Claim(BUSY_CARRIERS, CCE_BLOCKING)),
    scheme("CrossCarrier=MultiSubframe", "CrossSubframe",
           Claim(CARRIERS, DCIS),
           Claim(CARRIERS, PHONE_DL,
                 "The model does not charge the DCI for the HARQ fields of its further blocks.")),
    scheme("Access=RandomAccess", "Connected", Claim(REPORTS, ENERGY), Claim(REPORTS, UL_DELAY)),
    scheme("Connection=Resume", "Setup",
           Claim(REPORTS, ENERGY),
           Claim(REPORTS, UL_DELAY, "The stored context that it needs shows in no figure.")),
    scheme("Connection=EarlyData", "Resume",
           Claim(NEAR_REPORTS, UL_DELAY), Claim(BURST, PREAMBLES)),
    scheme("Release=Hint", "Timer", Claim(REPORTS, ENERGY), Claim(FREQUENT, UL_DELAY)),
    scheme("BarringFactor=0.2", "1", Claim(BURST, PREAMBLES), Claim(REPORTS, UL_DELAY)),
    scheme("CeLevelFrom=AcquisitionTime", "Rsrp",
           Claim(POOR_REPORTS, PREAMBLES), Claim(POOR_REPORTS, ENERGY)),
    scheme("DrxCycle=320ms", "0", Claim(CONNECTED, ENERGY), Claim(CONNECTED, DL_DELAY)),
    scheme("Sleep=Edrx", "Drx", Claim(COMMANDS, ENERGY), Claim(COMMANDS, DL_DELAY)),
    scheme("Sleep=Psm", "Edrx", Claim(COMMANDS, ENERGY), Claim(COMMANDS, DL_DELAY)),
]

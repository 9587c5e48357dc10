// SPDX-License-Identifier: GPL-2.0-only

// Random combinations of settings.

#include "mtc-test-road.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-scopes.h"

#include <algorithm>

namespace ns3::mtc::test
{
namespace
{

MTC_SUITE("mtc-random-settings", SYSTEM);

/// Each setting with the values that the random runs try, parted by "|".
const char* const CHOICES[] = {
    "Prbs=6|15|25|50|75|100",
    "Cfi=1|2|Dynamic|Dynamic CeCfi=1|Dynamic CeCfi=2",
    "AntennaPorts=1|2|4",
    "PhichNg=1/6|1/2|1|2",
    "Policy=RoundRobin|ProportionalFair|OldestFirst",
    "CeShare=0|0.3|1",
    "TargetBler=0.01|0.4",
    "MeasurementError=0|5",
    "HarqProcesses=1|2|8",
    "HarqAttempts=1|8",
    "BearerAttempts=1|8",
    "FirstGrantBytes=8|500",
    "CeQueueBytes=100",
    "NormalQueueBytes=2000",
    "CeRxAntennas=2",
    "ControlRepetitions=1|4,8|3,7|1,2,4,8|2/4/8/16",
    "DataRepetitions=1|4|2,8,32|5,9",
    "AckRepetitions=1|3|1,8|1/2/4/8",
    "ValidSubframes=1111011110|0101010101|1000000000111111111100000111110000011111",
    "ControlPeriod=1|5|32|40",
    "ControlOffset=1|PerUe",
    "PdschDelay=2|9",
    "PuschDelay=2|7",
    "AckDelay=2|11",
    "AckPeriod=8|25",
    "AckStartOffset=30",
    "Duplex=HalfB",
    "PbchSubframes=None|5|1,2,3|9",
    "PbchExtent=WholeSubframe",
    "PbchCollision=Postpone|Drop|RateMatch|Ignore",
    "PucchSeparation=Mirrored|MirroredSwapped|Explicit|Shared",
    "PucchDeltaShift=1|3",
    "PucchLookAhead=false",
    "SrResources=1|4|30",
    "SrAttempts=2",
    "CePucchDeltaShift=1|3",
    "CcesPerPucch=1|3|8|Aggregation",
    "PucchOverflow=true",
    "PucchPerLevel=false",
    "ControlMonitoring=Epdcch|Both",
    "ControlMonitoring=Both PdcchCandidates=1,1,0,0 EpdcchCandidates=5,5,2,2",
    "CeControlChannel=Epdcch",
    "EpdcchPrbs=0-1|0,2-3|1-3",
    "EpdcchMapping=Distributed",
    "EpdcchStart=Fixed|Fixed Cfi=Dynamic EpdcchStartSymbol=2",
    "EpdcchDmrs=DenseTime|DenseFrequency|Boosted|DenseBoth",
    "EpdcchPucch=AfterActualCces|AfterMaximumCces|SharedWithIndicator",
    "CandidateRule=SameIndex|FirstCandidate|FixedHash",
    "DataTiming=FromControlStart|WithControl|AfterControlAck|Periodic",
    "DataStartOffset=15|20",
    "DataPeriod=7|16",
    "DataOffset=1",
    "Grant=Short|Short|Configured|SemiPersistent",
    "PresetLength=Pusch|Both",
    "PresetBytes=10|100",
    "ShortGrantPrbs=FromCce",
    "GrantPeriod=10|64",
    "GrantOffset=3",
    "ReleaseAfter=1",
    "SystemInfoPeriod=40",
    "ControlDataCollision=AbortData|Suspend|SuspendAndListen|Ignore",
    "ControlPuschCollision=NoUplinkGrant|LateUplinkGrant",
    "UplinkGrantMargin=4",
    "RepetitionIndication=NominalFlag|Signature|Rnti|DciSize|SearchSpace|AssumeMaximum|None|None",
    "SearchSpaceSplit=Alternating",
    "DataIndication=AssumeMaximum|AssumeMaximum|Signature",
    "HarqFeedback=AckOnly",
    "EarlyStop=true",
    "MinRepetitions=1|3",
    "PowerBoost=3|6",
    "RepetitionReport=Requested|OnChange",
    "HoppingInterval=1|4",
    "HoppingNarrowbands=3|4",
    "RetuneSubframes=1|2",
    "HoppingByCount=true",
    "Fading=Epa5|Etu70",
    "TddConfig=0|1|2|3|4|5|6",
    "TddConfig=0 SecondaryTddConfigs=5,2 CrossCarrier=MultiSubframe|1 SecondaryTddConfigs=3|"
    "6 SecondaryTddConfigs=2,4,0,1 CrossCarrier=CrossSubframe|"
    "3 SecondaryTddConfigs=2 CrossCarrier=SameSubframe",
    "SpecialSubframeConfig=0|4|5|9",
    "SpecialSubframeRule=Puncture",
    "SecondaryAckTiming=Earliest|Reference|Nearest",
};

/// The same for a device's life.
const char* const LIFE_CHOICES[] = {
    "PrachConfig=0|3|9|12",
    "Preambles=2|16",
    "PreambleRepetitions=1|2",
    "PreambleAttempts=3",
    "AttemptsPerLevel=3",
    "Backoff=0|20",
    "RarWindow=20|80",
    "RarGrants=1|8",
    "ContentionTimer=160",
    "Msg3Attempts=1",
    "BarringFactor=0.5 BarringTime=50ms",
    "CollidedPreambles=Lost",
    "MessageLoss=0.3",
    "Connection=Setup|EarlyData|EarlyData",
    "Release=Timer InactivityTimer=30ms|Timer InactivityTimer=200ms",
    "MaxConnections=3",
    "DrxCycle=0|40ms",
    "DrxInactivity=0",
    "Sleep=Psm ActiveTime=500ms|Edrx EdrxCycle=640ms PagingWindow=320ms",
    "UpdatePeriod=1s",
    "CeLevelFrom=AcquisitionTime",
    "CeMaxBlockBits=152|504"};

/// The same for further settings in which the classes of a mix differ.
const char* const CLASS_CHOICES[] = {"CeTxPower=14|20",
                                     "UeTxPower=20",
                                     "UeNoiseFigure=3|12",
                                     "UeRxAntennas=1|4",
                                     "Duplex=Full",
                                     "UplinkGaps=false|true",
                                     "ControlDecoding=EverySubframe",
                                     "ControlEarlyStop=true",
                                     "ControlRepetitionReport=Requested"};

/// The same for the features of Releases 14 to 16.
const char* const RELEASE_CHOICES[] = {"SupportedRelease=13|14|15",
                                       "LargePuschBlocks=false",
                                       "TenHarqProcesses=false",
                                       "HarqAckBundling=false",
                                       "DynamicAckDelay=false",
                                       "AckDelayRange=2",
                                       "ExtraPuschRepetitions=false",
                                       "SmallEarlyData=false",
                                       "SmallEarlyDataSubset=true",
                                       "EarlyDataBytes=125|89",
                                       "EarlyDataPreambles=1",
                                       "EarlyDataTimer=480ms",
                                       "DownlinkEarlyData=false",
                                       "Connection=Resume|Pur",
                                       "Release=Timer|AfterReply",
                                       "SubPrb=false",
                                       "SubPrbSubcarriers=6|3|2",
                                       "WakeUpSignal=false",
                                       "WakeUpDuration=1/32|1/4",
                                       "WakeUpGap=240",
                                       "WakeUpBoost=4.8",
                                       "UplinkHarqAck=false",
                                       "DrxInactivity=2ms",
                                       "CeTxPower=14",
                                       "BarredLevel=3",
                                       "ResynchronisationSignal=false",
                                       "RssDuration=40",
                                       "MultiTbDownlink=false",
                                       "MultiTbUplink=false",
                                       "MultiTbAckBundling=false",
                                       "MultiTbInterleaving=true",
                                       "LteControlRegion=true",
                                       "QualityReport=false",
                                       "QualityReportBits=4",
                                       "Duplex=Full",
                                       "Access=Connected",
                                       "Prbs=6|15",
                                       "TddConfig=1|2|3",
                                       "Fading=Epa5",
                                       "HoppingInterval=4",
                                       "DataRepetitions=1,4,16,32|4,16,64,512",
                                       "ControlRepetitions=1,2"};

const std::string SMALL_BUNDLES = "CeLevelLoss=135,140,145,150 ControlRepetitions=2,4 "
                                  "DataRepetitions=2,8 AckRepetitions=2 ";
const std::string LIFE = "Access=RandomAccess PreambleRepetitions=1/1/2/4 PagingCycle=320ms ";

/// Takes each of `choices` with `chance`, and draws one of its values.
std::string
DrawSettings(const std::vector<const char*>& choices, double chance, Draws draws)
{
    std::string settings;
    for (const std::string choice : choices)
    {
        draws = draws.For(1);
        const size_t valuesAt = choice.find('=') + 1;
        const auto values = Split(choice.substr(valuesAt), '|');
        settings +=
            draws.Uniform() < chance
                ? Text(choice.substr(0, valuesAt), values[draws.For(0).Bits() % values.size()], ' ')
                : "";
    }
    return settings;
}

/// Runs and audits a load in both directions. The phones must have been installed first.
void
ExpectCeUesToGetThrough(Rig& rig,
                        const NetDeviceContainer& phones,
                        const NetDeviceContainer& meters,
                        Subframe subframes,
                        const std::string& settings)
{
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        rig.Offer(phones, direction, 8, 300, 1000);
        rig.Offer(meters, direction, 0.15 * double(subframes), 30);
        if (settings.find("Rel16") != std::string::npos)
        {
            // Long packets make a DCI schedule several blocks, and the UE bundle its HARQ-ACKs.
            rig.Offer(NetDeviceContainer(meters.Get(0), meters.Get(meters.GetN() - 2)),
                      direction,
                      0.4 * double(subframes),
                      1200);
        }
    }
    const Log log = rig.Run(subframes);
    const double bytes =
        log.DeliveredBytes(DOWNLINK, phones.GetN()) + log.DeliveredBytes(UPLINK, phones.GetN());
    EXPECT_EQ(bytes > 0 ? "" : settings, "");
}

/// Tries `runs` draws of `choices`, each of which is taken with `chance`. Returns the share
/// accepted.
double
TryRandomSettings(const std::string& base,
                  const std::vector<const char*>& choices,
                  double chance,
                  int runs,
                  Subframe subframes)
{
    int accepted = 0;
    for (int run = 0; run < runs; ++run)
    {
        const std::string settings =
            SMALL_BUNDLES + base + DrawSettings(choices, chance, Draws().For(run));
        const std::string refusal = RefusalOf(settings);
        if (refusal != "accepted")
        {
            EXPECT_CONTAINS(refusal, "=");
            continue;
        }
        ++accepted;
        Rig rig(settings);
        const NetDeviceContainer phones = rig.AddNormal({100, 125, 138}, 3);
        const NetDeviceContainer meters = rig.AddCe({125, 138, 143, 148}, 12);
        ExpectCeUesToGetThrough(rig, phones, meters, subframes, settings);
    }
    return double(accepted) / runs;
}

/// Those of `settings` that belong to a scope.
std::string
OfScope(const std::string& settings, Scope scope)
{
    std::string kept;
    for (const std::string& setting : Split(settings, ' '))
    {
        const bool belongs = !setting.empty() && BelongsTo(Split(setting, '=')[0], scope);
        kept += belongs ? setting + ' ' : "";
    }
    return kept;
}

/// The same for two cells and three classes that each draw settings of their own.
double
TryRandomMixes(const std::string& base,
               const std::vector<const char*>& choices,
               int runs,
               Subframe subframes)
{
    int accepted = 0;
    for (int run = 0; run < runs; ++run)
    {
        // Each part draws again until it is accepted beside those that were drawn before it.
        Draws draws = Draws(1).For(run);
        const auto draw = [&](Scope scope, double chance, const std::vector<std::string>& beside) {
            for (int attempt = 0; attempt < 5; ++attempt)
            {
                draws = draws.For(2);
                const std::string own = OfScope(DrawSettings(choices, chance, draws), scope);
                if (std::all_of(beside.begin(), beside.end(), [&](const std::string& others) {
                        return RefusalOf(others + own) == "accepted";
                    }))
                {
                    return own;
                }
            }
            return std::string();
        };
        const std::string network =
            SMALL_BUNDLES + base + draw(Scope::Network, 0.2, {SMALL_BUNDLES + base});
        const std::array cells{draw(Scope::Cell, 0.12, {network}),
                               draw(Scope::Cell, 0.12, {network})};
        std::array<std::string, 3> classes;
        for (std::string& ueClass : classes)
        {
            ueClass = draw(Scope::Ue, 0.2, {network + cells[0], network + cells[1]});
        }

        Rig rig(network, 2);
        rig.Give(rig.cells.Get(0), cells[0]);
        rig.Give(rig.cells.Get(1), cells[1]);
        NetDeviceContainer phones;
        NetDeviceContainer meters;
        for (const std::string& ueClass : classes)
        {
            phones.Add(rig.Give(rig.AddNormal({100, 135}, 2), ueClass));
        }
        for (const std::string& ueClass : classes)
        {
            meters.Add(rig.Give(rig.AddCe({125, 125, 138, 138, 143, 143, 148, 148}, 8), ueClass));
        }
        if (const std::string refusal = Refusal([&] { rig.mtc.Start(); }); refusal != "accepted")
        {
            EXPECT_CONTAINS(refusal, "=");
            continue;
        }
        ++accepted;
        ExpectCeUesToGetThrough(rig, phones, meters, subframes, Text("mix ", run, " of ", base));
    }
    return double(accepted) / runs;
}

/// \param scale 1 makes 24 runs
void
TryMixesUnderEveryProfile(int scale)
{
    std::vector<const char*> choices(std::begin(CHOICES), std::end(CHOICES));
    choices.insert(choices.end(), std::begin(CLASS_CHOICES), std::end(CLASS_CHOICES));
    EXPECT_GT(TryRandomMixes("", choices, 8 * scale, 1000), 0.3);
    choices.insert(choices.end(), std::begin(LIFE_CHOICES), std::end(LIFE_CHOICES));
    EXPECT_GT(TryRandomMixes(LIFE, choices, 8 * scale, 4000), 0.3);
    // With few preambles, UEs of different classes often send the same one.
    EXPECT_GT(TryRandomMixes(REL13 + LIFE + "Strict=false Preambles=2 ", choices, 8 * scale, 4000),
              0.3);
}

/// \param scale 10 makes 1,450 runs
void
TryEveryProfile(int scale)
{
    EXPECT_GT(
        TryRandomSettings("", {std::begin(CHOICES), std::end(CHOICES)}, 0.25, 70 * scale, 1000),
        0.55);
    std::vector<const char*> choices(std::begin(CHOICES), std::end(CHOICES));
    choices.insert(choices.end(), std::begin(LIFE_CHOICES), std::end(LIFE_CHOICES));
    EXPECT_GT(TryRandomSettings(LIFE, choices, 0.15, 25 * scale, 5000), 0.5);
    choices.insert(choices.end(),
                   {"Narrowbands=1|2",
                    "SearchSpaceFactor=2|2.5",
                    "Sib1Repetitions=4|16",
                    "Access=Connected",
                    "Prbs=6|15",
                    "TddConfig=1|2|3"});
    EXPECT_GT(TryRandomSettings(REL13 + LIFE + "Strict=false ", choices, 0.15, 50 * scale, 5000),
              0.25);
}

/// \param scale 1 makes 36 runs
void
TryLaterReleases(int scale)
{
    const std::string base = "Profile=Rel16 Strict=false " + LIFE;
    std::vector<const char*> choices(std::begin(RELEASE_CHOICES), std::end(RELEASE_CHOICES));
    EXPECT_GT(TryRandomSettings(base, choices, 0.25, 16 * scale, 5000), 0.5);
    EXPECT_GT(TryRandomMixes(base + "Preambles=4 ", choices, 8 * scale, 4000), 0.3);
    choices.insert(choices.end(), std::begin(CHOICES), std::end(CHOICES));
    choices.insert(choices.end(), std::begin(LIFE_CHOICES), std::end(LIFE_CHOICES));
    EXPECT_GT(TryRandomSettings(base, choices, 0.08, 12 * scale, 5000), 0.25);
}

/// For 12 s, UEs drive through hills and holes of three cells, one of which fails for a while. Then
/// all is calm, and every UE must be back.
void
ExpectMovingUesToComeBack(const std::string& settings, Draws draws)
{
    constexpr Subframe CALM = 12000;
    Road road(settings, 3);
    road.SetLoss([](int cell, double x) {
        const Db hole = std::sin(x / 23) > 0.93 ? 60 : 0;
        return CurrentSubframe() >= CALM ? 115 + 5 * cell
                                         : 140 + 22 * std::sin(x / 17 + 2.1 * cell) + hole;
    });
    NetDeviceContainer ues;
    for (int i = 0; i < 6; ++i)
    {
        ues.Add(road.Drive(i >= 2, draws.For(i).Uniform(0, 1000), 3 + 3 * i));
    }
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        road.Offer(ues, direction, 400, 40, CALM);
        for (uint32_t ueId = 1; ueId < ues.GetN(); ++ueId)
        {
            road.Send(CALM + 30000 + 1000 * ueId, direction, ueId);
        }
    }
    const auto off = Subframe(draws.For(10).Uniform(1000, 6000));
    Road::SetAt(off, road.cells.Get(0), "Powered", "false");
    Road::SetAt(off + Subframe(std::exp(draws.For(11).Uniform(0, 8.5))),
                road.cells.Get(0),
                "Powered",
                "true");
    At(Subframe(draws.For(12).Uniform(1000, CALM)),
       [&] { StaticCast<MtcUeNetDevice>(ues.Get(0))->Remove(); });
    if (Refusal([&] { road.mtc.Start(); }) != "accepted")
    {
        return;
    }
    const Log log = road.Run(CALM + 60000);
    EXPECT_GT(log.mobility.size(), 10);
    const auto isLateAndDelivered = [](const MtcPacket& packet) {
        return packet.createdS > 40 && packet.fate == Fate::Delivered && packet.direction == UPLINK;
    };
    const auto back = std::count_if(log.finished.begin(), log.finished.end(), isLateAndDelivered);
    const bool isHarmed =
        !road.warnings.messages.empty() && road.warnings.messages[0].rfind("with ", 0) == 0;
    EXPECT_EQ(isHarmed || (back == 5 && log.queuedPackets == 0)
                  ? ""
                  : Text(back, " back, ", log.queuedPackets, " queued: ", settings),
              "");
}

/// \param runs under each of three profiles
void
TryMovingUes(int runs)
{
    std::vector<const char*> choices(std::begin(CHOICES), std::end(CHOICES));
    choices.insert(choices.end(),
                   {"Hysteresis=0|8",
                    "TimeToTrigger=0|1280ms",
                    "T310=0|200ms",
                    "T304=50ms|200ms",
                    "T301=100ms",
                    "T311=1s",
                    "X2Delay=0|60ms",
                    "N310=1",
                    "Release=Timer",
                    "QHyst=0"});
    for (const std::string& base :
         {std::string(), std::string(LIFE), REL13 + LIFE + "Strict=false "})
    {
        for (int run = 0; run < runs; ++run)
        {
            const Draws draws = Draws(4).For(run).For(base.size());
            const std::string settings =
                SMALL_BUNDLES + base + "MaxSearchBackoff=4s " + DrawSettings(choices, 0.12, draws);
            if (RefusalOf(settings) == "accepted")
            {
                ExpectMovingUesToComeBack(settings, draws.For(99));
            }
        }
        choices.insert(choices.end(),
                       std::begin(LIFE_CHOICES),
                       base.empty() ? std::end(LIFE_CHOICES) : std::begin(LIFE_CHOICES));
    }
}

MTC_TEST(MovingUesPassTheAuditorAndComeBack)
{
    TryMovingUes(6);
}

MTC_LONG_TEST(SoDoTenTimesAsMany)
{
    TryMovingUes(60);
}

MTC_TEST(RandomSettingsAreRefusedOrPassTheAuditor)
{
    TryEveryProfile(1);
}

MTC_LONG_TEST(SoAreTenTimesAsMany)
{
    TryEveryProfile(10);
}

MTC_TEST(RandomFeaturesOfLaterReleasesPassTheAuditor)
{
    TryLaterReleases(1);
}

MTC_LONG_TEST(SoDoThreeTimesAsManyFeatures)
{
    TryLaterReleases(3);
}

MTC_TEST(RandomMixesAreRefusedOrPassTheAuditor)
{
    TryMixesUnderEveryProfile(1);
}

MTC_LONG_TEST(SoAreFiveTimesAsManyMixes)
{
    TryMixesUnderEveryProfile(5);
}

} // namespace
} // namespace ns3::mtc::test

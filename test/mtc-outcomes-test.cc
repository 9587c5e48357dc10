// SPDX-License-Identifier: GPL-2.0-only

// The outcome checks pass on random settings, and each fails on a fault put in on purpose.

#include "mtc-test-case.h"
#include "outcomes/mtc-soak.h"

#include "ns3/config.h"
#include "ns3/integer.h"
#include "ns3/mtc-profiles.h"
#include "ns3/mtc-warnings.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-outcomes", SYSTEM);

void
ExpectCleanSoak(int first, int cases)
{
    int passed = 0;
    for (int number = first; number < first + cases; ++number)
    {
        const Verdict verdict = Judge(DrawCase(number));
        EXPECT_EQ(verdict.kind == Verdict::Failed ? verdict.report : "", "");
        passed += verdict.kind == Verdict::Passed;
    }
    EXPECT_GT(passed, 0.75 * cases);
}

MTC_TEST(AFewRandomSettingsGiveSensibleResults)
{
    ExpectCleanSoak(0, 20);
}

MTC_LONG_TEST(HundredsOfRandomSettingsGiveSensibleResults)
{
    ExpectCleanSoak(20, 380);
}

/// A check passes the simulator with these settings, and fails `faulty` with words that include
/// `symptom`. Its draws decide whether it meets the fault, so it gets a few seeds.
void
ExpectToCatch(const std::string& check,
              const std::string& settings,
              const Simulation& faulty,
              const std::string& symptom)
{
    SoakCase soakCase = DrawCase(0, check);
    soakCase.settings = FlagsOf(settings);
    Verdict verdict;
    constexpr int SEEDS = 12;
    for (int seed = 1; seed <= SEEDS && verdict.kind != Verdict::Failed; ++seed)
    {
        soakCase.seed = seed;
        verdict = Judge(soakCase, faulty);
    }
    EXPECT(verdict.kind == Verdict::Failed);
    EXPECT_CONTAINS(verdict.report, symptom);
    EXPECT_CONTAINS(verdict.report, "./mtc run --");
    EXPECT(Judge(soakCase).kind == Verdict::Passed);
}

/// A simulator whose receivers are worse than its eNB knows.
Simulation
Deaf(Db decibels)
{
    return [=](Trial trial) {
        trial.receiverLoss = decibels;
        return Run(trial);
    };
}

/// One that holds each delivered packet back by what `seconds` gives.
Simulation
Delaying(const std::function<double(const Trial&, const MtcPacket&)>& seconds)
{
    return [=](const Trial& trial) {
        Result result = Run(trial);
        for (MtcPacket& packet : result.packets)
        {
            packet.finishedS += seconds(trial, packet);
        }
        return result;
    };
}

/// One that reads a power that is given as if it were 30 dB less.
Result
Weakened(Trial trial)
{
    for (auto& [name, value] : trial.flags)
    {
        value = name.find("TxPower") != name.npos ? Text(std::stod(value) - 30) : value;
    }
    return Run(trial);
}

MTC_TEST(LivenessCatchesDevicesThatHearNothing)
{
    ExpectToCatch("liveness", "profile=Rel13", Deaf(30), "an idle cell delivers");
}

MTC_TEST(MonotonyCatchesMorePowerThatDoesHarm)
{
    ExpectToCatch("monotony", "profile=PdcchBundling", Weakened, ", against");
    ExpectToCatch("throughput", "profile=Rel13", Weakened, ", against");
}

MTC_TEST(IsolationCatchesADelayForEachDevice)
{
    const auto bySleepers = [](const Trial& trial, const MtcPacket&) {
        return 0.002 * trial.devices.back().second;
    };
    ExpectToCatch("isolation", "profile=Rel13", Delaying(bySleepers), "150 sleeping devices");
}

MTC_TEST(AgeingCatchesADelayThatGrowsAndALeak)
{
    const auto byAge = [](const Trial& trial, const MtcPacket& packet) {
        return trial.flags.at("ceUes") == "1" ? 0 : 0.01 * packet.createdS;
    };
    ExpectToCatch("ageing", "profile=Rel13", Delaying(byAge), "the first tenth");
    const auto leaking = [](const Trial& trial) {
        Result result = Run(trial);
        ++result.rntisInUse;
        return result;
    };
    ExpectToCatch("ageing", "profile=Rel13", leaking, "1 RNTIs are in use");
}

MTC_TEST(AdaptationCatchesAnEnbThatOverratesItsLinks)
{
    ExpectToCatch("adaptation", "profile=Rel13", Deaf(5), "first attempts fail");
}

MTC_TEST(OverloadCatchesACellWithoutControl)
{
    const auto uncontrolled = [](Trial trial) {
        trial.flags = trial.flags + FlagsOf("OverloadControl=Off T300=0 AccessAttempts=1");
        return Run(trial);
    };
    ExpectToCatch("overload", "profile=Rel13", uncontrolled, "a burst gets");
}

MTC_TEST(ConservationCatchesACellThatServesOneConnectionAtATime)
{
    const auto idling = [](Trial trial) {
        trial.flags = trial.flags + FlagsOf("MaxConnections=1 PreambleAttempts=3");
        return Run(trial);
    };
    ExpectToCatch("conservation", "profile=Rel13", idling, "a light load gets");
}

MTC_TEST(EffectCatchesSettingsThatAreIgnored)
{
    const auto ignoring = [](const Trial&) { return Result(); };
    ExpectToCatch("effect", "profile=Rel13", ignoring, "changes nothing in any scenario");
}

MTC_TEST(NoEffectCatchesAWarningThatIsUntrue)
{
    const auto affected = [](const Trial& trial) {
        Result result = Run(trial);
        result.digest += std::hash<std::string>()(trial.Command());
        return result;
    };
    ExpectToCatch("no-effect", "profile=Rel13", affected, "is said to have no effect");
}

/// A simulator that reads only the first `columns` columns of a file of devices.
Simulation
IgnoringColumnsAfter(size_t columns)
{
    return [=](Trial trial) {
        for (auto& [line, count] : trial.devices)
        {
            std::vector<std::string> cells = Split(line, ',');
            cells.resize(columns);
            line = Join(cells, ",", Text<std::string>);
        }
        return Run(trial);
    };
}

MTC_TEST(ScopesCatchesOwnSettingsThatAreIgnored)
{
    const auto ignoringSet = [](Trial trial) {
        trial.ofEach.clear();
        return Run(trial);
    };
    ExpectToCatch("scopes", "profile=Rel13", ignoringSet, "than for the network");
    ExpectToCatch("scopes", "profile=Rel13", IgnoringColumnsAfter(3), "for each UE than");
}

MTC_TEST(MixesCatchesClassesThatAreIgnoredOrServedLate)
{
    ExpectToCatch("mixes", "profile=Rel13", IgnoringColumnsAfter(6), "in the mix device");
    const auto byClass = [](const Trial&, const MtcPacket& packet) {
        return packet.classId == 2 ? 5 : 0;
    };
    ExpectToCatch("mixes", "profile=Rel13", Delaying(byClass), "in the mix device");
}

/// A simulator whose UEs keep to their first cell.
Result
WithoutCellChanges(const Trial& trial)
{
    Config::SetDefault("ns3::MtcUeNetDevice::Cell", IntegerValue(0));
    Result result = Run(trial);
    Config::SetDefault("ns3::MtcUeNetDevice::Cell", IntegerValue(-1));
    return result;
}

MTC_TEST(MovementAndOutageCatchDevicesThatKeepTheirCell)
{
    ExpectToCatch("movement", "profile=Rel13", WithoutCellChanges, "device");
    ExpectToCatch("outage", "profile=PdcchBundling", WithoutCellChanges, "after an outage");
}

MTC_TEST(OnlyAWarningOfHarmExcusesAFailure)
{
    SoakCase soakCase = DrawCase(0, "liveness");
    soakCase.settings = FlagsOf("profile=PdcchBundling PucchLookAhead=false");
    EXPECT(Judge(soakCase, Deaf(30)).kind == Verdict::Excused);
    soakCase.settings = FlagsOf("profile=PdcchBundling Backoff=20");
    EXPECT(Judge(soakCase, Deaf(30)).kind == Verdict::Failed);
}

MTC_TEST(AFailureIsReportedWithTheSettingsThatCauseIt)
{
    SoakCase soakCase = DrawCase(0, "liveness");
    soakCase.settings = FlagsOf("profile=Rel13 Prbs=25 Policy=OldestFirst TddConfig=1");
    const std::string report = JudgeAndShorten(soakCase, [](const Trial& trial) {
                                   return Deaf(trial.flags.count("Prbs") ? 30 : 0)(trial);
                               }).report;
    EXPECT_CONTAINS(report, "--Prbs=25");
    EXPECT(report.find("Policy") == report.npos && report.find("TddConfig") == report.npos);
}

MTC_TEST(EverySettingHasValuesToTry)
{
    Settings settings = Resolve({});
    const Options options = Describe(settings);
    for (const Option& option : options.All())
    {
        const std::vector<std::string> samples = option.samples();
        const bool differs = std::any_of(samples.begin(), samples.end(), [&](const auto& sample) {
            return sample != option.format();
        });
        EXPECT_EQ(differs ? "" : option.name, "");
    }
}

MTC_TEST(TheListsOfWarningsNameOnlySettingsThatExist)
{
    Settings settings;
    const Options options = Describe(settings);
    std::string names = Join(Harms(), " ", [](const Harm& harm) { return Text(harm.settings); });
    for (const Dependence& dependence : Dependences())
    {
        names += Text(' ', dependence.settings);
        for (const auto& [name, value] : FlagsOf(dependence.remedy))
        {
            names += name == "profile" ? "" : ' ' + name;
        }
    }
    for (const std::string& name : Split(names, ' '))
    {
        EXPECT_EQ(options.Find(name) ? "" : name, "");
    }
}

MTC_TEST(ARunWarnsOfWhatHarmsTheLevelsInUse)
{
    const auto warnings = [](const std::string& flags) {
        return Join(Run({FlagsOf("normalUes=0 ceUes=2 duration=0.01 MeasurementError=0 " + flags)})
                        .warnings,
                    "\n",
                    Text<std::string>);
    };
    // The control of level 3 takes up to 256 subframes, and that of level 0 two.
    EXPECT_CONTAINS(warnings("RarWindow=80 couplingLoss=130,160"), "at CE level 3, the control");
    EXPECT_CONTAINS(warnings("ContentionTimer=80 couplingLoss=160"), "at CE level 3, the timer");
    EXPECT_EQ(warnings("RarWindow=20 ContentionTimer=80 couplingLoss=130"), "");
    EXPECT_CONTAINS(warnings("EnbTxPower=37 couplingLoss=130,156"), "CE level 2 has devices");
    EXPECT_CONTAINS(warnings("Strict=false TddConfig=5 PucchOverflow=true PucchPerLevel=true"),
                    "no PRB for a PUSCH");
    // These three configurations take six subframes of ten, and the PRACH fills the band.
    EXPECT_CONTAINS(warnings("Prbs=6 PrachConfig=6/6/7/8 couplingLoss=147"), "no PRB for a PUSCH");
    // 20 times the 32 repetitions of level 2 are the 640 ms of the system information.
    EXPECT_CONTAINS(warnings("Strict=false Prbs=25 SearchSpaceFactor=20 couplingLoss=155"),
                    "at CE level 2, system information takes every search space");
    EXPECT_CONTAINS(warnings("traffic=Mar ulBytes=500"), "ulBytes=500 has no effect");
}

/// From 130 to 160 dB, no median delay is more than 1.3 times that at a greater loss.
void
ExpectDelayToRiseWithLoss(const std::string& settings,
                          std::initializer_list<int> sizes,
                          int packets)
{
    for (const char* way : {"ul", "dl"})
    {
        for (int bytes : sizes)
        {
            // The period shares no factor with the cycles of the cell.
            const Flags flags = FlagsOf("normalUes=0 ceUes=1 ulPeriod=0 drain=3600") +
                                FlagsOf(Text(settings,
                                             " duration=",
                                             3601 * packets,
                                             ' ',
                                             way,
                                             "Period=3600.397 ",
                                             way,
                                             "Bytes=",
                                             bytes));
            double longest = 0;
            for (int halves = 2 * 130; halves <= 2 * 160; ++halves)
            {
                const Trial trial{flags + Flags{{"couplingLoss", Text(halves / 2.0)}}};
                const Service service = ServiceOf(Run(trial));
                longest = std::max(longest, service.medianS);
                const bool holds = service.delivered >= packets && longest <= 1.3 * service.medianS;
                EXPECT_EQ(holds ? "" : trial.Command(), "");
            }
        }
    }
}

MTC_LONG_TEST(LessLossNeverMeansMuchMoreDelay)
{
    for (const char* settings :
         {"profile=Rel13", "profile=Rel13 Access=Connected DrxCycle=0", "profile=PdcchBundling"})
    {
        ExpectDelayToRiseWithLoss(settings, {20, 100, 500}, 12);
        ExpectDelayToRiseWithLoss(settings, {4000, 10000}, 2);
    }
}

} // namespace

} // namespace ns3::mtc::test

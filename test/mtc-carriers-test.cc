// SPDX-License-Identifier: GPL-2.0-only

// Aggregation of TDD carriers with different configurations.

#include "mtc-test-rig.h"

#include "ns3/mtc-secondary-timing.h"

#include <set>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-carriers", SYSTEM);

/// Such as "2: 7, 8; 3: 5" if uplink subframe 2 answers the PDSCH of 7 and 8 subframes earlier.
std::string
Timing(int primary, int secondary, SecondaryAckTiming rule)
{
    Settings settings;
    settings.tddConfig = primary;
    settings.secondaryAckTiming = rule;
    const Delays delays = SecondaryAckDelays(settings, secondary);
    std::map<int, std::set<int>> sets;
    for (int t = 0; t < 10; ++t)
    {
        if (delays[t] > 0)
        {
            sets[(t + delays[t]) % 10].insert(delays[t]);
        }
    }
    return Join(sets, "; ", [](const auto& set) {
        return Text(set.first, ": ", Join(set.second, ", ", Text<int>));
    });
}

MTC_TEST(TheRulesGiveTheWorkedExamples)
{
    using Rule = SecondaryAckTiming;
    EXPECT_EQ(Timing(3, 4, Rule::Earliest), "2: 6, 7, 8, 11; 3: 5, 6; 4: 4, 5");
    EXPECT_EQ(Timing(6, 2, Rule::Earliest), "2: 7; 3: 5, 7; 4: 5; 7: 7; 8: 4, 5, 7");
    EXPECT_EQ(Timing(6, 2, Rule::Balanced), "2: 7, 8; 3: 5, 7; 4: 5; 7: 7; 8: 5, 7");
    EXPECT_EQ(Timing(0, 2, Rule::Balanced), "2: 6; 3: 4, 5; 4: 4; 7: 6; 8: 4, 5; 9: 4");
    EXPECT_EQ(Timing(0, 2, Rule::Nearest), "2: 4, 6; 4: 4, 5; 7: 4, 6; 9: 4, 5");
    EXPECT_EQ(Timing(1, 0, Rule::Earliest), "2: 6, 7; 7: 6, 7");
    EXPECT_EQ(Timing(1, 0, Rule::Balanced), "2: 6, 7; 7: 6, 7");
    // Configuration 4 of TS 36.213 Table 10.1.3.1-1, less the secondary's uplink subframes 7 and 8.
    EXPECT_EQ(Timing(3, 1, Rule::Reference), "2: 7, 8, 11, 12; 3: 4, 7");
}

/// Subframes 100 to 199 of one saturated phone.
struct Saturated
{
    explicit Saturated(const std::string& settings, bool sends = false)
    {
        Rig rig(Text(EXACT, "Prbs=25 NormalQueueBytes=1000000 ", settings));
        const NetDeviceContainer phone = rig.AddNormal({70});
        rig.Offer(phone, DOWNLINK, 0.5, 7000);
        rig.Offer(phone, UPLINK, sends ? 1 : 0, 1500);
        log = rig.Run(230);
        for (const MtcTransmission& t : log.On(PhyChannel::Pdsch))
        {
            if (t.span.first >= 100 && t.span.first < 200)
            {
                data.push_back(t);
                subframes[t.carrier].insert(t.span.first % 10);
                bits += t.decoded ? t.tbsBits : 0;
            }
        }
    }

    std::string On(int carrier)
    {
        return Join(subframes[carrier], "", Text<Subframe>);
    }

    Log log;
    Transmissions data;
    std::map<int, std::set<Subframe>> subframes;
    double bits{0};
};

const std::string DOWNLINKS[] =
    {"0156", "014569", "01345689", "0156789", "01456789", "013456789", "01569"};

MTC_PROFILES_TEST(EveryPairAndRuleAcknowledgesEachPdschOnceAndNeverStalls)
{
    // The auditor works out the right subframe for itself.
    int refused = 0;
    for (const char* rule : {"Earliest", "Balanced", "OwnConfig", "Reference", "Nearest"})
    {
        for (int pair = 0; pair < 49; ++pair)
        {
            const std::string settings = Text("TddConfig=",
                                              pair / 7,
                                              " SecondaryTddConfigs=",
                                              pair % 7,
                                              " SecondaryAckTiming=",
                                              rule);
            if (const std::string refusal = RefusalOf(settings); refusal != "accepted")
            {
                EXPECT_CONTAINS(refusal, "OwnConfig answers subframe");
                ++refused;
                continue;
            }
            Saturated run(settings);
            EXPECT_EQ(run.On(0) + "/" + run.On(1), DOWNLINKS[pair / 7] + "/" + DOWNLINKS[pair % 7]);
            EXPECT_EQ(run.data.size(), 10 * (DOWNLINKS[pair / 7] + DOWNLINKS[pair % 7]).size());
            std::multiset<uint64_t> answered;
            for (const MtcTransmission& ack : run.log.Of(Content::Ack))
            {
                answered.insert(ack.causeId);
            }
            for (const MtcTransmission& t : run.data)
            {
                EXPECT_EQ(answered.count(t.id), 1U);
            }
        }
    }
    // (2,3) and (2,4) need uplink subframe 3, (3,2) and (4,2) need 7, and (3,1) needs 8.
    EXPECT_EQ(refused, 5);
}

MTC_PROFILES_TEST(CrossSubframeRecoversWhatSameSubframeLoses)
{
    const std::string pair = "TddConfig=0 SecondaryTddConfigs=2 CrossCarrier=";
    const Saturated own(pair + "Off");
    Saturated same(pair + "SameSubframe");
    EXPECT_EQ(same.On(1), "0156");
    EXPECT_LT(same.bits, 0.67 * own.bits); // 8 of 12 subframes, and all 4 special ones among them
    for (const char* way : {"CrossSubframe", "MultiSubframe"})
    {
        Saturated cross(pair + way);
        EXPECT_EQ(cross.On(1), "01345689");
        EXPECT_NEAR(cross.bits / own.bits, 1, 0.01);
        for (const MtcTransmission& grant : cross.log.Of(Content::DlGrant))
        {
            EXPECT_EQ(grant.carrier, 0);
        }
    }
}

MTC_PROFILES_TEST(AnUplinkSubframeOfThePrimaryIsGrantedFromTheLastDownlinkOne)
{
    const Saturated run("TddConfig=3 SecondaryTddConfigs=4 CrossCarrier=CrossSubframe");
    for (const MtcTransmission& t : run.data)
    {
        EXPECT_EQ(t.span.first - run.log.Find(t.causeId)->span.first,
                  t.span.first % 10 == 4 ? 3 : 0);
    }
}

MTC_PROFILES_TEST(OneDciGrantsSeveralSubframesOnTheCcesThatFollow)
{
    // Subframes 6 to 9 are granted in 6, and the UE answers on the last.
    const Saturated run("TddConfig=0 SecondaryTddConfigs=5 CrossCarrier=MultiSubframe "
                        "SecondaryAckTiming=Reference");
    std::map<uint64_t, std::string> byDci;
    for (const MtcTransmission& t : run.data)
    {
        if (t.carrier == 1)
        {
            byDci[t.causeId] += Text(t.span.first % 10);
        }
    }
    std::set<std::string> groups;
    for (const auto& [dci, subframes] : byDci)
    {
        groups.insert(subframes);
    }
    EXPECT_EQ(Join(groups, " ", Text<std::string>), "0 134 5 6789");

    const CellRules rules(run.log.settings);
    UeConfig ue;
    ue.cell = &rules;
    ue.coverage = &rules.coverages[0];
    Grant grant;
    grant.start = 6;
    grant.carrier = 1;
    const auto index = [&](int cce, int part) {
        grant.part = int8_t(part);
        return rules.pucch.Ack(ue, grant, {{{6, 6}, Grid::Cce, cce, 1}}, 7, Usable().Take(12, 1))
            .index;
    };
    EXPECT_EQ(index(1, 1), index(2, 0));
    EXPECT_EQ(index(1, 2), index(1, 0) + 2);
}

MTC_PROFILES_TEST(OneDciGrantsItsOwnSubframeTooWhateverTheSpecialSubframe)
{
    // The secondary has 8 downlink subframes a frame, and the DCI in 1 grants 1 and 4.
    for (int special : {1, 4, 7, 9})
    {
        const std::string pair = Text("TddConfig=3 SecondaryTddConfigs=4 SpecialSubframeConfig=",
                                      special,
                                      " CrossCarrier=");
        for (const auto& [way, expected] :
             {std::pair("CrossSubframe", 80U), {"MultiSubframe", 70U}})
        {
            const Saturated run(pair + way);
            std::multiset<uint64_t> dcis;
            for (const MtcTransmission& t : run.data)
            {
                EXPECT(t.decoded);
                if (t.carrier == 1)
                {
                    dcis.insert(t.causeId);
                }
            }
            EXPECT_EQ(dcis.size(), 80U);
            EXPECT_EQ(std::set(dcis.begin(), dcis.end()).size(), expected);
        }
    }
}

MTC_PROFILES_TEST(OneMcsGivesTheSpecialSubframeASmallerBlock)
{
    // TS 36.213 Table 7.1.7.2.1-1, the columns of 18 and 25 PRBs from index 22 on.
    const std::map<int, int> whole{{9528, 13536}, {10296, 14112}, {11064, 15264}, {11448, 15840}};
    const Saturated run("TddConfig=3 SecondaryTddConfigs=4 CrossCarrier=MultiSubframe");
    std::map<uint64_t, std::vector<int>> blocks;
    for (const MtcTransmission& t : run.data)
    {
        blocks[t.causeId].push_back(t.tbsBits);
    }
    int shared = 0;
    for (const auto& [dci, bits] : blocks)
    {
        shared += bits.size() == 2 && whole.count(bits[0]) == 1 && whole.at(bits[0]) == bits[1];
    }
    EXPECT_EQ(shared, 10);
}

MTC_PROFILES_TEST(FiveCarriersWorkUnderEveryWayOfGranting)
{
    for (const std::string way : {"Off", "SameSubframe", "CrossSubframe", "MultiSubframe"})
    {
        Saturated run("TddConfig=1 SecondaryTddConfigs=0,2,3,5 CrossCarrier=" + way);
        const bool same = way == "SameSubframe";
        EXPECT_EQ(Text(run.On(1), ' ', run.On(2), ' ', run.On(3), ' ', run.On(4)),
                  same ? "0156 014569 01569 014569" : "0156 01345689 0156789 013456789");
        EXPECT_EQ(run.data.size(), same ? 270U : 340U);
    }
}

MTC_PROFILES_TEST(AnAcknowledgementRidesOnAPuschInItsSubframe)
{
    const Saturated run("TddConfig=3 SecondaryTddConfigs=4", true);
    for (const MtcTransmission& t : run.data)
    {
        const MtcTransmission* ack = run.log.Effect(t);
        EXPECT(ack && ack->channel == PhyChannel::Pusch && ack->decoded);
    }
    EXPECT_EQ(run.data.size(), 150U);
}

MTC_TEST(TheCarrierFieldLengthensTheDci)
{
    const auto bits = [](CrossCarrier way) {
        Settings settings;
        settings.tddConfig = 1;
        settings.secondaryTddConfigs = {2};
        settings.crossCarrier = way;
        const CellRules rules(settings);
        UeConfig ue;
        ue.cell = &rules;
        ue.coverage = &rules.coverages[0];
        return DciBits(ue, DOWNLINK, 1, false);
    };
    // Format 1 on 50 PRBs: 1 + 17 + 5 + 4 + 1 + 2 + 2 + 2 bits.
    EXPECT_EQ(bits(CrossCarrier::Off), 34);
    EXPECT_EQ(bits(CrossCarrier::SameSubframe), 37);
    EXPECT_EQ(bits(CrossCarrier::CrossSubframe), 39);
    EXPECT_EQ(bits(CrossCarrier::MultiSubframe), 41);
}

MTC_TEST(OnlyTheAllowedPairsAreAccepted)
{
    const auto allowed = [](const char* pairs) {
        std::string text;
        for (int pair = 0; pair < 49; ++pair)
        {
            const std::string refusal = RefusalOf(Text("TddConfig=",
                                                       pair / 7,
                                                       " SecondaryTddConfigs=",
                                                       pair % 7,
                                                       " CarrierPairs=",
                                                       pairs));
            text += Text(pair % 7 == 0 ? " " : "", refusal == "accepted" ? Text(pair % 7) : "");
        }
        return text;
    };
    EXPECT_EQ(allowed("UplinkSuperset"), " 0123456 1245 25 345 45 5 123456");
    EXPECT_EQ(allowed("SamePeriod"), " 0126 12 2 345 45 5 126");
    EXPECT_CONTAINS(RefusalOf("SecondaryTddConfigs=1"), "needs a TDD primary");
    EXPECT_CONTAINS(RefusalOf("TddConfig=1 SecondaryTddConfigs=1,1,1,1,1"), "up to four");
    EXPECT_CONTAINS(RefusalOf("TddConfig=1 CrossCarrier=SameSubframe"), "no carrier to grant");
}

} // namespace

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// The warnings of values that Release 13 does not have.

#include "mtc-test-rig.h"

namespace ns3::mtc::test
{
namespace
{

MTC_SUITE("mtc-strict", SYSTEM);

std::string
WarningsOf(const std::string& settings)
{
    Rig rig(REL13 + settings);
    rig.AddCe({120, 147, 155, 162}, 4);
    rig.mtc.Start();
    return Join(rig.warnings.messages, "\n", Text<std::string>);
}

MTC_TEST(AWarningNamesTheNearestStandardValue)
{
    // The lists are those of TS 36.331 6.3 and of TS 24.008.
    for (auto [value, nearest] : {std::pair("DrxCycle=333ms", "0.32s"),
                                  {"DrxInactivity=9000ms", "2.56s"},
                                  {"DrxOnDuration=110", "100"},
                                  {"DrxRetransmission=31", "33"},
                                  {"Sleep=Edrx EdrxCycle=10485.76s", "2621.44s"},
                                  {"Sleep=Edrx PagingWindow=40.96s", "20.48s"},
                                  {"Sleep=Psm ActiveTime=1001ms", "2s"},
                                  {"UpdatePeriod=1001ms", "2s"},
                                  {"BarringFactor=0.33", "0.3"},
                                  {"BarringFactor=0.5 BarringTime=1s", "4s"},
                                  {"SrPeriod=170", "80"},
                                  {"SrAttempts=7", "8"},
                                  {"BearerAttempts=30", "32"},
                                  {"PuschAlpha=0.33", "0.4"},
                                  {"CeTxPower=40", "23"},
                                  {"HoppingInterval=1", "2"},
                                  {"HoppingInterval=16", "8"},
                                  {"TddConfig=1 HoppingInterval=40", "20"},
                                  {"T300=7.1s", "8s"},
                                  {"Connection=EarlyData EarlyDataBytes=31", "41"},
                                  {"Release=Hint", "Timer"},
                                  {"Connection=EarlyData", "Resume"},
                                  {"CeLevelFrom=AcquisitionTime", "Rsrp"}})
    {
        EXPECT_CONTAINS(WarningsOf(value) + '\n', Text("the nearest value is ", nearest, '\n'));
        EXPECT_EQ(WarningsOf(value + LAX).find("Release 13"), std::string::npos);
    }
}

MTC_TEST(StandardValuesGetNoWarning)
{
    for (const char* value : {"",
                              "Prbs=6",
                              "DrxCycle=70ms",
                              "Sleep=Edrx PagingCycle=2.56s PagingWindow=3.84s",
                              "BarringFactor=0",
                              "PrachConfig=51",
                              "CeLevelLoss=144 Preambles=64",
                              "HoppingInterval=8/16/1/2"})
    {
        const std::string warnings = WarningsOf(value);
        EXPECT_EQ(warnings.find("Release 13") == warnings.npos ? "" : warnings, "");
    }
}

MTC_TEST(WhatAutoYieldsIsCheckedToo)
{
    // With one uplink subframe in a frame, no access of CE level 3 fits into the longest T300.
    EXPECT_CONTAINS(WarningsOf("TddConfig=5"),
                    "at CE level 3 is not in Release 13, where the nearest value is 10s");
}

} // namespace
} // namespace ns3::mtc::test

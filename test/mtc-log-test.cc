// SPDX-License-Identifier: GPL-2.0-only

// NS_LOG follows one UE from its preamble to its release, and is silent in an optimised build.

#include "mtc-test-rig.h"

#include "ns3/log.h"

#include <regex>
#include <sstream>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-log", SYSTEM);

/// What the components of RRC and random access log while two UEs each send a report.
std::string
LogOfTwoReports()
{
    const char* const components[] = {"MtcUeRrc", "MtcRaProcedure", "MtcRaScheduler", "MtcEnbRrc"};
    std::ostringstream text;
    std::streambuf* const usual = std::clog.rdbuf(text.rdbuf());
    for (const char* component : components)
    {
        LogComponentEnable(component, LOG_LEVEL_INFO);
    }
    Rig rig(Text(REL13, EXACT, "Release=Hint"), 2);
    rig.AddCe({120}, 2);
    rig.Send(10, UPLINK, 0);
    rig.Send(10, UPLINK, 1);
    rig.Run(1000);
    for (const char* component : components)
    {
        LogComponentDisable(component, LOG_LEVEL_INFO);
    }
    std::clog.rdbuf(usual);
    return text.str();
}

#ifdef NS3_LOG_ENABLE

MTC_TEST(OneUeCanBeFollowedFromPreambleToRelease)
{
    std::istringstream lines(LogOfTwoReports());
    std::string story;
    for (std::string line; std::getline(lines, line);)
    {
        EXPECT(std::regex_search(line, std::regex(R"(\d+ ms, cell \d, UE \d, RNTI \d+: )")));
        story += line.find("cell 1, UE 1,") != line.npos ? line + '\n' : "";
    }
    // These are the steps of a resumption (TS 36.331 5.3.3). The first C-RNTI of a cell is 61.
    size_t at = 0;
    for (const char* step : {"sends preamble",
                             "RNTI 61: answers preamble",
                             "has the random access response",
                             "receives RRCConnectionRequest",
                             "sends RRCConnectionResume",
                             "contention is resolved",
                             "-> CONNECTED_NORMALLY",
                             "receives RRCConnectionResumeComplete",
                             "sends RRCConnectionRelease",
                             "RNTI 61: receives RRCConnectionRelease",
                             "-> IDLE_CAMPED_NORMALLY"})
    {
        EXPECT_CONTAINS(story.substr(at), step);
        at = std::min(story.find(step, at), story.size());
    }
}

#else

MTC_TEST(AnOptimisedBuildLogsNothing)
{
    EXPECT_EQ(LogOfTwoReports(), "");
}

#endif

} // namespace

} // namespace ns3::mtc::test

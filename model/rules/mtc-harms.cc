// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-narrowbands.h"
#include "mtc-warnings.h"

#include "ns3/mtc-error.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

bool
HasSeveralControlCounts(const Settings& s)
{
    return std::any_of(s.controlRepetitions.begin(),
                       s.controlRepetitions.end(),
                       [](const Counts& counts) { return counts.size() > 1; });
}

bool
ResponseMayNotFit(const CellRules& cell, int level)
{
    const CeLevelConfig& c = cell.responses[level];
    // In CE mode A the PDSCH must lie within the window too. It needs about twice as many
    // repetitions as its DCI.
    const int count = std::min(c.dataCounts.back(), 2 * c.controlCounts.back());
    const int data = c.mode == CeMode::A
                         ? cell.settings.pdschDelay + int(c.usable[DOWNLINK].LongestWait(count))
                         : 0;
    return cell.settings.access == Access::RandomAccess && cell.settings.rarWindow[level] != AUTO &&
           c.rarWindow <
               RarWindowNeed(cell, c, c.controlCounts.back()).always + data + SystemInfoPause(cell);
}

bool
LeavesNoPusch(const CellRules& cell, int level)
{
    const Usable& uplink = cell.coverages[1 + level].usable[UPLINK];
    const int64_t withoutPrach =
        uplink.Where([&](int t) { return !cell.prach.subframes.Has(t); }).Before(Usable::CYCLE);
    // Above CE level 0 a PUSCH is repeated, and is not placed where it would lose over half of
    // that.
    const bool isTakenByPrach =
        level == 0 ? withoutPrach == 0 : 2 * withoutPrach < uplink.Before(Usable::CYCLE);
    const Mask open = cell.quietPrbs[UPLINK] & ~(isTakenByPrach ? cell.prach.prbs : 0);
    return cell.settings.UsesMpdcch() && Positions(cell, UPLINK, 1, 0, open).empty();
}

bool
SearchSpaceMeetsSystemInfo(const CellRules& cell, int level)
{
    const CeLevelConfig& c = cell.coverages[1 + level];
    const Settings& s = cell.settings;
    return s.UsesMpdcch() && s.systemInfoPeriod > 0 && c.controlPeriod % s.systemInfoPeriod == 0 &&
           c.controlWindow < 2 * SystemInfoPause(cell);
}

bool
PagingMayNotReach(const CellRules& cell, int level)
{
    const Settings& s = cell.settings;
    const int rmax = cell.pagings[level].controlCounts.back();
    return s.UsesMpdcch() && s.access == Access::RandomAccess &&
           (rmax == 1 || rmax < std::min(s.controlRepetitions[level].back(), 256) ||
            rmax < 2 * SystemInfoPause(cell));
}

bool
Message4MayNotFit(const CellRules& cell, int level)
{
    const CeLevelConfig& c = cell.coverages[1 + level];
    return cell.settings.access == Access::RandomAccess &&
           c.contentionTimer < ShortestContentionTimer(c) + SystemInfoPause(cell);
}

} // namespace

const std::vector<Harm>&
Harms()
{
    static const std::vector<Harm> harms{
        {"RepetitionIndication",
         "`None`, with several control counts",
         "a device that decodes its grant early looks for the data in the wrong subframes, and "
         "loses it",
         [](const CellRules& c, int) {
             return c.settings.repetitionIndication == RepetitionIndication::None &&
                    HasSeveralControlCounts(c.settings);
         }},
        {"ControlDataCollision",
         "`Ignore`, with one HARQ process",
         "grants that are sent during a device's PDSCH go unheard",
         [](const CellRules& c, int) {
             return c.settings.controlDataCollision == ControlDataCollision::Ignore &&
                    c.settings.harqProcesses == 1;
         }},
        {"PbchCollision",
         "`Ignore`, with copies of the PBCH",
         "data collides with the copies of the PBCH, and some of it is lost",
         [](const CellRules& c, int) {
             return c.settings.pbchCollision == PbchCollision::Ignore &&
                    c.settings.pbchSubframes != 0;
         }},
        {"PucchLookAhead",
         "`false`",
         "acknowledgements may collide on the PUCCH, and blocks that had arrived are sent again",
         [](const CellRules& c, int) { return !c.settings.pucchLookAhead; }},
        {"PucchOverflow PucchPerLevel PrachConfig",
         "The PUCCH and the PRACH fill the narrowbands of the uplink, all or most of the time",
         "the PUCCH and the PRACH leave the devices no PRB for a PUSCH, and they cannot send",
         LeavesNoPusch,
         true},
        {"SearchSpaceFactor SystemInfoPeriod",
         "The period of a level's search space is a multiple of that of the system information, "
         "which shares a narrowband with it",
         "system information takes every search space in its narrowband, and devices there get no "
         "grants",
         SearchSpaceMeetsSystemInfo,
         true},
        {"PagingRepetitions ControlRepetitions",
         "Rmax of paging is 1, less than that of a level, or too short to outlast system "
         "information in its narrowband",
         "paging has too few repetitions, and some devices are never reached",
         PagingMayNotReach,
         true},
        {"T300",
         "Shorter than an access at a level takes",
         "the timer may expire before message 4 comes, and devices then fail to connect",
         [](const CellRules& c, int level) {
             const CeLevelConfig& coverage = c.coverages[1 + level];
             return coverage.t300 > 0 && coverage.t300 < AccessTime(c, coverage);
         },
         true},
        {"BarringFactor EabClasses",
         "A factor of 0, or any access class",
         "the devices that are barred never connect unless they are paged",
         [](const CellRules& c, int) {
             const Settings& s = c.settings;
             return s.access == Access::RandomAccess &&
                    (s.barringFactor == 0 || (s.UsesEab() && s.delayTolerant));
         }},
        {"BarredLevel",
         "At or below the level of a device",
         "the devices there never connect unless they are paged",
         [](const CellRules& c, int level) {
             const Settings& s = c.settings;
             return s.access == Access::RandomAccess && s.delayTolerant && s.barredLevel != AUTO &&
                    level >= s.barredLevel;
         },
         true},
        {"LteControlRegion",
         "`true`",
         "the PDCCH loses the PRBs of the devices, which harms any normal UE of the cell",
         [](const CellRules& c, int) {
             return c.settings.lteControlRegion && c.settings.UsesMpdcch();
         }},
        {"EarlyDataTimer",
         "Too short for the longest control of a level",
         "the timer may expire before early data can be answered, and devices then send it again",
         [](const CellRules& c, int level) {
             const Settings& s = c.settings;
             return s.access == Access::RandomAccess && s.SendsEarlyData() &&
                    s.earlyDataTimer != AUTO &&
                    s.earlyDataTimer <
                        ShortestContentionTimer(c.coverages[1 + level]) + SystemInfoPause(c);
         },
         true},
        {"RarWindow",
         "Too short for the longest control of a level",
         "the control of a random access response may not fit in its window, and devices then fail "
         "to connect",
         ResponseMayNotFit,
         true},
        {"ContentionTimer",
         "Too short for the longest control of a level",
         "the timer may expire before message 4 can be sent, and devices then fail to connect",
         Message4MayNotFit,
         true},
    };
    return harms;
}

std::vector<std::string>
HarmWarnings(const CellRules& cell, const std::set<int>& levels)
{
    std::vector<std::string> warnings;
    for (const Harm& harm : Harms())
    {
        std::vector<int> harmed;
        for (int level : harm.isByLevel ? levels : std::set{0})
        {
            harmed.insert(harmed.end(), harm.holds(cell, level), level);
        }
        if (!harmed.empty())
        {
            const auto quote = [&](const std::string& name) { return Quote(cell.settings, name); };
            warnings.push_back(
                Text("with ",
                     Join(Split(harm.settings, ' '), " and ", quote),
                     harm.isByLevel ? " at CE level " + Join(harmed, " and ", Text<int>) : "",
                     ", ",
                     harm.outcome));
        }
    }
    return warnings;
}

} // namespace ns3::mtc

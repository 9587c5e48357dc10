// SPDX-License-Identifier: GPL-2.0-only

// Preambles, their random access responses and message 3.

#include "mtc-auditor-frame.h"
#include "mtc-auditor-plan.h"

#include <algorithm>
#include <set>

namespace ns3::mtc::test
{

namespace
{

int
PrachConfigOf(const Settings& s, int level)
{
    return ValueAt(s.prachConfig, s.prachConfigs, level);
}

/// TS 36.211 Table 5.7.1-1.
int
PreambleLength(const Settings& s, int level)
{
    return std::array{1, 2, 2, 3}[PrachConfigOf(s, level) / 16];
}

/// TS 36.211 Table 5.7.1-2, and for TDD the last uplink subframe of a frame's first half.
bool
IsPrachOccasion(const Settings& s, int level, Subframe t)
{
    static const std::vector<std::string> FDD_SUBFRAMES =
        Split("1 4 7 1 4 7 16 27 38 147 258 369 02468 13579 0123456789 9", ' ');
    const int row = PrachConfigOf(s, level) % 16;
    if (s.access != Access::RandomAccess || ((row < 3 || row == 15) && t % 20 >= 10))
    {
        return false;
    }
    const char digit = char('0' + t % 10);
    return s.tddConfig == FDD ? FDD_SUBFRAMES[row].find(digit) != std::string::npos
                              : digit == "4324324"[s.tddConfig];
}

bool
IsPrachSubframe(const Settings& s, int level, Subframe t)
{
    bool found = false;
    for (int back = 0; back < PreambleLength(s, level); ++back)
    {
        found = found || IsPrachOccasion(s, level, t + 20 - back);
    }
    return found;
}

/// The f_id of TS 36.321 5.1.4.
int
FrequencyIndexOf(const Log& log, int level)
{
    const std::set<Mask> places(log.prachPrbs.begin(),
                                log.prachPrbs.begin() + log.settings.CeLevels());
    return int(std::distance(places.begin(), places.find(log.prachPrbs[level])));
}

/// A level's preambles follow those of the lower levels with which it shares a PRACH.
int
FirstPreambleOf(const Log& log, int level)
{
    const Settings& s = log.settings;
    int first = 0;
    for (int lower = 0; lower < level; ++lower)
    {
        bool meets = false;
        for (Subframe u = 0; u < 20; ++u)
        {
            meets = meets || (IsPrachSubframe(s, lower, u) && IsPrachSubframe(s, level, u));
        }
        if (meets && log.prachPrbs[lower] == log.prachPrbs[level])
        {
            first = std::max(first, FirstPreambleOf(log, lower) + s.preambles[lower]);
        }
    }
    return first;
}

void
AuditPreamble(const Log& log, const MtcTransmission& t, Faults& faults)
{
    const Settings& s = log.settings;
    const int level = t.ceLevel;
    Subframes expected;
    int64_t before = 0;
    for (Subframe u = 0; u < 20; ++u)
    {
        before += IsPrachOccasion(s, level, u) * (t.span.first / 20 + (u < t.span.first % 20));
    }
    for (Subframe u = t.span.first; u <= t.span.last; ++u)
    {
        if (IsPrachSubframe(s, level, u))
        {
            expected.push_back(u);
        }
    }
    // TS 36.211 5.7.1
    const int length = s.preambleRepetitions[level];
    const int period = std::max(s.prachStartingSubframe[level], length);
    faults.Unless(SubframesOf(t) == expected && IsPrachOccasion(s, level, t.span.first) &&
                      int(expected.size()) == length * PreambleLength(s, level) &&
                      before % period == length % period,
                  t,
                  "not on the PRACH occasions");
    const int first = 64 * FrequencyIndexOf(log, level) + FirstPreambleOf(log, level);
    const int preamble = t.occupancy[0].firstUnit;
    faults.Unless(level <= log.SettingsOf(t).HighestLevel() && preamble >= first &&
                      preamble < first + s.preambles[level],
                  t,
                  "not a preamble of its level");
    faults.Unless(t.attempt <= s.preambleAttempts || log.SettingsOf(t).t300 != 0,
                  t,
                  "more preambles than allowed");
}

} // namespace

Mask
PrachAt(const Log& log, Subframe t)
{
    Mask prbs = 0;
    for (int level = 0; level < log.settings.CeLevels(); ++level)
    {
        prbs |= IsPrachSubframe(log.settings, level, t) ? log.prachPrbs[level] : 0;
    }
    return prbs;
}

void
AuditAccess(const Log& log, Faults& faults)
{
    const Settings& s = log.settings;
    std::map<uint32_t, const MtcTransmission*> lastPreamble;
    std::set<std::tuple<uint32_t, int, Subframe>> responseEnds; // By cell and level
    for (const MtcTransmission& t : log.transmissions)
    {
        const MtcTransmission* grant = log.Find(t.causeId);
        if (t.channel == PhyChannel::Prach)
        {
            AuditPreamble(log, t, faults);
            lastPreamble[t.ueId] = &t;
        }
        else if (t.content == Content::Rar && grant)
        {
            const MtcTransmission* preamble = lastPreamble[t.ueId];
            const Subframe opens = preamble ? preamble->span.last + 3 : NEVER;
            const int window = s.rarWindow[t.ceLevel];
            faults.Unless(StartOf(*grant) >= opens &&
                              (window == AUTO || grant->span.last < opens + window),
                          t,
                          "random access response outside its window");
            faults.Unless(!preamble || t.rnti == 1 + preamble->span.first % 10 +
                                                     10 * FrequencyIndexOf(log, t.ceLevel) +
                                                     60 * (preamble->span.first / 10 % 40),
                          t,
                          "not the RA-RNTI");
            responseEnds.emplace(t.cellId, t.ceLevel, Plan(log, t).DataEnd(grant, t));
        }
        else if (t.content == Content::Msg3 && t.causeId == 0)
        {
            const Plan plan(log, t);
            bool found = false;
            const Subframe sentAt = lastPreamble[t.ueId] ? lastPreamble[t.ueId]->span.last : NEVER;
            for (auto end = responseEnds.lower_bound({t.cellId, t.ceLevel, sentAt});
                 end != responseEnds.lower_bound({t.cellId, t.ceLevel + 1, 0});
                 ++end)
            {
                const Subframes both =
                    plan.Walk(t.channel, std::get<2>(*end) + 6, 2 * t.repetitions);
                // The grant of CE mode B has no UL delay field (TS 36.213 Table 6-2).
                for (int delay : {0, IsModeB(s, t) ? 0 : t.repetitions})
                {
                    Subframes expected = plan.DataFrom(both[delay], t);
                    DropYielded(log, t, expected);
                    found = found || expected == SubframesOf(t);
                }
            }
            faults.Unless(found, t, "message 3 follows no random access response");
        }
    }
}

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// Preambles, their random access responses and message 3.

#include "mtc-auditor-frame.h"
#include "mtc-auditor-plan.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace ns3::mtc::test
{

namespace
{

void
AuditPreamble(const Log& log, const MtcTransmission& t, Faults& faults)
{
    const Settings& s = log.settings;
    Subframes occasions;
    int64_t before = 0;
    for (Subframe u = 0; u < 20; ++u)
    {
        before += IsPrachSubframe(s, u) * (t.span.first / 20 + (u < t.span.first % 20));
    }
    for (Subframe u = t.span.first; u <= t.span.last; ++u)
    {
        if (IsPrachSubframe(s, u))
        {
            occasions.push_back(u);
        }
    }
    const int length = s.preambleRepetitions[t.ceLevel];
    faults.Unless(SubframesOf(t) == occasions && int(occasions.size()) == length &&
                      before % length == 0,
                  t,
                  "not on the PRACH occasions");
    const int first = std::accumulate(s.preambles.begin(), s.preambles.begin() + t.ceLevel, 0);
    const int preamble = t.occupancy[0].firstUnit;
    faults.Unless(preamble >= first && preamble < first + s.preambles[t.ceLevel],
                  t,
                  "not a preamble of its level");
    faults.Unless(t.attempt <= s.preambleAttempts, t, "more preambles than allowed");
}

} // namespace

bool
IsPrachSubframe(const Settings& s, Subframe t)
{
    // TS 36.211 Table 5.7.1-2, and for TDD the last uplink subframe of a frame's first half.
    const char* const FDD_SUBFRAMES[] = {"1",
                                         "4",
                                         "7",
                                         "1",
                                         "4",
                                         "7",
                                         "16",
                                         "27",
                                         "38",
                                         "147",
                                         "258",
                                         "369",
                                         "02468",
                                         "13579",
                                         "0123456789"};
    if (s.access != Access::RandomAccess || (s.prachConfig < 3 && t % 20 >= 10))
    {
        return false;
    }
    const char digit = char('0' + t % 10);
    return s.tddConfig == FDD
               ? std::string(FDD_SUBFRAMES[s.prachConfig]).find(digit) != std::string::npos
               : digit == "4324324"[s.tddConfig];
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
                for (int delay : {0, t.repetitions})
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

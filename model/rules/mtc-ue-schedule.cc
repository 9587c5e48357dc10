// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-schedule.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// Type B half duplex needs a guard subframe to switch direction (TS 36.211 6.2.5).
constexpr int GUARD_SUBFRAMES = 1;

bool
Sends(Activity activity)
{
    return activity >= Activity::Pusch;
}

bool
IsGrant(Activity activity)
{
    return activity <= Activity::UlGrant;
}

bool
IsMonitoringGap(Activity activity)
{
    return activity == Activity::NoGrant || activity == Activity::NoUlGrantEnd;
}

} // namespace

inline bool
UeSchedule::Clash(const Entry& a, const Entry& b) const
{
    return a.span.Overlaps({b.span.first - GUARD_SUBFRAMES, b.span.last + GUARD_SUBFRAMES}) &&
           ClashNearby(a, b);
}

bool
UeSchedule::ClashNearby(Entry a, Entry b) const
{
    if (a.activity > b.activity)
    {
        std::swap(a, b);
    }
    const bool overlap = a.span.Overlaps(b.span);
    if (IsMonitoringGap(a.activity) || IsMonitoringGap(b.activity))
    {
        return b.activity == Activity::NoGrant
                   ? overlap && IsGrant(a.activity)
                   : a.activity == Activity::UlGrant && b.span.Contains({a.span.last, a.span.last});
    }
    if (Sends(a.activity) != Sends(b.activity))
    {
        return m_scheme->duplex == Duplex::HalfB;
    }
    if (a.activity == b.activity || IsGrant(b.activity))
    {
        // A normal UE can take a grant for each direction in one subframe, and acknowledgements
        // that are due together are one signal.
        return overlap && (a.activity == b.activity || m_ce) && a.lane == b.lane &&
               !((m_mergesAcks || (a.isBundled && b.isBundled)) && a.activity == Activity::Ack &&
                 a.span == b.span);
    }
    // A UE sends one uplink signal at a time, but a signal of a single subframe can be piggybacked
    // on another.
    if (!overlap || !Sends(a.activity) || (a.span.Length() == 1 && b.span.Length() == 1))
    {
        return false;
    }
    // A HARQ-ACK displaces subframes of a PUSCH, but must not displace a whole block.
    return b.activity != Activity::Ack || b.span.Contains(a.span) || a.hasSeveralBlocks;
}

void
UeSchedule::AddMonitoringGaps(Direction direction, const Timeline& timeline, Entries& entries) const
{
    const Span busy{timeline.control.First(), timeline.dataEnd};
    if (direction == UPLINK)
    {
        if (m_scheme->controlPuschCollision == ControlPuschCollision::Defer)
        {
            entries.push_back({busy, Activity::NoGrant});
        }
        else if (m_scheme->controlPuschCollision == ControlPuschCollision::LateUplinkGrant)
        {
            entries.push_back({{busy.first, busy.last - m_scheme->uplinkGrantMargin - 1},
                               Activity::NoUlGrantEnd});
        }
    }
    else if (m_scheme->controlDataCollision == ControlDataCollision::SuspendAndListen)
    {
        for (Span run : timeline.data.Runs())
        {
            entries.push_back({run, Activity::NoGrant});
        }
    }
    else if (m_scheme->controlDataCollision != ControlDataCollision::Ignore || m_keeper == UE)
    {
        entries.push_back({busy, Activity::NoGrant});
    }
}

UeSchedule::Entry
UeSchedule::ControlEntry(const Grant& grant, Span span)
{
    return {span,
            grant.direction == DOWNLINK ? Activity::DlGrant : Activity::UlGrant,
            MAX_CARRIERS * grant.dataDelay + grant.carrier};
}

UeSchedule::Entries
UeSchedule::EntriesOf(const Grant& grant, const Timeline& timeline) const
{
    const Direction direction = grant.direction;
    const bool downlink = direction == DOWNLINK;
    Entries entries;
    // The first block of a DCI that schedules several stands for the DCI and for the data of all.
    const bool isFurtherBlock = grant.blocks > 1 && grant.part > 0;
    if (!timeline.control.Empty() && !isFurtherBlock)
    {
        entries.push_back(ControlEntry(grant, timeline.control.Extent()));
    }
    if (!timeline.controlAck.Empty())
    {
        entries.push_back({timeline.controlAck.Extent(), Activity::Ack});
    }
    if (!timeline.data.Empty())
    {
        const Span data =
            grant.blocks > 1 ? timeline.allBlocks : Span{timeline.data.First(), timeline.dataEnd};
        if (!isFurtherBlock)
        {
            entries.push_back({data,
                               downlink ? Activity::Pdsch : Activity::Pusch,
                               grant.carrier,
                               grant.blocks > 1});
        }
        if (!timeline.ack.Empty())
        {
            // In TDD, one subframe can carry the PHICHs of two PUSCHs.
            entries.push_back({timeline.ack.Extent(),
                               downlink ? Activity::Ack : Activity::Phich,
                               downlink || m_ce ? 0 : int(timeline.dataEnd % 10),
                               false,
                               grant.bundled > 0});
        }
        if (grant.leavesNarrowband && !isFurtherBlock)
        {
            entries.push_back({data, Activity::NoGrant});
        }
        if (m_scheme->harqProcesses == 1 && !timeline.control.Empty())
        {
            AddMonitoringGaps(direction, timeline, entries);
        }
    }
    return entries;
}

bool
UeSchedule::Admits(Entry wanted) const
{
    return std::none_of(m_entries.begin(), m_entries.end(), [&](Entry entry) {
        return Clash(entry, wanted);
    });
}

bool
UeSchedule::Admits(Activity activity, Span span) const
{
    return Admits({span, activity});
}

bool
UeSchedule::AdmitsControl(const Grant& grant, Span span) const
{
    return Admits(ControlEntry(grant, span));
}

bool
UeSchedule::Admits(const Grant& grant, const Timeline& timeline) const
{
    for (Entry wanted : EntriesOf(grant, timeline))
    {
        for (Entry entry : m_entries)
        {
            if (!(entry.activity == Activity::Request && Sends(wanted.activity)) &&
                Clash(entry, wanted))
            {
                return false;
            }
        }
    }
    return true;
}

Subframe
UeSchedule::MonitorsFrom(Subframe from) const
{
    for (Entry entry : m_entries)
    {
        if (Clash(entry, {{from, from}, Activity::DlGrant}))
        {
            from = std::max(from, entry.span.last + 1);
        }
    }
    return from;
}

void
UeSchedule::Add(Activity activity, Span span)
{
    m_entries.push_back({span, activity});
}

void
UeSchedule::Add(const Grant& grant, const Timeline& timeline)
{
    const Entries entries = EntriesOf(grant, timeline);
    m_entries.reserve(8);
    m_entries.insert(m_entries.end(), entries.begin(), entries.end());
}

int
UeSchedule::SpareSubframes(Span span) const
{
    int spare = 0;
    for (Subframe t = span.first; t <= span.last; ++t)
    {
        spare += std::none_of(m_entries.begin(), m_entries.end(), [t](const Entry& entry) {
            return !IsGrant(entry.activity) && !IsMonitoringGap(entry.activity) &&
                   entry.span.Contains({t, t});
        });
    }
    return spare;
}

void
UeSchedule::ForgetBefore(Subframe t)
{
    const auto past = [t](Entry entry) { return entry.span.last + GUARD_SUBFRAMES < t; };
    m_entries.erase(std::remove_if(m_entries.begin(), m_entries.end(), past), m_entries.end());
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-agenda.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// Type B half duplex needs a subframe to turn round (TS 36.211 6.2.5).
constexpr int GUARD_SUBFRAMES = 1;

bool
Sends(Activity activity)
{
    return activity >= Activity::Pusch;
}

} // namespace

bool
Agenda::Clash(Entry a, Entry b) const
{
    if (!a.span.Overlaps({b.span.first - GUARD_SUBFRAMES, b.span.last + GUARD_SUBFRAMES}))
    {
        return false;
    }
    if (a.activity > b.activity)
    {
        std::swap(a, b);
    }
    const bool overlap = a.span.Overlaps(b.span);
    if (a.activity == Activity::NoControl || b.activity == Activity::NoControl)
    {
        return overlap && a.activity == Activity::Control;
    }
    if (Sends(a.activity) != Sends(b.activity))
    {
        return m_coverage->halfDuplex;
    }
    if (a.activity == b.activity)
    {
        // A normal UE can take a grant for each direction in one subframe.
        return overlap && (a.activity != Activity::Control || m_coverage->level != NO_LEVEL);
    }
    // A UE has one uplink signal at a time, but in a single subframe one can ride on another.
    if (!overlap || !Sends(a.activity) || (a.span.Length() == 1 && b.span.Length() == 1))
    {
        return false;
    }
    // An acknowledgement displaces subframes of a PUSCH, which must keep some.
    return b.activity != Activity::Ack || b.span.Contains(a.span);
}

Agenda::Entries
Agenda::EntriesOf(Direction direction, const Timeline& timeline) const
{
    const bool downlink = direction == DOWNLINK;
    Entries entries{{timeline.control.Extent(), Activity::Control},
                    {timeline.data.Extent(), downlink ? Activity::Pdsch : Activity::Pusch},
                    {timeline.ack.Extent(), downlink ? Activity::Ack : Activity::Phich}};
    if (m_coverage->defersControl)
    {
        entries.push_back({{timeline.control.First(), timeline.data.Last()}, Activity::NoControl});
    }
    return entries;
}

bool
Agenda::Admits(Activity activity, Span span) const
{
    return std::none_of(m_entries.begin(), m_entries.end(), [&](Entry entry) {
        return Clash(entry, {span, activity});
    });
}

bool
Agenda::Admits(Direction direction, const Timeline& timeline) const
{
    const Entries entries = EntriesOf(direction, timeline);
    return std::all_of(entries.begin(), entries.end(), [this](Entry entry) {
        return Admits(entry.activity, entry.span);
    });
}

Subframe
Agenda::MonitorsFrom(Subframe from) const
{
    for (Entry entry : m_entries)
    {
        if (Clash(entry, {{from, from}, Activity::Control}))
        {
            from = std::max(from, entry.span.last + 1);
        }
    }
    return from;
}

void
Agenda::Add(Activity activity, Span span)
{
    m_entries.push_back({span, activity});
}

void
Agenda::Add(Direction direction, const Timeline& timeline)
{
    const Entries entries = EntriesOf(direction, timeline);
    m_entries.insert(m_entries.end(), entries.begin(), entries.end());
}

void
Agenda::ForgetBefore(Subframe t)
{
    const auto past = [t](Entry entry) { return entry.span.last + GUARD_SUBFRAMES < t; };
    m_entries.erase(std::remove_if(m_entries.begin(), m_entries.end(), past), m_entries.end());
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-auditor.h"

#include <algorithm>
#include <map>
#include <set>

namespace ns3::mtc::test
{

namespace
{

bool
InSearchSpace(const Log& log, const MtcTransmission& t, int firstCce, Subframe subframe)
{
    int64_t y = t.rnti;
    for (Subframe k = subframe - subframe % 10; k <= subframe; ++k)
    {
        y = y * 39827 % 65537;
    }
    const int level = t.aggregation;
    for (int m = 0; m < (level < 4 ? 6 : 2) && level <= log.cces; ++m)
    {
        if (level * ((y + m) % (log.cces / level)) == firstCce)
        {
            return true;
        }
    }
    return false;
}

void
AuditControl(const Log& log, const MtcTransmission& t, Faults& faults)
{
    const int firstCce = t.occupancy[0].firstUnit;
    faults.Unless(InSearchSpace(log, t, firstCce, t.span.first), t, "outside the search space");
    faults.Unless(UnitsOf(t) == MaskOf(firstCce, t.aggregation), t, "does not keep its CCEs");
}

void
AuditData(const Log& log, const MtcTransmission& t, Faults& faults)
{
    const Mask prbs = UnitsOf(t);
    const bool adjacent = prbs == LowestRunOf(prbs);
    faults.Unless(prbs >> log.settings.prbs == 0, t, "outside the band");
    faults.Unless(adjacent || (t.channel == PhyChannel::Pdsch && !IsCe(t)), t, "PRBs not adjacent");
    faults.Unless(!IsCe(t) || (CountOf(prbs) <= 6 && t.tbsBits <= 1000), t, "too much for a CE UE");
}

int
ImpliedIndex(const Log& log, const MtcTransmission& t, int c)
{
    const Settings& s = log.settings;
    switch (s.pucchSeparation)
    {
    case PucchSeparation::Mirrored:
        return IsCe(t) ? s.pucchOffset - 1 - c : s.pucchOffset + c;
    case PucchSeparation::MirroredSwapped:
        return IsCe(t) ? s.pucchOffset + c : s.pucchOffset - 1 - c;
    case PucchSeparation::Explicit:
        return IsCe(t) ? s.cePucchOffset + t.rnti % log.cces : s.pucchOffset + c;
    case PucchSeparation::Shared:
        return s.pucchOffset + c;
    default:
        return (IsCe(t) ? s.cePucchOffset : s.pucchOffset) + c;
    }
}

void
AuditPucch(const Log& log, const MtcTransmission& t, Faults& faults)
{
    const Settings& s = log.settings;
    const int perCover = 12 / s.pucchDeltaShift;
    const int cover = t.pucchIndex / perCover % 3;
    const int shift = t.pucchIndex % perCover * s.pucchDeltaShift + cover % s.pucchDeltaShift;
    faults.Unless(t.occupancy[0].firstUnit == t.pucchIndex / perCover * 12 + shift,
                  t,
                  "PUCCH not where its index lies");
    faults.Unless((t.pucchIndex < s.srResources) == (t.content == Content::Sr),
                  t,
                  "in the wrong region");
    const MtcTransmission* data = log.Find(t.causeId);
    const MtcTransmission* grant = data ? log.Find(data->causeId) : nullptr;
    if (grant && !(IsCe(t) && log.ownPucchOffsets))
    {
        faults.Unless(t.pucchIndex == ImpliedIndex(log, t, grant->occupancy.back().firstUnit),
                      t,
                      "not the implied PUCCH index");
    }
}

struct Piece
{
    Segment segment;
    const MtcTransmission* owner;
};

bool
ShareUnits(const Log& log, Segment a, Segment b)
{
    const auto holds = [](const Segment& s, int unit) {
        return unit >= s.firstUnit && unit < s.firstUnit + s.units;
    };
    if (a.grid > b.grid)
    {
        std::swap(a, b);
    }
    if (a.grid == Grid::UlPrb && b.grid == Grid::Pucch)
    {
        return holds(a, b.firstUnit / 72) || holds(a, log.settings.prbs - 1 - b.firstUnit / 72);
    }
    return a.grid == b.grid && (holds(a, b.firstUnit) || holds(b, a.firstUnit));
}

/// The transmissions that share a resource with another of their cell, or with a PBCH copy.
std::set<uint64_t>
FindOverlaps(const Log& log, Faults& faults)
{
    const Settings& s = log.settings;
    std::set<uint64_t> overlapping;
    std::vector<Piece> pieces;
    for (const MtcTransmission& t : log.transmissions)
    {
        for (const Segment& segment : t.occupancy)
        {
            pieces.push_back({segment, &t});
        }
        const auto subframes = SubframesOf(t);
        if (t.channel == PhyChannel::Pdsch && TouchesCentre(log, t) &&
            !(IsCe(t) && s.pbchCollision == PbchCollision::RateMatch) &&
            std::any_of(subframes.begin(), subframes.end(), [&](Subframe u) {
                return IsCopySubframe(log, u);
            }))
        {
            overlapping.insert(t.id);
            faults.Unless(s.pbchCollision == PbchCollision::Ignore, t, "meets a PBCH copy");
        }
    }
    std::sort(pieces.begin(), pieces.end(), [](const Piece& a, const Piece& b) {
        return a.segment.span.first < b.segment.span.first;
    });
    for (auto a = pieces.begin(); a != pieces.end(); ++a)
    {
        for (auto b = a + 1; b != pieces.end() && b->segment.span.first <= a->segment.span.last;
             ++b)
        {
            if (a->owner->cellId == b->owner->cellId && ShareUnits(log, a->segment, b->segment))
            {
                overlapping.insert({a->owner->id, b->owner->id});
                const bool acks =
                    a->segment.grid == Grid::Pucch && b->segment.grid == Grid::Pucch &&
                    a->owner->content == Content::Ack && b->owner->content == Content::Ack;
                faults.Unless(acks && !s.pucchLookAhead, *a->owner, "overlaps though protected");
            }
        }
    }
    return overlapping;
}

void
AuditShare(const Log& log, PhyChannel channel, int all, Faults& faults)
{
    std::map<std::pair<uint32_t, Subframe>, int> taken;
    for (const MtcTransmission& t : log.On(channel))
    {
        for (const Segment& segment : IsCe(t) ? t.occupancy : Footprint())
        {
            for (Subframe u = segment.span.first; u <= segment.span.last; ++u)
            {
                const int units = taken[{t.cellId, u}] += segment.units;
                faults.Unless(units == segment.units || units <= log.settings.ceShare * all,
                              t,
                              "exceeds CeShare");
            }
        }
    }
}

} // namespace

void
AuditResources(const Log& log, Faults& faults)
{
    const std::set<uint64_t> overlapping = FindOverlaps(log, faults);
    int64_t longest = 0;
    for (const MtcTransmission& t : log.transmissions)
    {
        longest = std::max(longest, t.span.Length());
    }
    for (const MtcTransmission& t : log.transmissions)
    {
        const bool marked = t.outcome == Outcome::Collided;
        faults.Unless(marked || overlapping.count(t.id) == 0, t, "overlap not marked collided");
        // At the end of a run the other party may still be on the air.
        faults.Unless(!marked || overlapping.count(t.id) == 1 || t.span.last + longest >= log.end,
                      t,
                      "collided with nothing");
        if (IsGrant(t))
        {
            AuditControl(log, t, faults);
        }
        else if (t.content == Content::Data)
        {
            AuditData(log, t, faults);
        }
        else if (t.channel == PhyChannel::Pucch && !t.occupancy.empty())
        {
            AuditPucch(log, t, faults);
        }
    }
    AuditShare(log, PhyChannel::Pdcch, log.cces, faults);
    AuditShare(log, PhyChannel::Pdsch, log.settings.prbs, faults);
    AuditShare(log, PhyChannel::Pusch, log.settings.prbs, faults);
}

} // namespace ns3::mtc::test

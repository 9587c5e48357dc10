// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-auditor-frame.h"
#include "mtc-auditor.h"

#include <algorithm>
#include <map>
#include <set>

namespace ns3::mtc::test
{

namespace
{

void
AuditData(const Log& log, const MtcTransmission& t, Faults& faults)
{
    const Settings& s = log.settings;
    const bool scattered = t.channel == PhyChannel::Pdsch && !IsCe(t);
    faults.Unless(UnitsOf(t) >> s.prbs == 0, t, "outside the band");
    faults.Unless(!IsCe(t) || (t.occupancy[0].units <= 6 && t.tbsBits <= 2984),
                  t,
                  "too much for a CE UE");
    faults.Unless(std::abs(t.boostDb) <=
                      (IsCe(t) && t.channel == PhyChannel::Pdsch ? s.powerBoost : 0),
                  t,
                  "more boost than allowed");
    for (size_t i = 1; i < t.occupancy.size() && !scattered; ++i)
    {
        const Segment& before = t.occupancy[i - 1];
        const Segment& now = t.occupancy[i];
        const Direction direction = DirectionOf(t.channel);
        const int interval = s.HoppingIntervalOf(direction, IsModeB(s, t));
        const int stay = interval + s.retuneSubframes;
        // In TDD the downlink's intervals of LTE-M begin at subframe 2 (TS 36.211 6.4.1).
        const int shift =
            s.UsesMpdcch() && s.tddConfig != FDD && direction == DOWNLINK ? 2 * stay - 2 : 0;
        const bool mayMove = (interval > 0 && (now.span.first + shift) / stay !=
                                                  (before.span.last + shift) / stay) ||
                             (s.hoppingByCount && now.span.first / 2 != before.span.last / 2);
        faults.Unless(now.span.first > before.span.last && now.units == before.units,
                      t,
                      "PRBs not adjacent");
        faults.Unless(now.firstUnit == before.firstUnit || mayMove, t, "hops out of turn");
    }
    for (const Segment& segment : t.channel == PhyChannel::Pdsch && t.carrier == 0 &&
                                          s.systemInfoPeriod > 0 && !s.UsesMpdcch()
                                      ? t.occupancy
                                      : Footprint())
    {
        for (Subframe u = segment.span.first;
             u <= segment.span.last && segment.firstUnit + segment.units > s.prbs - 6;
             ++u)
        {
            faults.Unless(u % s.systemInfoPeriod >= s.systemInfoRepetitions,
                          t,
                          "on system information");
        }
    }
}

/// The PRBs that ECCEs keep from the PDSCH.
Mask
PrbsUnder(const Log& log, uint32_t cellId, const Segment& ecces)
{
    const bool isSpread = log.settings.epdcchMapping == EpdcchMapping::Distributed &&
                          (log.settings.NormalUesUseEpdcch() || !log.settings.UsesMpdcch());
    Mask prbs = ecces.setPrbs > 0 ? MaskOf(ecces.firstSetPrb, ecces.setPrbs)
                : isSpread        ? log.epdcchSets[cellId]
                                  : 0;
    for (int unit = ecces.firstUnit; unit < ecces.firstUnit + ecces.units; ++unit)
    {
        prbs |= MaskOf(unit / 4, 1);
    }
    return prbs;
}

/// The control region has the power of its CCEs, and boosted bundles keep to their share of that.
void
AuditControlRegionPower(const Log& log, Faults& faults)
{
    const Settings& s = log.settings;
    std::map<std::pair<uint32_t, Subframe>, std::array<double, 2>> power; // Of all, and of bundles
    for (const MtcTransmission& t :
         s.controlPowerBoost > 0 ? log.On(PhyChannel::Pdcch) : Transmissions())
    {
        const double own = t.aggregation * std::pow(10, t.boostDb / 10);
        for (Subframe u : SubframesOf(t))
        {
            auto& [all, bundles] = power[{GridOf(t), u}];
            all += own;
            const bool isFirst = bundles == 0 && t.boostDb <= 0;
            bundles += IsCe(t) ? own : 0;
            faults.Unless(all <= CcesIn(s, t.carrier, t.cfi, u) + 0.001,
                          t,
                          "exceeds the control region's power");
            faults.Unless(!IsCe(t) || isFirst ||
                              bundles <= s.ceShare * log.cces[s.ceCfi - 1] + 0.001,
                          t,
                          "its power exceeds CeShare");
        }
    }
}

void
AuditPower(const Log& log, Faults& faults)
{
    std::map<std::pair<uint32_t, Subframe>, double> power;
    for (const MtcTransmission& t : log.On(PhyChannel::Mpdcch))
    {
        for (Subframe u : SubframesOf(t))
        {
            power[{GridOf(t), u}] += t.aggregation / 4.0 * std::pow(10, t.boostDb / 10);
        }
    }
    for (const MtcTransmission& t : log.On(PhyChannel::Mwus))
    {
        for (Subframe u : SubframesOf(t))
        {
            power[{GridOf(t), u}] += 2 * std::pow(10, t.boostDb / 10);
        }
    }
    for (const MtcTransmission& t : log.On(PhyChannel::Epdcch))
    {
        for (const Segment& segment : t.occupancy)
        {
            const Mask prbs = PrbsUnder(log, t.cellId, segment);
            const bool central =
                (prbs & MaskOf(log.settings.prbs / 2 - 3, 6 + log.settings.prbs % 2)) != 0;
            for (Subframe u = segment.span.first; u <= segment.span.last; ++u)
            {
                power[{GridOf(t), u}] += segment.units / 4.0 * std::pow(10, t.boostDb / 10);
                faults.Unless(!central || t.carrier > 0 || !IsCopySubframe(log, u),
                              t,
                              "meets a PBCH copy");
            }
        }
    }
    for (const auto& [place, sum] : power)
    {
        if (sum > log.settings.prbs + 0.001)
        {
            faults.push_back(Text("control exceeds the cell's power in ", place.second));
        }
    }
    for (const MtcTransmission& t : log.On(PhyChannel::Pdsch))
    {
        for (const Segment& segment : t.occupancy)
        {
            for (Subframe u = segment.span.first; u <= segment.span.last; ++u)
            {
                const double sum = power[{GridOf(t), u}] +=
                    segment.units * std::pow(10, t.boostDb / 10);
                faults.Unless(sum <= log.settings.prbs + 0.001, t, "exceeds the cell's power");
            }
        }
    }
}

/// Whether it is where it is because its UE misjudged a count.
bool
IsAstray(const Log& log, const MtcTransmission& t)
{
    const MtcTransmission* cause = log.Find(t.causeId);
    const bool sentByUe = DirectionOf(t.channel) == UPLINK && t.content != Content::Sr && IsCe(t);
    return MayMisjudge(log.SettingsOf(t)) && sentByUe &&
           (!cause || cause->ueId != t.ueId ||
            Misjudged(IsGrant(*cause) || cause->causeId == 0 ? *cause : *log.Find(cause->causeId)));
}

bool
MayOverlap(const Log& log, const MtcTransmission& a, const MtcTransmission& b)
{
    const auto isAck = [](const MtcTransmission& t) {
        return t.channel == PhyChannel::Pucch && t.content != Content::Sr;
    };
    const auto contends = [](const MtcTransmission& t) {
        return t.channel == PhyChannel::Pusch && t.causeId == 0 && t.content == Content::Data;
    };
    // A cell that comes back from an outage has forgotten UEs that may not have noticed it.
    const auto outages = log.OutagesOf(a.cellId);
    const bool hasForgotten = !outages.empty() && outages[0].last < a.span.last;
    // A UE that missed its release sends on PRBs that the cell has taken back.
    const bool forgotten = (contends(a) || contends(b)) &&
                           (log.settings.grant == GrantScheme::SemiPersistent || hasForgotten) &&
                           !(contends(a) ? a : b).decoded;
    const bool rivals =
        a.content == b.content &&
        (a.content == Content::Preamble || (a.content == Content::Msg3 && a.rnti == b.rnti));
    // A UE that missed its release still sends scheduling requests on its old occasions.
    const bool stale = a.content == Content::Sr && b.content == Content::Sr &&
                       (log.settings.access == Access::RandomAccess || hasForgotten) &&
                       !(a.decoded && b.decoded);
    return rivals || stale || (isAck(a) && isAck(b) && !log.settings.pucchLookAhead) ||
           (contends(a) && contends(b)) || forgotten || IsAstray(log, a) || IsAstray(log, b);
}

struct Piece
{
    Segment segment;
    const MtcTransmission* owner;
};

bool
ShareUnits(const Log& log, uint32_t cellId, Segment a, Segment b)
{
    const auto holds = [](const Segment& s, int unit) {
        return unit >= s.firstUnit && unit < s.firstUnit + s.units;
    };
    if (a.grid > b.grid)
    {
        std::swap(a, b);
    }
    if (a.grid == Grid::DlPrb && b.grid == Grid::Ecce)
    {
        return (MaskOf(a.firstUnit, a.units) & PrbsUnder(log, cellId, b)) != 0;
    }
    if (a.grid == Grid::UlPrb && b.grid == Grid::Pucch)
    {
        return holds(a, b.firstUnit / 72) || holds(a, log.settings.prbs - 1 - b.firstUnit / 72);
    }
    if (a.subcarriers > 0 && b.subcarriers > 0 &&
        (MaskOf(a.firstSubcarrier, a.subcarriers) & MaskOf(b.firstSubcarrier, b.subcarriers)) == 0)
    {
        return false;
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

        const auto meetsCopy = [&](const Segment& segment) {
            bool copy = false;
            for (Subframe u = segment.span.first; u <= segment.span.last; ++u)
            {
                copy = copy || IsCopySubframe(log, u);
            }
            return copy && t.carrier == 0 && TouchesCentre(log, segment);
        };
        if (t.channel == PhyChannel::Pdsch &&
            !(IsCe(t) && s.pbchCollision == PbchCollision::RateMatch) &&
            std::any_of(t.occupancy.begin(), t.occupancy.end(), meetsCopy))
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
            if (GridOf(*a->owner) == GridOf(*b->owner) &&
                ShareUnits(log, a->owner->cellId, a->segment, b->segment))
            {
                overlapping.insert({a->owner->id, b->owner->id});
                faults.Unless(MayOverlap(log, *a->owner, *b->owner),
                              *a->owner,
                              "overlaps though protected");
            }
        }
    }
    return overlapping;
}

void
AuditShare(const Log& log, PhyChannel channel, int all, Faults& faults)
{
    std::map<std::pair<uint32_t, Subframe>, std::pair<uint64_t, int>>
        taken; // The first bundle, and all units
    std::set<std::tuple<uint32_t, Subframe, int>>
        parted; // The PRBs of sub-PRB PUSCHs, which count once
    for (const MtcTransmission& t : log.On(channel))
    {
        for (const Segment& segment : IsCe(t) ? t.occupancy : Footprint())
        {
            for (Subframe u = segment.span.first; u <= segment.span.last; ++u)
            {
                if (segment.subcarriers > 0 &&
                    !parted.emplace(t.cellId, u, segment.firstUnit).second)
                {
                    continue;
                }
                auto& [first, units] = taken.try_emplace({t.cellId, u}, t.id, 0).first->second;
                units += segment.units;
                faults.Unless(first == t.id || units <= log.settings.ceShare * all,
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
        if (IsData(t.content))
        {
            AuditData(log, t, faults);
        }
    }
    AuditShare(log, PhyChannel::Pdcch, log.cces[log.settings.ceCfi - 1], faults);
    if (log.settings.NormalUesUseEpdcch() && !log.transmissions.empty())
    {
        const Mask set = log.epdcchSets.at(log.transmissions[0].cellId);
        AuditShare(log, PhyChannel::Epdcch, 4 * CountOf(set), faults);
    }
    AuditShare(log, PhyChannel::Pdsch, log.settings.prbs, faults);
    AuditPower(log, faults);
    AuditControlRegionPower(log, faults);
    // Only the scheduler keeps to the share, subframe by subframe.
    const bool anyMayMisjudge =
        std::any_of(log.transmissions.begin(), log.transmissions.end(), [&](const auto& t) {
            return MayMisjudge(log.SettingsOf(t));
        });
    if (!anyMayMisjudge && !log.settings.HasConfiguredGrants() &&
        log.settings.access == Access::Connected)
    {
        AuditShare(log, PhyChannel::Pusch, log.settings.prbs, faults);
    }
}

} // namespace ns3::mtc::test

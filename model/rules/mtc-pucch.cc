// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-pucch.h"

#include "mtc-epdcch.h"

#include "ns3/mtc-error.h"

#include <algorithm>
#include <set>

namespace ns3::mtc
{

namespace
{

constexpr int USUAL_SR_RESOURCES = 18;

/// Converts the border below resource `index` to the numbering of another deltaPUCCH-Shift. Two
/// spacings cannot share an orthogonal cover, so a border inside a cover moves to its start or, if
/// `up`, to its end.
int
Convert(int index, int fromShift, int toShift, bool up)
{
    const int perCover = 12 / fromShift;
    return fromShift == toShift ? index
                                : (index + (up ? perCover - 1 : 0)) / perCover * (12 / toShift);
}

/// The indices that a band holds if at least one PRB remains for PUSCH.
int
IndicesInBand(int prbs, int deltaShift)
{
    return (prbs - 1) / 2 * 2 * (PUCCH_UNITS_PER_PAIR / deltaShift);
}

/// The largest HARQ-ACK resource offset of an MPDCCH, up or down (TS 36.213 Table 10.1.2.1-1).
constexpr int OFFSET_REACH = 2;

bool
UsesCeOffset(PucchSeparation separation)
{
    return separation == PucchSeparation::Offset || separation == PucchSeparation::Explicit;
}

} // namespace

int
PucchUnit(int index, int deltaShift)
{
    const int perPair = PUCCH_UNITS_PER_PAIR / deltaShift;
    const int inPair = index % perPair;
    const int cover = inPair * deltaShift / 12;
    const int shift = (inPair * deltaShift + cover % deltaShift) % 12;
    return index / perPair * PUCCH_UNITS_PER_PAIR + 12 * cover + shift;
}

int
PucchDepth(int unit)
{
    return unit / PUCCH_UNITS_PER_PAIR / 2 + 1;
}

Mask
PucchPrbs(int unit, int prbs)
{
    return MaskOf(PucchDepth(unit) - 1, 1) | MaskOf(prbs - PucchDepth(unit), 1);
}

bool
PucchNeighbours(int unit, int other)
{
    const int apart = std::abs(unit - other);
    return unit / 12 == other / 12 && (apart == 1 || apart == 11);
}

bool
PucchMap::Region::Touches(const Region& other) const
{
    // Units rise with the index.
    return size > 0 && other.size > 0 &&
           PucchUnit(first, deltaShift) <= PucchUnit(other.End() - 1, other.deltaShift) &&
           PucchUnit(other.first, other.deltaShift) <= PucchUnit(End() - 1, deltaShift);
}

PucchMap::PucchMap(Settings& settings, Sizes sizes)
    : m_separation(settings.pucchSeparation),
      m_epdcchRule(settings.epdcchPucch),
      m_prbs(settings.prbs),
      m_sizes(sizes)
{
    const int indices = IndicesInBand(m_prbs, settings.pucchDeltaShift);
    Require(settings.srResources <= indices - sizes.cces || settings.srResources == AUTO,
            "SrResources=",
            settings.srResources,
            " leaves no room for acknowledgements in the band's ",
            indices,
            " indices: use fewer");
    SizeRegions(settings);
    PlaceRegions(settings);

    const bool ownOffset = UsesCeOffset(m_separation);
    Check(m_normal, "PucchOffset", settings.pucchOffset, false);
    Check(m_epdcch, "EpdcchPucchOffset", m_epdcch.first, false);
    Check(m_ce,
          ownOffset ? "CePucchOffset" : "PucchOffset",
          ownOffset ? m_ce.first : settings.pucchOffset,
          true);

    // A mirrored region shrinks away from the band's edge, which frees no PRB for the PUSCH. With
    // secondary carriers, a DCI may be sent after the grant of the PUSCH in whose subframe it is
    // acknowledged. In both cases the region cannot follow the CFI.
    const bool followsCfi =
        settings.cfi == DYNAMIC && !m_normal.mirrored && settings.secondaryTddConfigs.empty();
    for (int cfi : {1, 2, 3})
    {
        Region region = m_normal;
        if (followsCfi)
        {
            region.size = NormalSize(std::min(Carrier(settings, cfi).cces, sizes.cces));
        }
        m_depths[cfi - 1] = std::max(region.Depth(), m_epdcch.Depth());
    }
}

int
PucchMap::NormalSize(int cces) const
{
    const int ecces = m_sizes.normalEcces;
    int elements = cces;
    if (ecces > 0 && m_epdcch.size == 0)
    {
        switch (m_epdcchRule)
        {
        case EpdcchPucch::AfterActualCces:
            elements = cces + ecces;
            break;
        case EpdcchPucch::AfterMaximumCces:
            elements = m_sizes.largestCces + ecces;
            break;
        case EpdcchPucch::SharedWithIndicator:
            elements = std::max(cces, ecces + 1);
            break;
        default:
            elements = m_sizes.cces + ecces;
        }
    }
    return Interleave(elements - 1, {m_sizes.subframes - 1, m_sizes.subframes}) + 1 +
           (m_sizes.pool ? m_sizes.cces : 0);
}

void
PucchMap::SizeRegions(Settings& s)
{
    const int ecces = m_sizes.normalEcces;
    if (ecces > 0 && m_epdcchRule == EpdcchPucch::OwnOffset && s.epdcchPucchOffset != AUTO)
    {
        m_epdcch = {s.epdcchPucchOffset, ecces * m_sizes.subframes, s.pucchDeltaShift};
    }
    m_normal = {0,
                NormalSize(m_sizes.cces),
                s.pucchDeltaShift,
                m_separation == PucchSeparation::MirroredSwapped};
    const SetPlace last{m_sizes.subframes - 1, m_sizes.subframes};

    if (m_separation == PucchSeparation::Shared)
    {
        m_blockSize = Interleave(m_sizes.ceElements - 1, last) + 1;
        m_ce = {0, m_blockSize, s.pucchDeltaShift};
        return;
    }
    std::set<int> counts;
    for (const Counts& level : s.ackRepetitions)
    {
        counts.insert(level.begin(), s.pucchPerLevel ? level.end() : level.begin());
    }
    m_counts.assign(counts.begin(), counts.end());
    m_overflows = s.pucchOverflow;
    const int blocks = std::max<int>(m_counts.size(), 1) + m_overflows;
    if (s.ccesPerPucch == AUTO && s.UsesMpdcch())
    {
        // The standard has one resource per ECCE, but a narrow TDD cell cannot hold that many.
        s.ccesPerPucch = m_prbs >= 25 ? 1 : m_sizes.subframes;
    }
    else if (s.ccesPerPucch == AUTO)
    {
        // All blocks together then take about as many resources as one block with a resource for
        // each CCE.
        s.ccesPerPucch = std::min((blocks > 4   ? 8
                                   : blocks > 2 ? 4
                                                : blocks) *
                                      m_sizes.subframes,
                                  24);
    }
    m_perIndex = s.ccesPerPucch;
    const int fewest = m_perIndex == BY_AGGREGATION ? 1 : m_perIndex;
    m_blockSize = (m_sizes.ceElements + fewest - 1) / fewest * m_sizes.subframes;
    m_margin = s.UsesMpdcch() ? OFFSET_REACH : 0;
    m_blockSize += 2 * m_margin;
    s.cePucchDeltaShift = s.cePucchDeltaShift == AUTO ? s.pucchDeltaShift : s.cePucchDeltaShift;
    m_ce = {0,
            blocks * m_blockSize,
            s.cePucchDeltaShift,
            m_separation == PucchSeparation::Mirrored};
}

void
PucchMap::PlaceRegions(Settings& s)
{
    const bool ownOffset = UsesCeOffset(m_separation);
    Require(ownOffset || s.cePucchOffset == AUTO,
            "CePucchOffset=",
            s.cePucchOffset,
            " has no meaning with ",
            Quote(s, "PucchSeparation"),
            ": leave it auto, or use Offset or Explicit");
    const auto toCe = [this](int index, bool up) {
        return Convert(index, m_normal.deltaShift, m_ce.deltaShift, up);
    };
    const auto toNormal = [this](int index, bool up) {
        return Convert(index, m_ce.deltaShift, m_normal.deltaShift, up);
    };
    const auto leastOffset = [&](int requests) {
        return m_ce.mirrored ? toNormal(toCe(requests, true) + m_ce.size, true)
                             : requests + (m_normal.mirrored ? m_normal.size : 0);
    };

    int& offset = s.pucchOffset;
    if (offset == AUTO)
    {
        offset = leastOffset(s.srResources == AUTO ? USUAL_SR_RESOURCES : s.srResources);
        // Move past the regions whose offsets the user set, in whichever order they lie.
        const Region configured{s.cePucchOffset,
                                s.cePucchOffset == AUTO ? 0 : m_ce.size,
                                m_ce.deltaShift};
        for (const Region& placed : {configured, m_epdcch, configured})
        {
            const int end = Convert(placed.End(), placed.deltaShift, m_normal.deltaShift, true);
            offset =
                !m_normal.mirrored && placed.Touches({offset, m_normal.size, m_normal.deltaShift})
                    ? end
                    : offset;
        }
    }
    const int least = leastOffset(s.srResources == AUTO ? 1 : s.srResources);
    Require(offset >= least,
            "PucchOffset=",
            offset,
            " leaves no room below it for the scheduling requests",
            m_normal.mirrored || m_ce.mirrored ? " and the mirrored region" : "",
            ": use at least ",
            least);

    m_normal.first = offset - (m_normal.mirrored ? m_normal.size : 0);
    if (ownOffset && s.cePucchOffset == AUTO)
    {
        s.cePucchOffset = toCe(std::max(m_normal.End(), m_epdcch.End()), true);
    }
    m_ce.first = ownOffset       ? s.cePucchOffset
                 : m_ce.mirrored ? toCe(offset, false) - m_ce.size
                                 : toCe(offset, true);

    if (s.srResources == AUTO)
    {
        const int lowest = std::min({m_normal.first,
                                     toNormal(m_ce.first, false),
                                     m_epdcch.size > 0 ? m_epdcch.first : m_normal.first});
        s.srResources = std::clamp(lowest, 1, USUAL_SR_RESOURCES);
    }
    m_requests = {0, s.srResources, s.pucchDeltaShift};
}

void
PucchMap::Check(const Region& region, const char* setting, int value, bool isCe) const
{
    const int indices = IndicesInBand(m_prbs, region.deltaShift);
    Require(region.End() <= indices,
            setting,
            "=",
            value,
            " puts a region of ",
            region.size,
            " out of the band, which holds ",
            indices,
            " indices: use at most ",
            value + indices - region.End(),
            ", a smaller spacing or a larger CcesPerPucch");
    const bool shares = isCe && m_separation == PucchSeparation::Shared;
    for (const Region* other : {&m_requests, &m_normal, &m_epdcch})
    {
        const bool mayTouch =
            other == &region || &region == &m_normal || (shares && other == &m_normal);
        Require(mayTouch || !region.Touches(*other),
                setting,
                "=",
                value,
                " overlaps indices ",
                other->first,
                " to ",
                other->End() - 1,
                " of ",
                other == &m_requests ? "SrResources"
                : other == &m_normal ? "PucchOffset"
                                     : "EpdcchPucchOffset",
                ": use at least ",
                value - region.first +
                    Convert(other->End(), other->deltaShift, region.deltaShift, true));
    }
}

void
PucchMap::CheckUeOffset(int offset) const
{
    const bool single = m_separation == PucchSeparation::Explicit;
    Require(single || m_separation == PucchSeparation::Offset,
            "CePucchOffset=",
            offset,
            " of a UE needs PucchSeparation=Offset or Explicit");
    Check({offset, single ? 1 : m_ce.size, m_ce.deltaShift}, "CePucchOffset", offset, true);
}

int
PucchMap::Interleave(int element, SetPlace subframe) const
{
    const auto border = [this](int symbols) {
        return std::max(m_prbs * (12 * symbols - 4) / 36, 0);
    };
    int c = 0;
    while (border(c + 1) <= element)
    {
        ++c;
    }
    return (subframe.size - subframe.place - 1) * border(c) + subframe.place * border(c + 1) +
           element;
}

int
PucchMap::NormalIndex(const UeConfig& ue, const Grant& grant, int element, Subframe ack) const
{
    if (ControlCarrier(ue, grant) > 0)
    {
        // The DCI names one of four resources that the UE was given.
        return m_normal.Index(m_normal.size - 1 - (4 * ue.rnti + grant.pucchShift) % m_sizes.cces);
    }
    const SetPlace subframe = ue.cell->aggregation.PlaceOf(grant.start, ack);
    const auto at = [&](int place) { return m_normal.Index(Interleave(place, subframe)); };
    element = (element + grant.part) % (grant.onEpdcch ? m_sizes.normalEcces : m_sizes.cces);
    if (!grant.onEpdcch)
    {
        return at(element);
    }
    switch (m_epdcchRule)
    {
    case EpdcchPucch::AfterActualCces:
        return at(ue.cell->At(grant.cfi).Cces(grant.start) + element);
    case EpdcchPucch::AfterMaximumCces:
        return at(m_sizes.largestCces + element);
    case EpdcchPucch::SharedWithIndicator:
        return at(std::max(element + grant.pucchShift, 0));
    default:
        return m_epdcch.size > 0 ? m_epdcch.Index(subframe.place * m_sizes.normalEcces + element)
                                 : at(m_sizes.cces + element);
    }
}

PucchPlace
PucchMap::Ack(const UeConfig& ue,
              const Grant& grant,
              const Footprint& control,
              Subframe answered,
              const Bundle& bundle) const
{
    const int element = control.empty() ? 0 : FirstElement(ue, control);
    if (!ue.IsCe())
    {
        const int index = NormalIndex(ue, grant, element, bundle.First());
        return {index, SpreadUnit(bundle, Grid::Pucch, PucchUnit(index, m_normal.deltaShift))};
    }

    const bool isExplicit = m_separation == PucchSeparation::Explicit;
    const bool implied = !control.empty() && !isExplicit;
    Region region = m_ce;
    region.first = ue.pucchOffset == AUTO ? region.first : ue.pucchOffset;
    const int given = ue.rnti / RntisPerUe(*ue.coverage) % m_blockSize;
    const SetPlace subframe =
        ue.cell->aggregation.PlaceOf(answered, Answer(ue.cell->carrier.frame.ackDelays, answered));
    const int perIndex =
        m_perIndex == BY_AGGREGATION ? std::max(AggregationOf(control), 1) : m_perIndex;
    const int inBlock = m_separation == PucchSeparation::Shared
                            ? Interleave(element, subframe)
                            : subframe.place * ((m_blockSize - 2 * m_margin) / m_sizes.subframes) +
                                  element / perIndex + m_margin + grant.pucchShift;
    // The further numbers of ExtraPucchRepetitions share the last block.
    const int block =
        std::min(IndexOf(m_counts, ue.ackRepetitions), std::max(int(m_counts.size()) - 1, 0));
    const int place = block * m_blockSize + (implied ? inBlock : given);
    PucchPlace ack{isExplicit && ue.pucchOffset != AUTO ? ue.pucchOffset : region.Index(place), {}};
    const Bundle head = implied && m_overflows ? bundle.Head(grant.controlRepetitions) : bundle;
    ack.footprint = SpreadUnit(head, Grid::Pucch, PucchUnit(ack.index, region.deltaShift));
    if (!bundle.Empty() && head.Last() < bundle.Last())
    {
        const int unit =
            PucchUnit(region.Index(region.size - m_blockSize + given), region.deltaShift);
        const Footprint rest = Without(SpreadUnit(bundle, Grid::Pucch, unit), head.Extent());
        ack.footprint.insert(ack.footprint.end(), rest.begin(), rest.end());
    }
    return ack;
}

Footprint
PucchMap::Request(int index, const Bundle& bundle) const
{
    return SpreadUnit(bundle, Grid::Pucch, PucchUnit(index, m_requests.deltaShift));
}

int
PucchMap::ReservedDepth() const
{
    return std::max(m_normal.Depth(), m_epdcch.Depth());
}

int
PucchMap::DepthAt(int cfi) const
{
    return m_depths[cfi - 1];
}

int
PucchMap::Indices() const
{
    const bool shared = m_separation == PucchSeparation::Shared;
    return m_requests.size + m_epdcch.size +
           (shared ? std::max(m_normal.size, m_ce.size) : m_normal.size + m_ce.size);
}

int
PucchMap::FullDepth() const
{
    return std::max(ReservedDepth(), m_ce.Depth());
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-pucch.h"

#include "mtc-cell-rules.h"
#include "mtc-error.h"

#include <algorithm>

namespace ns3::mtc
{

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

PucchMap::PucchMap(Settings& settings, int cces)
    : m_separation(settings.pucchSeparation),
      m_deltaShift(settings.pucchDeltaShift),
      m_prbs(settings.prbs)
{
    constexpr int USUAL_SR_RESOURCES = 18;
    const bool swapped = m_separation == PucchSeparation::MirroredSwapped;
    const bool mirrored = swapped || m_separation == PucchSeparation::Mirrored;
    const bool ownOffset = !mirrored && m_separation != PucchSeparation::Shared;
    int& offset = settings.pucchOffset;
    int& ceOffset = settings.cePucchOffset;
    Require(ownOffset || ceOffset == AUTO,
            "CePucchOffset=",
            ceOffset,
            " has no meaning with ",
            Quote(settings, "PucchSeparation"),
            ": leave it auto, or use Offset or Explicit");

    if (offset == AUTO)
    {
        offset = (settings.srResources == AUTO ? USUAL_SR_RESOURCES : settings.srResources) +
                 (mirrored ? cces : 0);
        if (ceOffset != AUTO && ceOffset < offset + cces)
        {
            offset = ceOffset + cces;
        }
    }
    if (ownOffset && ceOffset == AUTO)
    {
        ceOffset = offset + cces;
    }
    m_normal = {offset, cces, false};
    m_ce = {ownOffset ? ceOffset : offset, cces, false};
    if (mirrored)
    {
        (swapped ? m_normal : m_ce) = {offset - cces, cces, true};
    }

    const int lowest = std::min(m_normal.first, m_ce.first);
    if (settings.srResources == AUTO)
    {
        settings.srResources = std::clamp(lowest, 1, USUAL_SR_RESOURCES);
    }
    m_srResources = settings.srResources;
    const int leastOffset = m_srResources + (mirrored ? cces : 0);
    Require(offset >= leastOffset,
            "PucchOffset=",
            offset,
            " leaves no room below it for ",
            mirrored ? Text("a mirrored region of ", cces, " and ") : "",
            "SrResources=",
            m_srResources,
            ": use at least ",
            leastOffset);
    CheckInBand({offset, cces, false}, "PucchOffset");
    if (ownOffset)
    {
        CheckApart(m_ce);
    }
}

void
PucchMap::CheckInBand(Region region, const std::string& setting) const
{
    // At least one PRB must remain for PUSCH.
    const int indices = (m_prbs - 1) / 2 * 2 * (PUCCH_UNITS_PER_PAIR / m_deltaShift);
    Require(region.End() <= indices,
            setting,
            "=",
            region.first,
            " puts a region of ",
            region.size,
            " out of the band, which holds ",
            indices,
            " indices: use at most ",
            indices - region.size,
            ", or a smaller PucchDeltaShift");
}

void
PucchMap::CheckApart(Region ce) const
{
    Require(ce.first >= m_srResources,
            "CePucchOffset=",
            ce.first,
            " overlaps the scheduling requests: use at least ",
            m_srResources);
    Require(ce.first >= m_normal.End() || ce.End() <= m_normal.first,
            "CePucchOffset=",
            ce.first,
            " overlaps indices ",
            m_normal.first,
            " to ",
            m_normal.End() - 1,
            " of PucchOffset=",
            m_normal.first,
            ": use at least ",
            m_normal.End());
    CheckInBand(ce, "CePucchOffset");
}

void
PucchMap::CheckUeOffset(int offset) const
{
    const bool single = m_separation == PucchSeparation::Explicit;
    Require(single || m_separation == PucchSeparation::Offset,
            "CePucchOffset=",
            offset,
            " of a UE needs PucchSeparation=Offset or Explicit");
    CheckApart({offset, single ? 1 : m_ce.size, false});
}

int
PucchMap::AckIndex(const UeConfig& ue, const Footprint& control) const
{
    const Region& region = ue.IsCe() ? m_ce : m_normal;
    const bool own = ue.pucchOffset != AUTO;
    if (control.empty() || (ue.IsCe() && m_separation == PucchSeparation::Explicit))
    {
        return own ? ue.pucchOffset : region.first + ue.rnti % region.size;
    }
    const int firstCce = control.back().firstUnit;
    return region.mirrored ? region.End() - 1 - firstCce
                           : (own ? ue.pucchOffset : region.first) + firstCce;
}

int
PucchMap::ReservedDepth() const
{
    return PucchDepth(Unit(m_normal.End() - 1));
}

int
PucchMap::FullDepth() const
{
    return PucchDepth(Unit(std::max(m_normal.End(), m_ce.End()) - 1));
}

} // namespace ns3::mtc

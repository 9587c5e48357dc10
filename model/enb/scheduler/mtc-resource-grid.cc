// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-resource-grid.h"

#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-sub-prb.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

bool
IsCode(Grid grid)
{
    return grid == Grid::Pucch || grid == Grid::Phich;
}

/// For each of the four ECCEs of a PRB, the PRBs in which a segment occupies it.
std::array<Mask, ECCES_PER_PRB>
PlacesOf(const Segment& segment)
{
    std::array<Mask, ECCES_PER_PRB> places{};
    for (int place = 0; place < ECCES_PER_PRB; ++place)
    {
        const auto before = [=](int unit) {
            return (unit + ECCES_PER_PRB - 1 - place) / ECCES_PER_PRB;
        };
        places[place] =
            MaskOf(before(segment.firstUnit),
                   before(segment.firstUnit + segment.units) - before(segment.firstUnit));
    }
    return places;
}

uint16_t
CodeOf(const Segment& segment)
{
    return 2 * segment.firstUnit + (segment.grid == Grid::Pucch);
}

/// The code of a sub-PRB PUSCH has this bit, its PRB, and the parts of that in the lowest four
/// bits.
constexpr int SUB_PRB_CODE = 0x8000;

uint16_t
SubPrbCodeOf(const Segment& segment)
{
    return SUB_PRB_CODE | segment.firstUnit << 4 |
           PartsOf(segment.firstSubcarrier, segment.subcarriers);
}

} // namespace

ResourceGrid::ResourceGrid(const Settings& settings, Mask epdcchSet)
    : m_settings(settings),
      m_epdcchSet(epdcchSet),
      m_prbs(settings.prbs),
      m_ring(16)
{
}

void
ResourceGrid::Advance(Subframe t)
{
    // An empty resource grid restarts at the ring's first entry, which is likely to be in the
    // processor's cache.
    m_origin = t > m_horizon ? t : m_origin;
    m_now = t;
}

template <typename Visit>
void
ResourceGrid::ForSlots(Span span, Grid grid, Visit visit) const
{
    static const Slot empty;
    const Direction direction = grid == Grid::UlPrb ? UPLINK : DOWNLINK;
    const bool recurs = (grid == Grid::DlPrb || grid == Grid::UlPrb) && recurrences.Any(direction);
    for (Subframe t = span.first; t <= (recurs ? span.last : std::min(span.last, m_horizon)); ++t)
    {
        const Slot& found = m_ring[(t - m_origin) & (m_ring.size() - 1)];
        const Slot& slot = found.subframe == t ? found : empty;
        Mask units = grid > Grid::UlPrb ? 0 : slot.units[size_t(grid)];
        if (recurs)
        {
            units |= recurrences.At(direction, t);
        }
        if (grid == Grid::DlPrb)
        {
            units |= slot.epdcchPrbs;
        }
        if (grid == Grid::UlPrb && slot.pucchDepth > 0)
        {
            units |= MaskOf(0, slot.pucchDepth) | MaskOf(m_prbs - slot.pucchDepth, slot.pucchDepth);
        }
        if constexpr (std::is_void_v<decltype(visit(slot, units))>)
        {
            visit(slot, units);
        }
        else if (!visit(slot, units))
        {
            return;
        }
    }
}

ResourceGrid::Taken
ResourceGrid::TakenIn(const Bundle& bundle, Grid grid) const
{
    Taken taken;
    for (Span run : bundle.Runs())
    {
        ForSlots(run, grid, [&](const Slot& slot, Mask units) {
            const int ceUnits = slot.ceUnits[size_t(grid)];
            taken.units |= units;
            taken.ceUnits = std::max(taken.ceUnits, ceUnits);
            if (grid == Grid::DlPrb)
            {
                taken.cePower = std::max(taken.cePower, ceUnits + slot.extraPower);
                taken.power = std::max(taken.power, CountOf(units) + slot.extraPower);
            }
        });
    }
    return taken;
}

bool
ResourceGrid::IsFree(const Footprint& footprint, double boost) const
{
    return std::all_of(footprint.begin(), footprint.end(), [this, boost](const Segment& segment) {
        if (segment.subcarriers > 0)
        {
            return AreSubcarriersFree(segment);
        }
        const bool isCode = IsCode(segment.grid);
        bool free = true;
        if (segment.grid == Grid::Ecce)
        {
            // PRBs that no EPDCCH uses yet must be free, and there must be enough power for them.
            const Mask prbs = EpdcchPrbs(m_settings, m_epdcchSet, segment);
            const auto places = PlacesOf(segment);
            const double extra = (boost - 1) * segment.units / ECCES_PER_PRB;
            ForSlots(segment.span, Grid::DlPrb, [&](const Slot& slot, Mask units) {
                Mask clash = units & prbs & ~slot.epdcchPrbs;
                for (int place = 0; place < ECCES_PER_PRB; ++place)
                {
                    clash |= slot.ecces[place] & places[place];
                }
                return free = clash == 0 &&
                              CountOf(units | prbs) + slot.extraPower + extra <= m_prbs + 1e-6;
            });
            return free;
        }
        const Mask wanted = isCode ? 0 : MaskOf(segment.firstUnit, segment.units);
        ForSlots(segment.span, segment.grid, [&](const Slot& slot, Mask units) {
            return free =
                       (isCode
                            ? std::count(slot.codes.begin(), slot.codes.end(), CodeOf(segment)) == 0
                            : (units & wanted) == 0);
        });
        return free;
    });
}

bool
ResourceGrid::AreSubcarriersFree(const Segment& segment) const
{
    const Mask prb = MaskOf(segment.firstUnit, 1);
    const int own = SubPrbCodeOf(segment);
    bool free = true;
    Subframe t = segment.span.first - 1;
    ForSlots(segment.span, Grid::UlPrb, [&](const Slot& slot, Mask units) {
        ++t;
        if ((units & prb) == 0)
        {
            return true;
        }
        int parts = 0;
        for (int code : slot.codes)
        {
            parts |= code >> 4 == own >> 4 ? code & 0xF : 0;
        }
        // A PRB that is taken, and of which no part is, is taken as a whole.
        return free = parts != 0 && (parts & own) == 0 && (recurrences.At(UPLINK, t) & prb) == 0;
    });
    return free;
}

bool
ResourceGrid::HasPowerFor(const Footprint& control,
                          const Carrier& carrier,
                          double boost,
                          double share) const
{
    constexpr double ROUNDING = 1e-6;
    bool enough = true;
    for (auto segment = control.begin(); segment != control.end() && enough;)
    {
        const Span span = segment->span;
        const bool onCces = segment->grid == Grid::Cce;
        int elements = 0;
        Mask prbs = 0;
        for (; segment != control.end() && segment->span == span; ++segment)
        {
            elements += segment->units;
            prbs |= onCces ? 0 : EpdcchPrbs(m_settings, m_epdcchSet, *segment);
        }
        const double own = onCces ? boost * elements : (boost - 1) * elements / ECCES_PER_PRB;
        const Grid grid = onCces ? Grid::Cce : Grid::DlPrb;
        // Subframes beyond Horizon() are empty and are not visited, so this test covers them.
        enough = CountOf(prbs) + own <= (onCces ? carrier.cces : m_prbs) + ROUNDING;
        Subframe t = span.first;
        ForSlots(span, grid, [&](const Slot& slot, Mask units) {
            const double extra = own + (onCces ? slot.extraCcePower : slot.extraPower);
            const int all = onCces ? carrier.Cces(t++) : m_prbs;
            return enough = enough && CountOf(units | prbs) + extra <= all + ROUNDING &&
                            (own <= 0 || slot.ceUnits[size_t(grid)] + extra <= share + ROUNDING);
        });
    }
    return enough;
}

int
ResourceGrid::EccesOfSet(Subframe t) const
{
    int count = 0;
    ForSlots({t, t}, Grid::Ecce, [&](const Slot& slot, Mask) {
        for (Mask prbs : slot.ecces)
        {
            count += CountOf(prbs & m_epdcchSet);
        }
    });
    return count;
}

bool
ResourceGrid::PuschCovers(const Footprint& pucch) const
{
    Mask pusch = 0;
    for (const Segment& segment : pucch)
    {
        ForSlots(segment.span, Grid::Pucch, [&](const Slot& slot, Mask) {
            pusch |= slot.units[size_t(Grid::UlPrb)] & PucchPrbs(segment.firstUnit, m_prbs);
        });
    }
    return pusch != 0;
}

void
ResourceGrid::Book(const Footprint& footprint, bool ce, double boost)
{
    for (const Segment& segment : footprint)
    {
        const auto places =
            segment.grid == Grid::Ecce ? PlacesOf(segment) : decltype(Slot::ecces)();
        for (Subframe t = segment.span.first; t <= segment.span.last; ++t)
        {
            Slot& slot = Open(t);
            if (segment.grid == Grid::Pucch)
            {
                slot.pucchDepth = std::max(slot.pucchDepth, PucchDepth(segment.firstUnit));
            }
            if (IsCode(segment.grid))
            {
                slot.codes.push_back(CodeOf(segment));
                continue;
            }
            if (segment.subcarriers > 0)
            {
                slot.codes.push_back(SubPrbCodeOf(segment));
                if ((slot.units[size_t(Grid::UlPrb)] >> segment.firstUnit & 1) != 0)
                {
                    continue;
                }
            }
            if (segment.grid == Grid::Ecce)
            {
                std::transform(places.begin(),
                               places.end(),
                               slot.ecces.begin(),
                               slot.ecces.begin(),
                               std::bit_or());
                slot.epdcchPrbs |= EpdcchPrbs(m_settings, m_epdcchSet, segment);
            }
            else
            {
                slot.units[size_t(segment.grid)] |= MaskOf(segment.firstUnit, segment.units);
            }
            slot.ceUnits[size_t(segment.grid)] += ce ? segment.units : 0;
            (segment.grid == Grid::Cce ? slot.extraCcePower : slot.extraPower) +=
                segment.units * (boost - 1) / (segment.grid == Grid::Ecce ? ECCES_PER_PRB : 1);
        }
    }
}

void
ResourceGrid::Release(const Footprint& pdsch, double boost)
{
    for (const Segment& segment : pdsch)
    {
        for (Subframe t = segment.span.first; t <= segment.span.last; ++t)
        {
            Slot& slot = Open(t);
            slot.units[size_t(Grid::DlPrb)] &= ~MaskOf(segment.firstUnit, segment.units);
            slot.ceUnits[size_t(Grid::DlPrb)] -= segment.units;
            slot.extraPower -= segment.units * (boost - 1);
        }
    }
}

ResourceGrid::Slot&
ResourceGrid::Open(Subframe t)
{
    while (t - m_now >= Subframe(m_ring.size()))
    {
        std::vector<Slot> larger(2 * m_ring.size());
        for (Slot& slot : m_ring)
        {
            if (slot.subframe >= m_now)
            {
                larger[(slot.subframe - m_origin) & (larger.size() - 1)] = std::move(slot);
            }
        }
        m_ring = std::move(larger);
    }
    m_horizon = std::max(m_horizon, t);
    Slot& slot = m_ring[(t - m_origin) & (m_ring.size() - 1)];
    if (slot.subframe != t)
    {
        static_cast<Usage&>(slot) = {};
        slot.codes.clear();
        slot.subframe = t;
    }
    return slot;
}

} // namespace ns3::mtc

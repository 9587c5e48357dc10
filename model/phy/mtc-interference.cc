// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-interference.h"

#include "mtc-clock.h"
#include "mtc-overlap.h"

#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-link-budget.h"
#include "ns3/mtc-narrowbands.h"
#include "ns3/mtc-sub-prb.h"
#include "ns3/mtc-wake-up.h"

namespace ns3::mtc
{

namespace
{

size_t
MediumIndex(Grid grid)
{
    // ECCEs lie among the PDSCH, and the PUCCH among the PUSCH.
    constexpr size_t INDICES[] = {0, 1, 2, 1, 3, 2, 4};
    return INDICES[size_t(grid)];
}

/// The grid on which other cells interfere with a signal on `grid`.
Grid
InterferingGrid(Grid grid)
{
    return grid == Grid::Phich ? Grid::Cce : grid;
}

/// Estimates the interference from other cells that a control channel exceeds about 1% of the time.
class BurstyInterference
{
  public:
    /// \param grain the fraction of its resources that the other cell switches on or off at once
    void Add(double gain, double load, double grain)
    {
        const double idle = std::max(1 - load, 0.0);
        m_mean += gain * load;
        m_variance += gain * gain * grain * load * idle;
        m_strongest = std::max(m_strongest, load > 0.01 * grain ? gain * grain * idle : 0);
        m_most += load > 0 ? gain : 0;
    }

    double Sum() const
    {
        // Where one strong cell sends now and then, the sum is far from a normal distribution.
        return std::min(m_mean + std::max(2.33 * std::sqrt(m_variance), m_strongest), m_most);
    }

  private:
    double m_mean{0};
    double m_variance{0};
    double m_strongest{0};
    double m_most{0};
};

/// The layout of the carrier at the CFI that gives the signal's starting symbol.
const Carrier&
CarrierOf(const Signal& signal)
{
    const UeConfig& ue = signal.link->config;
    return signal.channel == PhyChannel::Pdsch
               ? DataCarrier(ue, signal.grant)
               : ue.cell->At(ControlCfi(ue, signal.grant), signal.carrier);
}

/// The resource elements that a signal has in subframe `t`.
double
ElementsOf(const Signal& signal, const Carrier& carrier, Subframe t, const SignalSubframe& subframe)
{
    switch (signal.channel)
    {
    case PhyChannel::Pdcch:
        return subframe.units * ELEMENTS_PER_CCE;
    case PhyChannel::Pdsch:
        return carrier.PdschElements(t, subframe.prbs);
    case PhyChannel::Prach: {
        const PrachResource& prach = signal.link->config.cell->prach.levels[signal.ceLevel];
        return double(PRACH_ELEMENTS) * prach.Sequences() / prach.Length();
    }
    case PhyChannel::Epdcch:
    case PhyChannel::Mpdcch:
        return subframe.units *
               EcceElements(signal.link->config.cell->settings.epdcchDmrs,
                            carrier.PdschElements(t, subframe.prbs) / CountOf(subframe.prbs));
    case PhyChannel::Pusch:
        // An acknowledgement may take four of the twelve data symbols (TS 36.212 5.2.2.6).
        return PuschElements(subframe.units, signal.occupancy[0].subcarriers) /
               (signal.isPiggybacked ? 3.0 : 1.0);
    case PhyChannel::Mwus:
        return SequenceElements(signal.link->config.cell->settings);
    case PhyChannel::Pucch:
        return PUCCH_ELEMENTS;
    default:
        return ELEMENTS_PER_PHICH;
    }
}

/// How many of the two subframes beside entry `index` have the signal on other PRBs.
int
HopsBeside(const SignalSubframes& subframes, size_t index)
{
    const auto differs = [&](size_t other) {
        return other < subframes.size() && subframes[other].units > 0 &&
               subframes[other].prbs != subframes[index].prbs;
    };
    return differs(index - 1) + differs(index + 1);
}

/// Adds `power(victim, interferer)` for each pair of segments to the subframes that they share.
template <typename Power>
void
AddInterferer(const Signal& signal,
              const Footprint& interferer,
              SignalSubframes& subframes,
              Power power)
{
    auto from = interferer.begin();
    const auto end = interferer.end();
    for (const Segment& victim : signal.occupancy)
    {
        from = std::find_if(from, end, [&](const Segment& s) {
            return s.span.last >= victim.span.first;
        });
        for (auto segment = from; segment != end && segment->span.first <= victim.span.last;
             ++segment)
        {
            const double added = power(victim, *segment);
            const Subframe last = std::min(victim.span.last, segment->span.last);
            for (Subframe t = std::max(victim.span.first, segment->span.first); t <= last; ++t)
            {
                subframes[t - signal.span.first].interference += added;
            }
        }
    }
}

std::vector<const CellRules*>
RulesOfCells(const NetworkRules& rules)
{
    std::vector<const CellRules*> cells;
    for (uint32_t cellId = 0; cellId < rules.Cells(); ++cellId)
    {
        cells.push_back(&rules.Of(cellId));
    }
    return cells;
}

} // namespace

Interference::Interference(const NetworkRules& rules)
    : m_sharedPower(FromDb(DownlinkElementPower(rules.Shared().settings))),
      m_loads(RulesOfCells(rules)),
      m_prbLoads(RulesOfCells(rules)),
      m_media(rules.Cells() * rules.Shared().aggregation.Carriers()),
      m_lastOccasions(rules.Cells())
{
    for (const CellRules* cell : RulesOfCells(rules))
    {
        m_haveOneWidth = m_haveOneWidth && cell->carrier.prbs == rules.Of(0).carrier.prbs;
        m_cells.push_back({&cell->carrier,
                           FromDb(DownlinkElementPower(cell->settings)) / m_sharedPower,
                           std::min(8.0 / cell->carrier.cces, 1.0)});
    }
}

Medium&
Interference::MediumOf(uint32_t cellId, int carrier, Grid grid)
{
    return m_media[carrier * m_cells.size() + cellId][MediumIndex(grid)];
}

const Medium&
Interference::MediumOf(uint32_t cellId, int carrier, Grid grid) const
{
    return m_media[carrier * m_cells.size() + cellId][MediumIndex(grid)];
}

Signal&
Interference::Add(Signal&& signal)
{
    for (const Segment& segment : signal.occupancy)
    {
        signal.band |= BandOf(*m_cells[signal.cellId].carrier, segment);
    }
    const Grid own = signal.grid = signal.occupancy[0].grid;
    for (Grid grid : {own, InterferingGrid(own)})
    {
        int64_t& longest = m_longest[MediumIndex(grid)];
        longest = std::max(longest, signal.reportedAfter - signal.span.first + 1);
    }
    return MediumOf(signal.cellId, signal.carrier, own).Add(std::move(signal));
}

void
Interference::CountLoad(const Signal& signal)
{
    m_loads.Advance(signal.reportedAfter + 1);
    for (const Segment& segment : signal.occupancy)
    {
        if (signal.carrier == 0)
        {
            m_loads.Add(signal.cellId, segment);
        }
    }
    m_prbLoads.Advance(signal.reportedAfter + 1);
    m_prbLoads.Add(signal);
}

void
Interference::Retire(Signal& signal)
{
    MediumOf(signal.cellId, signal.carrier, signal.grid)
        .Retire(signal, m_longest[MediumIndex(signal.grid)]);
}

int64_t
Interference::LongestDownlink() const
{
    return std::max(m_longest[MediumIndex(Grid::Cce)], m_longest[MediumIndex(Grid::DlPrb)]);
}

void
Interference::Assess(Signal& signal, SignalSubframes& subframes) const
{
    const UeConfig& ue = signal.link->config;
    const Carrier& carrier = CarrierOf(signal);
    const bool isDistributed = signal.channel == PhyChannel::Epdcch &&
                               ue.cell->settings.epdcchMapping == EpdcchMapping::Distributed;
    const bool isLteM = ue.coverage->mode != CeMode::None;
    const bool isOnOnePrb = isLteM && signal.grid == Grid::Pucch;
    subframes.assign(signal.span.Length(), {});
    for (const Segment& segment : signal.occupancy)
    {
        const Mask prbs = isDistributed ? signal.epdcchPrbs : PrbsOf(carrier, segment);
        for (Subframe t = segment.span.first; t <= segment.span.last; ++t)
        {
            subframes[t - signal.span.first].prbs |=
                isOnOnePrb ? PucchPrbAt(ue, segment.firstUnit, t) : prbs;
            subframes[t - signal.span.first].units += segment.units;
        }
    }
    AddOwnCell(signal, subframes);
    signal.grid == Grid::Preamble ? AddOtherPreambles(signal, subframes)
                                  : AddOtherCells(signal, subframes);
    if (InterferingGrid(signal.grid) == Grid::Cce &&
        ue.cell->settings.CellFeatures().lteControlRegion)
    {
        AddControlRegionUsers(signal, subframes);
    }

    const double noise = ue.cell->elementNoise[DirectionOf(signal.channel)];
    const bool isRateMatched = ue.Scheme().pbchCollision == PbchCollision::RateMatch;
    double sum = 0;
    int sent = 0;
    for (Subframe t = signal.span.first; t <= signal.span.last; ++t)
    {
        SignalSubframe& subframe = subframes[t - signal.span.first];
        if (subframe.units == 0)
        {
            continue;
        }
        subframe.elements = ElementsOf(signal, carrier, t, subframe);
        if (isLteM && signal.channel == PhyChannel::Pusch && signal.occupancy.size() > 1)
        {
            subframe.elements *= 1 - RETUNING_SHARE * HopsBeside(subframes, t - signal.span.first);
        }
        const double pbchCopy =
            signal.channel == PhyChannel::Pdsch ? carrier.PbchCopyElements(t, subframe.prbs) : 0;
        if (signal.channel == PhyChannel::Mpdcch)
        {
            subframe.elements *= 1 - carrier.PbchCopyElements(t, subframe.prbs) /
                                         carrier.PdschElements(t, subframe.prbs);
        }
        else if (isRateMatched)
        {
            subframe.elements -= pbchCopy;
        }
        else if (pbchCopy > 0)
        {
            subframe.interference += signal.power * subframe.units * pbchCopy / subframe.elements;
            signal.collidedWith |= 1 << int(Collider::Pbch);
        }
        subframe.sinr = signal.power / (noise + subframe.interference / subframe.units);
        sum += subframe.sinr;
        ++sent;
    }
    signal.sinrDb = ToDb(sum / sent);
    signal.noiseRise = signal.power / noise * sent / sum;
}

void
Interference::AddOwnCell(Signal& signal, SignalSubframes& subframes) const
{
    const Carrier& carrier = *m_cells[signal.cellId].carrier;
    MediumOf(signal.cellId, signal.carrier, signal.grid)
        .ForOverlapping(signal.span, signal.band, [&](const auto& other) {
            const bool carriesSignal = signal.isPiggybacked && other.ueId == signal.ueId;
            if (other.id == signal.id || carriesSignal)
            {
                return;
            }
            if (signal.grid == Grid::Preamble && other.span == signal.span)
            {
                // In an overload there are thousands of these, and they add no interference.
                const bool isSame = other.occupancy[0].firstUnit == signal.occupancy[0].firstUnit;
                signal.collidedWith |= isSame << int(Collider::Ce);
                return;
            }
            AddInterferer(signal,
                          other.occupancy,
                          subframes,
                          [&](const Segment& victim, const Segment& segment) {
                              const Overlap overlap = OverlapInCell(carrier, victim, segment);
                              if (overlap.collides && !signal.isPiggybacked)
                              {
                                  signal.collidedWith |=
                                      1 << int(other.ceLevel == NO_LEVEL ? Collider::Normal
                                                                         : Collider::Ce);
                              }
                              return other.power * overlap.units;
                          });
        });
}

void
Interference::AddControlRegionUsers(const Signal& signal, SignalSubframes& subframes) const
{
    const Carrier& carrier = *m_cells[signal.cellId].carrier;
    Mask taken = 0;
    MediumOf(signal.cellId, signal.carrier, Grid::DlPrb)
        .ForOverlapping(signal.span, ~Mask{0}, [&](const auto& other) {
            for (const Segment& segment : other.occupancy)
            {
                taken |= other.fillsControlRegion && segment.span.Overlaps(signal.span)
                             ? PrbsOf(carrier, segment)
                             : 0;
            }
        });
    // The PDCCH is interleaved over the band. Where it is missing, its receiver takes another
    // signal of the same power for it.
    const double lost = std::min(double(CountOf(taken)) / carrier.prbs, 0.999);
    const double noise = signal.link->config.cell->elementNoise[DOWNLINK];
    for (SignalSubframe& subframe : subframes)
    {
        subframe.interference =
            (subframe.interference + lost * subframe.units * (signal.power + noise)) / (1 - lost);
    }
}

void
Interference::AddOtherCells(const Signal& signal, SignalSubframes& subframes) const
{
    const bool isDownlink = DirectionOf(signal.channel) == DOWNLINK;
    const Grid grid = InterferingGrid(signal.grid);
    const Carrier& own = *m_cells[signal.cellId].carrier;
    for (uint32_t cell = 0; cell < m_cells.size(); ++cell)
    {
        const Carrier& theirs = *m_cells[cell].carrier;
        const auto add = [&](const auto& other) {
            if (const CellGains& gains = isDownlink ? signal.gains : other.gains)
            {
                const double power = other.sentPower * (*gains)[isDownlink ? cell : signal.cellId];
                AddInterferer(signal,
                              other.occupancy,
                              subframes,
                              [&](Segment victim, Segment segment) {
                                  return power * OverlapAcrossCells(own, victim, theirs, segment);
                              });
            }
        };
        if (cell != signal.cellId)
        {
            const Mask band = grid == Grid::Cce ? ~Mask{0}
                              : m_haveOneWidth  ? signal.band
                                                : SamePrbsIn(theirs, own, signal.band);
            MediumOf(cell, signal.carrier, grid).ForOverlapping(signal.span, band, add);
        }
    }
}

void
Interference::AddOtherPreambles(const Signal& signal, SignalSubframes& subframes) const
{
    // An overloaded network has thousands of preambles on the air. Those of one occasion all meet
    // the same interference, and interfere as one signal with the sum of their powers.
    auto& [known, interference] = m_lastOccasions[signal.cellId];
    if (const PrachOccasion occasion = PrachOccasion::Of(signal); !(known == occasion))
    {
        known = occasion;
        interference.assign(subframes.size(), {});
        for (uint32_t cell = 0; cell < m_cells.size(); ++cell)
        {
            if (cell != signal.cellId)
            {
                AddPreamblesOf(cell, signal, interference);
            }
        }
    }
    for (size_t i = 0; i < subframes.size(); ++i)
    {
        subframes[i].interference += interference[i].interference;
    }
}

void
Interference::AddPreamblesOf(uint32_t cell, const Signal& signal, SignalSubframes& subframes) const
{
    struct Sum
    {
        PrachOccasion occasion;
        const Footprint* footprint;
        double power;
    };

    boost::container::small_vector<Sum, 8> sums;
    MediumOf(cell, signal.carrier, Grid::Preamble)
        .ForOverlapping(signal.span, ~Mask{0}, [&](const auto& other) {
            const PrachOccasion occasion = PrachOccasion::Of(other);
            auto sum = std::find_if(sums.rbegin(), sums.rend(), [&](const Sum& each) {
                return each.occasion == occasion;
            });
            if (sum == sums.rend())
            {
                sums.push_back({occasion, &other.occupancy, 0});
                sum = sums.rbegin();
            }
            sum->power += other.gains ? other.sentPower * (*other.gains)[signal.cellId] : 0;
        });
    for (const Sum& sum : sums)
    {
        AddInterferer(signal, *sum.footprint, subframes, [&](Segment victim, Segment segment) {
            return sum.power * OverlapAcrossCells(*m_cells[cell].carrier, victim, segment);
        });
    }
}

double
Interference::PcfichSinr(const Signal& epdcch) const
{
    const CellRules& own = *epdcch.link->config.cell;
    double noise = own.elementNoise[DOWNLINK];
    for (uint32_t cell = 0; cell < m_cells.size() && epdcch.gains; ++cell)
    {
        const Carrier& theirs = *m_cells[cell].carrier;
        MediumOf(cell, epdcch.carrier, Grid::Cce)
            .ForOverlapping(epdcch.span, ~Mask{0}, [&](const auto& other) {
                noise += cell == epdcch.cellId
                             ? 0
                             : other.sentPower * (*epdcch.gains)[cell] * other.aggregation /
                                   theirs.cces * ShareOfBand(own.carrier, theirs);
            });
    }
    return epdcch.power / noise;
}

Measurement
Interference::Measure(const Link& link, Db loss, const std::vector<double>* gains)
{
    BurstyInterference control;
    double data = 0;
    BurstyInterference epdcch;
    if (gains)
    {
        m_loads.Advance(CurrentSubframe());
        m_prbLoads.Advance(CurrentSubframe());
        const auto& onData =
            m_prbLoads.SeenBy(link.cellId,
                              link.config.IsCe() ? PrbLoads::CE_DATA : PrbLoads::NORMAL_DATA);
        const auto& onEpdcch = m_prbLoads.SeenBy(link.cellId, PrbLoads::CONTROL);
        const Carrier& own = *m_cells[link.cellId].carrier;
        for (uint32_t cell = 0; cell < gains->size(); ++cell)
        {
            const CellData& other = m_cells[cell];
            const double gain = cell == link.cellId ? 0 : (*gains)[cell] * other.relativePower;
            // The CCEs of a DCI are spread over the band, while an ECCE is either hit completely or
            // not at all.
            control.Add(gain * ShareOfBand(own, *other.carrier),
                        m_loads.Of(cell, Grid::Cce),
                        other.dciShare);
            data += gain * onData[cell];
            epdcch.Add(gain, onEpdcch[cell], 1);
        }
    }
    const auto rise = [&](double gain) {
        return gain == 0
                   ? 0
                   : ToDb(1 + gain * m_sharedPower / link.config.cell->elementNoise[DOWNLINK]);
    };
    return {loss + link.measurementError, rise(control.Sum()), rise(data), rise(epdcch.Sum())};
}

} // namespace ns3::mtc

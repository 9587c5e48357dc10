// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-air.h"

#include "mtc-clock.h"
#include "mtc-link-budget.h"
#include "mtc-overlap.h"

#include "ns3/mtc-epdcch.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

size_t
MediumIndex(Grid grid)
{
    // ECCEs lie among the PDSCH, and the PUCCH among the PUSCH.
    constexpr size_t MEDIA[] = {0, 1, 2, 1, 3, 2, 4};
    return MEDIA[size_t(grid)];
}

/// The grid on which other cells disturb a grid.
Grid
Disturber(Grid grid)
{
    return grid == Grid::Phich ? Grid::Cce : grid;
}

/// The sum of other cells' interference that one control channel meets about 1% of the time.
class Bursts
{
  public:
    /// \param grain the share of the resources that the cell takes or leaves at once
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
        // Where one cell sends now and then, the sum is far from normal.
        return std::min(m_mean + std::max(2.33 * std::sqrt(m_variance), m_strongest), m_most);
    }

  private:
    double m_mean{0};
    double m_variance{0};
    double m_strongest{0};
    double m_most{0};
};

} // namespace

Air::Air(const CellRules& rules, Coupling& coupling, Draws draws, size_t cells, Report report)
    : m_rules(rules),
      m_coupling(coupling),
      m_fading(rules.settings.fading),
      m_loads(cells, rules.carrier),
      m_prbLoads(rules, cells),
      m_draws(draws),
      m_report(std::move(report)),
      m_noise{FromDb(ElementNoise(rules.settings, DOWNLINK)),
              FromDb(ElementNoise(rules.settings, UPLINK))},
      m_cells(cells),
      m_media(cells * rules.aggregation.Carriers())
{
}

Medium&
Air::MediumOf(uint32_t cellId, int carrier, Grid grid)
{
    return m_media[carrier * m_cells + cellId][MediumIndex(grid)];
}

Measurement
Air::Measure(const Link& link)
{
    Bursts control;
    double data = 0;
    Bursts epdcch;
    if (link.location.mobility && m_cells > 1)
    {
        m_loads.Advance(CurrentSubframe());
        m_prbLoads.Advance(CurrentSubframe());
        const std::vector<double>& gains = *m_coupling.GainsOf(link.ueId, link.location);
        const auto& onData =
            m_prbLoads.SeenBy(link.cellId,
                              link.config.IsCe() ? PrbLoads::CE_DATA : PrbLoads::NORMAL_DATA);
        const auto& onEpdcch = m_prbLoads.SeenBy(link.cellId, PrbLoads::CONTROL);
        // A DCI has up to 8 CCEs, spread over the band. An ECCE is either met or not.
        const double grain = std::min(8.0 / m_rules.carrier.cces, 1.0);
        for (uint32_t cell = 0; cell < gains.size(); ++cell)
        {
            const double gain = cell == link.cellId ? 0 : gains[cell];
            control.Add(gain, m_loads.Of(cell, Grid::Cce), grain);
            data += gain * onData[cell];
            epdcch.Add(gain, onEpdcch[cell], 1);
        }
    }
    const auto rise = [&](double gain) {
        return gain == 0
                   ? 0
                   : ToDb(1 + gain * FromDb(ElementPower(link.config, PhyChannel::Pdsch, 1, 0)) /
                                  m_noise[DOWNLINK]);
    };
    return {link.loss + link.measurementError, rise(control.Sum()), rise(data), rise(epdcch.Sum())};
}

Signal&
Air::Send(Signal&& sent)
{
    sent.id = ++m_lastId;
    sent.reportedAfter = std::max(sent.reportedAfter, sent.span.last);
    for (const Segment& segment : sent.occupancy)
    {
        sent.band |= BandOf(m_rules.carrier, segment);
    }
    Medium& medium = MediumOf(sent.cellId, sent.carrier, sent.occupancy[0].grid);
    Signal* signal = &medium.Add(std::move(sent));
    Aim(*signal);
    for (Grid grid : {signal->occupancy[0].grid, Disturber(signal->occupancy[0].grid)})
    {
        m_longest[MediumIndex(grid)] =
            std::max(m_longest[MediumIndex(grid)], signal->reportedAfter - signal->span.first + 1);
    }
    if (IsControl(signal->channel) && signal->repetitions > 1)
    {
        ScheduleEarlyDecodes(signal);
    }
    At(signal->reportedAfter + 1, [this, signal] { End(signal); });
    return *signal;
}

void
Air::Aim(Signal& signal)
{
    Link& link = *signal.link;
    if (link.location.mobility)
    {
        const CellGains& gains = m_coupling.GainsOf(link.ueId, link.location);
        link.loss = -ToDb((*gains)[link.cellId]);
        signal.gains = m_cells > 1 ? gains : nullptr;
    }
    const int prbs =
        signal.channel == PhyChannel::Prach ? NARROWBAND_PRBS : signal.occupancy[0].units;
    const Dbm power = ElementPower(link.config, signal.channel, prbs, link.loss) + signal.boostDb;
    signal.sentPower = FromDb(power);
    signal.power = signal.sentPower * FromDb(-link.loss);
    if (DirectionOf(signal.channel) == UPLINK)
    {
        signal.measurement = Measure(link);
        signal.txPowerDbm = power + COUNT_DB[SUBCARRIERS_PER_PRB * prbs];
    }
}

void
Air::ScheduleEarlyDecodes(Signal* signal)
{
    const UeConfig& ue = signal->link->config;
    for (int count : KnowsCount(*ue.coverage) ? Counts() : Checkpoints(ue, signal->grant))
    {
        if (AssumedCount(*ue.coverage, signal->repetitions, count) != signal->repetitions)
        {
            At(ExtentOf(Head(signal->occupancy, count)).last + 1, [this, signal] {
                Assess(*signal);
                m_slices.resize(CurrentSubframe() - signal->span.first);
                signal->link->ue->Hear(*signal);
            });
        }
    }
}

int64_t
Air::LongestDownlink() const
{
    return std::max(m_longest[MediumIndex(Grid::Cce)], m_longest[MediumIndex(Grid::DlPrb)]);
}

void
Air::Displace(const Link& link, Span gap)
{
    MediumOf(link.cellId, 0, Grid::UlPrb).ForLive([&](Signal& signal) {
        const bool yields =
            (IsData(signal.content) || signal.content == Content::Sr) && !signal.isPiggybacked;
        if (PeekPointer(signal.link) == &link && yields && signal.span.Overlaps(gap))
        {
            const Footprint left = Without(signal.occupancy, gap);
            signal.span = left.empty() ? Span() : ExtentOf(left);
            signal.occupancy = left.empty() ? signal.occupancy : left;
        }
    });
}

void
Air::End(Signal* signal)
{
    Medium& medium = MediumOf(signal->cellId, signal->carrier, signal->occupancy[0].grid);
    const int64_t longest = m_longest[MediumIndex(signal->occupancy[0].grid)];
    // A signal that was wholly displaced was never sent.
    if (signal->span.Length() > 0)
    {
        Judge(*signal);
    }
    medium.Retire(*signal, longest);
}

void
Air::Judge(Signal& signal)
{
    for (size_t i = 0; i < signal.audience.size(); ++i)
    {
        Signal heard = signal;
        heard.addressee = i + 1;
        heard.link = signal.audience[i];
        heard.ueId = heard.link->ueId;
        heard.gains = nullptr;
        heard.decoded = false;
        Aim(heard);
        Assess(heard);
        heard.link->ue->Hear(heard);
    }
    Assess(signal);
    signal.link->Receiver(DirectionOf(signal.channel)).Hear(signal);
    if (DirectionOf(signal.channel) == UPLINK && !signal.isPiggybacked)
    {
        signal.link->ue->Sent(signal);
    }
    if (signal.collidedWith != 0)
    {
        signal.outcome = Outcome::Collided;
    }
    if (signal.isPiggybacked)
    {
        signal.occupancy.clear();
    }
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
    m_report(signal);
}

void
Air::Assess(Signal& signal)
{
    const Carrier& carrier = CarrierOf(signal);
    m_slices.assign(signal.span.Length(), {});
    for (const Segment& segment : signal.occupancy)
    {
        const bool distributed = segment.grid == Grid::Ecce &&
                                 m_rules.settings.epdcchMapping == EpdcchMapping::Distributed;
        const Mask prbs = distributed ? signal.epdcchPrbs : PrbsOf(carrier, segment);
        for (Subframe t = segment.span.first; t <= segment.span.last; ++t)
        {
            m_slices[t - signal.span.first].prbs |= prbs;
            m_slices[t - signal.span.first].units += segment.units;
        }
    }

    AddOwnCell(signal);
    AddOtherCells(signal);

    const double noise = m_noise[DirectionOf(signal.channel)];
    const bool dodgesCopies =
        signal.link->config.Scheme().pbchCollision == PbchCollision::RateMatch;
    double sum = 0;
    int subframes = 0;
    for (Subframe t = signal.span.first; t <= signal.span.last; ++t)
    {
        Slice& slice = m_slices[t - signal.span.first];
        if (slice.units == 0)
        {
            continue;
        }
        slice.elements = Elements(signal, t, slice);
        const double copy =
            signal.channel == PhyChannel::Pdsch ? carrier.PbchCopyElements(t, slice.prbs) : 0;
        if (signal.channel == PhyChannel::Mpdcch)
        {
            slice.elements *=
                1 - carrier.PbchCopyElements(t, slice.prbs) / carrier.PdschElements(t, slice.prbs);
        }
        else if (dodgesCopies)
        {
            slice.elements -= copy;
        }
        else if (copy > 0)
        {
            slice.interference += signal.power * slice.units * copy / slice.elements;
            signal.collidedWith |= 1 << int(Collider::Pbch);
        }
        slice.sinr = signal.power / (noise + slice.interference / slice.units);
        sum += slice.sinr;
        ++subframes;
    }
    signal.sinrDb = ToDb(sum / subframes);
    signal.noiseRise = signal.power / noise * subframes / sum;
}

template <typename Power>
void
Air::AddIntruder(const Signal& signal, const Footprint& intruder, Power power)
{
    auto from = intruder.begin();
    const auto end = intruder.end();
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
                m_slices[t - signal.span.first].interference += added;
            }
        }
    }
}

void
Air::AddOwnCell(Signal& signal)
{
    const Medium& medium = MediumOf(signal.cellId, signal.carrier, signal.occupancy[0].grid);
    medium.ForOverlapping(signal.span, signal.band, [&](const auto& intruder) {
        const bool carries = signal.isPiggybacked && intruder.ueId == signal.ueId;
        if (intruder.id == signal.id || carries)
        {
            return;
        }
        AddIntruder(signal, intruder.occupancy, [&](const Segment& victim, const Segment& segment) {
            const Overlap overlap = OverlapInCell(m_rules.carrier, victim, segment);
            if (overlap.collides && !signal.isPiggybacked)
            {
                signal.collidedWith |=
                    1 << int(intruder.ceLevel == NO_LEVEL ? Collider::Normal : Collider::Ce);
            }
            return intruder.power * overlap.units;
        });
    });
}

void
Air::AddOtherCells(const Signal& signal)
{
    const bool downlink = DirectionOf(signal.channel) == DOWNLINK;
    const Grid grid = Disturber(signal.occupancy[0].grid);
    const Mask band = grid == Grid::Cce || grid == Grid::Preamble ? ~Mask{0} : signal.band;
    for (uint32_t cell = 0; cell < m_cells; ++cell)
    {
        const auto add = [&](const auto& intruder) {
            const CellGains& gains = downlink ? signal.gains : intruder.gains;
            if (gains)
            {
                const double power = intruder.sentPower * (*gains)[downlink ? cell : signal.cellId];
                AddIntruder(signal, intruder.occupancy, [&](Segment victim, Segment segment) {
                    return power * OverlapAcrossCells(m_rules.carrier, victim, segment);
                });
            }
        };
        if (cell != signal.cellId)
        {
            MediumOf(cell, signal.carrier, grid).ForOverlapping(signal.span, band, add);
        }
    }
}

const Carrier&
Air::CarrierOf(const Signal& signal) const
{
    const UeConfig& ue = signal.link->config;
    return signal.channel == PhyChannel::Pdsch
               ? DataCarrier(ue, signal.grant)
               : m_rules.At(StartCfi(ue, signal.grant.onEpdcch, signal.grant.cfi), signal.carrier);
}

double
Air::Elements(const Signal& signal, Subframe t, const Slice& slice) const
{
    switch (signal.channel)
    {
    case PhyChannel::Pdcch:
        return slice.units * ELEMENTS_PER_CCE;
    case PhyChannel::Pdsch:
        return CarrierOf(signal).PdschElements(t, slice.prbs);
    case PhyChannel::Prach:
        return PRACH_ELEMENTS;
    case PhyChannel::Epdcch:
    case PhyChannel::Mpdcch:
        return slice.units *
               EcceElements(m_rules.settings.epdcchDmrs,
                            CarrierOf(signal).PdschElements(t, slice.prbs) / CountOf(slice.prbs));
    case PhyChannel::Pusch:
        // An acknowledgement may take four of the twelve data symbols (TS 36.212 5.2.2.6).
        return slice.units * PUSCH_ELEMENTS_PER_PRB / (signal.isPiggybacked ? 3.0 : 1.0);
    case PhyChannel::Pucch:
        return PUCCH_ELEMENTS;
    default:
        return ELEMENTS_PER_PHICH;
    }
}

bool
Air::DecodePcfich(Signal& signal) const
{
    SoftBuffer buffer{DrawFor(Purpose::Pcfich, *signal.link, signal.span.first)};
    // It lies in the control region, wherever the DCI is.
    double noise = m_noise[DOWNLINK];
    for (uint32_t cell = 0; cell < m_cells && signal.gains && signal.grant.onEpdcch; ++cell)
    {
        const Medium& medium = m_media[signal.carrier * m_cells + cell][MediumIndex(Grid::Cce)];
        medium.ForOverlapping(signal.span, ~Mask{0}, [&](const auto& other) {
            noise += cell == signal.cellId ? 0
                                           : other.sentPower * (*signal.gains)[cell] *
                                                 other.aggregation / m_rules.carrier.cces;
        });
    }
    const double sinr = signal.grant.onEpdcch ? signal.power / noise : m_slices[0].sinr;
    ReceiverOf(signal, {PhyChannel::Pcfich}, buffer)
        .Add(signal.span.first, MaskOf(0, m_rules.carrier.prbs), PCFICH_ELEMENTS, sinr);
    signal.outcome = Outcome::Failed; // Unless the DCI is now decoded
    return buffer.Decoded();
}

} // namespace ns3::mtc

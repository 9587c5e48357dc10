// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-air.h"

#include "mtc-clock.h"
#include "mtc-link-budget.h"
#include "mtc-overlap.h"

#include <algorithm>

namespace ns3::mtc
{

Air::Air(const CellRules& rules, Draws draws, size_t cells, Report report)
    : m_rules(rules),
      m_draws(draws),
      m_report(std::move(report)),
      m_noise{FromDb(ElementNoise(rules.settings, DOWNLINK)),
              FromDb(ElementNoise(rules.settings, UPLINK))},
      m_cells(cells)
{
}

Air::Medium&
Air::MediumOf(uint32_t cellId, Grid grid)
{
    return m_cells[cellId][size_t(grid == Grid::Pucch ? Grid::UlPrb : grid)];
}

uint64_t
Air::Send(Signal sent)
{
    Medium& medium = MediumOf(sent.cellId, sent.occupancy[0].grid);
    Signal* signal = medium.live.emplace_back(std::make_unique<Signal>(std::move(sent))).get();
    signal->id = ++m_lastId;
    signal->reportedAfter = signal->span.last;
    for (const Segment& segment : signal->occupancy)
    {
        signal->band |= BandOf(m_rules.carrier, segment);
    }
    const Link& link = *signal->link;
    signal->power =
        FromDb(ElementPower(link.config, signal->channel, signal->occupancy[0].units, link.loss) -
               link.loss);
    medium.longest = std::max(medium.longest, signal->span.Length());
    At(signal->span.last + 1, [this, signal] { End(signal); });
    return signal->id;
}

void
Air::Displace(const Link& link, Span gap)
{
    for (const auto& signal : MediumOf(link.cellId, Grid::UlPrb).live)
    {
        if (signal->link == &link && signal->span.first < gap.first && signal->span.Overlaps(gap))
        {
            signal->occupancy = Without(signal->occupancy, gap);
            signal->span = ExtentOf(signal->occupancy);
        }
    }
}

void
Air::End(Signal* signal)
{
    Assess(*signal);
    signal->link->receivers[DirectionOf(signal->channel)]->Hear(*signal);
    signal->pdu.reset();
    if (signal->collidedWith != 0)
    {
        signal->outcome = Outcome::Collided;
    }

    Medium& medium = MediumOf(signal->cellId, signal->occupancy[0].grid);
    if (signal->rides)
    {
        signal->occupancy.clear();
    }
    m_report(*signal);

    const auto own = std::find_if(medium.live.begin(), medium.live.end(), [=](const auto& other) {
        return other.get() == signal;
    });
    medium.past.push_back(std::move(*own));
    *own = std::move(medium.live.back());
    medium.live.pop_back();
    while (medium.past.front()->reportedAfter + medium.longest < signal->reportedAfter)
    {
        medium.past.pop_front();
    }
}

void
Air::Assess(Signal& signal)
{
    const Carrier& carrier = m_rules.carrier;
    m_slices.assign(signal.span.Length(), {});
    for (const Segment& segment : signal.occupancy)
    {
        const Mask prbs = PrbsOf(carrier, segment);
        for (Subframe t = segment.span.first; t <= segment.span.last; ++t)
        {
            m_slices[t - signal.span.first].prbs |= prbs;
            m_slices[t - signal.span.first].units += segment.units;
        }
    }

    const Medium& medium = MediumOf(signal.cellId, signal.occupancy[0].grid);
    for (const auto& other : medium.live)
    {
        AddIntruder(signal, *other);
    }
    for (auto other = medium.past.rbegin();
         other != medium.past.rend() && (*other)->reportedAfter >= signal.span.first;
         ++other)
    {
        AddIntruder(signal, **other);
    }

    const bool dodgesCopies =
        signal.link->config.coverage->pbchCollision == PbchCollision::RateMatch;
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
        if (dodgesCopies)
        {
            slice.elements -= copy;
        }
        else if (copy > 0)
        {
            slice.interference += signal.power * slice.units * copy / slice.elements;
            signal.collidedWith |= 1 << int(Collider::Pbch);
        }
        slice.sinr = signal.power /
                     (m_noise[DirectionOf(signal.channel)] + slice.interference / slice.units);
        sum += slice.sinr;
        ++subframes;
    }
    signal.sinrDb = ToDb(sum / subframes);
}

void
Air::AddIntruder(Signal& signal, const Signal& intruder)
{
    const bool carries = signal.rides && intruder.link == signal.link;
    if ((signal.band & intruder.band) == 0 || !signal.span.Overlaps(intruder.span) ||
        &intruder == &signal || intruder.rides || carries)
    {
        return;
    }
    for (const Segment& victim : signal.occupancy)
    {
        for (const Segment& segment : intruder.occupancy)
        {
            if (!victim.span.Overlaps(segment.span))
            {
                continue;
            }
            const Overlap overlap = OverlapInCell(m_rules.carrier, victim, segment);
            if (overlap.collides && !signal.rides)
            {
                signal.collidedWith |=
                    1 << int(intruder.ceLevel == NO_LEVEL ? Collider::Normal : Collider::Ce);
            }
            const Subframe last = std::min(victim.span.last, segment.span.last);
            for (Subframe t = std::max(victim.span.first, segment.span.first); t <= last; ++t)
            {
                m_slices[t - signal.span.first].interference += intruder.power * overlap.units;
            }
        }
    }
}

double
Air::Elements(const Signal& signal, Subframe t, const Slice& slice) const
{
    switch (signal.channel)
    {
    case PhyChannel::Pdcch:
        return slice.units * ELEMENTS_PER_CCE;
    case PhyChannel::Pdsch:
        return m_rules.carrier.PdschElements(t, slice.prbs);
    case PhyChannel::Pusch:
        // An acknowledgement may take four of the twelve data symbols (TS 36.212 5.2.2.6).
        return slice.units * PUSCH_ELEMENTS_PER_PRB / (signal.rides ? 3.0 : 1.0);
    case PhyChannel::Pucch:
        return PUCCH_ELEMENTS;
    default:
        return ELEMENTS_PER_PHICH;
    }
}

SoftBuffer
Air::NewBuffer(const Signal& signal) const
{
    return {m_draws.For(Purpose::Decoding)
                .For(signal.ueId)
                .For(signal.span.first)
                .For(signal.channel)
                .For(signal.content)
                .Uniform()};
}

bool
Air::Decode(Signal& signal, SoftBuffer& buffer) const
{
    const UeConfig& ue = signal.link->config;
    Block block;
    block.channel = signal.rides ? PhyChannel::Pucch : signal.channel;
    block.rxAntennas = RxAntennas(ue, DirectionOf(signal.channel));
    if (signal.content == Content::Data)
    {
        block.bits = signal.tbsBits;
        block.modulation = signal.grant.modulation;
    }
    else
    {
        block.bits = ue.coverage->dciBits[signal.grant.direction];
    }

    Receiver receiver(block, buffer);
    for (size_t i = 0; i < m_slices.size() && !buffer.Decoded(); ++i)
    {
        const Slice& slice = m_slices[i];
        if (slice.units > 0)
        {
            receiver.Add(signal.span.first + Subframe(i), slice.prbs, slice.elements, slice.sinr);
        }
    }
    signal.decoded = buffer.Decoded();
    signal.outcome = signal.decoded ? Outcome::Decoded : Outcome::Failed;
    return signal.decoded;
}

bool
Air::Decode(Signal& signal) const
{
    SoftBuffer buffer = NewBuffer(signal);
    return Decode(signal, buffer);
}

std::optional<bool>
Air::DecodeAck(Signal& signal) const
{
    SoftBuffer buffer = NewBuffer(signal);
    if (Decode(signal, buffer))
    {
        return signal.ack;
    }
    if (Inverted(signal.rides ? PhyChannel::Pucch : signal.channel, buffer))
    {
        return !signal.ack;
    }
    return {};
}

bool
Air::FalseAck(const Link& link, Subframe t) const
{
    return m_draws.For(Purpose::FalseAlarm).For(link.ueId).For(t).Uniform() < PUCCH_FALSE_ALARM;
}

} // namespace ns3::mtc

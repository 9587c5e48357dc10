// SPDX-License-Identifier: GPL-2.0-only

// What a receiver makes of the signal that the air has just assessed.

#include "mtc-air.h"
#include "mtc-link-budget.h"

#include "ns3/mtc-epdcch.h"

namespace ns3::mtc
{

SoftBuffer
Air::NewBuffer(const Signal& signal) const
{
    // Acknowledgements that are one signal share a draw. The DCIs of one subframe do not.
    const Grant& grant = signal.grant;
    const int lane = DirectionOf(signal.channel) == DOWNLINK
                         ? MAX_CARRIERS * grant.dataDelay + grant.carrier
                         : 0;
    return {m_draws.For(Purpose::Decoding)
                .For(signal.ueId)
                .For(signal.span.first)
                .For(signal.channel)
                .For(int(signal.content) + 256 * lane)
                .Uniform()};
}

Receiver
Air::ReceiverOf(const Signal& signal, Block block, SoftBuffer& buffer) const
{
    const Direction direction = DirectionOf(signal.channel);
    block.rxAntennas = RxAntennas(signal.link->config, direction);
    if (direction == DOWNLINK && signal.link->receiverLoss != 0)
    {
        block.extraLoss = FromDb(signal.link->receiverLoss);
    }
    return {block,
            m_fading,
            m_draws.For(Purpose::Fading).For(signal.ueId).For(direction + 2 * signal.carrier),
            direction == DOWNLINK ? m_rules.settings.antennaPorts : 1,
            buffer};
}

bool
Air::Decode(Signal& signal, SoftBuffer& buffer, int kept) const
{
    const UeConfig& ue = signal.link->config;
    const bool mayBeLost = signal.content == Content::Msg3 || signal.content == Content::Msg4;
    if (mayBeLost && DrawFor(Purpose::MessageLoss, *signal.link, signal.span.first) <
                         m_rules.settings.messageLoss)
    {
        signal.outcome = Outcome::Failed;
        return false;
    }
    Block block;
    block.channel = signal.isPiggybacked ? PhyChannel::Pucch : signal.channel;

    block.bits = signal.ackBits;
    if (IsData(signal.content))
    {
        block.bits = signal.tbsBits;
        block.modulation = signal.grant.modulation;
    }
    else if (IsControl(signal.channel))
    {
        block.bits = DciBits(ue,
                             signal.grant.direction,
                             signal.repetitions,
                             signal.grant.onEpdcch,
                             signal.grant.space);
        block.dmrsEnergy = DmrsEnergy(m_rules.settings.epdcchDmrs);
    }

    Receiver receiver = ReceiverOf(signal, block, buffer);
    SoftBuffer keptBuffer = buffer;
    signal.receivedSubframes = 0;
    for (size_t i = 0; i < m_slices.size() && !buffer.Decoded(); ++i)
    {
        const Slice& slice = m_slices[i];
        if (slice.units > 0)
        {
            receiver.Add(signal.span.first + Subframe(i), slice.prbs, slice.elements, slice.sinr);
            keptBuffer = ++signal.receivedSubframes <= kept ? buffer : keptBuffer;
        }
    }
    signal.decoded = buffer.Decoded();
    buffer = signal.decoded ? buffer : keptBuffer;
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
    if (Inverted(signal.isPiggybacked ? PhyChannel::Pucch : signal.channel, buffer))
    {
        return !signal.ack;
    }
    return {};
}

bool
Air::FalseAck(const Link& link, Subframe t) const
{
    return DrawFor(Purpose::FalseAlarm, link, t) < PUCCH_FALSE_ALARM;
}

double
Air::DrawFor(Purpose purpose, const Link& link, Subframe t) const
{
    return m_draws.For(purpose).For(link.ueId).For(t).Uniform();
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-reception.h"

#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-link-budget.h"

namespace ns3::mtc
{

SoftBuffer
Reception::NewBuffer() const
{
    // HARQ-ACKs that are sent as one signal share a random draw. The DCIs of one subframe do not.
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
Reception::ReceiverOf(Block block, SoftBuffer& buffer) const
{
    const Link& link = *signal.link;
    const Direction direction = DirectionOf(signal.channel);
    block.rxAntennas = RxAntennas(link.config, direction);
    if (direction == DOWNLINK && signal.receiverLoss != 0)
    {
        block.extraLoss = FromDb(signal.receiverLoss);
    }
    return {block,
            m_fading,
            m_draws.For(Purpose::Fading).For(signal.ueId).For(direction + 2 * signal.carrier),
            direction == DOWNLINK ? link.config.cell->settings.antennaPorts : 1,
            buffer,
            signal.dopplerHz};
}

bool
Reception::Decode(SoftBuffer& buffer, int kept)
{
    const UeConfig& ue = signal.link->config;
    const bool mayBeLost = signal.content == Content::Msg3 || signal.content == Content::Msg4;
    const bool isOutOfStep = signal.link->hasStaleTiming && signal.channel == PhyChannel::Pusch;
    if (isOutOfStep ||
        (mayBeLost &&
         m_draws.For(Purpose::MessageLoss).For(signal.ueId).For(signal.span.first).Uniform() <
             ue.cell->settings.messageLoss))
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
        block.subcarriers = signal.grant.subPrb.subcarriers;
    }
    else if (signal.channel == PhyChannel::Mwus)
    {
        block = WakeUpBlock(ue.cell->settings);
    }
    else if (IsControl(signal.channel))
    {
        block.bits = DciBits(ue,
                             signal.grant.direction,
                             signal.repetitions,
                             signal.grant.onEpdcch,
                             signal.grant.space);
        block.dmrsEnergy = DmrsEnergy(ue.cell->settings.epdcchDmrs);
    }

    Receiver receiver = ReceiverOf(block, buffer);
    SoftBuffer keptBuffer = buffer;
    signal.receivedSubframes = 0;
    for (size_t i = 0; i < m_subframes.size() && !buffer.Decoded(); ++i)
    {
        const SignalSubframe& subframe = m_subframes[i];
        if (subframe.units > 0)
        {
            receiver.Add(signal.span.first + Subframe(i),
                         subframe.prbs,
                         subframe.elements,
                         subframe.sinr);
            keptBuffer = ++signal.receivedSubframes <= kept ? buffer : keptBuffer;
        }
    }
    signal.decoded = buffer.Decoded();
    buffer = signal.decoded ? buffer : keptBuffer;
    signal.outcome = signal.decoded ? Outcome::Decoded : Outcome::Failed;
    return signal.decoded;
}

bool
Reception::Decode()
{
    SoftBuffer buffer = NewBuffer();
    return Decode(buffer);
}

std::optional<bool>
Reception::DecodeAck()
{
    SoftBuffer buffer = NewBuffer();
    if (Decode(buffer))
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
Reception::DecodePcfich()
{
    SoftBuffer buffer{
        m_draws.For(Purpose::Pcfich).For(signal.ueId).For(signal.span.first).Uniform()};
    // The PCFICH lies in the control region, wherever the DCI is.
    const double sinr =
        signal.grant.onEpdcch ? m_interference.PcfichSinr(signal) : m_subframes[0].sinr;
    const Mask band = MaskOf(0, signal.link->config.cell->carrier.prbs);
    ReceiverOf({PhyChannel::Pcfich}, buffer).Add(signal.span.first, band, PCFICH_ELEMENTS, sinr);
    signal.outcome = Outcome::Failed; // It stays so unless the DCI is now decoded.
    return buffer.Decoded();
}

} // namespace ns3::mtc

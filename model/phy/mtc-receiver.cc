// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-receiver.h"

#include "mtc-curves.h"

#include "ns3/mtc-carrier.h"
#include "ns3/mtc-wake-up.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// The detection threshold in standard deviations of the noise, which gives 1% false alarms.
constexpr double PUCCH_THRESHOLD = 2.326;
/// Reference signals more than this many PRBs apart see different channels.
constexpr int COHERENT_PRBS = 3;

/// The two fitted parameters of a channel's receiver; see doc/link-model.md.
struct Tuning
{
    int window;  ///< Subframes over which the channel is estimated
    double loss; ///< The implementation loss, linear
};

const Tuning&
TuningOf(PhyChannel channel)
{
    static const Tuning cellPilots{2, FromDb(1.3)};
    static const Tuning epdcch{2, FromDb(1.1)};
    static const Tuning mpdcch{2, FromDb(4.1)};
    static const Tuning pbch{2, FromDb(1.5)};
    static const Tuning pusch{8, FromDb(1.9)};
    static const Tuning pucch{8, FromDb(2.3)};
    static const Tuning prach{1, FromDb(1.6)};
    switch (channel)
    {
    case PhyChannel::Epdcch:
        return epdcch;
    case PhyChannel::Mpdcch:
        return mpdcch;
    case PhyChannel::Pbch:
        return pbch;
    case PhyChannel::Pusch:
        return pusch;
    case PhyChannel::Pucch:
        return pucch;
    case PhyChannel::Prach:
    case PhyChannel::Mwus:
        return prach;
    default:
        return cellPilots;
    }
}

/// The reference signal elements in one subframe that help to estimate the channel at one
/// frequency.
int
Pilots(const Block& block, int prbs)
{
    switch (block.channel)
    {
    case PhyChannel::Pusch:
        return block.subcarriers > 0 ? 2 * block.subcarriers : 24 * std::min(prbs, COHERENT_PRBS);
    case PhyChannel::Pucch:
        return 72 / prbs;
    case PhyChannel::Epdcch:
    case PhyChannel::Mpdcch:
        return block.dmrsEnergy; // Each PRB has a precoder of its own.
    default:
        return 8 * COHERENT_PRBS; // The CRS is there whatever the allocation.
    }
}

/// Whether the receiver looks for a known sequence, and so needs no estimate of the channel.
bool
IsSequence(PhyChannel channel)
{
    return channel == PhyChannel::Prach || channel == PhyChannel::Mwus;
}

bool
IsCoded(PhyChannel channel)
{
    return channel != PhyChannel::Pucch && channel != PhyChannel::Phich &&
           channel != PhyChannel::Pcfich && !IsSequence(channel);
}

/// What one resource element adds to SoftBuffer::information. `sinr` is summed over the antennas,
/// and the channel is estimated from the reference signals of `subframes` subframes.
double
InformationPerElement(const Block& block, int prbs, double subframes, double sinr)
{
    if (!block.ideal)
    {
        sinr /= TuningOf(block.channel).loss * block.extraLoss;
    }
    if (!block.ideal && !IsSequence(block.channel))
    {
        // The error of a least-mean-square estimate both weakens the signal and adds to the noise.
        const double branch = sinr / block.rxAntennas;
        const double pilotEnergy = branch * Pilots(block, prbs) * subframes;
        sinr *= pilotEnergy / (1 + pilotEnergy + branch);
    }
    return IsCoded(block.channel) ? Information(block.modulation, sinr) : sinr;
}

double
Threshold(PhyChannel channel)
{
    return channel == PhyChannel::Pucch ? PUCCH_THRESHOLD : 0;
}

double
ErrorRate(const Block& block, double information, double elements)
{
    switch (block.channel)
    {
    case PhyChannel::Pucch:
    case PhyChannel::Phich:
        // A word of several bits can also be mistaken for any other word. The words are assumed to
        // be orthogonal.
        return std::min(
            Tail(std::sqrt(2 * information) - Threshold(block.channel)) +
                (block.bits > 1 ? (std::exp2(block.bits) - 2) * Tail(std::sqrt(information)) : 0),
            1.0);
    case PhyChannel::Pcfich:
        // Either of two other code words, each 21 of 32 bits away (TS 36.212 Table 5.3.4-1).
        return std::min(2 * Tail(std::sqrt(2 * information * 21 / 32)), 2.0 / 3);
    case PhyChannel::Prach:
        return PreambleMissRate(block.rxAntennas * elements / PRACH_ELEMENTS, information);
    case PhyChannel::Mwus:
        // The detector correlates within each subframe, of which `bits` has the elements.
        return SequenceMissRate(block.rxAntennas * elements / block.bits,
                                information,
                                block.threshold);
    default:
        const bool turbo = block.channel == PhyChannel::Pdsch || block.channel == PhyChannel::Pusch;
        return elements == 0
                   ? 1
                   : BlockErrorRate(turbo ? Code::Turbo : Code::Convolutional,
                                    block.bits,
                                    block.modulation,
                                    elements,
                                    SinrCarrying(block.modulation, information / elements));
    }
}

} // namespace

Receiver::Receiver(const Block& block,
                   const Fading& fading,
                   Draws link,
                   int txAntennas,
                   SoftBuffer& buffer,
                   int dopplerHz)
    : m_block(block),
      m_path(fading, link, txAntennas, block.rxAntennas, dopplerHz),
      m_window(std::min(TuningOf(block.channel).window, fading.CoherentSubframes(dopplerHz))),
      m_buffer(buffer)
{
}

void
Receiver::Add(Subframe t, Mask prbs, double elements, double sinr)
{
    const Gains& gains = m_path.At(t, prbs);
    if (prbs != m_prbs || t - m_windowStart >= m_window)
    {
        m_windowStart = t;
        m_prbs = prbs;
        m_subframes = 0;
        m_elements = 0;
        m_energies.assign(gains.size(), 0);
        m_informationBefore = m_buffer.information;
    }
    ++m_subframes;
    if (elements == 0)
    {
        return;
    }
    m_elements += elements;
    double perElement = 0;
    for (size_t i = 0; i < gains.size(); ++i)
    {
        m_energies[i] += elements * sinr * gains[i];
        perElement +=
            InformationPerElement(m_block, CountOf(prbs), m_subframes, m_energies[i] / m_elements);
    }
    m_buffer.elements += elements;
    m_buffer.information = m_informationBefore + m_elements * perElement / double(gains.size());
    // With mutual information of less than a third of its bits, a block is all but certain to fail.
    if (!IsCoded(m_block.channel) || 3 * m_buffer.information > m_block.bits)
    {
        m_buffer.errorRate = std::min(m_buffer.errorRate,
                                      ErrorRate(m_block, m_buffer.information, m_buffer.elements));
    }
}

double
SteadyErrorRate(const Block& block, int prbs, int repetitions, double elements, double sinr)
{
    if (block.window > 0)
    {
        const double perElement =
            InformationPerElement(block, prbs, block.window, sinr * block.rxAntennas);
        return ErrorRate(block, repetitions * elements * perElement, repetitions * elements);
    }
    const int window = TuningOf(block.channel).window;
    const int rest = repetitions % window;
    double information = 0;
    for (auto [length, subframes] : {std::pair(window, repetitions - rest), std::pair(rest, rest)})
    {
        if (subframes > 0)
        {
            information += subframes * elements *
                           InformationPerElement(block, prbs, length, sinr * block.rxAntennas);
        }
    }
    return ErrorRate(block, information, repetitions * elements);
}

int
EstimationWindow(PhyChannel channel)
{
    return TuningOf(channel).window;
}

bool
Inverted(PhyChannel channel, const SoftBuffer& buffer)
{
    return buffer.draw <= Tail(std::sqrt(2 * buffer.information) + Threshold(channel));
}

Block
WakeUpBlock(const Settings& s)
{
    Block block{PhyChannel::Mwus, int(SequenceElements(s)), 2, s.ceRxAntennas};
    block.threshold = ThresholdFor(s.wakeUpFalseAlarm);
    return block;
}

} // namespace ns3::mtc

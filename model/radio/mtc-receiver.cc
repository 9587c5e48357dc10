// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-receiver.h"

#include "mtc-curves.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// A statistic of unit noise must pass this to count as a signal: Tail() of it is 1%.
constexpr double PUCCH_THRESHOLD = 2.326;
/// Pilots further apart than this see different channels.
constexpr int COHERENT_PRBS = 3;

/// The two parameters of a channel's receiver.
struct Tuning
{
    int window;  ///< Subframes over which the channel is estimated
    double loss; ///< Of the implementation, linear
};

const Tuning&
TuningOf(PhyChannel channel)
{
    static const Tuning control{4, FromDb(1)};
    static const Tuning pdsch{4, FromDb(1)};
    static const Tuning pusch{4, FromDb(1)};
    static const Tuning pucch{4, FromDb(1)};
    switch (channel)
    {
    case PhyChannel::Pdsch:
        return pdsch;
    case PhyChannel::Pusch:
        return pusch;
    case PhyChannel::Pucch:
        return pucch;
    default:
        return control;
    }
}

/// Pilots in one subframe that help to estimate the channel at one frequency.
int
Pilots(PhyChannel channel, int prbs)
{
    switch (channel)
    {
    case PhyChannel::Pusch:
        return 24 * std::min(prbs, COHERENT_PRBS);
    case PhyChannel::Pucch:
        return 72 / prbs;
    default:
        return 8 * COHERENT_PRBS; // Cell-specific pilots are there whatever the allocation.
    }
}

bool
IsCoded(PhyChannel channel)
{
    return channel != PhyChannel::Pucch && channel != PhyChannel::Phich;
}

/// What `elements` carry at `sinr`, summed over the antennas, with the channel estimated from
/// `subframes` of pilots: bits for a code, energy for a detector.
double
Yield(const Block& block, int prbs, int subframes, double elements, double sinr)
{
    if (!block.ideal)
    {
        // The error of a least-mean-square estimate both weakens the signal and adds to the noise.
        const double branch = sinr / block.rxAntennas;
        const double pilotEnergy = branch * Pilots(block.channel, prbs) * subframes;
        sinr *= pilotEnergy / (1 + pilotEnergy + branch) / TuningOf(block.channel).loss;
    }
    return elements * (IsCoded(block.channel) ? Information(block.modulation, sinr) : sinr);
}

double
Threshold(PhyChannel channel)
{
    return channel == PhyChannel::Pucch ? PUCCH_THRESHOLD : 0;
}

double
ErrorRate(const Block& block, double information, double elements)
{
    if (!IsCoded(block.channel))
    {
        return Tail(std::sqrt(2 * information) - Threshold(block.channel));
    }
    if (elements == 0)
    {
        return 1;
    }
    const bool turbo = block.channel == PhyChannel::Pdsch || block.channel == PhyChannel::Pusch;
    return BlockErrorRate(turbo ? Code::Turbo : Code::Convolutional,
                          block.bits,
                          block.modulation,
                          elements,
                          SinrCarrying(block.modulation, information / elements));
}

} // namespace

Receiver::Receiver(const Block& block, SoftBuffer& buffer)
    : m_block(block),
      m_buffer(buffer)
{
}

void
Receiver::Add(Subframe t, Mask prbs, double elements, double sinr)
{
    if (prbs != m_prbs || t - m_windowStart >= TuningOf(m_block.channel).window)
    {
        m_windowStart = t;
        m_prbs = prbs;
        m_subframes = 0;
        m_elements = 0;
        m_energy = 0;
        m_informationBefore = m_buffer.information;
    }
    ++m_subframes;
    if (elements == 0)
    {
        return;
    }
    m_elements += elements;
    m_energy += elements * sinr * m_block.rxAntennas;
    m_buffer.elements += elements;
    m_buffer.information =
        m_informationBefore +
        Yield(m_block, CountOf(prbs), m_subframes, m_elements, m_energy / m_elements);
    m_buffer.errorRate =
        std::min(m_buffer.errorRate, ErrorRate(m_block, m_buffer.information, m_buffer.elements));
}

double
SteadyErrorRate(const Block& block, int prbs, int repetitions, double elements, double sinr)
{
    const int window = TuningOf(block.channel).window;
    const int rest = repetitions % window;
    double information = 0;
    for (auto [length, subframes] : {std::pair(window, repetitions - rest), std::pair(rest, rest)})
    {
        if (subframes > 0)
        {
            information +=
                Yield(block, prbs, length, subframes * elements, sinr * block.rxAntennas);
        }
    }
    return ErrorRate(block, information, repetitions * elements);
}

bool
Inverted(PhyChannel channel, const SoftBuffer& buffer)
{
    return buffer.draw <= Tail(std::sqrt(2 * buffer.information) + Threshold(channel));
}

} // namespace ns3::mtc

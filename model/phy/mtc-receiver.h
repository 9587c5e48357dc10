// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RECEIVER_H
#define MTC_RECEIVER_H

#include "mtc-fading.h"

#include "ns3/mtc-records.h"

namespace ns3::mtc
{

/// What is sent, and to what kind of receiver.
struct Block
{
    PhyChannel channel{PhyChannel::Pdsch};
    int bits{0};
    int modulation{2};
    int rxAntennas{1};
    bool ideal{false};   ///< Perfect channel knowledge and no implementation loss
    double extraLoss{1}; ///< Of this receiver over the usual, linear
    int dmrsEnergy{12};  ///< Of an EPDCCH's pilots in a PRB, in elements
    /// For SteadyErrorRate: the subframes in a window of estimation, or 0 for an unbroken bundle.
    double window{0};
};

/// What a receiver has gathered of one block, over repetitions and HARQ attempts.
struct SoftBuffer
{
    /// The block decodes once its error rate falls below this. It is drawn once, so more energy
    /// never turns a success into a failure.
    double draw{0};
    double information{0}; ///< Bits for a code, energy for a detector
    double elements{0};
    double errorRate{1}; ///< The lowest so far

    bool Decoded() const
    {
        return errorRate < draw;
    }
};

/// Adds the subframes of one transmission to a soft buffer.
class Receiver
{
  public:
    Receiver(const Block& block,
             const Fading& fading,
             Draws link,
             int txAntennas,
             SoftBuffer& buffer);

    /// \param sinr linear, per resource element and receive antenna, before fading
    void Add(Subframe t, Mask prbs, double elements, double sinr);

  private:
    Block m_block;
    Fading::Path m_path;
    int m_window;
    SoftBuffer& m_buffer;

    // The subframes over which the channel is being estimated.
    Subframe m_windowStart{0};
    Mask m_prbs{0};
    int m_subframes{0};
    double m_elements{0};
    Gains m_energies;
    double m_informationBefore{0};
};

/// The error rate of a bundle on steady PRBs at a steady SINR: what Receiver gives, at once.
double SteadyErrorRate(const Block& block, int prbs, int repetitions, double elements, double sinr);

/// The longest time over which a channel is estimated, in subframes.
int EstimationWindow(PhyChannel channel);

/// How often silence is taken for an ACK on the PUCCH (TS 36.104 8.3.1).
constexpr double PUCCH_FALSE_ALARM = 0.01;

/// Whether an acknowledgement that did not decode was taken for its opposite, not for silence.
bool Inverted(PhyChannel channel, const SoftBuffer& buffer);

} // namespace ns3::mtc

#endif // MTC_RECEIVER_H

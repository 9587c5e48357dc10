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
    double extraLoss{1}; ///< The loss of this receiver relative to the usual one, linear
    int dmrsEnergy{12};  ///< The energy of an EPDCCH's DMRS in a PRB, in resource elements
    /// For SteadyErrorRate: the subframes over which the channel is estimated. With 0 it is the
    /// channel's usual window, as for consecutive subframes.
    double window{0};
    int subcarriers{0};  ///< Those of a sub-PRB PUSCH
    double threshold{0}; ///< That of the detector of a wake-up signal; see SequenceMissRate()
};

/// What a receiver has gathered of one block, over repetitions and HARQ attempts.
struct SoftBuffer
{
    /// The block decodes once its error rate falls below this. It is drawn once, so more energy
    /// never turns a success into a failure.
    double draw{0};
    double information{0}; ///< Mutual information in bits for a coded channel, and otherwise energy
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
    /// \param dopplerHz from the UE's speed; see Fading::Path
    Receiver(const Block& block,
             const Fading& fading,
             Draws link,
             int txAntennas,
             SoftBuffer& buffer,
             int dopplerHz = 0);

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

/// The error rate of a repeated block on fixed PRBs at a constant SINR. It equals what Receiver
/// gives, without a step for each subframe.
double SteadyErrorRate(const Block& block, int prbs, int repetitions, double elements, double sinr);

/// The longest time over which a channel is estimated, in subframes.
int EstimationWindow(PhyChannel channel);

/// The probability that DTX is detected as an ACK on the PUCCH (TS 36.104 8.3.1).
constexpr double PUCCH_FALSE_ALARM = 0.01;

/// Whether a HARQ-ACK that did not decode was detected as its opposite, and not as DTX.
bool Inverted(PhyChannel channel, const SoftBuffer& buffer);

struct Settings;

/// A wake-up signal for a UE with these settings.
Block WakeUpBlock(const Settings& settings);

} // namespace ns3::mtc

#endif // MTC_RECEIVER_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_FADING_H
#define MTC_FADING_H

#include "mtc-draws.h"

#include "ns3/mtc-fading-name.h"
#include "ns3/mtc-units.h"

#include <boost/container/static_vector.hpp>
#include <complex>
#include <vector>

namespace ns3::mtc
{

/// Power gains at a few frequencies of an allocation, summed over the receive antennas.
using Gains = boost::container::static_vector<double, 8>;

/**
 * Rayleigh fading of a tapped delay line. Every tap of every antenna pair of every link reads one
 * shared Jakes process at an offset of its own, so a link needs no state and any subframe can be
 * computed directly.
 */
class Fading
{
  public:
    explicit Fading(FadingName name);

    /// Over how many subframes the channel is steady enough to be estimated as one.
    /// \param dopplerHz from the UE's speed; see Path
    int CoherentSubframes(int dopplerHz = 0) const;

    /// How many independent fades some PRBs see together: from 1 if they fade alike, to their
    /// number.
    double FrequencyDiversity(Mask prbs) const;

    /// The fading of one link during one transmission.
    class Path
    {
      public:
        /// Transmit antennas share the power, as in transmit diversity.
        /// \param dopplerHz from the UE's speed; it holds if it is more than that of the fading's
        /// name
        Path(const Fading& fading, Draws link, int txAntennas, int rxAntennas, int dopplerHz = 0);

        const Gains& At(Subframe t, Mask prbs);

      private:
        const Fading& m_fading;
        Draws m_link;
        int m_txAntennas;
        int m_rxAntennas;
        int m_dopplerHz;
        int64_t m_sample{-1};
        Mask m_prbs{0};
        Gains m_gains;
    };

  private:
    int m_dopplerHz;
    size_t m_taps{0};
    /// The frequency response of each tap at the middle of each PRB.
    std::vector<std::complex<float>> m_response;
};

} // namespace ns3::mtc

#endif // MTC_FADING_H

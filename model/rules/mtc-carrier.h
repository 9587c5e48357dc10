// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CARRIER_H
#define MTC_CARRIER_H

#include "mtc-frame.h"

#include "ns3/mtc-tdd.h"

namespace ns3::mtc
{

struct Settings;

constexpr int SUBCARRIERS_PER_PRB = 12;
constexpr int ELEMENTS_PER_CCE = 36;
constexpr int ELEMENTS_PER_PHICH = 12;
constexpr int PCFICH_ELEMENTS = 16;
constexpr int PBCH_ELEMENTS = 240;
/// A preamble of format 0 has the energy of this many resource elements at the same power density.
constexpr int PRACH_ELEMENTS = 864;
constexpr int PHICHS_PER_GROUP = 8;
constexpr int PUSCH_ELEMENTS_PER_PRB = 144;
/// The resource elements of PUCCH format 1a, without the reference signals.
constexpr int PUCCH_ELEMENTS = 96;
/// The CFI of a transmission that also fills the symbols of the control region.
constexpr int NO_CONTROL_REGION = 0;
/// The widest allocation that a CE UE can handle.
constexpr int NARROWBAND_PRBS = 6;

/// The layout of a carrier at one CFI, with the normal cyclic prefix (TS 36.211 clause 6).
struct Carrier
{
    /// \param number 0 for the primary
    Carrier(const Settings& settings, int cfi, int number = 0);

    int LargestCfi(Subframe t) const;

    int Cces(Subframe t) const
    {
        return m_cces[t % 10];
    }

    /// Whether a copy of the PBCH is sent in `t`.
    bool HasPbchCopy(Subframe t) const
    {
        return pbchCopies >> t % 10 & 1;
    }

    /// The resource elements of `allocation` that the control region, reference signals, PBCH and
    /// synchronisation signals leave for the PDSCH.
    double PdschElements(Subframe t, Mask allocation) const;
    /// How many of the PdschElements() a copy of the PBCH occupies.
    double PbchCopyElements(Subframe t, Mask allocation) const;
    /// The PHICH resource that acknowledges a PUSCH, as a unit of Grid::Phich (TS 36.213 9.1.2).
    int PhichUnit(int lowestPrb, int dmrsShift, bool secondSet = false) const;

    FramePattern frame;
    int prbs;
    int phichGroups; ///< In a subframe that acknowledges one uplink subframe
    int cces;        ///< The largest number of CCEs in any subframe
    int fewestCces{std::numeric_limits<int>::max()};
    /// PDSCH resource elements per PRB in a normal subframe without the PBCH or synchronisation
    /// signals.
    int elementsPerPrb;
    Mask centre;    ///< The PRBs that the central 72 subcarriers touch
    int pbchCopies; ///< Bit i stands for subframe i of a frame

  private:
    /// How much of the central 72 subcarriers an allocation covers, in PRBs.
    double CentralPrbs(Mask allocation) const;

    std::array<int, 10> m_cces{};
    std::array<int, 10> m_elementsPerPrb{};
    int m_pbchElementsPerPrb;
    bool m_copiesFillSubframe;
};

} // namespace ns3::mtc

#endif // MTC_CARRIER_H

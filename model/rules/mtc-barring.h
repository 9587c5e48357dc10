// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_BARRING_H
#define MTC_BARRING_H

#include "ns3/mtc-units.h"

namespace ns3::mtc
{

/// What a cell broadcasts to bar access: in SIB2, and for extended access barring in SIB14.
struct Barring
{
    /// The ten bits of eab-BarringBitmap, all set.
    static constexpr int ALL_CLASSES = (1 << 10) - 1;

    double factor{1};  ///< ac-BarringFactor
    Subframe time{0};  ///< ac-BarringTime
    int eabClasses{0}; ///< Bit i bars access class i
    /// When the cell will next announce a change of `eabClasses` by paging, or NEVER.
    Subframe eabUntil{NEVER};
    /// Whether it differs from the cell's settings, so that a UE has to read it anew.
    bool isSteered{false};
};

} // namespace ns3::mtc

#endif // MTC_BARRING_H

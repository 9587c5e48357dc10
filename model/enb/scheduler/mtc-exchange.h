// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_EXCHANGE_H
#define MTC_EXCHANGE_H

#include "mtc-link-adaptation.h"

#include <optional>

namespace ns3::mtc
{

/// A grant with its data and acknowledgements, placed in time and on the grids.
struct Exchange
{
    Grant grant;
    int aggregation{1};
    DataFormat format;
    Db controlBoost{0};
    Footprint control;          ///< As it is sent
    Footprint announcedControl; ///< The whole bundle; empty unless it stops early
    Footprint controlAck;
    Footprint data;
    Footprint ack;

    /// The control bundle at its announced length. The PUCCH resource follows from its last
    /// subframe even if the eNB stops early.
    const Footprint& AnnouncedControl() const
    {
        return announcedControl.empty() ? control : announcedControl;
    }
};

/// What came of trying one start. If it is not placed and has no blocker, the UE itself was busy.
struct Placement
{
    bool placed{false};
    bool joined{false}; ///< It is granted by the DCI of the exchange before
    std::optional<Blocker> blocker;
    Exchange exchange;
    Timeline timeline;
};

} // namespace ns3::mtc

#endif // MTC_EXCHANGE_H

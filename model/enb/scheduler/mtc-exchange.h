// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_EXCHANGE_H
#define MTC_EXCHANGE_H

#include "mtc-link-adaptation.h"

#include <optional>

namespace ns3::mtc
{

/// An exchange is a DCI with its data and their acknowledgements. This holds their formats and
/// resources.
struct Exchange
{
    Grant grant;
    int aggregation{1};
    DataFormat format;
    Db controlBoost{0};
    Footprint control;          ///< The part of the DCI that is really sent
    Footprint announcedControl; ///< The full DCI; empty unless it stops early
    Footprint controlAck;
    Footprint data;
    Footprint ack;

    /// The DCI with all the repetitions that were announced. The PUCCH resource follows from its
    /// last subframe even if the eNB stops early.
    const Footprint& AnnouncedControl() const
    {
        return announcedControl.empty() ? control : announcedControl;
    }
};

/// The result of trying to schedule an exchange at one start subframe. If it is not placed and has
/// no blocker, the UE itself was busy.
struct Placement
{
    bool placed{false};
    bool joined{false}; ///< The DCI of the previous exchange schedules this one too
    std::optional<Blocker> blocker;
    Exchange exchange;
    Timeline timeline;
};

} // namespace ns3::mtc

#endif // MTC_EXCHANGE_H

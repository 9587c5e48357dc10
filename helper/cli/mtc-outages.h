// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_OUTAGES_H
#define MTC_OUTAGES_H

#include "ns3/mtc-input-file.h"
#include "ns3/mtc-options.h"
#include "ns3/net-device-container.h"
#include "ns3/nstime.h"

namespace ns3
{

/**
 * \ingroup mtc
 *
 * A time for which some cells of an MtcScenario are switched off.
 */
struct MtcOutage
{
    std::string cells;         ///< A `cell_id`, or a name, which covers all cells of that name
    Time start;                ///< When they go off, counted from MtcScenario::Install()
    std::optional<Time> end{}; ///< When they come on again; empty if they stay off
};

namespace mtc
{

/// Adds the option `outage`, which takes a list such as `0@10s-40s,north@60s`.
void AddOutages(Options& options, std::vector<MtcOutage>& outages);

/// Schedules the outages of `cells`. A cell is off while any of its outages lasts. An outage that
/// starts after `duration` gets a warning, and one of an unknown cell an error.
void ScheduleOutages(const std::vector<MtcOutage>& outages,
                     const NetDeviceContainer& cells,
                     const Time& duration,
                     MtcInputReport& report);

} // namespace mtc

} // namespace ns3

#endif // MTC_OUTAGES_H

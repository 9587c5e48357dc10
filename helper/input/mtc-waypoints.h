// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_WAYPOINTS_H
#define MTC_WAYPOINTS_H

#include "mtc-device-list.h"
#include "mtc-packet-trace.h"

namespace ns3
{

/**
 * \ingroup mtc
 *
 * Makes the waypoints' times count from the first packet of a trace, if both files use the same
 * kind of time. Otherwise it leaves them, and adds a warning to `report`.
 *
 * \param devices the result of ReadMtcDevices()
 * \param trace the result of ReadMtcPackets()
 * \param report receives the notes and warnings
 */
void AlignMtcWaypoints(std::vector<MtcListedDevice>& devices,
                       const MtcPacketTrace& trace,
                       MtcInputReport& report);

} // namespace ns3

#endif // MTC_WAYPOINTS_H

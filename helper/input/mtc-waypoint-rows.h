// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_WAYPOINT_ROWS_H
#define MTC_WAYPOINT_ROWS_H

#include "mtc-device-list.h"
#include "mtc-table.h"

namespace ns3::mtc
{

/**
 * Joins the rows that give one name at several times into one device with waypoints.
 *
 * A name need not be unique, so such rows may also be separate devices. They stay so, with a
 * warning, if they cannot be waypoints. That is an error if the user has named the time column.
 *
 * \param devices a device for each of `rows`; the joined ones are removed
 * \param rows the rows of the table that `devices` come from, before and after the call
 */
void JoinWaypointRows(Table& table,
                      std::vector<MtcListedDevice>& devices,
                      std::vector<size_t>& rows,
                      MtcInputReport& report);

} // namespace ns3::mtc

#endif // MTC_WAYPOINT_ROWS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PACKET_TRACE_H
#define MTC_PACKET_TRACE_H

#include "mtc-input-file.h"
#include "mtc-time-origin.h"

#include "ns3/mtc-units.h"

namespace ns3
{

/**
 * \ingroup mtc
 *
 * One packet to replay. ReadMtcPackets() makes these from a file, and a script may also build them
 * itself for MtcReplay::packets.
 */
struct MtcTracedPacket
{
    int64_t nanoseconds; ///< The time since the start of the replay
    uint32_t device;     ///< An index into MtcPacketTrace::names, or into the UEs of the replay
    uint16_t bytes;      ///< The packet's size, or 0 if the file gives none
    mtc::Direction direction; ///< Whether the UE sends or receives the packet
};

/**
 * \ingroup mtc
 *
 * The contents of a file of packets, as ReadMtcPackets() returns them. A script installs a UE for
 * each name, and passes the packets to MtcHelper::InstallReplay() in an MtcReplay.
 */
struct MtcPacketTrace
{
    std::vector<MtcTracedPacket> packets; ///< In time order, with the first at time zero
    std::vector<std::string> names; ///< The devices' names, sorted; empty if the file has none
    mtc::TimeOrigin origin{};       ///< What time zero is in the file, for AlignMtcWaypoints()
};

/**
 * \ingroup mtc
 *
 * Reads a file that has one row for each packet. Notes and warnings are added to `report`. An
 * error names the line, the column and the cause.
 */
MtcPacketTrace ReadMtcPackets(const MtcInputFile& file, MtcInputReport& report);

} // namespace ns3

#endif // MTC_PACKET_TRACE_H

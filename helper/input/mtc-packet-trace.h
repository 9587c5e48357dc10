// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PACKET_TRACE_H
#define MTC_PACKET_TRACE_H

#include "mtc-input-file.h"

#include "ns3/mtc-units.h"

namespace ns3
{

/// One packet to replay.
struct MtcTracedPacket
{
    int64_t nanoseconds; ///< Since the replay began
    uint32_t device;     ///< An index into the trace's names, or into the UEs that replay it
    uint16_t bytes;      ///< 0 if the file states none
    mtc::Direction direction;
};

struct MtcPacketTrace
{
    std::vector<MtcTracedPacket> packets; ///< In the order of time, with the first at time zero
    std::vector<std::string> names;       ///< Sorted. Empty if the file names no devices.
};

/// Reads a file with one row a packet. An error names the line, the column and the cause.
MtcPacketTrace ReadMtcPackets(const MtcInputFile& file, MtcInputReport& report);

} // namespace ns3

#endif // MTC_PACKET_TRACE_H

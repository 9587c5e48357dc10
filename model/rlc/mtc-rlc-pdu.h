// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RLC_PDU_H
#define MTC_RLC_PDU_H

#include "mtc-sdu.h"

#include <algorithm>

namespace ns3::mtc
{

class RlcAm;

/// Names the entity that sent a PDU. The PDU may still be on the air when that entity has gone.
struct RlcAddress : SimpleRefCount<RlcAddress>
{
    RlcAm* entity{nullptr};
};

/// The content of one transport block. It never changes once it is built.
struct RlcPdu
{
    /// A part of one SDU.
    struct Segment
    {
        uint64_t sn; ///< The sequence number of the SDU
        int bytes;
        int retxCount; ///< How often in a row the SDU had been lost when this was sent
        Sdu sdu;
    };

    bool HasPacket() const
    {
        return std::any_of(segments.begin(), segments.end(), [](const Segment& segment) {
            return bool(segment.sdu.packet);
        });
    }

    Ptr<const RlcAddress> sender;
    uint32_t number{0}; ///< Counts the sender's PDUs
    boost::container::small_vector<Segment, 2> segments;
    /// Whether it asks for a STATUS PDU, as the last of a burst of packets does
    /// (TS 36.322 5.2.2.1).
    bool polls{false};
    bool hasStatus{false}; ///< Whether a STATUS PDU goes with it
    int bufferStatus{0};   ///< The bytes that were still waiting when it was built
};

/// An RRC message that has arrived whole.
struct ReceivedRrcMessage
{
    RrcMessage type;
    RrcFields fields;
};

using RrcMessages = boost::container::small_vector<ReceivedRrcMessage, 1>;

} // namespace ns3::mtc

#endif // MTC_RLC_PDU_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_HARQ_PROCESS_H
#define MTC_HARQ_PROCESS_H

#include "ns3/mtc-exchange.h"
#include "ns3/mtc-rlc-pdu.h"

namespace ns3::mtc
{

/// One HARQ process at the eNB (TS 36.321 5.3.2 and 5.4.2).
struct HarqProcess
{
    enum State
    {
        IDLE,
        ON_AIR,
        FAILED, ///< It waits for a retransmission
        SIZED,  ///< It waits for its first transmission, whose format is already fixed
    };

    State state{IDLE};
    int attempts{0};
    uint32_t block{0}; ///< The number of its transport block in the flow
    Exchange exchange; ///< Of the latest attempt
    uint64_t grantId{0};
    bool confirmed{false};             ///< Whether the UE has acknowledged the control bundle
    std::optional<bool> answer;        ///< Whether the attempt succeeded; empty for DTX
    bool wasAnswered{false};           ///< Whether the UE has reacted to any attempt at this block
    Subframe firstSent{0};             ///< When the data of the first attempt began
    std::shared_ptr<const RlcPdu> pdu; ///< The block, in the downlink

    // These are used in the uplink.
    SoftBuffer buffer;
    std::weak_ptr<const RlcPdu> combined; ///< The block whose bits the buffer holds
    uint64_t dataId{0};
    bool isDecodedEarly{false}; ///< Whether the block was passed on while its PUSCH was on the air
    bool isAcknowledged{false}; ///< Whether a HARQ-ACK has been sent for it on the MPDCCH
};

} // namespace ns3::mtc

#endif // MTC_HARQ_PROCESS_H

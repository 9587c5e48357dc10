// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SDU_H
#define MTC_SDU_H

#include "ns3/mtc-records.h"
#include "ns3/packet.h"

namespace ns3::mtc
{

/// An ns-3 packet on its way from one NetDevice to the other, or else a message.
struct Sdu
{
    MtcPacket record;
    Ptr<Packet> packet;
    uint16_t protocol{0};
    RrcMessage message{RrcMessage::None};
};

/// Where every packet ends, once.
class SduSink
{
  public:
    virtual ~SduSink() = default;
    virtual void Deliver(Sdu sdu) = 0;
    virtual void Drop(Sdu sdu, DropCause cause) = 0;
};

} // namespace ns3::mtc

#endif // MTC_SDU_H

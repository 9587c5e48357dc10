// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PARCEL_H
#define MTC_PARCEL_H

#include "mtc-records.h"

#include "ns3/packet.h"

namespace ns3::mtc
{

/// An ns-3 packet on its way from one NetDevice to the other, or else a message.
struct Parcel
{
    MtcPacket record;
    Ptr<Packet> packet;
    uint16_t protocol{0};
    Message message{Message::None};
};

/// Where every packet ends, once.
class ParcelSink
{
  public:
    virtual ~ParcelSink() = default;
    virtual void Deliver(Parcel parcel) = 0;
    virtual void Drop(Parcel parcel, DropCause cause) = 0;
};

} // namespace ns3::mtc

#endif // MTC_PARCEL_H

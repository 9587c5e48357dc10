// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DEVICE_TRACES_H
#define MTC_DEVICE_TRACES_H

#include "ns3/mtc-records.h"
#include "ns3/packet.h"
#include "ns3/traced-callback.h"

namespace ns3::mtc
{

/// The trace sources of one NetDevice. The channel makes them when a script first connects to one,
/// so they cost the other devices no memory.
struct DeviceTraces
{
    TracedCallback<Ptr<const Packet>> macTx;
    TracedCallback<Ptr<const Packet>> macRx;
    TracedCallback<Ptr<const Packet>> macTxDrop;
    TracedCallback<const MtcTransmission&> transmission;
    TracedCallback<const MtcRrcTransition&> rrcTransition;
    TracedCallback<const MtcMobility&> mobility;
};

} // namespace ns3::mtc

#endif // MTC_DEVICE_TRACES_H

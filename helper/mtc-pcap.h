// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PCAP_H
#define MTC_PCAP_H

#include "ns3/mtc-channel.h"
#include "ns3/net-device-container.h"

namespace ns3::mtc
{

/// Implements MtcHelper::EnablePcap().
void EnablePcap(Ptr<MtcChannel> channel,
                const std::string& prefix,
                const NetDeviceContainer& devices);

} // namespace ns3::mtc

#endif // MTC_PCAP_H

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-pcap.h"

#include "ns3/ethernet-header.h"
#include "ns3/mtc-error.h"
#include "ns3/simulator.h"
#include "ns3/trace-helper.h"

#include <fstream>
#include <map>

namespace ns3::mtc
{

namespace
{

using PcapFiles = std::map<Ptr<const NetDevice>, Ptr<PcapFileWrapper>>;

void
Capture(std::shared_ptr<PcapFiles> files, const MtcFrame& frame)
{
    if (const auto file = files->find(frame.at); file != files->end())
    {
        EthernetHeader header;
        header.SetSource(Mac48Address::ConvertFrom(frame.from->GetAddress()));
        header.SetDestination(Mac48Address::ConvertFrom(frame.to->GetAddress()));
        header.SetLengthType(frame.protocol);
        file->second->Write(Simulator::Now(), header, frame.packet);
    }
}

} // namespace

void
EnablePcap(Ptr<MtcChannel> channel, const std::string& prefix, const NetDeviceContainer& devices)
{
    const auto files = std::make_shared<PcapFiles>();
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        Require((*device)->GetChannel() == channel,
                "EnablePcap was given a device that is not of this helper");
        const std::string path = PcapHelper().GetFilenameFromDevice(prefix, *device);
        Require(std::ofstream(path).good(), path, " cannot be written");
        (*files)[*device] = PcapHelper().CreateFile(path, std::ios::out, PcapHelper::DLT_EN10MB);
    }
    channel->TraceConnectWithoutContext("Frame", MakeBoundCallback(Capture, files));
    // Close the files at Simulator::Destroy, so they are complete even if the script keeps the
    // channel.
    Simulator::ScheduleDestroy(
        +[](std::shared_ptr<PcapFiles> open) { open->clear(); },
        files);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-helper.h"

#include "mtc-ip-setup.h"
#include "mtc-network.h"
#include "mtc-pcap.h"

#include "ns3/mtc-enb-net-device.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/propagation-loss-model.h"

#include <fstream>

namespace ns3
{

using namespace mtc;

MtcHelper::MtcHelper()
    : m_network(Create<Network>())
{
}

MtcHelper::~MtcHelper() = default;

void
MtcHelper::RequireNotStarted(const char* call) const
{
    Require(!m_network->channel->IsStarted(),
            call,
            " comes too late: call it before the simulation starts");
}

void
MtcHelper::Set(const std::string& name, const AttributeValue& value)
{
    m_network->settings->Set(name, value);
}

void
MtcHelper::Set(const NetDeviceContainer& devices,
               const std::string& name,
               const AttributeValue& value)
{
    m_network->ownSettings.Set(devices, name, MtcSettings::ToText(name, value));
}

void
MtcHelper::SetPolicy(MtcPolicy policy)
{
    RequireNotStarted("SetPolicy");
    m_network->policy = std::move(policy);
}

void
MtcHelper::SetPathLoss(Ptr<PropagationLossModel> model)
{
    RequireNotStarted("SetPathLoss");
    Require(bool(model), "SetPathLoss was given no model");
    GetChannel()->GetCoupling().SetPathLoss(model);
    if (m_network->firstStream)
    {
        model->AssignStreams(*m_network->firstStream + 1);
    }
}

void
MtcHelper::SetShadowing(double deviation)
{
    RequireNotStarted("SetShadowing");
    Require(deviation >= 0 && deviation <= 30,
            "shadowing=",
            deviation,
            " is not valid: use 0 to 30");
    GetChannel()->GetCoupling().SetShadowing(deviation);
}

void
MtcHelper::SetWrapAround(const std::vector<Vector>& shifts)
{
    RequireNotStarted("SetWrapAround");
    GetChannel()->GetCoupling().SetWrapAround(shifts);
}

void
MtcHelper::SetOrigin(const GeoPosition& origin)
{
    RequireNotStarted("SetOrigin");
    Require(std::abs(origin.latitude) <= 90 && std::abs(origin.longitude) <= 360,
            "SetOrigin was given latitude ",
            origin.latitude,
            " and longitude ",
            origin.longitude,
            ": use degrees, latitude first");
    m_network->plane.emplace(origin);
}

Ptr<NetDevice>
MtcHelper::InstallGateway(Ptr<Node> node)
{
    const auto device = CreateObject<MtcGatewayNetDevice>();
    GetChannel()->SetGateway(device);
    device->SetChannel(GetChannel());
    node->AddDevice(device);
    return device;
}

NetDeviceContainer
MtcHelper::InstallEnbs(const NodeContainer& nodes)
{
    RequireNotStarted("InstallEnbs");
    Require(GetChannel()->GetCells().size() + nodes.GetN() <= MAX_CELLS,
            "a network holds at most ",
            MAX_CELLS,
            " cells");
    NetDeviceContainer devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        const auto device = CreateObject<MtcEnbNetDevice>();
        device->Join(GetChannel());
        (*node)->AddDevice(device);
        devices.Add(device);
    }
    m_network->ScheduleAttach();
    return devices;
}

NetDeviceContainer
MtcHelper::InstallNormalUes(const NodeContainer& nodes, const std::vector<double>& couplingLosses)
{
    return InstallUes(nodes, false, couplingLosses);
}

NetDeviceContainer
MtcHelper::InstallCeUes(const NodeContainer& nodes, const std::vector<double>& couplingLosses)
{
    return InstallUes(nodes, true, couplingLosses);
}

NetDeviceContainer
MtcHelper::InstallUes(const NodeContainer& nodes,
                      bool ce,
                      const std::vector<double>& couplingLosses)
{
    Require(GetChannel()->GetUes().size() + nodes.GetN() <= MAX_UES,
            "a network holds at most ",
            MAX_UES,
            " UEs");
    for (double loss : couplingLosses)
    {
        Require(loss >= 0 && loss <= 300, "CouplingLoss=", loss, " is not valid: use 0 to 300");
    }
    NetDeviceContainer devices;
    Ptr<MtcUeNetDevice> device;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        device = device ? CopyObject(device) : CreateObject<MtcUeNetDevice>();
        device->SetChannel(GetChannel(), ce);
        if (!couplingLosses.empty())
        {
            MtcUeNetDevice::Traits traits = device->GetTraits();
            traits.couplingLoss = couplingLosses[i % couplingLosses.size()];
            device->SetTraits(traits);
        }
        nodes.Get(i)->AddDevice(device);
        devices.Add(device);
    }
    m_network->ScheduleAttach();
    return devices;
}

void
MtcHelper::SetIpv4Base(Ipv4Address network, Ipv4Mask mask)
{
    m_network->ip->SetIpv4Base(network, mask);
}

void
MtcHelper::SetIpv6Base(Ipv6Address network, Ipv6Prefix prefix)
{
    m_network->ip->SetIpv6Base(network, prefix);
}

Ipv4InterfaceContainer
MtcHelper::AssignIpv4(Ptr<NetDevice> gateway, const NetDeviceContainer& ues)
{
    return m_network->ip->AssignIpv4(gateway, ues);
}

Ipv6InterfaceContainer
MtcHelper::AssignIpv6(Ptr<NetDevice> gateway, const NetDeviceContainer& ues)
{
    return m_network->ip->AssignIpv6(gateway, ues);
}

void
MtcHelper::EnablePcap(const std::string& prefix,
                      const NetDeviceContainer& devices,
                      bool /* promiscuous */)
{
    mtc::EnablePcap(GetChannel(), prefix, devices);
}

void
MtcHelper::EnablePcap(const std::string& prefix, const NodeContainer& nodes, bool /* promiscuous */)
{
    NetDeviceContainer devices;
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            if ((*node)->GetDevice(i)->GetChannel() == GetChannel())
            {
                devices.Add((*node)->GetDevice(i));
            }
        }
    }
    EnablePcap(prefix, devices);
}

void
MtcHelper::EnablePcapAll(const std::string& prefix, bool /* promiscuous */)
{
    EnablePcap(prefix, NodeContainer::GetGlobal());
}

void
MtcHelper::EnableAsciiInternal(Ptr<OutputStreamWrapper> stream,
                               std::string prefix,
                               Ptr<NetDevice> device,
                               bool explicitFilename)
{
    // ns-3 offers every device of the nodes to every helper.
    if (device->GetChannel() != GetChannel())
    {
        return;
    }
    if (!stream)
    {
        const std::string path =
            explicitFilename ? prefix : AsciiTraceHelper().GetFilenameFromDevice(prefix, device);
        Require(std::ofstream(path).good(), path, " cannot be written");
        stream = AsciiTraceHelper().CreateFileStream(path);
    }
    Packet::EnablePrinting();
    const auto connect = [&](const char* source, auto sink) {
        device->TraceConnect(source,
                             Text("/NodeList/",
                                  device->GetNode()->GetId(),
                                  "/DeviceList/",
                                  device->GetIfIndex(),
                                  "/$",
                                  device->GetInstanceTypeId().GetName(),
                                  '/',
                                  source),
                             MakeBoundCallback(sink, stream));
    };
    connect("MacTx", &AsciiTraceHelper::DefaultEnqueueSinkWithContext);
    connect("MacRx", &AsciiTraceHelper::DefaultReceiveSinkWithContext);
    connect("MacTxDrop", &AsciiTraceHelper::DefaultDropSinkWithContext);
}

void
MtcHelper::InstallTraffic(const NetDeviceContainer& ues, const MtcTraffic& traffic)
{
    StartTraffic(GetChannel(), ues, traffic, m_network->trafficSources++);
}

void
MtcHelper::InstallReplay(const NetDeviceContainer& ues, MtcReplay replay)
{
    StartReplay(GetChannel(), ues, std::move(replay), m_network->trafficSources++);
}

Ptr<MtcRecorder>
MtcHelper::EnableSummary()
{
    RequireNotStarted("EnableSummary or EnableSqlite");
    return m_network->recorders.emplace_back(Create<MtcRecorder>(GetChannel()));
}

Ptr<MtcRecorder>
MtcHelper::EnableSqlite(const std::string& path, MtcDetail detail)
{
    const auto recorder = EnableSummary();
    recorder->SetFile(path, detail);
    return recorder;
}

int64_t
MtcHelper::AssignStreams(int64_t stream)
{
    RequireNotStarted("AssignStreams");
    m_network->firstStream = stream;
    const int64_t used = GetChannel()->AssignStreams(stream);
    m_network->placements.FollowStream();
    return used;
}

void
MtcHelper::Start()
{
    m_network->Attach();
}

Ptr<MtcChannel>
MtcHelper::GetChannel() const
{
    return m_network->channel;
}

Ptr<MtcSettings>
MtcHelper::GetSettings() const
{
    return m_network->settings;
}

Placements&
MtcHelper::GetPlacements()
{
    return m_network->placements;
}

} // namespace ns3

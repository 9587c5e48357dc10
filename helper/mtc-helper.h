// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_HELPER_H
#define MTC_HELPER_H

#include "mtc-replay.h"
#include "mtc-traffic.h"

#include "ns3/ipv4-interface-container.h"
#include "ns3/ipv6-interface-container.h"
#include "ns3/mtc-attributes.h"
#include "ns3/mtc-channel.h"
#include "ns3/mtc-local-plane.h"
#include "ns3/mtc-policy.h"
#include "ns3/mtc-recorder.h"
#include "ns3/node-container.h"

namespace ns3
{

class PropagationLossModel;

namespace mtc
{
class Network;
class Placements;
} // namespace mtc

/**
 * Builds one network. Its calls may come in any order: settings are checked, and UEs attach, as the
 * simulation starts. A UE that is installed later attaches at once.
 */
class MtcHelper
{
  public:
    MtcHelper();
    ~MtcHelper();
    MtcHelper(const MtcHelper&) = delete;
    MtcHelper& operator=(const MtcHelper&) = delete;

    /// Sets an attribute of MtcSettings by its bare name.
    void Set(const std::string& name, const AttributeValue& value);

    /**
     * Gives a setting to some cells or some UEs only. For them it takes precedence over the
     * network's value, and the word `default` takes it back. UEs with the same settings of their
     * own form a class.
     *
     * A setting of cells, such as `Prbs`, takes the devices of InstallEnbs. A setting of UEs, such
     * as `CeTxPower`, takes those of InstallCeUes or InstallNormalUes. Any other use is an error.
     */
    void Set(const NetDeviceContainer& devices,
             const std::string& name,
             const AttributeValue& value);
    /// Orders UEs by a script's own function, in place of the `Policy` setting.
    void SetPolicy(MtcPolicy policy);
    /// The default is 120.9 + 37.6 log10(km).
    void SetPathLoss(Ptr<PropagationLossModel> model);

    /// Log-normal shadowing of this deviation in dB, fixed for each UE and site. The default is 0.
    void SetShadowing(double deviation);
    /// A UE sees each site at its own place or moved by one of `shifts`, whichever is nearest.
    void SetWrapAround(const std::vector<Vector>& shifts);

    /// Says where on the Earth x = y = 0 is, so that the database gets latitudes and longitudes.
    void SetOrigin(const mtc::GeoPosition& origin);

    /// One cell on each node. A node may be given several, as the sectors of a site.
    NetDeviceContainer InstallEnbs(const NodeContainer& nodes);
    /// A device that reaches the UEs of all cells, and that all uplink packets come out of.
    Ptr<NetDevice> InstallGateway(Ptr<Node> node);
    /// Losses in dB are dealt out in turn. Without any, the nodes need positions.
    NetDeviceContainer InstallNormalUes(const NodeContainer& nodes,
                                        const std::vector<double>& couplingLosses = {});
    NetDeviceContainer InstallCeUes(const NodeContainer& nodes,
                                    const std::vector<double>& couplingLosses = {});

    /**
     * Gives `gateway` and the UEs addresses in 7.0.0.0/8, and the UEs their default route. A cell's
     * device may be the gateway. Nodes without an IP stack get one. Returns the UEs' interfaces.
     */
    Ipv4InterfaceContainer AssignIpv4(Ptr<NetDevice> gateway, const NetDeviceContainer& ues);
    /// The same in 7777:f00d::/64. A network may have both.
    Ipv6InterfaceContainer AssignIpv6(Ptr<NetDevice> gateway, const NetDeviceContainer& ues);

    /// Writes what each device sends and receives to `prefix`-node-device.pcap, as Ethernet frames.
    void EnablePcap(const std::string& prefix, const NetDeviceContainer& devices);

    void InstallTraffic(const NetDeviceContainer& ues, const MtcTraffic& traffic);
    /// Offers the packets of a trace, such as ReadMtcPackets returns. Their times count from now.
    void InstallReplay(const NetDeviceContainer& ues, MtcReplay replay);

    /// Sums up the run, for MtcRecorder::Print.
    Ptr<MtcRecorder> EnableSummary();
    /// The same, and appends the run to a file.
    Ptr<MtcRecorder> EnableSqlite(const std::string& path, MtcDetail detail = MtcDetail::Packets);

    /**
     * Returns the number of streams used. Positions and buildings that were drawn earlier are drawn
     * again. A path loss model that is set later takes the streams from `stream` + 1 on.
     */
    int64_t AssignStreams(int64_t stream);
    /// Checks the settings and attaches the UEs now, not as the simulation starts.
    void Start();

    /// The trace sources are here.
    Ptr<MtcChannel> GetChannel() const;
    Ptr<MtcSettings> GetSettings() const;
    /// For layouts and deployments, whose draws follow AssignStreams through it.
    mtc::Placements& GetPlacements();

  private:
    NetDeviceContainer InstallUes(const NodeContainer& nodes,
                                  bool ce,
                                  const std::vector<double>& couplingLosses);
    void RequireNotStarted(const char* call) const;

    Ptr<mtc::Network> m_network;
};

} // namespace ns3

#endif // MTC_HELPER_H

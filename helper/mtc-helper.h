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
#include "ns3/trace-helper.h"

namespace ns3
{

class PropagationLossModel;

namespace mtc
{
class Network;
class Placements;
} // namespace mtc

/**
 * \defgroup mtc LTE-M
 *
 * A system-level model of LTE cells that serve both normal UEs and coverage-enhanced (CE) UEs for
 * machine-type communication. A script builds a network with MtcHelper, configures it through the
 * attributes of MtcSettings, and takes its results from MtcRecorder or from the trace sources of
 * MtcChannel. The names that begin with `Mtc` are the module's public interface. The namespace
 * ns3::mtc holds the model's internals, apart from a few names that the manual lists.
 */

/**
 * \ingroup mtc
 *
 * Builds one LTE-M network: its cells, its UEs, their traffic and the recording of results.
 *
 * A script creates one helper, changes settings with Set(), installs cells and UEs on its nodes,
 * and runs the simulator. The calls may come in any order, because the settings are checked and
 * the UEs attach only when the simulation starts. A UE that is installed later attaches at once.
 *
 * EnableAscii() and EnableAsciiAll() write a line for each packet that a device is given (`+`),
 * receives (`r`) or drops (`d`).
 *
 * \code
 * MtcHelper mtc;
 * mtc.InstallEnbs(NodeContainer(1));
 * NetDeviceContainer meters = mtc.InstallCeUes(NodeContainer(300), {135, 147, 154});
 * mtc.InstallTraffic(meters, {mtc::UPLINK, Minutes(1), 32, Minutes(5)});
 * Ptr<MtcRecorder> recorder = mtc.EnableSqlite("study.db");
 * \endcode
 */
class MtcHelper : public AsciiTraceHelperForDevice
{
  public:
    /// Creates an empty network, whose settings start from the defaults of MtcSettings.
    MtcHelper();
    ~MtcHelper() override;
    MtcHelper(const MtcHelper&) = delete;
    MtcHelper& operator=(const MtcHelper&) = delete;

    /**
     * Changes a setting for the whole network.
     *
     * \param name an attribute of MtcSettings without the type's name, such as `Prbs`
     * \param value a StringValue, a numeric or Boolean value that reads the same as text, a
     * TimeValue for a time or a number of subframes, or an EnumValue for a choice
     */
    void Set(const std::string& name, const AttributeValue& value);

    /**
     * Changes a setting for some cells or some UEs only. For them it takes precedence over the
     * network's value, and the value `default` restores the network's. UEs with the same settings
     * of their own form a class, for which results are reported separately.
     *
     * \param devices for a setting of cells, such as `Prbs`, devices from InstallEnbs(); for a
     *     setting of UEs, such as `CeTxPower`, devices from InstallCeUes() or InstallNormalUes().
     *     Any other use is an error.
     * \param name an attribute of MtcSettings without the type's name
     * \param value the value for these devices
     */
    void Set(const NetDeviceContainer& devices,
             const std::string& name,
             const AttributeValue& value);
    /// Makes the schedulers rank UEs with the script's function, in place of the `Policy` setting.
    void SetPolicy(MtcPolicy policy);
    /// Sets the path loss model. The default loss is 120.9 + 37.6 log10(distance in km) dB.
    void SetPathLoss(Ptr<PropagationLossModel> model);

    /**
     * Adds log-normal shadowing, which is drawn once for each pair of UE and site.
     *
     * \param deviation the standard deviation in dB, from 0 (the default) to 30
     */
    void SetShadowing(double deviation);
    /**
     * Turns on wrap-around. For each UE, a site is at its real position or displaced by one of
     * `shifts`, whichever is nearest to the UE.
     *
     * \param shifts the displacements in metres; empty for no wrap-around
     */
    void SetWrapAround(const std::vector<Vector>& shifts);

    /// Gives the latitude and longitude of x = y = 0, so that the database gets those of cells and
    /// UEs.
    void SetOrigin(const mtc::GeoPosition& origin);

    /**
     * Installs one cell on each node. A node may be given several cells, as the sectors of a site.
     *
     * \return an MtcEnbNetDevice for each node
     */
    NetDeviceContainer InstallEnbs(const NodeContainer& nodes);
    /**
     * Installs the network's only gateway, which sends to the UEs of all cells and receives all
     * uplink packets.
     *
     * \return an MtcGatewayNetDevice
     */
    Ptr<NetDevice> InstallGateway(Ptr<Node> node);
    /**
     * Installs a normal LTE UE, without coverage enhancement, on each node.
     *
     * \param nodes the UEs' nodes, which need a MobilityModel if `couplingLosses` is empty
     * \param couplingLosses coupling losses in dB, from 0 to 300, assigned to the UEs cyclically
     * \return an MtcUeNetDevice for each node
     */
    NetDeviceContainer InstallNormalUes(const NodeContainer& nodes,
                                        const std::vector<double>& couplingLosses = {});
    /// Installs a coverage-enhanced (CE) UE on each node. The arguments and the result are as for
    /// InstallNormalUes().
    NetDeviceContainer InstallCeUes(const NodeContainer& nodes,
                                    const std::vector<double>& couplingLosses = {});

    /// Chooses the range of AssignIpv4(). Without this call it is 7.0.0.0/8, or the next free range
    /// of that size if another network has it.
    void SetIpv4Base(Ipv4Address network, Ipv4Mask mask);
    /// Chooses the range of AssignIpv6(), whose prefix has 64 bits. Without this call it is
    /// 7777:f00d::/64, or the next free one.
    void SetIpv6Base(Ipv6Address network, Ipv6Prefix prefix = Ipv6Prefix(64));

    /**
     * Gives the gateway and the UEs addresses, and the UEs their default route. Nodes without an IP
     * stack get one.
     *
     * \param gateway a device from InstallGateway() or InstallEnbs()
     * \param ues the UEs' devices
     * \return the UEs' interfaces
     */
    Ipv4InterfaceContainer AssignIpv4(Ptr<NetDevice> gateway, const NetDeviceContainer& ues);
    /// Like AssignIpv4(), for IPv6. A network may use both versions.
    Ipv6InterfaceContainer AssignIpv6(Ptr<NetDevice> gateway, const NetDeviceContainer& ues);

    /// Writes what each device sends and receives to `prefix`-node-device.pcap, as Ethernet frames.
    /// `promiscuous` is accepted as in ns-3's other helpers, and changes nothing.
    void EnablePcap(const std::string& prefix,
                    const NetDeviceContainer& devices,
                    bool promiscuous = false);
    /// Like EnablePcap(), for this helper's devices on `nodes`.
    void EnablePcap(const std::string& prefix,
                    const NodeContainer& nodes,
                    bool promiscuous = false);
    /// Like EnablePcap(), for all devices that this helper has installed so far.
    void EnablePcapAll(const std::string& prefix, bool promiscuous = false);

    /// Generates packets to or from each of `ues`. Several calls for the same UEs add up.
    void InstallTraffic(const NetDeviceContainer& ues, const MtcTraffic& traffic);
    /// Offers the packets of a trace, such as ReadMtcPackets() returns. Their times count from now.
    void InstallReplay(const NetDeviceContainer& ues, MtcReplay replay);

    /// Returns a new recorder that sums up the run in memory, for MtcRecorder::Print().
    Ptr<MtcRecorder> EnableSummary();
    /**
     * Like EnableSummary(), and the recorder also appends the run to an SQLite database.
     *
     * \param path the database file, which is created if it does not exist
     * \param detail which tables are filled
     */
    Ptr<MtcRecorder> EnableSqlite(const std::string& path, MtcDetail detail = MtcDetail::Packets);

    /**
     * Assigns fixed random variable streams to the network. Positions and buildings that were
     * drawn earlier are drawn again. A path loss model that is set later takes the streams from
     * `stream` + 1 on.
     *
     * \param stream the first stream index to use
     * \return the number of streams used
     */
    int64_t AssignStreams(int64_t stream);
    /// Checks the settings and attaches the UEs now, without waiting for the simulation to start.
    void Start();

    /// Returns the network's channel, which has all the trace sources.
    Ptr<MtcChannel> GetChannel() const;
    /// Returns the object whose attributes are the network's settings.
    Ptr<MtcSettings> GetSettings() const;

    /// \name For the module's own use
    ///@{

    /// Returns the record of drawn positions and buildings. Layouts and deployments draw through
    /// it, so that AssignStreams() can repeat their draws.
    mtc::Placements& GetPlacements();
    ///@}

  private:
    void EnableAsciiInternal(Ptr<OutputStreamWrapper> stream,
                             std::string prefix,
                             Ptr<NetDevice> device,
                             bool explicitFilename) override;
    NetDeviceContainer InstallUes(const NodeContainer& nodes,
                                  bool ce,
                                  const std::vector<double>& couplingLosses);
    void RequireNotStarted(const char* call) const;

    Ptr<mtc::Network> m_network;
};

} // namespace ns3

#endif // MTC_HELPER_H

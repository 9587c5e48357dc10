// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_NETWORK_H
#define MTC_NETWORK_H

#include "mtc-ip-setup.h"
#include "mtc-own-settings.h"
#include "mtc-placements.h"

#include "ns3/mtc-attributes.h"
#include "ns3/mtc-channel.h"
#include "ns3/mtc-local-plane.h"
#include "ns3/mtc-policy.h"
#include "ns3/mtc-recorder.h"

namespace ns3
{
class MtcUeNetDevice;
}

namespace ns3::mtc
{

class EnbRrc;

constexpr uint32_t MAX_UES = 10000000;
constexpr uint32_t MAX_CELLS = 1000;

/// The network that an MtcHelper builds. Scheduled events hold a reference to it, so the MtcHelper
/// may go out of scope.
class Network : public SimpleRefCount<Network>
{
  public:
    Network();

    /// Makes sure that Attach() runs before anything else that is scheduled from now on.
    void ScheduleAttach();
    /// Attaches the UEs that have not yet selected a cell. The first call also checks the settings.
    void Attach();

    Ptr<MtcSettings> settings;
    Ptr<MtcChannel> channel;
    Placements placements{channel};
    OwnSettings ownSettings{channel};
    std::optional<int64_t> firstStream; ///< Empty until streams are assigned

    MtcPolicy policy;                ///< Empty if the `Policy` setting applies
    std::optional<LocalPlane> plane; ///< Empty unless MtcHelper::SetOrigin was called
    std::vector<Ptr<MtcRecorder>> recorders;
    Ptr<IpSetup> ip{Create<IpSetup>(channel)};
    uint32_t trafficSources{0};

  private:
    struct Arrival
    {
        MtcAttachment attachment;
        Ptr<const Link> link; ///< Null unless the UE starts in RRC_CONNECTED
    };

    void Start();

    Arrival Connect(uint32_t ueId);
    void PlanRequests(const std::vector<Arrival>& arrivals);
    void StartRecorders();
    EnbRrc& RrcOf(uint32_t cellId) const;

    std::shared_ptr<NetworkRules> m_rules;

    uint32_t m_attached{0};
    bool m_scheduled{false};
};

} // namespace ns3::mtc

#endif // MTC_NETWORK_H

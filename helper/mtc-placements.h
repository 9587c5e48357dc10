// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PLACEMENTS_H
#define MTC_PLACEMENTS_H

#include "ns3/mtc-channel.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/net-device-container.h"
#include "ns3/vector.h"

#include <functional>

namespace ns3::mtc
{

/**
 * The positions and buildings that were drawn for UEs. A script may read them at once, and may
 * assign its streams only later, so they are drawn again then. What it has set since stays.
 */
class Placements
{
  public:
    using Device = Ptr<MtcUeNetDevice>;
    /// Turns the draws of one UE into its x and y.
    using Spread = std::function<Vector(Draws)>;
    using Place = std::function<void(Device, const Vector&)>;

    explicit Placements(Ptr<MtcChannel> channel);

    /// Draws a position for each of `ues`. `place` gives it to the UE, and is not kept.
    void Scatter(const NetDeviceContainer& ues, const Spread& spread, const Place& place);
    /// Sets ExtraLoss to that of an antenna and a building of TR 45.820.
    void DrawBuildingLoss(Device ue);
    /// Sets Indoors for the share of UEs that ITU-R M.2412 has indoors.
    void DrawIndoors(Device ue);

    /// Draws everything again if the channel has been given another stream.
    void FollowStream();
    /// Does so for the last time, as the network starts.
    void Settle();

  private:
    template <typename Value>
    using Drawn = std::vector<std::pair<Device, Value>>;

    template <typename Value>
    void Remember(Drawn<Value>& drawn, Device ue, Value value);
    Draws DrawsOf(Device ue, Purpose purpose) const;
    Db SetBuildingLoss(Device ue) const;
    bool SetIndoors(Device ue) const;

    Ptr<MtcChannel> m_channel;
    uint64_t m_key{0}; ///< Of the channel's draws, from which all below came
    std::vector<std::pair<Spread, Drawn<Vector2D>>> m_positions;
    Drawn<Db> m_losses;
    Drawn<bool> m_indoors;
};

} // namespace ns3::mtc

#endif // MTC_PLACEMENTS_H

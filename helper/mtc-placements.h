// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PLACEMENTS_H
#define MTC_PLACEMENTS_H

#include "mtc-chord-mobility-model.h"

#include "ns3/mtc-channel.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/net-device-container.h"
#include "ns3/vector.h"

#include <functional>

namespace ns3::mtc
{

/**
 * Draws the positions, directions and buildings of UEs, and remembers them. A script may read them
 * at once but call AssignStreams only later, and they are then drawn again. A value that the script
 * has changed in the meantime is kept.
 */
class Placements
{
  public:
    using Device = Ptr<MtcUeNetDevice>;
    /// Computes a UE's x and y from its random draws.
    using Spread = std::function<Vector(Draws)>;
    using Place = std::function<void(Device, const Vector&)>;

    explicit Placements(Ptr<MtcChannel> channel);

    /// Draws a position for each of `ues` with `spread`, and applies it with `place`. Only `spread`
    /// is stored for later draws.
    void Scatter(const NetDeviceContainer& ues, const Spread& spread, const Place& place);
    /// Gives a UE a position. If `motion` has a speed, the UE moves in a direction that is drawn.
    void Put(Device ue, const Vector& position, const Motion& motion);
    /// Sets ExtraLoss to the UE's antenna loss plus a building penetration loss as in TR 45.820.
    void DrawBuildingLoss(Device ue);
    /// Sets Indoors for the share of UEs that ITU-R M.2412 has indoors.
    void DrawIndoors(Device ue);

    /// Draws everything again if the channel has been given another stream.
    void FollowStream();
    /// Calls FollowStream() for the last time as the network starts, and forgets the draws.
    void Settle();

  private:
    template <typename Value>
    using Drawn = std::vector<std::pair<Device, Value>>;

    template <typename Value>
    void Remember(Drawn<Value>& drawn, Device ue, Value value);
    Draws DrawsOf(Device ue, Purpose purpose) const;
    double SetDirection(Device ue) const;
    Db SetBuildingLoss(Device ue) const;
    bool SetIndoors(Device ue) const;

    Ptr<MtcChannel> m_channel;
    uint64_t m_key{0}; ///< Identifies the random stream that the values below were drawn from
    std::vector<std::pair<Spread, Drawn<Vector2D>>> m_positions;
    Drawn<double> m_directions;
    Drawn<Db> m_losses;
    Drawn<bool> m_indoors;
    bool m_hasWarnedOfSpeed{false};
};

} // namespace ns3::mtc

#endif // MTC_PLACEMENTS_H

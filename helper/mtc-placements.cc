// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-placements.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/mtc-error.h"
#include "ns3/node.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

constexpr Db CE_ANTENNA_LOSS = 4;
constexpr double M2412_INDOOR_SHARE = 0.8;
/// The value for Draws::For() of a UE's direction. The layouts use small values for its position.
constexpr int DIRECTION_DRAW = 1000000;

/// The penetration loss: the external wall, plus the greater of the loss of the internal walls and
/// the loss over the indoor distance.
Db
Tr45820BuildingLoss(Draws draws)
{
    const double kind = draws.For(0).Uniform();
    const Db outer = kind < 0.25  ? draws.For(1).Uniform(4, 11)
                     : kind < 0.9 ? draws.For(1).Uniform(11, 19)
                                  : draws.For(1).Uniform(19, 23);
    const int walls = int(draws.For(2).Uniform() / 0.85 * 3); // 3 for 15%, else uniform 0 to 2
    return outer + std::max(walls * draws.For(3).Uniform(4, 10), 0.6 * draws.For(4).Uniform(0, 15));
}

} // namespace

Placements::Placements(Ptr<MtcChannel> channel)
    : m_channel(channel)
{
}

template <typename Value>
void
Placements::Remember(Drawn<Value>& drawn, Device ue, Value value)
{
    if (!m_channel->IsStarted())
    {
        drawn.emplace_back(ue, value);
    }
}

Draws
Placements::DrawsOf(Device ue, Purpose purpose) const
{
    return ue->OwnDraws(m_channel->GetDraws().For(purpose));
}

void
Placements::Scatter(const NetDeviceContainer& ues, const Spread& spread, const Place& place)
{
    FollowStream();
    Drawn<Vector2D> drawn;
    for (auto device = ues.Begin(); device != ues.End(); ++device)
    {
        const auto ue = DynamicCast<MtcUeNetDevice>(*device);
        Require(ue && !ue->GetNode()->GetObject<MobilityModel>(),
                "Scatter was given a device that is not a UE, or has a position");
        const Vector position = spread(DrawsOf(ue, Purpose::Position));
        place(ue, position);
        Remember(drawn, ue, Vector2D(position.x, position.y));
    }
    if (!drawn.empty())
    {
        m_positions.emplace_back(spread, std::move(drawn));
    }
}

void
Placements::Put(Device ue, const Vector& position, const Motion& motion)
{
    if (motion.speed == 0)
    {
        const auto mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition(position);
        ue->GetNode()->AggregateObject(mobility);
        return;
    }
    Require(motion.speed > 0 && motion.speed <= MAX_SPEED,
            "speed=",
            motion.speed,
            " is not valid: use 0 to ",
            MAX_SPEED,
            " m/s");
    if (ue->GetTraits().couplingLoss >= 0 && !std::exchange(m_hasWarnedOfSpeed, true))
    {
        Warn("a speed has no effect on UEs that are given their coupling loss");
    }
    FollowStream();
    const auto mobility = CreateObject<MtcChordMobilityModel>();
    mobility->SetPosition(position);
    mobility->SetBounds(motion.bounds);
    mobility->SetSpeed(motion.speed);
    ue->GetNode()->AggregateObject(mobility);
    Remember(m_directions, ue, SetDirection(ue));
}

void
Placements::DrawBuildingLoss(Device ue)
{
    FollowStream();
    Remember(m_losses, ue, SetBuildingLoss(ue));
}

void
Placements::DrawIndoors(Device ue)
{
    FollowStream();
    if (!ue->GetTraits().indoors)
    {
        Remember(m_indoors, ue, SetIndoors(ue));
    }
}

double
Placements::SetDirection(Device ue) const
{
    const double radians = DrawsOf(ue, Purpose::Position).For(DIRECTION_DRAW).Uniform(0, 2 * M_PI);
    ue->GetNode()->GetObject<MtcChordMobilityModel>()->SetDirection(radians);
    return radians;
}

Db
Placements::SetBuildingLoss(Device ue) const
{
    MtcUeNetDevice::Traits traits = ue->GetTraits();
    traits.extraLoss = CE_ANTENNA_LOSS + Tr45820BuildingLoss(DrawsOf(ue, Purpose::BuildingLoss));
    ue->SetTraits(traits);
    return traits.extraLoss;
}

bool
Placements::SetIndoors(Device ue) const
{
    MtcUeNetDevice::Traits traits = ue->GetTraits();
    traits.indoors = DrawsOf(ue, Purpose::Indoors).Uniform() < M2412_INDOOR_SHARE;
    traits.indoorsIsDrawn = true;
    ue->SetTraits(traits);
    return traits.indoors;
}

void
Placements::FollowStream()
{
    const uint64_t key = m_channel->GetDraws().Bits();
    if (std::exchange(m_key, key) == key)
    {
        return;
    }
    for (auto& [spread, drawn] : m_positions)
    {
        for (auto& [ue, at] : drawn)
        {
            const auto mobility = ue->GetNode()->GetObject<MobilityModel>();
            if (const Vector now = mobility->GetPosition(); now.x == at.x && now.y == at.y)
            {
                const Vector position = spread(DrawsOf(ue, Purpose::Position));
                at = {position.x, position.y};
                mobility->SetPosition({at.x, at.y, now.z});
            }
        }
    }
    for (auto& [ue, radians] : m_directions)
    {
        if (ue->GetNode()->GetObject<MtcChordMobilityModel>()->GetDirection() == radians)
        {
            radians = SetDirection(ue);
        }
    }
    for (auto& [ue, loss] : m_losses)
    {
        if (ue->GetTraits().extraLoss == loss)
        {
            loss = SetBuildingLoss(ue);
        }
    }
    for (auto& [ue, indoors] : m_indoors)
    {
        if (ue->GetTraits().indoorsIsDrawn && ue->GetTraits().indoors == indoors)
        {
            indoors = SetIndoors(ue);
        }
    }
}

void
Placements::Settle()
{
    FollowStream();
    *this = Placements(m_channel);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-cell-info.h"

#include "ns3/antenna-model.h"
#include "ns3/double.h"
#include "ns3/mobility-model.h"
#include "ns3/mtc-net-device.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

#include <cmath>

namespace ns3::mtc
{

namespace
{

std::optional<double>
AzimuthOf(Ptr<AntennaModel> antenna)
{
    DoubleValue orientation; // Degrees anticlockwise from east
    if (!antenna || !antenna->GetAttributeFailSafe("Orientation", orientation))
    {
        return std::nullopt;
    }
    // ns-3 keeps the angle in radians, so 120 degrees come back as 119.99999999999999.
    constexpr int64_t PER_DEGREE = 1000000;
    constexpr int64_t TURN = 360 * PER_DEGREE;
    const int64_t azimuth = std::llround((90 - orientation.Get()) * PER_DEGREE);
    return double((azimuth % TURN + TURN) % TURN) / PER_DEGREE;
}

} // namespace

CellInfo
InfoOfCell(const MtcNetDevice& cell)
{
    StringValue name;
    PointerValue antenna;
    cell.GetAttribute("Name", name);
    cell.GetAttribute("Antenna", antenna);

    CellInfo info;
    info.cellId = cell.GetId();
    info.name = name.Get().empty() ? cell.FindName() : name.Get();
    if (info.name.empty())
    {
        info.name = "cell" + std::to_string(info.cellId);
    }
    if (const auto mobility = cell.GetNode()->GetObject<MobilityModel>())
    {
        info.position = mobility->GetPosition();
    }
    info.azimuthDeg = AzimuthOf(antenna.Get<AntennaModel>());
    return info;
}

} // namespace ns3::mtc

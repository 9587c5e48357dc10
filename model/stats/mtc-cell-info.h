// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CELL_INFO_H
#define MTC_CELL_INFO_H

#include "ns3/vector.h"

#include <optional>
#include <string>

namespace ns3
{
class MtcNetDevice;
}

namespace ns3::mtc
{

/// The values of one row of the database table `cells`.
struct CellInfo
{
    uint32_t cellId{0};
    std::string name;
    std::optional<Vector> position;
    std::optional<double> azimuthDeg; ///< Clockwise from north, from 0 to below 360
};

CellInfo InfoOfCell(const MtcNetDevice& cell);

} // namespace ns3::mtc

#endif // MTC_CELL_INFO_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DEVICE_LIST_H
#define MTC_DEVICE_LIST_H

#include <optional>
#include <string>
#include <vector>

namespace ns3
{

/// One row of a planner's file. It has a position or a coupling loss.
struct MtcListedDevice
{
    std::string name;
    std::optional<double> xM;
    std::optional<double> yM;
    std::optional<double> extraLossDb;
    std::optional<double> couplingLossDb;
    std::optional<double> ulPeriodS;
    std::optional<double> ulBytes;
    std::optional<double> dlPeriodS;
    std::optional<double> dlBytes;
};

/// Reads a CSV file as spreadsheets save it. An error names the line, the column and the cause.
std::vector<MtcListedDevice> ReadMtcDevices(const std::string& path);

} // namespace ns3

#endif // MTC_DEVICE_LIST_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DEVICE_LIST_H
#define MTC_DEVICE_LIST_H

#include "mtc-input-file.h"

#include "ns3/mtc-local-plane.h"
#include "ns3/mtc-profile-defaults.h"

#include <memory>
#include <optional>

namespace ns3
{

/// One row of a planner's file. It has a position in metres, one in degrees, or a coupling loss.
struct MtcListedDevice
{
    std::string name; ///< May be empty, and may repeat
    std::optional<double> xM;
    std::optional<double> yM;
    std::optional<double> extraLossDb;
    std::optional<double> couplingLossDb;
    std::optional<double> ulPeriodS;
    std::optional<double> ulBytes;
    std::optional<double> dlPeriodS;
    std::optional<double> dlBytes;
    std::optional<mtc::GeoPosition> place{};
    /// For MtcNetDevice::SetDrawKey. It follows the name, or the position if the name is not
    /// unique.
    uint64_t drawKey{0};
    uint32_t line{0};
    bool isFeature{false}; ///< Then `line` counts the features of a GeoJSON file
    /// The columns that have a setting's name, for MtcHelper::Set. It is null if the row has none.
    std::shared_ptr<const mtc::Given> settings{};
};

/**
 * Reads a CSV or GeoJSON file as it was published. An error names the line, the column and the
 * cause. `preferDegrees` decides for a file that has both degrees and x_m and y_m.
 */
std::vector<MtcListedDevice> ReadMtcDevices(const MtcInputFile& file,
                                            MtcInputReport& report,
                                            bool preferDegrees = false);

/// The same for a file that needs no further word. Warnings go to standard error.
std::vector<MtcListedDevice> ReadMtcDevices(const std::string& path);

namespace mtc
{
/// The draw key of a device with this name.
uint64_t KeyOfName(std::string_view name);
} // namespace mtc

} // namespace ns3

#endif // MTC_DEVICE_LIST_H

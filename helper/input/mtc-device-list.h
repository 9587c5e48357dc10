// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DEVICE_LIST_H
#define MTC_DEVICE_LIST_H

#include "mtc-input-file.h"
#include "mtc-time-origin.h"

#include "ns3/mtc-local-plane.h"
#include "ns3/mtc-profile-defaults.h"

#include <memory>
#include <optional>

namespace ns3
{

/**
 * \ingroup mtc
 *
 * Where a listed device is at one time.
 */
struct MtcListedWaypoint
{
    int64_t nanoseconds; ///< The time since the start of the run, which may be negative
    double xM;           ///< Metres east of the origin, if `place` is empty
    double yM;           ///< Metres north of the origin, if `place` is empty
    std::optional<mtc::GeoPosition> place{}; ///< The latitude and longitude
};

/**
 * \ingroup mtc
 *
 * The waypoints of a listed device, for MtcWaypointMobilityModel::Install().
 */
struct MtcListedWaypoints
{
    /// What time zero is in the file, for AlignMtcWaypoints().
    std::shared_ptr<const mtc::TimeOrigin> origin{};
    std::vector<MtcListedWaypoint> points{}; ///< In time order
};

/**
 * \ingroup mtc
 *
 * One row of a file of devices, as ReadMtcDevices() returns it. It has a position in metres, a
 * position in degrees, or a coupling loss. MtcScenario makes a CE UE of each row, and a script may
 * do so itself. A field is empty if the row does not give it. Rows that give one name at
 * several times are one device, whose position is that of its first waypoint.
 */
struct MtcListedDevice
{
    std::string name;         ///< The device's name, which may be empty and need not be unique
    std::optional<double> xM; ///< Metres east of the origin
    std::optional<double> yM; ///< Metres north of the origin
    std::optional<double> extraLossDb;       ///< Loss beyond path loss and shadowing, dB
    std::optional<double> couplingLossDb;    ///< Replaces the position and the extra loss, dB
    std::optional<double> ulPeriodS;         ///< The time between uplink packets, s; 0 for none
    std::optional<double> ulBytes;           ///< The size of an uplink packet
    std::optional<double> dlPeriodS;         ///< The time between downlink packets, s; 0 for none
    std::optional<double> dlBytes;           ///< The size of a downlink packet
    std::optional<mtc::GeoPosition> place{}; ///< The latitude and longitude
    /// The key for MtcNetDevice::SetDrawKey(): a hash of the name, or of the position if the name
    /// is missing or not unique.
    uint64_t drawKey{0};
    uint32_t line{0};      ///< The row's line in the file, for messages
    bool isFeature{false}; ///< Whether `line` is the number of a GeoJSON feature instead
    /// The row's values in columns that are named after a setting, for MtcHelper::Set(). It is null
    /// if the row has none.
    std::shared_ptr<const mtc::Given> settings{};
    MtcListedWaypoints waypoints{}; ///< Without points for a device that has only one row
};

/**
 * \ingroup mtc
 *
 * Reads the devices of a CSV or GeoJSON file, which usually needs no editing. An error names the
 * line, the column and the cause.
 *
 * \param file the file and how to read it
 * \param report receives the notes and warnings
 * \param preferDegrees whether to take latitude and longitude from a file that also has x_m and
 *     y_m
 */
std::vector<MtcListedDevice> ReadMtcDevices(const MtcInputFile& file,
                                            MtcInputReport& report,
                                            bool preferDegrees = false);

/**
 * \ingroup mtc
 *
 * Reads a file of devices that needs no column names, coordinate system or filter. Warnings go to
 * standard error.
 */
std::vector<MtcListedDevice> ReadMtcDevices(const std::string& path);

namespace mtc
{
/// The draw key of a device with this name.
uint64_t KeyOfName(std::string_view name);
} // namespace mtc

} // namespace ns3

#endif // MTC_DEVICE_LIST_H

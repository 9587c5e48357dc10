// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SITE_LIST_H
#define MTC_SITE_LIST_H

#include "mtc-input-file.h"

#include "ns3/mtc-local-plane.h"
#include "ns3/mtc-profile-defaults.h"

#include <memory>
#include <optional>

namespace ns3
{

/// One row of a file of sites: one cell if it has an azimuth or is omnidirectional, else three
/// sectors.
struct MtcListedSite
{
    std::string name;
    std::optional<mtc::GeoPosition> place; ///< Empty if the file has local metres
    double xM{0};
    double yM{0};
    std::optional<double> heightM;    ///< Of the antenna above the ground
    std::optional<double> azimuthDeg; ///< Clockwise from north
    bool isOmnidirectional{false};
    uint64_t drawKey{0}; ///< For MtcNetDevice::SetDrawKey. It follows the position.
    /// The columns that have a setting's name, for MtcHelper::Set. It is null if the row has none.
    std::shared_ptr<const mtc::Given> settings{};

    /// The azimuth of each of its cells, which is empty for an omnidirectional one.
    std::vector<std::optional<double>> Azimuths() const;
};

/// Reads a CSV or GeoJSON file as it was published. An error names the line, the column and the
/// cause.
std::vector<MtcListedSite> ReadMtcSites(const MtcInputFile& file, MtcInputReport& report);

} // namespace ns3

#endif // MTC_SITE_LIST_H

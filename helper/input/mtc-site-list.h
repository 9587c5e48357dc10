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

/**
 * \ingroup mtc
 *
 * One row of a file of sites, as ReadMtcSites() returns it and MtcSiteLayout takes it. It stands
 * for one cell if it has an azimuth or is omnidirectional, and otherwise for three sectors.
 */
struct MtcListedSite
{
    std::string name;                      ///< The name of its cells in the database; may be empty
    std::optional<mtc::GeoPosition> place; ///< Latitude and longitude; empty for local metres
    double xM{0};                          ///< Metres east of the origin, if `place` is empty
    double yM{0};                          ///< Metres north of the origin, if `place` is empty
    std::optional<double> heightM;         ///< The antenna's height above the ground, m
    std::optional<double> azimuthDeg;      ///< The antenna's azimuth, degrees clockwise from north
    bool isOmnidirectional{false};         ///< Whether it is one omnidirectional cell
    uint64_t drawKey{0}; ///< For MtcNetDevice::SetDrawKey(): a hash of the position
    /// The row's values in columns that are named after a setting, for MtcHelper::Set(). It is null
    /// if the row has none.
    std::shared_ptr<const mtc::Given> settings{};

    /// Returns the azimuth of each of its cells in degrees. That of an omnidirectional cell is
    /// empty.
    std::vector<std::optional<double>> Azimuths() const;
};

/**
 * \ingroup mtc
 *
 * Reads the sites of a CSV or GeoJSON file, which usually needs no editing. Notes and warnings are
 * added to `report`. An error names the line, the column and the cause.
 */
std::vector<MtcListedSite> ReadMtcSites(const MtcInputFile& file, MtcInputReport& report);

} // namespace ns3

#endif // MTC_SITE_LIST_H

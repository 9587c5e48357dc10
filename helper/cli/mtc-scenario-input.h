// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SCENARIO_INPUT_H
#define MTC_SCENARIO_INPUT_H

#include "ns3/mtc-device-list.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-site-layout.h"

namespace ns3
{
struct MtcScenario;
}

namespace ns3::mtc
{

/// The files of a scenario, read and checked against each other.
struct ScenarioInput
{
    /// Reads the files, and changes the fields of `scenario` that they decide, such as `ceUes` and
    /// `duration`.
    ScenarioInput(MtcScenario& scenario, MtcInputReport& report);

    std::optional<MtcSiteLayout> layout; ///< Empty for the hexagonal grid
    std::optional<GeoPosition> origin;   ///< Empty if no file has degrees
    /// The listed devices. Each has a position in metres or a coupling loss.
    std::vector<MtcListedDevice> devices;
    /// The names that the packet trace gives to generated CE UEs.
    std::vector<std::string> names;
    /// The packets to replay. Each has a size and the index of its CE UE.
    std::vector<MtcTracedPacket> packets;
};

/// Sets `s.ceUes` to the number of devices in a file, and warns if the user gave another number.
/// \param source names the file in that warning, such as "a.csv has"
void SetCeUeCount(MtcScenario& s,
                  size_t devices,
                  const std::string& source,
                  MtcInputReport& report);

/// Adds a note that consists of `parts`, streamed one after another.
template <typename... Parts>
void
AddNote(MtcInputReport& report, const Parts&... parts)
{
    report.notes.push_back(Text(parts...));
}

/// Adds a warning that consists of `parts`, streamed one after another.
template <typename... Parts>
void
AddWarning(MtcInputReport& report, const Parts&... parts)
{
    report.warnings.push_back(Text(parts...));
}

} // namespace ns3::mtc

#endif // MTC_SCENARIO_INPUT_H

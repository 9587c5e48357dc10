// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_NETWORK_CONFIG_H
#define MTC_NETWORK_CONFIG_H

#include "mtc-fading-name.h"
#include "mtc-setting-values.h"

namespace ns3::mtc
{

/// The settings that all cells and UEs of a run share. Each field starts at its default in the
/// profile PdcchBundling, and its help text in Describe() says what it means.
struct NetworkConfig
{
    Profile profile{Profile::PdcchBundling};
    bool strict{false};
    Access access{Access::Connected};
    FadingName fading;
    std::vector<Mask> protectedPrbs; ///< The sets are assigned to the cells in turn

    int tddConfig{FDD};
    int specialSubframeConfig{7};
    std::vector<int> secondaryTddConfigs;

    std::array<int, size_t(RrcMessage::None)> messageBytes{9, 38, 20, 70, 14, 19, 7, 7};
    int pagingAttempts{8};
    int64_t x2Delay{10};

    // The remaining fields are not settings. They are derived from the settings and the UEs.
    std::string objectionToRel13; ///< Why the default profile Rel13 was not used; empty if it was
    bool someUeMonitorsEpdcch{false};
    bool someUeSendsEarlyData{false};
};

} // namespace ns3::mtc

#endif // MTC_NETWORK_CONFIG_H

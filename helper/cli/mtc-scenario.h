// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SCENARIO_H
#define MTC_SCENARIO_H

#include "ns3/mtc-deployment.h"
#include "ns3/mtc-helper.h"
#include "ns3/mtc-site-layout.h"

#include <set>

namespace ns3
{

/// A whole study from a few numbers: what `mtc-sim` runs.
struct MtcScenario
{
    int cells{1};
    double siteDistance{1732};
    double shadowing{MtcDeployment::TR45820_SHADOWING}; ///< See GivenShadowing
    int normalUes{10};
    int ceUes{1000};
    std::vector<double> couplingLoss;
    std::vector<double> normalCouplingLoss;

    MtcTraffic::Pattern traffic{MtcTraffic::Periodic};
    Time ulPeriod{Seconds(30)};
    int ulBytes{32};
    Time dlPeriod;
    int dlBytes{32};
    int replyPercent{mtc::AUTO};
    int replyBytes{29};
    double normalUlRate{200e3};
    double normalDlRate{1e6};
    int normalBytes{1000};
    bool ip{false};

    Time duration{Seconds(60)};
    Time warmup;
    Time drain{Seconds(60)};

    std::string devices; ///< A file that takes the place of `ceUes`

    MtcDeployment deployment;
    bool shadowingGiven{false}; ///< Whether `shadowing` holds even if it has its initial value

    std::string sites;   ///< A file that takes the place of `cells`
    std::string packets; ///< A file of packets to replay
    /// See MtcInputFile for these.
    ///@{
    std::string columns;
    std::string siteColumns;
    std::string packetColumns;
    std::string crs;
    std::string siteCrs; ///< If empty, `crs` holds for the sites too
    std::string siteFilter;
    ///@}
    double siteRange{MtcSiteLayout::DEFAULT_RANGE};
    double extraLoss{0};         ///< Of listed devices that state none, dB
    bool extraLossIndoor{false}; ///< They are in the deployment's buildings instead

    /// The flags that were set through Describe(), even if to their defaults.
    std::set<std::string> given;

    /// Whether a flag was given, or its field was changed.
    bool IsGiven(const std::string& flag) const;
    /// `shadowing` if it was changed or given; empty if the deployment's own holds.
    std::optional<double> GivenShadowing() const;
    /// The flag of each field, bound to this object.
    mtc::Options Describe();
    /// The values that repeat a run as flags.
    mtc::Parameters Values() const;
    /// Raises an error if the fields do not go together.
    void Check() const;
    /// Makes the nodes, places them and gives them their traffic. Warnings go to standard error.
    void Install(MtcHelper& helper) const;
    /// The same, with all that is to be said in `report`. Returns the scenario as the files
    /// completed it.
    MtcScenario Install(MtcHelper& helper, MtcInputReport& report) const;
};

} // namespace ns3

#endif // MTC_SCENARIO_H

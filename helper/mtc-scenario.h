// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SCENARIO_H
#define MTC_SCENARIO_H

#include "mtc-deployment.h"
#include "mtc-helper.h"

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

    /// `shadowing` if it was changed or given; empty if the deployment's own holds.
    std::optional<double> GivenShadowing() const;
    /// The flag of each field, bound to this object.
    mtc::Options Describe();
    /// Raises an error if the fields do not go together.
    void Check() const;
    /// Makes the nodes, places them and gives them their traffic.
    void Install(MtcHelper& helper) const;
};

} // namespace ns3

#endif // MTC_SCENARIO_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_POLICY_H
#define MTC_POLICY_H

#include "ns3/mtc-settings.h"

#include <functional>

namespace ns3
{

/// What a policy knows of one direction of a UE that waits to be served.
struct MtcCandidate
{
    /// The time constant with which `servedBits` decays, in subframes.
    static constexpr double MEMORY = 1000;

    uint32_t ueId{0};
    bool ce{false};
    mtc::Direction direction{mtc::DOWNLINK};
    int backlogBytes{0};
    mtc::Subframe waitingSince{0}; ///< When the oldest data came, as far as the eNB knows
    mtc::Subframe lastServed{-1};  ///< -1 if never
    /// The bits scheduled so far, with their decay up to `lastServed`.
    double servedBits{0};
    mtc::Db sinr{0}; ///< The SINR that the eNB expects on one PRB
};

/**
 * A scheduling policy, which gives a candidate its rank. The lowest rank is served first, and equal
 * ranks in order of arrival. The rank is computed when a UE joins the queue and again after each of
 * its grants.
 */
using MtcPolicy = std::function<double(const MtcCandidate&)>;

namespace mtc
{
MtcPolicy BuiltInPolicy(Policy policy);
}

} // namespace ns3

#endif // MTC_POLICY_H

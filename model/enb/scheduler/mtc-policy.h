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
    /// Past service fades by a factor of e in this many subframes.
    static constexpr double MEMORY = 1000;

    uint32_t ueId{0};
    bool ce{false};
    mtc::Direction direction{mtc::DOWNLINK};
    int backlogBytes{0};
    mtc::Subframe waitingSince{0}; ///< When the oldest data came, as far as the eNB knows
    mtc::Subframe lastServed{-1};  ///< -1 if never
    double servedBits{0};          ///< Past service, faded up to `lastServed`
    mtc::Db sinr{0};               ///< As the eNB expects it on one PRB
};

/**
 * Gives a candidate its rank; the lowest is served first, and equal ranks in the order in which
 * they came. A rank is taken when a UE joins the queue and again after each of its grants.
 */
using MtcPolicy = std::function<double(const MtcCandidate&)>;

namespace mtc
{
MtcPolicy BuiltInPolicy(Policy policy);
}

} // namespace ns3

#endif // MTC_POLICY_H

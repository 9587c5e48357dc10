// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PUR_H
#define MTC_PUR_H

#include "mtc-dci.h"

namespace ns3::mtc
{

/// What a UE asks for in PURConfigurationRequest.
struct PurRequest
{
    int bytes{0}; ///< The size of the transport block
    Subframe from{
        0}; ///< A subframe from which it would be ready, as it would be every period later
};

/// The PUR-Config that an RRCConnectionRelease gives a UE (TS 36.331 5.3.3.19).
struct PurConfig
{
    /// Its size in the release, as estimated from its ASN.1.
    static constexpr int BYTES = 20;

    /// The first occasion from `from` on, or NEVER if the configuration will have ended by then.
    Subframe NextOccasion(Subframe from) const
    {
        const Subframe next =
            mtc::NextOccasion(std::max(from, grant.start), period, grant.start % period);
        return next <= lastOccasion ? next : NEVER;
    }

    /// Restarts the count of unused occasions from the one in subframe `first`.
    void CountUnusedFrom(Subframe first)
    {
        lastOccasion = hasOneOccasion      ? grant.start
                       : releaseAfter == 0 ? NEVER
                                           : first + (releaseAfter - 1) * period;
    }

    Grant grant; ///< Its `start` is the first occasion
    int64_t period{0};
    bool hasOneOccasion{false};
    int releaseAfter{0}; ///< The unused occasions in a row that end it; 0 for never
    Subframe lastOccasion{NEVER};
    uint32_t cellId{0};
    int level{0};
};

} // namespace ns3::mtc

#endif // MTC_PUR_H

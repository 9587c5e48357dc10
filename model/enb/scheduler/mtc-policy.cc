// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-policy.h"

namespace ns3::mtc
{

namespace
{

double
RoundRobin(const MtcCandidate& candidate)
{
    return double(candidate.lastServed);
}

double
OldestFirst(const MtcCandidate& candidate)
{
    return double(candidate.waitingSince);
}

/// The logarithm of past throughput over the current rate. The throughput of all UEs decays alike,
/// so referring it to time zero keeps the order and saves updating every rank in every subframe.
double
ProportionalFair(const MtcCandidate& candidate)
{
    const double rate = std::log1p(FromDb(candidate.sinr));
    return std::log((candidate.servedBits + 1) / rate) +
           double(candidate.lastServed) / MtcCandidate::MEMORY;
}

} // namespace

MtcPolicy
BuiltInPolicy(Policy policy)
{
    switch (policy)
    {
    case Policy::ProportionalFair:
        return ProportionalFair;
    case Policy::OldestFirst:
        return OldestFirst;
    default:
        return RoundRobin;
    }
}

} // namespace ns3::mtc

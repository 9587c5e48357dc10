// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-dedicated-features.h"

#include <algorithm>
#include <iterator>
#include <set>

namespace ns3::mtc
{

namespace
{

/// The options of Release 14 for the HARQ-ACK of CE mode A in FDD (TS 36.213 7.3.1 and 10.2).
void
ConfigureAcks(CeLevelConfig& c)
{
    const Settings& s = *c.scheme;
    DedicatedFeatures& f = c.features;
    f.hasTenProcesses = s.tenHarqProcesses && s.harqProcesses == 8;
    c.harqProcesses[DOWNLINK] = f.hasTenProcesses ? 10 : c.harqProcesses[DOWNLINK];
    if (s.duplex == Duplex::HalfB && (s.dynamicAckDelay || s.harqAckBundling))
    {
        f.bundlesAcks = s.harqAckBundling;
        f.ackDelays = s.dynamicAckDelay && s.ackDelayRange == 1 ? Counts{4, 5, 7, 9, 11, 13, 15, 17}
                                                                : Counts{4, 5, 6, 7, 8, 9, 10, 11};
    }
}

void
ConfigureMultiTb(CeLevelConfig& c, Direction direction)
{
    if (c.mode == CeMode::B)
    {
        c.harqProcesses[direction] = std::min(c.scheme->harqProcesses, 4);
    }
    c.features.mostBlocks[direction] = std::min(c.harqProcesses[direction], 8);
    c.features.interleavesBlocks = c.scheme->multiTbInterleaving;
}

void
ExtendRepetitions(CeLevelConfig& c)
{
    const Settings& s = *c.scheme;
    if (c.features.restrictsModulation && c.puschCounts.empty())
    {
        // The least and the most repetitions stay those of the cell.
        const auto isBetween = [&](int count) {
            return count > c.dataCounts.front() && count < c.dataCounts.back();
        };
        std::set<int> counts(c.dataCounts.begin(), c.dataCounts.end());
        std::copy_if(EXTRA_PUSCH_COUNTS.begin(),
                     EXTRA_PUSCH_COUNTS.end(),
                     std::inserter(counts, counts.end()),
                     isBetween);
        c.puschCounts.assign(counts.begin(), counts.end());
    }
    if (s.extraPucchRepetitions && c.level == CE_LEVELS - 1 && c.ackCounts.back() == 32)
    {
        c.ackCounts.insert(c.ackCounts.end(), {64, 128});
    }
}

} // namespace

void
ConfigureFeatures(CeLevelConfig& c)
{
    const Settings& s = *c.scheme;
    DedicatedFeatures& f = c.features;
    f.usesControlRegion = s.lteControlRegion;
    if (!s.HasStandardExchanges())
    {
        return;
    }
    const bool isModeA = c.mode == CeMode::A;
    const bool isFdd = s.tddConfig == FDD;
    f.hasLargePuschBlocks = s.largePuschBlocks && isModeA && s.ceMaxBlockBits == 1000;
    f.restrictsModulation = s.extraPuschRepetitions && isModeA;
    f.hasSubPrb = s.subPrb;
    f.hasUplinkAck = s.uplinkHarqAck;
    ExtendRepetitions(c);
    if (isModeA && isFdd)
    {
        ConfigureAcks(c);
    }
    if (s.multiTbUplink)
    {
        ConfigureMultiTb(c, UPLINK);
    }
    if (s.multiTbDownlink && isFdd)
    {
        ConfigureMultiTb(c, DOWNLINK);
        f.bundlesAcksOfDci = s.multiTbAckBundling && isModeA;
    }
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-multi-tb.h"

#include "mtc-sub-prb.h"

namespace ns3::mtc
{

namespace
{

/// The subframes for which one block is sent before the next has its turn.
int
TurnLength(const CeLevelConfig& c, const Grant& grant)
{
    const int subframes = BlockSubframes(grant.subPrb, grant.dataRepetitions);
    const int turn = grant.subPrb ? PassLength(grant.subPrb) : c.mode == CeMode::A ? 1 : 4;
    return c.features.interleavesBlocks && subframes % turn == 0 ? turn : subframes;
}

} // namespace

int
SchedulableBlocks(const CeLevelConfig& c, Direction direction, int wanted)
{
    const int blocks = std::clamp(wanted, 1, c.features.mostBlocks[direction]);
    return c.mode == CeMode::A && blocks > 1 ? blocks - blocks % 2 : blocks;
}

void
KeepOneBlock(const UeConfig& ue, const Grant& grant, Subframe start, Timeline& timeline)
{
    const CeLevelConfig& c = *ue.coverage;
    const Usable& usable = c.usable[grant.direction];
    const int subframes = BlockSubframes(grant.subPrb, grant.dataRepetitions);
    const int turn = TurnLength(c, grant);
    const auto endOf = [&](int block) {
        return usable.Next(start, (subframes - turn) * grant.blocks + (block + 1) * turn - 1);
    };

    timeline.allBlocks = {usable.Next(start), endOf(grant.blocks - 1)};
    timeline.dataEnd = endOf(grant.part);
    timeline.data = timeline.data.Where([&, before = usable.Before(start)](Subframe t) {
        return (usable.Before(t) - before) / turn % grant.blocks == grant.part;
    });
    if (grant.direction == UPLINK)
    {
        return;
    }
    // Each HARQ-ACK follows its last block and the HARQ-ACK before it.
    const bool waitsForAll = ue.Scheme().duplex == Duplex::HalfB || turn < subframes;
    const int size = grant.bundled > 0 ? MOST_BUNDLED : 1;
    Subframe free = waitsForAll ? timeline.allBlocks.last + 2 : 0;
    for (int first = 0; first <= grant.part; first += size)
    {
        const Subframe due = endOf(std::min<int>(first + size, grant.blocks) - 1) + PROCESSING;
        timeline.ack = c.usable[UPLINK].Take(std::max(due, free), ue.ackRepetitions);
        free = timeline.ack.Last() + 1;
    }
}

} // namespace ns3::mtc

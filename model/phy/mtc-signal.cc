// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-signal.h"

#include <algorithm>

namespace ns3::mtc
{

Signal::Signal(const Link& link,
               PhyChannel channel,
               Content content,
               Footprint footprint,
               int repetitions)
    : link(&link)
{
    cellId = link.cellId;
    ueId = link.ueId;
    rnti = link.config.rnti;
    ceLevel = link.config.coverage->level;
    common = link.config.coverage->common != SearchSpace::Own;
    this->channel = channel;
    this->content = content;
    this->repetitions = repetitions;
    span = ExtentOf(footprint);
    occupancy = std::move(footprint);
}

bool
Signal::IsAt(const Footprint& footprint) const
{
    // Both footprints are in time order. The signal may have lost subframes to another signal of
    // its UE.
    auto expected = footprint.begin();
    return std::all_of(occupancy.begin(), occupancy.end(), [&](const Segment& sent) {
        expected = std::find_if(expected, footprint.end(), [&](const Segment& s) {
            return s.span.Contains(sent.span) && s.grid == sent.grid &&
                   s.firstUnit == sent.firstUnit && s.units == sent.units;
        });
        return expected != footprint.end();
    });
}

} // namespace ns3::mtc

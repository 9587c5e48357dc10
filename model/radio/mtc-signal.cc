// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-signal.h"

#include <algorithm>

namespace ns3::mtc
{

Signal::Signal(Link& link,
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
    this->channel = channel;
    this->content = content;
    this->repetitions = repetitions;
    span = ExtentOf(footprint);
    occupancy = std::move(footprint);
}

bool
Signal::IsAt(const Footprint& footprint) const
{
    return std::equal(occupancy.begin(),
                      occupancy.end(),
                      footprint.begin(),
                      footprint.end(),
                      [](const Segment& a, const Segment& b) {
                          return a.span == b.span && a.grid == b.grid &&
                                 a.firstUnit == b.firstUnit && a.units == b.units;
                      });
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-link.h"

#include "mtc-clock.h"

namespace ns3::mtc
{

std::ostream&
operator<<(std::ostream& out, const Link& link)
{
    return out << CurrentSubframe() << " ms, cell " << link.cellId << ", UE " << link.ueId
               << ", RNTI " << link.config.rnti << ": ";
}

} // namespace ns3::mtc

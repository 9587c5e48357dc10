// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DIRECTORY_H
#define MTC_DIRECTORY_H

#include "ns3/mtc-ue-address-table.h"

namespace ns3::mtc
{

using Directory [[deprecated("use UeAddressTable")]] = UeAddressTable;

} // namespace ns3::mtc

#endif // MTC_DIRECTORY_H

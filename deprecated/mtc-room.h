// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ROOM_H
#define MTC_ROOM_H

#include "ns3/mtc-effective-resources.h"

namespace ns3::mtc
{

using Room [[deprecated("use EffectiveResources")]] = EffectiveResources;
using Rooms [[deprecated("use EffectiveResourceTable")]] = EffectiveResourceTable;

} // namespace ns3::mtc

#endif // MTC_ROOM_H

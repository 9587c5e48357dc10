// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SESSION_H
#define MTC_SESSION_H

#include "ns3/mtc-bearer.h"
#include "ns3/mtc-ue-rrc.h"

namespace ns3::mtc
{

using Session [[deprecated("use UeRrc")]] = UeRrc;

} // namespace ns3::mtc

#endif // MTC_SESSION_H

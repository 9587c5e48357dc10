// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CONNECTION_H
#define MTC_CONNECTION_H

#include "ns3/mtc-agenda.h"
#include "ns3/mtc-bearer.h"
#include "ns3/mtc-ue-context.h"

namespace ns3::mtc
{

using Connection [[deprecated("use UeContext")]] = UeContext;
using Process [[deprecated("use HarqProcess")]] = HarqProcess;

} // namespace ns3::mtc

#endif // MTC_CONNECTION_H

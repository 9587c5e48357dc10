// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SIGNALS_H
#define MTC_SIGNALS_H

#include "mtc-ue-context.h"

namespace ns3::mtc
{

/// The control bundle of a process's latest exchange.
Signal ControlSignal(const Flow& flow, const HarqProcess& process);

/// Its PDSCH.
Signal DataSignal(const Flow& flow, const HarqProcess& process, Content content);

} // namespace ns3::mtc

#endif // MTC_SIGNALS_H

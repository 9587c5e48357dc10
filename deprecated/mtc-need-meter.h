// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_NEED_METER_H
#define MTC_NEED_METER_H

#include "ns3/mtc-repetition-meter.h"

namespace ns3::mtc
{

using NeedMeter [[deprecated("use RepetitionMeter")]] = RepetitionMeter;

} // namespace ns3::mtc

#endif // MTC_NEED_METER_H

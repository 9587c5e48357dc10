// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_MARGINS_H
#define MTC_MARGINS_H

#include "ns3/mtc-link-margins.h"
#include "ns3/mtc-room.h"

#endif // MTC_MARGINS_H

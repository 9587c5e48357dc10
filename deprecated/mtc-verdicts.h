// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_VERDICTS_H
#define MTC_VERDICTS_H

#include "ns3/mtc-bler-cache.h"

#endif // MTC_VERDICTS_H

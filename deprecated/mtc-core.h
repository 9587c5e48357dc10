// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CORE_H
#define MTC_CORE_H

#include "ns3/mtc-connection.h"
#include "ns3/mtc-mme.h"

#endif // MTC_CORE_H

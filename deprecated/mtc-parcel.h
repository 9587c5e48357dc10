// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PARCEL_H
#define MTC_PARCEL_H

#include "ns3/mtc-sdu.h"

#endif // MTC_PARCEL_H

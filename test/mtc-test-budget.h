// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TEST_BUDGET_H
#define MTC_TEST_BUDGET_H

#include "ns3/mtc-units.h"

#include <cmath>

namespace ns3::mtc::test
{

/// Noise in a subcarrier of 15 kHz, with noise figures of 9 and 5 dB.
constexpr Dbm UE_NOISE = -174 + 41.761 + 9;
constexpr Dbm ENB_NOISE = -174 + 41.761 + 5;

/// The path loss of TR 45.820.
inline Db
Loss(double metres)
{
    return 120.9 + 37.6 * std::log10(metres / 1000);
}

} // namespace ns3::mtc::test

#endif // MTC_TEST_BUDGET_H

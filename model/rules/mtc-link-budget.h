// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_LINK_BUDGET_H
#define MTC_LINK_BUDGET_H

#include "mtc-cell-rules.h"
#include "mtc-records.h"

#include <algorithm>

namespace ns3::mtc
{

/// The eNB's nominal transmit power per resource element.
inline Dbm
DownlinkElementPower(const Settings& s)
{
    return s.enbTxPower - COUNT_DB[SUBCARRIERS_PER_PRB * s.prbs];
}

/// Thermal noise in one subcarrier of 15 kHz, with the receiver's noise figure.
inline Dbm
ElementNoise(const Settings& settings, Direction direction)
{
    return -174 + ToDb(15e3) +
           (direction == DOWNLINK ? settings.ueNoiseFigure : settings.enbNoiseFigure);
}

/// The transmit power of a channel per resource element. For the PRACH it is the UE's maximum.
/// \param subcarriers those of a sub-PRB PUSCH, or else 0
inline Dbm
ElementPower(const UeConfig& ue, PhyChannel channel, int prbs, Db loss, int subcarriers = 0)
{
    const Settings& s = ue.cell->settings;
    if (DirectionOf(channel) == DOWNLINK)
    {
        return DownlinkElementPower(s);
    }
    if (channel == PhyChannel::Prach || ue.coverage->mode == CeMode::B)
    {
        return ue.coverage->txPower -
               COUNT_DB[subcarriers > 0 ? subcarriers : SUBCARRIERS_PER_PRB * prbs];
    }
    // Open-loop control (TS 36.213 5.1.1.1 and 5.1.2.1), per PRB.
    const Dbm wanted =
        channel == PhyChannel::Pucch ? s.pucchP0 + loss : s.puschP0 + s.puschAlpha * loss;
    // Closed-loop power control is assumed to have converged. It raises a signal that would arrive
    // below the noise to the level of the noise.
    const Dbm perPrb =
        std::max(wanted, ElementNoise(s, UPLINK) + COUNT_DB[SUBCARRIERS_PER_PRB] + loss);
    const Db width =
        subcarriers > 0 ? COUNT_DB[subcarriers] - COUNT_DB[SUBCARRIERS_PER_PRB] : COUNT_DB[prbs];
    return std::min(perPrb, ue.coverage->txPower - width) - ToDb(SUBCARRIERS_PER_PRB);
}

/// The transmit power of message 3 per resource element in CE mode A, which follows that of the
/// preamble (TS 36.213 5.1.1.1).
/// \param rampUp by how much the UE has raised its preamble
inline Dbm
Message3Power(const UeConfig& ue, int prbs, Db loss, Db rampUp)
{
    const Settings& s = ue.cell->settings;
    const Dbm perPrb = s.preambleTarget + s.deltaPreambleMsg3 + rampUp + loss;
    return std::min(perPrb, ue.coverage->txPower - COUNT_DB[prbs]) - ToDb(SUBCARRIERS_PER_PRB);
}

inline int
RxAntennas(const UeConfig& ue, Direction direction)
{
    return direction == DOWNLINK ? ue.coverage->rxAntennas : ue.cell->settings.enbRxAntennas;
}

} // namespace ns3::mtc

#endif // MTC_LINK_BUDGET_H

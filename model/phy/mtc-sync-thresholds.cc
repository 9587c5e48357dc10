// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-sync-thresholds.h"

#include "mtc-receiver.h"

#include "ns3/mtc-epdcch.h"

namespace ns3::mtc
{

SyncThresholds
SyncThresholdsOf(const UeConfig& ue)
{
    const CeLevelConfig& c = *ue.coverage;
    const Settings& s = ue.cell->settings;
    // A normal UE monitors the link by the PDCCH, wherever its grants come.
    const bool onPdcch = !ue.IsCe() || s.ceControlChannel == CeControlChannel::Pdcch;
    const PhyChannel channel = onPdcch          ? PhyChannel::Pdcch
                               : s.UsesMpdcch() ? PhyChannel::Mpdcch
                                                : PhyChannel::Epdcch;
    const int aggregation = std::min(c.maxAggregation[0], onPdcch ? 8 : 24);
    const double elements =
        aggregation * (onPdcch ? ELEMENTS_PER_CCE
                               : EcceElements(s.epdcchDmrs, ue.cell->At(c.cfi).elementsPerPrb));
    const auto sinrFor = [&](int repetitions, double share, double errorRate) {
        constexpr int DCI_BITS = 27;
        return 0.1 * FirstWhere(-500, 300, [&](int tenths) {
                   return SteadyErrorRate({channel, DCI_BITS, 2, c.rxAntennas},
                                          NARROWBAND_PRBS,
                                          repetitions,
                                          share * elements,
                                          FromDb(0.1 * tenths)) <= errorRate;
               });
    };
    const int most = c.controlCounts.back();
    return {sinrFor(most, 1, 0.1), sinrFor(std::max(most / 2, 1), 0.5, 0.02)};
}

} // namespace ns3::mtc

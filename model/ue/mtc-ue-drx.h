// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_DRX_H
#define MTC_UE_DRX_H

#include "mtc-energy-meter.h"

#include "ns3/mtc-drx.h"
#include "ns3/mtc-link.h"

namespace ns3::mtc
{

/**
 * Connected DRX at the UE (TS 36.321 5.7). The UE is in its Active Time, and monitors its search
 * space, while one of these holds:
 *
 * - contention is being resolved;
 * - onDurationTimer runs, which it does at the start of every cycle;
 * - drx-InactivityTimer runs, which restarts with each grant for new data;
 * - a retransmission timer runs;
 * - a scheduling request is pending.
 *
 * This class starts the timers and tells the energy meter. The class Drx works out when they end.
 */
class UeDrx
{
  public:
    UeDrx(const UeConfig& ue, EnergyMeter& energy)
        : m_ue(ue),
          m_energy(energy)
    {
    }

    /// Whether the UE would take a DCI that starts in subframe `t`.
    bool IsActive(Subframe t) const;

    /// The UE follows a grant, or an occasion of a configured grant.
    /// \param hasDci false for message 3 and for such an occasion
    void NotifyGrant(const Grant& grant, const Timeline& timeline, bool hasDci);
    /// A PDSCH has failed, and its acknowledgement ends in subframe `ackEnd`.
    void NotifyFailedPdsch(Subframe ackEnd);
    /// The MPDCCH has acknowledged a PUSCH.
    void NotifyUplinkAck();

    /// The UE has sent a scheduling request that ends in subframe `end`.
    void NotifySrSent(Subframe end);
    /// The UE has given up its scheduling request.
    void NotifySrFailed();

    void StartContention()
    {
        m_isContending = true;
    }

    void EndContention();

    bool IsContending() const
    {
        return m_isContending;
    }

    /// The last subframe in which the UE has planned to send or receive.
    Subframe BusyUntil() const
    {
        return m_busyUntil;
    }

  private:
    /// Tells the energy meter for how long the receiver is now on.
    void TuneReceiver();

    const UeConfig& m_ue;
    EnergyMeter& m_energy;
    Drx m_timers;
    Subframe m_busyUntil{0};
    std::array<uint32_t, 2> m_newestBlock{}; ///< By direction, the newest that the UE was granted
    bool m_isContending{false};
};

} // namespace ns3::mtc

#endif // MTC_UE_DRX_H

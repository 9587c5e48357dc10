// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_H
#define MTC_UE_H

#include "mtc-ue-rrc.h"

namespace ns3::mtc
{

/// The protocols of one UE. In idle mode it has nothing but this object, and costs no events. RRC,
/// RLC and the MAC exist only while it has a connection or seeks one.
class Ue : public UeRrc::Owner
{
  public:
    Ue(UeHost& host, UeEnvironment& environment);

    /// A link to the cell that the UE would now select. It has no `coverage` if the UE is out of
    /// coverage.
    Ptr<Link> SelectCell();

    // One of these three follows the first cell selection.
    /// The UE keeps this connection for the whole run.
    void StartConnected(const Ptr<const Link>& link, const SrConfig& sr);
    /// The UE starts in idle mode, and knows the system information of its cell.
    void StartIdle(uint32_t cellId);
    /// The UE has no service, and drops all its packets with `cause`.
    void StartRefused(DropCause cause);

    /// Queues an uplink packet. Returns false if it was dropped.
    bool Send(Sdu sdu);
    size_t PendingPackets() const;

    /// A UE without power receives nothing, and drops its packets.
    void SetPowered(bool isPowered);
    /// What the UE has spent up to `endS`. The caller fills in who it is.
    MtcEnergy EnergyAt(double endS) const;

    /// The settings of the UE's class, which the MME knows from its subscription.
    const UeClass& GetClass() const
    {
        return m_idleMode.GetSettings();
    }

    /// Stands in for paging in all cells of a tracking area. The MME pages only in the cell that
    /// the UE would select, and starts at the CE level that it would choose.
    Ptr<const Link> ShortCutLocate();
    /// Stands in for the timers that the UE and the MME have agreed on. Returns NEVER if the UE
    /// cannot be paged until it next connects.
    Subframe ShortCutNextPagingOccasion(Subframe from) const;

    void Receive(Reception& reception) override;
    void NotifyTxEnd(const Signal& signal) override;

  private:
    void EnterIdleMode(DropCause cause) override;

    bool IsAwake() const
    {
        return m_isPowered && m_rrc;
    }

    /// Tells `meter` what the UE has done since it was last told, up to `until`.
    void CountTime(EnergyMeter& meter, Subframe until) const;
    /// Leaves idle mode, to send `sdu` if that has a packet. Returns false if the packet was
    /// dropped.
    bool Wake(Sdu sdu, bool isPaged);
    /// Runs T3412, the timer of the periodic tracking area update (TS 24.301 5.3.5), up to `at`.
    void PlanTrackingAreaUpdate(Subframe at);

    IdleMode m_idleMode;
    std::unique_ptr<UeRrc> m_rrc; ///< Null in idle mode
    EnergyMeter m_energy;
    bool m_usesIdleMode{false};
    bool m_isPowered{true};
    DropCause m_refusal{DropCause::None};
};

} // namespace ns3::mtc

#endif // MTC_UE_H

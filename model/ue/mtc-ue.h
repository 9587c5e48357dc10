// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_H
#define MTC_UE_H

#include "mtc-idle-mobility.h"
#include "mtc-pur-procedure.h"
#include "mtc-ue-rrc.h"

namespace ns3::mtc
{

/// The protocols of one UE. In idle mode it has nothing but this object, and costs no events. RRC,
/// RLC and the MAC exist only while it has a connection or seeks one.
class Ue : public UeRrc::Owner
{
  public:
    Ue(UeHost& host, UeEnvironment& environment);

    /// Camps on the cell with the least loss. The link has no `coverage` if the UE is out of
    /// coverage.
    Ptr<Link> SelectCell() override;

    // One of these three follows the first cell selection.
    /// The UE starts with this connection, and is never released.
    void StartConnected(const Ptr<const Link>& link, const SrConfig& sr);
    /// The UE starts in idle mode, and knows the system information of its cell.
    void StartIdle(uint32_t cellId);
    /// The UE would stay connected but has no service, and drops its packets with `cause`.
    void StartRefused(DropCause cause);

    /// Queues an uplink packet. Returns false if it was dropped.
    bool Send(Sdu sdu);
    size_t PendingPackets() const;

    /// A UE without power receives nothing, and drops its packets.
    void SetPowered(bool isPowered);
    /// Takes the UE out of the network for good.
    void Remove();

    /// The UE's losses may be changing. It starts to measure, unless it is in power saving mode.
    /// This only plans events, so it may be called at any time.
    void NotifyChannelChange();
    /// An attribute that bears on the UE's losses or on its cell has been set.
    void NotifyTraitsChange();
    /// A UE that has never had a cell looks for one, as a packet for it has come.
    void LookForCoverage();

    bool UsesIdleMode() const
    {
        return m_usesIdleMode;
    }

    /// What the UE has spent up to `endS`. The caller fills in who it is.
    MtcEnergy EnergyAt(double endS) const;

    /// The bytes that the network can queue for the UE, which the MME knows from its subscription.
    int QueueBytes() const
    {
        return m_idleMode.QueueBytes();
    }

    /// The UE measures, as it wakes for a paging occasion. Returns the cell and the CE level in
    /// which it then listens. It stands in for the MME's knowledge of the level, and spares other
    /// cells the pages for a UE that has not left its last cell.
    Ptr<const Link> ShortCutLocate();

    /// The address of a paging message for this UE in any cell.
    Ptr<const Link> AddressIn(uint32_t cellId)
    {
        return m_idleMode.LinkTo(*this, cellId);
    }

    /// Stands in for the timers that the UE and the MME have agreed on. Returns NEVER if the UE
    /// cannot be paged until it next connects.
    Subframe ShortCutNextPagingOccasion(Subframe from) const;

    /// The subframes by which a wake-up signal for the UE would have to precede its occasion; 0 if
    /// it uses none.
    Subframe ShortCutWakeUpLead() const;

    /// See S1Sap::ShortCutPurRequest().
    std::optional<PurRequest> ShortCutPurRequest() const
    {
        return m_pur ? std::optional(m_pur->GetRequest()) : std::nullopt;
    }

    void Receive(Reception& reception) override;
    void NotifyTxEnd(const Signal& signal) override;

  private:
    void EnterIdleMode(DropCause cause) override;
    void NotifyRegistered() override;

    MobilityLog* GetMobilityLog() override
    {
        return m_mobility ? &m_mobility->GetLog() : nullptr;
    }

    PurProcedure* GetPur() override
    {
        return m_pur.get();
    }

    /// Takes a packet of an idle UE that can wait for a PUR occasion, and otherwise leaves it in
    /// `sdu`.
    bool HoldForPur(Sdu& sdu);
    /// Drops the packets that wait for a PUR occasion.
    void DropHeld(DropCause cause);

    /// Makes the IdleMobility if there is none yet.
    IdleMobility& GetMobility();

    bool IsSearching() const
    {
        return m_mobility && m_mobility->Searches();
    }

    /// Selects a cell, and reports a change.
    /// \param isListening whether the UE has been listening to its cell, and so leaves it only by
    /// reselection
    Ptr<Link> Camp(bool isListening);
    /// Measures in idle mode, and connects if the UE must. Returns the link to its cell.
    Ptr<const Link> MeasureInIdleMode();
    /// Starts to establish a connection. Returns false if `sdu` has a packet that was dropped.
    bool Connect(const Ptr<const Link>& camped, Sdu sdu, bool isSynchronised, bool isPaged);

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
    std::unique_ptr<UeRrc> m_rrc;             ///< Null in idle mode
    std::unique_ptr<IdleMobility> m_mobility; ///< Null as long as its losses have never changed
    std::unique_ptr<PurProcedure> m_pur; ///< Null until it has had a packet with Connection=Pur
    EnergyMeter m_energy;
    uint16_t m_trackingArea{0}; ///< The one in which the network last heard of the UE
    bool m_usesIdleMode{false};
    bool m_isPowered{true};
    DropCause m_refusal{DropCause::None};
};

} // namespace ns3::mtc

#endif // MTC_UE_H

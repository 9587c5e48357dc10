// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_RRC_H
#define MTC_UE_RRC_H

#include "mtc-access-barring.h"
#include "mtc-mobility-log.h"
#include "mtc-ra-procedure.h"
#include "mtc-ue-mac.h"
#include "mtc-ue-measurements.h"

#include "ns3/mtc-sdu-buffer.h"

namespace ns3::mtc
{

class PurProcedure;

/**
 * The UE's side of RRC (TS 36.331 5.3). It exists from the moment that the UE wants a connection
 * until it is back in idle mode, and goes through the states of RrcState:
 *
 *     IdleCampedNormally -> (IdleAccessBarred) -> IdleRandomAccess -> Connecting
 *         -> ConnectedNormally -> Leaving -> IdleCampedNormally
 *     ConnectedNormally -> ConnectedHandover -> ConnectedNormally, on a handover command (5.3.5.4)
 *     ConnectedNormally -> ConnectedReestablishing -> Connecting, on radio link failure (5.3.7)
 *     ConnectedHandover -> ConnectedReestablishing, when T304 expires
 *     ConnectedReestablishing -> IdleCampedNormally, when T311 or T301 expires
 *
 * A UE starts over if it still has packets when it leaves, or if it could not re-establish its
 * connection. After a reject, or when T300 expires, it first waits in IdleCampedNormally.
 */
class UeRrc : private RaProcedure::User, private UeMac::User, private UeMeasurements::User
{
  public:
    /// What RRC needs of the UE that owns it.
    class Owner : public UePhyListener
    {
      public:
        /// Destroys the UeRrc, after dropping its packets with `cause`.
        virtual void EnterIdleMode(DropCause cause) = 0;
        /// Camps on the cell with the least loss.
        virtual Ptr<Link> SelectCell() = 0;
        /// The network knows that the UE is in its present cell.
        virtual void NotifyRegistered() = 0;
        /// Null as long as none of the UE's losses has ever changed.
        virtual MobilityLog* GetMobilityLog() = 0;

        /// Null unless the UE uses preconfigured uplink resources, and has had a packet.
        virtual PurProcedure* GetPur() = 0;
    };

    /// \param isPermanent whether the UE stays connected, and so uses no PRACH and is never
    /// released
    UeRrc(Owner& owner, IdleMode& idleMode, EnergyMeter& energy, bool isPermanent);

    /// Starts to establish a connection with the cell of `camped`.
    /// \param from when the UE could send a preamble if it did not have to acquire the cell first
    void Establish(const Ptr<const Link>& camped, Subframe from, bool isSynchronised, bool isPaged);
    /// Stands in for the set-up of the connection with which a UE starts the run.
    void ShortCutConnect(const Ptr<const Link>& link, const SrConfig& sr);

    RrcState GetState() const
    {
        return m_state;
    }

    /// Queues an uplink packet. Returns false if it was dropped.
    bool Send(Sdu sdu);
    /// Drops all packets and stops measuring, but stays in ConnectedNormally.
    void PowerDown();
    /// Ends the connection, and drops all packets.
    void DropAll(DropCause cause);
    size_t PendingPackets() const;

    /// The UE's losses may be changing, so it must measure. Its owner must have a MobilityLog.
    void NotifyChannelChange();
    void Receive(Reception& reception);
    void NotifyTxEnd(const Signal& signal);

  private:
    int WaitingBytes() const override;

    bool IsRetrying() const override
    {
        return m_barring.HasFailed();
    }

    Subframe SendMessage3(const RarGrant& grant, bool withEarlyData) override;
    bool NotifyAttemptFailed() override;
    void NotifyPurFailed() override;
    void NotifyRandomAccessFailed() override;
    void RequestByRandomAccess() override;
    void SendMeasurementReport(uint32_t targetCellId) override;
    void NotifyOutOfSync() override;
    void NotifyRadioLinkFailure() override;

    void SwitchTo(RrcState state);

    /// Whether the UE is connected and has its MAC.
    bool CarriesPackets() const
    {
        return m_state == RrcState::ConnectedNormally && !m_isRequestingGrant;
    }

    // Access to a cell
    void CheckAccessBarring();
    /// Uses the PUR occasion for which the UE has woken, or else random access.
    void StartAccess(Subframe from);
    /// Starts random access for a new connection, and T300.
    void StartRandomAccess(Subframe from);
    /// Whether the UE has reselected another cell than that of `m_link`, or lost that one.
    bool MustChangeCell() const;
    /// Leaves it to the upper layers whether a failed access is repeated.
    void RetryOrGiveUp();
    /// Starts over in subframe `end`, or goes to idle mode if the UE only wanted to answer a page.
    void WaitAndRetry(Subframe end);
    /// Starts random access in the cell of `m_link`, without changing the RRC state.
    void AccessCell(Subframe from);
    /// Stands in for the preamble and the random access response of a permanent connection.
    void ShortCutRandomAccess();
    void CreateMac(const Ptr<const Link>& link);
    /// What message 3 is in the present state.
    RrcMessage Message3() const;
    /// Starts T300, T301, T304 or T311.
    void StartGuardTimer(Subframe end, std::function<void()> expired);
    /// Gives up the access that is under way, and goes on with what follows such a failure.
    void AbortAccess(DropCause cause);

    // The connection
    /// Receives a signal for the UE's C-RNTI or Temporary C-RNTI.
    void ReceiveDedicated(Reception& reception);
    /// Message 4, or the HARQ-ACK of a transmission using PUR, has come.
    void ResolveContention();
    void ReceiveMessage(const ReceivedRrcMessage& message);
    void Answer(RrcMessage answer);
    /// Hands the waiting packets to the MAC, and enters ConnectedNormally.
    void CompleteConnection();
    /// A UE that receives nothing for a long time takes its connection to be lost.
    void RestartLinkTimeout();
    void StartMeasuring(Subframe first);

    // Handover and re-establishment
    void StartHandover(uint32_t targetCellId);
    /// The eNB has message 3 with the UE's C-RNTI, after a handover or in place of a scheduling
    /// request.
    void CompleteConnectedAccess();
    void StartReestablishment();
    /// Runs while T311 does, until the UE has found a suitable cell.
    void SelectCellForReestablishment();
    /// Starts over from idle mode, whether or not there are packets.
    void Reconnect(bool isPaged = false);

    // Leaving a cell
    /// Takes no more grants, and calls `next` once the exchanges that are under way have ended.
    void FinishExchanges(std::function<void()> next);
    void StartLeaving(AccessStep cause);
    void Leave(AccessStep cause);
    /// The last subframe in which the UE has planned to send or receive, and no earlier than now.
    Subframe BusyUntil() const;
    /// Destroys the MAC, and takes back the packets that it has not delivered.
    void ResetMac();
    /// Counts a connection that has left packets, and says whether too many have left the same one.
    bool HasFailedTooOften();

    Owner& m_owner;
    IdleMode& m_idleMode;
    EnergyMeter& m_energy;
    RrcState m_state{RrcState::IdleCampedNormally};
    bool m_isPermanent;
    bool m_isFinishing{false};       ///< See FinishExchanges()
    bool m_isPaged{false};           ///< Whether the present access answers a page
    bool m_isRequestingGrant{false}; ///< Whether it is connected and in random access
    bool m_mustMeasure{false};       ///< Whether its losses have changed while it could not measure
    /// What the Mobility trace calls it when the connection is next complete.
    MobilityEvent m_recovery{MobilityEvent::Reconnection};
    Ptr<const Link> m_link; ///< That of the MAC, and without one that of the selected cell
    SduBuffer m_buffer;     ///< Holds the packets unless CarriesPackets()
    UeTimer m_timer;
    std::unique_ptr<UeTimer> m_guardTimer; ///< Null unless one runs
    AccessBarring m_barring;
    RaProcedure m_ra;
    std::unique_ptr<UeMac> m_mac;
    std::unique_ptr<UeMeasurements> m_measurements;
    double m_oldestLeftS{-1}; ///< When the oldest packet that the last connection left was created
    int m_failedConnections{0}; ///< How many connections in a row have left that packet
};

} // namespace ns3::mtc

#endif // MTC_UE_RRC_H

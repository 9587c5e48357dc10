// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_RRC_H
#define MTC_UE_RRC_H

#include "mtc-ra-procedure.h"
#include "mtc-ue-mac.h"

#include "ns3/mtc-sdu-buffer.h"

namespace ns3::mtc
{

/**
 * The UE's side of RRC (TS 36.331 5.3). It exists from the moment that the UE wants a connection
 * until it is back in idle mode, and goes through the states of RrcState:
 *
 *     IdleCampedNormally -> (IdleAccessBarred) -> IdleRandomAccess -> Connecting
 *         -> ConnectedNormally -> Leaving -> IdleCampedNormally
 *
 * A UE that still has packets when it leaves starts over.
 */
class UeRrc : private RaProcedure::User, private UeMac::User
{
  public:
    /// What RRC needs of the UE that owns it.
    class Owner : public UePhyListener
    {
      public:
        /// Destroys the UeRrc, after dropping its packets with `cause`.
        virtual void EnterIdleMode(DropCause cause) = 0;
    };

    UeRrc(Owner& owner, IdleMode& idleMode, EnergyMeter& energy);

    /// Starts to establish a connection with the cell of `camped`.
    /// \param from when the UE could send a preamble if it did not have to acquire the cell first
    void Establish(const Ptr<const Link>& camped, Subframe from, bool isSynchronised, bool isPaged);
    /// Stands in for the set-up of a connection that lasts for the whole run.
    void ShortCutConnect(const Ptr<const Link>& link, const SrConfig& sr);

    bool IsPermanent() const
    {
        return m_isPermanent;
    }

    /// Queues an uplink packet. Returns false if it was dropped.
    bool Send(Sdu sdu);
    /// Drops all packets. A connection from random access also ends.
    void DropAll(DropCause cause);
    size_t PendingPackets() const;

    void Receive(Reception& reception);
    void NotifyTxEnd(const Signal& signal);

  private:
    int WaitingBytes() const override;
    Subframe SendMessage3(const RarGrant& grant, bool withEarlyData) override;
    void NotifyAttemptFailed() override;
    void NotifyRandomAccessFailed() override;
    bool NotifyUplinkFailure() override;

    void SwitchTo(RrcState state);
    void CheckAccessBarring();
    void StartRandomAccess(Subframe from);
    /// Receives a signal for the UE's C-RNTI or Temporary C-RNTI.
    void ReceiveDedicated(Reception& reception);
    void ReceiveMessage(const ReceivedRrcMessage& message);
    /// Answers the last message of the set-up, and hands the waiting packets to the MAC.
    void CompleteConnection(RrcMessage answer);
    /// Leaves the connection once the MAC has finished its exchanges.
    void StartLeaving(AccessStep cause);
    void Leave(AccessStep cause);
    /// Destroys the MAC, and takes back the packets that it has not delivered.
    void ResetMac();

    Owner& m_owner;
    IdleMode& m_idleMode;
    EnergyMeter& m_energy;
    RrcState m_state{RrcState::IdleCampedNormally};
    bool m_isPermanent{false};
    Ptr<const Link> m_link; ///< That of the MAC, and without one that of the selected cell
    SduBuffer m_buffer;     ///< Holds the packets in all states but ConnectedNormally
    UeTimer m_timer;
    RaProcedure m_ra;
    std::unique_ptr<UeMac> m_mac;
    double m_oldestLeftS{-1}; ///< When the oldest packet that the last connection left was created
    int m_failedConnections{0}; ///< How many connections in a row have left that packet
};

} // namespace ns3::mtc

#endif // MTC_UE_RRC_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_MAC_H
#define MTC_UE_MAC_H

#include "mtc-sr-procedure.h"

namespace ns3::mtc
{

/// The MAC of a UE that has a C-RNTI or a Temporary C-RNTI (TS 36.321). It decodes its DCIs, works
/// out what follows from them, and asks for grants when it has data.
class UeMac
{
  public:
    /// What the MAC needs of RRC.
    class User
    {
      public:
        virtual ~User() = default;
        /// The UE has data and cannot get a grant by a scheduling request, so it needs random
        /// access (TS 36.321 5.4.4).
        virtual void RequestByRandomAccess() = 0;
        /// A limit has been reached, after FailAtLimits().
        virtual void NotifyRadioLinkFailure() = 0;
    };

    UeMac(Ptr<const Link> link, Air& air, SduSink& sink, EnergyMeter& energy, User& user);

    /// Queues an uplink packet. Returns false if it was dropped.
    bool Send(Sdu sdu);
    /// Sends the first message of a connection on the grant of a random access response.
    void SendMessage3(const Grant& grant, RrcMessage message, const RrcFields& fields);
    /// Queues an RRC message, and asks for a grant as it would for a packet.
    void SendMessage(RrcMessage message, const RrcFields& fields = {});
    /// Ends the contention, if there is one, and stays awake for a grant that the eNB will give
    /// without being asked.
    void AwaitGrant();

    /// From now on, reaching dsr-TransMax or maxRetxThreshold is a radio link failure, and drops no
    /// packet (TS 36.331 5.3.11.3).
    void FailAtLimits()
    {
        m_failsAtLimits = true;
        m_rlc.KeepAtLimit();
    }

    /// What has become of the latest RRC message.
    Fate FateOfMessage() const
    {
        return m_rlc.FateOfMessage();
    }

    /// Queues the answer to an RRC message, which the eNB will grant without being asked.
    void SendAnswer(RrcMessage message);

    /// Returns the RRC messages that the signal completes.
    RrcMessages Receive(Reception& reception);
    void NotifyTxEnd(const Signal& signal);

    void ConfigureSr(const SrConfig& config)
    {
        m_sr.Configure(config);
    }

    /// From now on the UE asks for no more grants.
    void SuspendSr()
    {
        m_sr.Suspend();
    }

    /// The last subframe in which the UE has planned to send or receive.
    Subframe BusyUntil() const
    {
        return m_drx.BusyUntil();
    }

    size_t PendingPackets() const
    {
        return m_rlc.Packets();
    }

    /// Empties the uplink queue, and returns the packets that have not been delivered.
    std::vector<Sdu> Withdraw()
    {
        return m_rlc.Withdraw();
    }

  private:
    bool DecodeDci(Reception& reception);
    void ReceiveDci(Reception& reception);
    /// Whether the UE takes a PDSCH on an occasion of its configured grant, which it then expects.
    bool FollowSpsAssignment(const Signal& pdsch);
    /// Plans all that a grant leads to.
    /// \param dci null for message 3 and for a configured grant
    void Follow(const Grant& grant, const Signal* dci, const Timeline& timeline);
    void SendPusch(const Grant& grant, Span span);

    bool HasUplinkData() const;
    /// Works out when the uplink next needs attention, and attends to it if that is now.
    void ReviewUplink();
    /// Makes the UE skip some occasions of its configured grant after a block has failed.
    void BackOffFromSps();
    void UseSpsOccasion(Subframe occasion);
    /// Asks for a grant by random access, or gives up.
    void UseRandomAccess();
    /// The UE has had no grant after its last request.
    void GiveUpRequest();

    void Offer(RrcMessage message, const RrcFields& fields = {});
    /// Forgets the plans that can no longer matter.
    void ForgetPast();

    Ptr<const Link> m_link;
    Air& m_air;
    EnergyMeter& m_energy;
    User& m_user;
    Events m_events;
    UeSchedule m_schedule;
    RlcAm m_rlc;
    RepetitionMeter m_repetitions;
    UeDrx m_drx;
    UeDlHarq m_downlink;
    UeUlHarq m_uplink;
    UeHarqFeedback m_feedback;
    SrProcedure m_sr;
    int m_blindDecodes;                  ///< At the end of each candidate count
    std::array<bool, 2> m_isSpsActive{}; ///< By direction
    bool m_failsAtLimits{false};
    int m_spsBackOffs{0}; ///< The failed blocks in a row that it has backed off for
};

} // namespace ns3::mtc

#endif // MTC_UE_MAC_H

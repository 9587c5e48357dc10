// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SESSION_H
#define MTC_SESSION_H

#include "mtc-ue-mac.h"

namespace ns3
{
class MtcChannel;
}

namespace ns3::mtc
{

class Ue;

/// A device's time awake: random access, a connection, and more of both while it has data left.
class Session
{
  public:
    Session(Ue& ue, MtcChannel& channel);

    /// Starts random access in the cell of `camped`, with a preamble no earlier than `from`.
    void Start(const Ptr<Link>& camped, Subframe from, bool paged);

    /// False if the packet was dropped.
    bool Send(Sdu sdu);
    void DropAll(DropCause cause);
    size_t PendingPackets() const;

    void Hear(Signal& signal);
    void Sent(const Signal& signal);

  private:
    using Step = void (Session::*)();

    /// Takes `step` in subframe `t`, in place of whatever it was waiting for.
    void Wait(Subframe t, Step step);
    void Report(AccessStep step);

    // Random access.
    void PassBarring();
    void SendPreamble(Subframe from);
    void HearResponse(Signal& signal);
    void MissResponse();
    void LoseContention();
    void Retry();

    // The connection.
    void HearConnected(Signal& signal);
    void Answer(RrcMessage message, bool opens);
    void PlanToLeave(AccessStep step);
    void Leave();

    /// Ends the MAC, and takes back its packets.
    void Disconnect();

    Ue& m_ue;
    MtcChannel& m_channel;
    const Settings& m_settings;
    Bearer m_queue; ///< Until a connection is open
    Ptr<Link> m_camped;
    Ptr<Link> m_link; ///< Of the latest preamble
    std::unique_ptr<UeMac> m_mac;
    Events m_events;
    Subframe m_deadline{NEVER};
    Step m_step{nullptr};
    int m_level{0};
    int m_preambles{0};
    int m_unanswered{0}; ///< At this level
    bool m_early{false};
    bool m_open{false};
    AccessStep m_ending{AccessStep::Lost}; ///< Succeeded for as long as the connection holds
    double m_oldestS{-1};                  ///< Of the packets that the last connection left over
    int m_fruitless{0};                    ///< Connections in a row that left that packet
};

} // namespace ns3::mtc

#endif // MTC_SESSION_H

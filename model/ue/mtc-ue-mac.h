// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_MAC_H
#define MTC_UE_MAC_H

#include "mtc-energy-meter.h"
#include "mtc-ue-downlink.h"
#include "mtc-ue-uplink.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-drx.h"
#include "ns3/mtc-ue-schedule.h"

namespace ns3::mtc
{

/// A connected UE. It monitors for grants, works out what follows from them and asks for more.
class UeMac
{
  public:
    UeMac(Ptr<Link> link, Air& air, SduSink& sink, EnergyMeter& energy);

    /// False if the packet was dropped.
    bool Send(Sdu sdu);
    size_t PendingPackets() const;

    void Hear(Signal& signal);
    void Sent(const Signal& signal);

    /// Sends message 3 on the grant of a response. `lost` is called if the UE later has data and
    /// no way to get a grant for it.
    void Contend(const Grant& grant, std::function<void()> lost);

    /// Until it has decoded a downlink block.
    bool IsContending() const
    {
        return m_contending;
    }

    RrcMessages TakeMessages()
    {
        return std::exchange(m_downlink.messages, {});
    }

    /// Queues a message that the cell will grant unasked.
    void Answer(RrcMessage message);

    void StopAsking()
    {
        m_asks = false;
    }

    /// The last subframe of what it has planned.
    Subframe BusyUntil() const
    {
        return m_busyUntil;
    }

    std::vector<Sdu> Withdraw()
    {
        return m_bearer.Withdraw();
    }

  private:
    /// An acknowledgement that is planned or on the air.
    struct DueAck
    {
        Span span;
        PucchPlace place;
        Grant grant;
        uint64_t controlId; ///< 0 unless it answers the control bundle
    };

    // Following grants: mtc-ue-mac.cc.
    bool DecodeControl(Signal& signal);
    void HearControl(Signal& signal);
    void HearStandingData(Signal& signal);
    void Follow(const Grant& grant, const Signal* control, const Timeline& timeline);
    void PlanAck(const Grant& grant,
                 const Signal* control,
                 const Timeline& timeline,
                 Content content);
    /// The last one planned for exactly `span`, whose resource they all take; null if there is
    /// none.
    const DueAck* AckAt(Span span) const;
    void Acknowledge(Span span);
    void Transmit(const Grant& grant, Span span);
    void Forget();
    /// Tells the energy meter for how long the receiver is now on.
    void TuneReceiver();

    // Getting data out: mtc-ue-requests.cc.
    bool HasUplinkData() const;
    /// Works out when the uplink next needs attention, and attends to it if that is now.
    void Review();
    void Request(const Bundle& bundle);
    void UseStandingOccasion(Subframe occasion);

    void Offer(RrcMessage message);

    Ptr<Link> m_link;
    Air& m_air;
    EnergyMeter& m_energy;
    UeSchedule m_schedule;
    Bearer m_bearer;
    RepetitionMeter m_meter;
    UeDownlink m_downlink;
    UeUplink m_uplink;
    std::vector<DueAck> m_acks;
    int m_blindDecodes;
    Events m_events;
    std::function<void()> m_lost; ///< Empty if the connection is for good
    bool m_contending{false};
    bool m_asks{true};
    Subframe m_busyUntil{0};
    Drx m_drx;
    std::array<uint32_t, 2> m_lastBlock{}; ///< By direction, the newest that it was granted

    Subframe m_askFrom{0}; ///< It neither requests nor uses a standing occasion before then
    int m_requests{0};     ///< Since the last grant
    std::array<bool, 2> m_standing{}; ///< Whether its standing grants are active
    int m_failuresWaitedFor{0};
};

} // namespace ns3::mtc

#endif // MTC_UE_MAC_H

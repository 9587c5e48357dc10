// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_MAC_H
#define MTC_UE_MAC_H

#include "mtc-ue-downlink.h"
#include "mtc-ue-uplink.h"

#include "ns3/mtc-agenda.h"
#include "ns3/mtc-clock.h"

namespace ns3::mtc
{

/// A connected UE. It monitors for grants, works out what follows from them and asks for more.
class UeMac : public Listener
{
  public:
    UeMac(Link& link, Air& air, ParcelSink& sink);

    /// False if the packet was dropped.
    bool Send(Parcel parcel);
    size_t PendingPackets() const;

    void Hear(Signal& signal) override;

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

    // Getting data out: mtc-ue-requests.cc.
    bool HasUplinkData() const;
    /// Works out when the uplink next needs attention, and attends to it if that is now.
    void Review();
    void Request(const Bundle& bundle);
    void UseStandingOccasion(Subframe occasion);

    Link& m_link;
    Air& m_air;
    Agenda m_agenda;
    Bearer m_bearer;
    NeedMeter m_meter;
    UeDownlink m_downlink;
    UeUplink m_uplink;
    std::vector<DueAck> m_acks;
    int m_blindDecodes;
    Alarm m_alarm;

    Subframe m_askFrom{0}; ///< It neither requests nor uses a standing occasion before then
    int m_requests{0};     ///< Since the last grant
    std::array<bool, 2> m_standing{}; ///< Whether its standing grants are active
    int m_failuresWaitedFor{0};
};

} // namespace ns3::mtc

#endif // MTC_UE_MAC_H

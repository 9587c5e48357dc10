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
    // Following grants: mtc-ue-mac.cc.
    bool DecodeControl(Signal& signal);
    void HearControl(Signal& signal);
    void HearStandingData(Signal& signal);
    void Follow(const Grant& grant, const Signal* control, const Timeline& timeline);
    void PlanAck(const Grant& grant, const Bundle& bundle, const Signal* control);
    void Acknowledge(Span span, Content content, UeDownlink::Answer answer);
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
    std::vector<PucchPlace> m_acks; ///< Planned or on the air
    int m_blindDecodes;
    Alarm m_alarm;

    Subframe m_askFrom{0}; ///< It neither requests nor uses a standing occasion before then
    int m_requests{0};     ///< Since the last grant
    std::array<bool, 2> m_standing{}; ///< Whether its standing grants are active
    int m_failuresWaitedFor{0};
};

} // namespace ns3::mtc

#endif // MTC_UE_MAC_H

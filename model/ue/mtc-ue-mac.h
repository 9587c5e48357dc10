// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_MAC_H
#define MTC_UE_MAC_H

#include "mtc-ue-downlink.h"
#include "mtc-ue-uplink.h"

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
    void HearControl(Signal& signal);
    void Transmit(int process, Subframe last);
    /// Works out when the uplink next needs attention, and attends to it if that is now.
    void Review();
    void Request(const Bundle& bundle);

    Link& m_link;
    Air& m_air;
    Agenda m_agenda;
    Bearer m_bearer;
    UeDownlink m_downlink;
    UeUplink m_uplink;
    Alarm m_alarm;

    Subframe m_requestFrom{0}; ///< Until then the eNB is taken to know of the data
    int m_requests{0};         ///< Since the last grant
};

} // namespace ns3::mtc

#endif // MTC_UE_MAC_H

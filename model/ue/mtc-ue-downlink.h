// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_DOWNLINK_H
#define MTC_UE_DOWNLINK_H

#include "ns3/mtc-agenda.h"
#include "ns3/mtc-air.h"

namespace ns3::mtc
{

/// A UE's downlink HARQ: it receives the data that a grant announced and acknowledges it.
class UeDownlink
{
  public:
    UeDownlink(Link& link, Air& air);

    void Expect(const Signal& control, const Timeline& timeline);
    void HearData(Signal& signal);
    /// Sends the acknowledgement of a process, as part of the PUSCH on `host` if there is one.
    void Acknowledge(int process, const Footprint* host);
    /// What the planned acknowledgements leave of a PUSCH.
    Footprint Displace(Footprint pusch) const;
    /// The PUCCH of an acknowledgement that takes exactly `span`, if there is one.
    const Footprint* AckAt(Span span) const;

  private:
    struct Process
    {
        Grant grant;
        Footprint data;
        Footprint ack;
        int pucchIndex{0};
        SoftBuffer buffer;
        uint64_t dataId{0};
    };

    Link& m_link;
    Air& m_air;
    std::vector<Process> m_processes;
};

} // namespace ns3::mtc

#endif // MTC_UE_DOWNLINK_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_UPLINK_H
#define MTC_UE_UPLINK_H

#include "mtc-repetition-meter.h"

#include "ns3/mtc-air.h"
#include "ns3/mtc-bearer.h"

namespace ns3::mtc
{

/// A UE's uplink HARQ: it fills and sends what was granted, and keeps a block until it is
/// acknowledged.
class UeUplink
{
  public:
    UeUplink(Link& link, Air& air, Bearer& bearer, RepetitionMeter& meter);

    void Expect(const Grant& grant, uint64_t grantId, const Timeline& timeline);
    /// Sends a grant's PUSCH outside `gaps`. Returns the bytes that it reports, if it is a new
    /// block.
    std::optional<int> Transmit(const Grant& grant, Content content, const std::vector<Span>& gaps);
    void HearAck(Signal& signal);
    /// Gives up the blocks that are due by `now`, and says when the next one is.
    Subframe Expire(Subframe now);

    /// The PUSCH that takes exactly `span`, if there is one.
    const Footprint* DataAt(Span span) const;
    /// Whether a new block is granted and still to be filled.
    bool HasGrant() const;

    /// How many blocks in a row it gave up without an ACK.
    int Failures() const
    {
        return m_failures;
    }

  private:
    struct Process
    {
        Grant grant;
        uint64_t grantId{0};
        Footprint data;
        Footprint ack;
        bool granted{false}; ///< And not yet sent
        std::shared_ptr<Pdu> pdu;
        std::optional<RepetitionReportElement> needs;
        std::optional<RepetitionReportElement> controlNeeds; ///< The report in that block
        Subframe keptUntil{0};
    };

    static void Release(Process& process);

    Link& m_link;
    Air& m_air;
    Bearer& m_bearer;
    RepetitionMeter& m_meter;
    std::vector<Process> m_processes;
    int m_failures{0};
};

} // namespace ns3::mtc

#endif // MTC_UE_UPLINK_H

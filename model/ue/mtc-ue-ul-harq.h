// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_UL_HARQ_H
#define MTC_UE_UL_HARQ_H

#include "mtc-repetition-meter.h"

#include "ns3/mtc-air.h"
#include "ns3/mtc-rlc-am.h"
#include "ns3/mtc-timing.h"

namespace ns3::mtc
{

/// A UE's uplink HARQ entity (TS 36.321 5.4.2). It builds and sends the transport blocks that are
/// granted, and keeps each until it is acknowledged.
class UeUlHarq
{
  public:
    UeUlHarq(const Link& link, Air& air, RlcAm& rlc, RepetitionMeter& meter);

    void Expect(const Grant& grant, uint64_t grantId, const Timeline& timeline);
    /// Sends a grant's PUSCH outside `gaps`. Returns the bytes that it reports, if it is a new
    /// block.
    std::optional<int> Transmit(const Grant& grant, Content content, const std::vector<Span>& gaps);
    void ReceivePhich(Reception& reception);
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
        std::shared_ptr<const RlcPdu> pdu;
        std::optional<RepetitionReportElement> needs;
        std::optional<RepetitionReportElement> controlNeeds; ///< The report in that block
        Subframe keptUntil{0};
    };

    void EndBlock(Process& process);

    const Link& m_link;
    Air& m_air;
    RlcAm& m_rlc;
    RepetitionMeter& m_meter;
    std::vector<Process> m_processes;
    int m_failures{0};
};

} // namespace ns3::mtc

#endif // MTC_UE_UL_HARQ_H

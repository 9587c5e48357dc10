// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_UL_HARQ_H
#define MTC_UE_UL_HARQ_H

#include "mtc-repetition-meter.h"

#include "ns3/mtc-air.h"
#include "ns3/mtc-quality-report.h"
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

    /// Stores an uplink grant in its HARQ process until the PUSCH is due.
    void Expect(const Grant& grant, uint64_t grantId, const Timeline& timeline);
    /// Sends a grant's PUSCH outside `gaps`. For a new block it returns the bytes in its buffer
    /// status report.
    std::optional<int> Transmit(const Grant& grant, Content content, const std::vector<Span>& gaps);
    void ReceivePhich(Reception& reception);

    /// The MPDCCH has acknowledged a block. The UE sends nothing of it from subframe `stop` on.
    void ReceiveAck(const Grant& ack, Subframe stop);

    /// The next new block is to carry the quality report.
    void ReportQuality()
    {
        m_owesQualityReport = true;
    }

    /// Discards the blocks that have been kept until `now`, and returns when the next one expires.
    Subframe Expire(Subframe now);

    /// The footprint of the PUSCH that starts and ends exactly with `span`, or null.
    const Footprint* DataAt(Span span) const;
    /// Whether the UE has a grant for a new block that it has not yet built.
    bool HasGrant() const;

    /// The number of blocks in a row that the UE has discarded without an ACK.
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
        bool granted{false}; ///< The process has a grant whose PUSCH is not yet sent
        std::shared_ptr<const RlcPdu> pdu;
        int tbsBits{
            0}; ///< Less than that of the grant if the UE has chosen a smaller block of early data
        QualityReport quality;
        /// The report on PDSCH repetitions in this block, if any.
        std::optional<RepetitionReportElement> pdschReport;
        /// The report on DCI repetitions in this block.
        std::optional<RepetitionReportElement> dciReport;
        /// The subframe in which the block is discarded if no ACK or grant has come.
        Subframe keptUntil{0};
    };

    /// Builds the new block of a process that has a grant.
    void BuildBlock(Process& process);
    /// The quality report for a block that has `spareBytes` left.
    QualityReport TakeQualityReport(const Grant& grant, int spareBytes);

    /// Drops the block of a process, and tells RLC that HARQ has ended for it. Returns whether it
    /// had arrived.
    bool EndBlock(Process& process);

    const Link& m_link;
    Air& m_air;
    RlcAm& m_rlc;
    RepetitionMeter& m_meter;
    std::vector<Process> m_processes;
    int m_failures{0};
    bool m_owesQualityReport{false};
};

} // namespace ns3::mtc

#endif // MTC_UE_UL_HARQ_H

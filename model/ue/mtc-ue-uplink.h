// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_UPLINK_H
#define MTC_UE_UPLINK_H

#include "mtc-ue-downlink.h"

#include "ns3/mtc-air.h"
#include "ns3/mtc-bearer.h"

namespace ns3::mtc
{

/// A UE's uplink HARQ: it fills and sends what was granted, and keeps a block until it is
/// acknowledged.
class UeUplink
{
  public:
    UeUplink(Link& link, Air& air, Bearer& bearer);

    void Expect(const Signal& control, const Timeline& timeline);
    /// Sends the PUSCH of a process. Returns the bytes that it reports, if it is a new block.
    std::optional<int> Transmit(int process, const UeDownlink& downlink);
    void HearAck(Signal& signal);
    /// Gives up the blocks that are due by `now`, and says when the next one is.
    Subframe Expire(Subframe now);

    /// The PUSCH that takes exactly `span`, if there is one.
    const Footprint* DataAt(Span span) const;
    /// Whether a new block is granted and still to be filled.
    bool HasGrant() const;

  private:
    struct Process
    {
        Grant grant;
        uint64_t grantId{0};
        Footprint data;
        Footprint ack;
        bool granted{false}; ///< And not yet sent
        std::shared_ptr<Pdu> pdu;
        Subframe keptUntil{0};
    };

    static void Release(Process& process);

    Link& m_link;
    Air& m_air;
    Bearer& m_bearer;
    std::vector<Process> m_processes;
};

/// How long a UE waits for a grant that the eNB knows it needs: four turns of its control channel,
/// and no less than the shortest retxBSR-Timer of TS 36.331.
inline Subframe
Patience(const Coverage& coverage)
{
    return std::max<Subframe>(320, 4 * (coverage.controlPeriod + coverage.controlWindow));
}

} // namespace ns3::mtc

#endif // MTC_UE_UPLINK_H

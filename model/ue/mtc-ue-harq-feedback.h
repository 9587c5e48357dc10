// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_HARQ_FEEDBACK_H
#define MTC_UE_HARQ_FEEDBACK_H

#include "mtc-ue-dl-harq.h"
#include "mtc-ue-drx.h"
#include "mtc-ue-ul-harq.h"

#include "ns3/mtc-clock.h"

namespace ns3::mtc
{

/// Sends a UE's HARQ-ACK, on the PUCCH or piggybacked on its PUSCH (TS 36.213 10.1).
class UeHarqFeedback
{
  public:
    /// An acknowledgement that is planned or on the air.
    struct Ack
    {
        Span span;
        PucchPlace place;
        Grant grant;
        uint64_t controlId; ///< 0 unless it acknowledges the control bundle
    };

    UeHarqFeedback(const Link& link,
                   Air& air,
                   Events& events,
                   const UeDlHarq& downlink,
                   const UeUlHarq& uplink,
                   UeDrx& drx)
        : m_link(link),
          m_air(air),
          m_events(events),
          m_downlink(downlink),
          m_uplink(uplink),
          m_drx(drx)
    {
    }

    /// Works out the PUCCH resource of an acknowledgement, and plans to send it.
    /// \param control null for a configured grant
    /// \param content Content::Ack for the PDSCH, or Content::ControlAck
    void Plan(const Grant& grant, const Signal* control, const Timeline& timeline, Content content);

    /// The last acknowledgement that is planned for exactly `span`, or null. All that are due
    /// together go on its resource.
    const Ack* At(Span span) const;
    /// The subframes that acknowledgements take from a PUSCH in `pusch`. A PUSCH of one subframe
    /// loses none, as they are piggybacked on it.
    std::vector<Span> GapsIn(Span pusch) const;

    void ForgetBefore(Subframe t);

  private:
    void Send(Span span);

    const Link& m_link;
    Air& m_air;
    Events& m_events;
    const UeDlHarq& m_downlink;
    const UeUlHarq& m_uplink;
    UeDrx& m_drx;
    std::vector<Ack> m_acks;
};

} // namespace ns3::mtc

#endif // MTC_UE_HARQ_FEEDBACK_H

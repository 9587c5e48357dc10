// SPDX-License-Identifier: GPL-2.0-only

// The part of EnbRrc that serves a UE without connecting it: early data, and transmissions using
// PUR.

#include "mtc-enb-harq.h"
#include "mtc-enb-rrc.h"
#include "mtc-pur-manager.h"

#include "ns3/mtc-mobility-rules.h"

namespace ns3::mtc
{

void
EnbRrc::AwaitReply(UeContext& context)
{
    const UeConfig& ue = context.Config();
    if (context.hasEarlyData && context.request.expectsReply && ue.Scheme().downlinkEarlyData &&
        m_cell.mme.WaitingBytes(context.link->ueId) == 0)
    {
        // By then RRCConnectionResume can still be sent twice before the UE's timer expires.
        const Subframe deadline = context.contentionEnd -
                                  2 * ShortestContentionTimer(*ue.coverage) -
                                  SystemInfoPause(m_rules);
        if (deadline > CurrentSubframe())
        {
            context.replyDeadline = deadline;
            ReviewAt(context, deadline);
        }
    }
}

void
EnbRrc::NotifyReply(UeContext& context)
{
    context.replyDeadline = 0;
    ReviewAt(context, CurrentSubframe() + 1);
}

bool
EnbRrc::CompleteEarlyData(UeContext& context)
{
    const bool isPaged = context.request.isMtEarlyData;
    if (!(context.hasEarlyData || isPaged) || context.flows[UPLINK].bufferStatus.bytes > 0)
    {
        return false;
    }
    const UeConfig& ue = context.Config();
    const Settings& s = ue.Scheme();
    if (const int waiting = m_cell.mme.WaitingBytes(context.link->ueId); waiting > 0)
    {
        const int bytes = waiting + BytesOf(s, RrcMessage::Release) +
                          (s.connection == Procedure::Pur ? PurConfig::BYTES : 0);
        if (!(isPaged || s.downlinkEarlyData) || !s.HasStandardExchanges() ||
            context.adaptation.ChooseWhole(DOWNLINK, bytes, ue.coverage->dataCounts).prbs == 0)
        {
            return false;
        }
        context.flows[DOWNLINK].isIndivisible = true;
        m_cell.mme.ForwardPackets(context);
    }
    else if (context.request.expectsReply && !isPaged)
    {
        return false;
    }
    else if (m_cell.pur.StaysAsItIs(context) && SendPurFeedback(context, Grant::HARQ_ACK))
    {
        Remove(context);
        return true;
    }
    SendRelease(context);
    return true;
}

bool
EnbRrc::SendPurFeedback(UeContext& context, Grant::Kind kind)
{
    return m_cell.harq.SendFeedback(context.flows[UPLINK],
                                    0,
                                    kind,
                                    {CurrentSubframe(), context.contentionEnd});
}

} // namespace ns3::mtc

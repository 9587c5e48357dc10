// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-harq-feedback.h"

#include <algorithm>

namespace ns3::mtc
{

void
UeHarqFeedback::Plan(const Grant& grant,
                     const Signal* control,
                     const Timeline& timeline,
                     Content content)
{
    const bool isOfControl = content == Content::ControlAck;
    const Bundle& bundle = isOfControl ? timeline.controlAck : timeline.ack;
    const Span span = bundle.Extent();
    if (!At(span))
    {
        m_events.At(span.first, [this, span] { Send(span); });
    }
    // The resource follows from the subframe that the UE takes for the control bundle's last.
    const Footprint known =
        control ? Head(control->announced.empty() ? control->occupancy : control->announced,
                       grant.controlRepetitions)
                : Footprint();
    const Subframe answered = isOfControl ? timeline.control.Last() : timeline.dataEnd;
    m_acks.push_back({span,
                      m_link.config.cell->pucch.Ack(m_link.config, grant, known, answered, bundle),
                      grant,
                      isOfControl ? control->id : 0});
}

const UeHarqFeedback::Ack*
UeHarqFeedback::At(Span span) const
{
    const auto found = std::find_if(m_acks.rbegin(), m_acks.rend(), [=](const Ack& ack) {
        return ack.span == span;
    });
    return found == m_acks.rend() ? nullptr : &*found;
}

std::vector<Span>
UeHarqFeedback::GapsIn(Span pusch) const
{
    std::vector<Span> gaps;
    for (const Ack& ack : m_acks)
    {
        if (pusch.Length() > 1 && pusch.Overlaps(ack.span))
        {
            gaps.push_back(ack.span);
        }
    }
    return gaps;
}

void
UeHarqFeedback::ForgetBefore(Subframe t)
{
    const auto isPast = [t](const Ack& ack) { return ack.span.last < t; };
    m_acks.erase(std::remove_if(m_acks.begin(), m_acks.end(), isPast), m_acks.end());
}

void
UeHarqFeedback::Send(Span span)
{
    boost::container::small_vector<std::pair<const Ack*, UeDlHarq::Answer>, 4> answers;
    for (const Ack& ack : m_acks)
    {
        const bool hadDci = ack.grant.controlRepetitions > 0;
        const bool sendsNack =
            hadDci && m_link.config.Scheme().harqFeedback == HarqFeedback::AckNack;
        const auto answer = !(ack.span == span) ? std::nullopt
                            : ack.controlId > 0 ? UeDlHarq::Answer{true, ack.controlId}
                                                : m_downlink.AnswerTo(ack.grant);
        if (answer && !answer->decoded && hadDci)
        {
            m_drx.NotifyFailedPdsch(span.last);
        }
        if (answer && (answer->decoded || sendsNack))
        {
            answers.emplace_back(&ack, *answer);
        }
    }

    // A bundle has one bit. The count in the last DCI shows whether the UE has missed an earlier
    // one.
    const int bundled =
        answers.empty() || answers.back().first->grant.bundled == 0 ? 0 : int(answers.size());
    if (bundled > 0)
    {
        const auto isDecoded = [](const auto& answer) { return answer.second.decoded; };
        answers.back().second.decoded = answers.back().first->grant.bundled == bundled &&
                                        std::all_of(answers.begin(), answers.end(), isDecoded);
        answers.erase(answers.begin(), answers.end() - 1);
        if (!answers[0].second.decoded)
        {
            m_drx.NotifyFailedPdsch(span.last);
        }
    }
    const Footprint* pusch = m_uplink.DataAt(span);
    if (!pusch && !answers.empty())
    {
        m_air.Displace(m_link, span);
    }
    for (const auto& [ack, answer] : answers)
    {
        const Ack* last = answers.back().first;
        Signal signal(m_link,
                      pusch ? PhyChannel::Pusch : PhyChannel::Pucch,
                      ack->controlId > 0 ? Content::ControlAck : Content::Ack,
                      pusch ? *pusch : last->place.footprint,
                      m_link.config.ackRepetitions);
        signal.isPiggybacked = pusch || ack != last;
        signal.pucchIndex = signal.isPiggybacked ? -1 : last->place.index;
        signal.grant = ack->grant;
        signal.causeId = answer.dataId;
        signal.ack = answer.decoded;
        signal.isBundled = bundled > 0;
        signal.blocks = int8_t(std::max(bundled, 1));
        signal.ackBits = int(answers.size());
        m_air.Send(std::move(signal));
    }
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-auditor-plan.h"

#include "mtc-auditor-frame.h"

#include <algorithm>

namespace ns3::mtc::test
{

namespace
{

const Settings&
PhoneSettings()
{
    static const Settings settings = [] {
        Settings s;
        s.pdschDelay = 0;
        return s;
    }();
    return settings;
}

} // namespace

Plan::Plan(const Log& log, const MtcTransmission& any)
    : s(IsCe(any) ? log.settings : PhoneSettings()),
      controlCounts(IsCe(any) ? s.controlRepetitions[any.ceLevel] : Counts{1}),
      dataCounts(IsCe(any) ? s.dataRepetitions[any.ceLevel] : Counts{1}),
      ackCounts(IsCe(any) ? s.ackRepetitions[any.ceLevel] : Counts{1}),
      m_log(log),
      m_any(any),
      m_yields(s.harqProcesses == 1 && s.controlDataCollision != ControlDataCollision::Defer &&
               s.controlDataCollision != ControlDataCollision::Ignore),
      m_period(s.controlPeriod == AUTO ? controlCounts.back() : s.controlPeriod)
{
    for (Subframe from = 0; from < 40 && m_yields && s.controlPeriod == AUTO; ++from)
    {
        m_period = std::max(
            m_period,
            4 * int(Walk(PhyChannel::Pdcch, from, controlCounts.back()).back() - from + 1));
    }
}

bool
Plan::IsValid(PhyChannel channel, Subframe t) const
{
    if (channel == PhyChannel::Pdcch && s.ceControlChannel != CeControlChannel::Pdcch)
    {
        channel = PhyChannel::Epdcch;
    }
    else if (channel == PhyChannel::Pdsch && s.specialSubframeRule == SpecialSubframeRule::Puncture)
    {
        channel = PhyChannel::Pdcch;
    }
    // Whether a normal UE's downlink has room is checked by itself, on its own carrier.
    const bool isOwn = !IsCe(m_any) && DirectionOf(channel) == DOWNLINK;
    return s.validSubframes[t % s.validSubframes.size()] == '1' &&
           (isOwn || Carries(m_log.settings, 0, channel, t));
}

Subframes
Plan::After(PhyChannel channel, Subframe n, int count) const
{
    return Walk(channel, Follows(m_log.settings, 0, channel, n, s.ackDelay), count);
}

Subframes
Plan::Walk(PhyChannel channel, Subframe from, int count) const
{
    Subframes subframes;
    for (; int(subframes.size()) < count; ++from)
    {
        if (IsValid(channel, from))
        {
            subframes.push_back(from);
        }
    }
    return subframes;
}

bool
Plan::IsOccasion(const MtcTransmission& grant, Subframe t) const
{
    const auto place = std::find(controlCounts.begin(), controlCounts.end(), grant.repetitions) -
                       controlCounts.begin();
    const int64_t rnti =
        grant.rnti - (s.repetitionIndication == RepetitionIndication::Rnti ? place : 0);
    return t % m_period == (s.controlOffset == PER_UE ? rnti % m_period : s.controlOffset);
}

bool
Plan::IsControlStart(const MtcTransmission& grant) const
{
    int passed = 0;
    for (Subframe occasion = grant.span.first;
         occasion >= 0 && passed + grant.repetitions <= controlCounts.back();)
    {
        if (IsOccasion(grant, occasion) && passed % grant.repetitions == 0)
        {
            return true;
        }
        --occasion;
        passed += occasion >= 0 && IsValid(PhyChannel::Pdcch, occasion);
    }
    return false;
}

Subframe
Plan::ControlEnd(const MtcTransmission& grant, int count) const
{
    using Way = RepetitionIndication;
    const Way way = s.repetitionIndication;
    const bool inDoubt = way == Way::None ? controlCounts.size() > 1
                                          : (way == Way::NominalFlag || way == Way::DciSize) &&
                                                controlCounts.size() > 2;
    const bool fromEnd = s.dataTiming == DataTiming::AfterControl ||
                         s.dataTiming == DataTiming::AfterControlAck ||
                         s.grant == GrantScheme::SemiPersistent;
    const Subframe end = Walk(PhyChannel::Pdcch, grant.span.first, count).back();
    if (way != Way::AssumeMaximum && (fromEnd || !inDoubt))
    {
        return end;
    }
    Subframe occasion = grant.span.first;
    while (occasion > 0 && !IsOccasion(grant, occasion))
    {
        --occasion;
    }
    return std::max(end, Walk(PhyChannel::Pdcch, occasion, controlCounts.back()).back());
}

Subframe
Plan::DataStart(const MtcTransmission& grant, int count, Subframe sent) const
{
    const Settings& cell = m_log.settings;
    const Subframe n = ControlEnd(grant, count);
    const bool downlink = grant.content == Content::DlGrant;
    if (!IsCe(grant) && !downlink)
    {
        return cell.tddConfig == 0 && sent == n + 7 ? sent
               : PuschLag(cell, n) > 0              ? n + PuschLag(cell, n)
                                                    : 0;
    }
    if (grant.grantedCarrier > 0 && cell.crossCarrier >= CrossCarrier::CrossSubframe)
    {
        Subframe reached = n;
        while (reached < sent && KindOf(cell, 0, reached + 1) == 'U')
        {
            ++reached;
        }
        return reached;
    }
    Subframe offset = s.dataStartOffset == AUTO ? controlCounts.back() : s.dataStartOffset;
    for (Subframe from = 0; from < 40 && s.dataStartOffset == AUTO && s.tddConfig != FDD; ++from)
    {
        offset =
            std::max(offset, Walk(PhyChannel::Pdcch, from, controlCounts.back()).back() - from + 1);
    }
    Subframe start =
        downlink ? grant.span.first : Follows(cell, 0, PhyChannel::Pusch, n, s.puschDelay);
    if (s.dataTiming == DataTiming::AfterControl && downlink)
    {
        start = n + s.pdschDelay;
    }
    if (s.dataTiming == DataTiming::AfterControlAck)
    {
        const int length =
            m_log.ackLengths.count(grant.ueId) > 0 ? m_log.ackLengths.at(grant.ueId) : ackCounts[0];
        start = std::max(start, After(PhyChannel::Pucch, n, length).back() + 4);
    }
    if (s.dataTiming == DataTiming::FromControlStart || s.dataTiming == DataTiming::Periodic)
    {
        start = std::max(start, grant.span.first + offset);
    }
    while (s.dataTiming == DataTiming::Periodic &&
           (start <= n || start % (s.dataPeriod == AUTO ? m_period : s.dataPeriod) != s.dataOffset))
    {
        ++start;
    }
    return start;
}

bool
Plan::DropsCopies(const MtcTransmission& data) const
{
    return data.channel == PhyChannel::Pdsch && s.pbchCollision == PbchCollision::Drop &&
           TouchesCentre(m_log, data);
}

Subframes
Plan::Data(const MtcTransmission* grant, int count, const MtcTransmission& data, int length) const
{
    const bool downlink = data.channel == PhyChannel::Pdsch;
    const bool postpones =
        downlink && s.pbchCollision == PbchCollision::Postpone && TouchesCentre(m_log, data);
    const Subframe start = grant ? DataStart(*grant, count, data.span.first) : data.span.first;
    Subframes subframes;
    int windowLeft = 0;
    for (Subframe t = grant ? grant->span.first : start; int(subframes.size()) < length; ++t)
    {
        if (grant && downlink && m_yields && t > grant->span.first && IsOccasion(*grant, t))
        {
            windowLeft = controlCounts.back();
            if (s.controlDataCollision == ControlDataCollision::AbortData && !subframes.empty())
            {
                break;
            }
        }
        const bool paused = windowLeft > 0;
        windowLeft -= paused && IsValid(PhyChannel::Pdcch, t);
        const bool retuning = s.hoppingInterval > 0 &&
                              t % (s.hoppingInterval + s.retuneSubframes) >= s.hoppingInterval;
        if (t >= start && IsValid(data.channel, t) && !paused && !retuning &&
            !(postpones && IsCopySubframe(m_log, t)))
        {
            subframes.push_back(t);
        }
    }
    return subframes;
}

Subframe
Plan::DataEnd(const MtcTransmission* grant, const MtcTransmission& data) const
{
    const bool atLargest = grant && data.channel == PhyChannel::Pdsch &&
                           s.dataIndication == DataIndication::AssumeMaximum;
    return Data(grant,
                grant ? grant->repetitions : 0,
                data,
                atLargest ? dataCounts.back() : data.repetitions)
        .back();
}

Subframe
Plan::AckStart(const MtcTransmission* grant, const MtcTransmission& data) const
{
    const int count = grant ? grant->repetitions : 0;
    const Subframe end = DataEnd(grant, data);
    const PhyChannel channel =
        data.channel == PhyChannel::Pdsch ? PhyChannel::Pucch : PhyChannel::Phich;
    Subframe start = Follows(m_log.settings,
                             data.carrier,
                             channel,
                             std::max(end, grant ? ControlEnd(*grant, count) : 0),
                             s.ackDelay);
    while ((grant && start < grant->span.first + s.ackStartOffset) ||
           (s.ackPeriod > 0 && start % s.ackPeriod != s.ackOffset))
    {
        ++start;
    }
    return Walk(channel, start, 1)[0];
}

} // namespace ns3::mtc::test

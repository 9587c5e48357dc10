// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-auditor-plan.h"

#include "mtc-auditor-frame.h"

#include <algorithm>

namespace ns3::mtc::test
{

namespace
{

bool
IsPaging(const MtcTransmission& t)
{
    return t.space == SearchSpace::Paging || t.content == Content::Paging;
}

/// Whether `t` is a DCI in a Type 2 common search space that has an Rmax and a period of its own.
bool
IsInAccessSpace(const Settings& s, const MtcTransmission& t)
{
    return t.channel == PhyChannel::Mpdcch && t.space == SearchSpace::Access &&
           s.controlPeriod == AUTO && !s.YieldsToControl() &&
           (t.common || (s.repetitionIndication == RepetitionIndication::DciField &&
                         s.dataTiming == DataTiming::AfterControl));
}

Counts
ControlCountsOf(const Settings& s, const MtcTransmission& t, int rmaxOfPaging, int rmaxOfAccess)
{
    if (!IsPaging(t) || !s.UsesMpdcch())
    {
        Counts counts = IsCe(t) ? s.controlRepetitions[t.ceLevel] : Counts{1};
        if (rmaxOfAccess > 0 && rmaxOfAccess != counts.back())
        {
            // TS 36.213 Table 9.1.5-3
            counts = {rmaxOfAccess / 8, rmaxOfAccess / 4, rmaxOfAccess / 2, rmaxOfAccess};
            counts.erase(std::remove(counts.begin(), counts.end(), 0), counts.end());
        }
        return counts;
    }
    // TS 36.213 Table 9.1.5-4
    const std::map<int, Counts> sets{{1, {1}},
                                     {2, {1, 2}},
                                     {4, {1, 2, 4}},
                                     {8, {1, 2, 4, 8}},
                                     {16, {1, 4, 8, 16}},
                                     {32, {1, 4, 16, 32}},
                                     {64, {2, 8, 32, 64}},
                                     {128, {2, 16, 64, 128}},
                                     {2048, {2, 16, 64, 256}}};
    return sets.lower_bound(rmaxOfPaging)->second;
}

/// The Rmax of the Type 2 common search space, or 0 if `t` is not in one.
int
RmaxOfAccess(const Log& log, const MtcTransmission& t)
{
    const Settings& s = log.SettingsOf(t);
    return IsInAccessSpace(s, t) ? s.raRepetitions[t.ceLevel] : 0;
}

Counts
DataCountsOf(const Settings& s, const MtcTransmission& t)
{
    if (!IsCe(t))
    {
        return {1};
    }
    const bool isPusch = t.channel == PhyChannel::Pusch;
    if (isPusch && !s.puschRepetitions[t.ceLevel].empty())
    {
        return s.puschRepetitions[t.ceLevel];
    }
    Counts counts = s.dataRepetitions[t.ceLevel];
    for (int count : {2, 4, 8, 12, 16, 24, 32}) // TS 36.213 Table 8-2b
    {
        const auto place = std::lower_bound(counts.begin(), counts.end(), count);
        if (isPusch && s.extraPuschRepetitions && s.UsesMpdcch() && t.ceLevel < 2 &&
            place != counts.begin() && place != counts.end() && *place != count)
        {
            counts.insert(place, count);
        }
    }
    return counts;
}

Counts
AckCountsOf(const Settings& s, const MtcTransmission& t)
{
    Counts counts = IsCe(t) ? s.ackRepetitions[t.ceLevel] : Counts{1};
    if (s.extraPucchRepetitions && s.UsesMpdcch() && t.ceLevel == 3 && counts.back() == 32)
    {
        counts.insert(counts.end(), {64, 128});
    }
    return counts;
}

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
    : s(any.common  ? log.InForceFor(any).commonSettings
        : IsCe(any) ? log.SettingsOf(any)
                    : PhoneSettings()),
      controlCounts(
          ControlCountsOf(s, any, log.SettingsOf(any).PagingRmax(), RmaxOfAccess(log, any))),
      dataCounts(DataCountsOf(s, any)),
      ackCounts(AckCountsOf(s, any)),
      m_log(log),
      m_any(any),
      m_paging(IsPaging(any)),
      m_yields(s.harqProcesses == 1 && s.controlDataCollision != ControlDataCollision::Defer &&
               s.controlDataCollision != ControlDataCollision::Ignore),
      m_period(s.controlPeriod == AUTO ? controlCounts.back() : s.controlPeriod)
{
    // A random access response is in the search space of its level's UEs.
    m_yields = m_yields || (any.common && log.SettingsOf(any).YieldsToControl());
    if (s.UsesMpdcch() && s.controlPeriod == AUTO && !m_yields)
    {
        m_period = MpdcchPeriod();
    }
    for (Subframe from = 0; from < 40 && m_yields && s.controlPeriod == AUTO; ++from)
    {
        m_period = std::max(
            m_period,
            4 * int(Walk(PhyChannel::Pdcch, from, controlCounts.back()).back() - from + 1));
    }
    m_yields = m_yields && !any.common;
    m_period = m_paging ? 1 : m_period;
}

bool
Plan::FillsSpecial() const
{
    // TS 36.213 9.1.5
    const bool repeats = IsCe(m_any) && s.controlRepetitions[m_any.ceLevel].back() > 1;
    const std::string configs = repeats ? "348" : "1234678";
    return !IsModeB(s, m_any) && !m_paging && s.specialSubframeConfig < 10 &&
           configs.find(char('0' + s.specialSubframeConfig)) != std::string::npos;
}

int
Plan::MpdcchPeriod() const
{
    const int largest = controlCounts.back();
    Subframe window = 0;
    for (Subframe from = 0; from < 40; ++from)
    {
        window = std::max(window, Walk(PhyChannel::Pdcch, from, largest).back() - from + 1);
    }
    const std::vector<int> halves{0, 2, 3, 4, 5, 8, 10, 16, 20, 40};
    const bool isGiven = s.searchSpaceFactor > 0 && RmaxOfAccess(m_log, m_any) == 0;
    for (int twice : isGiven ? std::vector{halves[s.searchSpaceFactor]} : halves)
    {
        const bool exists = s.tddConfig == FDD ? twice < 40 : twice % 2 == 0;
        if (isGiven || (exists && twice * largest % 2 == 0 && twice * largest >= 2 * window))
        {
            return twice * largest / 2;
        }
    }
    return int(window);
}

bool
Plan::IsValid(PhyChannel channel, Subframe t) const
{
    const bool counted =
        channel == PhyChannel::Pdsch && s.specialSubframeRule == SpecialSubframeRule::Puncture;
    if (s.UsesMpdcch() && DirectionOf(channel) == DOWNLINK && KindOf(s, 0, t) == 'S' && !counted &&
        !FillsSpecial())
    {
        return false;
    }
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
    const std::string& valid = DirectionOf(channel) == UPLINK && !s.validUplinkSubframes.empty()
                                   ? s.validUplinkSubframes
                                   : s.validSubframes;
    return valid[t % valid.size()] == '1' && (isOwn || Carries(m_log.settings, 0, channel, t));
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
    return m_paging ||
           t % m_period == (s.controlOffset == PER_UE ? rnti : s.controlOffset) % m_period;
}

bool
Plan::IsControlStart(const MtcTransmission& grant) const
{
    int passed = 0;
    for (Subframe occasion = StartOf(grant);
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
    const Subframe end = Walk(PhyChannel::Pdcch, StartOf(grant), count).back();
    if (way != Way::AssumeMaximum && (fromEnd || !inDoubt))
    {
        return end;
    }
    Subframe occasion = StartOf(grant);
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
        downlink ? StartOf(grant) : Follows(cell, 0, PhyChannel::Pusch, n, s.puschDelay);
    if (s.dataTiming == DataTiming::AfterControl && downlink)
    {
        start =
            s.UsesMpdcch() ? Walk(PhyChannel::Pdsch, n + 1, s.pdschDelay).back() : n + s.pdschDelay;
    }
    if (s.dataTiming == DataTiming::AfterControlAck)
    {
        const int length =
            m_log.ackLengths.count(grant.ueId) > 0 ? m_log.ackLengths.at(grant.ueId) : ackCounts[0];
        start = std::max(start, After(PhyChannel::Pucch, n, length).back() + 4);
    }
    if (s.dataTiming == DataTiming::FromControlStart || s.dataTiming == DataTiming::Periodic)
    {
        start = std::max(start, StartOf(grant) + offset);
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

void
Plan::DropGaps(Subframes& pusch) const
{
    const bool pauses = s.uplinkGaps && s.tddConfig == FDD && IsModeB(s, m_any);
    const auto inGap = [=, first = pusch.at(0)](Subframe u) {
        return pauses && (u - first) % 296 >= 256;
    };
    pusch.erase(std::remove_if(pusch.begin(), pusch.end(), inGap), pusch.end());
}

Subframes
Plan::DataFrom(Subframe start, const MtcTransmission& data) const
{
    Subframes subframes = DataAt(start, nullptr, data, LengthOf(m_log, data));
    DropGaps(subframes);
    return subframes;
}

Subframes
Plan::Data(const MtcTransmission* grant, int count, const MtcTransmission& data, int length) const
{
    return DataAt(grant ? DataStart(*grant, count, data.span.first) : data.span.first,
                  grant,
                  data,
                  length);
}

Subframes
Plan::OfBlock(const Subframes& all,
              const MtcTransmission& grant,
              const MtcTransmission& data,
              int part) const
{
    const size_t length = all.size() / grant.blocks;
    const size_t turn = data.resourceUnits > 0 ? PassOf(data) : IsModeB(s, data) ? 4 : 1;
    const size_t run = s.multiTbInterleaving && length % turn == 0 ? turn : length;
    Subframes own;
    for (size_t first = part * run; first < all.size(); first += run * grant.blocks)
    {
        own.insert(own.end(), all.begin() + ptrdiff_t(first), all.begin() + ptrdiff_t(first + run));
    }
    return own;
}

Subframe
Plan::AckStartAmongBlocks(const MtcTransmission& grant,
                          const MtcTransmission& data,
                          int length) const
{
    const Subframes all = Data(&grant, grant.repetitions, data, grant.blocks * data.repetitions);
    const bool isInterleaved =
        OfBlock(all, grant, data, 0).back() > OfBlock(all, grant, data, 1).front();
    Subframe earliest = s.duplex == Duplex::HalfB || isInterleaved ? all.back() + 2 : 0;
    for (int block = 0;; ++block)
    {
        if (grant.isBundled && block % 4 != 3 && block + 1 < grant.blocks)
        {
            continue; // Table 7.3-1, for the largest bundles
        }
        const Subframes ack = Walk(PhyChannel::Pucch,
                                   std::max(OfBlock(all, grant, data, block).back() + 4, earliest),
                                   length);
        if (block >= data.part)
        {
            return ack[0];
        }
        earliest = ack.back() + 1;
    }
}

Subframes
Plan::DataAt(Subframe start,
             const MtcTransmission* grant,
             const MtcTransmission& data,
             int length) const
{
    const bool downlink = data.channel == PhyChannel::Pdsch;
    const bool postpones =
        downlink && s.pbchCollision == PbchCollision::Postpone && TouchesCentre(m_log, data);

    Subframes subframes;
    int windowLeft = 0;
    for (Subframe t = grant ? StartOf(*grant) : start; int(subframes.size()) < length; ++t)
    {
        if (grant && downlink && m_yields && t > StartOf(*grant) && IsOccasion(*grant, t))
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
Plan::AckStart(const MtcTransmission* grant, const MtcTransmission& data, int length) const
{
    if (grant && grant->blocks > 1)
    {
        return AckStartAmongBlocks(*grant, data, length);
    }
    const int count = grant ? grant->repetitions : 0;
    const Subframe end = DataEnd(grant, data);
    const PhyChannel channel =
        data.channel == PhyChannel::Pdsch ? PhyChannel::Pucch : PhyChannel::Phich;
    Subframe start = Follows(m_log.settings,
                             data.carrier,
                             channel,
                             std::max(end, grant ? ControlEnd(*grant, count) : 0),
                             grant && grant->ackDelay > 0 ? grant->ackDelay : s.ackDelay);
    while ((grant && start < StartOf(*grant) + s.ackStartOffset) ||
           (s.ackPeriod > 0 && start % s.ackPeriod != s.ackOffset))
    {
        ++start;
    }
    return Walk(channel, start, 1)[0];
}

} // namespace ns3::mtc::test

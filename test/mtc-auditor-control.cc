// SPDX-License-Identifier: GPL-2.0-only

// Search spaces, the size of the control region, and the PUCCH resources that follow from them.

#include "mtc-auditor-frame.h"
#include "mtc-auditor-plan.h"

#include <algorithm>
#include <set>

namespace ns3::mtc::test
{

namespace
{

/// The CCEs, or the numbers in its set of the ECCEs, that a grant has in a subframe.
std::set<int>
ElementsAt(const Log& log, const MtcTransmission& t, Subframe u)
{
    std::set<int> elements;
    for (const Segment& segment : t.occupancy)
    {
        for (int unit = segment.firstUnit;
             unit < segment.firstUnit + segment.units && segment.span.Contains({u, u});
             ++unit)
        {
            const Mask set = log.epdcchSets.at(t.cellId);
            const int ecce =
                (set >> unit / 4 & 1) != 0 ? 4 * CountOf(set & MaskOf(0, unit / 4)) + unit % 4 : -1;
            elements.insert(segment.grid == Grid::Ecce ? ecce : unit);
        }
    }
    return elements;
}

int
AllElements(const Log& log, PhyChannel channel, int cfi)
{
    return channel == PhyChannel::Mpdcch   ? 24
           : channel == PhyChannel::Epdcch ? 4 * CountOf(log.epdcchSets[0])
                                           : log.cces.at(cfi - 1);
}

/// The fewest that any subframe of a grant has.
int
FewestElements(const Log& log, const MtcTransmission& t)
{
    int fewest = t.channel == PhyChannel::Epdcch ? AllElements(log, t.channel, t.cfi) : 1000;
    for (Subframe u : t.channel == PhyChannel::Pdcch ? SubframesOf(t) : std::vector<Subframe>())
    {
        fewest = std::min(fewest, CcesIn(log.settings, t.carrier, t.cfi, u));
    }
    return fewest;
}

/// The candidates at a grant's level, before any are shared out among counts.
int
UsualCandidates(const Log& log, const MtcTransmission& t)
{
    const Settings& s = log.settings;
    const bool onEpdcch = t.channel == PhyChannel::Epdcch;
    const ControlMonitoring ce = s.ceControlChannel == CeControlChannel::Epdcch
                                     ? ControlMonitoring::Epdcch
                                     : ControlMonitoring::Pdcch;
    const ControlMonitoring monitoring = IsCe(t) ? ce
                                         : log.monitoring.count(t.ueId) > 0
                                             ? log.monitoring.at(t.ueId)
                                             : s.controlMonitoring;
    if (monitoring == (onEpdcch ? ControlMonitoring::Pdcch : ControlMonitoring::Epdcch))
    {
        return 0;
    }
    if (t.aggregation == 12 || t.aggregation == 24)
    {
        return IsCe(t) && onEpdcch ? 24 / t.aggregation : 0;
    }
    const int prbs = CountOf(log.epdcchSets[0]);
    Counts counts = IsCe(t) ? Counts() : onEpdcch ? s.epdcchCandidates : s.pdcchCandidates;
    if (counts.empty())
    {
        counts = monitoring == ControlMonitoring::Both ? Counts{3, 3, 1, 1}
                 : !onEpdcch                           ? Counts{6, 6, 2, 2}
                 : prbs < 4                            ? Counts{8, 4, 2, 1}
                 : prbs < 8                            ? Counts{4, 5, 4, 2, 1}
                                                       : Counts{4, 4, 4, 2, 2};
    }
    counts.resize(5);
    return counts[std::lround(std::log2(t.aggregation))];
}

bool
IsCandidate(const Log& log, const MtcTransmission& t, int m, int candidates)
{
    const CandidateRule rule = IsCe(t) ? log.settings.candidateRule : CandidateRule::SameCces;
    const int all = FewestElements(log, t);
    const int field = t.grantedCarrier - t.carrier;
    const int step = t.channel == PhyChannel::Epdcch
                         ? m * all / (t.aggregation * candidates) + field
                         : m + field * candidates;
    for (Subframe u : SubframesOf(t))
    {
        const Subframe hashed = rule == CandidateRule::SameCces    ? t.span.first
                                : rule == CandidateRule::FixedHash ? 0
                                                                   : u;
        int64_t y = t.rnti;
        for (Subframe k = hashed - hashed % 10; k <= hashed; ++k)
        {
            y = y * 39827 % 65537;
        }
        const int first = t.aggregation * int((y + step) % (all / t.aggregation));
        const std::set<int> elements = ElementsAt(log, t, u);
        if (int(elements.size()) != t.aggregation || *elements.begin() != first ||
            *elements.rbegin() != first + t.aggregation - 1)
        {
            return false;
        }
    }
    return true;
}

void
AuditSearchSpace(const Log& log, const MtcTransmission& t, Faults& faults)
{
    const Settings& s = t.common ? log.commonSettings : log.settings;
    const auto isCommon = [&](const Segment& cces) {
        return cces.grid == Grid::Cce && t.aggregation >= 4 &&
               cces.firstUnit % t.aggregation == 0 && cces.firstUnit + cces.units <= 16;
    };
    if (t.space == SearchSpace::Common)
    {
        faults.Unless(!IsCe(t) && t.grantedCarrier == 0 && t.aggregation <= 8 &&
                          isCommon(t.occupancy[0]) &&
                          t.occupancy[0].firstUnit + t.aggregation <= FewestElements(log, t),
                      t,
                      "outside the common search space");
        return;
    }
    if (t.channel == PhyChannel::Mpdcch ||
        (t.common && std::all_of(t.occupancy.begin(), t.occupancy.end(), isCommon)))
    {
        return;
    }
    const bool split = IsCe(t) && s.repetitionIndication == RepetitionIndication::SearchSpace;
    const Counts counts = split ? s.controlRepetitions[t.ceLevel] : Counts{t.repetitions};
    const int64_t turn = s.searchSpaceSplit == SearchSpaceSplit::Alternating ? t.span.first : 0;

    const int usual = UsualCandidates(log, t);
    const int wanted =
        std::max<int>(IsCe(t) && s.candidateRule == CandidateRule::FirstCandidate ? 1 : usual,
                      counts.size());
    const int candidates =
        usual == 0 ? 0 : std::min(wanted, FewestElements(log, t) / t.aggregation);
    // Where there are fewer candidates than counts, the longest counts share them.
    const int owners = std::min(int(counts.size()), candidates);
    const int64_t own =
        owners - (counts.end() - std::find(counts.begin(), counts.end(), t.repetitions));
    bool found = false;
    for (int m = 0; own >= 0 && m < candidates; ++m)
    {
        found = found || ((own + turn - m) % owners == 0 && IsCandidate(log, t, m, candidates));
    }
    faults.Unless(found, t, "outside the search space");
}

/// The largest CFI that a cell may send: a fixed start of the EPDCCH limits a dynamic one.
int
HighestCfi(const Settings& s)
{
    const bool limited = s.epdcchStart == EpdcchStart::Fixed && s.epdcchStartSymbol != AUTO &&
                         s.NormalUesUseEpdcch();
    return s.cfi != DYNAMIC ? s.cfi : limited ? s.epdcchStartSymbol - (s.prbs == 6) : 3;
}

/// What a DCI can say of its PDSCHs' PRBs.
void
AuditAllocations(const Log& log, Faults& faults)
{
    std::map<uint64_t, Mask> byDci;
    for (const MtcTransmission& t : log.On(PhyChannel::Pdsch))
    {
        if (const MtcTransmission* grant = log.Find(t.causeId); grant && !IsCe(t))
        {
            const Mask prbs = UnitsOf(t);
            faults.Unless(byDci.try_emplace(grant->id, prbs).first->second == prbs,
                          t,
                          "one DCI with two allocations");
            faults.Unless(grant->space != SearchSpace::Common ||
                              prbs == MaskOf(LowestOf(prbs), CountOf(prbs)),
                          t,
                          "format 1A with scattered PRBs");
        }
    }
}

void
AuditCfi(const Log& log, Faults& faults)
{
    const Settings& s = log.settings;
    std::map<std::pair<uint32_t, Subframe>, int> announced;
    for (const MtcTransmission& t : log.transmissions)
    {
        if (t.cfi > 0 && !IsCe(t) && (t.carrier == 0 || s.crossCarrier == CrossCarrier::Off))
        {
            const int cfi = announced.try_emplace({GridOf(t), t.span.first}, t.cfi).first->second;
            faults.Unless(t.cfi == cfi &&
                              cfi == CfiIn(s, s.cfi == DYNAMIC ? cfi : s.cfi, t.span.first),
                          t,
                          "not the subframe's CFI");
            faults.Unless(t.cfi <= HighestCfi(s), t, "the control region reaches the EPDCCH");
        }
    }
    for (const MtcTransmission& t : log.transmissions)
    {
        for (Subframe u : t.cfi > 0 && IsCe(t) ? SubframesOf(t) : std::vector<Subframe>())
        {
            const int assumed = CfiIn(s, s.ceCfi, u);
            const int cfi = announced.try_emplace({GridOf(t), u}, assumed).first->second;
            faults.Unless(t.cfi == s.ceCfi &&
                              (t.channel == PhyChannel::Pdcch ? cfi == assumed : cfi <= assumed),
                          t,
                          "the CFI is not what CE UEs assume");
        }
    }
}

int
UnitOf(int index, int spacing)
{
    const int perCover = 12 / spacing;
    return index / perCover * 12 + index % perCover * spacing + index / perCover % 3 % spacing;
}

/// The place of element `e` of the `m`-th of `size` subframes (TS 36.213 10.1.3.1).
int
InSet(const Log& log, int e, int m, int size)
{
    const auto border = [&](int c) { return std::max(0, log.settings.prbs * (12 * c - 4) / 36); };
    int c = 0;
    while (!(border(c) <= e && e < border(c + 1)))
    {
        ++c;
    }
    return (size - m - 1) * border(c) + m * border(c + 1) + e;
}

/// Grants across subframes add places of their own to the standard's sets.
bool
HasUsualSets(const Settings& s)
{
    return s.crossCarrier < CrossCarrier::CrossSubframe;
}

bool
IsNormalIndex(const Log& log, const MtcTransmission& grant, int c, const MtcTransmission& ack)
{
    const Settings& s = log.settings;
    const int index = ack.pucchIndex;
    const std::vector<int> set = AnsweredIn(s, ack.span.first);
    const auto m =
        int(std::find(set.begin(), set.end(), ack.span.first - grant.span.first) - set.begin());
    const int inRegion = s.pucchSeparation == PucchSeparation::MirroredSwapped
                             ? s.pucchOffset - 1 - index
                             : index - s.pucchOffset;
    int place = inRegion;
    while (place >= 0 && InSet(log, place, m, int(set.size())) != inRegion)
    {
        --place;
    }
    if (grant.channel == PhyChannel::Pdcch)
    {
        return place == c;
    }
    switch (s.epdcchPucch)
    {
    case EpdcchPucch::AfterActualCces:
        return place == CcesIn(s, 0, grant.cfi, grant.span.first) + c;
    case EpdcchPucch::AfterMaximumCces:
        return place == log.cces[2] + c;
    case EpdcchPucch::SharedWithIndicator:
        return place >= std::max(c - 2, 0) && place <= c + 1;
    default:
        return s.epdcchPucchOffset != AUTO
                   ? index == s.epdcchPucchOffset + m * FewestElements(log, grant) + c
                   : place == log.cces[HighestCfi(s) - 1] + c;
    }
}

/// The indices of a CE UE's acknowledgement: the implied one, and the one that it overflows to.
std::pair<int, int>
CeIndices(const Log& log,
          const MtcTransmission& t,
          const MtcTransmission& grant,
          int c,
          Subframe answered,
          int shift)
{
    const Settings& s = log.settings;
    const Subframe due = Follows(s, 0, PhyChannel::Pucch, answered, 4);
    const std::vector<int> set = AnsweredIn(s, due);
    const auto m = int(std::find(set.begin(), set.end(), due - answered) - set.begin());
    if (s.pucchSeparation == PucchSeparation::Shared)
    {
        const int index = s.pucchOffset + InSet(log, c, m, int(set.size()));
        return {index, index};
    }
    std::set<int> counts;
    for (const Counts& level : s.ackRepetitions)
    {
        counts.insert(level.begin(), level.end());
    }
    const int elements = AllElements(log, grant.channel, s.ceCfi);
    const bool byLevel = s.ccesPerPucch == BY_AGGREGATION;
    const int perIndex = byLevel ? grant.aggregation : s.ccesPerPucch;
    const int part = byLevel ? elements : (elements + perIndex - 1) / perIndex;
    const int margin = s.UsesMpdcch() ? 2 : 0;
    const int size =
        2 * margin +
        part * int(AnsweredIn(s, 2).size()); // No set is larger than that of subframe 2.
    const int before =
        s.pucchPerLevel ? int(std::distance(counts.begin(), counts.find(t.repetitions))) : 0;
    const int rntis = s.repetitionIndication == RepetitionIndication::Rnti
                          ? int(s.controlRepetitions[t.ceLevel].size())
                          : 1;
    const bool given = s.pucchSeparation == PucchSeparation::Explicit;
    const int implied =
        before * size + (given ? t.rnti / rntis % size : m * part + c / perIndex + margin + shift);
    const int rest = s.pucchOverflow && !given
                         ? (s.pucchPerLevel ? int(counts.size()) : 1) * size + t.rnti / rntis % size
                         : implied;

    // A mirror's axis moves to the border of a cover if the spacings differ.
    const bool down = s.pucchSeparation == PucchSeparation::Mirrored;
    const double covers = s.pucchOffset * s.pucchDeltaShift / 12.0;
    const int axis =
        s.pucchDeltaShift == s.cePucchDeltaShift
            ? s.pucchOffset
            : int(down ? std::floor(covers) : std::ceil(covers)) * 12 / s.cePucchDeltaShift;
    const int start = s.cePucchOffset != AUTO ? s.cePucchOffset : axis;
    return down ? std::pair(axis - 1 - implied, axis - 1 - rest)
                : std::pair(start + implied, start + rest);
}

void
AuditPucch(const Log& log, const MtcTransmission& t, Faults& faults)
{
    const Settings& s = log.settings;
    const bool ceSide =
        IsCe(t) && t.content != Content::Sr && s.pucchSeparation != PucchSeparation::Shared;
    const int spacing = ceSide ? s.cePucchDeltaShift : s.pucchDeltaShift;
    const int unit = t.occupancy[0].firstUnit;
    faults.Unless(unit == UnitOf(t.pucchIndex, spacing), t, "PUCCH not where its index lies");
    faults.Unless((unit <= UnitOf(s.srResources - 1, s.pucchDeltaShift)) ==
                      (t.content == Content::Sr),
                  t,
                  "in the wrong region");

    const MtcTransmission* cause = log.Find(t.causeId);
    const MtcTransmission* grant = cause && !IsGrant(*cause) ? log.Find(cause->causeId) : cause;
    if (!grant || Misjudged(*grant) || (IsCe(t) && log.ownPucchOffsets) || grant->carrier > 0 ||
        !HasUsualSets(s))
    {
        return;
    }
    const int c = grant->channel == PhyChannel::Mpdcch
                      ? EcceInNarrowband(log, grant->occupancy.back())
                      : *ElementsAt(log, *grant, grant->span.last).begin();
    if (!IsCe(t))
    {
        faults.Unless(IsNormalIndex(log, *grant, c, t), t, "not the implied PUCCH index");
        return;
    }
    const Plan plan(log, t);
    const Subframe answered =
        cause == grant ? plan.Walk(PhyChannel::Pdcch, StartOf(*grant), grant->repetitions).back()
                       : plan.DataEnd(grant, *cause);
    auto [implied, rest] = CeIndices(log, t, *grant, c, answered, 0);
    for (int shift : {-1, -2, 2}) // TS 36.213 Table 10.1.2.1-1
    {
        const auto shifted = CeIndices(log, t, *grant, c, answered, shift);
        if (s.UsesMpdcch() && shifted.first == t.pucchIndex)
        {
            std::tie(implied, rest) = shifted;
        }
    }
    int64_t sent = 0;
    for (const Segment& segment : t.occupancy)
    {
        for (Subframe u = segment.span.first; u <= segment.span.last; ++u)
        {
            faults.Unless(segment.firstUnit ==
                              UnitOf(sent++ < grant->repetitions ? implied : rest, spacing),
                          t,
                          "not the implied PUCCH index");
        }
    }
}

} // namespace

void
AuditControl(const Log& log, Faults& faults)
{
    AuditCfi(log, faults);
    AuditAllocations(log, faults);
    for (const MtcTransmission& t : log.transmissions)
    {
        if (IsGrant(t))
        {
            AuditSearchSpace(log, t, faults);
        }
        else if (t.channel == PhyChannel::Pucch && !t.occupancy.empty())
        {
            AuditPucch(log, t, faults);
        }
    }
}

} // namespace ns3::mtc::test

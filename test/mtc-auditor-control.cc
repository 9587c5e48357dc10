// SPDX-License-Identifier: GPL-2.0-only

// Search spaces and the size of the control region.

#include "mtc-auditor-control.h"

#include "mtc-auditor-frame.h"

#include <algorithm>
#include <set>

namespace ns3::mtc::test
{

namespace
{

/// The lowest PRBs of the downlink's narrowbands outside LTE-M, and their width.
std::pair<std::vector<int>, int>
NarrowbandsOf(const Log& log)
{
    const Settings& s = log.settings;
    const bool copies = s.pbchSubframes != 0 && s.prbs > 6;
    int width = std::min(std::max(int(s.ceShare * s.prbs), s.prbs / 2), 6);
    width =
        copies && s.pbchCollision == PbchCollision::Avoid ? std::min(width, s.prbs / 2 - 3) : width;
    const int step = s.hoppingByCount ? 2 : 1;
    for (width = std::max(width - width % step, step);; width -= step)
    {
        std::vector<int> firsts;
        for (int prb = 0; prb + width <= s.prbs - (s.systemInfoPeriod > 0 ? 6 : 0); ++prb)
        {
            if (!copies || !TouchesCentre(log, {{}, Grid::DlPrb, prb, width}))
            {
                firsts.push_back(prb);
                prb += width - 1;
            }
        }
        if (int(firsts.size()) >= s.hoppingNarrowbands || width == step)
        {
            return {firsts, width};
        }
    }
}

/// The PRBs of a grant's EPDCCH set in a subframe.
Mask
SetAt(const Log& log, const MtcTransmission& t, Subframe u)
{
    const Settings& s = log.settings;
    const Mask set = log.epdcchSets.at(t.cellId);
    if (!s.epdcchHopping || s.hoppingInterval == 0 || !IsCe(t) || t.channel != PhyChannel::Epdcch)
    {
        return set;
    }
    const auto [firsts, width] = NarrowbandsOf(log);
    size_t home = 0;
    while (firsts.at(home) + width <= LowestOf(set))
    {
        ++home;
    }
    const size_t moves = u / s.hoppingInterval % s.hoppingNarrowbands;
    return set >>
           firsts[home]
               << firsts[(home + moves * (firsts.size() / s.hoppingNarrowbands)) % firsts.size()];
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
    const int prbs = CountOf(log.epdcchSets.at(t.cellId));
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
        const int64_t y = HashAt(t.rnti, hashed);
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
    const Settings& s = t.common ? log.InForceFor(t).commonSettings : log.SettingsOf(t);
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

} // namespace

Subframes
AnnouncedSubframes(const Log& log, const MtcTransmission& t)
{
    return IsCe(t) ? Plan(log, t).Walk(PhyChannel::Pdcch, t.span.first, t.repetitions)
                   : SubframesOf(t);
}

int64_t
HashAt(uint16_t rnti, Subframe u)
{
    int64_t y = rnti;
    for (Subframe k = u - u % 10; k <= u; ++k)
    {
        y = y * 39827 % 65537;
    }
    return y;
}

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
            const Mask set = SetAt(log, t, u);
            const int ecce =
                (set >> unit / 4 & 1) != 0 ? 4 * CountOf(set & MaskOf(0, unit / 4)) + unit % 4 : -1;
            elements.insert(segment.grid == Grid::Ecce ? ecce : unit);
        }
    }
    return elements;
}

int
AllElements(const Log& log, const MtcTransmission& t, int cfi)
{
    return t.channel == PhyChannel::Mpdcch   ? 24
           : t.channel == PhyChannel::Epdcch ? 4 * CountOf(log.epdcchSets.at(t.cellId))
                                             : log.cces.at(cfi - 1);
}

int
FewestElements(const Log& log, const MtcTransmission& t)
{
    int fewest = t.channel == PhyChannel::Epdcch ? AllElements(log, t, t.cfi) : 1000;
    for (Subframe u :
         t.channel == PhyChannel::Pdcch ? AnnouncedSubframes(log, t) : std::vector<Subframe>())
    {
        fewest = std::min(fewest, CcesIn(log.settings, t.carrier, t.cfi, u));
    }
    return fewest;
}

int
HighestCfi(const Settings& s)
{
    const bool limited = s.epdcchStart == EpdcchStart::Fixed && s.epdcchStartSymbol != AUTO &&
                         s.NormalUesUseEpdcch();
    return s.cfi != DYNAMIC ? s.cfi : limited ? s.epdcchStartSymbol - (s.prbs == 6) : 3;
}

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
    }
}

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// Narrowbands, the MPDCCH, the CE modes, and what is reserved for broadcasts and the PRACH.

#include "mtc-auditor-frame.h"
#include "mtc-auditor-plan.h"

#include <algorithm>
#include <set>

namespace ns3::mtc::test
{

namespace
{

/// TS 36.211 6.2.7.
std::vector<Mask>
NarrowbandsOf(int prbs)
{
    const std::map<int, std::vector<std::pair<int, int>>> covered{{6, {{0, 5}}},
                                                                  {15, {{1, 6}, {8, 13}}},
                                                                  {25, {{0, 11}, {13, 24}}},
                                                                  {50, {{1, 48}}},
                                                                  {75, {{1, 36}, {38, 73}}},
                                                                  {100, {{2, 97}}}};
    std::vector<Mask> narrowbands;
    for (auto [first, last] : covered.at(prbs))
    {
        for (; first < last; first += 6)
        {
            narrowbands.push_back(MaskOf(first, 6));
        }
    }
    return narrowbands;
}

Mask
PrbsOf(const Segment& s)
{
    if (s.setPrbs > 0)
    {
        return MaskOf(s.firstSetPrb, s.setPrbs);
    }
    const int scale = s.grid == Grid::Ecce ? 4 : 1;
    return MaskOf(s.firstUnit / scale,
                  (s.firstUnit + s.units - 1) / scale - s.firstUnit / scale + 1);
}

/// 0 if it is in none.
Mask
NarrowbandOf(const Log& log, const Segment& segment)
{
    for (Mask narrowband : NarrowbandsOf(log.settings.prbs))
    {
        if ((PrbsOf(segment) & ~narrowband) == 0)
        {
            return narrowband;
        }
    }
    return 0;
}

/// TS 36.211 Tables 6.4.1-1 and 6.4.1-2: the subframes of two frames that have SIB1-BR.
std::vector<int>
Sib1Subframes(const Settings& s, bool odd)
{
    using List = std::vector<int>;
    const bool tdd = s.tddConfig != FDD;
    switch (s.sib1Repetitions)
    {
    case 4:
        return tdd ? List{odd && s.prbs > 15 ? 10 : 15} : List{odd ? 14 : 4};
    case 8:
        return tdd ? (odd ? List{0, 10} : List{5, 15}) : (odd ? List{9, 19} : List{4, 14});
    default:
        return tdd ? List{0, 5, 10, 15} : odd ? List{0, 9, 10, 19} : List{4, 9, 14, 19};
    }
}

Mask
Sib1At(const Log& log, uint32_t cellId, Subframe t)
{
    const std::vector<int> subframes = Sib1Subframes(log.settings, cellId % 2 == 1);
    const auto found = std::find(subframes.begin(), subframes.end(), t % 20);
    if (found == subframes.end())
    {
        return 0;
    }
    const int prbs = log.settings.prbs;
    std::vector<Mask> eligible;
    for (Mask narrowband : NarrowbandsOf(prbs))
    {
        if (prbs <= 15 || !TouchesCentre(log, {{}, Grid::DlPrb, LowestOf(narrowband), 6}))
        {
            eligible.push_back(narrowband);
        }
    }
    const size_t m = prbs < 12 ? 1 : prbs <= 50 ? 2 : 4;
    const size_t i = (t % 80 / 20 * subframes.size() + (found - subframes.begin())) % m;
    return eligible[(cellId + i * (eligible.size() / m)) % eligible.size()];
}

/// TS 36.213 Tables 9.1.5-1b and 9.1.5-2b: the candidates in the 2 PRBs and in the 4 PRBs.
std::pair<int, int>
Candidates(const Plan& plan, const MtcTransmission& t)
{
    const int level = t.aggregation;
    if (level == 24 || t.space == SearchSpace::Paging ||
        (t.space == SearchSpace::Access && level < 8))
    {
        return {level == 24, 0};
    }
    // At levels 2, 4, 8 and 16.
    const char* const rows[] = {"10 10 02 01",
                                "00 10 12 01",
                                "00 00 01 01",
                                "00 00 00 00",
                                "00 00 10 01"};
    const int r1 = std::max(plan.controlCounts.back() / 8, 1);
    const int row = IsModeB(plan.s, t)
                        ? 4
                        : std::clamp(int(std::ceil(std::log2(double(t.repetitions) / r1))), 0, 3);
    const char* counts = rows[row] + 3 * (std::lround(std::log2(level)) - 1);
    return level < 2 || level == 12 ? std::pair(0, 0) : std::pair(counts[0] - '0', counts[1] - '0');
}

void
AuditCandidate(const Log& log, const MtcTransmission& t, Faults& faults)
{
    const Plan plan(log, t);
    int64_t y = t.space == SearchSpace::Own ? t.rnti : 0;
    for (int k = 0;
         k <= (plan.s.candidateRule == CandidateRule::FixedHash ? 0 : t.nominalStart % 10);
         ++k)
    {
        y = y * 39827 % 65537;
    }
    std::set<int> firsts;
    const auto [small, large] = Candidates(plan, t);
    for (auto [count, first, size] :
         {std::tuple(small, 0, std::max(8, t.aggregation)), {large, 8, 16}})
    {
        for (int m = 0; m < count; ++m)
        {
            firsts.insert(first + t.aggregation * int((y + m * size / (t.aggregation * count)) %
                                                      (size / t.aggregation)));
        }
    }
    for (const Segment& segment : t.occupancy)
    {
        faults.Unless(segment.units == t.aggregation &&
                          firsts.count(EcceInNarrowband(log, segment)) == 1,
                      t,
                      "not a candidate of the MPDCCH");
        faults.Unless((segment.setPrbs > 0) == (t.space != SearchSpace::Own ||
                                                plan.s.epdcchMapping == EpdcchMapping::Distributed),
                      t,
                      "not the mapping of its search space");
    }
}

void
AuditMode(const Log& log, const MtcTransmission& t, Faults& faults)
{
    const int prbs = t.occupancy[0].units;
    const bool downlink = t.channel == PhyChannel::Pdsch;
    faults.Unless(!IsModeB(log.settings, t) || (downlink ? prbs == 4 || prbs == 6 : prbs <= 2),
                  t,
                  "not a width of mode B");
    faults.Unless(t.tbsBits <= LargestBlockOf(log, t), t, "too much for a CE UE");
    // TS 36.212 5.3.3.1.13
    const Mask narrowband = NarrowbandOf(log, t.occupancy[0]);
    faults.Unless(!IsModeB(log.settings, t) || !downlink || narrowband == 0 ||
                      t.occupancy[0].firstUnit == LowestOf(narrowband),
                  t,
                  "not the lowest PRBs of its narrowband");
}

} // namespace

bool
IsModeB(const Settings& s, const MtcTransmission& t)
{
    return s.ceControlChannel == CeControlChannel::Mpdcch && t.ceLevel >= 2;
}

int
EcceInNarrowband(const Log& log, const Segment& segment)
{
    const Mask narrowband = NarrowbandOf(log, segment);
    if (narrowband == 0)
    {
        return -1;
    }
    // The 2 PRBs with ECCEs 0 to 7 lie above the 4 PRBs with the others.
    return segment.units == 24 ? 0 : (segment.firstUnit - 4 * LowestOf(narrowband) + 8) % 24;
}

Mask
ReservedAt(const Log& log, const MtcTransmission& t, Subframe u)
{
    const Settings& s = log.settings;
    if (t.channel == PhyChannel::Pusch)
    {
        return PrachAt(log, u);
    }
    if (s.ceControlChannel != CeControlChannel::Mpdcch || t.carrier > 0 ||
        (t.occupancy[0].grid != Grid::DlPrb && t.occupancy[0].grid != Grid::Ecce))
    {
        return 0;
    }
    const bool inWindow =
        s.systemInfoPeriod > 0 && u % s.systemInfoPeriod < s.systemInfoRepetitions;
    const Mask systemInfo =
        Sib1At(log, t.cellId, u) | (inWindow ? NarrowbandsOf(s.prbs).back() : 0);
    return (systemInfo & log.rssPrbs) != 0 ? systemInfo : systemInfo | RssAt(log, u);
}

void
DropYielded(const Log& log, const MtcTransmission& t, Subframes& subframes)
{
    const Subframes sent = SubframesOf(t);
    const Mask prbs = log.settings.Hops() ? ~Mask{0} : PrbsOf(t.occupancy[0]);
    const auto yielded = [&](Subframe u) {
        return IsCe(t) && (ReservedAt(log, t, u) & prbs) != 0 &&
               !std::binary_search(sent.begin(), sent.end(), u);
    };
    subframes.erase(std::remove_if(subframes.begin(), subframes.end(), yielded), subframes.end());
}

void
AuditLteM(const Log& log, Faults& faults)
{
    const Settings& s = log.settings;
    const bool lteM = s.ceControlChannel == CeControlChannel::Mpdcch;
    std::array<std::set<Mask>, 2> used;
    for (const MtcTransmission& t : log.transmissions)
    {
        const bool inNarrowband = lteM && IsCe(t) && (IsGrant(t) || IsData(t.content));
        for (const Segment& segment : t.occupancy)
        {
            for (Subframe u = segment.span.first; u <= segment.span.last; ++u)
            {
                const Mask reserved = ReservedAt(log, t, u);
                faults.Unless(reserved == 0 || (reserved & PrbsOf(segment)) == 0,
                              t,
                              t.channel == PhyChannel::Pusch ? "on the PRACH"
                                                             : "on system information");
            }
            if (inNarrowband)
            {
                auto& all = used[DirectionOf(t.channel)];
                faults.Unless(*all.insert(NarrowbandOf(log, segment)).first != 0,
                              t,
                              "not within a narrowband");
                faults.Unless(s.narrowbands == AUTO || int(all.size()) <= s.narrowbands,
                              t,
                              "more narrowbands than are set");
            }
        }
        faults.Unless(!IsCe(t) || (IsGrant(t) ? (t.channel == PhyChannel::Mpdcch) == lteM
                                              : !lteM || t.channel != PhyChannel::Phich),
                      t,
                      "not a channel of this scheme");
        if (inNarrowband)
        {
            IsGrant(t) ? AuditCandidate(log, t, faults) : AuditMode(log, t, faults);
        }
    }
}

} // namespace ns3::mtc::test

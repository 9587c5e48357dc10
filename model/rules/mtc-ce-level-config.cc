// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ce-level-config.h"

#include "mtc-checks.h"
#include "mtc-dci.h"
#include "mtc-dedicated-features.h"
#include "mtc-drx.h"
#include "mtc-epdcch.h"
#include "mtc-mpdcch.h"
#include "mtc-narrowbands.h"
#include "mtc-search-space.h"

#include "ns3/mtc-error.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

int
ValueOrAuto(int setting, int64_t automatic)
{
    return setting == AUTO ? int(automatic) : setting;
}

void
SetCandidates(CeLevelConfig& c, const Settings& settings)
{
    for (auto monitoring :
         {ControlMonitoring::Pdcch, ControlMonitoring::Epdcch, ControlMonitoring::Both})
    {
        c.candidates[size_t(monitoring)] = {CandidateCounts(settings, monitoring, false),
                                            CandidateCounts(settings, monitoring, true)};
    }
}

/// Whether subframe `t` can carry the MPDCCH. A special subframe can only in CE mode A, and for a
/// repeated MPDCCH only if its DwPTS is one of the longest (TS 36.213 9.1.5).
bool
CarriesMpdcch(const CeLevelConfig& c, const FramePattern& frame, Subframe t)
{
    const bool takesSpecial = c.mode == CeMode::A && c.common != SearchSpace::Paging;
    const int symbols = !takesSpecial ? SYMBOLS_PER_SUBFRAME : c.controlCounts.back() > 1 ? 11 : 7;
    return frame.Symbols(t) >= symbols;
}

/// Sets the subframes that each channel can use. Aggregation decides the downlink subframes of
/// normal UEs, because they differ between carriers.
void
SetUsable(CeLevelConfig& c, const CellRules& cell)
{
    const Settings& s = *c.scheme;
    const FramePattern& frame = cell.carrier.frame;
    const Usable valid(s.validSubframes);
    const Usable validUplink =
        s.validUplinkSubframes.empty() ? valid : Usable(s.validUplinkSubframes);
    c.usable[UPLINK] = validUplink.Where([&](int t) { return frame.Has(UPLINK, t); });
    c.usableForPhich = valid.Where([&](int t) { return frame.PhichFactor(t) > 0; });
    if (c.level == NO_LEVEL)
    {
        return;
    }
    const Usable downlink = valid.Where([&](int t) { return frame.Has(DOWNLINK, t); });
    c.usableForControl = downlink.Where([&](int t) {
        return s.UsesMpdcch()
                   ? CarriesMpdcch(c, frame, t)
                   : s.ceControlChannel == CeControlChannel::Pdcch || frame.CarriesEpdcch(t);
    });
    c.filled = s.UsesMpdcch() ? c.usableForControl
                              : downlink.Where([&](int t) { return frame.CarriesPdsch(t); });
    c.usable[DOWNLINK] =
        s.specialSubframeRule == SpecialSubframeRule::Puncture ? downlink : c.filled;
    c.usableAtCentre = c.usable[DOWNLINK].Without(s.pbchSubframes);
    CheckUsable(cell, c);
    c.controlWindow = c.usableForControl.LongestWait(c.controlCounts.back());

    int symbols = 0;
    const int control = s.ceCfi + (s.prbs <= 10);
    for (int t = 0; t < Usable::CYCLE; ++t)
    {
        symbols += c.filled.Has(t) ? frame.Symbols(t) - control : 0;
    }
    c.pdschShare = symbols / double((SYMBOLS_PER_SUBFRAME - control) *
                                    c.usable[DOWNLINK].Before(Usable::CYCLE));
}

/// The period of the search space, G times Rmax.
/// \param given G, or 0 for the smallest at which search spaces do not overlap
int
MpdcchPeriod(const CeLevelConfig& c, const Settings& s, double given)
{
    const int largest = c.controlCounts.back();
    const auto isWhole = [=](double factor) { return std::fmod(factor * largest, 1) == 0; };
    if (given > 0)
    {
        Require(isWhole(given),
                Quote(s, "SearchSpaceFactor"),
                " gives CE level ",
                c.level,
                " no whole period: use a whole number");
        return int(given * largest);
    }
    for (double factor : SearchSpaceFactors(s))
    {
        if (isWhole(factor) && factor * largest >= double(c.controlWindow))
        {
            return int(factor * largest);
        }
    }
    return int(c.controlWindow);
}

/// Gives the Type 2 common search space that Rmax (TS 36.213 Table 9.1.5-3).
void
SetAccessSpace(CeLevelConfig& c, const Settings& s, int rmax)
{
    if (rmax != c.controlCounts.back())
    {
        c.controlCounts.clear();
        for (int count = rmax; count >= std::max(rmax / 8, 1); count /= 2)
        {
            c.controlCounts.insert(c.controlCounts.begin(), count);
        }
    }
    c.controlWindow = c.usableForControl.LongestWait(rmax);
    c.controlPeriod = MpdcchPeriod(c, s, 0);
}

/// Whether the standard's longest window and timer hold a DCI with the Rmax of `responses`.
bool
FitsStandardTimers(const CellRules& cell, const CeLevelConfig& responses)
{
    return RarWindowNeed(cell, responses, responses.controlCounts.back()).always <=
               MAX_RAR_WINDOW &&
           ShortestContentionTimer(responses) + SystemInfoPause(cell) <= MAX_CONTENTION_TIMER;
}

/// The largest power of two below `count`, which is at least 2.
int
PowerOfTwoBelow(int count)
{
    return 1 << (FieldBits(count) - 1);
}

/// Applies the limits of CE mode A or B (TS 36.213 7 and 8).
void
SetMode(CeLevelConfig& c, const CellRules& cell)
{
    const Settings& s = cell.settings;
    const FramePattern& frame = cell.carrier.frame;
    if (c.mode == CeMode::B)
    {
        c.harqProcesses.fill(std::min(s.harqProcesses, 2));
        c.widths = {1 << 4 | 1 << 6, 1 << 1 | 1 << 2};
    }
    else if (frame.IsTdd() && c.harqProcesses[DOWNLINK] == 8)
    {
        constexpr int TABLE_7_3[] = {6, 9, 12, 11, 14, 16, 8};
        c.harqProcesses = {TABLE_7_3[s.tddConfig], frame.UplinkProcesses()};
    }
    c.maxAggregation.fill(MPDCCH_ECCES);
    const Carrier& carrier = cell.At(s.ceCfi);
    c.leanestPrb = carrier.elementsPerPrb;
    for (int first : cell.narrowbands[DOWNLINK].firstPrbs)
    {
        for (int t = 0; t < Usable::CYCLE; ++t)
        {
            for (int prb = first; prb < first + NARROWBAND_PRBS && c.usableForControl.Has(t); ++prb)
            {
                c.leanestPrb = std::min(c.leanestPrb,
                                        carrier.PdschElements(t, MaskOf(prb, 1)) -
                                            carrier.PbchCopyElements(t, MaskOf(prb, 1)));
            }
        }
    }
    c.maxPrbs[UPLINK] = c.mode == CeMode::B ? 2 : NARROWBAND_PRBS;
    while (c.maxPrbs[UPLINK] > 1 &&
           Positions(cell, UPLINK, c.maxPrbs[UPLINK], 0, cell.quietPrbs[UPLINK]).empty())
    {
        --c.maxPrbs[UPLINK];
    }
    c.hasUplinkGaps = c.mode == CeMode::B && s.uplinkGaps && !frame.IsTdd();
}

} // namespace

bool
SharesControlChannel(const Settings& s)
{
    return s.ceControlChannel == CeControlChannel::Pdcch ||
           (!s.UsesMpdcch() && s.NormalUesUseEpdcch());
}

CeLevelConfig
ConfigOfNormalUes(const CellRules& cell)
{
    const Settings& s = cell.settings;
    CeLevelConfig c;
    c.scheme = &cell.normalScheme;
    SetUsable(c, cell);
    c.cfi = s.LargestCfi();
    SetCandidates(c, s);
    c.maxAggregation = {8, 16};
    c.maxPrbs = {s.prbs, s.prbs - 2 * cell.pucch.DepthAt(1)};
    c.rxAntennas = s.ueRxAntennas;
    c.txPower = s.ueTxPower;
    c.queueBytes = s.normalQueueBytes;
    return c;
}

int
PrbsForBundles(const CellRules& cell, Direction direction)
{
    return cell.settings.prbs - (direction == UPLINK ? 2 * cell.pucch.ReservedDepth() : 0);
}

int
WidestBundle(const CellRules& cell, Direction direction)
{
    const Settings& s = cell.settings;
    const int half = PrbsForBundles(cell, direction) / 2;
    const int widest = std::clamp(std::max(cell.cePrbs[direction], half), 1, NARROWBAND_PRBS);
    const int besideCentre = LowestOf(cell.carrier.centre);
    const bool avoids = direction == DOWNLINK && s.pbchSubframes != 0 &&
                        s.pbchCollision == PbchCollision::Avoid && besideCentre > 0;
    return avoids ? std::min(widest, besideCentre) : widest;
}

CeLevelConfig
ConfigOfCeLevel(const CellRules& cell, int level)
{
    const Settings& s =
        level >= FIRST_MODE_B_LEVEL && cell.modeBScheme ? *cell.modeBScheme : cell.settings;
    CeLevelConfig c;
    c.level = level;
    c.mode = !s.UsesMpdcch() ? CeMode::None : level < FIRST_MODE_B_LEVEL ? CeMode::A : CeMode::B;
    c.scheme = &s;
    c.controlCounts = s.controlRepetitions[level];
    c.dataCounts = s.dataRepetitions[level];
    c.puschCounts = s.puschRepetitions[level];
    c.ackCounts = s.ackRepetitions[level];
    SetUsable(c, cell);

    const int largest = c.controlCounts.back();
    c.controlPeriod = ValueOrAuto(s.controlPeriod,
                                  s.YieldsToControl() ? 4 * c.controlWindow
                                  : s.UsesMpdcch()    ? MpdcchPeriod(c, s, GivenFactor(s))
                                                      : largest);
    c.dataStartOffset =
        ValueOrAuto(s.dataStartOffset, s.tddConfig == FDD ? largest : c.controlWindow);
    c.dataPeriod = ValueOrAuto(s.dataPeriod, c.controlPeriod);
    c.grantPeriod = ValueOrAuto(
        s.grantPeriod,
        std::max<int64_t>(4 * c.usable[UPLINK].LongestWait(c.DataCounts(UPLINK).back()), 40));
    if (s.UsesMpdcch() && s.grantPeriod == AUTO)
    {
        c.grantPeriod = StandardValueFor({40, 64, 80, 128, 160, 320, 640}, c.grantPeriod);
    }
    c.onDuration = OnDurationOf(c);
    // A configured grant has no DCI that could name a HARQ process, so there is only one. An uplink
    // grant during a PUSCH needs a second process.
    c.harqProcesses.fill(s.HasConfiguredGrants() ? 1 : s.harqProcesses);
    if (s.controlPuschCollision == ControlPuschCollision::LateUplinkGrant &&
        !s.HasConfiguredGrants())
    {
        c.harqProcesses[UPLINK] = std::max(s.harqProcesses, 2);
    }

    const int elements = CeElements(cell);
    c.maxAggregation.fill(std::max(elements - (s.ceShare < 1 && SharesControlChannel(s)), 1));
    c.cfi = s.ceCfi;
    Settings usual = s;
    usual.pdcchCandidates = usual.epdcchCandidates = {};
    SetCandidates(c, usual);
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        c.maxPrbs[direction] = s.UsesNarrowbands()
                                   ? cell.narrowbands[direction].width / (s.hoppingByCount ? 2 : 1)
                                   : WidestBundle(cell, direction);
    }
    c.rxAntennas = s.ceRxAntennas;
    c.txPower = s.ceTxPower;
    c.queueBytes = s.ceQueueBytes;
    if (s.UsesMpdcch())
    {
        SetMode(c, cell);
        ConfigureFeatures(c);
    }
    SetAccessRules(c, s, SystemInfoPause(cell));
    return c;
}

CeLevelConfig
ConfigOfCommonMessages(const CellRules& cell, int level, SearchSpace space)
{
    CeLevelConfig c = cell.coverages[1 + level];
    c.scheme = &cell.commonScheme;
    c.common = space;
    c.features = {};
    if (space == SearchSpace::Paging)
    {
        c.controlPeriod = 1; // The search space starts at the paging occasion.
        if (c.mode != CeMode::None)
        {
            c.controlCounts = PagingControlCounts(cell.settings.PagingRmax());
            c.widths[DOWNLINK] = 1 << NARROWBAND_PRBS;
            SetUsable(c, cell);
        }
    }
    return c;
}

bool
HasAccessSpace(const Settings& s)
{
    return s.UsesMpdcch() && s.access == Access::RandomAccess && s.controlPeriod == AUTO &&
           !s.YieldsToControl();
}

CeLevelConfig
ConfigOfResponses(const CellRules& cell, int level)
{
    const Settings& s = cell.settings;
    CeLevelConfig c = ConfigOfCommonMessages(cell, level, SearchSpace::Access);
    if (HasAccessSpace(s))
    {
        const int given = s.raRepetitions[level];
        Require(given == AUTO || (given & (given - 1)) == 0,
                Quote(s, "RaRepetitions"),
                " is not valid: use powers of two");
        SetAccessSpace(c, s, ValueOrAuto(given, c.controlCounts.back()));
        while (given == AUTO && c.controlCounts.back() > 1 && !FitsStandardTimers(cell, c))
        {
            SetAccessSpace(c, s, PowerOfTwoBelow(c.controlCounts.back()));
        }
        SetAccessRules(c, s, SystemInfoPause(cell));
    }
    if (s.access == Access::RandomAccess && s.rarWindow[level] == AUTO)
    {
        const int64_t needed = RarWindowNeed(cell, c, c.controlCounts.back()).always;
        c.rarWindow = int(std::max<int64_t>(c.rarWindow, needed));
    }
    return c;
}

void
FollowResponses(const CellRules& cell, CeLevelConfig& own, const CeLevelConfig& responses)
{
    const Settings& s = cell.settings;
    own.rarWindow = responses.rarWindow;
    // The other schemes work out a DCI's timing from the repetitions of the UE's own search space.
    if (HasAccessSpace(s) && s.repetitionIndication == RepetitionIndication::DciField &&
        s.dataTiming == DataTiming::AfterControl)
    {
        own.access = &responses;
        own.contentionTimer = responses.contentionTimer;
    }
    own.t300 = s.access == Access::RandomAccess ? T300Of(cell, own) : 0;
}

} // namespace ns3::mtc

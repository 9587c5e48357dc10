// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-cell-rules.h"

#include "mtc-checks.h"
#include "mtc-epdcch.h"
#include "mtc-error.h"
#include "mtc-narrowbands.h"
#include "mtc-search-space.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

Settings
Completed(Settings settings)
{
    if (settings.ceCfi == AUTO)
    {
        settings.ceCfi = settings.LargestCfi();
    }
    if (settings.pbchSubframes == AUTO)
    {
        // TS 36.211 6.6.4
        const bool tdd = settings.tddConfig != FDD;
        settings.pbchSubframes = settings.prbs <= (tdd ? 15 : 6) ? 0 : 1 << (tdd ? 5 : 9);
    }
    return settings;
}

std::vector<Carrier>
LayOutCarriers(const Settings& settings)
{
    std::vector<Carrier> carriers;
    for (size_t number = 0; number <= settings.secondaryTddConfigs.size(); ++number)
    {
        for (int cfi : {1, 2, 3})
        {
            carriers.emplace_back(settings, cfi, number);
        }
    }
    return carriers;
}

/// A normal UE's downlink subframes are left to Aggregation, as they differ between carriers.
void
SetUsable(Coverage& c, const CellRules& cell)
{
    const Settings& s = *c.scheme;
    const FramePattern& frame = cell.carrier.frame;
    const Usable valid(s.validSubframes);
    c.usable[UPLINK] = valid.Where([&](int t) { return frame.Has(UPLINK, t); });
    c.usableForPhich = valid.Where([&](int t) { return frame.PhichFactor(t) > 0; });
    if (c.level == NO_LEVEL)
    {
        return;
    }
    const bool onEpdcch = s.ceControlChannel == CeControlChannel::Epdcch;
    const bool punctures = s.specialSubframeRule == SpecialSubframeRule::Puncture;
    c.usableForControl = valid.Where(
        [&](int t) { return onEpdcch ? frame.CarriesEpdcch(t) : frame.Has(DOWNLINK, t); });
    c.usable[DOWNLINK] = valid.Where(
        [&](int t) { return punctures ? frame.Has(DOWNLINK, t) : frame.CarriesPdsch(t); });
    c.usableAtCentre = c.usable[DOWNLINK].Without(s.pbchSubframes);
    CheckUsable(cell, c);

    int symbols = 0;
    const int control = s.ceCfi + (s.prbs <= 10);
    for (int t = 0; t < Usable::CYCLE; ++t)
    {
        symbols +=
            c.usable[DOWNLINK].Has(t) && frame.CarriesPdsch(t) ? frame.Symbols(t) - control : 0;
    }
    c.pdschShare = symbols / double((SYMBOLS_PER_SUBFRAME - control) *
                                    c.usable[DOWNLINK].Before(Usable::CYCLE));
}

Settings
NormalScheme(const Settings& settings)
{
    Settings scheme;
    scheme.pdschDelay = 0;
    scheme.harqProcesses = 8;
    scheme.pbchCollision = settings.pbchCollision == PbchCollision::Ignore ? PbchCollision::Ignore
                                                                           : PbchCollision::Avoid;
    return scheme;
}

bool
SharesControlChannel(const Settings& s)
{
    return s.ceControlChannel == CeControlChannel::Pdcch || s.NormalUesUseEpdcch();
}

void
SetCandidates(Coverage& c, const Settings& settings)
{
    for (auto monitoring :
         {ControlMonitoring::Pdcch, ControlMonitoring::Epdcch, ControlMonitoring::Both})
    {
        c.candidates[size_t(monitoring)] = {CandidateCounts(settings, monitoring, false),
                                            CandidateCounts(settings, monitoring, true)};
    }
}

/// The set that the settings name, or else adjacent PRBs: protected ones first, then quiet ones.
Mask
EpdcchSet(const CellRules& cell, uint32_t cellId, const PrbRights& rights)
{
    const int size = EpdcchSize(cell.settings);
    const auto& sets = cell.settings.epdcchPrbs;
    if (size == 0 || !sets.empty())
    {
        return size == 0 ? 0 : sets[cellId % sets.size()];
    }
    const Mask quiet = cell.quietPrbs[DOWNLINK];
    for (Mask region :
         {rights.own & quiet, rights.open & quiet, rights.open & ~cell.systemInfoPrbs})
    {
        if (CountOf(AdjacentOf(region, size)) == size)
        {
            return AdjacentOf(region, size);
        }
    }
    return MaskOf(0, size);
}

Coverage
NormalCoverage(const CellRules& cell)
{
    const Settings& s = cell.settings;
    Coverage c;
    c.scheme = &cell.normalScheme;
    SetUsable(c, cell);
    c.cfi = s.LargestCfi();
    SetCandidates(c, s);
    c.maxAggregation = {8, 16};
    c.maxPrbs = {s.prbs, s.prbs - 2 * cell.pucch.ReservedDepth()};
    c.rxAntennas = s.ueRxAntennas;
    c.txPower = s.ueTxPower;
    c.queueBytes = s.normalQueueBytes;
    return c;
}

/// One bundle always fits, so in a small cell its own width must leave something to normal UEs.
int
WidestBundle(const CellRules& cell, Direction direction)
{
    const Settings& s = cell.settings;
    const int half = cell.coverages[0].maxPrbs[direction] / 2;
    const int widest = std::clamp(std::max(cell.cePrbs[direction], half), 1, NARROWBAND_PRBS);
    const int besideCentre = LowestOf(cell.carrier.centre);
    const bool avoids = direction == DOWNLINK && s.pbchSubframes != 0 &&
                        s.pbchCollision == PbchCollision::Avoid && besideCentre > 0;
    return avoids ? std::min(widest, besideCentre) : widest;
}

Coverage
CeCoverage(const CellRules& cell, int level)
{
    const Settings& s = cell.settings;
    const auto unless = [](int setting, int64_t automatic) {
        return setting == AUTO ? int(automatic) : setting;
    };
    Coverage c;
    c.level = level;
    c.scheme = &s;
    c.controlCounts = s.controlRepetitions[level];
    c.dataCounts = s.dataRepetitions[level];
    c.ackCounts = s.ackRepetitions[level];
    SetUsable(c, cell);

    const int largest = c.controlCounts.back();
    c.controlWindow = c.usableForControl.LongestWait(largest);
    c.controlPeriod = unless(s.controlPeriod, s.YieldsToControl() ? 4 * c.controlWindow : largest);
    c.dataStartOffset = unless(s.dataStartOffset, s.tddConfig == FDD ? largest : c.controlWindow);
    c.dataPeriod = unless(s.dataPeriod, c.controlPeriod);
    c.grantPeriod =
        unless(s.grantPeriod,
               std::max<int64_t>(4 * c.usable[UPLINK].LongestWait(c.dataCounts.back()), 40));

    // Without a DCI nothing names a process. A grant during a PUSCH needs a second one.
    c.harqProcesses.fill(s.HasStandingGrants() ? 1 : s.harqProcesses);
    if (s.controlPuschCollision == ControlPuschCollision::LateUplinkGrant && !s.HasStandingGrants())
    {
        c.harqProcesses[UPLINK] = std::max(s.harqProcesses, 2);
    }

    const int places = s.repetitionIndication == RepetitionIndication::SearchSpace
                           ? int(c.controlCounts.size())
                           : 1;
    const int elements = CeElements(cell);
    c.maxAggregation.fill(
        std::max(std::min(elements - (s.ceShare < 1 && SharesControlChannel(s)), elements / places),
                 1));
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
    return c;
}

} // namespace

CellRules::CellRules(const Settings& given)
    : settings(Completed(given)),
      normalScheme(NormalScheme(settings)),
      aggregation(settings),
      carriers(LayOutCarriers(settings)),
      carrier(At(settings.LargestCfi())),
      pucch(settings,
            {carrier.cces,
             At(3).cces,
             settings.NormalUesUseEpdcch() ? EpdcchEcces(settings) : 0,
             std::max(settings.ceControlChannel == CeControlChannel::Pdcch ? At(settings.ceCfi).cces
                                                                           : CeElements(*this),
                      1),
             aggregation.LargestSet(),
             aggregation.ControlCarrier(aggregation.Carriers() - 1) > 0})
{
    CheckSettings(settings, At(settings.cfi == DYNAMIC ? 1 : settings.cfi));
    CheckControl(settings);
    if (settings.systemInfoPeriod > 0)
    {
        systemInfoPrbs = MaskOf(carrier.prbs - NARROWBAND_PRBS, NARROWBAND_PRBS);
    }
    const int depth = pucch.FullDepth();
    quietPrbs = {MaskOf(0, carrier.prbs) & ~carrier.centre & ~systemInfoPrbs,
                 MaskOf(depth, carrier.prbs - 2 * depth)};

    coverages[0] = NormalCoverage(*this);
    ceElements = int((SharesControlChannel(settings) ? settings.ceShare : 1) * CeElements(*this));
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        cePrbs[direction] = int(settings.ceShare * coverages[0].maxPrbs[direction]);
        if (settings.UsesNarrowbands())
        {
            narrowbands[direction] =
                LayOutNarrowbands(*this, direction, WidestBundle(*this, direction));
        }
    }
    for (int level = 0; level < CE_LEVELS; ++level)
    {
        coverages[1 + level] = CeCoverage(*this, level);
        CheckLevel(*this, coverages[1 + level]);
    }
}

PrbRights
CellRules::RightsOf(uint32_t cellId, size_t cells) const
{
    const auto& sets = settings.protectedPrbs;
    const auto setOf = [&](size_t cell) {
        return sets.empty() || (sets.size() == 1 && cell > 0) ? 0 : sets[cell % sets.size()];
    };
    Mask taken = 0;
    for (size_t cell = 0; cell < std::min(cells, sets.size()); ++cell)
    {
        taken |= setOf(cell);
    }
    PrbRights rights{MaskOf(0, carrier.prbs) & (~taken | setOf(cellId)), setOf(cellId)};
    rights.epdcch = EpdcchSet(*this, cellId, rights);
    // A long PDSCH on the set would shut out its grants.
    const bool room = HasRoomForBundles(*this, DOWNLINK, rights.open & ~rights.epdcch);
    rights.forBundles = {rights.open & ~(room ? rights.epdcch : 0), rights.open};
    CheckRights(*this, cellId, rights);
    return rights;
}

const Coverage*
CellRules::CoverageAt(bool ce, Db loss) const
{
    if (!ce)
    {
        return loss <= settings.normalMaxLoss ? &coverages[0] : nullptr;
    }
    const auto& limits = settings.ceLevelLoss;
    const auto level = std::lower_bound(limits.begin(), limits.end(), loss) - limits.begin();
    return level < CE_LEVELS ? &coverages[1 + level] : nullptr;
}

} // namespace ns3::mtc

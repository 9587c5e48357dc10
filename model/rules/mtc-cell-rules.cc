// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-cell-rules.h"

#include "mtc-ce-level-config.h"
#include "mtc-checks.h"
#include "mtc-epdcch.h"
#include "mtc-link-budget.h"
#include "mtc-mpdcch.h"
#include "mtc-narrowbands.h"
#include "mtc-reserved.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// Leaves a class only the features and procedures that both it and the cell know.
void
KeepCommonFeatures(Settings& s)
{
    s.featuresOfCell = Common(s.CellFeatures(), s.CellFeatures());
    static_cast<LaterFeatures&>(s) = Common(s, *s.featuresOfCell);
    s.someUeSendsEarlyData &= s.featuresOfCell->supportedRelease >= 15;
    if (s.supportedRelease < 16 && s.connection == Procedure::Pur)
    {
        s.connection = Procedure::EarlyData;
    }
    if (s.supportedRelease < 15)
    {
        s.connection = std::min(s.connection, Procedure::Resume);
        s.barredLevel = AUTO;
    }
    if (s.supportedRelease < 14 && s.release == ReleaseRule::Auto)
    {
        s.release = ReleaseRule::Timer;
    }
}

Settings
Completed(Settings settings)
{
    KeepCommonFeatures(settings);
    if (!settings.ceLevelLoss.empty() && settings.ceLevelLoss.size() < CE_LEVELS)
    {
        settings.ceLevelLoss.resize(CE_LEVELS, Db(settings.ceLevelLoss.back()));
    }
    if (settings.strict)
    {
        CheckStrict(settings);
    }
    CheckLteM(settings);
    CheckLife(settings);
    CheckEpdcchStart(settings);
    if (settings.sib1Repetitions == AUTO && settings.UsesMpdcch())
    {
        settings.sib1Repetitions = settings.prbs <= 15 ? 4 : 8;
    }
    if (settings.prachConfig == AUTO && settings.access == Access::RandomAccess)
    {
        // In a narrow cell, the PRACH must not take the only uplink subframe of TDD configuration 5
        // in every frame.
        settings.prachConfig = settings.tddConfig == 5 && settings.prbs <= 25    ? 0
                               : settings.tddConfig != FDD || settings.prbs == 6 ? 3
                                                                                 : 6;
    }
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
        for (int cfi : {NO_CONTROL_REGION, 1, 2, 3})
        {
            carriers.emplace_back(settings, cfi, number);
        }
    }
    return carriers;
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

/// The settings of random access responses and paging. A message for many UEs cannot depend on any
/// dedicated configuration or on feedback.
Settings
CommonScheme(Settings scheme)
{
    scheme.dataTiming = DataTiming::AfterControl;
    scheme.controlOffset = std::max(scheme.controlOffset, 0);
    scheme.controlDataCollision = ControlDataCollision::Defer;
    scheme.presetLength = PresetLength::None;
    scheme.repetitionIndication = RepetitionIndication::DciField;
    scheme.dataIndication = DataIndication::Dci;
    scheme.repetitionReport = RepetitionReport::Off;
    scheme.powerBoost = 0;
    scheme.controlDecoding = ControlDecoding::AtCounts;
    scheme.controlEarlyStop = false;
    scheme.minControlRepetitions = AUTO;
    scheme.controlPowerBoost = 0;
    scheme.controlRepetitionReport = RepetitionReport::Off;
    // A random access response need not wait for the PDSCH of the previous one.
    scheme.harqProcesses = 8;
    scheme.drxCycle = 0;
    return scheme;
}

/// The PRBs of a cell's EPDCCH set: those of EpdcchPrbs, or else adjacent PRBs, by preference
/// protected ones, and then ones without the PBCH or system information.
Mask
EpdcchSet(const CellRules& cell, uint32_t cellId, const PrbRights& rights)
{
    const int size = EpdcchSize(cell.settings);
    const auto& sets = cell.settings.epdcchPrbs;
    if (size == 0 || !sets.empty())
    {
        return size == 0 ? 0 : sets[cellId % sets.size()];
    }
    const Mask withoutBroadcast = cell.quietPrbs[DOWNLINK];
    for (Mask region : {rights.own & withoutBroadcast,
                        rights.open & withoutBroadcast,
                        rights.open & ~cell.systemInfoPrbs})
    {
        if (CountOf(AdjacentOf(region, size)) == size)
        {
            return AdjacentOf(region, size);
        }
    }
    return MaskOf(0, size);
}

} // namespace

CellRules::CellRules(const Settings& given)
    : settings(Completed(given)),
      normalScheme(NormalScheme(settings)),
      commonScheme(CommonScheme(settings)),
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
    elementNoise = {FromDb(ElementNoise(settings, DOWNLINK)),
                    FromDb(ElementNoise(settings, UPLINK))};
    if (settings.access == Access::RandomAccess)
    {
        prach = Prach(*this);
    }
    if (settings.systemInfoPeriod > 0 && !settings.UsesMpdcch())
    {
        systemInfoPrbs = MaskOf(carrier.prbs - NARROWBAND_PRBS, NARROWBAND_PRBS);
    }
    const int depth = pucch.FullDepth();
    quietPrbs = {MaskOf(0, carrier.prbs) & ~carrier.centre & ~systemInfoPrbs,
                 MaskOf(depth, carrier.prbs - 2 * depth)};

    coverages[0] = ConfigOfNormalUes(*this);
    ceElements = int((SharesControlChannel(settings) ? settings.ceShare : 1) * CeElements(*this));
    ceElements =
        settings.UsesMpdcch() ? int(settings.ceShare * settings.prbs * ECCES_PER_PRB) : ceElements;
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        cePrbs[direction] = int(settings.ceShare * PrbsForBundles(*this, direction));
        if (settings.UsesNarrowbands())
        {
            narrowbands[direction] =
                settings.UsesMpdcch()
                    ? ChooseNarrowbands(*this, direction)
                    : LayOutNarrowbands(*this, direction, WidestBundle(*this, direction));
        }
    }
    rss = Rss(*this);
    if (const int pause = SystemInfoPause(*this);
        settings.pagingRepetitions == AUTO && settings.PagingRmax() < 2 * pause)
    {
        // Some UEs have their paging occasion within the window of the system information.
        settings.pagingRepetitions = PagingControlCounts(2 * pause).back();
    }
    if (settings.UsesMpdcch() && settings.grant == GrantScheme::SemiPersistent)
    {
        modeBScheme.emplace(settings).grant = GrantScheme::Dynamic;
    }
    for (int level = 0; level < CE_LEVELS; ++level)
    {
        CeLevelConfig& own = coverages[1 + level] = ConfigOfCeLevel(*this, level);
        CheckLevel(*this, own);
        pagings[level] = ConfigOfCommonMessages(*this, level, SearchSpace::Paging);
        responses[level] = ConfigOfResponses(*this, level);
        FollowResponses(*this, own, responses[level]);
        if (HasAccessSpace(settings))
        {
            settings.raRepetitions[level] = responses[level].controlCounts.back();
        }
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
    // The data of CE UEs avoids the EPDCCH set if it can, as a long PDSCH there would block DCIs.
    const bool fitsBesideEpdcch = HasRoomForBundles(*this, DOWNLINK, rights.open & ~rights.epdcch);
    rights.forBundles = {rights.open & ~(fitsBesideEpdcch ? rights.epdcch : 0),
                         rights.open & (settings.UsesMpdcch() ? quietPrbs[UPLINK] : rights.open)};
    CheckRights(*this, cellId, rights);
    return rights;
}

const CeLevelConfig*
CellRules::CoverageAt(bool ce, Db loss) const
{
    if (!ce)
    {
        return loss <= settings.normalMaxLoss ? &coverages[0] : nullptr;
    }
    const auto& limits = settings.ceLevelLoss;
    const auto level =
        std::lower_bound(limits.begin(), limits.end(), loss + settings.ThresholdOffset()) -
        limits.begin();
    return loss <= settings.MaxCeLoss()
               ? &coverages[1 + std::min(int(level), settings.HighestLevel())]
               : nullptr;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-cell-rules.h"

#include "mtc-checks.h"
#include "mtc-error.h"
#include "mtc-narrowbands.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

Settings
WithPbchCopies(Settings settings)
{
    if (settings.pbchSubframes == AUTO)
    {
        settings.pbchSubframes = settings.prbs == 6 ? 0 : 1 << 9;
    }
    return settings;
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

int
LargestAggregation(int cces)
{
    return cces >= 8 ? 8 : cces >= 4 ? 4 : cces >= 2 ? 2 : 1;
}

Coverage
NormalCoverage(const CellRules& cell)
{
    const Settings& s = cell.settings;
    Coverage c;
    c.scheme = &cell.normalScheme;
    c.harqProcesses.fill(c.scheme->harqProcesses);
    c.maxAggregation = LargestAggregation(cell.carrier.cces);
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
    c.usable.fill(Usable(s.validSubframes));
    c.usableAtCentre = c.usable[DOWNLINK].Without(s.pbchSubframes);

    const int largest = c.controlCounts.back();
    c.controlWindow = c.usable[DOWNLINK].LongestWait(largest);
    c.controlPeriod = unless(s.controlPeriod, s.YieldsToControl() ? 4 * c.controlWindow : largest);
    c.dataStartOffset = unless(s.dataStartOffset, largest);
    c.dataPeriod = unless(s.dataPeriod, c.controlPeriod);
    c.grantPeriod = unless(s.grantPeriod, std::max(4 * c.dataCounts.back(), 40));

    // Without a DCI nothing names a process. A grant during a PUSCH needs a second one.
    c.harqProcesses.fill(s.HasStandingGrants() ? 1 : s.harqProcesses);
    if (s.controlPuschCollision == ControlPuschCollision::LateUplinkGrant && !s.HasStandingGrants())
    {
        c.harqProcesses[UPLINK] = std::max(s.harqProcesses, 2);
    }

    const int places = s.repetitionIndication == RepetitionIndication::SearchSpace
                           ? int(c.controlCounts.size())
                           : 1;
    c.maxAggregation = LargestAggregation(
        std::min(cell.carrier.cces - (s.ceShare < 1), cell.carrier.cces / places));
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
    : settings(WithPbchCopies(given)),
      normalScheme(NormalScheme(settings)),
      carrier(settings),
      pucch(settings, carrier.cces)
{
    CheckSettings(settings, carrier);
    if (settings.systemInfoPeriod > 0)
    {
        systemInfoPrbs = MaskOf(carrier.prbs - NARROWBAND_PRBS, NARROWBAND_PRBS);
    }
    const int depth = pucch.FullDepth();
    quietPrbs = {MaskOf(0, carrier.prbs) & ~carrier.centre & ~systemInfoPrbs,
                 MaskOf(depth, carrier.prbs - 2 * depth)};

    coverages[0] = NormalCoverage(*this);
    ceCces = int(settings.ceShare * carrier.cces);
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
    const PrbRights rights{MaskOf(0, carrier.prbs) & (~taken | setOf(cellId)), setOf(cellId)};
    if (taken != 0)
    {
        CheckRights(*this, cellId, rights);
    }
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

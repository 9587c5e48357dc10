// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-cell-rules.h"

#include "mtc-error.h"
#include "mtc-timing.h"

#include <algorithm>
#include <numeric>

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

/// Bits of a field that tells `choices` values apart.
int
FieldBits(size_t choices)
{
    return int(std::ceil(std::log2(choices)));
}

/// Payload of DCI formats 0 and 1A, or of format 1, in FDD (TS 36.212 5.3.3.1).
int
DciBits(int prbs, bool format1)
{
    constexpr int SIZES[][3] =
        {{6, 21, 19}, {15, 22, 23}, {25, 25, 27}, {50, 27, 31}, {75, 27, 33}, {100, 28, 39}};
    return (*std::find_if(SIZES, std::end(SIZES), [=](auto row) {
        return row[0] == prbs;
    }))[1 + format1];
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
    c.pbchCollision =
        s.pbchCollision == PbchCollision::Ignore ? PbchCollision::Ignore : PbchCollision::Avoid;
    c.dciBits = {DciBits(s.prbs, true), DciBits(s.prbs, false)};
    c.maxAggregation = LargestAggregation(cell.carrier.cces);
    c.maxPrbs = {s.prbs, s.prbs - 2 * cell.pucch.ReservedDepth()};
    c.rxAntennas = s.ueRxAntennas;
    c.txPower = s.ueTxPower;
    c.queueBytes = s.normalQueueBytes;
    return c;
}

Coverage
CeCoverage(const CellRules& cell, int level)
{
    const Settings& s = cell.settings;
    Coverage c;
    c.level = level;
    c.controlCounts = s.controlRepetitions[level];
    c.dataCounts = s.dataRepetitions[level];
    c.ackCounts = s.ackRepetitions[level];
    c.usable.fill(Usable(s.validSubframes));
    c.usableAtCentre = c.usable[DOWNLINK].Without(s.pbchSubframes);
    c.controlPeriod = s.controlPeriod == AUTO ? c.controlCounts.back() : s.controlPeriod;
    c.controlWindow = c.usable[DOWNLINK].LongestWait(c.controlCounts.back());
    c.dataDelay = {s.pdschDelay, s.puschDelay};
    c.ackDelay = s.ackDelay;
    c.ackPeriod = s.ackPeriod;
    c.ackOffset = s.ackOffset;
    c.ackStartOffset = s.ackStartOffset;
    c.harqProcesses = s.harqProcesses;
    c.halfDuplex = s.duplex == Duplex::HalfB;
    c.defersControl = s.harqProcesses == 1;
    c.pbchCollision = s.pbchCollision;
    c.dciBits.fill(DciBits(s.prbs, false) + FieldBits(c.controlCounts.size()) +
                   FieldBits(c.dataCounts.size()));
    // One bundle always fits, so in a small cell its own size must leave something to normal UEs.
    c.maxAggregation = LargestAggregation(cell.carrier.cces - (s.ceShare < 1));
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        const int half = cell.coverages[0].maxPrbs[direction] / 2;
        c.maxPrbs[direction] =
            std::clamp(std::max(cell.cePrbs[direction], half), 1, NARROWBAND_PRBS);
    }
    const int besideCentre = LowestOf(cell.carrier.centre);
    if (s.pbchSubframes != 0 && s.pbchCollision == PbchCollision::Avoid && besideCentre > 0)
    {
        c.maxPrbs[DOWNLINK] = std::min(c.maxPrbs[DOWNLINK], besideCentre);
    }
    c.rxAntennas = s.ceRxAntennas;
    c.txPower = s.ceTxPower;
    c.queueBytes = s.ceQueueBytes;
    return c;
}

void
CheckOffsets(const CellRules& cell)
{
    const Settings& s = cell.settings;
    for (int level = 0; level < CE_LEVELS; ++level)
    {
        const int period = cell.coverages[1 + level].controlPeriod;
        Require(s.controlOffset < period,
                "ControlOffset=",
                s.controlOffset,
                " is not within the period of ",
                period,
                " at CE level ",
                level,
                ": use at most ",
                period - 1,
                ", or a longer ControlPeriod");
    }
    Require(s.ackOffset < std::max(s.ackPeriod, 1),
            "AckOffset=",
            s.ackOffset,
            " is not within AckPeriod=",
            s.ackPeriod,
            ": use a smaller offset or a longer period");
}

/// Whether a UE ever has a control occasion whose PDSCH keeps some room beside the PBCH copies.
bool
FindsRoom(const UeConfig& ue, Grant grant)
{
    const Carrier& carrier = ue.cell->carrier;
    const Subframe end =
        ue.coverage->controlWindow + 2 * std::lcm(ue.coverage->controlPeriod, Usable::CYCLE);
    for (Subframe start = 0; start < end; ++start)
    {
        start = NextControlStart(ue, grant.controlRepetitions, start);
        if (PdschRoom(ue, PlanTimeline(ue, grant, start).data, carrier.centre) > 0)
        {
            return true;
        }
    }
    return false;
}

/// In a cell that is all centre, a bundle can only avoid the PBCH copies in time.
void
CheckPbchCopies(const CellRules& cell, const Coverage& coverage)
{
    const Settings& s = cell.settings;
    const bool skips =
        s.pbchCollision == PbchCollision::Postpone || s.pbchCollision == PbchCollision::Drop;
    Require(!skips || !coverage.usableAtCentre.Empty(),
            Quote(s, "PbchSubframes"),
            " takes all of ",
            Quote(s, "ValidSubframes"),
            ": leave a valid subframe without a copy");
    if (s.pbchSubframes == 0 || LowestOf(cell.carrier.centre) > 0)
    {
        return;
    }
    UeConfig ue;
    ue.cell = &cell;
    ue.coverage = &coverage;
    Grant grant;
    grant.prbs = cell.carrier.centre;
    // Offsets a whole cycle apart meet the same copies.
    const int offsets =
        s.controlOffset == PER_UE ? std::gcd(coverage.controlPeriod, Usable::CYCLE) : 1;
    for (ue.rnti = 0; ue.rnti < offsets; ++ue.rnti)
    {
        for (int control : coverage.controlCounts)
        {
            for (int data : coverage.dataCounts)
            {
                grant.controlRepetitions = control;
                grant.dataRepetitions = data;
                if (!FindsRoom(ue, grant))
                {
                    Raise(Text(Quote(s, "PbchCollision"),
                               " finds no place for a PDSCH of ",
                               data,
                               " after control of ",
                               control,
                               " with Prbs=6 and ",
                               Quote(s, "PbchSubframes"),
                               ": use Postpone, other DataRepetitions or fewer copies"));
                }
            }
        }
    }
}

} // namespace

CellRules::CellRules(const Settings& given)
    : settings(WithPbchCopies(given)),
      carrier(settings),
      pucch(settings, carrier.cces),
      ceCces(int(settings.ceShare * carrier.cces)),
      cePrbs{}
{
    const auto& losses = settings.ceLevelLoss;
    Require(losses.size() == CE_LEVELS && std::is_sorted(losses.begin(), losses.end()),
            Quote(settings, "CeLevelLoss"),
            " is not valid: use four losses in rising order");
    Require(carrier.cces > 0, Quote(settings, "PhichNg"), " leaves no CCE: use a larger Cfi");

    coverages[0] = NormalCoverage(*this);
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        cePrbs[direction] = int(settings.ceShare * coverages[0].maxPrbs[direction]);
    }
    for (int level = 0; level < CE_LEVELS; ++level)
    {
        coverages[1 + level] = CeCoverage(*this, level);
    }
    CheckOffsets(*this);
    for (int level = 0; level < CE_LEVELS; ++level)
    {
        CheckPbchCopies(*this, coverages[1 + level]);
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
    if (taken == 0)
    {
        return rights;
    }
    Require(taken >> carrier.prbs == 0,
            Quote(settings, "ProtectedPrbs"),
            " lies outside the band: use PRBs up to ",
            carrier.prbs - 1);
    const bool avoids = settings.pbchSubframes != 0 &&
                        settings.pbchCollision == PbchCollision::Avoid && carrier.prbs > 6;
    const int depth = pucch.ReservedDepth();
    for (auto [direction, usable] : {std::pair(DOWNLINK, avoids ? ~carrier.centre : ~Mask{0}),
                                     std::pair(UPLINK, MaskOf(depth, carrier.prbs - 2 * depth))})
    {
        const int width = coverages[1].maxPrbs[direction];
        Require(CountOf(AdjacentOf(rights.open & usable, width)) == width,
                Quote(settings, "ProtectedPrbs"),
                " leaves cell ",
                cellId,
                " no ",
                width,
                " adjacent PRBs for a bundle: use smaller sets");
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

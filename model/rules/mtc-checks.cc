// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-checks.h"

#include "mtc-epdcch.h"
#include "mtc-narrowbands.h"
#include "mtc-search-space.h"
#include "mtc-timing.h"

#include "ns3/mtc-error.h"

#include <algorithm>
#include <numeric>

namespace ns3::mtc
{

namespace
{

void
CheckEpdcchHopping(const CellRules& cell, uint32_t cellId, PrbRights rights)
{
    const Settings& s = cell.settings;
    Require(s.epdcchMapping == EpdcchMapping::Localized,
            "EpdcchHopping=true does not go with ",
            Named{s, "EpdcchMapping"},
            ": use Localized");
    Require(s.retuneSubframes == 0,
            "EpdcchHopping=true does not go with ",
            Named{s, "RetuneSubframes"},
            ", as control does not pause: use 0");
    const Narrowbands& narrowbands = cell.narrowbands[DOWNLINK];
    const auto holdsSet = [&](int first) {
        return (rights.epdcch & ~MaskOf(first, narrowbands.width)) == 0;
    };
    const int first = narrowbands.firstPrbs.front();
    Require(std::any_of(narrowbands.firstPrbs.begin(), narrowbands.firstPrbs.end(), holdsSet),
            "EpdcchHopping=true needs ",
            Named{s, "EpdcchPrbs"},
            " of cell ",
            cellId,
            " within one narrowband: use PRBs such as ",
            first,
            "-",
            first + narrowbands.width - 1);
    for (int hop = 0; hop < s.hoppingNarrowbands; ++hop)
    {
        Require((EpdcchSetAt(cell, rights.epdcch, hop * s.hoppingInterval) & ~rights.open) == 0,
                "EpdcchHopping=true moves the EPDCCH of cell ",
                cellId,
                " onto another cell's ",
                Named{s, "ProtectedPrbs"},
                ": use other sets or other EpdcchPrbs");
    }
}

/// Whether there is any start subframe at which the data of `grant` has some resource elements.
bool
HasUsableStart(const UeConfig& ue, Grant grant)
{
    const CeLevelConfig& c = *ue.coverage;
    const int64_t cycle =
        std::lcm<int64_t>(std::lcm(c.controlPeriod, Usable::CYCLE),
                          ue.Scheme().dataTiming == DataTiming::Periodic ? c.dataPeriod : 1);
    constexpr int ENOUGH_STARTS = 400;
    for (int tries = 0; tries < ENOUGH_STARTS && grant.start < c.controlWindow + 2 * cycle;
         ++tries, ++grant.start)
    {
        grant.start = NextControlStart(ue, grant.controlRepetitions, grant.start);
        const Bundle data = PlanTimeline(ue, grant).data;
        if (!data.Empty() &&
            (grant.direction == UPLINK ||
             PdschElementsOf(ue, grant, Spread(data, Grid::DlPrb, grant.prbs)) > 0))
        {
            return true;
        }
    }
    return false;
}

/// Checks that every number of repetitions can be scheduled. Pauses in the data, and PBCH copies in
/// a cell of 6 PRBs, can leave it no subframes.
void
CheckSchedulable(const CellRules& cell, const CeLevelConfig& coverage)
{
    const Settings& s = cell.settings;
    const bool amongCopies = s.pbchSubframes != 0 && LowestOf(cell.carrier.centre) == 0;
    if (!amongCopies && !s.YieldsToControl() && s.retuneSubframes == 0 &&
        s.specialSubframeRule == SpecialSubframeRule::Skip)
    {
        return;
    }
    UeConfig ue;
    ue.cell = &cell;
    ue.coverage = &coverage;
    Grant grant;
    grant.prbs = amongCopies ? cell.carrier.centre : MaskOf(0, 1);
    // Offsets that differ by a whole Usable::CYCLE fall on the same pattern of subframes.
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
                grant.direction = UPLINK;
                const bool sends = HasUsableStart(ue, grant);
                grant.direction = DOWNLINK;
                const bool found = HasUsableStart(ue, grant);
                Require(found || !amongCopies,
                        Named{s, "PbchCollision"},
                        " finds no place for a PDSCH of ",
                        data,
                        " after control of ",
                        control,
                        " with Prbs=6 and ",
                        Named{s, "PbchSubframes"},
                        ": use Postpone, other DataRepetitions or fewer copies");
                Require(found || s.specialSubframeRule == SpecialSubframeRule::Skip,
                        "SpecialSubframeRule=Puncture leaves nothing of a PDSCH of ",
                        data,
                        " at any start: use Skip or another ControlPeriod");
                Require(found && sends,
                        Named{s, "ValidSubframes"},
                        " leaves data no subframe outside its pauses: use a longer ControlPeriod "
                        "or fewer RetuneSubframes");
            }
        }
    }
}

void
CheckCandidates(const Settings& s, ControlMonitoring monitoring)
{
    int total = 0;
    int usable = 0;
    for (bool onEpdcch : {false, true})
    {
        const int elements = onEpdcch ? EpdcchEcces(s) : Carrier(s, s.LargestCfi()).cces;
        int aggregation = 1;
        for (int count : CandidateCounts(s, monitoring, onEpdcch))
        {
            total += count;
            usable += std::exchange(aggregation, 2 * aggregation) <= elements ? count : 0;
        }
    }
    Require(usable > 0 && total <= CANDIDATE_BUDGET,
            Named{s, "PdcchCandidates"},
            " and ",
            Named{s, "EpdcchCandidates"},
            " make ",
            total,
            " candidates, of which ",
            usable,
            " fit: use at most ",
            CANDIDATE_BUDGET,
            " together, and one that fits");
}

} // namespace

void
CheckControl(const Settings& s)
{
    const bool onEpdcch = s.ceControlChannel == CeControlChannel::Epdcch;
    Require(s.cfi == DYNAMIC || s.ceCfi == s.cfi ||
                (s.ceControlChannel != CeControlChannel::Pdcch && s.ceCfi > s.cfi),
            "CeCfi=",
            s.ceCfi,
            " is not what a cell with Cfi=",
            s.cfi,
            " sends: use the same, or Cfi=Dynamic");
    CheckCandidates(s, s.controlMonitoring);
    for (Mask set : s.epdcchPrbs)
    {
        const int size = CountOf(set);
        Require(set >> s.prbs == 0 && size >= 1 && size <= 8 && size == CountOf(s.epdcchPrbs[0]),
                Named{s, "EpdcchPrbs"},
                " is not valid: use sets of one size, from 1 to 8 PRBs up to ",
                s.prbs - 1);
        Require(!onEpdcch || set >> LowestOf(set) >> NARROWBAND_PRBS == 0,
                Named{s, "EpdcchPrbs"},
                " is too wide for a CE UE: use PRBs within 6 adjacent ones");
    }
}

void
CheckMonitoring(const CellRules& cell,
                ControlMonitoring monitoring,
                uint32_t cellId,
                PrbRights rights)
{
    const Settings& s = cell.settings;
    CheckCandidates(s, monitoring);
    if (monitoring != ControlMonitoring::Pdcch)
    {
        Require((rights.epdcch & ~rights.open) == 0,
                Named{s, "EpdcchPrbs"},
                " meets ",
                Named{s, "ProtectedPrbs"},
                " in cell ",
                cellId,
                ": use auto, or a set for each cell");
        Require((rights.epdcch & cell.systemInfoPrbs) == 0,
                Named{s, "EpdcchPrbs"},
                " lies on the system information: use PRBs below ",
                s.prbs - NARROWBAND_PRBS);
        const bool fills =
            s.epdcchMapping == EpdcchMapping::Distributed && (rights.open & ~rights.epdcch) == 0;
        Require(!fills,
                Named{s, "EpdcchPrbs"},
                " leaves no PRB for data with EpdcchMapping=Distributed: use fewer");
    }
}

void
CheckSettings(const Settings& s, const Carrier& carrier)
{
    Require(s.ceLevelLoss.size() == CE_LEVELS &&
                std::is_sorted(s.ceLevelLoss.begin(), s.ceLevelLoss.end()),
            Named{s, "CeLevelLoss"},
            " is not valid: use one to four losses in rising order");
    Require(carrier.fewestCces > 0, Named{s, "PhichNg"}, " leaves no CCE: use a larger Cfi");
    for (int t = 0; t < 10; ++t)
    {
        Require(!carrier.HasPbchCopy(t) || carrier.frame.Symbols(t) == SYMBOLS_PER_SUBFRAME,
                Named{s, "PbchSubframes"},
                " names subframe ",
                t,
                ", which is not downlink with ",
                Named{s, "TddConfig"},
                ": use 5 or None");
    }
    for (Mask set : s.protectedPrbs)
    {
        Require(set >> s.prbs == 0,
                Named{s, "ProtectedPrbs"},
                " lies outside the band: use PRBs up to ",
                s.prbs - 1);
    }
    Require(s.ackOffset < std::max(s.ackPeriod, 1),
            "AckOffset=",
            s.ackOffset,
            " is not within AckPeriod=",
            s.ackPeriod,
            ": use a smaller offset or a longer period");
    Require(s.controlPuschCollision == ControlPuschCollision::Defer || s.duplex == Duplex::Full,
            Named{s, "ControlPuschCollision"},
            " has a UE listen while it sends: use Duplex=Full");
    Require(s.dataIndication != DataIndication::Signature ||
                s.harqFeedback == HarqFeedback::AckOnly,
            "DataIndication=Signature leaves a UE that failed no time for a NACK: use "
            "HarqFeedback=AckOnly");
    Require(s.systemInfoPeriod == 0 || s.prbs > NARROWBAND_PRBS || s.UsesMpdcch(),
            "SystemInfoPeriod=",
            s.systemInfoPeriod,
            " would cut through every bundle with Prbs=6: use 0 or a wider band");
    Require(s.systemInfoPeriod == 0 || s.systemInfoRepetitions <= s.systemInfoPeriod,
            "SystemInfoRepetitions=",
            s.systemInfoRepetitions,
            " do not fit in their period: use at most ",
            s.systemInfoPeriod);
    const bool mayLoseAll =
        s.pbchCollision == PbchCollision::Avoid || s.pbchCollision == PbchCollision::Drop ||
        (s.pbchCollision == PbchCollision::RateMatch && s.pbchExtent == PbchExtent::WholeSubframe);
    Require(s.prbs > NARROWBAND_PRBS || s.pbchSubframes == 0 || !mayLoseAll ||
                !s.HasConfiguredGrants(),
            Named{s, "Grant"},
            " fixes a bundle's time, which with Prbs=6 may fall on the copies for good: use "
            "PbchCollision=Postpone");
}

void
CheckUsable(const CellRules& cell, const CeLevelConfig& c)
{
    const Settings& s = cell.settings;

    for (const auto& [channel, usable] :
         {std::pair("control", c.usableForControl),
          {"the PDSCH", c.filled},
          {"the uplink", c.usable[UPLINK]},
          {"the PHICH", s.UsesMpdcch() ? Usable() : c.usableForPhich}})
    {
        const bool isOfUplink =
            !s.validUplinkSubframes.empty() && std::string(channel) == "the uplink";
        Require(!usable.Empty(),
                Named{s, isOfUplink ? "ValidUplinkSubframes" : "ValidSubframes"},
                " leaves ",
                channel,
                " no subframe with ",
                Named{s, "TddConfig"},
                ": use more valid subframes");
    }
}

void
CheckLevel(const CellRules& cell, const CeLevelConfig& c)
{
    const Settings& s = cell.settings;
    const auto within = [&](const char* name, int offset, int period, const char* periodName) {
        Require(offset < period,
                name,
                "=",
                offset,
                " is not within the period of ",
                period,
                " at CE level ",
                c.level,
                ": use at most ",
                period - 1,
                ", or a longer ",
                periodName);
    };
    within("ControlOffset", s.controlOffset, c.controlPeriod, "ControlPeriod");
    within("DataOffset", s.dataOffset, c.dataPeriod, "DataPeriod");
    within("GrantOffset", s.grantOffset, c.grantPeriod, "GrantPeriod");

    const int largest = c.controlCounts.back();
    Require(s.dataTiming != DataTiming::FromControlStart || c.dataStartOffset >= largest - 1,
            "DataStartOffset=",
            c.dataStartOffset,
            " starts data inside a control bundle of ",
            largest,
            ": use at least ",
            largest - 1,
            ", or DataTiming=WithControl");
    Require(!s.YieldsToControl() || c.controlPeriod > c.controlWindow,
            "ControlPeriod=",
            c.controlPeriod,
            " leaves ",
            Named{s, "ControlDataCollision"},
            " no time between windows of ",
            c.controlWindow,
            ": use more than that, or auto");
    Require(s.nominalRepetitions == AUTO ||
                std::count(c.controlCounts.begin(), c.controlCounts.end(), s.nominalRepetitions) >
                    0,
            "NominalRepetitions=",
            s.nominalRepetitions,
            " is no control count of CE level ",
            c.level,
            ": use one that every level has, or auto");
    Require(s.repetitionIndication != RepetitionIndication::SearchSpace ||
                int(c.controlCounts.size()) <= CeElements(cell),
            "RepetitionIndication=SearchSpace needs a CCE for each of ",
            c.controlCounts.size(),
            " counts: use fewer ControlRepetitions or a larger Cfi");
    const bool skips =
        s.pbchCollision == PbchCollision::Postpone || s.pbchCollision == PbchCollision::Drop;
    Require(!skips || !c.usableAtCentre.Empty(),
            Named{s, "PbchSubframes"},
            " takes all of ",
            Named{s, "ValidSubframes"},
            ": leave a valid subframe without a copy");
    CheckSchedulable(cell, c);
}

bool
HasRoomForBundles(const CellRules& cell, Direction direction, Mask open)
{
    const Settings& s = cell.settings;
    const int width = cell.coverages[1].maxPrbs[direction];
    if (s.UsesNarrowbands())
    {
        return !Positions(cell, direction, width, 0, open).empty();
    }
    const bool avoids =
        s.pbchSubframes != 0 && s.pbchCollision == PbchCollision::Avoid && s.prbs > NARROWBAND_PRBS;
    const int depth = cell.pucch.ReservedDepth();
    const Mask usable = direction == DOWNLINK
                            ? ~cell.systemInfoPrbs & ~(avoids ? cell.carrier.centre : 0)
                            : MaskOf(depth, s.prbs - 2 * depth);
    return CountOf(AdjacentOf(open & usable, width)) == width;
}

void
CheckRights(const CellRules& cell, uint32_t cellId, PrbRights rights)
{
    const Settings& s = cell.settings;
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        Require(HasRoomForBundles(cell,
                                  direction,
                                  direction == UPLINK ? rights.forBundles[UPLINK] : rights.open),
                Named{s, "ProtectedPrbs"},
                " leaves cell ",
                cellId,
                " no ",
                cell.coverages[1].maxPrbs[direction],
                " adjacent PRBs for a bundle: use smaller sets");
    }
    if (s.ceControlChannel == CeControlChannel::Epdcch)
    {
        const Mask barred =
            ~rights.open | cell.systemInfoPrbs | (s.pbchSubframes != 0 ? cell.carrier.centre : 0);
        Require(
            (rights.epdcch & barred) == 0,
            Named{s, "EpdcchPrbs"},
            " puts the bundles of cell ",
            cellId,
            " on PBCH copies, system information or another cell's ProtectedPrbs: use other PRBs");
        if (s.EpdcchHops())
        {
            CheckEpdcchHopping(cell, cellId, rights);
        }
        const bool overlaps =
            s.dataTiming == DataTiming::WithControl || s.dataTiming == DataTiming::FromControlStart;
        Require(!overlaps || (rights.forBundles[DOWNLINK] & rights.epdcch) == 0,
                Named{s, "DataTiming"},
                " needs room for data beside the EPDCCH: use fewer EpdcchPrbs or a wider band");
    }
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-checks.h"

#include "mtc-error.h"
#include "mtc-narrowbands.h"
#include "mtc-timing.h"

#include <algorithm>
#include <numeric>

namespace ns3::mtc
{

namespace
{

/// A setting's name and value, worked out only if a message needs them.
struct Named
{
    const Settings& settings;
    const char* name;
};

std::ostream&
operator<<(std::ostream& out, const Named& named)
{
    return out << Quote(named.settings, named.name);
}

/// Whether a UE ever has a start at which its data keeps some resource elements.
bool
FindsRoom(const UeConfig& ue, Grant grant)
{
    const Coverage& c = *ue.coverage;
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
            (grant.direction == UPLINK || PdschRoom(ue, Spread(data, Grid::DlPrb, grant.prbs)) > 0))
        {
            return true;
        }
    }
    return false;
}

/// Pauses, and PBCH copies in a cell that is all centre, can leave a bundle no place in time.
void
CheckRoom(const CellRules& cell, const Coverage& coverage)
{
    const Settings& s = cell.settings;
    const bool amongCopies = s.pbchSubframes != 0 && LowestOf(cell.carrier.centre) == 0;
    if (!amongCopies && !s.YieldsToControl() && s.retuneSubframes == 0)
    {
        return;
    }
    UeConfig ue;
    ue.cell = &cell;
    ue.coverage = &coverage;
    Grant grant;
    grant.prbs = amongCopies ? cell.carrier.centre : MaskOf(0, 1);
    // Offsets a whole cycle apart meet the same subframes.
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
                const bool found = FindsRoom(ue, grant);
                Require(found || !amongCopies,
                        Named{s, "PbchCollision"},
                        " finds no place for a PDSCH of ",
                        data,
                        " after control of ",
                        control,
                        " with Prbs=6 and ",
                        Named{s, "PbchSubframes"},
                        ": use Postpone, other DataRepetitions or fewer copies");
                Require(found,
                        Named{s, "ValidSubframes"},
                        " leaves data no subframe outside its pauses: use a longer ControlPeriod "
                        "or fewer RetuneSubframes");
            }
        }
    }
}

} // namespace

void
CheckSettings(const Settings& s, const Carrier& carrier)
{
    Require(s.ceLevelLoss.size() == CE_LEVELS &&
                std::is_sorted(s.ceLevelLoss.begin(), s.ceLevelLoss.end()),
            Named{s, "CeLevelLoss"},
            " is not valid: use four losses in rising order");
    Require(carrier.cces > 0, Named{s, "PhichNg"}, " leaves no CCE: use a larger Cfi");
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
    Require(s.systemInfoPeriod == 0 || s.prbs > NARROWBAND_PRBS,
            "SystemInfoPeriod=",
            s.systemInfoPeriod,
            " would cut through every bundle with Prbs=6: use 0 or a wider band");
    Require(s.systemInfoPeriod == 0 || s.systemInfoRepetitions <= s.systemInfoPeriod,
            "SystemInfoRepetitions=",
            s.systemInfoRepetitions,
            " do not fit in their period: use at most ",
            s.systemInfoPeriod);
    const bool avoidsInTime = s.prbs == NARROWBAND_PRBS && s.pbchSubframes != 0 &&
                              s.pbchCollision == PbchCollision::Avoid;
    Require(!avoidsInTime || !s.HasStandingGrants(),
            Named{s, "Grant"},
            " fixes a bundle's time, and with Prbs=6 no PRB avoids the copies: use another "
            "PbchCollision");
}

void
CheckLevel(const CellRules& cell, const Coverage& c)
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
                int(c.controlCounts.size()) <= cell.carrier.cces,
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
    CheckRoom(cell, c);
}

void
CheckRights(const CellRules& cell, uint32_t cellId, PrbRights rights)
{
    const Settings& s = cell.settings;
    const Coverage& coverage = cell.coverages[1];
    const bool avoids =
        s.pbchSubframes != 0 && s.pbchCollision == PbchCollision::Avoid && s.prbs > NARROWBAND_PRBS;
    const int depth = cell.pucch.ReservedDepth();
    const std::array<Mask, 2> usable{~cell.systemInfoPrbs & ~(avoids ? cell.carrier.centre : 0),
                                     MaskOf(depth, s.prbs - 2 * depth)};
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        const int width = coverage.maxPrbs[direction];
        const bool fits =
            s.UsesNarrowbands()
                ? !Positions(cell, direction, width, 0, rights.open).empty()
                : CountOf(AdjacentOf(rights.open & usable[direction], width)) == width;
        Require(fits,
                Named{s, "ProtectedPrbs"},
                " leaves cell ",
                cellId,
                " no ",
                width,
                " adjacent PRBs for a bundle: use smaller sets");
    }
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-setting-checks.h"

#include "mtc-error.h"

#include <algorithm>
#include <numeric>

namespace ns3::mtc
{

void
CheckLteM(const Settings& s)
{
    if (!s.UsesMpdcch())
    {
        Require(s.connection != Procedure::Pur,
                "Connection=Pur needs the MPDCCH: use profile=Rel16, or another value");
        for (auto [name, isSet] : {std::pair("Narrowbands", s.narrowbands != AUTO),
                                   {"SearchSpaceFactor", s.searchSpaceFactor != 0},
                                   {"Sib1Repetitions", s.sib1Repetitions != AUTO},
                                   {"HoppingInterval", s.hoppingIntervals != ALL_AUTO}})
        {
            Require(!isSet,
                    Named{s, name},
                    " has no meaning with ",
                    Named{s, "CeControlChannel"},
                    ": use Mpdcch, or auto");
        }
        return;
    }
    const bool losesCentre = s.pbchCollision == PbchCollision::Avoid && s.pbchSubframes != 0;
    for (auto [name, works] :
         {std::pair("Grant",
                    s.grant == GrantScheme::Dynamic || s.grant == GrantScheme::SemiPersistent),
          {"RepetitionIndication", s.repetitionIndication != RepetitionIndication::SearchSpace},
          {"DataTiming",
           s.dataTiming != DataTiming::WithControl && s.dataTiming != DataTiming::FromControlStart},
          {"HoppingByCount", !s.hoppingByCount},
          {"RetuneSubframes", s.retuneSubframes == 0},

          {"PbchCollision",
           !losesCentre && (s.pbchCollision == PbchCollision::RateMatch || s.hoppingInterval == 0 ||
                            s.pbchSubframes == 0)}})
    {
        Require(works,
                Named{s, name},
                " does not go with the MPDCCH: use another value, or profile=PdcchBundling");
    }
    const int sib1 = s.sib1Repetitions;
    Require(sib1 == AUTO || sib1 == 4 || (s.prbs > 15 && sib1 % 8 == 0),
            "Sib1Repetitions=",
            sib1,
            " is not valid: use 4, or above 15 PRBs also 8 or 16");
    Require(s.controlPeriod == AUTO || s.searchSpaceFactor == 0,
            Named{s, "SearchSpaceFactor"},
            " and ",
            Named{s, "ControlPeriod"},
            " both set the period: use auto for one");
    Require(2 * s.systemInfoRepetitions <= s.systemInfoPeriod || s.systemInfoPeriod == 0,
            Named{s, "SystemInfoRepetitions"},
            " takes most of a narrowband: use at most half of ",
            Named{s, "SystemInfoPeriod"});
}

void
CheckLife(const Settings& s)
{
    const bool random = s.access == Access::RandomAccess;
    Require(!random || s.grant == GrantScheme::Dynamic,
            Named{s, "Grant"},
            " needs presets that outlast a connection: use Access=Connected");
    const int fewest = *std::min_element(s.preambles.begin(), s.preambles.begin() + s.CeLevels());
    Require(fewest > 0,
            Named{s, "Preambles"},
            " leaves a CE level none: use at least 1, or fewer levels in ",
            Named{s, "CeLevelLoss"});
    Require(!s.OffersEarlyData() || fewest > 1,
            "Connection=EarlyData, which a later profile and Pur include, takes a part of ",
            Named{s, "Preambles"},
            ": use at least 2 for each level");
    for (int level = 0; level < s.CeLevels() && s.OffersEarlyData(); ++level)
    {
        Require(s.earlyDataPreambles[level] < s.preambles[level],
                Named{s, "EarlyDataPreambles"},
                " leaves CE level ",
                level,
                " no other preamble: use at most ",
                s.preambles[level] - 1);
    }
    const int64_t multiple = s.purPeriod / SHORTEST_PUR_PERIOD;
    Require(s.purPeriod % SHORTEST_PUR_PERIOD == 0 && (multiple & (multiple - 1)) == 0,
            Named{s, "PurPeriod"},
            " is not valid: use 81.92s, 163.84s, 327.68s and so on, up to 83886.08s");
    Require(s.pagingCycle % 10 == 0,
            Named{s, "PagingCycle"},
            " is not valid: use whole frames of 10ms");
    Require(s.sleep != Sleep::Edrx ||
                (s.edrxCycle % s.pagingCycle == 0 && s.pagingWindow >= s.pagingCycle &&
                 s.pagingWindow <= s.edrxCycle),
            Named{s, "EdrxCycle"},
            " and ",
            Named{s, "PagingWindow"},
            " do not fit: use a multiple of ",
            Named{s, "PagingCycle"},
            " for the cycle, and a window between the two");
    Require(s.updatePeriod == 0 || s.updatePeriod >= 1000,
            Named{s, "UpdatePeriod"},
            " is too short: use 0, or at least 1s");
}

void
CheckEpdcchStart(const Settings& s)
{
    const int narrow = s.prbs <= 10;
    Require(s.epdcchStartSymbol == AUTO ||
                (s.epdcchStartSymbol > narrow && s.epdcchStartSymbol <= 3 + narrow),
            Named{s, "EpdcchStartSymbol"},
            " is not valid with ",
            Named{s, "Prbs"},
            ": use ",
            1 + narrow,
            " to ",
            3 + narrow);
    // With a dynamic CFI, a subframe that carries the PDCCH of a CE UE has the CFI CeCfi.
    const bool byCe = s.cfi == DYNAMIC && s.ceControlChannel == CeControlChannel::Pdcch;
    const int cfi = byCe ? s.ceCfi : s.cfi;
    Require(cfi <= s.FixedStartCfi(),
            Named{s, "EpdcchStartSymbol"},
            " lies in the control region of ",
            Named{s, byCe ? "CeCfi" : "Cfi"},
            ": use at least ",
            cfi + narrow,
            ", or a smaller CFI");
}

} // namespace ns3::mtc

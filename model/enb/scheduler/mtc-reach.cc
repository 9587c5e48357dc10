// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-reach.h"

#include "mtc-link-margins.h"

#include "ns3/mtc-dci.h"
#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-link-budget.h"
#include "ns3/mtc-narrowbands.h"
#include "ns3/mtc-receiver.h"
#include "ns3/mtc-search-space.h"
#include "ns3/mtc-timing.h"

namespace ns3::mtc
{

namespace
{

/// The most robust format of one channel.
struct Format
{
    PhyChannel channel;
    int bits;
    int prbs;
    int repetitions;
    double elements; ///< Resource elements in each subframe
    double target;
    double window{0}; ///< The subframes over which the channel is estimated; 0 for the usual window
};

Format
ControlFormatOf(const UeConfig& ue)
{
    const CellRules& rules = *ue.cell;
    const CeLevelConfig& c = *ue.coverage;
    Grant grant;
    grant.onEpdcch = ue.monitoring == ControlMonitoring::Epdcch;
    grant.controlRepetitions =
        std::min(c.controlCounts.back(), c.In(SearchSpace::Access).controlCounts.back());
    int aggregation = 0;
    for (int level : AGGREGATIONS)
    {
        aggregation = CandidateCount(ue, grant, level) > 0 ? level : aggregation;
    }
    const double elements =
        grant.onEpdcch
            ? EcceElements(rules.settings.epdcchDmrs, rules.At(c.cfi).elementsPerPrb * c.pdschShare)
            : ELEMENTS_PER_CCE;
    return {ControlChannel(ue, grant.onEpdcch),
            DciBits(ue, DOWNLINK, grant.controlRepetitions, grant.onEpdcch),
            1,
            grant.controlRepetitions,
            aggregation * elements,
            CONTROL_TARGET};
}

std::vector<Format>
FormatsOf(const UeConfig& ue)
{
    constexpr double DATA_TARGET = 0.1;
    constexpr int SMALL_BLOCK_BITS = 88;   // The size of message 3
    constexpr int MODE_B_BLOCK_BITS = 152; // The smallest block on 6 PRBs
    const Settings& s = ue.cell->settings;
    const CeLevelConfig& c = *ue.coverage;
    const int prbs = std::min(c.maxPrbs[DOWNLINK], NARROWBAND_PRBS);
    const int data = c.dataCounts.back();
    const int uplinkData = c.DataCounts(UPLINK).back();
    const int acks = c.ackCounts.back();
    std::vector<Format> formats{
        ControlFormatOf(ue),
        {PhyChannel::Pdsch,
         MODE_B_BLOCK_BITS,
         prbs,
         data,
         prbs * ue.cell->At(c.cfi).elementsPerPrb * c.pdschShare,
         DATA_TARGET},
        {PhyChannel::Pusch,
         SMALL_BLOCK_BITS,
         1,
         SentRepetitions(c, uplinkData),
         PUSCH_ELEMENTS_PER_PRB,
         DATA_TARGET},
        {PhyChannel::Pucch, 1, PucchPrbsOf(c), acks, PUCCH_ELEMENTS, CONTROL_TARGET}};
    if (c.mode == CeMode::None)
    {
        formats.push_back({PhyChannel::Phich, 1, 2, acks, ELEMENTS_PER_PHICH, CONTROL_TARGET});
    }
    if (ue.IsCe() && s.access == Access::RandomAccess &&
        s.preambleDetection == PreambleDetection::LinkModel)
    {
        formats.push_back(
            {PhyChannel::Prach,
             0,
             NARROWBAND_PRBS,
             s.preambleRepetitions[c.level] * ue.cell->prach.levels[c.level].Sequences(),
             PRACH_ELEMENTS,
             DATA_TARGET});
    }
    const EffectiveResourceTable resources(*ue.cell);
    for (Format& f : formats)
    {
        if (f.channel != PhyChannel::Prach)
        {
            f.window = resources
                           .Usual(ue,
                                  f.channel,
                                  f.channel == PhyChannel::Pusch ? uplinkData : f.repetitions)
                           .window;
        }
    }
    return formats;
}

UeConfig
ConfigOf(const CellRules& rules, const CeLevelConfig& coverage)
{
    const Settings& s = rules.settings;
    UeConfig ue;
    ue.cell = &rules;
    ue.coverage = &coverage;
    ue.epdcchSet = rules.RightsOf(0, 1).epdcch;
    ue.monitoring = !ue.IsCe()                                      ? s.controlMonitoring
                    : s.ceControlChannel == CeControlChannel::Pdcch ? ControlMonitoring::Pdcch
                                                                    : ControlMonitoring::Epdcch;
    return ue;
}

Db
SnrOf(const UeConfig& ue, const Format& f, Db loss)
{
    return ElementPower(ue, f.channel, f.channel == PhyChannel::Prach ? f.prbs : 1, loss) - loss -
           ElementNoise(ue.cell->settings, DirectionOf(f.channel));
}

double
ErrorRateOf(const UeConfig& ue, const Format& f, Db snr)
{
    Block block{f.channel, f.bits, 2, RxAntennas(ue, DirectionOf(f.channel))};
    block.dmrsEnergy = DmrsEnergy(ue.cell->settings.epdcchDmrs);
    block.window = f.window;
    return SteadyErrorRate(block, f.prbs, f.repetitions, f.elements, FromDb(snr));
}

} // namespace

Headroom
HeadroomAt(const CellRules& rules, const CeLevelConfig& coverage, Db loss)
{
    const LinkMargins margins(rules, rules.RightsOf(0, 1));
    const UeConfig ue = ConfigOf(rules, coverage);
    Headroom least{INFINITY, PhyChannel::Pdcch};
    for (const Format& f : FormatsOf(ue))
    {
        const int neededTenths = FirstWhere(-500, 500, [&](int tenths) {
            return ErrorRateOf(ue, f, 0.1 * tenths) <= f.target;
        });
        const Db headroom = SnrOf(ue, f, loss) - margins.Of(f.channel, coverage, f.repetitions) -
                            0.1 * neededTenths;
        least = headroom < least.decibels ? Headroom{headroom, f.channel} : least;
    }
    return least;
}

std::string
ReachWarning(const CellRules& rules, const CeLevelConfig& coverage, Db loss)
{
    const UeConfig ue = ConfigOf(rules, coverage);
    for (Format f : FormatsOf(ue))
    {
        // A lost acknowledgement only costs a retransmission, and a preamble has many attempts.
        const bool isData = f.channel == DataChannel(DirectionOf(f.channel));
        f.repetitions *= isData ? rules.settings.harqAttempts : 1;
        if ((isData || IsControl(f.channel)) && ErrorRateOf(ue, f, SnrOf(ue, f, loss)) > 0.5)
        {
            return Text("CE level ",
                        coverage.level,
                        " has devices at up to ",
                        std::round(10 * loss) / 10,
                        " dB, where even its strongest ",
                        Word(f.channel),
                        " mostly fails, so they will lose packets. Lower CeLevelLoss, or give the "
                        "level more repetitions or power");
        }
    }
    return "";
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-control-adaptation.h"

#include "mtc-bler-cache.h"

#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-link-budget.h"
#include "ns3/mtc-narrowbands.h"
#include "ns3/mtc-search-space.h"

#include <algorithm>

namespace ns3::mtc
{

ControlAdaptation::Trial
ControlAdaptation::ControlTrial(Direction direction,
                                bool onEpdcch,
                                int aggregation,
                                int repetitions,
                                Db boost,
                                std::optional<EffectiveResources> resources) const
{
    const EpdcchDmrs dmrs = m_ue->cell->settings.epdcchDmrs;
    Block block{ControlChannel(*m_ue, onEpdcch),
                DciBits(*m_ue, direction, repetitions, onEpdcch, m_space),
                2,
                m_ue->coverage->rxAntennas};
    block.dmrsEnergy = DmrsEnergy(dmrs);
    const bool isPlaced = resources.has_value();
    resources = resources ? resources : m_margins->rooms.Usual(*m_ue, block.channel, repetitions);
    block.window = Rounded(resources->window);
    const Carrier& carrier = m_ue->cell->At(StartCfi(*m_ue, true, m_ue->coverage->cfi));
    double elements =
        onEpdcch ? resources->share * EcceElements(dmrs, carrier.elementsPerPrb) : ELEMENTS_PER_CCE;
    if (!isPlaced && m_ue->coverage->features.usesControlRegion && !Features().usesControlRegion)
    {
        // The usual resources are those of the UE-specific search space.
        elements *= EcceElements(dmrs, carrier.elementsPerPrb) /
                    EcceElements(dmrs, m_ue->cell->At(NO_CONTROL_REGION).elementsPerPrb);
    }
    // An MPDCCH with few repetitions may lie wholly in subframes with the PBCH, or in special
    // subframes.
    if (block.channel == PhyChannel::Mpdcch && repetitions < 4 && !isPlaced)
    {
        elements = std::min(elements, EcceElements(dmrs, m_ue->coverage->leanestPrb));
    }
    return {block,
            1,
            repetitions,
            aggregation * elements,
            Sinr(block.channel, 1, repetitions) + boost};
}

Db
ControlAdaptation::BoostAt(bool onEpdcch, int aggregation, Db boost) const
{
    const CellRules& cell = *m_ue->cell;
    const double share = onEpdcch ? ECCES_PER_PRB * cell.cePrbs[DOWNLINK] : cell.ceElements;
    return boost <= 0 ? boost : std::min(boost, ToDb(std::max(share / aggregation, 1.0)));
}

/// Visits the aggregation levels that the UE monitors at `count` repetitions, in ascending order on
/// each control channel, until `visit` returns true.
template <typename Visit>
void
ControlAdaptation::ForLevels(Direction direction,
                             SearchSpace space,
                             int count,
                             Db boost,
                             Visit visit) const
{
    Grant grant;
    grant.space = space;
    grant.controlRepetitions = count;
    for (bool onEpdcch : {false, true})
    {
        grant.onEpdcch = onEpdcch;
        for (size_t i = 0; i < AGGREGATIONS.size() && m_ue->Monitors(onEpdcch); ++i)
        {
            if (CandidateCount(*m_ue, grant, AGGREGATIONS[i]) > 0 &&
                visit(onEpdcch,
                      AGGREGATIONS[i],
                      ControlTrial(direction,
                                   onEpdcch,
                                   AGGREGATIONS[i],
                                   count,
                                   BoostAt(onEpdcch, AGGREGATIONS[i], boost))))
            {
                break;
            }
        }
    }
}

bool
ControlAdaptation::AvoidsMisjudging(int count) const
{
    const CeLevelConfig& c = *m_ue->coverage;
    // With RepetitionIndication=None the eNB ignores the risk, as that value exists to show the
    // harm.
    return m_ue->Scheme().repetitionIndication != RepetitionIndication::None &&
           std::any_of(c.controlCounts.begin(), c.controlCounts.end(), [&](int earlier) {
               return earlier < count && AssumedCount(c, count, earlier) != count;
           });
}

ControlAdaptation::Risks
ControlAdaptation::RisksOf(const Trial& trial) const
{
    const CeLevelConfig& c = *m_ue->coverage;
    const Settings& s = m_ue->cell->settings;
    const int sent = trial.repetitions;
    // The SINR of the trial is a pessimistic estimate, and the true SINR may be higher by up to
    // `range`. Fades go deeper below the mean than they rise above it.
    const Db range = std::max(1.5 * m_margins->Of(trial.block.channel, true, sent) +
                                  4 * s.measurementError + m_underrating,
                              0.0);
    constexpr std::array WEIGHTS{0.1, 0.25, 0.3, 0.25, 0.1};
    Risks risks;
    for (size_t point = 0; point < WEIGHTS.size(); ++point)
    {
        Trial head = trial;
        head.sinr += range * double(point) / (WEIGHTS.size() - 1);
        double undecoded = 1;
        for (int i = 0; i <= IndexOf(c.controlCounts, sent); ++i)
        {
            head.repetitions = c.controlCounts[i];
            head.block.window = std::min<double>(trial.block.window, head.repetitions);
            const double decoded = undecoded - std::min(undecoded, head.ErrorRate());
            undecoded -= decoded;
            risks.misjudged +=
                AssumedCount(c, sent, head.repetitions) != sent ? WEIGHTS[point] * decoded : 0;
        }
        risks.missed += WEIGHTS[point] * undecoded;
    }
    return risks;
}

ControlFormat
ControlAdaptation::ChooseControl(Direction direction, SearchSpace space) const
{
    ControlFormat format = ChooseControlAt(direction, space, m_ue->Scheme().controlPowerBoost);
    // A format takes no more of the boost than it needs.
    const bool onEpdcch = format.aggregation[1] > 0;
    for (Db less : {0.0, format.boost / 2})
    {
        if (less < format.boost && ControlTrial(direction,
                                                onEpdcch,
                                                format.aggregation[onEpdcch],
                                                format.repetitions,
                                                less)
                                       .Meets(CONTROL_TARGET))
        {
            format.boost = less;
        }
    }
    return format;
}

ControlFormat
ControlAdaptation::ChooseControlAt(Direction direction, SearchSpace space, Db boost) const
{
    const Counts& counts = m_ue->coverage->In(space).controlCounts;
    for (int count : counts)
    {
        ControlFormat format{{}, count, space};
        const bool avoidsMisjudging = AvoidsMisjudging(count);
        ForLevels(direction,
                  space,
                  count,
                  boost,
                  [&](bool onEpdcch, int level, const Trial& trial) {
                      const bool meets = trial.Meets(CONTROL_TARGET);
                      if (meets &&
                          (!avoidsMisjudging || RisksOf(trial).misjudged <= CONTROL_TARGET))
                      {
                          format.aggregation[onEpdcch] = level;
                          format.boost = BoostAt(onEpdcch, level, boost);
                          format.meetsTarget = true;
                      }
                      return meets;
                  });
        if (format.aggregation[0] + format.aggregation[1] > 0)
        {
            return format;
        }
    }
    const bool avoidsMisjudging = std::any_of(counts.begin(), counts.end(), [this](int count) {
        return AvoidsMisjudging(count);
    });
    ControlFormat strongest;
    double leastErrors = 2;
    for (int count : counts)
    {
        ForLevels(direction,
                  space,
                  count,
                  boost,
                  [&](bool onEpdcch, int level, const Trial& trial) {
                      const Risks risks =
                          avoidsMisjudging ? RisksOf(trial) : Risks{trial.ErrorRate()};
                      // Rates near 1 differ only by rounding, and then the later, larger format
                      // wins.
                      if (risks.missed + risks.misjudged <= leastErrors + 1e-3)
                      {
                          leastErrors = risks.missed + risks.misjudged;
                          strongest = {{}, count, space, BoostAt(onEpdcch, level, boost)};
                          strongest.aggregation[onEpdcch] = level;
                      }
                      return false;
                  });
    }
    return strongest;
}

int
ControlAdaptation::ControlToSend(const Grant& grant,
                                 const Bundle& control,
                                 int aggregation,
                                 Db boost) const
{
    const Settings& s = m_ue->Scheme();
    const int count = grant.controlRepetitions;
    if (!s.ControlStopsEarly())
    {
        return count;
    }
    // A DCI that stopped within a smaller number of repetitions would be mistaken for a DCI with
    // that number.
    int fewest = std::clamp(s.minControlRepetitions, 1, count);
    for (int earlier : m_ue->coverage->controlCounts)
    {
        if (earlier < count && AssumedCount(*m_ue->coverage, count, earlier) != count)
        {
            fewest = std::max(fewest, earlier + 1);
        }
    }
    return FirstWhere(fewest, count - 1, [&](int sent) {
        const EffectiveResources resources =
            m_margins->rooms.OfControl(*m_ue, grant, control.Head(sent));
        Trial trial =
            ControlTrial(grant.direction, grant.onEpdcch, aggregation, sent, boost, resources);
        trial.block.bits = DciBits(*m_ue, grant.direction, count, grant.onEpdcch, m_space);
        trial.sinr -= m_isMeasured ? m_margins->OfStoppingEarly(trial.block.channel, sent) : 0;
        return trial.Meets(CONTROL_TARGET);
    });
}

void
ControlAdaptation::NoteControlNeeds(const RepetitionReportElement& report)
{
    const bool onEpdcch = m_ue->Monitors(true);
    Trial trial = ControlTrial(DOWNLINK, onEpdcch, report.prbs, int(std::ceil(report.mean)), 0);
    trial.block.bits = report.tbsBits;
    const auto [least, most] = SinrRange(report, trial.block, 1, trial.elements);

    // The report reflects the mean channel and has no margins. The UE may have had no interference
    // at all, or as much as the estimate allows for.
    const PhyChannel channel = trial.block.channel;
    const Db lowest = Sinr(channel, 1) + m_margins->Of(channel, true, 1) +
                      m_margins->OfMeasurement(channel, true, 1) - m_controlOffset + report.boost;
    const Db highest =
        lowest + (onEpdcch ? m_measurement.epdcchRise.value_or(m_measurement.dataRise)
                           : m_measurement.controlRise);

    // The error rate of a DCI falls more slowly with the SINR than that of a PDSCH, so more of a
    // difference can be due to chance.
    constexpr Db NOISE_UNCERTAINTY = 2;
    const Db uncertainty = (NOISE_UNCERTAINTY + m_margins->Of(channel, true, int(report.mean))) /
                           std::sqrt(report.blocks);
    const Db change = highest < least - uncertainty ? least - uncertainty - highest
                      : lowest > most + uncertainty ? most - lowest
                                                    : 0;
    m_controlReported = ReportedOfControl() + change;
    // The outer loop may already have made a part of this correction.
    m_controlOffset -= std::clamp(m_controlOffset, std::min(change, 0.0), std::max(change, 0.0));
}

int
ControlAdaptation::AggregationIn(const Grant& grant,
                                 const Bundle& control,
                                 int chosen,
                                 Db boost,
                                 bool mayWait) const
{
    if (!grant.onEpdcch)
    {
        return chosen;
    }
    const int count = grant.controlRepetitions;
    const EffectiveResources resources = m_margins->rooms.OfControl(*m_ue, grant, control);
    const EffectiveResources usual =
        m_margins->rooms.Usual(*m_ue, ControlChannel(*m_ue, true), count);
    if (!resources.IsLessThan(usual))
    {
        return chosen;
    }
    int level = chosen;
    for (int higher : AGGREGATIONS)
    {
        if (higher > level && CandidateCount(*m_ue, grant, higher) > 0 &&
            !ControlTrial(grant.direction, true, level, count, boost, resources)
                 .Meets(CONTROL_TARGET))
        {
            level = higher;
        }
    }
    const auto errorsIn = [&](EffectiveResources where) {
        return ControlTrial(grant.direction, true, level, count, boost, where).ErrorRate();
    };
    return mayWait && errorsIn(resources) > 0.25 && errorsIn(usual) < 0.1 ? 0 : level;
}

int
ControlAdaptation::ChooseAckRepetitions() const
{
    const auto isDecoded = [this](PhyChannel channel, int repetitions, double elements) {
        Block block{channel, 1, 2, RxAntennas(*m_ue, DirectionOf(channel))};
        block.window = Rounded(m_margins->rooms.Usual(*m_ue, channel, repetitions).window);
        return MeetsTarget(block,
                           PucchPrbsOf(*m_ue->coverage),
                           repetitions,
                           elements,
                           Sinr(channel, 1, repetitions),
                           CONTROL_TARGET);
    };
    const Counts& counts = m_ue->coverage->ackCounts;
    return *std::find_if(counts.begin(), counts.end() - 1, [&](int count) {
        return isDecoded(PhyChannel::Pucch, count, PUCCH_ELEMENTS) &&
               (m_ue->coverage->mode != CeMode::None ||
                isDecoded(PhyChannel::Phich, count, ELEMENTS_PER_PHICH));
    });
}

void
ControlAdaptation::NoteControl(bool answered, int repetitions)
{
    StepOuterLoop(m_controlOffset, answered, CONTROL_TARGET);
    // A missing response may also mean that the UE decoded the DCI too early and misjudged its
    // repetitions. If that is impossible, the UE's link is worse than estimated.
    constexpr Db STEP = 3;
    if (!answered)
    {
        m_underrating =
            std::max(m_underrating + (AvoidsMisjudging(repetitions) ? STEP : -STEP), -3 * STEP);
    }
}

} // namespace ns3::mtc

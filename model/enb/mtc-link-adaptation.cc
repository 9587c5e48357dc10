// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-link-adaptation.h"

#include "mtc-verdicts.h"

#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-link-budget.h"
#include "ns3/mtc-search-space.h"

namespace ns3::mtc
{

namespace
{

/// An outer loop, which comes to rest where failures are `target` of all outcomes.
void
Step(Db& offset, bool success, double target)
{
    constexpr Db STEP = 0.5;
    offset = std::clamp(offset + (success ? STEP * target / (1 - target) : -STEP),
                        -30.0,
                        std::max(offset, 6.0));
}

} // namespace

LinkAdaptation::LinkAdaptation(const UeConfig& ue,
                               const Margins& margins,
                               const Measurement& measurement)
    : m_ue(&ue),
      m_margins(&margins),
      m_measurement(measurement)
{
}

Db
LinkAdaptation::Sinr(PhyChannel channel, int prbs, int repetitions) const
{
    const Db loss = m_measurement.loss;
    const Db snr = ElementPower(*m_ue, channel, prbs, loss) - loss -
                   ElementNoise(m_ue->cell->settings, DirectionOf(channel)) -
                   m_margins->Of(channel, m_ue->IsCe(), repetitions);
    switch (channel)
    {
    case PhyChannel::Pdcch:
        return snr - m_measurement.controlRise + m_controlOffset;
    case PhyChannel::Epdcch:
        return snr - (m_margins->epdcchIsProtected ? 0 : m_measurement.dataRise) + m_controlOffset;
    case PhyChannel::Mpdcch:
        return snr - m_measurement.dataRise + m_controlOffset;
    case PhyChannel::Pdsch:
        return snr - m_measurement.dataRise + m_dataOffset[DOWNLINK];
    case PhyChannel::Pusch:
        return snr + m_dataOffset[UPLINK];
    case PhyChannel::Phich:
        return snr - m_measurement.controlRise;
    default:
        return snr;
    }
}

void
LinkAdaptation::NoteMeasurement(const Measurement& measurement)
{
    m_measurement = measurement;
}

int
LinkAdaptation::ChooseAckRepetitions() const
{
    const auto heard = [this](PhyChannel channel, int repetitions, double elements) {
        const Block block{channel, 1, 2, RxAntennas(*m_ue, DirectionOf(channel))};
        return MeetsTarget(block,
                           2,
                           repetitions,
                           elements,
                           Sinr(channel, 1, repetitions),
                           CONTROL_TARGET);
    };
    const Counts& counts = m_ue->coverage->ackCounts;
    return *std::find_if(counts.begin(), counts.end() - 1, [&](int count) {
        return heard(PhyChannel::Pucch, count, PUCCH_ELEMENTS) &&
               (m_ue->coverage->mode != CeMode::None ||
                heard(PhyChannel::Phich, count, ELEMENTS_PER_PHICH));
    });
}

double
LinkAdaptation::Trial::ErrorRate() const
{
    return elements == 0 ? 1 : SteadyErrorRate(block, prbs, repetitions, elements, FromDb(sinr));
}

bool
LinkAdaptation::Trial::Meets(double target) const
{
    return elements > 0 && MeetsTarget(block, prbs, repetitions, elements, sinr, target);
}

LinkAdaptation::Trial
LinkAdaptation::ControlTrial(Direction direction,
                             bool onEpdcch,
                             int aggregation,
                             int repetitions) const
{
    const EpdcchDmrs dmrs = m_ue->cell->settings.epdcchDmrs;
    Block block{ControlChannel(*m_ue, onEpdcch),
                DciBits(*m_ue, direction, repetitions, onEpdcch),
                2,
                m_ue->coverage->rxAntennas};
    block.dmrsEnergy = DmrsEnergy(dmrs);
    // A short MPDCCH may lie wholly in subframes that the PBCH or the uplink cuts into.
    const bool mayBeLean = block.channel == PhyChannel::Mpdcch && repetitions < 4;
    const double elements =
        mayBeLean ? EcceElements(dmrs, m_ue->coverage->leanestPrb)
        : onEpdcch
            ? EcceElements(dmrs, Elements(DOWNLINK, 1, StartCfi(*m_ue, true, m_ue->coverage->cfi)))
            : ELEMENTS_PER_CCE;
    return {block, 1, repetitions, aggregation * elements, Sinr(block.channel, 1, repetitions)};
}

ControlFormat
LinkAdaptation::ChooseControl(Direction direction, SearchSpace space) const
{
    Grant grant;
    grant.space = space;
    // Visits the levels that the UE monitors at one count, until `visit` is content on each
    // channel.
    const auto forLevels = [&](int repetitions, auto visit) {
        grant.controlRepetitions = repetitions;
        for (bool onEpdcch : {false, true})
        {
            grant.onEpdcch = onEpdcch;
            for (size_t i = 0; i < AGGREGATIONS.size() && m_ue->Monitors(onEpdcch); ++i)
            {
                if (CandidateCount(*m_ue, grant, AGGREGATIONS[i]) > 0 &&
                    visit(onEpdcch,
                          AGGREGATIONS[i],
                          ControlTrial(direction, onEpdcch, AGGREGATIONS[i], repetitions)))
                {
                    break;
                }
            }
        }
    };
    for (int repetitions : m_ue->coverage->controlCounts)
    {
        ControlFormat format{{}, repetitions, space};
        forLevels(repetitions, [&](bool onEpdcch, int aggregation, const Trial& trial) {
            format.aggregation[onEpdcch] = trial.Meets(CONTROL_TARGET) ? aggregation : 0;
            return format.aggregation[onEpdcch] > 0;
        });
        if (format.aggregation[0] + format.aggregation[1] > 0)
        {
            return format;
        }
    }
    ControlFormat strongest;
    double leastErrors = 2;
    for (int repetitions : m_ue->coverage->controlCounts)
    {
        forLevels(repetitions, [&](bool onEpdcch, int aggregation, const Trial& trial) {
            // Rates near 1 differ only by rounding, and then the later, larger format wins.
            if (const double errors = trial.ErrorRate(); errors <= leastErrors + 1e-3)
            {
                leastErrors = errors;
                strongest = {{}, repetitions, space};
                strongest.aggregation[onEpdcch] = aggregation;
            }
            return false;
        });
    }
    return strongest;
}

void
LinkAdaptation::NoteNeeds(const Needs& needs)
{
    // A block that needs n repetitions is as likely to fail as not after n - 1/2, and the least and
    // the most of several mark the quantiles at either end. Each gives a SINR.
    const Block block{PhyChannel::Pdsch,
                      needs.tbsBits,
                      needs.modulation,
                      m_ue->coverage->rxAntennas};
    const double edge = 1.0 / (needs.blocks + 1);
    Db sum = 0;
    for (const auto& [needed, errorRate] :
         {std::pair(needs.mean, 0.5), {needs.least, 1 - edge}, {needs.most, edge}})
    {
        const int subframes = int(std::ceil(needed));
        const double elements = Elements(DOWNLINK, needs.prbs) * (needed - 0.5) / subframes;
        sum += 0.1 *
               FirstWhere(-500, 500, [&, subframes = subframes, errorRate = errorRate](int tenths) {
                   return SteadyErrorRate(block,
                                          needs.prbs,
                                          subframes,
                                          elements,
                                          FromDb(0.1 * tenths)) <= errorRate;
               });
    }
    // The report is of the mean channel, so the margin for fading is still to come off.
    const Db expected = Sinr(PhyChannel::Pdsch, 1) + m_margins->Of(PhyChannel::Pdsch, true, 1) -
                        m_dataOffset[DOWNLINK];
    const Db offset = sum / 3 - expected;
    // One subframe is enough over a wide range, so it only tells that things are no worse.
    m_dataOffset[DOWNLINK] = needs.most == 1 ? std::max(offset, m_dataOffset[DOWNLINK]) : offset;
    m_controlOffset = m_dataOffset[DOWNLINK];
}

void
LinkAdaptation::NoteControl(bool answered)
{
    Step(m_controlOffset, answered, CONTROL_TARGET);
}

void
LinkAdaptation::NoteData(Direction direction, bool decoded)
{
    Step(m_dataOffset[direction], decoded, m_ue->cell->settings.targetBler);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-link-adaptation.h"

#include "mtc-bler-cache.h"

#include "ns3/mtc-link-budget.h"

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
                               const LinkMargins& margins,
                               const Measurement& measurement)
    : m_ue(&ue),
      m_margins(&margins),
      m_measurement(measurement),
      m_isMeasured(!ue.IsCe() || ue.cell->settings.access != Access::RandomAccess)
{
    if (!m_isMeasured)
    {
        // The UE may be anywhere in its level, and the lowest level has no near edge.
        constexpr Db LOWEST_LEVEL = 30;
        const auto& edges = ue.cell->settings.ceLevelLoss;
        const int level = ue.coverage->level;
        m_underrating = level == 0 ? LOWEST_LEVEL : edges[level] - edges[level - 1];
    }
    if (!ue.IsCe())
    {
        m_secondaries = std::vector(ue.cell->aggregation.Carriers() - 1, *this);
    }
}

Db
LinkAdaptation::Sinr(PhyChannel channel, int prbs, int repetitions) const
{
    const Db loss =
        m_measurement.loss +
        (m_isMeasured ? m_margins->OfMeasurement(channel, m_ue->IsCe(), repetitions) : 0);
    const Db snr = ElementPower(*m_ue, channel, prbs, loss) - loss -
                   ElementNoise(m_ue->cell->settings, DirectionOf(channel)) -
                   m_margins->Of(channel, m_ue->IsCe(), repetitions);
    switch (channel)
    {
    case PhyChannel::Pdcch:
        return snr - m_measurement.controlRise + ReportedOfControl() + m_controlOffset;
    case PhyChannel::Epdcch:
    case PhyChannel::Mpdcch:
        return snr - m_measurement.epdcchRise.value_or(m_measurement.dataRise) +
               ReportedOfControl() + m_controlOffset;
    case PhyChannel::Pdsch:
        return snr - m_measurement.dataRise + m_reported + m_dataOffset[DOWNLINK];
    case PhyChannel::Pusch:
        return snr + m_dataOffset[UPLINK];
    case PhyChannel::Phich:
        return snr - m_measurement.controlRise;
    default:
        return snr;
    }
}

Db
LinkAdaptation::ReportedOfControl() const
{
    // A PDSCH may have done well only because other cells were silent on its PRBs.
    return m_controlReported.value_or(
        std::min(m_reported, std::max(m_reported - m_measurement.dataRise, 0.0)));
}

void
LinkAdaptation::NoteMeasurement(const Measurement& measurement)
{
    m_measurement = measurement;
    if (!std::exchange(m_isMeasured, true))
    {
        // The margin for the measurement now covers a part of what Adopt() allowed.
        const Db margin = m_margins->OfMeasurement(PhyChannel::Pdcch, true, 1);
        m_controlOffset += std::min(margin, m_ue->Scheme().measurementError);
        m_underrating = 0;
    }
    for (LinkAdaptation& secondary : m_secondaries)
    {
        secondary.m_measurement = measurement;
    }
}

void
LinkAdaptation::Adopt(const UeConfig& ue, const std::optional<Measurement>& message3)
{
    m_ue = &ue;
    m_controlOffset = -ue.Scheme().measurementError;
    if (message3)
    {
        const Db loss = message3->loss + 2 * ue.Scheme().measurementError;
        if (loss + message3->dataRise < m_measurement.loss + m_measurement.dataRise)
        {
            m_measurement = *message3;
            m_measurement.loss = loss;
            m_underrating = 0;
        }
    }
}

int
LinkAdaptation::ChooseAckRepetitions() const
{
    const auto heard = [this](PhyChannel channel, int repetitions, double elements) {
        Block block{channel, 1, 2, RxAntennas(*m_ue, DirectionOf(channel))};
        block.window = Rounded(m_margins->rooms.Usual(*m_ue, channel, repetitions).window);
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

std::pair<Db, Db>
LinkAdaptation::SinrRange(const RepetitionReportElement& needs,
                          Block block,
                          int prbs,
                          double perSubframe) const
{
    // A block that needs n repetitions was decoded after n and not after n - 1, which bounds its
    // SINR. The least and the most of several mark the quantiles at either end.
    const auto sinrFor = [&](double needed, double errorRate) {
        const int subframes = int(std::ceil(needed));
        block.window = m_margins->rooms.Usual(*m_ue, block.channel, subframes).window;
        const double elements = perSubframe * needed / subframes;
        return 0.1 * FirstWhere(-500, 500, [&](int tenths) {
                   return SteadyErrorRate(block, prbs, subframes, elements, FromDb(0.1 * tenths)) <=
                          errorRate;
               });
    };
    const double edge = 1.0 / (needs.blocks + 1);
    Db least = 0;
    Db most = 0;
    for (const auto& [needed, errorRate] :
         {std::pair(needs.mean, 0.5), {needs.least, 1 - edge}, {needs.most, edge}})
    {
        least += sinrFor(needed, errorRate) / 3;
        most += needed > 1 ? sinrFor(needed - 1, errorRate) / 3 : INFINITY;
    }
    return {least, most};
}

void
LinkAdaptation::NoteNeeds(const RepetitionReportElement& needs)
{
    const auto [least, most] =
        SinrRange(needs,
                  {PhyChannel::Pdsch, needs.tbsBits, needs.modulation, m_ue->coverage->rxAntennas},
                  needs.prbs,
                  needs.elements > 0 ? needs.elements : Elements(DOWNLINK, needs.prbs));
    // The report is of the mean channel and of boosted blocks, and it has no margins.
    const Db expected = Sinr(PhyChannel::Pdsch, 1) + m_margins->Of(PhyChannel::Pdsch, true, 1) +
                        m_margins->OfMeasurement(PhyChannel::Pdsch, true, 1) -
                        m_dataOffset[DOWNLINK] + needs.boost;
    // A few blocks may have been lucky or unlucky, with the noise and with their fades.
    constexpr Db LUCK = 1;
    const Db fading = m_margins->Of(PhyChannel::Pdsch, true, int(needs.mean));
    const Db doubt = (LUCK + fading) / std::sqrt(needs.blocks);
    const Db change = expected < least - doubt ? least - doubt - expected
                      : expected > most + doubt
                          ? least + fading / std::sqrt(needs.blocks) - expected
                          : 0;
    m_reported += change;
    // The outer loops may have found a part of it already.
    for (Db* offset : {&m_dataOffset[DOWNLINK], &m_controlOffset})
    {
        if (offset != &m_controlOffset || !m_controlReported)
        {
            *offset -= std::clamp(*offset, std::min(change, 0.0), std::max(change, 0.0));
        }
    }
}

void
LinkAdaptation::NoteControl(bool answered, int repetitions)
{
    Step(m_controlOffset, answered, CONTROL_TARGET);
    // Silence may also mean that the UE decoded too early. If it cannot have, the UE is weak.
    constexpr Db STEP = 3;
    if (!answered)
    {
        m_underrating =
            std::max(m_underrating + (AvoidsMisjudging(repetitions) ? STEP : -STEP), -3 * STEP);
    }
}

void
LinkAdaptation::NoteData(Direction direction, bool decoded, bool inSpecialSubframe)
{
    Step(inSpecialSubframe ? m_specialOffset : m_dataOffset[direction],
         decoded,
         m_ue->cell->settings.targetBler);
}

} // namespace ns3::mtc

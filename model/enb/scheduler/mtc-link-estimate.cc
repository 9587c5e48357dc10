// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-link-estimate.h"

#include "mtc-bler-cache.h"

#include "ns3/mtc-link-budget.h"

#include <algorithm>

namespace ns3::mtc
{

void
LinkEstimate::StepOuterLoop(Db& offset, bool success, double target)
{
    constexpr Db STEP = 0.5;
    offset = std::clamp(offset + (success ? STEP * target / (1 - target) : -STEP),
                        -30.0,
                        std::max(offset, 6.0));
}

LinkEstimate::LinkEstimate(const UeConfig& ue,
                           const LinkMargins& margins,
                           const Measurement& measurement)
    : m_ue(&ue),
      m_margins(&margins),
      m_measurement(measurement),
      m_isMeasured(!ue.IsCe() || ue.cell->settings.access != Access::RandomAccess)
{
    if (!m_isMeasured)
    {
        // The UE may have any loss within its CE level. Level 0 has no lower limit, so a range is
        // assumed.
        constexpr Db LOWEST_LEVEL = 30;
        const auto& edges = ue.cell->settings.ceLevelLoss;
        const int level = ue.coverage->level;
        m_underrating = level == 0 ? LOWEST_LEVEL : edges[level] - edges[level - 1];
    }
}

Db
LinkEstimate::Sinr(PhyChannel channel, int prbs, int repetitions, int subcarriers) const
{
    const Db loss =
        m_measurement.loss +
        (m_isMeasured ? m_margins->OfMeasurement(channel, m_ue->IsCe(), repetitions) : 0);
    Dbm power = ElementPower(*m_ue, channel, prbs, loss, subcarriers);
    if (!m_isMeasured && channel == PhyChannel::Pusch && m_ue->coverage->mode == CeMode::A)
    {
        power = std::min(power, Message3Power(*m_ue, prbs, loss, 0));
    }
    const Db snr = power - loss - ElementNoise(m_ue->cell->settings, DirectionOf(channel)) -
                   m_margins->Of(channel, *m_ue->coverage, repetitions);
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
LinkEstimate::ReportedOfControl() const
{
    // A PDSCH may have done well only because other cells were silent on its PRBs.
    return m_controlReported.value_or(
        std::min(m_reported, std::max(m_reported - m_measurement.dataRise, 0.0)));
}

void
LinkEstimate::NoteMeasurement(const Measurement& measurement)
{
    m_measurement = measurement;
    if (!std::exchange(m_isMeasured, true))
    {
        // The margin for the measurement now covers a part of what Adopt() allowed.
        const Db margin = m_margins->OfMeasurement(PhyChannel::Pdcch, true, 1);
        m_controlOffset += std::min(margin, m_ue->Scheme().measurementError);
        m_underrating = 0;
        // The measurement does not know of a poor receiver, but the quality report did.
        m_reported = m_qualityLimit ? std::min(*m_qualityLimit - MeasuredSinr(), 0.0) : m_reported;
    }
}

Db
LinkEstimate::MeasuredSinr() const
{
    const Settings& s = m_ue->cell->settings;
    return DownlinkElementPower(s) - ElementNoise(s, DOWNLINK) - m_measurement.loss -
           m_measurement.epdcchRise.value_or(m_measurement.dataRise);
}

void
LinkEstimate::NoteQuality(QualityReport report)
{
    const auto [least, most] = SinrRangeOf(*m_ue, report);
    const Db expected = MeasuredSinr();
    // A UE that is worse than expected may be anywhere in the range of its report, or a step of it
    // lower where that range is open.
    constexpr Db STEP = 2;
    const Db worst = std::max(least, most - STEP);
    m_reported = expected < least ? least - expected : expected > most ? worst - expected : 0;
    m_qualityLimit = float(expected > most ? worst : most);
}

void
LinkEstimate::NotePreamble(Db loss)
{
    m_measurement.loss = std::min(m_measurement.loss, loss + 2 * m_ue->Scheme().measurementError);
}

void
LinkEstimate::Adopt(const UeConfig& ue, const std::optional<Measurement>& message3)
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

double
LinkEstimate::Trial::ErrorRate() const
{
    return elements == 0 ? 1 : SteadyErrorRate(block, prbs, repetitions, elements, FromDb(sinr));
}

bool
LinkEstimate::Trial::Meets(double target) const
{
    return elements > 0 && MeetsTarget(block, prbs, repetitions, elements, sinr, target);
}

std::pair<Db, Db>
LinkEstimate::SinrRange(const RepetitionReportElement& report,
                        Block block,
                        int prbs,
                        double perSubframe) const
{
    // A block that needs n repetitions was decoded after n and not after n - 1, which bounds its
    // SINR. The minimum and the maximum over several blocks estimate the quantiles at either end.
    const auto sinrFor = [&](double needed, double errorRate) {
        const int subframes = int(std::ceil(needed));
        block.window = m_margins->rooms.Usual(*m_ue, block.channel, subframes).window;
        const double elements = perSubframe * needed / subframes;
        return 0.1 * FirstWhere(-500, 500, [&](int tenths) {
                   return SteadyErrorRate(block, prbs, subframes, elements, FromDb(0.1 * tenths)) <=
                          errorRate;
               });
    };
    const double edge = 1.0 / (report.blocks + 1);
    Db least = 0;
    Db most = 0;
    for (const auto& [needed, errorRate] :
         {std::pair(report.mean, 0.5), {report.least, 1 - edge}, {report.most, edge}})
    {
        least += sinrFor(needed, errorRate) / 3;
        most += needed > 1 ? sinrFor(needed - 1, errorRate) / 3 : INFINITY;
    }
    return {least, most};
}

void
LinkEstimate::NoteData(Direction direction, bool decoded, bool inSpecialSubframe)
{
    StepOuterLoop(inSpecialSubframe ? m_specialOffset : m_dataOffset[direction],
                  decoded,
                  m_ue->cell->settings.targetBler);
}

} // namespace ns3::mtc

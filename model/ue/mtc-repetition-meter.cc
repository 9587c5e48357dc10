// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-repetition-meter.h"

#include <algorithm>

namespace ns3::mtc
{

double
RepetitionMeter::Record::Add(const RepetitionReportElement& block, int announced)
{
    // Numbers of repetitions are comparable only within one format.
    const bool sameFormat = accumulated.tbsBits == block.tbsBits &&
                            accumulated.prbs == block.prbs && accumulated.boost == block.boost;
    if (!sameFormat || accumulated.blocks == 0)
    {
        accumulated = block;
        expected = sameFormat ? expected : 0;
    }
    else
    {
        accumulated.mean += (block.mean - accumulated.mean) / ++accumulated.blocks;
        accumulated.elements += (block.elements - accumulated.elements) / accumulated.blocks;
        accumulated.least = std::min(accumulated.least, block.least);
        accumulated.most = std::max(accumulated.most, block.most);
    }

    // Until it has reported on a format, the UE assumes that the eNB expects it to need the
    // announced number of repetitions.
    const double usual = expected > 0 ? expected : announced;
    return std::max(block.mean / usual, usual / block.mean);
}

std::optional<RepetitionReportElement>
RepetitionMeter::Record::Take()
{
    if (!std::exchange(due, false))
    {
        return {};
    }
    const RepetitionReportElement report = accumulated;
    expected = report.mean;
    accumulated.blocks = 0;
    return report;
}

void
RepetitionMeter::Note(const Grant& grant, int subframes, Db boost, double elements)
{
    if (m_scheme.repetitionReport == RepetitionReport::Off)
    {
        return;
    }
    const RepetitionReportElement block{grant.tbsBits,
                                        CountOf(grant.prbs),
                                        grant.modulation,
                                        1,
                                        double(subframes),
                                        subframes,
                                        subframes,
                                        boost,
                                        elements};
    const bool changed = m_data.Add(block, grant.dataRepetitions) > m_scheme.reportThreshold;
    m_data.due = m_data.due || grant.asksForReport ||
                 (m_scheme.repetitionReport == RepetitionReport::OnChange && changed);
}

void
RepetitionMeter::NoteControl(const Signal& control)
{
    const RepetitionReport way = m_scheme.ControlReport();
    if (way == RepetitionReport::Off)
    {
        return;
    }
    const Grant& grant = control.grant;
    const int bits =
        DciBits(control.link->config, grant.direction, control.repetitions, grant.onEpdcch);
    const int subframes = control.receivedSubframes;
    const RepetitionReportElement block{bits,
                                        control.aggregation,
                                        2,
                                        1,
                                        double(subframes),
                                        subframes,
                                        subframes,
                                        control.boostDb};
    const bool changed =
        m_control.Add(block, control.assumedRepetitions) > m_scheme.reportThreshold;
    m_control.due = m_control.due || grant.asksForControlReport ||
                    (way == RepetitionReport::OnChange && changed);
}

std::optional<RepetitionReportElement>
RepetitionMeter::TakeReport()
{
    return m_data.Take();
}

std::optional<RepetitionReportElement>
RepetitionMeter::TakeControlReport()
{
    return m_control.Take();
}

} // namespace ns3::mtc

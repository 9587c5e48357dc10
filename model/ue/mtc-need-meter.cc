// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-need-meter.h"

#include <algorithm>

namespace ns3::mtc
{

void
NeedMeter::Note(const Grant& grant, int subframes, Db boost, double elements)
{
    if (m_scheme.repetitionReport == RepetitionReport::Off)
    {
        return;
    }
    // Counts compare only within one format.
    const bool sameFormat = m_needs.tbsBits == grant.tbsBits &&
                            m_needs.prbs == CountOf(grant.prbs) && m_needs.boost == boost;
    if (!sameFormat || m_needs.blocks == 0)
    {
        m_needs = {grant.tbsBits,
                   CountOf(grant.prbs),
                   grant.modulation,
                   0,
                   0,
                   subframes,
                   subframes,
                   boost};
        m_expected = sameFormat ? m_expected : 0;
    }
    m_needs.mean += (subframes - m_needs.mean) / ++m_needs.blocks;
    m_needs.elements += (elements - m_needs.elements) / m_needs.blocks;
    m_needs.least = std::min(m_needs.least, subframes);
    m_needs.most = std::max(m_needs.most, subframes);

    // Until it has reported on a format, the UE takes the count that is sent for what the eNB
    // expects.
    const double expected = m_expected > 0 ? m_expected : grant.dataRepetitions;
    const bool changed =
        std::max(subframes / expected, expected / subframes) > m_scheme.reportThreshold;
    m_due = m_due || grant.asksForReport ||
            (m_scheme.repetitionReport == RepetitionReport::OnChange && changed);
}

std::optional<Needs>
NeedMeter::TakeReport()
{
    if (!std::exchange(m_due, false))
    {
        return {};
    }
    const Needs report = m_needs;
    m_expected = report.mean;
    m_needs.blocks = 0;
    return report;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-radio-link-monitor.h"

#include <algorithm>

namespace ns3::mtc
{

RadioLinkMonitor::RadioLinkMonitor(const UeConfig& ue)
    : m_config(ue.cell->settings),
      m_interval(std::max(ue.coverage->controlPeriod, 10))
{
    const CeLevelConfig& c = *ue.coverage;
    const bool isModeB = c.level >= FIRST_MODE_B_LEVEL;
    m_outPeriod = !ue.IsCe() ? 200 : isModeB ? 4000 : 400;
    m_inPeriod = m_outPeriod / 2;
    // A UE whose search spaces are far apart needs five of them.
    if (c.controlPeriod > c.controlCounts.back() && 5 * c.controlPeriod >= m_outPeriod)
    {
        m_outPeriod = m_inPeriod = 5 * c.controlPeriod;
    }
}

Subframe
RadioLinkMonitor::NextIndication() const
{
    const bool matters = m_quality == BELOW_QOUT ? m_t310End == NEVER || m_inSync > 0
                                                 : m_quality == ABOVE_QIN && m_outOfSync > 0;
    return matters ? std::max(m_qualitySince + (m_quality == BELOW_QOUT ? m_outPeriod : m_inPeriod),
                              m_indicatedAt + m_interval)
                   : NEVER;
}

RadioLinkMonitor::Result
RadioLinkMonitor::Update(Subframe now, Quality quality)
{
    if (std::exchange(m_quality, quality) != quality)
    {
        m_qualitySince = now;
    }
    Result result = NOTHING_NEW;
    if (NextIndication() <= now)
    {
        m_indicatedAt = now;
        if (quality == BELOW_QOUT)
        {
            m_inSync = 0;
            result = ++m_outOfSync == 1 ? FIRST_OUT_OF_SYNC : NOTHING_NEW;
            if (m_outOfSync == m_config.n310)
            {
                m_t310End = now + m_config.t310;
            }
        }
        else if (m_t310End == NEVER || ++m_inSync == m_config.n311)
        {
            m_outOfSync = m_inSync = 0;
            m_t310End = NEVER;
        }
    }
    const bool hasProblem = quality == BELOW_QOUT || m_t310End != NEVER;
    m_problemSince = hasProblem ? std::min(m_problemSince, now) : NEVER;
    return m_t310End <= now ? FAILURE : result;
}

Subframe
RadioLinkMonitor::NextUpdate(Subframe now) const
{
    // While T310 runs, the UE looks at its link as often as it could give an indication.
    const Subframe next =
        std::min({NextIndication(), m_t310End, m_t310End == NEVER ? NEVER : now + m_interval});
    return next == NEVER ? NEVER : std::max(next, now + 1);
}

} // namespace ns3::mtc

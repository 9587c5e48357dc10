// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-prb-loads.h"

#include "ns3/mtc-epdcch.h"

#include <algorithm>

namespace ns3::mtc
{

PrbLoads::PrbLoads(const std::vector<const CellRules*>& cells)
    : m_cells(cells.size() > 1 ? cells.size() : 0)
{
    int widest = 0;
    for (const CellRules* cell : cells)
    {
        widest = std::max(widest, cell->carrier.prbs);
    }
    m_loads.resize(widest * m_cells.size());
    for (uint32_t id = 0; id < m_cells.size(); ++id)
    {
        const CellRules& rules = *cells[id];
        const PrbRights rights = rules.RightsOf(id, cells.size());
        m_cells[id].allowed = {rights.open,
                               rights.forBundles[DOWNLINK],
                               rights.epdcch != 0 ? rights.epdcch : rights.open};
        m_cells[id].firstPrb = (widest - rules.carrier.prbs) / 2;
        m_cells[id].used.fill(std::vector<double>(rules.carrier.prbs));
        for (int prb = 0; prb < rules.carrier.prbs; ++prb)
        {
            LoadOf(id, prb) = double((rights.open | rights.epdcch) >> prb & 1);
        }
    }
    for (int t = 0; t < 10; ++t)
    {
        m_downlinkShare += 0.1 * cells[0]->carrier.frame.CarriesPdsch(t);
    }
}

void
PrbLoads::Add(const MtcTransmission& sent)
{
    if (m_cells.empty() || sent.carrier > 0)
    {
        return;
    }
    for (const auto& [span, grid, first, units] : sent.occupancy)
    {
        const bool control = grid == Grid::Ecce;
        const int perPrb = control ? ECCES_PER_PRB : 1;
        const Use use = control ? CONTROL : sent.ceLevel == NO_LEVEL ? NORMAL_DATA : CE_DATA;
        const double added = double(span.Length()) / perPrb;
        for (int unit = first; unit < first + units && (control || grid == Grid::DlPrb); ++unit)
        {
            m_cells[sent.cellId].used[use][unit / perPrb] += added;
        }
    }
}

void
PrbLoads::Advance(Subframe now)
{
    constexpr double MEMORY = 1000;
    // The steps are short at first, when the loads change most.
    if (m_cells.empty() || now - m_decayedAt < std::clamp<Subframe>(now / 4, 20, 200))
    {
        return;
    }
    const double kept = std::exp(double(m_decayedAt - now) / MEMORY);
    m_subframes = (m_subframes + double(now - m_decayedAt)) * kept;
    m_decayedAt = now;
    const double capacity = m_downlinkShare * std::max(m_subframes, MEMORY * (1 - kept));
    for (size_t id = 0; id < m_cells.size(); ++id)
    {
        Cell& cell = m_cells[id];
        for (size_t prb = 0; prb < cell.used[0].size(); ++prb)
        {
            double sum = 0;
            for (auto& used : cell.used)
            {
                sum += used[prb] *= kept;
            }
            LoadOf(id, prb) = std::min(sum / capacity, 1.0);
        }
        for (auto& seen : cell.seen)
        {
            seen.clear();
        }
    }
}

const std::vector<double>&
PrbLoads::SeenBy(uint32_t cellId, Use use)
{
    Cell& own = m_cells[cellId];
    if (own.seen[use].empty())
    {
        std::vector<double>& seen = own.seen[use];
        seen.resize(m_cells.size());
        double all = 0;
        for (size_t prb = 0; prb < own.used[use].size(); ++prb)
        {
            // Until the cell has used any PRB, all PRBs that it may use have the same weight.
            const double weight = own.used[use][prb] + (own.allowed[use] >> prb & 1 ? 1e-6 : 0);
            const double* loads = &m_loads[(own.firstPrb + prb) * seen.size()];
            for (size_t id = 0; weight > 0 && id < seen.size(); ++id)
            {
                seen[id] += weight * loads[id];
            }
            all += weight;
        }
        for (double& load : seen)
        {
            load /= all;
        }
    }
    return own.seen[use];
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-network-rules.h"

#include "ns3/mtc-error.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

Settings
With(Settings settings, const Given& given)
{
    const Options options = given.empty() ? Options() : Describe(settings);
    // The modem comes first, as it sets the defaults of other settings.
    if (const auto modem = given.find("Modem"); modem != given.end())
    {
        options.Find("Modem")->Set(modem->second);
    }
    for (const auto& [name, text] : given)
    {
        options.Find(name)->Set(text);
    }
    return settings;
}

/// Builds and checks the rules of a cell or a class. Any error message is prefixed with `whose`.
std::unique_ptr<CellRules>
Checked(const Settings& settings, const std::string& whose)
{
    std::string complaint;
    try
    {
        const ThrowErrors errors;
        return std::make_unique<CellRules>(settings);
    }
    catch (const Error& error)
    {
        complaint = error.what();
    }
    Raise(Text(whose, ": ", complaint));
}

} // namespace

std::string
Quote(const Given& given)
{
    return Join(given, " ", [](const auto& setting) {
        return setting.first + "=" + setting.second;
    });
}

NetworkRules::NetworkRules(const Settings& network, const std::vector<Given>& cells)
    : m_network(network),
      m_cellConfigs(1)
{
    m_cellConfigs[0].byClass.push_back(std::make_unique<CellRules>(network));
    for (const Given& given : cells)
    {
        const auto same =
            std::find_if(m_cellConfigs.begin(), m_cellConfigs.end(), [&](const CellGroup& group) {
                return group.given == given;
            });
        const auto cellId = uint32_t(m_configOfCell.size());
        m_configOfCell.push_back(same - m_cellConfigs.begin());
        if (same == m_cellConfigs.end())
        {
            m_cellConfigs.push_back({given, {}});
            m_cellConfigs.back().byClass.push_back(
                Checked(AsGiven(cellId, 0),
                        Text("in cell ", cellId, ", which has ", Quote(given))));
        }
        Require(network.protectedPrbs.empty() || Of(cellId).settings.prbs == Of(0).settings.prbs,
                Quote(network, "ProtectedPrbs"),
                " would be other frequencies in cell ",
                cellId,
                " than in cell 0: use the same Prbs in all cells");
    }
}

uint32_t
NetworkRules::AddClass(const Given& given)
{
    if (m_classIds.count(given) == 0)
    {
        Require(m_classes.size() <= MAX_CLASSES,
                "the UEs have more than ",
                MAX_CLASSES,
                " different sets of settings, such as ",
                Quote(given),
                ": round the values, so that more UEs share them");
        m_classIds[given] = m_classes.size();
        m_classes.push_back(given);
    }
    return m_classIds[given];
}

std::string
NetworkRules::NameOfClass(uint32_t classId) const
{
    return classId == 0 ? "default" : Quote(m_classes[classId]);
}

Settings
NetworkRules::AsGiven(uint32_t cellId, uint32_t classId) const
{
    const Settings cell = With(m_network, GivenOfCell(cellId));
    // A class takes the features that it does not name from the network, and not from the cell.
    Settings settings = cell;
    static_cast<LaterFeatures&>(settings) = m_network;
    settings = With(settings, m_classes[classId]);
    settings.featuresOfCell = Common(cell, cell);
    // The cell sets preambles aside for early data, whether or not this class uses them.
    settings.someUeSendsEarlyData = cell.OffersEarlyData();
    return settings;
}

const CellRules&
NetworkRules::Of(uint32_t cellId, uint32_t classId) const
{
    auto& byClass = m_cellConfigs[m_configOfCell[cellId]].byClass;
    if (classId < byClass.size() && byClass[classId])
    {
        return *byClass[classId];
    }
    const std::string whose =
        Text("for the UEs with ", Quote(m_classes[classId]), " in cell ", cellId);
    std::unique_ptr<CellRules> rules = Checked(AsGiven(cellId, classId), whose);
    const CellRules& cell = *byClass[0];
    Require(rules->settings.OffersEarlyData() == cell.settings.OffersEarlyData(),
            whose,
            ": the cells have no preambles for early data: set it for a UE before the simulation "
            "starts");
    for (int level = 0; level < CE_LEVELS && cell.settings.access == Access::RandomAccess; ++level)
    {
        // All UEs of a CE level look for their random access responses in one search space.
        Require(rules->responses[level].controlPeriod == cell.responses[level].controlPeriod,
                whose,
                ": HarqProcesses and ControlDataCollision would give them another search space "
                "than the cell has: set ControlPeriod for the cell");
    }
    byClass.resize(std::max<size_t>(byClass.size(), classId + 1));
    return *(byClass[classId] = std::move(rules));
}

void
NetworkRules::SetSrPeriods(uint32_t cellId, int normal, int ce)
{
    Settings& inForce = m_cellConfigs[m_configOfCell[cellId]].byClass[0]->settings;
    inForce.normalSrPeriod = normal;
    inForce.srPeriod = ce;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-setting-warnings.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-profiles.h"
#include "ns3/mtc-reach.h"
#include "ns3/mtc-warnings.h"

#include <algorithm>
#include <set>

namespace ns3::mtc
{

SettingWarnings::Group&
SettingWarnings::GroupOf(uint32_t cellId, uint32_t classId)
{
    const auto [place, isNew] = m_places.try_emplace(&m_rules.Of(cellId, classId), m_groups.size());
    if (isNew)
    {
        m_groups.push_back({cellId, classId, {}});
    }
    return m_groups[place->second];
}

void
SettingWarnings::Add(const MtcAttachment& ue)
{
    Group& group = GroupOf(ue.cellId, ue.classId);
    if (ue.ceLevel != NO_LEVEL)
    {
        group.deepest[ue.ceLevel] = std::max(group.deepest[ue.ceLevel], ue.couplingLossDb);
    }
}

std::vector<std::string>
SettingWarnings::HarmsOf(const Group& group) const
{
    const CellRules& rules = m_rules.Of(group.cellId, group.classId);
    const Given& ofCell = m_rules.GivenOfCell(group.cellId);
    const Given& ofClass = m_rules.Classes()[group.classId];
    const std::string where = Text(ofClass.empty() ? "" : " for the UEs with " + Quote(ofClass),
                                   ofCell.empty() ? "" : " in the cells with " + Quote(ofCell));

    std::vector<std::string> warnings;
    std::set<int> levels;
    for (const auto& [level, loss] : group.deepest)
    {
        levels.insert(level);
        if (const std::string warning = ReachWarning(rules, rules.coverages[1 + level], loss);
            !warning.empty())
        {
            warnings.push_back(where.empty() ? warning : Text(warning, ". This holds", where));
        }
    }
    for (const auto& more : {HarmWarnings(rules, levels), StrictWarnings(rules, levels)})
    {
        warnings.insert(warnings.end(), more.begin(), more.end());
    }
    return warnings;
}

std::vector<std::string>
SettingWarnings::NoEffects() const
{
    std::vector<std::string> warnings;
    std::set<std::string> effective; // Such as "Sleep=Psm"
    for (const Group& group : m_groups)
    {
        Settings given = m_rules.AsGiven(group.cellId, group.classId);
        given.pbchSubframes = m_rules.Of(group.cellId).settings.pbchSubframes;
        const std::vector<std::string> own = NoEffectWarnings(given);
        warnings.insert(warnings.end(), own.begin(), own.end());
        for (const auto& [name, value] : Describe(given).Values())
        {
            if (!WhyNoEffect(given, name))
            {
                effective.insert(name + "=" + value);
            }
        }
    }
    const auto isEffective = [&](const std::string& warning) {
        return effective.count(warning.substr(0, warning.find(" has no effect"))) > 0;
    };
    warnings.erase(std::remove_if(warnings.begin(), warnings.end(), isEffective), warnings.end());
    return warnings;
}

void
SettingWarnings::Print()
{
    // Also check the settings of cells that have no UE yet.
    std::set<const CellRules*> cellsInUse;
    for (const Group& group : m_groups)
    {
        cellsInUse.insert(&m_rules.Of(group.cellId));
    }
    for (uint32_t cellId = 0; cellId < m_rules.Cells(); ++cellId)
    {
        if (cellsInUse.insert(&m_rules.Of(cellId)).second)
        {
            GroupOf(cellId, 0);
        }
    }

    std::set<std::string> printed;
    const auto print = [&](const std::vector<std::string>& warnings) {
        for (const std::string& warning : warnings)
        {
            if (printed.insert(warning).second)
            {
                Warn(warning);
            }
        }
    };
    for (const Group& group : m_groups)
    {
        print(HarmsOf(group));
    }
    print(NoEffects());
    WarnOfChangedProfile(m_rules.Shared().settings);
}

} // namespace ns3::mtc

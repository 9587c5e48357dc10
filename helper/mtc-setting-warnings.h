// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SETTING_WARNINGS_H
#define MTC_SETTING_WARNINGS_H

#include "ns3/mtc-network-rules.h"
#include "ns3/mtc-records.h"

namespace ns3::mtc
{

/// Warns of settings that do harm or have no effect for the UEs that a network starts with.
class SettingWarnings
{
  public:
    explicit SettingWarnings(const NetworkRules& rules)
        : m_rules(rules)
    {
    }

    void Add(const MtcAttachment& ue);

    /// Writes each warning once.
    void Print();

  private:
    /// The UEs of one class in cells with the same settings.
    struct Group
    {
        uint32_t cellId; ///< The first cell with these settings
        uint32_t classId;
        std::map<int, Db> deepest; ///< By CE level, the largest coupling loss of a UE that has it
    };

    Group& GroupOf(uint32_t cellId, uint32_t classId);
    /// The warnings about CE levels that cannot reach their UEs, and about settings that do harm.
    std::vector<std::string> HarmsOf(const Group& group) const;
    /// The warnings about settings that have no effect in any group that has them.
    std::vector<std::string> NoEffects() const;

    const NetworkRules& m_rules;
    std::vector<Group> m_groups;
    std::map<const CellRules*, size_t> m_places; ///< Each group's index in m_groups
};

} // namespace ns3::mtc

#endif // MTC_SETTING_WARNINGS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_NETWORK_RULES_H
#define MTC_NETWORK_RULES_H

#include "mtc-cell-rules.h"

#include "ns3/mtc-profile-defaults.h"

#include <map>
#include <memory>

namespace ns3::mtc
{

/**
 * The checked and frozen settings of a whole network. Cells with the same settings share one
 * CellRules, and so do all UEs of one class in such cells. A million devices therefore cost no more
 * than their classes do.
 */
class NetworkRules
{
  public:
    /// \param network the settings that apply where a cell or a class does not override them
    /// \param cells for each cell, the settings that it overrides, which are all of CellConfig
    NetworkRules(const Settings& network, const std::vector<Given>& cells);

    /// The rules of a cell and a UE that have no settings of their own.
    const CellRules& Shared() const
    {
        return *m_cellConfigs[0].byClass[0];
    }

    size_t Cells() const
    {
        return m_configOfCell.size();
    }

    /// The rules of a cell, for UEs without settings of their own.
    const CellRules& Of(uint32_t cellId) const
    {
        return *m_cellConfigs[m_configOfCell[cellId]].byClass[0];
    }

    /// The rules of a class of UE in a cell. They are built on first use, which raises an error if
    /// the class cannot work in that cell.
    const CellRules& Of(uint32_t cellId, uint32_t classId) const;

    /// The settings that a cell overrides.
    const Given& GivenOfCell(uint32_t cellId) const
    {
        return m_cellConfigs[m_configOfCell[cellId]].given;
    }

    /// Returns the `class_id` of the UEs that override these settings, which are all of UeClass. It
    /// is 0 if `given` is empty.
    uint32_t AddClass(const Given& given);

    /// The settings that each class overrides, by `class_id`.
    const std::vector<Given>& Classes() const
    {
        return m_classes;
    }

    /// Such as "CeTxPower=20 Sleep=Psm", or "default" for class 0.
    std::string NameOfClass(uint32_t classId) const;

    /// The settings of a class in a cell as they were given, with `auto` not yet resolved.
    Settings AsGiven(uint32_t cellId, uint32_t classId) const;

    /// Records the scheduling request periods that were chosen for a cell, and so for all cells
    /// with the same settings.
    void SetSrPeriods(uint32_t cellId, int normal, int ce);

  private:
    /// The cells that have the same settings.
    struct CellGroup
    {
        Given given;
        /// Null for a class that no UE in these cells has had so far.
        mutable std::vector<std::unique_ptr<CellRules>> byClass;
    };

    Settings m_network;
    std::vector<CellGroup> m_cellConfigs;
    std::vector<uint32_t> m_configOfCell;
    std::vector<Given> m_classes{1};
    std::map<Given, uint32_t> m_classIds{{{}, 0}};
};

/// The most classes of UE that a network may have.
constexpr size_t MAX_CLASSES = 1000;

/// Such as "Prbs=25 Cfi=2", for messages.
std::string Quote(const Given& given);

} // namespace ns3::mtc

#endif // MTC_NETWORK_RULES_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SETTING_COLUMNS_H
#define MTC_SETTING_COLUMNS_H

#include "mtc-setting-titles.h"
#include "mtc-table.h"

#include "ns3/mtc-profile-defaults.h"
#include "ns3/mtc-scopes.h"

#include <memory>

namespace ns3::mtc
{

/// The settings of one row of a file, or null if it has none. Rows with equal settings share them.
using RowSettings = std::shared_ptr<const Given>;

/**
 * Reads the columns that have a setting's name, and converts the units that their titles or cells
 * name. A blank cell leaves the setting as the network has it. A bad value, a unit that does not
 * fit, or a setting that is not of `scope`, raises an error.
 *
 * Published files have columns such as "Profile" or "Connection" that mean something else. A column
 * with such an ordinary name is therefore ignored, with a warning, unless it is of `scope` and has
 * a valid value.
 *
 * \return one entry for each row, or none at all if there is no such column
 */
std::vector<RowSettings> ReadSettingColumns(Table& table, Scope scope, MtcInputReport& report);

} // namespace ns3::mtc

#endif // MTC_SETTING_COLUMNS_H

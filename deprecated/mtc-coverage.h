// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_COVERAGE_H
#define MTC_COVERAGE_H

#include "ns3/mtc-ce-level-config.h"

namespace ns3::mtc
{

[[deprecated("use ConfigOfNormalUes")]] inline CeLevelConfig
NormalCoverage(const CellRules& cell)
{
    return ConfigOfNormalUes(cell);
}

[[deprecated("use ConfigOfCeLevel")]] inline CeLevelConfig
CeCoverage(const CellRules& cell, int level)
{
    return ConfigOfCeLevel(cell, level);
}

[[deprecated("use ConfigOfCommonMessages")]] inline CeLevelConfig
CommonCoverage(const CellRules& cell, int level, SearchSpace space)
{
    return ConfigOfCommonMessages(cell, level, space);
}

} // namespace ns3::mtc

#endif // MTC_COVERAGE_H

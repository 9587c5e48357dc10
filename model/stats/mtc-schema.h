// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SCHEMA_H
#define MTC_SCHEMA_H

#include "mtc-sqlite.h"

namespace ns3::mtc
{

/// `PRAGMA user_version` of the files that this release writes.
constexpr int FORMAT_VERSION = 4;

/// Opens or creates a results file. A file of an older format is migrated in one transaction. A
/// file of a newer format, or one that this module did not write, is refused and left unchanged.
std::unique_ptr<Sqlite> OpenResults(const std::string& path);

} // namespace ns3::mtc

#endif // MTC_SCHEMA_H

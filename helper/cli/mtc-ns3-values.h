// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_NS3_VALUES_H
#define MTC_NS3_VALUES_H

#include "ns3/mtc-options.h"

namespace ns3::mtc
{

/// Parses a rate such as `200kbps`, up to 1 Gbit/s, and returns it in bit/s.
std::optional<double> ParseRate(const std::string& text);

/**
 * Sets the default of an attribute `ns3::Type::Name`, or a global value. A bad value raises an
 * error where ns-3 would abort or wrap round. Returns false if there is nothing of that name.
 */
bool SetNs3Value(const std::string& name, const std::string& text);

/// If the default of `ns3::ConfigStore::Mode` is Load, loads the file that ConfigStore names, with
/// the checks of SetNs3Value(). Returns false for any other mode, which is left to ConfigStore.
bool LoadConfigStoreText();

} // namespace ns3::mtc

#endif // MTC_NS3_VALUES_H

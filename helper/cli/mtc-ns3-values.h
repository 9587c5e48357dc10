// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_NS3_VALUES_H
#define MTC_NS3_VALUES_H

#include "ns3/mtc-options.h"

namespace ns3::mtc
{

/// A rate such as `200kbps` in bit/s, up to 1 Gbit/s.
std::optional<double> ParseRate(const std::string& text);

/**
 * Sets the default of an attribute `ns3::Type::Name`, or a global value. A bad value raises an
 * error where ns-3 would abort or wrap round. Returns false if there is nothing of that name.
 */
bool SetNs3Value(const std::string& name, const std::string& text);

/// Loads the file that the defaults of ConfigStore name, with the same checks. Returns false
/// if they ask for anything else, which is left to ConfigStore itself.
bool LoadConfigStoreText();

} // namespace ns3::mtc

#endif // MTC_NS3_VALUES_H

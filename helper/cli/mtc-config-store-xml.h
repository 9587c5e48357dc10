// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CONFIG_STORE_XML_H
#define MTC_CONFIG_STORE_XML_H

#include <string>
#include <vector>

namespace ns3::mtc
{

/// The default of an attribute, or a global value, as a file of ConfigStore gives it.
struct StoredValue
{
    std::string name;
    std::string text;
    std::string where; ///< The place and the file, for errors
};

/// The `default` and `global` elements of `xml`, in their order. Errors name the file as `path`.
std::vector<StoredValue> ParseConfigStoreXml(const std::string& xml, const std::string& path);

} // namespace ns3::mtc

#endif // MTC_CONFIG_STORE_XML_H

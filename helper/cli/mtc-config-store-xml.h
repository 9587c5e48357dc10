// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CONFIG_STORE_XML_H
#define MTC_CONFIG_STORE_XML_H

#include <string>
#include <vector>

namespace ns3::mtc
{

/// An attribute's default or a global value, as read from a ConfigStore file.
struct StoredValue
{
    std::string name;
    std::string text;
    std::string where; ///< The position in the file and the file's name, for error messages
};

/// The `default` and `global` elements of `xml`, in their order. Errors name the file as `path`.
std::vector<StoredValue> ParseConfigStoreXml(const std::string& xml, const std::string& path);

} // namespace ns3::mtc

#endif // MTC_CONFIG_STORE_XML_H

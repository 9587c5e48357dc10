// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-config-store-xml.h"

#include "ns3/mtc-error.h"

#include <boost/property_tree/ptree.hpp>
#include <boost/property_tree/xml_parser.hpp>
#include <map>

namespace ns3::mtc
{

namespace
{

namespace pt = boost::property_tree;

pt::ptree
ParseXml(const std::string& xml, const std::string& path)
{
    // Boost would stop at the first zero byte, and UTF-16 is full of them.
    Require(xml.find('\0') == xml.npos, path, " is not in UTF-8: save it as UTF-8");
    pt::ptree document;
    std::istringstream stream(xml);
    try
    {
        pt::read_xml(stream, document, pt::xml_parser::no_comments);
    }
    catch (const pt::xml_parser_error& error)
    {
        Raise(Text("line ", error.line(), " of ", path, " is not valid XML: ", error.message()));
    }
    return document;
}

/// Collects values at any depth, as ConfigStore does. Boost keeps no line numbers in the tree, so
/// messages identify an element by its number among the elements with the same tag.
void
Gather(const pt::ptree& parent,
       const std::string& path,
       std::map<std::string, int>& counts,
       std::vector<StoredValue>& values)
{
    for (const auto& [tag, element] : parent)
    {
        if (tag == "default" || tag == "global")
        {
            const auto name = element.get_optional<std::string>("<xmlattr>.name");
            const auto text = element.get_optional<std::string>("<xmlattr>.value");
            const std::string where = Text("<", tag, "> number ", ++counts[tag], " of ", path);
            Require(name.has_value(), where, " has no name: use a name and a value");
            Require(text.has_value(), where, " has no value for ", *name, ": add value=\"...\"");
            values.push_back({*name, *text, where});
        }
        if (tag != "<xmlattr>")
        {
            Gather(element, path, counts, values);
        }
    }
}

} // namespace

std::vector<StoredValue>
ParseConfigStoreXml(const std::string& xml, const std::string& path)
{
    const pt::ptree document = ParseXml(xml, path);
    Require(document.count("ns3") > 0,
            path,
            " has no <ns3> element: use an XML file that ConfigStore saved");
    std::map<std::string, int> counts;
    std::vector<StoredValue> values;
    Gather(document, path, counts, values);
    return values;
}

} // namespace ns3::mtc

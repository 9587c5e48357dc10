// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ns3-values.h"

#include "mtc-config-store-xml.h"

#include "ns3/config.h"
#include "ns3/global-value.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-options.h"
#include "ns3/string.h"
#include "ns3/type-id.h"
#include "ns3/vector.h"

#include <algorithm>
#include <fstream>

namespace ns3::mtc
{

namespace
{

using Units = std::vector<std::pair<std::string, double>>;

bool
IsReadable(const AttributeChecker& checker, const std::string& text)
{
    const std::string type = checker.GetValueTypeName();
    if (type == "ns3::UintegerValue" || type == "ns3::IntegerValue")
    {
        return ParseInteger(text, type == "ns3::IntegerValue" ? INT64_MIN : 0, INT64_MAX)
            .has_value();
    }
    if (type == "ns3::DoubleValue")
    {
        return ParseReal(text, -1e300, 1e300).has_value();
    }
    if (dynamic_cast<const Vector3DChecker*>(&checker))
    {
        Vector vector;
        std::istringstream stream(text);
        return (stream >> vector) && stream.eof();
    }
    if (type == "ns3::PointerValue")
    {
        // The text is a type, with any attributes in brackets, and ns-3 makes an object of it.
        TypeId made;
        return TypeId::LookupByNameFailSafe(text.substr(0, text.find('[')), &made) &&
               made.HasConstructor();
    }
    return type != "ns3::TimeValue" || ParseSeconds(text).has_value();
}

void
CheckValue(const std::string& name, const std::string& text, const AttributeChecker& checker)
{
    Require(IsReadable(checker, text) && checker.CreateValidValue(StringValue(text)),
            name,
            "=",
            text,
            " is not valid: use ",
            checker.HasUnderlyingTypeInformation() ? checker.GetUnderlyingTypeInformation()
                                                   : checker.GetValueTypeName());
}

/// Rejects invalid values of ns-3's own global values, which their checkers would accept.
void
CheckGlobal(const std::string& name, const std::string& text)
{
    for (auto [global, least, most] :
         {std::tuple<const char*, int64_t, int64_t>("RngSeed", 1, 4294944442),
          {"RngRun", 0, INT64_MAX}})
    {
        Require(name != global || ParseInteger(text, least, most),
                name,
                "=",
                text,
                " is not valid: use a whole number from ",
                least,
                " to ",
                most);
    }
    for (auto [global, base] : {std::pair("SchedulerType", "ns3::Scheduler"),
                                {"SimulatorImplementationType", "ns3::SimulatorImpl"}})
    {
        TypeId type;
        Require(name != global ||
                    (TypeId::LookupByNameFailSafe(text, &type) &&
                     type.IsChildOf(TypeId::LookupByName(base)) && type.HasConstructor()),
                name,
                "=",
                text,
                " is not valid: use a subclass of ",
                base);
    }
}

std::optional<TypeId::AttributeInformation>
FindAttribute(const std::string& name)
{
    const size_t split = name.rfind("::");
    TypeId type;
    TypeId::AttributeInformation attribute;
    const bool found = split != std::string::npos &&
                       TypeId::LookupByNameFailSafe(name.substr(0, split), &type) &&
                       type.LookupAttributeByName(name.substr(split + 2), &attribute);
    return found ? std::optional(attribute) : std::nullopt;
}

std::string
DefaultOf(const std::string& name)
{
    const auto attribute = FindAttribute(name);
    return attribute ? attribute->initialValue->SerializeToString(attribute->checker) : "";
}

void
Apply(const StoredValue& value)
{
    // ns-3 saves some defaults in a form that it cannot read back.
    if (FindAttribute(value.name) && value.text == DefaultOf(value.name))
    {
        return;
    }
    bool exists = false;
    try
    {
        const ThrowErrors toAddThePlace;
        exists = SetNs3Value(value.name, value.text);
    }
    catch (const Error& error)
    {
        Raise(Text(value.where, ": ", error.what()));
    }
    Require(exists, value.where, " names ", value.name, ", which does not exist");
}

void
ApplyLine(const std::string& line, const std::string& where)
{
    std::string kind;
    std::string name;
    std::istringstream(line) >> kind >> name;
    // A "value" line is for an object that does not exist yet.
    if (kind.empty() || kind[0] == '#' || kind == "value")
    {
        return;
    }
    const size_t open = line.find('"');
    const size_t close = line.rfind('"');
    Require((kind == "default" || kind == "global") && open < close,
            where,
            " is not valid: use default NAME \"VALUE\", in UTF-8");
    Apply({name, line.substr(open + 1, close - open - 1), where});
}

} // namespace

std::optional<double>
ParseRate(const std::string& text)
{
    Units units;
    for (const auto& [prefix, scale] :
         Units{{"", 1}, {"k", 1e3}, {"K", 1e3}, {"M", 1e6}, {"G", 1e9}})
    {
        units.insert(units.end(),
                     {{prefix + "bps", scale},
                      {prefix + "b/s", scale},
                      {prefix + "Bps", 8 * scale},
                      {prefix + "B/s", 8 * scale}});
    }
    return ParseQuantity(text, units, 1e9);
}

bool
SetNs3Value(const std::string& name, const std::string& text)
{
    if (const auto attribute = FindAttribute(name))
    {
        CheckValue(name, text, *attribute->checker);
        return Config::SetDefaultFailSafe(name, StringValue(text));
    }
    for (auto global = GlobalValue::Begin(); global != GlobalValue::End(); ++global)
    {
        if ((*global)->GetName() == name)
        {
            CheckGlobal(name, text);
            CheckValue(name, text, *(*global)->GetChecker());
            return (*global)->SetValue(StringValue(text));
        }
    }
    return false;
}

bool
LoadConfigStoreText()
{
    if (DefaultOf("ns3::ConfigStore::Mode") != "Load")
    {
        return false;
    }
    const std::string path = DefaultOf("ns3::ConfigStore::Filename");
    std::ifstream file(path);
    file.peek();
    Require(file.is_open() && !file.bad(), "ns3::ConfigStore::Filename=", path, " cannot be read");

    std::string all(std::istreambuf_iterator<char>(file), {});
    all.erase(0, all.rfind("\xEF\xBB\xBF", 0) == 0 ? 3 : 0);
    if (all.find('\n') == std::string::npos)
    {
        std::replace(all.begin(), all.end(), '\r', '\n');
    }
    if (DefaultOf("ns3::ConfigStore::FileFormat") != "RawText")
    {
        for (const StoredValue& value : ParseConfigStoreXml(all, path))
        {
            Apply(value);
        }
        return true;
    }
    const size_t first = all.find_first_not_of(" \t\r\n");
    Require(first == all.npos || all[first] != '<',
            path,
            " looks like XML, but is read as text: add --ns3::ConfigStore::FileFormat=Xml");
    int number = 0;
    for (const std::string& line : Split(all, '\n'))
    {
        ++number;
        for (const std::string& part : Split(line, '\r'))
        {
            ApplyLine(part, Text("line ", number, " of ", path));
        }
    }
    return true;
}

} // namespace ns3::mtc

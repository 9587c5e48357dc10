// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-attributes.h"

#include "mtc-setting-text.h"

#include "ns3/config.h"
#include "ns3/mtc-command-line.h"
#include "ns3/mtc-compat.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-scopes.h"
#include "ns3/string.h"

namespace ns3
{

using namespace mtc;

namespace
{

const Option&
RequireSetting(const std::string& name)
{
    const Option* option = FindSetting(name);
    if (!option)
    {
        const auto nearest = NearestSetting(name);
        Raise(Text(name,
                   " is not a setting: ",
                   nearest ? Text("the nearest is ", *nearest, "; ") : "",
                   "mtc-sim --help lists them, and a device takes its own attributes through "
                   "SetAttribute"));
    }
    return *option;
}

void
CheckSetting(const std::string& name, const std::string& text)
{
    const Option& option = RequireSetting(name);
    if (text != BY_PROFILE)
    {
        option.Set(text);
    }
}

std::string
InitialValue(const std::string& name)
{
    const Parameters& all = InitialValues();
    const auto found = std::find_if(all.begin(), all.end(), [&](const auto& value) {
        return value.first == name;
    });
    return found == all.end() ? "" : found->second;
}

/// It is an EnumChecker because ns-3 needs one to print a default that was given as an EnumValue.
class Checker : public compat::IntEnumChecker
{
  public:
    explicit Checker(const Option& option)
        : m_option(option)
    {
        for (const auto& [number, word] : EnumeratorsOf(option))
        {
            Add(number, word);
        }
    }

    bool Check(const AttributeValue& value) const override
    {
        const auto text = TextOf(m_option, value);
        return text && (*text == BY_PROFILE || m_option.parse(*text));
    }

    std::string GetValueTypeName() const override
    {
        return "ns3::StringValue";
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return true;
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        return m_option.accepts;
    }

    Ptr<AttributeValue> Create() const override
    {
        return ns3::Create<StringValue>();
    }

    bool Copy(const AttributeValue& source, AttributeValue& destination) const override
    {
        const auto text = TextOf(m_option, source);
        return text && destination.DeserializeFromString(*text, this);
    }

  private:
    Option m_option; ///< Parses into scratch settings, so a check changes nothing
};

} // namespace

class MtcSettings::Accessor : public AttributeAccessor
{
  public:
    explicit Accessor(std::string name)
        : m_name(std::move(name))
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        static_cast<MtcSettings*>(object)->Set(m_name, value);
        return true;
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        Settings settings = Resolve(static_cast<const MtcSettings*>(object)->m_given);
        const Options options = Describe(settings);
        const Option& option = *options.Find(m_name);
        return ReadInto(option, option.format(), value);
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    std::string m_name;
};

NS_OBJECT_ENSURE_REGISTERED(MtcSettings);

TypeId
MtcSettings::GetTypeId()
{
    static TypeId tid = [] {
        TypeId type = TypeId("ns3::MtcSettings")
                          .SetParent<Object>()
                          .SetGroupName("Mtc")
                          .AddConstructor<MtcSettings>();
        static Settings scratch;
        const Options options = Describe(scratch);
        for (const Option& option : options.All())
        {
            type.AddAttribute(option.name,
                              option.help,
                              StringValue(InitialValue(option.name)),
                              Create<Accessor>(option.name),
                              Create<Checker>(option));
        }
        return type;
    }();
    return tid;
}

void
MtcSettings::SetDefault(const std::string& name, const std::string& text)
{
    CheckSetting(name, text);
    Config::SetDefault("ns3::MtcSettings::" + name, StringValue(text));
}

void
MtcSettings::AddFlags(CommandLine& commandLine)
{
    static Settings scratch;
    const Options options = Describe(scratch);
    for (const Option& option : options.All())
    {
        Option flag = AsSettingFlag(option, SetDefault);
        flag.format = [name = option.name] { return InitialValue(name); };
        AddFlag(commandLine, flag, OnBadValue::Exit);
    }
}

std::string
MtcSettings::ToText(const std::string& name, const AttributeValue& value)
{
    const Option& option = RequireSetting(name);
    const auto text = TextOf(option, value);
    Require(text.has_value(),
            name,
            " was given a type of value that it does not take: use a StringValue with ",
            option.accepts);
    return *text;
}

void
MtcSettings::Set(const std::string& name, const AttributeValue& value)
{
    const std::string text = ToText(name, value);
    Require(!m_frozen, name, "=", text, " comes too late: set it before the simulation starts");
    // ns-3 sets every attribute to its initial value on construction, which must not count as
    // given.
    const bool isInitial = !text.empty() && text == InitialValue(name);
    if (!isInitial)
    {
        CheckSetting(name, text);
    }
    isInitial || text == BY_PROFILE ? void(m_given.erase(name)) : void(m_given[name] = text);
}

const Settings&
MtcSettings::Freeze()
{
    return m_frozen ? *m_frozen : m_frozen.emplace(Resolve(m_given));
}

} // namespace ns3

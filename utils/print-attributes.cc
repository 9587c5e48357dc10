// SPDX-License-Identifier: GPL-2.0-only

// Prints the manual's page of attributes and trace sources. With the argument `warnings`, it prints
// the page of warnings instead.

#include "ns3/mtc-error.h"
#include "ns3/mtc-profiles.h"
#include "ns3/mtc-scenario.h"
#include "ns3/mtc-scopes.h"
#include "ns3/mtc-warnings.h"

#include <iostream>
#include <map>

using namespace ns3;
using namespace ns3::mtc;

namespace
{

std::string
Code(const std::string& text)
{
    return text.empty() ? "" : '`' + text + '`';
}

/// Prints `options` as tables. Where the default in `other` differs, it follows in brackets.
void
PrintOptions(const Options& options, const Options& other, bool areSettings)
{
    constexpr const char* SCOPES[] = {"network | ", "cell | ", "UE | "};
    std::string group;
    for (const Option& option : options.All())
    {
        if (std::exchange(group, option.group) != option.group)
        {
            std::cout << "\n### " << group
                      << (areSettings
                              ? "\n\n| Name | Scope | Default | Meaning | Takes "
                                "|\n|---|---|---|---|---|\n"
                              : "\n\n| Name | Default | Meaning | Takes |\n|---|---|---|---|\n");
        }
        const std::string theirs = other.Find(option.name)->format();
        std::cout << "| " << Code(option.name) << " | "
                  << (!areSettings                   ? ""
                      : IsOfCellsAndUes(option.name) ? "cell and UE | "
                                                     : SCOPES[size_t(ScopeOf(option.name))])
                  << Code(option.format())
                  << (theirs == option.format() ? "" : " (" + Code(theirs) + ")") << " | "
                  << option.help << " | " << option.accepts << " |\n";
    }
}

void
PrintType(TypeId type)
{
    std::cout << "\n### " << type.GetName() << "\n\n| Name | Kind | Meaning |\n|---|---|---|\n";
    for (size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        const auto attribute = type.GetAttribute(i);
        std::cout << "| " << Code(attribute.name) << " | "
                  << Code(attribute.checker->GetValueTypeName()) << ' '
                  << attribute.initialValue->SerializeToString(attribute.checker) << " | "
                  << attribute.help << " |\n";
    }
    for (size_t i = 0; i < type.GetTraceSourceN(); ++i)
    {
        const auto source = type.GetTraceSource(i);
        std::cout << "| " << Code(source.name) << " | trace source, " << Code(source.callback)
                  << " | " << source.help << " |\n";
    }
}

void
PrintWarnings()
{
    const auto names = [](const char* settings) { return Join(Split(settings, ' '), ", ", Code); };
    std::cout << "# Warnings\n\n`./mtc doc` writes this page from the code.\n\n"
                 "## Settings that do harm\n\n"
                 "These exist to show damage, or cannot work. A run with one of them goes ahead, "
                 "and says on standard\n"
                 "error what will happen.\n\n| Setting | When | What happens |\n|---|---|---|\n";
    for (const Harm& harm : Harms())
    {
        std::cout << "| " << names(harm.settings) << " | " << harm.condition << " | "
                  << harm.outcome << " |\n";
    }
    std::cout
        << "\nA run also warns of a CE level with devices beyond its reach, where its strongest "
           "control or\n"
           "all attempts at its least block mostly fail. `CeLevelLoss` does not follow the link "
           "budget, so\n"
           "it has to be lowered with `EnbTxPower`, and where more `Prbs` share the same power.\n";
    std::cout << "\n## Settings without effect\n\n"
                 "A run warns of a setting that is not at its default and can change nothing "
                 "beside the others.\n\n"
                 "| Settings | Have no effect where | Have one with |\n|---|---|---|\n";
    for (const Dependence& dependence : Dependences())
    {
        std::cout << "| " << names(dependence.settings) << " | " << dependence.reason << " | "
                  << Code(dependence.remedy) << " |\n";
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    if (argc > 1 && argv[1] == std::string("warnings"))
    {
        PrintWarnings();
        return 0;
    }
    std::cout << "# Attributes and trace sources\n\n`./mtc doc` writes this page from the "
                 "code.\n\n## Settings\n\n"
                 "These are attributes of `ns3::MtcSettings`, and flags. A default in brackets is "
                 "that of\n"
                 "`PdcchBundling`, where it differs from that of `Rel13`. The scope says whether\n"
                 "[single cells or UEs](scopes.md) can have a value of their own.\n";
    Settings rel13 = Resolve({});
    Settings bundling;
    PrintOptions(Describe(rel13), Describe(bundling), true);

    std::cout << "\n## The scenario of mtc-sim\n";
    MtcScenario scenario;
    PrintOptions(scenario.Describe(), scenario.Describe(), false);

    std::cout
        << "\n## Devices and the channel\n\nSet a device's attributes after installing it and "
           "before the simulation starts. All trace\n"
           "sources are on `mtc.GetChannel()`, and `mtc-records.h` describes their records.\n";
    std::map<std::string, TypeId> types;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        if (type.GetGroupName() == "Mtc" && type != MtcSettings::GetTypeId() &&
            type.GetAttributeN() + type.GetTraceSourceN() > 0)
        {
            types.emplace(type.GetName(), type);
        }
    }
    for (const auto& [name, type] : types)
    {
        PrintType(type);
    }
    return 0;
}

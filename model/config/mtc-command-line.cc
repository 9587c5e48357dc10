// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-command-line.h"

#include "mtc-compat.h"
#include "mtc-error.h"
#include "mtc-profile-defaults.h"

#include "ns3/command-line.h"
#include "ns3/simple-ref-count.h"

#include <cstdlib>
#include <iostream>

namespace ns3::mtc
{

namespace
{

/// The object that parses one flag for CommandLine. The flag's callback keeps it alive.
class Flag : public SimpleRefCount<Flag>
{
  public:
    Flag(Option option, OnBadValue onBadValue)
        : m_option(std::move(option)),
          m_onBadValue(onBadValue)
    {
    }

    /// Never returns false, because CommandLine would then hide the error among its whole help.
    bool Take(compat::FlagText<CommandLine>::Type text)
    {
        if (m_option.parse(text.empty() && IsSwitch(m_option) ? "true" : text))
        {
            return true;
        }
        const std::string message = m_option.Complaint(m_option.name, text);
        if (m_onBadValue == OnBadValue::Raise)
        {
            Raise(message);
        }
        std::cerr << OneLine(message) << '\n';
        std::exit(1);
    }

  private:
    Option m_option;
    OnBadValue m_onBadValue;
};

} // namespace

void
AddFlags(CommandLine& commandLine, const Options& options)
{
    for (const Option& option : options.All())
    {
        AddFlag(commandLine, option, OnBadValue::Exit);
    }
}

void
AddFlag(CommandLine& commandLine, const Option& option, OnBadValue onBadValue)
{
    commandLine.AddValue(option.name,
                         option.help,
                         MakeCallback(&Flag::Take, Create<Flag>(option, onBadValue)),
                         option.format());
}

bool
IsSwitch(const Option& option)
{
    return option.accepts == "true or false";
}

Option
AsSettingFlag(Option setting, void (*setDefault)(Options::Name, const std::string&))
{
    setting.parse = [setDefault, name = setting.name, parse = setting.parse](Options::Name text) {
        const bool good = text == BY_PROFILE || parse(text);
        if (good)
        {
            setDefault(name, text);
        }
        return good;
    };
    return setting;
}

} // namespace ns3::mtc

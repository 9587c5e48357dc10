// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-profiles.h"

#include "mtc-cell-rules.h"

#include "ns3/mtc-error.h"

#include <algorithm>
#include <set>

namespace ns3::mtc
{

namespace
{

/// The error message that the settings cause, or an empty string if they work together.
std::string
ErrorOf(const Settings& settings)
{
    const ThrowErrors errors;
    try
    {
        const CellRules rules(settings);
        const size_t sets = std::max<size_t>(settings.protectedPrbs.size(), 1);
        for (uint32_t cellId = 0; cellId < sets; ++cellId)
        {
            rules.RightsOf(cellId, sets);
        }
        return "";
    }
    catch (const Error& error)
    {
        return error.what();
    }
}

/// Why the settings of a user who has named no profile are not meant for Rel13, or an empty string.
std::string
ObjectionTo(const Settings& s)
{
    // LTE-M has these too, but programs that set them without a profile are for the legacy
    // channels.
    for (const auto& [name, isLegacy] :
         {std::pair("EpdcchMapping", s.epdcchMapping == EpdcchMapping::Distributed),
          {"Grant", s.grant == GrantScheme::SemiPersistent}})
    {
        if (isLegacy)
        {
            return Quote(s, name) + " must be asked for by naming the profile";
        }
    }
    return ErrorOf(s);
}

/// Whether the user has named a profile, or a setting or value that was introduced with Rel13.
bool
KnowsOfRel13(const Given& given)
{
    Settings scratch;
    Options devices;
    DescribeDevices(devices, scratch);
    const std::set<std::string> others{"Profile",
                                       "PuschRepetitions",
                                       "ValidUplinkSubframes",
                                       "HoppingOffset"};
    return std::any_of(given.begin(), given.end(), [&](const auto& setting) {
        return others.count(setting.first) > 0 || devices.Find(setting.first) ||
               IsWord(setting.second, "Mpdcch") || IsWord(setting.second, "RandomAccess");
    });
}

} // namespace

Settings
Resolve(const Given& given)
{
    Settings usual = SettingsUnder(Profile::Rel13, given);
    const std::string objection = KnowsOfRel13(given) ? "" : ObjectionTo(usual);
    if (objection.empty())
    {
        return usual;
    }
    Settings bundling = SettingsUnder(Profile::PdcchBundling, given);
    bundling.objectionToRel13 = objection.substr(0, objection.find(": use"));
    // If neither profile works, the error of PdcchBundling is more useful than an error of Rel13
    // that Strict=false would remove.
    const bool isOfSchemes = objection.find("Strict=false") != objection.npos ||
                             objection.find("naming the profile") != objection.npos;
    return isOfSchemes || ErrorOf(bundling).empty() ? bundling : usual;
}

void
WarnOfChangedProfile(const Settings& settings)
{
    if (!settings.objectionToRel13.empty())
    {
        Warn(Text("the profile is PdcchBundling and not the default Rel13, under which ",
                  settings.objectionToRel13,
                  ". This is not LTE-M: control, access, repetitions and noise figures all differ. "
                  "Set Profile (--profile) to choose one"));
    }
}

} // namespace ns3::mtc

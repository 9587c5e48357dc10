// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-fading-name.h"

namespace ns3::mtc
{

void
AddFading(Options& options, Options::Name name, FadingName& value)
{
    static const char* const PROFILES[] = {"None", "Epa", "Eva", "Etu"};
    const auto parse = [&value](const std::string& text) {
        value = {};
        for (auto profile : {FadingName::EPA, FadingName::EVA, FadingName::ETU})
        {
            if (text.rfind(PROFILES[profile], 0) == 0)
            {
                value.profile = profile;
                return Store(value.dopplerHz, ParseInteger(text.substr(3), 1, 300));
            }
        }
        return text == "None";
    };
    options.Add(name,
                "Multipath channel of every link",
                "None, or Epa, Eva or Etu with a Doppler shift from 1 to 300 Hz, such as Epa5",
                parse,
                [&value] {
                    return PROFILES[value.profile] +
                           (value.dopplerHz > 0 ? std::to_string(value.dopplerHz) : "");
                });
}

} // namespace ns3::mtc

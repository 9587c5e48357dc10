// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_FADING_NAME_H
#define MTC_FADING_NAME_H

#include "mtc-options.h"

namespace ns3::mtc
{

/// A multipath channel of TS 36.101 annex B.2 with its maximum Doppler shift, such as `Epa5`.
struct FadingName
{
    enum Profile
    {
        NONE,
        EPA,
        EVA,
        ETU
    };

    Profile profile{NONE};
    int dopplerHz{0};
};

/// Adds an option that reads and writes `value` as text such as `Epa5`.
void AddFading(Options& options, Options::Name name, FadingName& value);

} // namespace ns3::mtc

#endif // MTC_FADING_NAME_H

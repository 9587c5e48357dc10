// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SOAK_H
#define MTC_SOAK_H

#include "mtc-experiment.h"

namespace ns3::mtc::test
{

const std::vector<Check>& Checks();

/// One check on one set of accepted settings. A case is a function of its number alone.
struct SoakCase
{
    const Check* check;
    Flags settings;
    uint64_t seed;
};

/// Draws the settings from their own table. With `only`, the check is the one of that name.
SoakCase DrawCase(uint64_t number, const std::string& only = "");

struct Verdict
{
    enum Kind
    {
        Passed,
        Skipped, ///< The check does not apply to these settings
        Excused, ///< It failed, and the run had warned that it would
        Failed
    };

    Kind kind{Passed};
    std::string report; ///< What is wrong, and the commands that show it
};

/// A failure counts only if a run with more packets and another seed confirms it.
Verdict Judge(const SoakCase& soakCase, const Simulation& simulation = Run);

/// Judge, and a failure is reported with as few of its settings as still make it fail.
Verdict JudgeAndShorten(SoakCase soakCase, const Simulation& simulation = Run);

} // namespace ns3::mtc::test

#endif // MTC_SOAK_H

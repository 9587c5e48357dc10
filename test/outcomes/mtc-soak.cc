// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-soak.h"

#include "ns3/mtc-profiles.h"
#include "ns3/mtc-warnings.h"

namespace ns3::mtc::test
{

namespace
{

template <typename Items>
const auto&
OneOf(const Items& items, Draws draws)
{
    return *(std::begin(items) + draws.Bits() % std::size(items));
}

/// The profile, the duplex mode, the access and the bandwidth, which every case draws.
Flags
DrawBasics(Draws draws)
{
    const char* const profiles[] = {"profile=Rel13",
                                    "profile=Rel13 Strict=false",
                                    "profile=PdcchBundling",
                                    "profile=PdcchBundling",
                                    "profile=Rel14",
                                    "profile=Rel15",
                                    "profile=Rel16",
                                    "profile=Rel16 Strict=false"};
    const char* const accesses[] = {" Access=Connected", " Access=RandomAccess"};
    const char* const bandwidths[] = {"", "", "", " Prbs=6", " Prbs=15", " Prbs=25", " Prbs=100"};
    return FlagsOf(
        Text(OneOf(profiles, draws.For(0)),
             OneOf(accesses, draws.For(1)),
             OneOf(bandwidths, draws.For(2)),
             draws.For(3).Uniform() < 0.4 ? Text(" TddConfig=", draws.For(4).Bits() % 7) : ""));
}

/// One setting from the table. If it would have no effect, it comes with those that give it one.
Flags
DrawSetting(const CellRules& rules, Draws draws)
{
    Settings settings = rules.settings;
    const Options options = Describe(settings);
    const Option& option = OneOf(options.All(), draws.For(0));
    const Dependence* why = WhyNoEffect(settings, option.name);
    const std::vector<std::string> samples = option.samples();
    Flags flags = FlagsOf(why && draws.For(1).Uniform() < 0.5 ? why->remedy : "");
    flags[option.name == "Profile" ? "profile" : option.name] = OneOf(samples, draws.For(2));
    return flags;
}

/// What is wrong, with the commands, or nothing. `warned` is set if a run said that it does harm.
std::string
Try(const SoakCase& soakCase, int scale, const Simulation& simulation, bool& warned)
{
    Experiment experiment(soakCase.settings, soakCase.seed, scale, [&](const Trial& trial) {
        Result result = simulation(trial);
        for (const std::string& warning : result.warnings)
        {
            // Warnings of other kinds excuse nothing.
            warned |= warning.rfind("with ", 0) == 0;
        }
        return result;
    });
    std::string fault = soakCase.check->run(experiment);
    for (size_t i = 0; !fault.empty() && i < experiment.trials.size(); ++i)
    {
        fault += "\n  " + experiment.trials[i].Command();
    }
    return fault;
}

} // namespace

const std::vector<Check>&
Checks()
{
    static const std::vector<Check> checks{
        {"liveness", CheckLiveness, 12, true},
        {"monotony", CheckMonotonyOfDevices, 8, true},
        {"throughput", CheckMonotonyOfPhones, 3, true},
        {"isolation", CheckIsolation, 2, true},
        {"ageing", CheckAgeing, 2, true},
        {"adaptation", CheckLinkAdaptation, 6, true},
        {"conservation", CheckWorkConservation, 4, true},
        {"overload", CheckOverload, 1, false},
        {"effect", CheckEffect, 3, false},
        {"no-effect", CheckNoEffect, 2, true},
        {"scopes", CheckScopes, 3, true},
        {"mixes", CheckMixes, 3, true},
        {"movement", CheckMovement, 3, true},
        {"outage", CheckOutage, 2, true},
        {"collisions", CheckCollisions, 1, false},
        {"residual", CheckResidualLoss, 1, false},
        {"paging", CheckPagingWait, 1, false},
        {"drx", CheckDrxWait, 1, false},
        {"peak-rate", CheckPeakRate, 1, false},
        {"queue", CheckQueueDelay, 1, false},
        {"energy", CheckEnergyPerReport, 1, false},
    };
    return checks;
}

SoakCase
DrawCase(uint64_t number, const std::string& only)
{
    const Draws draws = Draws(2).For(number);
    std::vector<const Check*> weighted;
    for (const Check& check : Checks())
    {
        weighted.insert(weighted.end(),
                        only.empty() || only == check.name ? check.weight : 0,
                        &check);
    }
    Require(!weighted.empty(),
            only,
            " is not a check: use ",
            Join(Checks(), ", ", [](const Check& check) { return std::string(check.name); }));
    SoakCase soakCase{OneOf(weighted, draws.For(0)), {}, number};

    std::unique_ptr<CellRules> rules;
    for (int attempt = 0; !rules; ++attempt)
    {
        soakCase.settings = DrawBasics(draws.For(1).For(attempt));
        rules = RulesOf(soakCase.settings);
    }
    constexpr int MOST_SETTINGS = 6;
    int wanted =
        soakCase.check->takesAnySettings ? int(1 + draws.For(2).Bits() % MOST_SETTINGS) : 0;
    for (int attempt = 0; wanted > 0 && attempt < 3 * MOST_SETTINGS; ++attempt)
    {
        const Flags more = soakCase.settings + DrawSetting(*rules, draws.For(3).For(attempt));
        if (auto accepted = RulesOf(more))
        {
            rules = std::move(accepted);
            soakCase.settings = more;
            --wanted;
        }
    }
    return soakCase;
}

Verdict
Judge(const SoakCase& soakCase, const Simulation& simulation)
{
    try
    {
        bool warned = false;
        std::string fault;
        for (int scale : {1, 12})
        {
            fault = Try(soakCase, scale, simulation, warned);
            if (fault.empty())
            {
                return {};
            }
            // A longer run could not turn this into a failure, and where nothing gets through it
            // would be very slow.
            if (warned)
            {
                break;
            }
        }
        return {warned ? Verdict::Excused : Verdict::Failed,
                Text(soakCase.check->name, ": ", fault)};
    }
    catch (const Experiment::Skip&)
    {
        return {Verdict::Skipped, ""};
    }
}

Verdict
JudgeAndShorten(SoakCase soakCase, const Simulation& simulation)
{
    Verdict verdict = Judge(soakCase, simulation);
    for (const auto& [name, value] : verdict.kind == Verdict::Failed ? soakCase.settings : Flags())
    {
        // Without a profile, a setting may choose another.
        SoakCase shorter = soakCase;
        shorter.settings.erase(name);
        if (Verdict still = name == "profile" ? Verdict() : Judge(shorter, simulation);
            still.kind == Verdict::Failed)
        {
            soakCase = std::move(shorter);
            verdict = std::move(still);
        }
    }
    return verdict;
}

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// Runs the outcome checks on random settings, on all cores. See doc/outcomes.md.

#include "../test/outcomes/mtc-soak.h"

#include "ns3/mtc-flags.h"

#include <csignal>
#include <cstring>
#include <iomanip>
#include <iostream>
#include <sys/resource.h>
#include <sys/wait.h>
#include <thread>
#include <unistd.h>

using namespace ns3::mtc;
using namespace ns3::mtc::test;

namespace
{

struct Plan
{
    int cases{400};
    int first{0};
    int jobs{int(std::max(std::thread::hardware_concurrency(), 1U))};
    std::string only;
    bool shorten{true};
    bool excused{false};
};

struct Tally
{
    std::array<int, 4> verdicts{}; ///< By Verdict::Kind
    double seconds{0};
};

/// Each case has a process of its own, so that a crash or a run without end is one failure.
[[noreturn]] void
RunCase(const Plan& plan, int number, const SoakCase& soakCase)
{
    constexpr rlimit CPU_SECONDS{600, 600};
    setrlimit(RLIMIT_CPU, &CPU_SECONDS);
    const Verdict verdict = [&]() noexcept {
        return plan.shorten ? JudgeAndShorten(soakCase) : Judge(soakCase);
    }();
    if (verdict.kind == Verdict::Failed || (verdict.kind == Verdict::Excused && plan.excused))
    {
        std::cout << Text(verdict.kind == Verdict::Failed ? "FAIL" : "WARNED",
                          " case ",
                          number,
                          ", ",
                          verdict.report,
                          '\n')
                  << std::flush;
    }
    std::_Exit(verdict.kind);
}

/// Waits for any case to end, and counts it.
void
Collect(std::map<pid_t, std::pair<int, SoakCase>>& running, std::map<std::string, Tally>& tallies)
{
    int status = 0;
    rusage usage{};
    const auto ended = running.extract(wait4(-1, &status, 0, &usage));
    Require(bool(ended), "a case was lost: ", std::strerror(errno));
    const auto& [number, soakCase] = ended.mapped();
    const bool broke = !WIFEXITED(status) || WEXITSTATUS(status) > Verdict::Failed;
    if (broke)
    {
        std::cout << "FAIL case " << number << ", " << soakCase.check->name
                  << ": it crashed or did not end\n  " << Trial{soakCase.settings}.Command()
                  << std::endl;
    }
    Tally& tally = tallies[soakCase.check->name];
    ++tally.verdicts[broke ? Verdict::Failed : WEXITSTATUS(status)];
    tally.seconds += double(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                     1e-6 * double(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

int
Summarise(const std::map<std::string, Tally>& tallies)
{
    std::array<int, 4> all{};
    std::cout << "Check           passed  skipped   warned   failed    CPU s\n";
    for (const auto& [name, tally] : tallies)
    {
        std::cout << std::left << std::setw(13) << name << std::right;
        for (size_t kind = 0; kind < all.size(); ++kind)
        {
            std::cout << std::setw(9) << tally.verdicts[kind];
            all[kind] += tally.verdicts[kind];
        }
        std::cout << std::setw(9) << std::lround(tally.seconds) << '\n';
    }
    const int judged = all[Verdict::Passed] + all[Verdict::Excused] + all[Verdict::Failed];
    std::cout << std::fixed << std::setprecision(2)
              << 100.0 * all[Verdict::Excused] / std::max(judged, 1)
              << "% needed a warning to pass\n"
              << all[Verdict::Passed] + all[Verdict::Excused] << " passed, " << all[Verdict::Failed]
              << " failed, " << all[Verdict::Skipped] << " skipped\n";
    return all[Verdict::Failed] > 0;
}

int
Soak(const Arguments& arguments)
{
    Plan plan;
    Options flags;
    flags.Group("Usage: ./mtc soak [N] [--name=value ...]");
    flags.Integer("cases", plan.cases, 1, 1000000000, "N, the number of cases");
    flags.Integer("first", plan.first, 0, 1000000000, "The number of the first case");
    flags.Integer("jobs", plan.jobs, 1, 10000, "Cases that run at once");
    flags.String("only",
                 plan.only,
                 "The one check to run: " +
                     Join(Checks(), ", ", [](const Check& check) { return Text(check.name); }));
    flags.Boolean("shorten",
                  plan.shorten,
                  "Report a failure with the fewest settings that show it");
    flags.Boolean("excused", plan.excused, "Also report the failures that a warning excuses");
    if (AsksForHelp(arguments))
    {
        PrintHelp(std::cout, flags);
        return 0;
    }
    Arguments named = arguments;
    if (!named.empty() && named[0].rfind("--", 0) != 0)
    {
        named[0] = "--cases=" + named[0];
    }
    ApplyFlags(flags, named, Reach::Ns3);

    // The tables that a first run builds are then there for every case.
    Run({FlagsOf("duration=0.1 ceUes=10")});
    std::map<pid_t, std::pair<int, SoakCase>> running;
    std::map<std::string, Tally> tallies;
    for (int number = plan.first; number < plan.first + plan.cases; ++number)
    {
        const SoakCase soakCase = DrawCase(number, plan.only);
        if (int(running.size()) == plan.jobs)
        {
            Collect(running, tallies);
        }
        const pid_t child = fork();
        Require(child >= 0, "no process could be started: ", std::strerror(errno));
        if (child == 0)
        {
            RunCase(plan, number, soakCase);
        }
        running[child] = {number, soakCase};
    }
    while (!running.empty())
    {
        Collect(running, tallies);
    }
    return Summarise(tallies);
}

} // namespace

int
main(int argc, char* argv[])
{
    return RunProgram("mtc-soak", argc, argv, Soak);
}

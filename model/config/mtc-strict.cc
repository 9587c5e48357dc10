// SPDX-License-Identifier: GPL-2.0-only

// The values that Release 13 allows: TS 36.213 7.1.11, 8.0 and 9.1.5, and the ASN.1 of TS 36.331.

#include "mtc-error.h"
#include "mtc-setting-checks.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

// clang-format off
const std::pair<const char*, const char*> ALLOWED[] = {
    {"CeControlChannel", "Mpdcch"}, {"CandidateRule", "SameCces"}, {"ControlOffset", "0"},
    {"DataTiming", "AfterControl"}, {"PdschDelay", "2"}, {"PuschDelay", "4"}, {"AckDelay", "4"},
    {"AckPeriod", "0"}, {"AckStartOffset", "0"}, {"ControlDataCollision", "Defer"},
    {"ControlPuschCollision", "Defer"}, {"Grant", "Dynamic SemiPersistent"}, {"PresetLength", "None"},
    {"RepetitionIndication", "DciField"}, {"DataIndication", "Dci"}, {"HarqFeedback", "AckNack"},
    {"EarlyStop", "false"}, {"MinRepetitions", "None"}, {"RepetitionReport", "Off"},
    {"ControlEarlyStop", "false"}, {"MinControlRepetitions", "None"},
    {"ControlRepetitionReport", "Off"},
    {"HoppingNarrowbands", "2 4"}, {"RetuneSubframes", "0"}, {"HoppingByCount", "false"},
    {"PbchCollision", "RateMatch"}, {"PucchSeparation", "Offset"}, {"PucchOverflow", "false"},
    {"EpdcchDmrs", "Normal"}, {"SystemInfoPeriod", "80 160 320 640 1280 2560 5120"},
    {"SystemInfoRepetitions", "20 40 60 80 120 160 200"},
    {"PreambleRepetitions", "1 2 4 8 16 32 64 128"}, {"AttemptsPerLevel", "3 4 5 6 7 8 10"},
    {"PreambleAttempts", "3 4 5 6 7 8 10 20 50 100 200"}, {"RampingStep", "0 2 4 6"},
    {"PreambleTarget", "-120 -118 -116 -114 -112 -110 -108 -106 -104 -102 -100 -98 -96 -94 -92 -90"},
    {"Backoff", "0 10 20 30 40 60 80 120 160 240 320 480 960"},
    {"RarWindow", "auto 20 50 80 120 180 240 320 400"}, {"Msg3Attempts", "1 2 3 4 5 6 7 8"},
    {"ContentionTimer", "auto 80 100 120 160 200 240 480 960"},
    {"RaRepetitions", "auto 1 2 4 8 16 32 64 128 256"}, {"PagingRepetitions", "auto 1 2 4 8 16 32 64 128 256"},
    {"PrachStartingSubframe", "auto 2 4 8 16 32 64 128 256"}, {"DeltaPreambleMsg3", "-2 0 2 4 6 8 10 12"},
    {"PagingCycle", "0.32s 0.64s 1.28s 2.56s"},
};

const std::vector<Counts> MODE_A_SETS = {{1, 2, 4, 8}, {1, 4, 8, 16}, {1, 4, 16, 32}};
const std::vector<Counts> MODE_B_SETS = {
    {4, 8, 16, 32, 64, 128, 256, 512}, {1, 4, 8, 16, 32, 64, 128, 192},
    {4, 8, 16, 32, 64, 128, 192, 256}, {4, 16, 32, 64, 128, 192, 256, 384},
    {4, 16, 64, 128, 192, 256, 384, 512}, {8, 32, 128, 192, 256, 384, 512, 768},
    {4, 8, 16, 64, 128, 256, 512, 1024}, {4, 16, 64, 256, 512, 768, 1024, 1536},
    {4, 16, 64, 128, 256, 512, 1024, 2048}};

// clang-format on

void
Allow(bool allowed, const Settings& s, const char* name, const std::string& instead)
{
    if (!allowed)
    {
        Raise(Text(Quote(s, name),
                   " is not in Release ",
                   s.ReleaseOfProfile(),
                   ": use ",
                   instead,
                   ", or Strict=false"));
    }
}

/// Whether `counts` is a subset of `set`. A cell need not use every number of repetitions in a set.
bool
IsWithin(const Counts& counts, const Counts& set)
{
    return std::includes(set.begin(), set.end(), counts.begin(), counts.end());
}

} // namespace

bool
IsWithinStandardSet(const Counts& counts, bool isModeB)
{
    const auto& sets = isModeB ? MODE_B_SETS : MODE_A_SETS;
    return std::any_of(sets.begin(), sets.end(), [&](const Counts& set) {
        return IsWithin(counts, set);
    });
}

namespace
{

void
CheckCounts(const Settings& s, int level)
{
    const bool modeB = level >= FIRST_MODE_B_LEVEL;
    const auto at = [=](const Counts& set) {
        return Text(Join(set, ",", Text<int>), " at CE level ", level);
    };
    const Counts& control = s.controlRepetitions[level];
    const int most = control.back();
    Allow(IsWithin(control, {1, 2, 4, 8, 16, 32, 64, 128, 256}) && most <= 8 * control.front(),
          s,
          "ControlRepetitions",
          "a power of two up to 256 with its half, quarter and eighth");
    const std::vector<double> factors = SearchSpaceFactors(s);
    const double factor = s.controlPeriod == AUTO ? GivenFactor(s) : double(s.controlPeriod) / most;
    Allow(factor == 0 || std::count(factors.begin(), factors.end(), factor) > 0,
          s,
          s.controlPeriod == AUTO ? "SearchSpaceFactor" : "ControlPeriod",
          "a period of " + Join(factors, ", ", FormatReal) + " times each level's largest count");
    for (const auto& [name, counts] : {std::pair("DataRepetitions", s.dataRepetitions[level]),
                                       {"PuschRepetitions", s.puschRepetitions[level]}})
    {
        const bool isExtra = name == std::string("PuschRepetitions") && !modeB &&
                             s.extraPuschRepetitions && IsWithin(counts, EXTRA_PUSCH_COUNTS);
        Allow(isExtra || IsWithinStandardSet(counts, modeB),
              s,
              name,
              "a set such as " + at((modeB ? MODE_B_SETS : MODE_A_SETS)[0]));
    }
    const Counts acks = !modeB                    ? Counts{1, 2, 4, 8}
                        : s.extraPucchRepetitions ? Counts{4, 8, 16, 32, 64, 128}
                                                  : Counts{4, 8, 16, 32};
    Allow(IsWithin(s.ackRepetitions[level], acks), s, "AckRepetitions", "some of " + at(acks));
}

} // namespace

void
CheckStrict(Settings s)
{
    const bool tdd = s.tddConfig != FDD;
    const Options options = Describe(s);
    const auto check = [&](const char* name, const char* allowed) {
        const std::vector<std::string> words = Split(allowed, ' ');
        for (const std::string& value : Split(options.Find(name)->format(), '/'))
        {
            Allow(std::count(words.begin(), words.end(), value) > 0,
                  s,
                  name,
                  Join(words, ", ", Text<std::string>));
        }
    };
    for (const auto& [name, allowed] : ALLOWED)
    {
        check(name, allowed);
    }
    check("HoppingInterval", tdd ? "0 1 5 10 20 40" : "0 1 2 4 8 16");
    check("PbchSubframes",
          s.prbs <= (tdd ? 15 : 6) ? "auto None"
          : tdd                    ? "auto None 5"
                                   : "auto None 9");
    if (!tdd)
    {
        check("CcesPerPucch", "auto 1");
    }
    Allow(s.ccesPerPucch != BY_AGGREGATION, s, "CcesPerPucch", "auto");
    for (int level = 0; level < CE_LEVELS; ++level)
    {
        CheckCounts(s, level);
    }
}

} // namespace ns3::mtc

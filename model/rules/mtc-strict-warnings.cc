// SPDX-License-Identifier: GPL-2.0-only

// The values of TS 36.331 for the settings that Strict accepts with a warning.

#include "mtc-cell-rules.h"
#include "mtc-warnings.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-setting-checks.h"

#include <cmath>

namespace ns3::mtc
{

namespace
{

using Values = std::vector<double>;

/// The multiples of `step` from `first` to `last` times it.
Values
Multiples(double step, int first, int last)
{
    Values values;
    for (int factor = first; factor <= last; ++factor)
    {
        values.push_back(factor * step);
    }
    return values;
}

/// `first`, and then that doubled for as long as it is at most `last`.
Values
Doubled(double first, double last)
{
    Values values{first};
    while (2 * values.back() <= last)
    {
        values.push_back(2 * values.back());
    }
    return values;
}

Values
Union(std::initializer_list<Values> sets)
{
    Values all;
    for (const Values& set : sets)
    {
        all.insert(all.end(), set.begin(), set.end());
    }
    return all;
}

/// Collects the warnings of one cell and class.
struct Findings
{
    /// \param where such as " at CE level 2"
    void Number(const char* name,
                double value,
                const Values& allowed,
                const std::string& where = "")
    {
        Compare(name, value, allowed, where, [](double number) { return Text(number); });
    }

    /// For a number of subframes that the setting gives as a time.
    void Time(const char* name, int64_t value, const Values& allowed, const std::string& where = "")
    {
        Compare(name, double(value), allowed, where, [](double ms) {
            return FormatReal(ms / 1000) + 's';
        });
    }

    void Add(const std::string& setting, const std::string& nearest)
    {
        warnings.push_back(Text(setting,
                                " is not in Release ",
                                release,
                                ", where the nearest value is ",
                                nearest));
    }

    void AddLater(const std::string& setting, int first)
    {
        warnings.push_back(
            Text(setting, " is not in Release ", release, ", but came with Release ", first));
    }

    template <typename Format>
    void Compare(const char* name,
                 double value,
                 const Values& allowed,
                 const std::string& where,
                 Format format)
    {
        const double nearest =
            *std::min_element(allowed.begin(), allowed.end(), [=](double a, double b) {
                return std::abs(a - value) < std::abs(b - value);
            });
        if (std::abs(nearest - value) > 1e-9)
        {
            Add(Text(name, '=', format(value), where), format(nearest));
        }
    }

    int release; ///< That of the profile
    std::vector<std::string> warnings{};
};

constexpr double SECOND = 1000;
constexpr double MINUTE = 60 * SECOND;

// clang-format off
void
WarnOfSleep(const Settings& s, Findings& findings)
{
    findings.Time("DrxCycle", s.drxCycle, Union({{0, 60, 70}, Doubled(10, 10240), Doubled(32, 2048)}));
    findings.Time("DrxInactivity", s.drxInactivity,
                  {0, 1, 2, 3, 4, 5, 6, 8, 10, 20, 30, 40, 50, 60, 80, 100, 200, 300, 500, 750, 1280,
                   1920, 2560});
    if (s.drxOnDuration != AUTO)
    {
        findings.Number("DrxOnDuration", s.drxOnDuration,
                        {1, 2, 3, 4, 5, 6, 8, 10, 20, 30, 40, 50, 60, 80, 100, 200, 300, 400, 500,
                         600, 800, 1000, 1200, 1600});
    }
    if (s.drxRetransmission != AUTO)
    {
        findings.Number("DrxRetransmission", s.drxRetransmission,
                        {0, 1, 2, 4, 6, 8, 16, 24, 33, 40, 64, 80, 96, 112, 128, 160, 320});
    }
    // These are the values of TS 24.008, at second hand or as recalled.
    findings.Time("EdrxCycle", s.edrxCycle, Union({Doubled(5120, 2621440), {61440, 102400, 122880, 143360}}));
    findings.Time("PagingWindow", s.pagingWindow, Multiples(1280, 1, 16));
    const auto timer = [](double unit) { return Multiples(unit, 0, 31); };
    findings.Time("ActiveTime", s.activeTime, Union({timer(2 * SECOND), timer(MINUTE), timer(6 * MINUTE)}));
    findings.Time("UpdatePeriod", s.updatePeriod,
                  Union({timer(2 * SECOND), timer(30 * SECOND), timer(MINUTE), timer(10 * MINUTE),
                         timer(HOUR), timer(10 * HOUR), timer(320 * HOUR)}));
}

void
WarnOfRadio(const Settings& s, Findings& findings)
{
    for (const auto& [name, period] : {std::pair("SrPeriod", s.srPeriod), {"NormalSrPeriod", s.normalSrPeriod}})
    {
        if (period != AUTO)
        {
            findings.Number(name, period, {1, 2, 5, 10, 20, 40, 80});
        }
    }
    findings.Number("SrAttempts", s.srAttempts, Doubled(4, 64));
    findings.Number("BearerAttempts", s.bearerAttempts, {1, 2, 3, 4, 6, 8, 16, 32});
    findings.Number("PuschAlpha", s.puschAlpha, Union({{0}, Multiples(0.1, 4, 10)}));
    findings.Number("CeTxPower", s.ceTxPower, findings.release >= 15 ? Values{14, 20, 23} : Values{20, 23});
    if (s.grant == GrantScheme::SemiPersistent && s.grantPeriod != AUTO)
    {
        findings.Number("GrantPeriod", s.grantPeriod, Union({Doubled(10, 640), {32, 64, 128}}));
    }
    if (s.grant == GrantScheme::SemiPersistent)
    {
        findings.Number("ReleaseAfter", s.releaseAfter, {2, 3, 4, 8});
    }
    if (s.validUplinkSubframes.empty() ? s.tddConfig == FDD && Usable(s.validSubframes).Period() > 10
                                       : s.tddConfig != FDD)
    {
        findings.Add(Quote(s, "ValidUplinkSubframes"),
                     s.tddConfig != FDD                ? "auto"
                     : s.validSubframes.find('1') < 10 ? s.validSubframes.substr(0, 10)
                                                       : "1111111111");
    }
}

void
WarnOfMobility(const Settings& s, Findings& findings)
{
    findings.Number("QHyst", s.qHyst, Union({Multiples(1, 0, 6), Multiples(2, 4, 12)}));
    findings.Time("TReselection", s.tReselection, Multiples(SECOND, 0, 15));
    findings.Number("A3Offset", s.a3Offset, Multiples(0.5, -30, 30));
    findings.Number("Hysteresis", s.hysteresis, Multiples(0.5, 0, 30));
    findings.Time("TimeToTrigger", s.timeToTrigger, Union({{0, 100, 480}, Doubled(40, 5120), Doubled(64, 1024)}));
    findings.Number("N310", s.n310, {1, 2, 3, 4, 6, 8, 10, 20});
    findings.Number("N311", s.n311, {1, 2, 3, 4, 5, 6, 8, 10});
    findings.Time("T310", s.t310, {0, 50, 100, 200, 500, 1000, 2000, 4000, 6000});
    findings.Time("T311", s.t311, {1000, 3000, 5000, 10000, 15000, 20000, 30000});
}

void
WarnOfAccess(const Settings& s, Findings& findings)
{
    findings.Number("BarringFactor", s.barringFactor,
                    Union({Multiples(0.05, 0, 6), {0.4, 0.5, 0.6}, Multiples(0.05, 14, 20)}));
    findings.Time("BarringTime", s.barringTime, Doubled(4 * SECOND, 512 * SECOND));
    findings.Time("WaitTime", s.waitTime, Multiples(SECOND, 1, 16));
    findings.Time("ExtendedWaitTime", s.extendedWaitTime, Multiples(SECOND, 0, 1800));
    findings.Number("InitialBackoff", InitialBackoffOf(s), {0});
    if (s.release != ReleaseRule::Timer && findings.release < 14)
    {
        findings.Add(Quote(s, "Release"), "Timer");
    }
    if (s.SendsEarlyData() && findings.release < (s.connection == Procedure::Pur ? 16 : 15))
    {
        findings.Add(Quote(s, "Connection"), findings.release < 15 ? "Resume" : "EarlyData");
    }
    if (s.ceLevelFrom != CeLevelFrom::Rsrp)
    {
        findings.Add(Quote(s, "CeLevelFrom"), "Rsrp");
    }
}

void
WarnOfAccessAt(const CellRules& cell, const CeLevelConfig& c, Findings& findings)
{
    const Settings& s = cell.settings;
    const std::string where = Text(" at CE level ", c.level);
    findings.Number("RarWindow", c.rarWindow, {20, 50, 80, 120, 180, 240, 320, 400}, where);
    findings.Number("ContentionTimer", c.contentionTimer, {80, 100, 120, 160, 200, 240, 480, 960}, where);
    const Values longer = s.ceModeB ? Values{2500, 3000, 3500, 4000, 5000, 6000, 8000, 10000} : Values();
    findings.Time("T300", c.t300, Union({{100, 200, 300, 400, 600, 1000, 1500, 2000}, longer}),
                  s.t300 == AUTO ? where : "");
    if (s.SendsEarlyData())
    {
        findings.Number("EarlyDataBytes", ValueAt(s.earlyDataBytes, s.earlyDataSizes, c.level),
                        {41, 51, 63, 75, 89, 101, 117, c.mode == CeMode::B ? 57.0 : 125.0}, where);
    }
}

void
WarnOfLaterFeatures(const Settings& s, Findings& findings)
{
    for (const Feature& feature : FEATURES)
    {
        if (s.*feature.isOn && feature.release > findings.release)
        {
            findings.AddLater(Quote(s, feature.name), feature.release);
        }
    }
    if (s.barredLevel != AUTO && findings.release < 15)
    {
        findings.AddLater(Quote(s, "BarredLevel"), 15);
    }
    if (s.earlyDataTimer != AUTO)
    {
        findings.Time("EarlyDataTimer", s.earlyDataTimer, Union({Doubled(240, 7680), {5760, 10240}}));
    }
    findings.Number("PowerClass6Offset", s.powerClass6Offset, Multiples(3, -2, 4));
    findings.Number("WakeUpBoost", s.wakeUpBoost, {0, 1.8, 3, 4.8});
    findings.Number("PurRsrpChange", s.purRsrpChange, {0, 4, 6, 8, 10, 14, 18, 22, 26, 30, 34});
}

// clang-format on

void
WarnOfMode(const Settings& s, bool isModeB, Findings& findings)
{
    const std::string where = isModeB ? " in CE mode B" : " in CE mode A";
    const Values intervals = s.tddConfig == FDD
                                 ? (isModeB ? Values{2, 4, 8, 16} : Values{1, 2, 4, 8})
                                 : (isModeB ? Values{5, 10, 20, 40} : Values{1, 5, 10, 20});
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        if (const int interval = s.HoppingIntervalOf(direction, isModeB); interval > 0)
        {
            findings.Number("HoppingInterval", interval, intervals, where);
        }
    }

    // A cell broadcasts one set of repetitions for both levels of a mode.
    const int first = isModeB ? FIRST_MODE_B_LEVEL : 0;
    for (const auto& [name, sets] : {std::pair("DataRepetitions", s.dataRepetitions),
                                     {"PuschRepetitions", s.puschRepetitions}})
    {
        Counts both;
        std::set_union(sets[first].begin(),
                       sets[first].end(),
                       sets[first + 1].begin(),
                       sets[first + 1].end(),
                       std::back_inserter(both));
        const bool isExtra = !isModeB && s.extraPuschRepetitions && sets == s.puschRepetitions &&
                             std::includes(EXTRA_PUSCH_COUNTS.begin(),
                                           EXTRA_PUSCH_COUNTS.end(),
                                           both.begin(),
                                           both.end());
        if (first + 1 < s.CeLevels() && !isExtra && !IsWithinStandardSet(both, isModeB))
        {
            findings.Add(Quote(s, name),
                         Join(sets[first + 1], ",", Text<int>) + " for both levels" + where);
        }
    }
}

} // namespace

std::vector<std::string>
StrictWarnings(const CellRules& cell, const std::set<int>& levels)
{
    const Settings& s = cell.settings;
    if (!s.strict)
    {
        return {};
    }
    Findings findings{s.ReleaseOfProfile()};
    WarnOfSleep(s, findings);
    WarnOfRadio(s, findings);
    WarnOfMobility(s, findings);
    WarnOfLaterFeatures(s, findings);
    WarnOfMode(s, false, findings);
    if (s.HighestLevel() >= FIRST_MODE_B_LEVEL)
    {
        WarnOfMode(s, true, findings);
    }
    if (s.access == Access::RandomAccess)
    {
        WarnOfAccess(s, findings);
        for (int level : levels)
        {
            WarnOfAccessAt(cell, cell.coverages[1 + level], findings);
        }
    }
    return findings.warnings;
}

} // namespace ns3::mtc

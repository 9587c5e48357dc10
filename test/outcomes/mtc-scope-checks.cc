// SPDX-License-Identifier: GPL-2.0-only

// The outcome checks on the settings that cells and UEs have of their own.

#include "mtc-experiment.h"

#include "ns3/mtc-scopes.h"
#include "ns3/mtc-warnings.h"

#include <algorithm>
#include <set>

namespace ns3::mtc::test
{

namespace
{

/// The places of two cells, as the lines of a file of sites.
const std::vector<std::string> TWO_SITES{"x_m,y_m,azimuth_deg", "0,0,omni", "3000,0,omni"};

/// One setting of a scope that is accepted on top of `base`, and that changes its value there.
/// Settings that have an effect are preferred.
Flags
DrawOwn(Experiment& e, const Flags& base, Scope scope)
{
    const auto rules = RulesOf(base);
    if (!rules)
    {
        throw Experiment::Skip();
    }
    Settings settings = rules->settings;
    const Options options = Describe(settings);
    const Parameters values = ValuesOf(settings, scope);
    constexpr int ATTEMPTS = 40;
    for (int attempt = 0; attempt < ATTEMPTS; ++attempt)
    {
        const auto& [name, present] = values[e.Draw(values.size())];
        const std::vector<std::string> samples = options.Find(name)->samples();
        const Flags own{{name, samples[e.Draw(samples.size())]}};
        const bool isWanted = !WhyNoEffect(settings, name) || e.Draw(8) == 0;
        if (isWanted && own.at(name) != present && RulesOf(base + own))
        {
            return own;
        }
    }
    throw Experiment::Skip();
}

/// Adds a column for each setting to the lines of a file. `rows` has the settings of each row.
std::vector<std::string>
WithColumns(std::vector<std::string> lines, const std::vector<Flags>& rows)
{
    std::set<std::string> names;
    for (const Flags& row : rows)
    {
        for (const auto& [name, value] : row)
        {
            names.insert(name);
        }
    }
    for (const std::string& name : names)
    {
        lines[0] += ',' + name;
        for (size_t i = 0; i < rows.size(); ++i)
        {
            const std::string value = rows[i].count(name) > 0 ? rows[i].at(name) : "";
            lines[1 + i] += value.find(',') == value.npos ? ',' + value : ",\"" + value + '"';
        }
    }
    return lines;
}

Trial
TrialOf(const Flags& flags,
        const std::vector<std::string>& devices,
        const std::vector<std::string>& sites)
{
    Trial trial{flags};
    for (const std::string& line : devices)
    {
        trial.devices.emplace_back(line, 1);
    }
    trial.sites = sites;
    return trial;
}

/// One of `usual` and up to two drawn settings, such that each of `beside` is accepted with them.
Flags
DrawSome(Experiment& e,
         Scope scope,
         std::initializer_list<const char*> usual,
         const std::vector<Flags>& beside)
{
    Flags some;
    for (size_t i = 0, count = 1 + e.Draw(3); i < count; ++i)
    {
        const Flags more =
            some + (i == 0 ? FlagsOf(e.OneOf(usual)) : DrawOwn(e, e.settings + some, scope));
        const auto accepts = [&](const Flags& other) {
            return bool(RulesOf(e.settings + other + more));
        };
        const bool isForCeUes = std::all_of(more.begin(), more.end(), [=](const auto& setting) {
            return scope == Scope::Cell || AppliesTo(setting.first, true);
        });
        if (isForCeUes && accepts({}) && std::all_of(beside.begin(), beside.end(), accepts))
        {
            some = more;
        }
    }
    return some;
}

/// The settings of a cell and of a class as those of a network. Of a setting that both have, the
/// network gets the lesser value.
Flags
Merged(const Flags& network, const Flags& cell, const Flags& ueClass)
{
    Flags merged = cell + ueClass;
    const auto ofCell = RulesOf(network + cell);
    const auto ofClass = RulesOf(network + ueClass);
    for (auto& [name, value] : merged)
    {
        if (IsOfCellsAndUes(name) && ofCell && ofClass)
        {
            // As text too, false comes before true, and 13 before 14.
            value = std::min(Quote(ofCell->settings, name), Quote(ofClass->settings, name))
                        .substr(name.size() + 1);
        }
    }
    return merged;
}

/// A device of a mix.
struct Member
{
    Flags own; ///< The settings of its cell and of its class
    std::string row;
    double granularityS;
    bool sendsSchedulingRequests; ///< It stays connected, and its packets go up
};

} // namespace

/// A setting that is given to every cell or every UE acts as it does when given to the network.
std::string
CheckScopes(Experiment& e)
{
    const Scope scope = e.OneOf({Scope::Cell, Scope::Ue});
    const Flags own = DrawOwn(e, e.settings, scope);
    const auto& [name, value] = *own.begin();
    // A cell keeps its preambles for early data if the network has that setting and no UE does.
    if (name == "Connection" && e.rules->settings.OffersEarlyData())
    {
        throw Experiment::Skip();
    }

    // A file of devices holds only CE UEs.
    const bool byColumn =
        e.Draw(2) == 0 && !IsOfCellsAndUes(name) && (scope == Scope::Cell || AppliesTo(name, true));
    const bool hasPhones = !(byColumn && AppliesTo(name, false));
    const Flags flags = FlagsOf(Text(
        "ulPeriod=2 dlPeriod=2 ulBytes=20 dlBytes=150 duration=2 drain=",
        e.OneOf({3, 30}),
        hasPhones ? " normalUes=2 normalDlRate=40kbps normalUlRate=20kbps normalBytes=500" : "",
        hasPhones && e.Draw(2) == 0 ? " normalCouplingLoss=110,130" : ""));
    const std::vector<std::string> devices{"x_m,y_m,extra_loss_db",
                                           "400,0,10",
                                           "1300,200,10",
                                           "1200,-300,20",
                                           "900,500,30",
                                           "2600,0,10",
                                           "1700,200,15",
                                           "1800,-300,25",
                                           "2100,500,35"};

    const Result shared = e.Run(TrialOf(flags + own, devices, TWO_SITES));
    const auto with = [&](Scope ofFile, const std::vector<std::string>& lines) {
        return byColumn && scope == ofFile ? WithColumns(lines, std::vector(lines.size() - 1, own))
                                           : lines;
    };
    Trial trial = TrialOf(flags, with(Scope::Ue, devices), with(Scope::Cell, TWO_SITES));
    trial.ofEach = byColumn ? Flags() : own;
    const Result each = e.Run(trial);
    return each.digest == shared.digest && each.counters == shared.counters
               ? ""
               : Text(name,
                      '=',
                      value,
                      " gives other ",
                      each.digest == shared.digest ? "counters" : "results",
                      " for each ",
                      scope == Scope::Cell ? "cell" : "UE",
                      " than for the network");
}

/**
 * Two cells with different settings each have one device of each of two or three classes. In an
 * idle network each device delivers its packets, with about the delay and the energy that it has
 * where the settings of its cell and class are those of the network.
 */
std::string
CheckMixes(Experiment& e)
{
    std::vector<Flags> cells;
    for (int i = 0; i < 2; ++i)
    {
        cells.push_back(
            DrawSome(e, Scope::Cell, {"Prbs=15", "Prbs=25", "Prbs=100", "EnbTxPower=40"}, {}));
    }
    std::vector<Member> members;
    std::vector<Flags> classOfRow;
    // Connected devices share one period of scheduling requests, in which the longest must fit.
    double longestRequestS = 0;
    std::vector<std::string> rows{
        "name,coupling_loss_db,ul_period_s,dl_period_s,ul_bytes,dl_bytes"};
    for (size_t i = 0, classes = 2 + e.Draw(2); i < classes; ++i)
    {
        const Flags ueClass = DrawSome(e,
                                       Scope::Ue,
                                       {"CeTxPower=20",
                                        "CeRxAntennas=2",
                                        "Sleep=Psm",
                                        "Sleep=Edrx",
                                        "DrxCycle=1280ms",
                                        "SupportedRelease=13",
                                        "SupportedRelease=14",
                                        "SupportedRelease=15"},
                                       cells);
        // Devices with a fixed loss go to the cells 0, 1, 1, 0, 0 and 1.
        for (size_t cellId : {i % 2, 1 - i % 2})
        {
            const Flags own = Merged(e.settings, cells[cellId], ueClass);
            Experiment alone(e.settings + own, e.Draw(1000000), e.scale, nullptr);
            const Db loss = alone.DrawLoss(true, 156);
            const bool isDownlink = e.Draw(2) == 0 && alone.HasDownlink();
            const int bytes = alone.DrawBytes({20, 32, 200});
            // The period shares no factor with the cycles of the cell.
            const char* periods = isDownlink ? ",0,3600.397," : ",3600.397,0,";
            rows.push_back(Text("device", members.size(), ',', loss, periods, bytes, ',', bytes));
            classOfRow.push_back(ueClass);
            const bool isConnected = alone.rules->settings.access == Access::Connected;
            // The on-durations follow from the RNTI, so system information may take every other
            // one in the mix and none alone.
            const double drxS =
                isConnected && isDownlink ? 0.0005 * double(alone.rules->settings.drxCycle) : 0;
            members.push_back(
                {own, rows.back(), alone.GranularityS(loss) + drxS, isConnected && !isDownlink});
            const CeLevelConfig& c = *alone.rules->CoverageAt(true, loss);
            longestRequestS =
                std::max(longestRequestS,
                         0.001 * double(c.usable[UPLINK].LongestWait(c.ackCounts.back())));
        }
    }

    const Flags flags = FlagsOf(Text("duration=", 3601 * 4 * e.scale, " drain=3600"));
    const Result mix =
        e.Run(TrialOf(flags, WithColumns(rows, classOfRow), WithColumns(TWO_SITES, cells)));
    for (size_t ueId = 0; ueId < members.size(); ++ueId)
    {
        const Member& member = members[ueId];
        e.trials.resize(1);
        // Its paging occasions and their clashes with SIB1-BR follow from its ue_id and its
        // cell_id, so silent devices keep those as they were.
        std::vector<std::string> alike{rows[0]};
        for (size_t other = 0; other < ueId; ++other)
        {
            alike.push_back(Text("silent", other, ",100,0,0,20,20"));
        }
        alike.push_back(member.row);
        const Result result = e.Run(TrialOf(flags + member.own, alike, TWO_SITES));
        const Service alone = ServiceOf(result);
        const Service mixed = ServiceOf(mix, [=](const MtcPacket& p) { return p.ueId == ueId; });
        if (e.LosesTooMany(alone))
        {
            continue; // That is a matter of liveness.
        }
        const double slackS =
            member.granularityS + member.sendsSchedulingRequests * longestRequestS;
        const auto differ = [=](double a, double b) {
            return std::max(a, b) > 1.5 * std::min(a, b) + slackS;
        };
        // A few long waits, such as those of access barring, move the mean and leave the median.
        const bool delaysDiffer =
            differ(alone.meanS, mixed.meanS) && differ(alone.medianS, mixed.medianS);
        const auto [less, more] = std::minmax(result.joules.at(ueId), mix.joules.at(ueId));
        if (e.LosesTooMany(mixed) || delaysDiffer || more > 1.3 * less)
        {
            return Text("in the mix device",
                        ueId,
                        " has ",
                        mixed.Described(),
                        " for ",
                        mix.joules[ueId],
                        " J, and alone ",
                        alone.Described(),
                        " for ",
                        result.joules[ueId],
                        " J");
        }
    }
    return "";
}

} // namespace ns3::mtc::test

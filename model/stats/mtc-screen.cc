// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-screen.h"

#include "ns3/mtc-error.h"

#include <algorithm>
#include <iomanip>
#include <set>

namespace ns3::mtc
{

namespace
{

using Totals = std::map<std::string, uint64_t>;

std::string
Fixed(double value, int decimals)
{
    return Text(std::fixed, std::setprecision(decimals), value);
}

std::string
Percent(uint64_t part, uint64_t whole)
{
    return whole == 0 ? "-" : Fixed(100 * double(part) / double(whole), 1) + "%";
}

std::string
FixedOrDash(std::optional<double> value, int decimals)
{
    return value ? Fixed(*value, decimals) : "-";
}

void
PrintRow(std::ostream& out,
         const std::string& title,
         const std::vector<std::string>& cells,
         int titleWidth = 14)
{
    out << Text(std::left, std::setw(titleWidth), title);
    for (const auto& cell : cells)
    {
        out << Text(' ', std::setw(9), cell);
    }
    out << '\n';
}

void
PrintDeliveryTitles(std::ostream& out, const std::string& title)
{
    PrintRow(out,
             title,
             {"UEs",
              "offered",
              "delivered",
              "dropped",
              "pending",
              "p50 s",
              "p99 s",
              "kbit/s",
              "battery y"});
}

/// Prints nothing if no packet was offered.
void
PrintDelivery(std::ostream& out,
              const Tally& tally,
              const std::string& title,
              uint64_t ues,
              const Delivery& delivery,
              const std::string& batteryYears)
{
    if (delivery.offered > 0)
    {
        PrintRow(out,
                 title,
                 {Text(ues),
                  Text(delivery.offered),
                  Percent(delivery.delivered, delivery.offered),
                  Text(delivery.dropped),
                  Text(delivery.Pending()),
                  FixedOrDash(delivery.LatencyQuantile(0.5), 3),
                  FixedOrDash(delivery.LatencyQuantile(0.99), 3),
                  Fixed(tally.ThroughputBps(delivery) / 1000, 2),
                  batteryYears});
    }
}

/// Whether the screen shows a battery life for this CE level that is a median over several classes.
bool
IsMixed(const Tally& tally, int level)
{
    return tally.BatteryYears(level) && tally.MixesClasses(level) &&
           tally.Of(true, level, DOWNLINK).offered + tally.Of(true, level, UPLINK).offered > 0;
}

void
PrintGroup(std::ostream& out, const Tally& tally, bool ce, int level)
{
    const std::string name = !ce                 ? "normal"
                             : level == NO_LEVEL ? "ce beyond"
                                                 : Text("ce level ", level);
    for (Direction direction : {DOWNLINK, UPLINK})
    {
        PrintDelivery(out,
                      tally,
                      Text(name, ' ', Word(direction)),
                      tally.Ues(ce, level),
                      tally.Of(ce, level, direction),
                      ce ? FixedOrDash(tally.BatteryYears(level), 2) +
                               (IsMixed(tally, level) ? "*" : "")
                         : "-");
    }
}

void
PrintLevels(std::ostream& out, const Tally& tally)
{
    PrintDeliveryTitles(out, "Packets");
    PrintGroup(out, tally, false, NO_LEVEL);
    bool isAnyMixed = false;
    bool haveLevelsChanged = tally.HaveLevelsChanged();
    for (int level : {0, 1, 2, 3, NO_LEVEL})
    {
        PrintGroup(out, tally, true, level);
        isAnyMixed |= IsMixed(tally, level);
        for (Direction direction : {DOWNLINK, UPLINK})
        {
            haveLevelsChanged |=
                tally.Ues(true, level) == 0 && tally.Of(true, level, direction).offered > 0;
        }
    }
    if (isAnyMixed)
    {
        out << "* The median over UEs of several classes. The table by class has the median of "
               "each.\n";
    }
    if (haveLevelsChanged)
    {
        out << "UEs and their batteries count at their first CE level, and packets at the level "
               "when offered.\n";
    }
}

void
PrintMobility(std::ostream& out, const Tally& tally)
{
    constexpr int TITLE_WIDTH = 34;
    PrintRow(out,
             "Mobility, with the interruption",
             {"count", "ping-pong", "p50 s", "p95 s", "max s"},
             TITLE_WIDTH);
    for (const auto& [key, events] : tally.Mobility())
    {
        const auto [kind, event] = key;
        PrintRow(out,
                 kind == MobilityKind::Cell ? Word(event) : Text(Word(kind), ' ', Word(event)),
                 {Text(events.Count()),
                  event == MobilityEvent::Handover ? Text(events.PingPongs()) : "-",
                  FixedOrDash(events.InterruptionQuantile(0.5), 3),
                  FixedOrDash(events.InterruptionQuantile(0.95), 3),
                  FixedOrDash(events.LongestInterruption(), 3)},
                 TITLE_WIDTH);
    }
}

/// The screen lists at most this many classes of UEs, and this many different sets of cell
/// settings.
constexpr size_t MOST_LISTED = 12;

void
PrintClasses(std::ostream& out, const Tally& tally, const NetworkRules& rules)
{
    const size_t classes = rules.Classes().size();
    out << '\n';
    PrintDeliveryTitles(out, "Class");
    for (const auto& [key, group] : tally.ByClass())
    {
        for (Direction direction : {DOWNLINK, UPLINK})
        {
            if (const auto [classId, ce] = key; classId <= MOST_LISTED)
            {
                PrintDelivery(out,
                              tally,
                              Text(classId, ' ', KindWord(ce), ' ', Word(direction)),
                              group.ues,
                              group.delivery[direction],
                              FixedOrDash(group.BatteryYears(), 2));
            }
        }
    }
    for (uint32_t classId = 1; classId < std::min(classes, MOST_LISTED + 1); ++classId)
    {
        out << "Class " << classId << ": " << rules.NameOfClass(classId) << '\n';
    }
    if (classes > MOST_LISTED + 1)
    {
        out << "The table class_summary has all " << classes << " classes.\n";
    }
}

void
PrintCellSettings(std::ostream& out, const NetworkRules& rules)
{
    std::map<Given, std::vector<uint32_t>> kinds;
    for (uint32_t cellId = 0; cellId < rules.Cells(); ++cellId)
    {
        if (!rules.GivenOfCell(cellId).empty())
        {
            kinds[rules.GivenOfCell(cellId)].push_back(cellId);
        }
    }
    std::vector<std::pair<Given, std::vector<uint32_t>>> byFirstCell(kinds.begin(), kinds.end());
    std::sort(byFirstCell.begin(), byFirstCell.end(), [](const auto& a, const auto& b) {
        return a.second[0] < b.second[0];
    });
    size_t listed = 0;
    for (const auto& [given, cells] : byFirstCell)
    {
        if (listed++ == MOST_LISTED)
        {
            out << "The table cell_parameters has the settings of all cells.\n";
            break;
        }
        out << "Cell " << cells[0]
            << (cells.size() > 1 ? Text(" and ", cells.size() - 1, " more") : "") << ": "
            << Quote(given) << '\n';
    }
}

void
PrintChannels(std::ostream& out, const Totals& totals)
{
    PrintRow(out, "Channel", {"used", "by ce", "sent", "lost", "collided"});
    for (int i = 0; i < PHY_CHANNELS; ++i)
    {
        const std::string name = Word(PhyChannel(i));
        const uint64_t available =
            totals.count(name + "_available") > 0 ? totals.at(name + "_available") : 0;
        if (available == 0)
        {
            continue;
        }
        const uint64_t sent = totals.at(name + "_sent");
        PrintRow(out,
                 name,
                 {Percent(totals.at(name + "_used"), available),
                  Percent(totals.at(name + "_used_ce"), available),
                  Text(sent),
                  Percent(totals.at(name + "_lost"), sent),
                  Text(totals.at("collisions_" + name))});
    }
}

/// Whether most preambles of a cell have been in vain, and largely because of each other.
bool
HasCollapsed(const Counters& counters)
{
    const Totals of(counters.begin(), counters.end());
    const uint64_t sent = of.at("prach_sent");
    return sent >= 100 && sent > 5 * of.at("access_succeeded") &&
           3 * (of.at("collisions_prach") + of.at("access_no_room")) > sent;
}

void
PrintCollapse(std::ostream& out, const Tally& tally, const NetworkRules& rules)
{
    std::vector<uint32_t> cells;
    for (uint32_t cellId = 0; cellId < rules.Cells(); ++cellId)
    {
        const CellRules& cell = rules.Of(cellId);
        if (cell.settings.overloadControl == OverloadControl::Off &&
            HasCollapsed(tally.CountersOf(cellId, cell)))
        {
            cells.push_back(cellId);
        }
    }
    if (!cells.empty())
    {
        out << "Overload: random access has collapsed in cell " << cells[0]
            << (cells.size() > 1 ? Text(" and ", cells.size() - 1, " more") : "")
            << ", where over 80% of the preambles failed.\nOverloadControl=Adaptive lets a cell "
               "bar devices until it can serve them.\n";
    }
}

/// Says so if preconfigured uplink resources have mostly been given in vain.
void
PrintUnusedPur(std::ostream& out, const Tally& tally, const NetworkRules& rules)
{
    Totals totals;
    for (uint32_t cellId = 0; cellId < rules.Cells(); ++cellId)
    {
        for (const auto& [name, count] : tally.CountersOf(cellId, rules.Of(cellId)))
        {
            totals[name] += count;
        }
    }
    if (2 * totals["access_pur_sent"] < totals["access_pur_configured"])
    {
        out << "PUR: most grants were never used. A grant needs a further packet before it ends, "
               "so "
               "PurPeriod should be the period of the traffic.\n";
    }
}

/// Names the modems that the energy of the CE UEs is worked out for.
void
PrintModems(std::ostream& out, const Tally& tally, const NetworkRules& rules)
{
    std::set<std::string> modems;
    for (const auto& [key, group] : tally.ByClass())
    {
        if (const auto [classId, ce] = key; ce && modems.size() < MOST_LISTED)
        {
            modems.insert(NameOfModem(rules.AsGiven(0, classId)));
        }
    }
    if (!modems.empty())
    {
        out << "Modem: " << Join(modems, "; ", Text<std::string>) << '\n';
    }
}

/// One line of the counts that are not zero.
void
PrintList(std::ostream& out, const std::string& title, const Counters& counts)
{
    std::vector<std::string> items;
    for (const auto& [name, count] : counts)
    {
        if (count > 0)
        {
            items.push_back(Text(name, ' ', count));
        }
    }
    out << title << ": " << (items.empty() ? "none" : Join(items, ", ", Text<std::string>)) << '\n';
}

} // namespace

void
PrintScreen(std::ostream& out, const Tally& tally, const CellRules& rules, size_t cells)
{
    PrintLevels(out, tally);

    Totals totals = tally.Totals(rules, cells);
    out << '\n';
    PrintChannels(out, totals);
    if (!tally.Mobility().empty())
    {
        out << '\n';
        PrintMobility(out, tally);
    }

    Counters drops;
    for (const auto& [cause, count] : tally.Drops())
    {
        drops.emplace_back(Word(cause), count);
    }
    Counters blocked;
    for (int i = 0; i < BLOCKERS; ++i)
    {
        blocked.emplace_back(Word(Blocker(i)), totals[Text("blocked_", Word(Blocker(i)))]);
    }
    Counters collisions;
    for (const auto& [name, count] : totals)
    {
        if (name.find("_with_") != std::string::npos)
        {
            collisions.emplace_back(name.substr(name.find('_') + 1), count);
        }
    }
    out << '\n';
    if (rules.settings.access == Access::RandomAccess)
    {
        Counters steps;
        for (int i = 0; i < ACCESS_STEPS; ++i)
        {
            steps.emplace_back(Word(AccessStep(i)), totals[Text("access_", Word(AccessStep(i)))]);
        }
        PrintList(out, "Access", steps);
    }
    PrintList(out, "Dropped", drops);
    PrintList(out, "Blocked", blocked);
    PrintList(out, "Collisions", collisions);
    if (!rules.settings.objectionToRel13.empty())
    {
        out << "Profile: PdcchBundling, since under Rel13 " << rules.settings.objectionToRel13
            << '\n';
    }
}

void
PrintScreen(std::ostream& out, const Tally& tally, const NetworkRules& rules)
{
    PrintScreen(out, tally, rules.Shared(), rules.Cells());
    PrintCollapse(out, tally, rules);
    PrintUnusedPur(out, tally, rules);
    PrintModems(out, tally, rules);
    PrintCellSettings(out, rules);
    if (rules.Classes().size() > 1)
    {
        PrintClasses(out, tally, rules);
        out << '\n';
    }
}

} // namespace ns3::mtc

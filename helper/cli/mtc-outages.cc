// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-outages.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-csv.h"
#include "ns3/mtc-enb-net-device.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-fields.h"
#include "ns3/string.h"

#include <cmath>
#include <map>

namespace ns3::mtc
{

namespace
{

std::optional<Time>
ParseTime(const std::string& text)
{
    const auto seconds = ParseSeconds(std::string(Trimmed(text)));
    return seconds ? std::optional(NanoSeconds(std::llround(*seconds * 1e9))) : std::nullopt;
}

std::optional<MtcOutage>
ParseOutage(const std::string& text)
{
    const size_t at = text.rfind('@');
    const std::string cells(Trimmed(text.substr(0, at)));
    if (at == text.npos || cells.empty())
    {
        return {};
    }
    const std::string times = text.substr(at + 1);
    if (const auto start = ParseTime(times))
    {
        return MtcOutage{cells, *start};
    }
    // A time such as 1e-3s has a dash of its own.
    for (size_t dash = times.find('-'); dash != times.npos; dash = times.find('-', dash + 1))
    {
        const auto start = ParseTime(times.substr(0, dash));
        const auto end = ParseTime(times.substr(dash + 1));
        if (start && end)
        {
            return MtcOutage{cells, *start, end};
        }
    }
    return {};
}

std::string
Format(const MtcOutage& outage)
{
    const auto seconds = [](const Time& time) { return FormatReal(SecondsOf(time)) + "s"; };
    return Text(outage.cells,
                '@',
                seconds(outage.start),
                outage.end ? "-" + seconds(*outage.end) : "");
}

std::string
NameOf(Ptr<NetDevice> cell)
{
    StringValue name;
    cell->GetAttribute("Name", name);
    return name.Get();
}

/// The `cell_id` of each cell that an outage covers. A name takes precedence over a `cell_id`,
/// which may also be written as cell3.
std::vector<uint32_t>
CellsOf(const MtcOutage& outage, const NetDeviceContainer& cells, MtcInputReport& report)
{
    std::vector<uint32_t> named;
    std::string example;
    for (uint32_t cellId = 0; cellId < cells.GetN(); ++cellId)
    {
        const std::string name = NameOf(cells.Get(cellId));
        if (name == outage.cells)
        {
            named.push_back(cellId);
        }
        example = example.empty() || IsWord(name, outage.cells) ? name : example;
    }
    const bool hasPrefix = outage.cells.rfind("cell", 0) == 0;
    const auto cellId = ParseInteger(outage.cells.substr(hasPrefix ? 4 : 0), 0, cells.GetN() - 1);
    Require(cellId || !named.empty(),
            "outage=",
            Format(outage),
            " names no cell: use ",
            cells.GetN() == 1 ? "the cell_id 0" : Text("a cell_id from 0 to ", cells.GetN() - 1),
            example.empty() ? "" : ", or a name such as " + Quoted(example));
    if (named.empty())
    {
        return {uint32_t(*cellId)};
    }
    if (cellId && !hasPrefix && named != std::vector{uint32_t(*cellId)})
    {
        report.warnings.push_back(Text("outage=",
                                       Format(outage),
                                       " is taken to mean the site of that name: write cell",
                                       *cellId,
                                       " for the cell_id"));
    }
    return named;
}

} // namespace

void
AddOutages(Options& options, std::vector<MtcOutage>& outages)
{
    options.Add(
        "outage",
        "Cells that are switched off, by cell_id or by name, each with a start and perhaps an end",
        "None or a list of CELL@START-END and CELL@START, such as 0@10s-40s,north@60s",
        [&outages](const std::string& text) {
            outages.clear();
            return text.empty() || IsWord(text, "None") ||
                   Store(outages, ParseList<MtcOutage>(text, ',', ParseOutage));
        },
        [&outages] { return outages.empty() ? "None" : Join(outages, ",", Format); });
}

void
ScheduleOutages(const std::vector<MtcOutage>& outages,
                const NetDeviceContainer& cells,
                const Time& duration,
                MtcInputReport& report)
{
    // For each cell and time, by how many the outages in force grow.
    std::map<uint32_t, std::map<Time, int>> steps;
    for (const MtcOutage& outage : outages)
    {
        Require(!outage.start.IsStrictlyNegative() && (!outage.end || *outage.end > outage.start),
                "outage=",
                Format(outage),
                " is not valid: use a start from 0 on, and an end after the start");
        for (uint32_t cellId : CellsOf(outage, cells, report))
        {
            ++steps[cellId][outage.start];
            if (outage.end)
            {
                --steps[cellId][*outage.end];
            }
        }
        if (outage.start >= duration)
        {
            report.warnings.push_back(Text("outage=",
                                           Format(outage),
                                           " starts when the traffic has ended, at duration=",
                                           FormatReal(SecondsOf(duration)),
                                           "s"));
        }
    }
    for (const auto& [cellId, ofCell] : steps)
    {
        const auto cell = StaticCast<MtcEnbNetDevice>(cells.Get(cellId));
        int inForce = 0;
        for (const auto& [time, step] : ofCell)
        {
            inForce += step;
            if (time.IsZero())
            {
                cell->SetPowered(false); // No UE attaches to it first.
                continue;
            }
            After(time, [cell, isOn = inForce == 0] { cell->SetPowered(isOn); });
        }
    }
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-packet-trace.h"

#include "mtc-csv.h"
#include "mtc-number-column.h"
#include "mtc-time-column.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-options.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace ns3
{

using namespace mtc;

namespace
{

FileKind
PacketFile()
{
    constexpr size_t MAX_PACKETS = 100000000;
    return {"packetColumns",
            "",
            WithTimeFields({
                {"name",
                 std::string(DEVICE_TITLES) + " source src ipsrc ipv6src sender",
                 "device sensor meter node"},
                {"bytes",
                 "size sizebytes length len packetsize payloadsize payloadbytes payloadlength "
                 "packetlength framelen octets",
                 "bytes",
                 true},
                {"direction", "dir link"},
            }),
            MAX_PACKETS};
}

std::optional<Direction>
DirectionIn(const Table& table, const Column* column, size_t row)
{
    if (!column || IsMissing(column->At(row)))
    {
        return {};
    }
    // "In" and "out" are not accepted, since their meaning depends on where the trace was captured.
    const std::string word = ' ' + LettersOf(column->At(row)) + ' ';
    if (std::string_view(" ul up uplink upstream u mo ").find(word) != word.npos)
    {
        return UPLINK;
    }
    if (std::string_view(" dl down downlink downstream d mt ").find(word) != word.npos)
    {
        return DOWNLINK;
    }
    table.Refuse(*column,
                 row,
                 "is not a direction: use ul or dl, or --packetColumns=direction= to send all "
                 "packets uplink");
}

/// Numbers the devices by their names, so that the order of the rows does not matter.
void
SortDevices(MtcPacketTrace& trace, const std::unordered_map<std::string_view, uint32_t>& numbers)
{
    std::vector<std::pair<std::string_view, uint32_t>> sorted(numbers.begin(), numbers.end());
    std::sort(sorted.begin(), sorted.end());
    std::vector<uint32_t> renumbered(std::max<size_t>(sorted.size(), 1));
    for (const auto& [name, number] : sorted)
    {
        renumbered[number] = trace.names.size();
        trace.names.emplace_back(name);
    }
    for (MtcTracedPacket& packet : trace.packets)
    {
        packet.device = renumbered[packet.device];
    }
}

} // namespace

MtcPacketTrace
ReadMtcPackets(const MtcInputFile& file, MtcInputReport& report)
{
    static const FileKind kind = PacketFile();
    Table table(file, kind);
    const Column* names = table.Use("name");
    names = names && names->hasValues ? names : nullptr;
    const Column* directions = table.Use("direction");
    Column* sizeColumn = table.Use("bytes");
    const Times read = ReadTimes(table, report);
    const std::vector<int64_t>& times = read.nanoseconds;
    const std::vector<double> sizes =
        ReadNumbers(table, sizeColumn, {0, 65507, Quantity::Bytes, [](std::string_view cell) {
                                            return ReadWithUnit(cell, "B");
                                        }});

    MtcPacketTrace trace;
    trace.packets.reserve(table.Rows());
    std::unordered_map<std::string_view, uint32_t> numbers;
    RowCount skipped;
    RowCount empty;
    size_t undirected = 0;
    for (size_t row = 0; row < table.Rows(); ++row)
    {
        if (times[row] == NO_TIME || (names && names->At(row).empty()))
        {
            skipped.Add(table.LineOf(row));
            continue;
        }
        if (sizes[row] == 0)
        {
            empty.Add(table.LineOf(row));
        }
        const auto direction = DirectionIn(table, directions, row);
        undirected += !direction;
        trace.packets.push_back(
            {times[row],
             names ? numbers.try_emplace(names->At(row), numbers.size()).first->second : 0,
             uint16_t(std::isnan(sizes[row]) ? 0 : std::max(sizes[row], 1.0)),
             direction.value_or(UPLINK)});
    }
    Require(!trace.packets.empty(), file.path, " has no row with both a time and a device");
    SortDevices(trace, numbers);
    std::sort(trace.packets.begin(),
              trace.packets.end(),
              [](const MtcTracedPacket& a, const MtcTracedPacket& b) {
                  return std::tie(a.nanoseconds, a.device, a.direction, a.bytes) <
                         std::tie(b.nanoseconds, b.device, b.direction, b.bytes);
              });
    const int64_t zero = trace.packets[0].nanoseconds;
    for (MtcTracedPacket& packet : trace.packets)
    {
        packet.nanoseconds -= zero;
    }
    trace.origin = read.origin;
    for (int64_t& reading : trace.origin.readings)
    {
        reading += zero;
    }

    table.Report(Text(Counted(trace.packets.size(), "packet"),
                      names ? " of " + Counted(trace.names.size(), "device") : "",
                      " in ",
                      FormatReal(double(trace.packets.back().nanoseconds) / 1e9),
                      " s"),
                 report);
    if (undirected > 0)
    {
        report.notes.push_back(Text(file.path,
                                    ": no direction for ",
                                    Counted(undirected, "packet"),
                                    ", taken as uplink."));
    }
    if (empty.Count() > 0)
    {
        report.notes.push_back(Text(file.path,
                                    ": a size of 0 is sent as 1 byte in ",
                                    empty.Places(table.RowUnit()),
                                    "."));
    }
    if (skipped.Count() > 0)
    {
        report.warnings.push_back(Text(file.path,
                                       ": skipped ",
                                       Counted(skipped.Count(), "row"),
                                       " without a time",
                                       names ? " or a device: " : ": ",
                                       skipped.Places(table.RowUnit())));
    }
    return trace;
}

} // namespace ns3

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-run-log.h"

#include "mtc-schema.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-scopes.h"
#include "ns3/mtc-version.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

constexpr size_t ROWS_PER_TRANSACTION = 50000;

template <typename Value>
std::optional<Value>
If(bool applies, Value value)
{
    return applies ? std::optional(value) : std::nullopt;
}

/// The latitude and the longitude, or two NULLs.
std::pair<std::optional<double>, std::optional<double>>
Degrees(const std::optional<LocalPlane>& plane, std::optional<double> xM, std::optional<double> yM)
{
    if (!plane || !xM || !yM)
    {
        return {};
    }
    const GeoPosition place = plane->ToDegrees(*xM, *yM);
    return {place.latitude, place.longitude};
}

/// Prepares an INSERT of `rows` rows into the named columns. It fills in `run_id` itself.
Statement
Insert(Sqlite& db, int64_t runId, const char* table, const std::string& columns, size_t rows = 1)
{
    const std::string row =
        Text("(",
             runId,
             ",",
             Join(Split(columns, ','), ",", [](const auto&) { return std::string("?"); }),
             ")");
    return {db,
            Text("INSERT INTO ",
                 table,
                 " (run_id, ",
                 columns,
                 ") VALUES ",
                 Join(std::vector(rows, row), ",", Text<std::string>))};
}

/// Inserts a known number of rows in batches, which takes half the time of one statement per row.
class Rows
{
  public:
    Rows(Sqlite& db, int64_t runId, const char* table, const std::string& columns, size_t rows)
        : m_inBatches(rows - rows % BATCH),
          m_batch(Insert(db, runId, table, columns, m_inBatches > 0 ? BATCH : 1)),
          m_single(Insert(db, runId, table, columns))
    {
    }

    template <typename... Values>
    void Run(const Values&... values)
    {
        (m_done++ < m_inBatches ? m_batch : m_single).Run(values...);
    }

  private:
    static constexpr size_t BATCH = 32;
    size_t m_inBatches;
    size_t m_done{0};
    Statement m_batch;
    Statement m_single;
};

/// SQLite inserts rows much faster if they come in the order of their primary key.
template <typename Record>
void
SortById(std::vector<Record>& records)
{
    std::sort(records.begin(), records.end(), [](const Record& a, const Record& b) {
        return a.id < b.id;
    });
}

} // namespace

RunLog::RunLog(const std::string& path, const RunInfo& info)
    : m_db(OpenResults(path)),
      m_plane(info.plane),
      m_rules(info.rules)
{
    m_db->Transact([&] {
        Statement(*m_db,
                  "INSERT INTO runs (status, label, command_line, module_version, ns3_version, "
                  "rng_seed, rng_run) VALUES ('running', ?, ?, ?, ?, ?, ?)")
            .Run(info.label,
                 info.commandLine,
                 std::string(VERSION),
                 MTC_NS3_VERSION,
                 RngSeedManager::GetSeed(),
                 RngSeedManager::GetRun());
        m_runId = m_db->LastRowId();
        Statement insert = Insert(*m_db, m_runId, "parameters", "name, value");
        for (const auto& [name, value] : info.parameters)
        {
            insert.Run(name, value);
        }
        WriteCells(info.cells);
        WriteCellParameters(info.parameters);
    });
}

void
RunLog::Add(const MtcAttachment& attachment)
{
    m_ues.push_back(attachment);
    FlushIfFull();
}

void
RunLog::Add(const MtcPacket& packet)
{
    if (packet.fate == Fate::Pending)
    {
        m_pending.emplace(packet.id, packet);
        return;
    }
    m_pending.erase(packet.id);
    m_packets.push_back(packet);
    FlushIfFull();
}

void
RunLog::Add(const MtcTransmission& transmission)
{
    m_transmissions.push_back(transmission);
    FlushIfFull();
}

void
RunLog::Add(const MtcEnergy& energy)
{
    m_energies.push_back(energy);
    FlushIfFull();
}

void
RunLog::Add(const MtcMobility& mobility)
{
    m_mobility.push_back(mobility);
    FlushIfFull();
}

void
RunLog::FlushIfFull()
{
    if (m_ues.size() + m_energies.size() + m_packets.size() + m_transmissions.size() +
            m_mobility.size() >=
        ROWS_PER_TRANSACTION)
    {
        m_db->Transact([this] { WriteGathered(); });
    }
}

void
RunLog::WriteGathered()
{
    WriteUes();
    WriteEnergies();
    WritePackets();
    WriteTransmissions();
    WriteMobility();
}

void
RunLog::WriteCells(const std::vector<CellInfo>& cells)
{
    Statement insert =
        Insert(*m_db,
               m_runId,
               "cells",
               "cell_id, name, x_m, y_m, height_m, azimuth_deg, latitude, longitude");
    for (const CellInfo& cell : cells)
    {
        const bool placed = cell.position.has_value();
        const Vector at = cell.position.value_or(Vector());
        const auto [latitude, longitude] = Degrees(m_plane, If(placed, at.x), If(placed, at.y));
        insert.Run(cell.cellId,
                   cell.name,
                   If(placed, at.x),
                   If(placed, at.y),
                   If(placed, at.z),
                   cell.azimuthDeg,
                   latitude,
                   longitude);
    }
}

void
RunLog::WriteUes()
{
    Rows insert(*m_db,
                m_runId,
                "ues",
                "ue_id, name, kind, cell_id, ce_level, coupling_loss_db, x_m, y_m, refusal, "
                "latitude, longitude, class_id",
                m_ues.size());
    for (const MtcAttachment& ue : m_ues)
    {
        const auto [latitude, longitude] = Degrees(m_plane, ue.xM, ue.yM);
        insert.Run(ue.ueId,
                   ue.name.empty() ? KindWord(ue.ce) + std::to_string(ue.ueId) : ue.name,
                   KindWord(ue.ce),
                   ue.cellId,
                   If(ue.ceLevel != NO_LEVEL, ue.ceLevel),
                   ue.couplingLossDb,
                   ue.xM,
                   ue.yM,
                   ue.refusal == DropCause::None ? nullptr : Word(ue.refusal),
                   latitude,
                   longitude,
                   ue.classId);
    }
    m_ues.clear();
}

void
RunLog::WriteEnergies()
{
    Statement update(
        *m_db,
        "UPDATE ues SET energy_j = ?, battery_years = ? WHERE run_id = ? AND ue_id = ?");
    for (const MtcEnergy& energy : m_energies)
    {
        update.Run(energy.joules, energy.batteryYears, m_runId, energy.ueId);
    }
    m_energies.clear();
}

void
RunLog::WritePackets()
{
    Rows insert(*m_db,
                m_runId,
                "packets",
                "packet_id, ue_id, direction, bytes, created_s, finished_s, outcome, drop_cause",
                m_packets.size());
    SortById(m_packets);
    for (const MtcPacket& p : m_packets)
    {
        insert.Run(p.id,
                   If(NamesUe(p), p.ueId),
                   Word(p.direction),
                   p.bytes,
                   p.createdS,
                   If(p.fate != Fate::Pending, p.finishedS),
                   Word(p.fate),
                   p.dropCause == DropCause::None ? nullptr : Word(p.dropCause));
    }
    m_packets.clear();
}

void
RunLog::WriteTransmissions()
{
    Rows insert(*m_db,
                m_runId,
                "transmissions",
                "tx_id, cell_id, carrier, ue_id, rnti, channel, content, cause_tx_id, "
                "repetitions, first_subframe, last_subframe, aggregation, pucch_index, "
                "tbs_bits, attempt, ack, sinr_db, outcome, decoded, "
                "received_subframes, assumed_repetitions, blind_decodes, boost_db, cfi",
                m_transmissions.size());
    Statement occupy = Insert(*m_db,
                              m_runId,
                              "occupancy",
                              "tx_id, first_subframe, last_subframe, grid, first_unit, units");
    SortById(m_transmissions);

    for (const MtcTransmission& t : m_transmissions)
    {
        insert.Run(t.id,
                   t.cellId,
                   t.carrier,
                   t.ueId,
                   t.rnti,
                   Word(t.channel),
                   Word(t.content),
                   If(t.causeId > 0, t.causeId),
                   t.repetitions,
                   t.span.first,
                   t.span.last,
                   If(t.aggregation > 0, t.aggregation),
                   If(t.pucchIndex >= 0, t.pucchIndex),
                   If(t.tbsBits > 0, t.tbsBits),
                   If(t.attempt > 0, t.attempt),
                   If(t.content == Content::Ack, t.ack),
                   t.sinrDb,
                   Word(t.outcome),
                   t.decoded,
                   t.receivedSubframes,
                   If(t.assumedRepetitions > 0, t.assumedRepetitions),
                   If(t.blindDecodes > 0, t.blindDecodes),
                   t.boostDb,
                   If(t.cfi > 0, t.cfi));
        for (const Segment& s : t.occupancy)
        {
            const bool isPart = s.subcarriers > 0;
            occupy.Run(t.id,
                       s.span.first,
                       s.span.last,
                       isPart ? "ul_subcarrier" : Word(s.grid),
                       isPart ? SUBCARRIERS_PER_PRB * s.firstUnit + s.firstSubcarrier : s.firstUnit,
                       isPart ? int(s.subcarriers) : s.units);
        }
    }
    m_transmissions.clear();
}

void
RunLog::WriteMobility()
{
    Rows insert(*m_db,
                m_runId,
                "mobility",
                "event_id, time_s, event, ue_id, cell_id, from_cell_id, ce_level, interruption_s, "
                "ping_pong, x_m, y_m",
                m_mobility.size());
    for (const MtcMobility& m : m_mobility)
    {
        insert.Run(++m_lastEventId,
                   m.timeS,
                   Word(m.event),
                   m.ueId,
                   m.cellId,
                   m.fromCellId,
                   If(m.ceLevel != NO_LEVEL, m.ceLevel),
                   m.interruptionS,
                   m.isPingPong,
                   m.xM,
                   m.yM);
    }
    m_mobility.clear();
}

void
RunLog::WriteMobilitySummary(const Tally& tally)
{
    Statement insert = Insert(*m_db,
                              m_runId,
                              "mobility_summary",
                              "kind, event, count, ping_pongs, interruption_p50_s, "
                              "interruption_p95_s, interruption_max_s");
    for (const auto& [key, events] : tally.Mobility())
    {
        insert.Run(Word(key.first),
                   Word(key.second),
                   events.Count(),
                   events.PingPongs(),
                   events.InterruptionQuantile(0.5),
                   events.InterruptionQuantile(0.95),
                   events.LongestInterruption());
    }
}

void
RunLog::WriteSummary(const Tally& tally)
{
    Statement insert = Insert(*m_db,
                              m_runId,
                              "summary",
                              "kind, direction, offered, delivered, dropped, pending, "
                              "latency_p50_s, latency_p95_s, latency_p99_s, throughput_bps");
    for (bool ce : {false, true})
    {
        for (Direction direction : {DOWNLINK, UPLINK})
        {
            const Delivery d = tally.Of(ce, direction);
            insert.Run(KindWord(ce),
                       Word(direction),
                       d.offered,
                       d.delivered,
                       d.dropped,
                       d.Pending(),
                       d.LatencyQuantile(0.5),
                       d.LatencyQuantile(0.95),
                       d.LatencyQuantile(0.99),
                       tally.ThroughputBps(d));
        }
    }
}

void
RunLog::WriteCellParameters(const Parameters& network)
{
    const bool hasOwnPolicy =
        std::count(network.begin(), network.end(), Parameters::value_type("Policy", "Custom")) > 0;
    Statement insert = Insert(*m_db, m_runId, "cell_parameters", "cell_id, name, value");
    std::map<const CellRules*, Parameters> known;
    for (uint32_t cellId = 0; m_rules && cellId < m_rules->Cells(); ++cellId)
    {
        const CellRules& rules = m_rules->Of(cellId);
        Parameters& values = known[&rules];
        values = values.empty() ? ValuesOf(rules.settings, Scope::Cell) : values;
        for (const auto& [name, value] : values)
        {
            insert.Run(cellId, name, hasOwnPolicy && name == "Policy" ? "Custom" : value);
        }
        for (const auto& [name, value] : m_rules->GivenOfCell(cellId))
        {
            if (IsOfCellsAndUes(name))
            {
                insert.Run(cellId, name, value);
            }
        }
    }
}

void
RunLog::WriteClasses(const Tally& tally)
{
    Statement insertClass = Insert(*m_db, m_runId, "classes", "class_id, name");
    Statement insertValue = Insert(*m_db, m_runId, "class_parameters", "class_id, name, value");
    for (uint32_t classId = 0; m_rules && classId < m_rules->Classes().size(); ++classId)
    {
        insertClass.Run(classId, m_rules->NameOfClass(classId));
        for (const auto& [name, value] : ValuesOf(m_rules->AsGiven(0, classId), Scope::Ue))
        {
            insertValue.Run(classId, name, value);
        }
    }

    Statement insert =
        Insert(*m_db,
               m_runId,
               "class_summary",
               "class_id, kind, direction, ues, offered, delivered, dropped, pending, "
               "latency_p50_s, latency_p95_s, latency_p99_s, throughput_bps, battery_years");
    for (const auto& [key, group] : tally.ByClass())
    {
        for (Direction direction : {DOWNLINK, UPLINK})
        {
            const Delivery& d = group.delivery[direction];
            insert.Run(key.first,
                       KindWord(key.second),
                       Word(direction),
                       group.ues,
                       d.offered,
                       d.delivered,
                       d.dropped,
                       d.Pending(),
                       d.LatencyQuantile(0.5),
                       d.LatencyQuantile(0.95),
                       d.LatencyQuantile(0.99),
                       tally.ThroughputBps(d),
                       group.BatteryYears());
        }
    }
}

void
RunLog::Finish(const char* status,
               double simulatedS,
               double wallS,
               const Tally& tally,
               const std::vector<Counters>& cells)
{
    for (const auto& [id, packet] : m_pending)
    {
        m_packets.push_back(packet);
    }
    m_db->Transact([&] {
        WriteGathered();
        WriteSummary(tally);
        WriteClasses(tally);
        WriteMobilitySummary(tally);
        Statement insert = Insert(*m_db, m_runId, "counters", "cell_id, name, value");
        for (size_t cellId = 0; cellId < cells.size(); ++cellId)
        {
            for (const auto& [name, value] : cells[cellId])
            {
                insert.Run(cellId, name, value);
            }
        }
        Statement(
            *m_db,
            "UPDATE runs SET status = ?, simulated_s = ?, wall_s = ?, events = ? WHERE run_id = ?")
            .Run(status, simulatedS, wallS, Simulator::GetEventCount(), m_runId);
    });
}

} // namespace ns3::mtc

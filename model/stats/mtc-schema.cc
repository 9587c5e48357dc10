// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-schema.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-options.h"

#include <filesystem>
#include <fstream>

namespace ns3::mtc
{

namespace
{

/// `PRAGMA application_id`: the letters "mtc3".
constexpr int APPLICATION_ID = 0x6D746333;

// The tables keep their rowid, or SQLite could not index a join that leaves out `run_id`.
constexpr const char* FORMAT_1 = R"(
CREATE TABLE runs (
  run_id INTEGER PRIMARY KEY AUTOINCREMENT, status TEXT NOT NULL, label TEXT, command_line TEXT,
  module_version TEXT, ns3_version TEXT, rng_seed INTEGER, rng_run INTEGER,
  simulated_s REAL, wall_s REAL, events INTEGER);
CREATE TABLE parameters (
  run_id INTEGER, name TEXT, value TEXT,
  PRIMARY KEY (run_id, name));
CREATE TABLE counters (
  run_id INTEGER, cell_id INTEGER, name TEXT, value INTEGER,
  PRIMARY KEY (run_id, cell_id, name));
CREATE TABLE summary (
  run_id INTEGER, kind TEXT, direction TEXT,
  offered INTEGER, delivered INTEGER, dropped INTEGER, pending INTEGER,
  latency_p50_s REAL, latency_p95_s REAL, latency_p99_s REAL, throughput_bps REAL,
  PRIMARY KEY (run_id, kind, direction));
CREATE TABLE ues (
  run_id INTEGER, ue_id INTEGER, name TEXT, kind TEXT, cell_id INTEGER, ce_level INTEGER,
  coupling_loss_db REAL, x_m REAL, y_m REAL, refusal TEXT, energy_j REAL, battery_years REAL,
  PRIMARY KEY (run_id, ue_id));
CREATE TABLE packets (
  run_id INTEGER, packet_id INTEGER, ue_id INTEGER, direction TEXT, bytes INTEGER,
  created_s REAL, finished_s REAL, outcome TEXT, drop_cause TEXT,
  PRIMARY KEY (run_id, packet_id));
CREATE TABLE transmissions (
  run_id INTEGER, tx_id INTEGER, cell_id INTEGER, carrier INTEGER, ue_id INTEGER, rnti INTEGER,
  channel TEXT, content TEXT, cause_tx_id INTEGER, repetitions INTEGER,
  first_subframe INTEGER, last_subframe INTEGER, aggregation INTEGER, pucch_index INTEGER,
  tbs_bits INTEGER, attempt INTEGER, ack INTEGER, sinr_db REAL, outcome TEXT, decoded INTEGER,
  received_subframes INTEGER, assumed_repetitions INTEGER, blind_decodes INTEGER, boost_db REAL,
  cfi INTEGER,
  PRIMARY KEY (run_id, tx_id));
CREATE TABLE occupancy (
  run_id INTEGER, tx_id INTEGER, first_subframe INTEGER, last_subframe INTEGER,
  grid TEXT, first_unit INTEGER, units INTEGER,
  PRIMARY KEY (run_id, tx_id, first_subframe, first_unit));
)";

// A new file is also created through these migrations, so it cannot differ from a migrated one. The
// study tools migrate by comparing a file with a newer one, which works as long as a migration only
// adds tables and columns.
constexpr const char* FORMAT_1_TO_2 = R"(
CREATE TABLE cells (
  run_id INTEGER, cell_id INTEGER, name TEXT, x_m REAL, y_m REAL, height_m REAL, azimuth_deg REAL,
  latitude REAL, longitude REAL,
  PRIMARY KEY (run_id, cell_id));
ALTER TABLE ues ADD COLUMN latitude REAL;
ALTER TABLE ues ADD COLUMN longitude REAL;
PRAGMA user_version = 2;
)";

constexpr const char* FORMAT_2_TO_3 = R"(
CREATE TABLE cell_parameters (
  run_id INTEGER, cell_id INTEGER, name TEXT, value TEXT, PRIMARY KEY (run_id, cell_id, name));
CREATE TABLE classes (
  run_id INTEGER, class_id INTEGER, name TEXT, PRIMARY KEY (run_id, class_id));
CREATE TABLE class_parameters (
  run_id INTEGER, class_id INTEGER, name TEXT, value TEXT, PRIMARY KEY (run_id, class_id, name));
CREATE TABLE class_summary (
  run_id INTEGER, class_id INTEGER, kind TEXT, direction TEXT, ues INTEGER, offered INTEGER,
  delivered INTEGER, dropped INTEGER, pending INTEGER, latency_p50_s REAL, latency_p95_s REAL,
  latency_p99_s REAL, throughput_bps REAL, battery_years REAL,
  PRIMARY KEY (run_id, class_id, kind, direction));
ALTER TABLE ues ADD COLUMN class_id INTEGER;
PRAGMA user_version = 3;
)";

constexpr const char* FORMAT_3_TO_4 = R"(
CREATE TABLE mobility (
  run_id INTEGER, event_id INTEGER, time_s REAL, event TEXT, ue_id INTEGER, cell_id INTEGER,
  from_cell_id INTEGER, ce_level INTEGER, interruption_s REAL, ping_pong INTEGER,
  x_m REAL, y_m REAL,
  PRIMARY KEY (run_id, event_id));
CREATE TABLE mobility_summary (
  run_id INTEGER, kind TEXT, event TEXT, count INTEGER, ping_pongs INTEGER,
  interruption_p50_s REAL, interruption_p95_s REAL, interruption_max_s REAL,
  PRIMARY KEY (run_id, kind, event));
PRAGMA user_version = 4;
)";

/// The step from one format to the next.
struct Migration
{
    int format; ///< The format that the migration produces
    const char* sql;
    const char* tables;  ///< The tables that it adds, separated by commas
    const char* columns; ///< The columns that it adds to the table `ues`
};

constexpr Migration MIGRATIONS[] = {
    {2, FORMAT_1_TO_2, "cells", "latitude,longitude"},
    {3, FORMAT_2_TO_3, "cell_parameters,classes,class_parameters,class_summary", "class_id"},
    {4, FORMAT_3_TO_4, "mobility,mobility_summary", ""},
};

void
Migrate(Sqlite& db, const Migration& step, const std::string& path)
{
    const auto requireFree = [&](const std::string& name, const std::string& query) {
        Require(db.QueryInteger("SELECT count(*) FROM " + query) == 0,
                "db=",
                path,
                " has a ",
                name,
                " of your own, and format ",
                step.format,
                " needs that name: rename yours, or use another file");
    };
    for (const std::string& table : Split(step.tables, ','))
    {
        requireFree(table,
                    Text("sqlite_master WHERE lower(name) = '", table, "' AND type != 'trigger'"));
    }
    for (const std::string& column : Split(step.columns, ','))
    {
        requireFree("ues." + column,
                    Text("pragma_table_info('ues') WHERE lower(name) = '", column, "'"));
    }
    db.Execute(step.sql);
}

void
RequireFolder(const std::string& path)
{
    const std::filesystem::path folder = std::filesystem::path(path).parent_path();
    std::error_code error;
    // A folder without access permission is left to SQLite, which reports that it cannot open the
    // file.
    Require(folder.empty() || std::filesystem::is_directory(folder, error) ||
                error == std::errc::permission_denied,
            "db=",
            path,
            " cannot be written: there is no folder ",
            folder.string(),
            "; make it first, or use another path");
}

/// SQLite itself would take a file of one byte for an empty database, and overwrite it.
bool
IsEmptyOrSqlite(const std::string& path)
{
    const std::string magic = "SQLite format 3";
    std::string start(magic.size(), '\0');
    std::ifstream file(path, std::ios::binary);
    return file.read(start.data(), std::streamsize(start.size())).gcount() == 0 || start == magic;
}

} // namespace

std::unique_ptr<Sqlite>
OpenResults(const std::string& path)
{
    const std::string foreign =
        Text("db=", path, " is not a results file of mtc: use another name");
    Require(!path.empty(), "db= is not valid: use the name of a file");
    RequireFolder(path);
    Require(IsEmptyOrSqlite(path), foreign);
    auto db = std::make_unique<Sqlite>(path);
    db->Transact([&] {
        const int64_t id = db->QueryInteger("PRAGMA application_id");
        const int64_t version = db->QueryInteger("PRAGMA user_version");
        if (id == 0 && version == 0 && db->QueryInteger("SELECT count(*) FROM sqlite_master") == 0)
        {
            db->Execute(Text(FORMAT_1,
                             FORMAT_1_TO_2,
                             FORMAT_2_TO_3,
                             FORMAT_3_TO_4,
                             "PRAGMA application_id = ",
                             APPLICATION_ID));
            return;
        }
        Require(id == APPLICATION_ID && version > 0, foreign);
        Require(version <= FORMAT_VERSION,
                "db=",
                path,
                " has format ",
                version,
                ", newer than this release's ",
                FORMAT_VERSION,
                ": use another name or a newer release");
        for (const Migration& step : MIGRATIONS)
        {
            if (version < step.format)
            {
                Migrate(*db, step, path);
            }
        }
    });
    return db;
}

} // namespace ns3::mtc

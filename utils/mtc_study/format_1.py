"""The tables of a results file that has no run yet.

A sweep records its missing runs before it has a result whose tables it could copy, and mtc-sim
appends only to a file that has the tables of some format. Format 1 never changes, and the first run
migrates it. The text is that of model/stats/mtc-schema.cc, which test_formats.py checks.
"""

FORMAT_1 = """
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
"""

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RUN_LOG_H
#define MTC_RUN_LOG_H

#include "mtc-cell-info.h"
#include "mtc-sqlite.h"
#include "mtc-tally.h"

#include "ns3/mtc-local-plane.h"

#include <unordered_map>

namespace ns3::mtc
{

/// What is known of a run before it starts.
struct RunInfo
{
    std::string label;
    std::string commandLine;
    Parameters parameters;
    std::vector<CellInfo> cells{};
    std::optional<LocalPlane> plane{}; ///< If empty, latitudes and longitudes are NULL
    /// If null, the settings of cells and classes are not written. The rules must outlive the log.
    const NetworkRules* rules{nullptr};
};

/**
 * Writes the rows of one run to a results file. Rows are buffered in memory and written in short
 * transactions, so that other runs can append to the same file meanwhile.
 */
class RunLog
{
  public:
    RunLog(const std::string& path, const RunInfo& info);

    void Add(const MtcAttachment& attachment);
    void Add(const MtcPacket& packet);
    void Add(const MtcEnergy& energy);
    void Add(const MtcTransmission& transmission);
    void Add(const MtcMobility& mobility);

    /// Writes the remaining rows and the status in one transaction, so that a failed run is never
    /// marked `complete`.
    void Finish(const char* status,
                double simulatedS,
                double wallS,
                const Tally& tally,
                const std::vector<Counters>& cells);

    int64_t RunId() const
    {
        return m_runId;
    }

  private:
    void FlushIfFull();
    void WriteCells(const std::vector<CellInfo>& cells);
    void WriteUes();
    void WriteEnergies();
    void WritePackets();
    void WriteTransmissions();
    void WriteMobility();
    void WriteGathered();
    void WriteMobilitySummary(const Tally& tally);
    void WriteSummary(const Tally& tally);
    void WriteCellParameters(const Parameters& network);
    void WriteClasses(const Tally& tally);

    std::unique_ptr<Sqlite> m_db;
    std::optional<LocalPlane> m_plane;
    const NetworkRules* m_rules;
    int64_t m_runId{0};
    std::vector<MtcAttachment> m_ues;
    std::vector<MtcEnergy> m_energies;
    std::vector<MtcPacket> m_packets;
    std::vector<MtcTransmission> m_transmissions;
    std::vector<MtcMobility> m_mobility;
    uint64_t m_lastEventId{0};
    std::unordered_map<uint64_t, MtcPacket> m_pending;
};

} // namespace ns3::mtc

#endif // MTC_RUN_LOG_H

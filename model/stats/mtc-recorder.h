// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RECORDER_H
#define MTC_RECORDER_H

#include "mtc-tally.h"

#include "ns3/mtc-local-plane.h"
#include "ns3/nstime.h"
#include "ns3/ptr.h"
#include "ns3/simple-ref-count.h"

#include <chrono>
#include <memory>

namespace ns3
{

class MtcChannel;

namespace mtc
{
class RunLog;
}

/**
 * \ingroup mtc
 *
 * How much MtcHelper::EnableSqlite() writes to the database. Each level adds tables to the one
 * before.
 */
enum class MtcDetail
{
    Summary,      ///< The run's parameters, cells, counters and summaries
    Packets,      ///< Also a row for each UE, each packet and each event of mobility
    Transmissions ///< Also a row for each transmission, and the resources that it occupied
};

/**
 * \ingroup mtc
 *
 * Sums up the records of a channel's trace sources and, if given a file, writes them to SQLite.
 *
 * A script gets one from MtcHelper::EnableSummary() or MtcHelper::EnableSqlite(), and calls its
 * setters before the simulation starts. After Simulator::Run() it calls Finish(), and then Print()
 * or GetTally().
 */
class MtcRecorder : public SimpleRefCount<MtcRecorder>
{
  public:
    ~MtcRecorder();

    /// Makes the recorder append the run to the SQLite file `path`, with the tables of `detail`.
    void SetFile(const std::string& path, MtcDetail detail);
    /// Sets the name of the run, for the `runs` table.
    void SetLabel(const std::string& label);
    /// Sets the command that repeats the run, for the `runs` table.
    void SetCommandLine(const std::string& commandLine);
    /// Adds the names and values of a script's own parameters to the `parameters` table.
    void AddParameters(const mtc::Parameters& parameters);
    /**
     * Sets the measurement window of the summary.
     *
     * \param from the end of the warm-up; earlier packets and events of mobility are left out
     * \param until the time up to which throughput and energy are measured
     */
    void SetWindow(const Time& from, const Time& until);

    /**
     * Ends the run and writes the remaining rows. If the script does not call this,
     * Simulator::Destroy() does, with the current time.
     *
     * \param end the simulated time that the run covered
     * \param interrupted whether the run's status is `interrupted` instead of `complete`
     */
    void Finish(const Time& end, bool interrupted = false);

    /// Returns the run's delivery statistics and counters. Call it after Finish().
    const mtc::Tally& GetTally() const;
    /// Prints delivery, the use of each channel, blocking and collisions. Call it after Finish().
    void Print(std::ostream& out) const;
    /// Returns the `run_id` of the run in the database, or 0 without a file.
    int64_t GetRunId() const;

    /// \name For the module's own use
    ///@{

    /// Creates a recorder for `channel`, which records nothing until Start().
    explicit MtcRecorder(Ptr<MtcChannel> channel);
    /// Sets the projection from metres to latitude and longitude. It must precede Start().
    void SetPlane(const mtc::LocalPlane& plane);
    /// Opens the file and connects to the trace sources, once the settings have passed their
    /// checks.
    void Start(const mtc::Parameters& settings);
    ///@}

  private:
    template <typename Record, MtcDetail FROM>
    void Listen(const Record& record);
    template <typename Record>
    void Count(const Record& record);
    template <typename Record>
    void Log(const Record& record, MtcDetail from);
    void ListenToAttachment(const MtcAttachment& attachment);
    void ListenToMobility(const MtcMobility& mobility);
    void KeepFirstLevels();
    void ListenToPacket(const MtcPacket& packet);
    void ListenToEnergy(const MtcEnergy& energy);

    Ptr<MtcChannel> m_channel;
    std::optional<std::string> m_path;
    MtcDetail m_detail{MtcDetail::Summary};
    std::string m_label;
    std::string m_commandLine;
    mtc::Parameters m_parameters;
    std::optional<mtc::LocalPlane> m_plane;
    std::chrono::steady_clock::time_point m_created;
    size_t m_cells{0};
    bool m_running{false};
    /// By ue_id, whether a delivery justifies giving a battery life.
    std::vector<bool> m_hasReported;
    /// By ue_id, the CE level at attachment. It is empty until there is a sign of mobility.
    std::vector<int8_t> m_firstLevels;
    mtc::Tally m_tally;
    std::unique_ptr<mtc::RunLog> m_log;
    int64_t m_runId{0};
};

} // namespace ns3

#endif // MTC_RECORDER_H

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

/// How much goes into the database. Each level adds tables to the one before.
enum class MtcDetail
{
    Summary,
    Packets,
    Transmissions
};

/// Listens to a channel's trace sources, sums them up and, if given a file, writes them to SQLite.
class MtcRecorder : public SimpleRefCount<MtcRecorder>
{
  public:
    explicit MtcRecorder(Ptr<MtcChannel> channel);
    ~MtcRecorder();

    /// These take effect when the simulation starts.
    ///@{
    void SetFile(const std::string& path, MtcDetail detail);
    void SetLabel(const std::string& label);
    void SetCommandLine(const std::string& commandLine);
    /// A script's own settings, for the `parameters` table.
    void AddParameters(const mtc::Parameters& parameters);
    /// The summary leaves out packets offered before `from`, and takes throughput up to `until`.
    void SetWindow(const Time& from, const Time& until);
    ///@}

    /// Called by the helper before Start() if the network has a place on the Earth.
    void SetPlane(const mtc::LocalPlane& plane);
    /// Called by the helper once the settings have passed their checks.
    void Start(const mtc::Parameters& settings);
    /// Ends the run at `end`. Simulator::Destroy does so at the present time if the script has not.
    void Finish(const Time& end, bool interrupted = false);

    /// These are for after Finish().
    ///@{
    const mtc::Tally& GetTally() const;
    void Print(std::ostream& out) const;
    /// 0 without a file.
    int64_t GetRunId() const;
    ///@}

  private:
    template <typename Record, MtcDetail FROM>
    void Listen(const Record& record);
    template <typename Record>
    void Count(const Record& record);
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
    std::vector<bool> m_hasReported; ///< By ue_id
    mtc::Tally m_tally;
    std::unique_ptr<mtc::RunLog> m_log;
    int64_t m_runId{0};
};

} // namespace ns3

#endif // MTC_RECORDER_H

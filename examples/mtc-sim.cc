// SPDX-License-Identifier: GPL-2.0-only

// Runs a network of normal and coverage-enhanced UEs from flags, prints a summary and appends the
// run to an SQLite file. See --help.

#include "ns3/config-store.h"
#include "ns3/global-value.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-deadline.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-flags.h"
#include "ns3/mtc-lock-wait.h"
#include "ns3/mtc-ns3-values.h"
#include "ns3/mtc-scenario.h"
#include "ns3/mtc-version.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>
#include <csignal>
#include <iostream>
#include <unistd.h>

using namespace ns3;
using namespace ns3::mtc;

namespace
{

volatile std::sig_atomic_t g_signal = 0;

/// Shows progress and stops the simulation on Ctrl-C. It is called from the trace sources and
/// schedules no events, so simulated time without activity costs nothing.
class Watcher
{
  public:
    Watcher(Ptr<MtcChannel> channel, const Time& duration, bool showProgress)
        : m_duration(duration),
          m_showProgress(showProgress)
    {
        channel->TraceConnectWithoutContext("Transmission",
                                            MakeCallback(&Watcher::Tick<MtcTransmission>, this));
        channel->TraceConnectWithoutContext("PacketOffered", MakeCallback(&Watcher::Count, this));
        channel->TraceConnectWithoutContext("PacketFinished", MakeCallback(&Watcher::Count, this));
        for (int number : {SIGINT, SIGTERM})
        {
            std::signal(number, [](int received) {
                g_signal = received;
                StopWaitingForLocks();
            });
        }
    }

    /// The simulated time that the run covered. The run counts as over once the traffic has stopped
    /// and the queues are empty.
    Time End() const
    {
        std::cerr << (m_shown > 0 ? "\r\033[K" : "");
        return g_signal != 0 || IsTooLate() || m_pending > 0 ? Simulator::Now()
                                                             : Max(m_duration, m_lastActivity);
    }

    /// Stops the run once the traffic has ended and the queues have been empty for `linger`. UEs
    /// that move or search for a cell never run out of events.
    void StopWhenDrained(const Time& linger)
    {
        m_linger = linger;
        After(m_duration, [this] { PlanStop(); });
    }

    /// Stops the run once more than `most` packets have missed their deadline.
    void StopWhenLate(const DeadlineCounter& counter, uint64_t most)
    {
        m_deadline = counter;
        m_mostLate = most;
    }

    bool IsTooLate() const
    {
        return m_deadline && m_deadline->Late() > m_mostLate;
    }

  private:
    void Count(const MtcPacket& packet)
    {
        if (m_deadline)
        {
            m_deadline->Add(packet, SecondsOf(Simulator::Now()));
        }
        m_pending += packet.fate == Fate::Pending ? 1 : -1;
        Tick(packet);
        if (m_linger && m_lastActivity >= m_duration)
        {
            PlanStop();
        }
    }

    void PlanStop()
    {
        m_stop.Cancel();
        if (m_pending == 0)
        {
            m_stop = After(*m_linger, [] { Simulator::Stop(); });
        }
    }

    template <typename Record>
    void Tick(const Record& /* record */)
    {
        m_lastActivity = Simulator::Now();
        if (g_signal != 0 || IsTooLate())
        {
            Simulator::Stop();
        }
        if (m_showProgress && ++m_ticks % 4096 == 0 &&
            std::time(nullptr) > std::max(m_shown, m_started + 1))
        {
            m_shown = std::time(nullptr);
            std::cerr << "\r" << int64_t(m_lastActivity.GetSeconds()) << " of "
                      << m_duration.GetSeconds() << " s simulated";
        }
    }

    Time m_duration;
    bool m_showProgress;
    Time m_lastActivity;
    std::optional<Time> m_linger;
    EventId m_stop;
    std::optional<DeadlineCounter> m_deadline;
    uint64_t m_mostLate{0};
    int64_t m_pending{0};
    uint64_t m_ticks{0};
    std::time_t m_started{std::time(nullptr)};
    std::time_t m_shown{0};
};

/// The time after the last packet in which the cells release their connections.
Time
TimeToRelease(const NetworkRules& rules)
{
    int64_t timerMs = 0;
    for (uint32_t cellId = 0; cellId < rules.Cells(); ++cellId)
    {
        const Settings& s = rules.Of(cellId).settings;
        timerMs = std::max(timerMs, s.access == Access::RandomAccess ? s.inactivityTimer : 0);
    }
    return MilliSeconds(timerMs) + Seconds(2);
}

int
Simulate(const Arguments& arguments)
{
    MtcScenario scenario;
    std::string db = "mtc.db";
    std::string label;
    MtcDetail detail = MtcDetail::Packets;
    bool quiet = false;
    Options flags = scenario.Describe();
    int maxLate = AUTO;
    Time deadline = Seconds(10);
    flags.IntegerOr("None",
                    "maxLate",
                    maxLate,
                    0,
                    INT32_MAX,
                    "The run ends once more packets of CE UEs than this, after the warm-up, have "
                    "missed the deadline");
    AddTime(flags, "deadline", deadline, "The time within which such a packet must be delivered");
    flags.Group("Output");
    flags.String("db", db, "The SQLite file that the run is appended to");
    flags.String("label", label, "A name for the run");
    flags.Choice("detail",
                 detail,
                 {"Summary", "Packets", "Transmissions"},
                 "What the file gets; each adds tables");
    flags.Boolean("quiet", quiet, "Print only errors and warnings");
    if (AsksForOwnHelp(arguments))
    {
        std::cout << "Usage: mtc-sim [--name=value ...]\n\nEach flag is shown with its default "
                     "under the profile Rel13.\nns-3's "
                     "--RngRun, --RngSeed and --ns3::Type::Name work too.\n"
                     "A setting whose scope is cell or UE may also be a column of --sites or "
                     "--devices.\n";
        PrintHelp(std::cout, flags);
        PrintSettingsHelp(std::cout);
        return 0;
    }
    if (HasFlag(arguments, "version"))
    {
        std::cout << "mtc " << VERSION << '\n';
        return 0;
    }
    // All of ns-3's event schedulers give the same order. This one allocates no memory per event.
    GlobalValue::Bind("SchedulerType", StringValue("ns3::PriorityQueueScheduler"));
    // The flags are applied twice: they may name a ConfigStore file, and they override its values.
    ApplyFlags(flags, arguments, Reach::Settings);
    if (!LoadConfigStoreText())
    {
        ConfigStore().ConfigureDefaults();
    }
    ApplyFlags(flags, arguments, Reach::Settings);

    MtcHelper mtc;
    mtc.AssignStreams(0);
    const CellRules checkedBeforeAnyNodeIsMade(mtc.GetSettings()->Freeze());
    const Ptr<MtcRecorder> recorder = mtc.EnableSqlite(db, detail);
    recorder->SetLabel(label);
    recorder->SetCommandLine(
        Text("mtc-sim", arguments.empty() ? "" : " ", QuoteForShell(arguments)));
    MtcInputReport report;
    scenario = scenario.Install(mtc, report);
    recorder->SetWindow(scenario.warmup, scenario.duration);
    recorder->AddParameters(scenario.Values());
    recorder->AddParameters({{"detail", flags.Find("detail")->format()}});

    Watcher watcher(mtc.GetChannel(), scenario.duration, !quiet && isatty(STDERR_FILENO) != 0);
    if (maxLate != AUTO)
    {
        watcher.StopWhenLate({SecondsOf(scenario.warmup), SecondsOf(deadline)}, maxLate);
        recorder->AddParameters(
            {{"maxLate", Text(maxLate)}, {"deadline", flags.Find("deadline")->format()}});
    }
    else if (HasFlag(arguments, "deadline"))
    {
        report.warnings.emplace_back("deadline has no effect without --maxLate");
    }
    mtc.Start();
    if (!quiet)
    {
        report.PrintNotes();
    }
    report.PrintWarnings();
    if (!scenario.IsStatic())
    {
        watcher.StopWhenDrained(TimeToRelease(mtc.GetChannel()->GetNetworkRules()));
    }
    Simulator::Stop(scenario.duration + scenario.drain);
    Simulator::Run();
    const Time end = watcher.End();
    recorder->Finish(end, g_signal != 0);
    if (!quiet)
    {
        const NetworkRules& rules = mtc.GetChannel()->GetNetworkRules();
        const Settings& inForce = rules.Of(0).settings;
        bool areAlike = true;
        for (uint32_t cellId = 1; cellId < rules.Cells(); ++cellId)
        {
            areAlike = areAlike && rules.GivenOfCell(cellId) == rules.GivenOfCell(0);
        }
        recorder->Print(std::cout);
        std::cout << "Request periods" << (areAlike ? "" : " of cell 0") << ": normal "
                  << inForce.normalSrPeriod << " ms, ce " << inForce.srPeriod << " ms\n\n"
                  << (g_signal != 0         ? "Interrupted after "
                      : watcher.IsTooLate() ? "Stopped by --maxLate after "
                                            : "Simulated ")
                  << end.GetSeconds() << " s: run " << recorder->GetRunId() << " of " << db << '\n';
    }
    return g_signal != 0 ? 128 + g_signal : 0;
}

} // namespace

int
main(int argc, char* argv[])
{
    // Exceeding the file size limit then makes the write fail, instead of killing the process.
    std::signal(SIGXFSZ, SIG_IGN);
    const int status = RunProgram("mtc-sim", argc, argv, Simulate);
    if (status == 1)
    {
        // Simulator::Destroy would finish the failed run, and mark it complete in the database.
        std::_Exit(g_signal != 0 ? 128 + g_signal : status);
    }
    Simulator::Destroy();
    return status;
}

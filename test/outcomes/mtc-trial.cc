// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-trial.h"

#include "ns3/double.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-enb-net-device.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-flags.h"
#include "ns3/mtc-scenario.h"
#include "ns3/mtc-scopes.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <unistd.h>

namespace ns3::mtc::test
{

namespace
{

constexpr const char* RECEIVER_LOSS = "ns3::MtcUeNetDevice::ReceiverLoss";

/// Fills a Result from the trace sources.
class Observer
{
  public:
    Observer(Ptr<MtcChannel> channel, Result& result, const Time& warmup)
        : m_channel(channel),
          m_result(result),
          m_from(warmup.GetMilliSeconds())
    {
        channel->TraceConnectWithoutContext("PacketOffered",
                                            MakeCallback(&Observer::OnPacket, this));
        channel->TraceConnectWithoutContext("PacketFinished",
                                            MakeCallback(&Observer::OnPacket, this));
        channel->TraceConnectWithoutContext("Transmission",
                                            MakeCallback(&Observer::OnTransmission, this));
        channel->TraceConnectWithoutContext("Energy", MakeCallback(&Observer::OnEnergy, this));
    }

    void Finish()
    {
        for (const auto& [key, attempts] : m_attempts)
        {
            const auto [channel, ce, carrier, isSpecial] = key;
            m_result.firstAttempts[Text(Word(channel),
                                        ce ? " of devices" : " of phones",
                                        carrier > 0 ? Text(" on carrier ", carrier) : "",
                                        isSpecial ? " in special subframes" : "")] = attempts;
        }
        m_result.digest = m_digest.Bits();
        m_isFinished = true;
    }

  private:
    template <typename... Values>
    void Digest(Values... values)
    {
        ((m_digest = m_digest.For(int64_t(values))), ...);
    }

    void OnPacket(const MtcPacket& packet)
    {
        m_result.packets.resize(std::max<size_t>(m_result.packets.size(), packet.id));
        m_result.packets[packet.id - 1] = packet;
        Digest(packet.id, packet.fate, packet.dropCause, packet.finishedS * 1e6);
    }

    void OnEnergy(const MtcEnergy& energy)
    {
        if (!m_isFinished)
        {
            m_result.joules.push_back(energy.joules);
            Digest(energy.joules * 1e9, energy.batteryYears.value_or(0) * 1e6);
        }
    }

    void OnTransmission(const MtcTransmission& t)
    {
        Digest(t.ueId,
               t.rnti,
               t.channel,
               t.content,
               t.repetitions,
               t.tbsBits,
               t.outcome,
               t.sinrDb * 1e3,
               t.receivedSubframes,
               t.blindDecodes,
               t.cfi);
        m_result.airSubframes += t.span.Length();
        for (const Segment& segment : t.occupancy)
        {
            Digest(segment.span.first, segment.span.last, segment.firstUnit, segment.units);
        }
        if (t.ueId == 0 && t.ceLevel != NO_LEVEL && DirectionOf(t.channel) == UPLINK)
        {
            m_result.sendings.push_back(
                {t.span, SubframesIn(t.occupancy), t.txPowerDbm, t.channel == PhyChannel::Prach});
        }
        // A grant tells which attempt its data is.
        if (IsControl(t.channel) && t.attempt == 1)
        {
            m_isFirst.resize(std::max<size_t>(m_isFirst.size(), 2 * t.id));
            m_isFirst[t.id] = true;
        }
        const bool isFirstData =
            t.content == Content::Data &&
            (t.attempt == 1 || (t.causeId < m_isFirst.size() && m_isFirst[t.causeId]));
        const bool wasJudged = t.outcome == Outcome::Decoded || t.outcome == Outcome::Failed;
        if (wasJudged && t.span.first >= m_from && (isFirstData || IsControl(t.channel)) &&
            !t.common)
        {
            const bool ce = t.ceLevel != NO_LEVEL;
            const bool isSpecial =
                t.repetitions == 1 &&
                m_channel->GetRules().At(1, t.carrier).frame.IsSpecial(t.span.first);
            Attempts& attempts = m_attempts[{t.channel, ce, t.carrier, isSpecial}];
            ++attempts.sent;
            attempts.failed += !t.decoded;
        }
    }

    Ptr<MtcChannel> m_channel;
    Result& m_result;
    Subframe m_from;
    Draws m_digest;
    std::vector<bool> m_isFirst; ///< By the id of a grant
    std::map<std::tuple<PhyChannel, bool, int, bool>, Attempts> m_attempts;
    bool m_isFinished{false};
};

using Lines = std::vector<std::pair<std::string, int>>;

Lines
OnceEach(const std::vector<std::string>& texts)
{
    Lines lines;
    for (const std::string& text : texts)
    {
        lines.emplace_back(text, 1);
    }
    return lines;
}

/// A file that exists for as long as a trial runs. Its path is empty if it has no lines.
struct InputFile
{
    InputFile(const char* kind, const Lines& lines)
    {
        if (!lines.empty())
        {
            path = std::filesystem::temp_directory_path() /
                   Text("mtc-trial-", kind, '-', getpid(), ".csv");
            std::ofstream file(path);
            for (const auto& [line, count] : lines)
            {
                file << Join(std::vector(count, line + '\n'), "", Text<std::string>);
            }
        }
    }

    ~InputFile()
    {
        std::remove(path.c_str());
    }

    std::string path;
};

/// The flag that makes a shell pass these lines as a file, or nothing if there are none.
std::string
FileFlag(const char* flag, const Lines& lines)
{
    const auto print = [](const auto& line) {
        const std::string text = QuoteForShell({line.first});
        return line.second == 1 ? "echo " + text : Text("yes ", text, " | head -", line.second);
    };
    return lines.empty() ? "" : Text(" --", flag, "=<(", Join(lines, "; ", print), ")");
}

void
SetForEach(MtcHelper& mtc, const Flags& settings)
{
    const Ptr<MtcChannel> channel = mtc.GetChannel();
    for (const auto& [name, value] : settings)
    {
        NetDeviceContainer devices;
        for (Scope scope : {Scope::Cell, Scope::Ue})
        {
            for (const auto& device : scope == Scope::Ue ? channel->GetUes() : channel->GetCells())
            {
                if (BelongsTo(name, scope))
                {
                    devices.Add(device);
                }
            }
        }
        mtc.Set(devices, name, StringValue(value));
    }
}

void
Simulate(const Trial& trial, Result& result, std::optional<Observer>& observer)
{
    const InputFile devices("devices", trial.devices);
    const InputFile sites("sites", OnceEach(trial.sites));
    MtcScenario scenario;
    scenario.devices = devices.path;
    scenario.sites = sites.path;
    const Options own = scenario.Describe();
    RngSeedManager::SetRun(trial.flags.count("RngRun") ? std::stoull(trial.flags.at("RngRun")) : 1);
    MtcHelper mtc;
    for (const auto& [name, value] : trial.flags)
    {
        if (const Option* option = own.Find(name))
        {
            option->Set(value);
        }
        else if (name != "RngRun" && name != RECEIVER_LOSS)
        {
            mtc.Set(name == "profile" ? "Profile" : name, StringValue(value));
        }
    }
    mtc.AssignStreams(0);
    const Ptr<MtcRecorder> recorder = mtc.EnableSummary();
    recorder->SetWindow(scenario.warmup, scenario.duration);
    scenario.Install(mtc);
    SetForEach(mtc, trial.ofEach);
    const Ptr<MtcChannel> channel = mtc.GetChannel();
    const Db receiverLoss =
        trial.receiverLoss +
        (trial.flags.count(RECEIVER_LOSS) ? std::stod(trial.flags.at(RECEIVER_LOSS)) : 0);
    for (size_t i = 0; receiverLoss != 0 && i < channel->GetUes().size(); ++i)
    {
        channel->GetUes()[i]->SetAttribute("ReceiverLoss", DoubleValue(receiverLoss));
    }
    observer.emplace(channel, result, scenario.warmup);
    mtc.Start();
    Simulator::Stop(scenario.duration + scenario.drain);
    Simulator::Run();
    recorder->Finish(scenario.duration + scenario.drain);
    observer->Finish();
    result.counters = recorder->GetTally().Totals(channel->GetRules(), channel->GetCells().size());
    for (const auto& cell : channel->GetCells())
    {
        result.rntisInUse += StaticCast<MtcEnbNetDevice>(cell)->GetRntisInUse();
    }
}

} // namespace

Flags
FlagsOf(const std::string& text)
{
    Flags flags;
    for (const std::string& flag : Split(text, ' '))
    {
        if (const size_t equals = flag.find('='); !flag.empty())
        {
            flags[flag.substr(0, equals)] = flag.substr(equals + 1);
        }
    }
    return flags;
}

Flags
operator+(Flags flags, const Flags& more)
{
    for (const auto& [name, value] : more)
    {
        flags[name] = value;
    }
    return flags;
}

std::string
Trial::Command() const
{
    Arguments arguments{"./mtc", "run"};
    const Parameters defaults = MtcScenario().Values();
    for (const auto& flag : flags)
    {
        if (std::count(defaults.begin(), defaults.end(), Parameters::value_type(flag)) == 0)
        {
            arguments.push_back(Text("--", flag.first, '=', flag.second));
        }
    }
    const auto print = [](const auto& setting) { return setting.first + '=' + setting.second; };
    return QuoteForShell(arguments) + FileFlag("devices", devices) +
           FileFlag("sites", OnceEach(sites)) +
           (ofEach.empty()
                ? ""
                : " # and MtcHelper::Set gives each cell or UE " + Join(ofEach, " ", print));
}

Result
Run(const Trial& trial)
{
    const ThrowErrors errors;
    CollectWarnings warnings;
    const uint64_t run = RngSeedManager::GetRun();
    Result result;
    std::optional<Observer> observer; // Devices still report as the simulator is destroyed.
    try
    {
        Simulate(trial, result, observer);
    }
    catch (const Error& error)
    {
        result.refusal = error.what();
    }
    Simulator::Destroy();
    RngSeedManager::SetRun(run);
    result.warnings = std::move(warnings.messages);
    return result;
}

std::string
Service::Described() const
{
    return Text(delivered, " of ", offered, " packets in a mean of ", meanS, " s");
}

Service
ServiceOf(const Result& result, const std::function<bool(const MtcPacket&)>& counts)
{
    Service service;
    std::vector<double> delays;
    for (const MtcPacket& packet : result.packets)
    {
        if (counts && !counts(packet))
        {
            continue;
        }
        ++service.offered;
        if (packet.fate == Fate::Delivered)
        {
            service.bytes += packet.bytes;
            delays.push_back(packet.finishedS - packet.createdS);
            service.meanS += (delays.back() - service.meanS) / ++service.delivered;
        }
    }
    std::sort(delays.begin(), delays.end());
    service.medianS = delays.empty() ? 0 : delays[delays.size() / 2];
    return service;
}

} // namespace ns3::mtc::test

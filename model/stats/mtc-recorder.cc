// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-recorder.h"

#include "mtc-run-log.h"
#include "mtc-screen.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/mtc-channel.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/mtc-ue.h"
#include "ns3/node.h"

namespace ns3
{

using namespace mtc;

MtcRecorder::MtcRecorder(Ptr<MtcChannel> channel)
    : m_channel(channel),
      m_created(std::chrono::steady_clock::now())
{
}

MtcRecorder::~MtcRecorder() = default;

void
MtcRecorder::SetFile(const std::string& path, MtcDetail detail)
{
    m_path = path;
    m_detail = detail;
}

void
MtcRecorder::SetLabel(const std::string& label)
{
    m_label = label;
}

void
MtcRecorder::SetCommandLine(const std::string& commandLine)
{
    m_commandLine = commandLine;
}

void
MtcRecorder::AddParameters(const Parameters& parameters)
{
    m_parameters.insert(m_parameters.end(), parameters.begin(), parameters.end());
}

void
MtcRecorder::SetWindow(const Time& from, const Time& until)
{
    m_tally.SetWindow(SecondsOf(from), SecondsOf(until));
}

template <typename Record, MtcDetail FROM>
void
MtcRecorder::Listen(const Record& record)
{
    Count(record);
    Log(record, FROM);
}

template <typename Record>
void
MtcRecorder::Log(const Record& record, MtcDetail from)
{
    if (m_running && m_log && m_detail >= from)
    {
        // If the write throws, m_running stays false: the run keeps the status `running` in the
        // database, and nothing more is written.
        m_running = false;
        m_log->Add(record);
        m_running = true;
    }
}

template <typename Record>
void
MtcRecorder::Count(const Record& record)
{
    if (m_running)
    {
        m_tally.Add(record);
    }
}

void
MtcRecorder::KeepFirstLevels()
{
    const auto& ues = m_channel->GetUes();
    for (size_t ueId = m_firstLevels.size(); ueId < ues.size(); ++ueId)
    {
        m_firstLevels.push_back(int8_t(ues[ueId]->GetCeLevel()));
    }
}

void
MtcRecorder::ListenToAttachment(const MtcAttachment& attachment)
{
    const auto canMove = [&] {
        const auto node = m_channel->GetUes()[attachment.ueId]->GetNode();
        return !DynamicCast<ConstantPositionMobilityModel>(node->GetObject<MobilityModel>());
    };
    if (!m_firstLevels.empty() || (attachment.ce && attachment.xM && canMove()))
    {
        KeepFirstLevels();
        m_firstLevels[attachment.ueId] = int8_t(attachment.ceLevel);
    }
    Listen<MtcAttachment, MtcDetail::Packets>(attachment);
}

void
MtcRecorder::ListenToMobility(const MtcMobility& mobility)
{
    // A cell reports that it goes off or on before any UE changes its level for that reason.
    KeepFirstLevels();
    Listen<MtcMobility, MtcDetail::Packets>(mobility);
}

void
MtcRecorder::ListenToPacket(const MtcPacket& packet)
{
    if (packet.ce && packet.fate == Fate::Delivered && NamesUe(packet))
    {
        // A UE gets a battery life only once it has delivered an uplink packet. If it has no uplink
        // traffic, a downlink packet counts instead.
        const auto ue = StaticCast<MtcUeNetDevice>(m_channel->GetUes()[packet.ueId]);
        if (packet.direction == UPLINK || !ue->HasTraffic(UPLINK))
        {
            m_hasReported.resize(m_channel->GetUes().size());
            m_hasReported[packet.ueId] = true;
        }
    }
    Listen<MtcPacket, MtcDetail::Packets>(packet);
}

void
MtcRecorder::ListenToEnergy(const MtcEnergy& energy)
{
    MtcEnergy supported = energy;
    // A UE that is removed after the window reports up to its removal. Its energy is taken at the
    // end of the window, like that of any other.
    if (m_running && SecondsOf(Simulator::Now()) > m_tally.UntilS() &&
        energy.ueId < m_channel->GetUes().size())
    {
        const auto ue = StaticCast<MtcUeNetDevice>(m_channel->GetUes()[energy.ueId]);
        if (ue->IsRemoved())
        {
            const MtcEnergy inWindow = ue->GetUe().EnergyAt(m_tally.UntilS());
            supported.joules = inWindow.joules;
            supported.batteryYears = inWindow.batteryYears;
        }
    }
    if (energy.ueId >= m_hasReported.size() || !m_hasReported[energy.ueId])
    {
        supported.batteryYears.reset();
    }
    if (m_running)
    {
        m_tally.Add(supported,
                    energy.ueId < m_firstLevels.size() ? m_firstLevels[energy.ueId]
                                                       : energy.ceLevel);
    }
    Log(supported, MtcDetail::Packets);
}

void
MtcRecorder::SetPlane(const LocalPlane& plane)
{
    m_plane = plane;
}

void
MtcRecorder::Start(const Parameters& settings)
{
    AddParameters(settings);
    if (m_path)
    {
        RunInfo info{m_label, m_commandLine, m_parameters, {}, m_plane};
        for (const auto& cell : m_channel->GetCells())
        {
            info.cells.push_back(InfoOfCell(*cell));
        }
        info.rules = &m_channel->GetNetworkRules();
        m_log = std::make_unique<RunLog>(*m_path, info);
        m_runId = m_log->RunId();
    }
    m_cells = m_channel->GetCells().size();
    m_tally.Open(m_channel->GetNetworkRules());
    m_running = true;

    const auto packets = MakeCallback(&MtcRecorder::ListenToPacket, this);
    m_channel->TraceConnectWithoutContext("PacketOffered", packets);
    m_channel->TraceConnectWithoutContext("PacketFinished", packets);
    m_channel->TraceConnectWithoutContext("Attachment",
                                          MakeCallback(&MtcRecorder::ListenToAttachment, this));
    m_channel->TraceConnectWithoutContext("Mobility",
                                          MakeCallback(&MtcRecorder::ListenToMobility, this));
    m_channel->TraceConnectWithoutContext(
        "Transmission",
        MakeCallback(&MtcRecorder::Listen<MtcTransmission, MtcDetail::Transmissions>, this));
    m_channel->TraceConnectWithoutContext("Blocking",
                                          MakeCallback(&MtcRecorder::Count<MtcBlocking>, this));
    m_channel->TraceConnectWithoutContext("Access",
                                          MakeCallback(&MtcRecorder::Count<MtcAccess>, this));
    m_channel->TraceConnectWithoutContext("Energy",
                                          MakeCallback(&MtcRecorder::ListenToEnergy, this));
    // This event also keeps the recorder alive for as long as the channel may call it.
    Simulator::ScheduleDestroy(Ptr<EventImpl>(
        MakeAction([self = Ptr<MtcRecorder>(this)] { self->Finish(Simulator::Now()); }),
        false));
}

void
MtcRecorder::Finish(const Time& end, bool interrupted)
{
    for (size_t i = 0; m_running && i < m_channel->GetUes().size(); ++i)
    {
        // Energy is taken at the end of the window, because the idle time while other UEs' queues
        // drain would lower a UE's mean power.
        m_channel->GetUes()[i]->ReportEnergy(
            m_tally.UntilS() < SecondsOf(end) ? Seconds(m_tally.UntilS()) : end);
    }
    const auto log = std::move(m_log);
    if (!std::exchange(m_running, false))
    {
        return;
    }
    m_tally.Close(SecondsOf(end));
    if (log)
    {
        std::vector<Counters> cells;
        for (uint32_t cellId = 0; cellId < m_cells; ++cellId)
        {
            cells.push_back(m_tally.CountersOf(cellId, m_channel->GetRules()));
        }
        const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - m_created;
        log->Finish(interrupted ? "interrupted" : "complete",
                    SecondsOf(end),
                    wall.count(),
                    m_tally,
                    cells);
    }
}

const Tally&
MtcRecorder::GetTally() const
{
    return m_tally;
}

void
MtcRecorder::Print(std::ostream& out) const
{
    PrintScreen(out, m_tally, m_channel->GetNetworkRules());
}

int64_t
MtcRecorder::GetRunId() const
{
    return m_runId;
}

} // namespace ns3

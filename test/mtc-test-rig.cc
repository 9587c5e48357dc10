// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-test-rig.h"

#include "mtc-auditor.h"

#include "ns3/mtc-clock.h"
#include "ns3/mtc-enb-net-device.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/mtc-ue.h"
#include "ns3/string.h"

#include <algorithm>

namespace ns3::mtc::test
{

namespace
{

template <typename Record>
void
Keep(std::vector<Record>* records, const Record& record)
{
    records->push_back(record);
}

template <typename Record>
void
Collect(Ptr<MtcChannel> channel, const char* source, std::vector<Record>& records)
{
    EXPECT(channel->TraceConnectWithoutContext(source, MakeBoundCallback(&Keep<Record>, &records)));
}

template <typename Record>
void
StopCollecting(Ptr<MtcChannel> channel, const char* source, std::vector<Record>& records)
{
    EXPECT(
        channel->TraceDisconnectWithoutContext(source, MakeBoundCallback(&Keep<Record>, &records)));
}

InForce
InForceUnder(const CellRules& rules)
{
    const auto& levels = rules.prach.levels;
    return {rules.settings,
            rules.commonScheme,
            {levels[0].prbs, levels[1].prbs, levels[2].prbs, levels[3].prbs},
            {rules.At(1).cces, rules.At(2).cces, rules.At(3).cces},
            rules.rss.prbs,
            rules.rss.duration};
}

} // namespace

Rig::Rig(const std::string& settings, int cellCount)
{
    for (const auto& setting : Split(Text("Profile=", Case::ProfileName(), ' ', settings), ' '))
    {
        if (!setting.empty())
        {
            mtc.Set(Split(setting, '=').at(0), StringValue(Split(setting, '=').at(1)));
        }
    }
    mtc.AssignStreams(0);
    cells = mtc.InstallEnbs(NodeContainer(cellCount));
    Collect(mtc.GetChannel(), "Transmission", log.transmissions);
    Collect(mtc.GetChannel(), "Blocking", log.blockings);
    Collect(mtc.GetChannel(), "PacketOffered", log.offered);
    Collect(mtc.GetChannel(), "PacketFinished", log.finished);
    Collect(mtc.GetChannel(), "Attachment", log.ues);
    Collect(mtc.GetChannel(), "Access", log.accesses);
    Collect(mtc.GetChannel(), "RrcTransition", log.rrcTransitions);
    Collect(mtc.GetChannel(), "Mobility", log.mobility);
}

Rig::~Rig()
{
    Simulator::Destroy();
}

NetDeviceContainer
Rig::AddNormal(const std::vector<double>& losses, uint32_t count)
{
    return mtc.InstallNormalUes(NodeContainer(count), losses);
}

NetDeviceContainer
Rig::AddCe(const std::vector<double>& losses, uint32_t count)
{
    return mtc.InstallCeUes(NodeContainer(count), losses);
}

NetDeviceContainer
Rig::Give(const NetDeviceContainer& devices, const std::string& settings)
{
    for (const auto& setting : Split(settings, ' '))
    {
        if (!setting.empty())
        {
            mtc.Set(devices, Split(setting, '=').at(0), StringValue(Split(setting, '=').at(1)));
        }
    }
    return devices;
}

void
Rig::Send(Subframe due, Direction direction, uint32_t ueId, uint32_t bytes)
{
    After(MicroSeconds(1000 * due - 500), [this, direction, ueId, bytes] {
        const Ptr<NetDevice> ue = mtc.GetChannel()->GetUes().at(ueId);
        const Ptr<NetDevice> from = direction == UPLINK ? ue : cells.Get(0);
        from->Send(Create<Packet>(bytes),
                   (direction == UPLINK ? cells.Get(0) : ue)->GetAddress(),
                   1);
    });
}

void
Rig::Offer(const NetDeviceContainer& ues,
           Direction direction,
           double periodMs,
           uint32_t bytes,
           double stopMs)
{
    mtc.InstallTraffic(ues, {direction, Seconds(periodMs / 1000), bytes, Seconds(stopMs / 1000)});
}

Log
Rig::Run(Subframe subframes, Subframe audited)
{
    RunUntil(std::min(subframes, audited));
    ExpectCleanAudit();
    if (audited < subframes)
    {
        EXPECT(!log.transmissions.empty());
        StopCollecting(mtc.GetChannel(), "Transmission", log.transmissions);
        StopCollecting(mtc.GetChannel(), "Blocking", log.blockings);
        RunUntil(subframes);
    }
    return std::move(log);
}

void
Rig::RunUntil(Subframe end)
{
    Simulator::Stop(MilliSeconds(end) + NanoSeconds(1) - Simulator::Now());
    Simulator::Run();
    const Ptr<MtcChannel> channel = mtc.GetChannel();
    NoteSettings();
    log.end = end;

    log.rntisInUse = log.queuedPackets = 0;
    log.events = Simulator::GetEventCount();
    for (const auto& cell : channel->GetCells())
    {
        log.rntisInUse += DynamicCast<MtcEnbNetDevice>(cell)->GetRntisInUse();
    }
    for (size_t i = 0; i < channel->GetNDevices(); ++i)
    {
        log.queuedPackets += DynamicCast<MtcNetDevice>(channel->GetDevice(i))->GetPendingPackets();
    }
    std::sort(log.transmissions.begin(), log.transmissions.end(), [](const auto& a, const auto& b) {
        return a.id < b.id;
    });

    for (const MtcTransmission& t : log.On(PhyChannel::Pucch))
    {
        log.ackLengths[t.ueId] = t.repetitions;
    }
}

void
Rig::NoteSettings()
{
    const NetworkRules& rules = mtc.GetChannel()->GetNetworkRules();
    static_cast<InForce&>(log) = InForceUnder(rules.Shared());
    const auto note = [&](uint32_t cellId, uint32_t classId) {
        const CellRules& own = rules.Of(cellId, classId);
        if (&own != &rules.Shared() && log.own.count({cellId, classId}) == 0)
        {
            log.own[{cellId, classId}] = InForceUnder(own);
        }
    };
    log.epdcchSets.clear();
    for (uint32_t cellId = 0; cellId < rules.Cells(); ++cellId)
    {
        log.epdcchSets.push_back(rules.Of(cellId).RightsOf(cellId, rules.Cells()).epdcch);
        note(cellId, 0);
    }
    // A class need not be able to work in the cells that its UEs never use.
    for (const MtcTransmission& t : log.transmissions)
    {
        note(t.cellId, log.ues.at(t.ueId).classId);
    }
}

void
Rig::ExpectCleanAudit()
{
    const Faults faults = Audit(log);
    if (!faults.empty())
    {
        Settings defaults;
        const Parameters usual = Describe(defaults).Values();
        std::string changed;
        for (const auto& setting : Describe(log.settings).Values())
        {
            changed += std::count(usual.begin(), usual.end(), setting) > 0
                           ? ""
                           : Text(' ', setting.first, '=', setting.second);
        }
        const NetworkRules& rules = mtc.GetChannel()->GetNetworkRules();
        for (uint32_t cellId = 0; cellId < rules.Cells(); ++cellId)
        {
            const Given& given = rules.GivenOfCell(cellId);
            changed += given.empty() ? "" : Text("; cell ", cellId, ": ", Quote(given));
        }
        for (uint32_t classId = 1; classId < rules.Classes().size(); ++classId)
        {
            changed += Text("; class ", classId, ": ", rules.NameOfClass(classId));
        }
        Case::Fail(Text(faults.size(), " faults in the audit, first ", faults[0]),
                   changed,
                   "none",
                   __FILE__,
                   __LINE__);
    }
}

Log
OneExchange(const std::string& settings, Direction direction, Subframe due)
{
    Rig rig(EXACT + settings);
    rig.AddCe({120});
    rig.Send(due, direction, 0);
    return rig.Run(due + 1000);
}

std::string
Downlink(const std::string& settings)
{
    return OneExchange(SIZES + settings, DOWNLINK, 40).Exchange(Content::DlGrant);
}

std::string
RefusalOf(const std::string& settings)
{
    std::string message = Refusal([&] {
        Rig rig(settings);
        rig.AddNormal({100});
        rig.AddCe({150});
        rig.mtc.Start();
    });
    Simulator::Destroy();
    return message;
}

Log
OneReport(const std::string& settings, double loss, uint32_t bytes, Subframe subframes)
{
    Rig rig(Text(REL13, EXACT, settings));
    rig.AddCe({loss});
    rig.Send(1, UPLINK, 0, bytes);
    return rig.Run(subframes);
}

Log
Saturated(const std::string& settings, Direction direction, double loss, Subframe subframes)
{
    Rig rig(Text(REL13, "Access=Connected DrxCycle=0 ", settings));
    rig.Offer(rig.AddCe({loss}), direction, 1, 500);
    return rig.Run(subframes);
}

double
Kbps(const Log& log, Subframe from)
{
    double bits = 0;
    for (const MtcTransmission& t : log.Of(Content::Data))
    {
        bits += t.decoded && t.span.last >= from ? t.tbsBits : 0;
    }
    return bits / double(log.end - from);
}

MtcEnergy
Rig::EnergyOf(uint32_t ueId)
{
    const auto ue = StaticCast<MtcUeNetDevice>(mtc.GetChannel()->GetUes().at(ueId));
    return ue->GetUe().EnergyAt(Simulator::Now().GetSeconds());
}

void
Rig::Reply(Subframe delay, uint32_t bytes)
{
    const auto onPacket = +[](Rig* rig, Subframe after, uint32_t size, const MtcPacket& packet) {
        if (packet.direction == UPLINK && packet.fate == Fate::Delivered)
        {
            rig->Send(after, DOWNLINK, packet.ueId, size);
        }
    };
    EXPECT(mtc.GetChannel()->TraceConnectWithoutContext(
        "PacketFinished",
        MakeBoundCallback(onPacket, this, delay, bytes)));
}

} // namespace ns3::mtc::test

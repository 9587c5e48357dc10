// SPDX-License-Identifier: GPL-2.0-only

// Trace sources of single devices, trace files, names, and the types of values for settings.

#include "mtc-script.h"

#include "ns3/config.h"
#include "ns3/log.h"
#include "ns3/mtc-cell-info.h"
#include "ns3/mtc-compat.h"
#include "ns3/mtc-hex-grid.h"
#include "ns3/mtc-ue-net-device.h"

#ifdef MTC_HAVE_OPTIONAL_MODULES
#include "ns3/animation-interface.h"
#endif

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <set>
#include <unistd.h>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-tracing", SYSTEM);

/// A cell on node 0, and CE UEs on the nodes 1 and 2. The first sends and gets a packet, and the
/// second is out of coverage and sends one.
struct Small : Script
{
    Small()
    {
        mtc.InstallTraffic(ues, {UPLINK, Seconds(0.1), 20, Seconds(0.1)});
        mtc.InstallTraffic(ues.Get(0), {DOWNLINK, Seconds(0.1), 30, Seconds(0.1)});
        std::filesystem::create_directories(folder);
    }

    ~Small()
    {
        std::filesystem::remove_all(folder);
    }

    std::string Read(const std::string& name) const
    {
        return Text(std::ifstream(folder + name).rdbuf());
    }

    NetDeviceContainer cell{mtc.InstallEnbs(NodeContainer(1))};
    NetDeviceContainer ues{mtc.InstallCeUes(NodeContainer(2), {120, 200})};
    std::string folder{
        Text(std::filesystem::temp_directory_path().string(), "/mtc-tracing-", getpid(), '/')};
};

void
NotePacket(std::multiset<std::string>* seen, std::string path, Ptr<const Packet> packet)
{
    seen->insert(
        Text(Split(path, '/').at(2), ' ', Split(path, '/').back(), ' ', packet->GetSize()));
}

template <typename Record>
void
CountRecord(int* count, const Record& /* record */)
{
    ++*count;
}

// This case comes first, because ns-3 can print packets only if it is told so before any is sent.
MTC_TEST(TraceFilesHaveTheUsualNames)
{
    Small net;
    net.mtc.EnablePcapAll(net.folder + "p");
    net.mtc.EnableAsciiAll(net.folder + "a");
    Script::Run(5);
    EXPECT_CONTAINS(net.Read("a-1-0.tr"), "/NodeList/1/DeviceList/0/$ns3::MtcUeNetDevice/MacRx");
    const std::vector<std::string> lines = Split(net.Read("a-2-0.tr"), '\n');
    EXPECT_EQ(Join(lines, "", [](const std::string& line) { return line.substr(0, 2); }), "+ d ");
    EXPECT(std::filesystem::exists(net.folder + "p-0-0.pcap"));
    EXPECT(std::filesystem::exists(net.folder + "p-2-0.pcap"));
    EXPECT_CONTAINS(Refusal([&] { net.mtc.EnableAsciiAll(net.folder + "none/a"); }),
                    "a-0-0.tr cannot be written");
}

MTC_TEST(EachDeviceTracesItsOwnPackets)
{
    Small net;
    std::multiset<std::string> seen;
    for (const char* source : {"MacTx", "MacRx", "MacTxDrop"})
    {
        Config::Connect(Text("/NodeList/*/DeviceList/*/$ns3::MtcUeNetDevice/", source),
                        MakeBoundCallback(NotePacket, &seen));
        Config::Connect(Text("/NodeList/0/DeviceList/*/$ns3::MtcEnbNetDevice/", source),
                        MakeBoundCallback(NotePacket, &seen));
    }
    Config::Disconnect("/NodeList/2/DeviceList/*/$ns3::MtcUeNetDevice/MacTx",
                       MakeBoundCallback(NotePacket, &seen));
    Script::Run(5);
    EXPECT_EQ(Join(seen, ", ", Text<std::string>),
              "0 MacRx 20, 0 MacTx 30, 1 MacRx 30, 1 MacTx 20, 2 MacTxDrop 20");
}

template <typename Record>
void
ExpectOnlyOwnRecords(const char* source)
{
    Small net;
    const Ptr<Object> objects[] = {net.mtc.GetChannel(),
                                   net.cell.Get(0),
                                   net.ues.Get(0),
                                   net.ues.Get(1)};
    std::array<int, 4> counts{};
    for (size_t i = 0; i < counts.size(); ++i)
    {
        EXPECT(objects[i]->TraceConnectWithoutContext(
            source,
            MakeBoundCallback(&CountRecord<Record>, &counts[i])));
    }
    After(Seconds(4), [&] { net.ues.Get(0)->Dispose(); });
    Script::Run(5);
    EXPECT_GT(counts[0], 0);
    EXPECT_EQ(Text(counts[1], ' ', counts[2], ' ', counts[3]),
              Text(counts[0], ' ', counts[0], " 0"));
}

MTC_TEST(EachDeviceTracesItsOwnRecords)
{
    ExpectOnlyOwnRecords<MtcTransmission>("Transmission");
    ExpectOnlyOwnRecords<MtcRrcTransition>("RrcTransition");
    ExpectOnlyOwnRecords<MtcMobility>("Mobility");
}

#ifdef MTC_HAVE_OPTIONAL_MODULES

MTC_TEST(NetAnimShowsNodesAndPackets)
{
    Small net;
    for (uint32_t i = 0; i < 3; ++i)
    {
        AnimationInterface::SetConstantPosition(NodeContainer::GetGlobal().Get(i), 10 * i, 0);
    }
    {
        const AnimationInterface animation(net.folder + "a.xml");
        Script::Run(5);
    }
    for (const char* part : {"<node id=\"2\"", "<p fId=\"0\"", "<p fId=\"1\""})
    {
        EXPECT_CONTAINS(net.Read("a.xml"), part);
    }
}

#endif

void
KeepName(std::string* names, const MtcAttachment& attachment)
{
    *names += attachment.name + ' ';
}

MTC_TEST(NamesComeFromNs3WhereTheAttributeIsEmpty)
{
    Small net;
    const Ptr<Node> site = CreateObject<Node>();
    const NetDeviceContainer sectors = net.mtc.InstallEnbs(NodeContainer(site, site));
    Names::Add("hill", site);
    Names::Add("hill/north", sectors.Get(0));
    Names::Add("gas", net.ues.Get(0)->GetNode());
    Names::Add("water", net.ues.Get(1)->GetNode());
    net.ues.Get(1)->SetAttribute("Name", StringValue("own"));
    std::string names;
    net.mtc.GetChannel()->TraceConnectWithoutContext("Attachment",
                                                     MakeBoundCallback(KeepName, &names));
    Script::Run(0.01);
    for (const auto& cell : net.mtc.GetChannel()->GetCells())
    {
        names += InfoOfCell(*cell).name + ' ';
    }
    EXPECT_EQ(names, "gas own cell0 hill/north hill/1 ");
}

MTC_TEST(TheLogComponentsExist)
{
    for (const char* name : {"MtcUeRrc", "MtcRaProcedure", "MtcRaScheduler", "MtcEnbRrc", "MtcMme"})
    {
        EXPECT_EQ(LogComponent::GetComponentList()->count(name), 1U);
    }
}

std::string
SettingAfter(const std::string& name, const AttributeValue& value)
{
    Script script;
    StringValue text;
    const std::string refusal = Refusal([&] {
        script.mtc.Set(name, value);
        script.mtc.GetSettings()->GetAttribute(name, text);
    });
    return refusal == "accepted" ? text.Get() : refusal;
}

MTC_TEST(SettingsTakeTimesAndEnumerators)
{
    EXPECT_EQ(SettingAfter("DrxCycle", TimeValue(MilliSeconds(640))), "0.64s");
    EXPECT_EQ(SettingAfter("UpdatePeriod", TimeValue(Days(400))), "34560000s");
    for (const char* name :
         {"Backoff",           "ControlPeriod",   "ControlOffset", "DataStartOffset",
          "DataPeriod",        "DataOffset",      "PdschDelay",    "PuschDelay",
          "AckDelay",          "AckPeriod",       "AckOffset",     "AckStartOffset",
          "UplinkGrantMargin", "GrantPeriod",     "GrantOffset",   "SystemInfoPeriod",
          "HoppingInterval",   "RetuneSubframes", "SrPeriod",      "NormalSrPeriod",
          "RarWindow",         "ContentionTimer", "DrxOnDuration", "DrxRetransmission"})
    {
        EXPECT_EQ(name + SettingAfter(name, TimeValue(MilliSeconds(4))), Text(name, 4));
    }
    EXPECT_CONTAINS(SettingAfter("Backoff", TimeValue(MicroSeconds(1500))),
                    "Backoff=1.5 is not valid");
    EXPECT_CONTAINS(SettingAfter("Prbs", TimeValue(MilliSeconds(6))),
                    "a type of value that it does not take");
    EXPECT_EQ(SettingAfter("Sleep", compat::IntEnumValue(int(Sleep::Edrx))), "Edrx");
    EXPECT_EQ(SettingAfter("Prbs", compat::IntEnumValue(25)), "25");
    EXPECT_CONTAINS(SettingAfter("DrxCylce", StringValue("1s")), "the nearest is DrxCycle");
    EXPECT_CONTAINS(SettingAfter("prbs", StringValue("6")), "the nearest is Prbs");
    EXPECT_EQ(SettingAfter("Colour", StringValue("6")).find("nearest"), std::string::npos);
}

MTC_TEST(TimesWorkAsDefaultsAndForSomeDevices)
{
    Config::SetDefault("ns3::MtcSettings::Backoff", TimeValue(MilliSeconds(120)));
    Small net;
    MtcSettings::SetDefault("Backoff", "default");
    net.mtc.GetSettings()->SetAttribute("PagingCycle", TimeValue(Seconds(2.56)));
    net.mtc.Set(net.ues.Get(0), "DrxCycle", TimeValue(MilliSeconds(640)));
    net.mtc.Set(net.ues.Get(1), "DrxCycle", StringValue("0.64s"));
    Script::Run(0.01);
    TimeValue time;
    net.mtc.GetSettings()->GetAttribute("Backoff", time);
    EXPECT_EQ(time.Get(), MilliSeconds(120));
    net.mtc.GetSettings()->GetAttribute("PagingCycle", time);
    EXPECT_EQ(time.Get(), MilliSeconds(2560));
    for (const auto& ue : net.mtc.GetChannel()->GetUes())
    {
        EXPECT_EQ(ue->GetClassId(), 1U);
    }
}

template <typename Enum>
void
ExpectWordsUpTo(Enum last, const char* lastWord, size_t repeated = 0)
{
    std::set<std::string> words;
    for (int value = 0; value <= int(last); ++value)
    {
        const char* word = Word(Enum(value));
        EXPECT(word && *word);
        words.insert(word ? word : "");
    }
    EXPECT_EQ(words.size() + repeated, size_t(last) + 1);
    EXPECT_EQ(Text(Word(last)), lastWord);
}

MTC_TEST(EveryValueHasAWord)
{
    ExpectWordsUpTo(PhyChannel::Pcfich, "pcfich");
    ExpectWordsUpTo(Content::Paging, "paging");
    ExpectWordsUpTo(Outcome::Collided, "collided");
    ExpectWordsUpTo(Collider::Pbch, "pbch");
    ExpectWordsUpTo(Fate::Dropped, "dropped");
    ExpectWordsUpTo(DropCause::Multicast, "multicast");
    ExpectWordsUpTo(Blocker::Power, "power");
    ExpectWordsUpTo(AccessStep::Paged, "paged");
    ExpectWordsUpTo(RrcState::ConnectedReestablishing, "CONNECTED_REESTABLISHING");
    ExpectWordsUpTo(MobilityEvent::CellOn, "cell_on");
    // A handover ends with the same message as any other reconfiguration.
    ExpectWordsUpTo(RrcMessage::ReestablishmentReject, "RRCConnectionReestablishmentReject", 1);
    ExpectWordsUpTo(Grid::Preamble, "preamble");
    ExpectWordsUpTo(UPLINK, "ul");
    EXPECT_EQ(Text(Word(DropCause::None)), "none");
}

} // namespace

} // namespace ns3::mtc::test

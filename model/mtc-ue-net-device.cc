// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-net-device.h"

#include "mtc-channel.h"

#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/mobility-model.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-mme.h"
#include "ns3/mtc-ue.h"
#include "ns3/node.h"
#include "ns3/string.h"

namespace ns3
{

using namespace mtc;

NS_OBJECT_ENSURE_REGISTERED(MtcUeNetDevice);

template <auto FIELD, typename Value>
Ptr<const AttributeAccessor>
MtcUeNetDevice::Accessor()
{
    using Type = std::decay_t<decltype(Traits().*FIELD)>;
    return MakeAccessorHelper<Value>(&MtcUeNetDevice::Set<FIELD, Type>,
                                     &MtcUeNetDevice::Get<FIELD, Type>);
}

TypeId
MtcUeNetDevice::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::MtcUeNetDevice")
            .SetParent<MtcNetDevice>()
            .SetGroupName("Mtc")
            .AddConstructor<MtcUeNetDevice>()
            .AddAttribute("Name",
                          "The UE's name in the database; if empty, its name in ns3::Names, or "
                          "else its kind and ue_id",
                          StringValue(""),
                          Accessor<&Traits::name, StringValue>(),
                          MakeStringChecker())
            .AddAttribute("CouplingLoss",
                          "Loss to its cell in place of geometry, dB; negative if there is none",
                          DoubleValue(-1),
                          Accessor<&Traits::couplingLoss, DoubleValue>(),
                          MakeDoubleChecker<double>(-1, 300))
            .AddAttribute("ExtraLoss",
                          "Added to the loss from geometry, such as that of a building, dB",
                          DoubleValue(0),
                          Accessor<&Traits::extraLoss, DoubleValue>(),
                          MakeDoubleChecker<double>(-100, 300))
            .AddAttribute("Indoors",
                          "Whether the UE is in a building of the deployment M2412A or M2412B",
                          BooleanValue(false),
                          MakeBooleanAccessor(&MtcUeNetDevice::SetIndoors,
                                              &MtcUeNetDevice::Get<&Traits::indoors, bool>),
                          MakeBooleanChecker())
            .AddAttribute(
                "ReceiverLoss",
                "By which the UE's receiver is worse than the eNB assumes, dB; negative if better",
                DoubleValue(0),
                Accessor<&Traits::receiverLoss, DoubleValue>(),
                MakeDoubleChecker<double>(-30, 30))
            .AddAttribute("ControlMonitoring",
                          "Pdcch, Epdcch or Both for this normal UE; if empty, the cell's",
                          StringValue(""),
                          Accessor<&Traits::controlMonitoring, StringValue>(),
                          MakeStringChecker())
            .AddAttribute("Cell",
                          "The cell_id to attach to; -1 takes the least loss, or with CouplingLoss "
                          "the cells in turn",
                          IntegerValue(AUTO),
                          Accessor<&Traits::cell, IntegerValue>(),
                          MakeIntegerChecker<int>(AUTO))
            .AddAttribute(
                "CePucchOffset",
                "This CE UE's PUCCH offset, or its index under Explicit; -1 takes the cell's",
                IntegerValue(AUTO),
                Accessor<&Traits::cePucchOffset, IntegerValue>(),
                MakeIntegerChecker<int>(AUTO, 3599));
    return tid;
}

MtcUeNetDevice::MtcUeNetDevice() = default;

MtcUeNetDevice::MtcUeNetDevice(const MtcUeNetDevice& other)
    : MtcNetDevice(other),
      m_traits(other.m_traits)
{
}

MtcUeNetDevice::~MtcUeNetDevice() = default;

void
MtcUeNetDevice::SetIndoors(bool indoors)
{
    Set<&Traits::indoors>(indoors);
    m_traits.indoorsIsDrawn = false;
}

void
MtcUeNetDevice::NotifyTraitsChange()
{
    if (m_hasChosenCell && !m_isRemoved)
    {
        m_ue->NotifyTraitsChange();
    }
}

void
MtcUeNetDevice::NotifyChannelChange()
{
    if (m_hasChosenCell && !m_isRemoved)
    {
        m_ue->NotifyChannelChange();
    }
}

void
MtcUeNetDevice::NotifyCourseChange(Ptr<const MobilityModel> /* mobility */)
{
    NotifyChannelChange();
}

void
MtcUeNetDevice::Remove()
{
    if (m_isRemoved || !m_channel)
    {
        return;
    }
    const bool hasEnergy = m_ue && m_ce && m_hasChosenCell;
    m_isRemoved = true; // A sink of the Energy trace may remove the UE too.
    if (hasEnergy)
    {
        m_channel->Report(EnergyAt(Simulator::Now()));
    }
    if (m_watchesCourse)
    {
        GetMobility()->TraceDisconnectWithoutContext(
            "CourseChange",
            MakeCallback(&MtcUeNetDevice::NotifyCourseChange, this));
    }
    if (m_hasChosenCell && m_channel->GetMme())
    {
        m_refusal = DropCause::Removed;
        m_channel->Defer([this] { m_ue->Remove(); });
    }
}

void
MtcUeNetDevice::DoDispose()
{
    // The protocols stay until the device is deleted, because signals on the air still refer to
    // them.
    Remove();
    MtcNetDevice::DoDispose();
}

void
MtcUeNetDevice::SetChannel(Ptr<MtcChannel> channel, bool ce)
{
    m_channel = channel;
    m_ce = ce;
    m_ordinal = channel->CountUes(ce);
    m_id = channel->Add(this, false);
}

Ptr<Link>
MtcUeNetDevice::Camp()
{
    m_ue = m_ue ? std::move(m_ue) : std::make_unique<Ue>(*this, m_channel->GetUeEnvironment());
    return m_ue->SelectCell();
}

UeIdentity
MtcUeNetDevice::GetIdentity() const
{
    return {m_id, m_ordinal, m_classId, m_ce, m_hasTraffic};
}

MobilityModel*
MtcUeNetDevice::GetMobility() const
{
    return PeekPointer(GetNode()->GetObject<MobilityModel>());
}

Draws
MtcUeNetDevice::DrawsOf(Draws draws) const
{
    return OwnDraws(draws);
}

void
MtcUeNetDevice::NoteCell(const Link& camped)
{
    const CeLevelConfig* coverage = camped.config.coverage;
    m_cellId = camped.cellId;
    // A UE that loses coverage keeps its last level, so that its losses are counted there.
    m_ceLevel = coverage ? int8_t(coverage->level) : m_ceLevel;
    NoteRefusal(coverage ? DropCause::None : DropCause::OutOfCoverage);
}

void
MtcUeNetDevice::NoteRefusal(DropCause cause)
{
    m_refusal = m_isRemoved ? DropCause::Removed : cause;
}

void
MtcUeNetDevice::Attach(const MtcAttachment& attachment, const Link* link, const SrConfig& sr)
{
    m_hasChosenCell = true;
    NoteRefusal(attachment.refusal);
    m_channel->GetMme()->Attach(m_id, m_cellId);
    if (link)
    {
        m_ue->StartConnected(link, sr);
    }
    else if (m_ce && m_channel->GetRules().settings.access == Access::RandomAccess)
    {
        m_ue->StartIdle(m_cellId);
    }
    else
    {
        m_ue->StartRefused(m_refusal);
    }
    m_channel->Report(attachment);
    if (m_isRemoved)
    {
        m_channel->Defer([this] { m_ue->Remove(); });
        return;
    }
    // A sleeping UE with a constant position needs no notice, as it measures when it wakes.
    MobilityModel* mobility = attachment.xM ? GetMobility() : nullptr;
    if (mobility &&
        (!m_ue->UsesIdleMode() || typeid(*mobility) != typeid(ConstantPositionMobilityModel)))
    {
        m_watchesCourse = mobility->TraceConnectWithoutContext(
            "CourseChange",
            MakeCallback(&MtcUeNetDevice::NotifyCourseChange, this));
    }
    if (mobility && m_channel->GetCoupling().IsMoving({mobility, 0, Draws()}))
    {
        NotifyChannelChange();
    }
}

bool
MtcUeNetDevice::Send(Ptr<Packet> packet, const Address& dest, uint16_t protocol)
{
    if (IsSolicitation(*packet, protocol))
    {
        return false;
    }
    if (!m_hasChosenCell)
    {
        // Cell selection is already scheduled for this instant, so try again after it.
        After(Time(0), [this, packet, dest, protocol] { Send(packet, dest, protocol); });
        return true;
    }
    Sdu sdu = m_channel->Admit(*this, UPLINK, packet, protocol);
    if (m_isRemoved || IsIpv6Multicast(*packet, protocol))
    {
        m_channel->Drop(std::move(sdu), m_isRemoved ? DropCause::Removed : DropCause::Multicast);
        return false;
    }
    m_channel->PlanRelay(sdu, dest);
    return m_ue->Send(std::move(sdu));
}

size_t
MtcUeNetDevice::GetPendingPackets() const
{
    return m_ue ? m_ue->PendingPackets() : 0;
}

PhyListener*
MtcUeNetDevice::GetListener() const
{
    return m_ue.get();
}

MtcEnergy
MtcUeNetDevice::EnergyAt(const Time& end) const
{
    MtcEnergy energy = m_ue->EnergyAt(SecondsOf(end));
    energy.ueId = m_id;
    energy.cellId = m_cellId;
    energy.ceLevel = m_ceLevel;
    energy.classId = m_classId;
    return energy;
}

MtcEnergy
MtcUeNetDevice::GetEnergy() const
{
    return m_ue && m_ce && !m_isRemoved ? EnergyAt(Simulator::Now()) : MtcEnergy();
}

void
MtcUeNetDevice::ReportEnergy(const Time& end)
{
    if (m_ue && m_ce && m_hasChosenCell && !m_isRemoved)
    {
        m_channel->Report(EnergyAt(end));
    }
}

void
MtcUeNetDevice::SetPowered(bool powered)
{
    // Deferred, because the call may come from within the UE's protocols or before cell selection.
    After(Time(0), [this, powered] { m_ue->SetPowered(powered); });
}

} // namespace ns3

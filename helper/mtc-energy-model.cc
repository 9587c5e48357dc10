// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-energy-model.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MtcEnergyModel);

TypeId
MtcEnergyModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MtcEnergyModel")
                            .SetParent<DeviceEnergyModel>()
                            .SetGroupName("Mtc")
                            .AddConstructor<MtcEnergyModel>();
    return tid;
}

MtcEnergyModel::MtcEnergyModel() = default;
MtcEnergyModel::~MtcEnergyModel() = default;

Ptr<MtcEnergyModel>
MtcEnergyModel::Install(Ptr<NetDevice> ue, Ptr<EnergySource> source)
{
    const auto model = CreateObject<MtcEnergyModel>();
    model->m_ue = DynamicCast<MtcUeNetDevice>(ue);
    mtc::Require(model->m_ue && model->m_ue->IsCe() && source,
                 "MtcEnergyModel needs a CE UE and an energy source");
    model->SetEnergySource(source);
    source->AppendDeviceEnergyModel(model);
    return model;
}

void
MtcEnergyModel::SetEnergySource(Ptr<EnergySource> source)
{
    m_source = source;
    m_remainingJoules = source->GetRemainingEnergy();
    m_drawnAt = Simulator::Now();
    m_drawnJoules = GetTotalEnergyConsumption();
    mtc::Require(
        source->TraceConnectWithoutContext("RemainingEnergy",
                                           MakeCallback(&MtcEnergyModel::NoteDrawn, this)),
        "MtcEnergyModel needs a source with a RemainingEnergy trace: use BasicEnergySource");
}

void
MtcEnergyModel::DoDispose()
{
    m_ue = nullptr;
    m_source = nullptr;
    DeviceEnergyModel::DoDispose();
}

double
MtcEnergyModel::GetTotalEnergyConsumption() const
{
    // The UE's total may fall slightly when it turns out that a reception ended early. Energy that
    // was drawn is not returned to the source.
    return std::max(m_ue ? m_ue->GetEnergy().joules : 0, m_drawnJoules);
}

double
MtcEnergyModel::DoGetCurrentA() const
{
    const double seconds = (Simulator::Now() - m_drawnAt).GetSeconds();
    // ns-3 asserts that no more is drawn than is left.
    const double joules =
        std::min(GetTotalEnergyConsumption() - m_drawnJoules, 0.999 * m_remainingJoules);
    return seconds > 0 && m_source ? joules / seconds / m_source->GetSupplyVoltage() : 0;
}

void
MtcEnergyModel::NoteDrawn(double /* before */, double after)
{
    m_remainingJoules = after;
    m_drawnJoules = GetTotalEnergyConsumption();
    m_drawnAt = Simulator::Now();
}

void
MtcEnergyModel::HandleEnergyDepletion()
{
    if (m_ue)
    {
        m_ue->SetPowered(false);
    }
}

void
MtcEnergyModel::HandleEnergyRecharged()
{
    if (m_ue)
    {
        m_ue->SetPowered(true);
    }
}

} // namespace ns3

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-mobility-log.h"

#include "ns3/log.h"
#include "ns3/mobility-model.h"
#include "ns3/mtc-clock.h"

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcMobility");

MtcMobility
MobilityLog::RecordOf(MobilityEvent event) const
{
    const UeIdentity identity = m_idleMode.GetHost().GetIdentity();
    MtcMobility record{event, SecondsOf(Simulator::Now()), m_idleMode.CellId(), identity.ueId};
    record.ce = identity.isCe;
    record.ceLevel = m_idleMode.CeLevel();
    // The node of a UE that is being removed may already have been disposed of.
    if (const MobilityModel* mobility =
            event == MobilityEvent::Removal ? nullptr : m_idleMode.Locate().mobility)
    {
        const Vector position = mobility->GetPosition();
        record.xM = position.x;
        record.yM = position.y;
    }
    return record;
}

void
MobilityLog::Send(const MtcMobility& record) const
{
    NS_LOG_INFO(CurrentSubframe()
                << " ms, cell " << record.cellId << ", UE " << *record.ueId << ", "
                << Word(record.event)
                << (record.fromCellId ? " from cell " + std::to_string(*record.fromCellId) : "")
                << (record.interruptionS
                        ? " after " + FormatReal(*record.interruptionS) + " s without service"
                        : ""));
    m_idleMode.GetEnvironment().traces.Report(record);
}

void
MobilityLog::Report(MobilityEvent event, std::optional<uint32_t> fromCellId) const
{
    MtcMobility record = RecordOf(event);
    record.fromCellId = fromCellId;
    Send(record);
}

void
MobilityLog::ReportMeasurement(uint32_t targetCellId) const
{
    MtcMobility record = RecordOf(MobilityEvent::MeasurementReport);
    record.fromCellId = std::exchange(record.cellId, targetCellId);
    Send(record);
}

void
MobilityLog::BeginInterruption(Subframe since, uint32_t cellId)
{
    if (!IsInterrupted())
    {
        m_interruptedSince = since;
        m_interruptedCell = uint16_t(cellId);
    }
}

void
MobilityLog::EndInterruption(MobilityEvent event)
{
    if (!IsInterrupted())
    {
        return;
    }
    const Subframe now = CurrentSubframe();
    const bool isSameCell = m_interruptedCell == m_idleMode.CellId();
    MtcMobility record = RecordOf(
        event == MobilityEvent::Handover && isSameCell ? MobilityEvent::CeLevelChange : event);
    record.fromCellId = m_interruptedCell;
    record.interruptionS = double(now - std::exchange(m_interruptedSince, NEVER)) / 1000;
    if (record.event == MobilityEvent::Handover)
    {
        record.isPingPong = record.cellId == m_previousCell &&
                            double(now - m_handedOverAt) < 1000 * MtcMobility::PING_PONG_S;
        m_previousCell = m_interruptedCell;
        m_handedOverAt = now;
    }
    Send(record);
}

} // namespace ns3::mtc

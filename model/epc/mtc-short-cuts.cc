// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-short-cuts.h"

#include "ns3/mtc-cell.h"

namespace ns3::mtc
{

UeContext*
NetworkShortCuts::ContextOf(const Link& link) const
{
    return m_mme.GetCell(link.cellId).GetRrc().Find(link);
}

std::optional<ShortCutSignalling::Admission>
NetworkShortCuts::ShortCutRandomAccess(const Link& camped)
{
    Cell& cell = m_mme.GetCell(camped.cellId);
    const UeContext* context =
        cell.IsOn() ? cell.GetRrc().ShortCutRandomAccess(camped, m_air.Measure(camped)) : nullptr;
    return context ? std::optional(Admission{context->link, context->sr}) : std::nullopt;
}

bool
NetworkShortCuts::ShortCutSchedulingRequest(const Link& link)
{
    UeContext* context = ContextOf(link);
    if (context)
    {
        m_mme.GetCell(link.cellId).GetRrc().GrantUnasked(*context);
    }
    return context != nullptr;
}

SrConfig
NetworkShortCuts::ShortCutSrConfig(const Link& link)
{
    const UeContext* context = ContextOf(link);
    return context ? context->sr : SrConfig();
}

Barring
NetworkShortCuts::ShortCutBarring(uint32_t cellId)
{
    return m_mme.GetCell(cellId).GetBarring();
}

std::optional<PurConfig>
NetworkShortCuts::ShortCutPurConfig(const Link& link)
{
    return m_mme.GetCell(link.cellId).GetPurManager().ConfigOf(link.ueId);
}

std::optional<RarGrant>
NetworkShortCuts::ShortCutPurOccasion(const Link& camped,
                                      const PurConfig& config,
                                      Subframe occasion)
{
    return m_mme.GetCell(camped.cellId).GetPurManager().Expect(camped, config, occasion);
}

std::optional<int>
NetworkShortCuts::ShortCutWakeUps(uint32_t cellId, const IdleSchedule& schedule, Span span)
{
    return m_wakeUpLogs[cellId]->CountFor(schedule, span);
}

bool
NetworkShortCuts::ShortCutCqiReport(const Link& link, const Measurement& measurement)
{
    UeContext* context = ContextOf(link);
    if (context && context->isContentionResolved)
    {
        context->adaptation.NoteMeasurement(measurement);
    }
    return context != nullptr;
}

void
NetworkShortCuts::ShortCutDetach(uint32_t ueId, DropCause cause)
{
    m_mme.Detach(ueId, cause);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-mme.h"

#include "ns3/log.h"
#include "ns3/mtc-cell.h"
#include "ns3/mtc-ue.h"

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcMme");

namespace
{

/// A cell books paging this many subframes before the occasion, which is ahead of most bundles.
constexpr int PAGING_LEAD = 256;
/// A page for which the cell has no room waits for the next occasion. All of a packet's pages
/// together get only this many occasions for each attempt that they are allowed.
constexpr int OCCASIONS_PER_ATTEMPT = 4;

} // namespace

void
Mme::Attach(uint32_t ueId, uint32_t cellId)
{
    m_registrations.resize(std::max<size_t>(m_registrations.size(), ueId + 1));
    m_registrations[ueId] = {uint16_t(cellId), true};
}

void
Mme::Detach(uint32_t ueId, DropCause cause)
{
    std::vector<Sdu> sdus = Withdraw(ueId);
    if (UeContext* context = ContextOf(ueId))
    {
        m_cells[context->link->cellId]->GetRrc().Remove(*context);
    }
    for (Sdu& sdu : sdus)
    {
        m_sink.Drop(std::move(sdu), cause);
    }
}

void
Mme::ForgetContextsIn(uint32_t cellId)
{
    for (Registration& registration : m_registrations)
    {
        registration.hasStoredContext &= registration.cellId != cellId;
    }
}

std::optional<uint32_t>
Mme::RetrieveUeContext(uint32_t ueId) const
{
    const Registration& registration = m_registrations[ueId];
    return registration.hasStoredContext ? std::optional<uint32_t>(registration.cellId)
                                         : std::nullopt;
}

bool
Mme::HandoverRequest(UeContext& context, uint32_t targetCellId)
{
    Cell& target = *m_cells[targetCellId];
    if (!target.IsOn() || (!context.isPermanent && !target.GetRrc().HasRoom()))
    {
        NS_LOG_INFO(*context.link << "is not admitted by cell " << targetCellId);
        return false;
    }
    const uint32_t ueId = context.link->ueId;
    std::vector<Sdu> sdus = Withdraw(ueId);
    if (!sdus.empty())
    {
        NS_LOG_INFO(*context.link << "forwards " << sdus.size() << " packets for cell "
                                  << targetCellId);
        m_waiting.try_emplace(ueId, m_sink, m_findUe(ueId).QueueBytes())
            .first->second.buffer.PutBack(std::move(sdus));
    }
    return true;
}

std::vector<Sdu>
Mme::Withdraw(uint32_t ueId)
{
    UeContext* context = ContextOf(ueId);
    std::vector<Sdu> sdus = context ? context->rlc.Withdraw() : std::vector<Sdu>();
    if (auto later = m_waiting.extract(ueId))
    {
        for (Sdu& sdu : later.mapped().buffer.Withdraw())
        {
            sdus.push_back(std::move(sdu));
        }
    }
    return sdus;
}

bool
Mme::Send(Sdu sdu)
{
    UeContext* context = ContextOf(sdu.record.ueId);
    if (context && context->state == UeContext::CONNECTED_NORMALLY)
    {
        return m_cells[context->link->cellId]->Send(*context, std::move(sdu));
    }
    return Keep(std::move(sdu));
}

bool
Mme::Keep(Sdu sdu)
{
    const uint32_t ueId = sdu.record.ueId;
    const int capacity = m_findUe(ueId).QueueBytes();
    const bool isQueued =
        m_waiting.try_emplace(ueId, m_sink, capacity).first->second.buffer.Offer(std::move(sdu));
    // A script that learnt of a drop may have sent again, so the entry is looked up anew.
    const auto found = m_waiting.find(ueId);
    if (found != m_waiting.end() && found->second.buffer.Packets() == 0)
    {
        m_waiting.erase(found);
    }
    else if (found != m_waiting.end() && found->second.paging == 0 && !ContextOf(ueId))
    {
        PlanPaging(ueId, found->second);
    }
    return isQueued;
}

void
Mme::InitialUeMessage(UeContext& context)
{
    const uint32_t ueId = context.link->ueId;
    if (UeContext* old = ContextOf(ueId))
    {
        NS_LOG_INFO(*old->link << "releases this old context, as the UE has a new one");
        if (old->state == UeContext::HANDOVER_LEAVING)
        {
            context.lastPacket = old->lastPacket; // ue-InactiveTime (TS 36.331 10.3)
        }
        m_cells[old->link->cellId]->GetRrc().Remove(*old);
    }
    m_contexts.resize(std::max<size_t>(m_contexts.size(), ueId + 1));
    m_contexts[ueId] = &context;
    m_registrations.resize(std::max<size_t>(m_registrations.size(), ueId + 1));
    m_registrations[ueId].cellId = uint16_t(context.link->cellId);
    if (const auto waiting = m_waiting.find(ueId); waiting != m_waiting.end())
    {
        waiting->second.paging = 0;
    }
}

void
Mme::InitialContextSetupResponse(UeContext& context)
{
    m_registrations[context.link->ueId].hasStoredContext = true;
    if (auto waiting = m_waiting.extract(context.link->ueId))
    {
        NS_LOG_INFO(*context.link << "forwards " << waiting.mapped().buffer.Packets()
                                  << " packets that waited");
        for (Sdu& sdu : waiting.mapped().buffer.Withdraw())
        {
            Send(std::move(sdu));
        }
    }
}

void
Mme::UeContextRelease(UeContext& context)
{
    const uint32_t ueId = context.link->ueId;
    if (ContextOf(ueId) != &context)
    {
        return;
    }
    std::vector<Sdu> sdus = Withdraw(ueId);

    // A context that ends before contention is resolved is only one attempt of a random access.
    const int perAccess = context.Config().cell->settings.preambleAttempts;
    Returned& returned = m_returned[ueId];
    const bool isSame =
        !sdus.empty() && std::exchange(returned.packetId, sdus[0].record.id) == sdus[0].record.id;
    returned.failedAttempts =
        (isSame ? returned.failedAttempts : 0) + (context.isContentionResolved ? perAccess : 1);
    std::vector<Sdu> hopeless = returned.failedAttempts >= MAX_FAILED_CONNECTIONS * perAccess
                                    ? std::exchange(sdus, {})
                                    : std::vector<Sdu>();
    if (sdus.empty())
    {
        m_returned.erase(ueId);
    }

    m_contexts[ueId] = nullptr;
    for (Sdu& sdu : sdus)
    {
        Keep(std::move(sdu));
    }
    for (Sdu& sdu : hopeless)
    {
        m_sink.Drop(std::move(sdu), DropCause::Retries);
    }
}

size_t
Mme::PendingPackets() const
{
    size_t packets = 0;
    for (const auto& [ueId, waiting] : m_waiting)
    {
        packets += waiting.buffer.Packets();
    }
    return packets;
}

template <typename Action>
void
Mme::Later(Subframe at, uint32_t ueId, uint64_t paging, Action action)
{
    m_events.At(at, [this, ueId, paging, action] {
        const auto found = m_waiting.find(ueId);
        if (found != m_waiting.end() && found->second.paging == paging)
        {
            action(found->second);
        }
    });
}

void
Mme::PlanPaging(uint32_t ueId, Waiting& waiting)
{
    const Subframe now = CurrentSubframe();
    const Subframe occasion = m_findUe(ueId).ShortCutNextPagingOccasion(now + 2);
    const int allowed = m_config.pagingAttempts;
    if (occasion == NEVER)
    {
        // The UE is in power saving mode or never listens for paging, so the packets wait for its
        // next connection.
        waiting.paging = waiting.attempts = waiting.occasions = 0;
    }
    else if (waiting.attempts == allowed || waiting.occasions++ == OCCASIONS_PER_ATTEMPT * allowed)
    {
        m_waiting.extract(ueId).mapped().buffer.DropAll(DropCause::Unreachable);
    }
    else
    {
        waiting.paging = ++m_pagings;
        Later(std::max(occasion - PAGING_LEAD, now + 1),
              ueId,
              waiting.paging,
              [this, ueId, occasion](Waiting& still) { Page(ueId, still, occasion); });
    }
}

std::optional<Subframe>
Mme::PageInCells(const Link& camped, int level, Subframe occasion)
{
    Cell& last = *m_cells[m_registrations[camped.ueId].cellId];
    if (&last == m_cells[camped.cellId])
    {
        return last.GetPagingScheduler().Page(camped, level, occasion);
    }
    std::optional<Subframe> answered;
    for (uint32_t cellId = 0; cellId < m_cells.size(); ++cellId)
    {
        Cell& cell = *m_cells[cellId];
        if (cell.IsOn() && cell.TrackingArea() == last.TrackingArea())
        {
            answered =
                std::max(answered,
                         cell.GetPagingScheduler().Page(*m_findUe(camped.ueId).AddressIn(cellId),
                                                        level,
                                                        occasion));
        }
    }
    return answered;
}

void
Mme::Page(uint32_t ueId, Waiting& waiting, Subframe occasion)
{
    const Ptr<const Link> camped = m_findUe(ueId).ShortCutLocate();
    NS_LOG_INFO(*camped << "pages for subframe " << occasion << ", attempt "
                        << waiting.attempts + 1);
    Subframe end = occasion;
    if (!camped->config.coverage)
    {
        ++waiting.attempts;
    }
    else
    {
        // After every second attempt the UE is taken to be a level deeper.
        const int level =
            std::min(camped->config.coverage->level + waiting.attempts / 2, CE_LEVELS - 1);
        if (const auto answered = PageInCells(*camped, level, occasion))
        {
            // The answer takes longer in a busy cell.
            end = *answered + (RetxBsrTimer(camped->config.cell->coverages[1 + level])
                               << std::min(++waiting.attempts, 4));
        }
    }
    Later(end + 1, ueId, waiting.paging, [this, ueId](Waiting& still) { PlanPaging(ueId, still); });
}

} // namespace ns3::mtc

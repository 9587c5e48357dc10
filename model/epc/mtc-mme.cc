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
constexpr int OCCASIONS_PER_ATTEMPT = 64;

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
    if (context && context->replyDeadline > CurrentSubframe())
    {
        m_cells[context->link->cellId]->GetRrc().NotifyReply(*context);
    }
    return Keep(std::move(sdu));
}

int
Mme::WaitingBytes(uint32_t ueId) const
{
    const auto waiting = m_waiting.find(ueId);
    return waiting == m_waiting.end() ? 0 : waiting->second.buffer.WaitingBytes();
}

void
Mme::ForwardPackets(UeContext& context)
{
    for (Sdu& sdu : Withdraw(context.link->ueId))
    {
        context.rlc.Offer(std::move(sdu));
    }
}

std::optional<PurRequest>
Mme::ShortCutPurRequest(uint32_t ueId) const
{
    return m_findUe(ueId).ShortCutPurRequest();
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

Mme::Waiting*
Mme::WaitingFor(Paging paging)
{
    const auto found = m_waiting.find(paging.first);
    return found != m_waiting.end() && found->second.paging == paging.second ? &found->second
                                                                             : nullptr;
}

void
Mme::PlanPagingAt(Subframe at, Paging paging)
{
    m_events.At(at, [this, paging] {
        if (Waiting* waiting = WaitingFor(paging))
        {
            PlanPaging(paging.first, *waiting);
        }
    });
}

void
Mme::PlanPaging(uint32_t ueId, Waiting& waiting)
{
    const Subframe now = CurrentSubframe();
    const Ue& ue = m_findUe(ueId);
    const Subframe wakeUpLead = ue.ShortCutWakeUpLead();
    const Subframe occasion = ue.ShortCutNextPagingOccasion(now + 2 + wakeUpLead);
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
        const std::pair key(
            std::max(occasion - std::max<Subframe>(PAGING_LEAD, wakeUpLead + PAGING_LEAD / 4),
                     now + 1),
            occasion);
        std::vector<Paging>& planned = m_planned[key];
        planned.emplace_back(ueId, waiting.paging);
        if (planned.size() == 1)
        {
            m_events.At(key.first,
                        [this, key] { Page(m_planned.extract(key).mapped(), key.second); });
        }
    }
}

std::vector<uint32_t>
Mme::CellsThatPage(const Link& camped) const
{
    const uint32_t last = m_registrations[camped.ueId].cellId;
    if (last == camped.cellId)
    {
        return {last};
    }
    std::vector<uint32_t> cells;
    for (uint32_t cellId = 0; cellId < m_cells.size(); ++cellId)
    {
        if (m_cells[cellId]->IsOn() &&
            m_cells[cellId]->TrackingArea() == m_cells[last]->TrackingArea())
        {
            cells.push_back(cellId);
        }
    }
    return cells;
}

void
Mme::Page(const std::vector<Paging>& pagings, Subframe occasion)
{
    std::map<uint32_t, std::vector<PagingScheduler::Record>> byCell;
    for (const Paging& paging : pagings)
    {
        // A script that learns of the UE's change of cell may end any paging.
        const Ptr<const Link> camped =
            WaitingFor(paging) ? m_findUe(paging.first).ShortCutLocate() : nullptr;
        Waiting* waiting = WaitingFor(paging);
        if (!waiting)
        {
            continue;
        }
        NS_LOG_INFO(*camped << "pages for subframe " << occasion << ", attempt "
                            << waiting->attempts + 1);
        if (!camped->config.coverage)
        {
            ++waiting->attempts;
            continue;
        }
        // After every second attempt the UE is taken to be a level deeper.
        const int level = camped->config.coverage->level + waiting->attempts / 2;
        for (uint32_t cellId : CellsThatPage(*camped))
        {
            const bool isLastCell = cellId == m_registrations[paging.first].cellId;
            byCell[cellId].push_back(
                {cellId == camped->cellId ? camped : m_findUe(paging.first).AddressIn(cellId),
                 level,
                 isLastCell && cellId == camped->cellId});
            byCell[cellId].back().waitingBytes = waiting->buffer.WaitingBytes();
        }
    }

    std::map<uint32_t, std::pair<Subframe, Subframe>>
        answers; // When it is due, and how late it may be
    for (auto& [cellId, records] : byCell)
    {
        m_cells[cellId]->GetPagingScheduler().Page(records, occasion);
        for (const PagingScheduler::Record& record : records)
        {
            if (const auto held = m_waiting.find(record.camped->ueId);
                record.isHeld && held != m_waiting.end())
            {
                --held->second.occasions; // The cell will have room once its load has passed.
            }
            if (record.answeredBy)
            {
                auto& answer = answers[record.camped->ueId];
                answer = std::max(
                    answer,
                    {*record.answeredBy,
                     RetxBsrTimer(record.camped->config.cell->coverages[1 + record.level])});
            }
        }
    }
    for (const Paging& paging : pagings)
    {
        if (Waiting* waiting = WaitingFor(paging))
        {
            // The answer takes longer in a busy cell.
            const auto answer = answers.find(paging.first);
            const Subframe end = answer == answers.end()
                                     ? occasion
                                     : answer->second.first + (answer->second.second
                                                               << std::min(++waiting->attempts, 4));
            PlanPagingAt(end + 1, paging);
        }
    }
}

} // namespace ns3::mtc

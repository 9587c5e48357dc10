// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-mme.h"

#include "ns3/mtc-channel.h"
#include "ns3/mtc-enb-mac.h"
#include "ns3/mtc-enb-net-device.h"

namespace ns3::mtc
{

namespace
{

/// A cell books paging this long before the occasion, ahead of most bundles.
constexpr int PAGING_LEAD = 256;

/// A page for which the cell has no room waits for the next occasion, but all of a packet's pages
/// together get only this many occasions for each attempt that they are allowed.
constexpr int OCCASIONS_PER_ATTEMPT = 4;

} // namespace

Terminal&
Mme::TerminalOf(uint32_t ueId) const
{
    return *static_cast<Terminal*>(m_channel.GetUes()[ueId]->GetListener());
}

bool
Mme::Send(Sdu sdu)
{
    UeContext* context = ConnectionOf(sdu.record.ueId);
    if (context && (context->phase == UeContext::OPEN || context->phase == UeContext::LASTING))
    {
        return MacOf(m_channel, context->link->cellId).Send(*context, std::move(sdu));
    }
    return Keep(std::move(sdu));
}

bool
Mme::Keep(Sdu sdu)
{
    const uint32_t ueId = sdu.record.ueId;
    const bool queued =
        m_waiting.try_emplace(ueId, m_channel, m_channel.GetRules().settings.ceQueueBytes)
            .first->second.queue.Offer(std::move(sdu));
    // Whoever has heard of a drop may have sent again.
    const auto found = m_waiting.find(ueId);
    if (found != m_waiting.end() && found->second.queue.WaitingBytes() == 0)
    {
        m_waiting.erase(found);
    }
    else if (found != m_waiting.end() && found->second.paging == 0 && !ConnectionOf(ueId))
    {
        PlanPaging(ueId, found->second);
    }
    return queued;
}

void
Mme::Hold(UeContext& context)
{
    const uint32_t ueId = context.link->ueId;
    if (UeContext* old = ConnectionOf(ueId))
    {
        MacOf(m_channel, old->link->cellId).Close(*old);
    }
    m_held.resize(m_channel.GetUes().size());
    m_held[ueId] = &context;
    if (const auto waiting = m_waiting.find(ueId); waiting != m_waiting.end())
    {
        waiting->second.paging = 0;
    }
}

void
Mme::Open(UeContext& context)
{
    if (auto waiting = m_waiting.extract(context.link->ueId))
    {
        for (Sdu& sdu : waiting.mapped().queue.Withdraw())
        {
            Send(std::move(sdu));
        }
    }
}

void
Mme::Leave(UeContext& context)
{
    const uint32_t ueId = context.link->ueId;
    if (ConnectionOf(ueId) != &context)
    {
        return;
    }
    std::vector<Sdu> sdus = context.bearer.Withdraw();

    if (auto later = m_waiting.extract(ueId))
    {
        for (Sdu& sdu : later.mapped().queue.Withdraw())
        {
            sdus.push_back(std::move(sdu));
        }
    }
    // A connection that ends before contention is resolved is only one attempt of a random access.
    const int attemptsPerAccess = m_channel.GetRules().settings.preambleAttempts;
    auto& [oldest, attempts] = m_returned[ueId];
    const bool isSame =
        !sdus.empty() && std::exchange(oldest, sdus[0].record.id) == sdus[0].record.id;
    attempts = (isSame ? attempts : 0) + (context.resolved ? attemptsPerAccess : 1);
    std::vector<Sdu> hopeless = attempts >= MAX_FAILED_CONNECTIONS * attemptsPerAccess
                                    ? std::exchange(sdus, {})
                                    : std::vector<Sdu>();
    if (sdus.empty())
    {
        m_returned.erase(ueId);
    }
    m_held[ueId] = nullptr;
    for (Sdu& sdu : sdus)
    {
        Keep(std::move(sdu));
    }
    for (Sdu& sdu : hopeless)
    {
        m_channel.Drop(std::move(sdu), DropCause::Retries);
    }
}

size_t
Mme::PendingPackets() const
{
    size_t packets = 0;
    for (const auto& [ueId, waiting] : m_waiting)
    {
        packets += waiting.queue.Packets();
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
    const Subframe occasion = TerminalOf(ueId).NextPaging(now + 2);
    const int allowed = m_channel.GetRules().settings.pagingAttempts;
    if (occasion == NEVER)
    {
        // The packets wait for its next connection.
        waiting.paging = waiting.attempts = waiting.occasions = 0;
    }
    else if (waiting.attempts == allowed || waiting.occasions++ == OCCASIONS_PER_ATTEMPT * allowed)
    {
        m_waiting.extract(ueId).mapped().queue.DropAll(DropCause::Unreachable);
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

void
Mme::Page(uint32_t ueId, Waiting& waiting, Subframe occasion)
{
    const Ptr<Link> link = TerminalOf(ueId).Camp();
    Subframe end = occasion;
    const CellRules& rules = m_channel.GetRules();
    if (!link->config.coverage)
    {
        ++waiting.attempts;
    }
    else
    {
        // After every second attempt the device is taken to be a level deeper.
        const int level =
            std::min(link->config.coverage->level + waiting.attempts / 2, CE_LEVELS - 1);
        link->config.coverage = &rules.pagings[level];
        end = MacOf(m_channel, link->cellId).Page(*link, occasion);
        if (end > occasion)
        {
            // The answer takes longer in a busy cell.
            end += RetxBsrTimer(rules.coverages[1 + level]) << std::min(++waiting.attempts, 4);
        }
    }
    Later(end + 1, ueId, waiting.paging, [this, ueId](Waiting& still) { PlanPaging(ueId, still); });
}

} // namespace ns3::mtc

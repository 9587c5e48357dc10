// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_MME_H
#define MTC_MME_H

#include "ns3/mtc-clock.h"
#include "ns3/mtc-ue-context.h"

#include <unordered_map>

namespace ns3
{
class MtcChannel;
}

namespace ns3::mtc
{

/// The core network. It knows which connection reaches each UE, and keeps the packets for a device
/// that has none while it pages it.
class Mme
{
  public:
    explicit Mme(MtcChannel& channel)
        : m_channel(channel)
    {
    }

    /// False if the packet was dropped.
    bool Send(Sdu sdu);

    /// The UE has this connection, so it is not paged. One that it had before is closed.
    void Hold(UeContext& context);

    /// That connection now takes the UE's packets.
    void Open(UeContext& context);

    /// It has ended, and the packets that it holds come back.
    void Leave(UeContext& context);

    bool HasPacketsFor(uint32_t ueId) const
    {
        return m_waiting.count(ueId) > 0;
    }

    size_t PendingPackets() const;

  private:
    struct Waiting
    {
        Waiting(SduSink& sink, int capacityBytes)
            : queue(sink, capacityBytes, 1)
        {
        }

        Bearer queue;
        int attempts{0};    ///< Pages that were sent
        int occasions{0};   ///< At which one was tried, whether or not the cell had room
        uint64_t paging{0}; ///< Tells its events from those of earlier paging; 0 if there is none
    };

    UeContext* ConnectionOf(uint32_t ueId) const
    {
        return ueId < m_held.size() ? m_held[ueId] : nullptr;
    }

    bool Keep(Sdu sdu);
    void PlanPaging(uint32_t ueId, Waiting& waiting);
    void Page(uint32_t ueId, Waiting& waiting, Subframe occasion);

    /// Runs `action` unless that paging has ended by then.
    template <typename Action>
    void Later(Subframe at, uint32_t ueId, uint64_t paging, Action action);
    Terminal& TerminalOf(uint32_t ueId) const;

    MtcChannel& m_channel;
    std::vector<UeContext*> m_held; ///< By ue_id
    std::unordered_map<uint32_t, Waiting> m_waiting;
    /// By ue_id, the oldest packet that connections have brought back, and how many attempts at
    /// random access that has cost.
    std::unordered_map<uint32_t, std::pair<uint64_t, int>> m_returned;
    uint64_t m_pagings{0};
    Events m_events;
};

} // namespace ns3::mtc

#endif // MTC_MME_H

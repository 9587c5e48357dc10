// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_MME_H
#define MTC_MME_H

#include "ns3/mtc-clock.h"
#include "ns3/mtc-s1-sap.h"
#include "ns3/mtc-sdu-buffer.h"

#include <functional>
#include <map>
#include <unordered_map>

namespace ns3::mtc
{

class Cell;
class Ue;
struct Link;

/// The MME, with the serving gateway's buffer. It knows which context reaches each UE, and keeps
/// the packets for a UE in idle mode while it pages it in its tracking area (TS 23.401 5.3.4.3).
/// Those of a UE that is between two cells wait here too.
class Mme : public S1Sap
{
  public:
    /// Finds a UE by its `ue_id`. The MME uses it only for the UE's subscription and its short
    /// cuts.
    using UeFinder = std::function<Ue&(uint32_t)>;

    Mme(const NetworkConfig& config, UeFinder findUe, SduSink& sink)
        : m_config(config),
          m_findUe(std::move(findUe)),
          m_sink(sink)
    {
    }

    /// Adds the cell with the next `cell_id`.
    void AddCell(Cell& cell)
    {
        m_cells.push_back(&cell);
    }

    Cell& GetCell(uint32_t cellId) const
    {
        return *m_cells[cellId];
    }

    /// A UE has attached in this cell, which stores its context.
    void Attach(uint32_t ueId, uint32_t cellId);
    /// Releases a UE's context, and drops the packets for it.
    void Detach(uint32_t ueId, DropCause cause);
    /// A cell that is switched off loses the contexts that it has stored.
    void ForgetContextsIn(uint32_t cellId);

    /// Sends a downlink packet to the UE's cell, or keeps it. Returns false if it was dropped.
    bool Send(Sdu sdu);

    size_t PendingPackets() const;

    void InitialUeMessage(UeContext& context) override;
    void InitialContextSetupResponse(UeContext& context) override;
    void UeContextRelease(UeContext& context) override;
    std::optional<uint32_t> RetrieveUeContext(uint32_t ueId) const override;
    bool HandoverRequest(UeContext& context, uint32_t targetCellId) override;

    int WaitingBytes(uint32_t ueId) const override;
    void ForwardPackets(UeContext& context) override;
    std::optional<PurRequest> ShortCutPurRequest(uint32_t ueId) const override;

  private:
    /// The packets of a UE that has no connection to take them.
    struct Waiting
    {
        Waiting(SduSink& sink, int capacityBytes)
            : buffer(sink, capacityBytes)
        {
        }

        SduBuffer buffer;
        int attempts{0};  ///< The pages that were sent
        int occasions{0}; ///< The occasions that were tried, whether or not the cell had room
        /// Tells the events of this paging from earlier ones; 0 if there is none.
        uint64_t paging{0};
    };

    /// A packet that released contexts keep bringing back.
    struct Returned
    {
        uint64_t packetId{0};
        /// The failed attempts at random access so far. A connection that was set up and still left
        /// the packet counts as all the attempts of one random access.
        int failedAttempts{0};
    };

    /// Where the network last heard of a UE.
    struct Registration
    {
        uint16_t cellId{0};
        bool hasStoredContext{false};
    };

    UeContext* ContextOf(uint32_t ueId) const
    {
        return ueId < m_contexts.size() ? m_contexts[ueId] : nullptr;
    }

    bool Keep(Sdu sdu);
    /// Takes all packets for a UE out of its context and out of the buffer, the oldest first.
    std::vector<Sdu> Withdraw(uint32_t ueId);
    /// A UE's `ue_id`, and the `paging` of its packets.
    using Paging = std::pair<uint32_t, uint64_t>;

    /// The packets that a paging is for, or null if that paging has ended.
    Waiting* WaitingFor(Paging paging);
    void PlanPaging(uint32_t ueId, Waiting& waiting);
    /// Plans the next page in subframe `at`, unless that paging has ended by then.
    void PlanPagingAt(Subframe at, Paging paging);
    /// Has the cells send the paging messages of one occasion.
    void Page(const std::vector<Paging>& pagings, Subframe occasion);
    /// The cells that page a UE which listens in the cell of `camped`.
    std::vector<uint32_t> CellsThatPage(const Link& camped) const;

    const NetworkConfig& m_config;
    UeFinder m_findUe;
    SduSink& m_sink;
    std::vector<Cell*> m_cells;
    // These four go by ue_id.
    std::vector<Registration> m_registrations;
    std::vector<UeContext*> m_contexts;
    std::unordered_map<uint32_t, Waiting> m_waiting;
    std::unordered_map<uint32_t, Returned> m_returned;
    uint64_t m_pagings{0};
    /// The pagings that are planned, by when they go to the cells and by their occasion.
    std::map<std::pair<Subframe, Subframe>, std::vector<Paging>> m_planned;
    Events m_events;
};

} // namespace ns3::mtc

#endif // MTC_MME_H

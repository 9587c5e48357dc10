// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_MME_H
#define MTC_MME_H

#include "ns3/mtc-clock.h"
#include "ns3/mtc-s1-sap.h"
#include "ns3/mtc-sdu-buffer.h"

#include <functional>
#include <unordered_map>

namespace ns3::mtc
{

class Cell;
class Ue;

/// The MME, with the serving gateway's buffer. It knows which context reaches each UE, and keeps
/// the packets for a UE in idle mode while it pages it (TS 23.401 5.3.4.3).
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

    /// Sends a downlink packet to the UE's cell, or keeps it. Returns false if it was dropped.
    bool Send(Sdu sdu);

    size_t PendingPackets() const;

    void InitialUeMessage(UeContext& context) override;
    void InitialContextSetupResponse(UeContext& context) override;
    void UeContextRelease(UeContext& context) override;

    bool HasPacketsFor(uint32_t ueId) const override
    {
        return m_waiting.count(ueId) > 0;
    }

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
        uint64_t paging{
            0}; ///< Tells the events of this paging from earlier ones; 0 if there is none
    };

    /// A packet that released contexts keep bringing back.
    struct Returned
    {
        uint64_t packetId{0};
        /// The failed attempts at random access so far. A connection that was set up and still left
        /// the
        /// packet counts as all the attempts of one random access.
        int failedAttempts{0};
    };

    UeContext* ContextOf(uint32_t ueId) const
    {
        return ueId < m_contexts.size() ? m_contexts[ueId] : nullptr;
    }

    bool Keep(Sdu sdu);
    void PlanPaging(uint32_t ueId, Waiting& waiting);
    void Page(uint32_t ueId, Waiting& waiting, Subframe occasion);
    /// Runs `action` in subframe `at`, unless that paging has ended by then.
    template <typename Action>
    void Later(Subframe at, uint32_t ueId, uint64_t paging, Action action);

    const NetworkConfig& m_config;
    UeFinder m_findUe;
    SduSink& m_sink;
    std::vector<Cell*> m_cells;
    // These three go by ue_id.
    std::vector<UeContext*> m_contexts;
    std::unordered_map<uint32_t, Waiting> m_waiting;
    std::unordered_map<uint32_t, Returned> m_returned;
    uint64_t m_pagings{0};
    Events m_events;
};

} // namespace ns3::mtc

#endif // MTC_MME_H

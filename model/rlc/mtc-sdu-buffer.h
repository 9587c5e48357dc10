// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SDU_BUFFER_H
#define MTC_SDU_BUFFER_H

#include "mtc-sdu.h"

#include <vector>

namespace ns3::mtc
{

/// Keeps a UE's packets while it has no connection that could carry them.
class SduBuffer
{
  public:
    SduBuffer(SduSink& sink, int capacityBytes)
        : m_sink(sink),
          m_capacityBytes(capacityBytes)
    {
    }

    /// Queues a packet, or drops it and returns false if there is no room.
    bool Offer(Sdu sdu);
    /// Queues `older` ahead of what waits, and drops what no longer fits.
    void PutBack(std::vector<Sdu> older);
    /// Empties the buffer and returns its packets.
    std::vector<Sdu> Withdraw();
    void DropAll(DropCause cause);

    /// The size of a transport block that would take all packets.
    int WaitingBytes() const
    {
        return m_bytes + SEGMENT_HEADER_BYTES * int(m_sdus.size());
    }

    size_t Packets() const
    {
        return m_sdus.size();
    }

    /// When the oldest packet was created, in seconds. There must be one.
    double OldestS() const
    {
        return m_sdus.front().record.createdS;
    }

  private:
    /// Moves the packet into the buffer if it fits.
    bool TryToAdd(Sdu& sdu);

    SduSink& m_sink;
    int m_capacityBytes;
    int m_bytes{0};
    std::vector<Sdu> m_sdus;
};

} // namespace ns3::mtc

#endif // MTC_SDU_BUFFER_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DEADLINE_H
#define MTC_DEADLINE_H

#include "ns3/mtc-records.h"

#include <deque>

namespace ns3::mtc
{

/// Counts the packets of CE UEs that miss a deadline, as soon as it is known that they do.
class DeadlineCounter
{
  public:
    /// Packets that are offered before `fromS` do not count.
    DeadlineCounter(double fromS, double deadlineS)
        : m_fromS(fromS),
          m_deadlineS(deadlineS)
    {
    }

    /// Takes a record of the trace source PacketOffered or PacketFinished, at the time `nowS`.
    void Add(const MtcPacket& packet, double nowS);

    /// The packets whose deadline has passed, and which had not been delivered by then.
    uint64_t Late() const
    {
        return m_late;
    }

  private:
    struct Open
    {
        uint64_t id;
        double dueS;
        bool isDelivered;
    };

    double m_fromS;
    double m_deadlineS;
    std::deque<Open> m_open; ///< The packets whose deadline is still to come, by id
    uint64_t m_late{0};
};

} // namespace ns3::mtc

#endif // MTC_DEADLINE_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ENB_TIMERS_H
#define MTC_ENB_TIMERS_H

#include "mtc-ue-context.h"

#include "ns3/mtc-clock.h"

#include <functional>
#include <queue>

namespace ns3::mtc
{

enum class EnbTimer : uint8_t
{
    HarqFeedback, ///< The eNB has processed the end of an exchange
    ControlAck,   ///< It has processed the acknowledgement of a control bundle
    SpsFeedback,  ///< It has processed the answer to an activation or a release
    SpsEnd,       ///< A released uplink grant can have no bundle left on the air
    SpsIdle,      ///< A semi-persistent grant may have been unused for long enough
    Rrc,          ///< One of the connection's timers may have expired
};

/// The timers of one cell. The cell has one event for them all and for its scheduler, and none in a
/// subframe in which it has no work.
class EnbTimers
{
  public:
    struct Expiry
    {
        Subframe at;
        uint64_t order;
        EnbTimer timer;
        Ptr<UeContext> context;
        Flow* flow;
        int process;

        bool operator<(const Expiry& other) const
        {
            return std::tie(at, order) > std::tie(other.at, other.order);
        }
    };

    /// \param wake is called as each subframe begins that WakeAt() has asked for
    explicit EnbTimers(std::function<void()> wake)
        : m_wake(std::move(wake))
    {
    }

    /// Starts a timer for a flow or for one of its processes. It does not wake the cell by itself.
    void Start(EnbTimer timer, Subframe at, Flow& flow, int process = 0)
    {
        m_running.push({at, ++m_started, timer, &flow.context, &flow, process});
    }

    /// Removes the first timer that has expired by `now`. Those of released UEs are skipped.
    std::optional<Expiry> TakeExpired(Subframe now)
    {
        while (!m_running.empty() && m_running.top().context->state == UeContext::RELEASED)
        {
            m_running.pop();
        }
        if (Next() > now)
        {
            return {};
        }
        std::optional<Expiry> expired = m_running.top();
        m_running.pop();
        return expired;
    }

    /// When the first timer expires, or NEVER.
    Subframe Next() const
    {
        return m_running.empty() ? NEVER : m_running.top().at;
    }

    /// Wakes the cell in subframe `t`, unless it is to wake sooner.
    void WakeAt(Subframe t)
    {
        m_events.SetAlarm(t, [this] { m_wake(); });
    }

  private:
    std::function<void()> m_wake;
    std::priority_queue<Expiry> m_running;
    uint64_t m_started{0};
    Events m_events;
};

} // namespace ns3::mtc

#endif // MTC_ENB_TIMERS_H

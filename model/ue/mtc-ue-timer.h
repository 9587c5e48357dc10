// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_TIMER_H
#define MTC_UE_TIMER_H

#include "ns3/mtc-clock.h"

#include <functional>

namespace ns3::mtc
{

/// The timer of a UE's random access and connection. The UE waits for one thing at a time, so each
/// start replaces the one before.
class UeTimer
{
  public:
    /// A signal that ends in subframe n is received as n + 1 begins. A timer that is to expire
    /// after that therefore runs this much longer than n.
    static constexpr int AFTER_RECEPTION = 2;

    /// Calls `expired` as subframe `t` begins. That may destroy the timer.
    void Start(Subframe t, std::function<void()> expired)
    {
        m_expired = std::move(expired);
        MoveTo(t);
    }

    void Stop()
    {
        m_deadline = NEVER;
    }

    /// Lets the running timer expire no sooner than `t`.
    void ExtendTo(Subframe t)
    {
        MoveTo(std::max(m_deadline, t));
    }

  private:
    void MoveTo(Subframe t)
    {
        m_deadline = t;
        m_events.SetAlarm(t, [this] {
            CurrentSubframe() < m_deadline ? MoveTo(m_deadline)
                                           : std::exchange(m_expired, nullptr)();
        });
    }

    Subframe m_deadline{NEVER};
    std::function<void()> m_expired;
    Events m_events;
};

} // namespace ns3::mtc

#endif // MTC_UE_TIMER_H

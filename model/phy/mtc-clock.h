// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CLOCK_H
#define MTC_CLOCK_H

#include "ns3/event-impl.h"
#include "ns3/mtc-units.h"
#include "ns3/simulator.h"

namespace ns3::mtc
{

inline Subframe
CurrentSubframe()
{
    return Simulator::Now().GetMilliSeconds();
}

/// A time in seconds as the nearest double. Time::GetSeconds is off in the last digits.
inline double
SecondsOf(const Time& time)
{
    return double(time.GetNanoSeconds()) / 1e9;
}

/// Wraps a function as an event, which older releases of ns-3 cannot do.
template <typename Action>
EventImpl*
MakeAction(Action action)
{
    struct Event : EventImpl
    {
        explicit Event(Action a)
            : action(std::move(a))
        {
        }

        void Notify() override
        {
            action();
        }

        Action action;
    };

    return new Event(std::move(action));
}

template <typename Action>
EventId
After(const Time& delay, Action action)
{
    return Simulator::Schedule(delay, Ptr<EventImpl>(MakeAction(std::move(action)), false));
}

/// Runs `action` as subframe `t` begins.
template <typename Action>
EventId
At(Subframe t, Action action)
{
    return After(MilliSeconds(t) - Simulator::Now(), std::move(action));
}

/// Schedules the events of an object that may be destroyed before they are due. The events then do
/// nothing.
class Events
{
  public:
    Events() = default;
    Events(const Events&) = delete;
    Events& operator=(const Events&) = delete;

    ~Events()
    {
        m_owner->exists = false;
    }

    template <typename Action>
    void At(Subframe t, Action action)
    {
        mtc::At(t, [owner = m_owner, action] {
            if (owner->exists)
            {
                action();
            }
        });
    }

    /// Runs `action` in subframe `t`, unless an alarm is already set for that subframe or an
    /// earlier one. An earlier alarm replaces a later one.
    template <typename Action>
    void SetAlarm(Subframe t, Action action)
    {
        if (t < m_alarm)
        {
            m_alarm = t;
            At(t, [this, t, action] {
                if (m_alarm == t)
                {
                    m_alarm = NEVER;
                    action();
                }
            });
        }
    }

  private:
    struct Owner : SimpleRefCount<Owner>
    {
        bool exists{true};
    };

    Ptr<Owner> m_owner{Create<Owner>()};
    Subframe m_alarm{NEVER};
};

} // namespace ns3::mtc

#endif // MTC_CLOCK_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_MEDIUM_H
#define MTC_MEDIUM_H

#include "mtc-signal.h"

#include <deque>

namespace ns3::mtc
{

/// The signals of one cell and carrier that can overlap each other.
class Medium
{
  public:
    /// The signal keeps its address until it is retired.
    Signal& Add(Signal&& signal);
    /// Destroys a signal that has been reported. It is kept as a PastInterferer for `memory`
    /// subframes, for the signals that overlapped it and end later.
    void Retire(Signal& signal, int64_t memory);

    /// Visits each signal that has not been retired.
    template <typename Visit>
    void ForLive(Visit visit)
    {
        for (const Live& live : m_live)
        {
            visit(*live.signal);
        }
    }

    /// Visits each Signal or PastInterferer that overlaps `span` in time and shares a bit with
    /// `band`.
    template <typename Visit>
    void ForOverlapping(Span span, Mask band, Visit visit) const
    {
        if (m_firstLive <= span.last)
        {
            for (const Live& live : m_live)
            {
                if (live.reach.Overlaps(span) && (live.band & band) != 0 &&
                    live.signal->span.Overlaps(span) && !live.signal->isPiggybacked)
                {
                    visit(*live.signal);
                }
            }
        }
        if (m_lastReport >= span.first)
        {
            for (auto past = m_past.rbegin();
                 past != m_past.rend() && past->reportedAfter >= span.first;
                 ++past)
            {
                if (past->span.Overlaps(span) && (past->band & band) != 0)
                {
                    visit(*past);
                }
            }
        }
    }

  private:
    /// A signal that has not been retired, with copies of the fields by which most signals can be
    /// skipped without reading the Signal itself.
    struct Live
    {
        Span reach; ///< From its first subframe to its report
        Mask band;
        std::unique_ptr<Signal> signal;
    };

    /// The fields of a retired Signal that its interference depends on. It is small, as many are
    /// kept.
    struct PastInterferer
    {
        Subframe reportedAfter;
        Span span;
        Mask band;
        uint64_t id;
        uint32_t ueId;
        int ceLevel;
        int aggregation;
        bool fillsControlRegion;
        double sentPower;
        double power;
        CellGains gains;
        Footprint occupancy;
    };

    Subframe m_firstLive{NEVER};
    Subframe m_lastReport{-1};
    std::vector<Live> m_live;
    std::deque<PastInterferer> m_past; ///< In the order in which they were reported
};

} // namespace ns3::mtc

#endif // MTC_MEDIUM_H

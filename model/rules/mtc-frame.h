// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_FRAME_H
#define MTC_FRAME_H

#include "ns3/mtc-units.h"

#include <array>
#include <boost/container/small_vector.hpp>

namespace ns3::mtc
{

/// The subframes of one transmission, as unbroken runs in time order.
class Bundle
{
  public:
    /// Adds subframes after the last.
    void Append(Span span);
    int Count() const;

    bool Empty() const
    {
        return m_runs.empty();
    }

    Subframe First() const
    {
        return m_runs.front().first;
    }

    Subframe Last() const
    {
        return m_runs.back().last;
    }

    /// From the first subframe to the last, gaps included.
    Span Extent() const
    {
        return {First(), Last()};
    }

    const auto& Runs() const
    {
        return m_runs;
    }

    template <typename Visit>
    void ForEach(Visit visit) const
    {
        for (Span run : m_runs)
        {
            for (Subframe t = run.first; t <= run.last; ++t)
            {
                visit(t);
            }
        }
    }

    /// The subframes for which `keep` holds.
    template <typename Keep>
    Bundle Where(Keep keep) const
    {
        Bundle kept;
        ForEach([&](Subframe t) {
            if (keep(t))
            {
                kept.Append({t, t});
            }
        });
        return kept;
    }

    /// The first `count` subframes, or all.
    Bundle Head(int count) const;

  private:
    boost::container::small_vector<Span, 1> m_runs;
};

/// A periodic pattern of the subframes in which a channel may be sent.
class Usable
{
  public:
    /// Every pattern repeats after this many subframes.
    static constexpr int CYCLE = 40;

    /// `bitmap` has a digit 0 or 1 per subframe, and a length that divides CYCLE.
    explicit Usable(const std::string& bitmap = "1");

    /// The subframes of this pattern for which `keep` is true. `keep` must have the period CYCLE.
    template <typename Keep>
    Usable Where(Keep keep) const
    {
        std::string bitmap;
        for (int t = 0; t < CYCLE; ++t)
        {
            bitmap += Has(t) && keep(t) ? '1' : '0';
        }
        return Usable(bitmap);
    }

    /// This pattern without subframe i of each frame, for every bit i that is set in `perFrame`.
    Usable Without(int perFrame) const;

    bool Has(Subframe t) const
    {
        return m_before[t % CYCLE + 1] != m_before[t % CYCLE];
    }

    bool Empty() const
    {
        return m_before[CYCLE] == 0;
    }

    /// The shortest period of the pattern.
    int Period() const;
    /// How many usable subframes lie before `t`.
    int64_t Before(Subframe t) const;
    /// The first usable subframe from `from` on, after `skip` usable subframes have been skipped.
    Subframe Next(Subframe from, int64_t skip = 0) const;
    /// The first `count` usable subframes from `from` on.
    Bundle Take(Subframe from, int count) const;

    /// The longest time, over all start subframes, that it takes to pass `count` usable subframes.
    int64_t LongestWait(int count) const;

  private:
    /// For each subframe of a cycle, the number of usable subframes before it.
    std::array<uint8_t, CYCLE + 1> m_before{};
    /// The usable subframes of a cycle, in order.
    std::array<uint8_t, CYCLE> m_nth{};
};

} // namespace ns3::mtc

#endif // MTC_FRAME_H

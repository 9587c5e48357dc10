// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-drx.h"

#include "mtc-narrowbands.h"
#include "mtc-reserved.h"

#include <algorithm>
#include <numeric>

namespace ns3::mtc
{

namespace
{

/// Numbers the subframes of a UE's search spaces.
class SearchSpaceSubframes
{
  public:
    explicit SearchSpaceSubframes(const UeConfig& ue)
        : m_coverage(*ue.coverage),
          m_first(NextOccasion(0,
                               m_coverage.controlPeriod,
                               ue.Scheme().controlOffset == PER_UE ? ue.rnti
                                                                   : ue.Scheme().controlOffset)),
          m_length(m_coverage.controlCounts.back()),
          m_isUnbroken(m_coverage.controlPeriod <= m_coverage.controlWindow)
    {
    }

    /// How many search space subframes lie before `t`.
    int64_t Before(Subframe t) const
    {
        const Usable& usable = m_coverage.usableForControl;
        if (m_isUnbroken || t <= m_first)
        {
            return m_isUnbroken ? usable.Before(t) : 0;
        }
        const int64_t spaces = (t - m_first) / m_coverage.controlPeriod;
        return spaces * m_length +
               std::min(usable.Before(t) -
                            usable.Before(m_first + spaces * m_coverage.controlPeriod),
                        m_length);
    }

    /// The search space subframe with that number, counted from 0.
    Subframe At(int64_t number) const
    {
        const Usable& usable = m_coverage.usableForControl;
        return m_isUnbroken ? usable.Next(0, number)
                            : usable.Next(m_first + number / m_length * m_coverage.controlPeriod,
                                          number % m_length);
    }

  private:
    const CeLevelConfig& m_coverage;
    Subframe m_first; ///< Where the first search space begins
    int64_t m_length;
    bool m_isUnbroken; ///< Each search space follows the last without a gap
};

/// The subframe in which a timer expires, if its last search space subframe has the number `last`.
Subframe
TimerEnd(const UeConfig& ue, int64_t last, Subframe exchangeEnd)
{
    const Subframe end = SearchSpaceSubframes(ue).At(last);
    return end <= exchangeEnd ? end
                              : std::max(end,
                                         NextControlStart(ue,
                                                          ue.coverage->controlCounts.back(),
                                                          exchangeEnd + PROCESSING));
}

/// Whether system information takes at least half of the first search space from `from` on.
bool
LosesSearchSpace(const UeConfig& ue, Subframe from)
{
    const int length = ue.coverage->controlCounts.back();
    const Mask narrowbands = Sweep(*ue.cell, DOWNLINK, ue.epdcchSet);
    int lost = 0;
    ue.coverage->usableForControl.Take(NextControlStart(ue, length, from), length)
        .ForEach([&](Subframe t) { lost += (ue.reserved->At(DOWNLINK, t) & narrowbands) != 0; });
    return 2 * lost >= length;
}

} // namespace

void
Drx::StartInactivityTimer(const UeConfig& ue, const Timeline& timeline)
{
    const Settings& s = ue.Scheme();
    if (s.drxCycle == 0 || s.drxInactivity == 0 || timeline.control.Empty())
    {
        return;
    }
    const SearchSpaceSubframes subframes(ue);
    int64_t last = subframes.Before(timeline.control.Last() + 1) + s.drxInactivity - 1;
    for (const Bundle* busy : {&timeline.controlAck, &timeline.data, &timeline.ack})
    {
        if (!busy->Empty() && subframes.Before(busy->First()) <= last)
        {
            last += subframes.Before(busy->Last() + 1) - subframes.Before(busy->First());
        }
    }
    m_timersEnd = std::max(m_timersEnd, TimerEnd(ue, last, timeline.End()));
}

void
Drx::StartRetransmissionTimer(const UeConfig& ue, Subframe exchangeEnd, Direction direction)
{
    const Settings& s = ue.Scheme();
    const int wanted = std::max(4 * ue.coverage->controlCounts.back(), 16);
    const int length =
        s.drxRetransmission != AUTO ? s.drxRetransmission
        : s.UsesMpdcch()
            ? StandardValueFor({16, 24, 33, 40, 64, 80, 96, 112, 128, 160, 320}, wanted)
            : wanted;
    if (s.drxCycle > 0 && length > 0)
    {
        const int64_t last = SearchSpaceSubframes(ue).Before(exchangeEnd + PROCESSING) + length - 1;
        Subframe& end = direction == UPLINK ? m_uplinkTimersEnd : m_timersEnd;
        end = std::max(end, TimerEnd(ue, last, exchangeEnd));
    }
}

int
OnDurationOf(const CeLevelConfig& c)
{
    const int length = c.controlCounts.back();
    const int spaces =
        c.scheme->drxOnDuration == AUTO ? 1 : (c.scheme->drxOnDuration + length - 1) / length;
    // The on-duration covers whole search spaces, plus the time by which the start of the last one
    // can move to a valid subframe.
    const int64_t whole =
        c.controlPeriod <= c.controlWindow && spaces > 1
            ? std::max<int64_t>(c.usableForControl.LongestWait(spaces * length), c.controlPeriod)
            : int64_t(spaces) * c.controlPeriod;
    return int(whole + c.usableForControl.LongestWait(1)) - 1;
}

int64_t
OutsideSystemInfo(const Settings& s, int64_t cycle, int64_t frame)
{
    if (!s.UsesMpdcch() || s.systemInfoPeriod == 0)
    {
        return frame;
    }
    const int64_t period = std::gcd<int64_t>(cycle, s.systemInfoPeriod) / 10;
    const int64_t taken = (s.systemInfoRepetitions + 9) / 10;
    return frame + (taken < period && frame % period < taken
                        ? taken - frame % period + frame % period % (period - taken)
                        : 0);
}

Subframe
DrxStartOffset(const UeConfig& ue)
{
    const Settings& s = ue.Scheme();
    const int length = ue.coverage->controlCounts.back();
    const Subframe usual = 10 * OutsideSystemInfo(s, s.drxCycle, ue.rnti);
    if (ue.coverage->mode == CeMode::None || !ue.reserved)
    {
        return usual;
    }
    constexpr int MOST_MOVES = 8;
    Subframe offset = usual;
    for (int moves = 0; moves <= MOST_MOVES; ++moves)
    {
        if (!LosesSearchSpace(ue, offset) || !LosesSearchSpace(ue, offset + s.drxCycle))
        {
            return offset;
        }
        offset = NextControlStart(ue, length, NextControlStart(ue, length, offset) + 1);
    }
    return usual;
}

Subframe
NextAwake(const UeConfig& ue, Subframe activeUntil, Subframe from)
{
    const int64_t cycle = ue.Scheme().drxCycle;
    if (cycle == 0 || from <= activeUntil)
    {
        return from;
    }
    const Subframe next =
        NextOccasion(from + 1,
                     cycle,
                     ue.drxStartOffset == AUTO ? DrxStartOffset(ue) : ue.drxStartOffset);
    return from - (next - cycle) < ue.coverage->onDuration ? from : next;
}

double
DrxDuty(const CeLevelConfig& c)
{
    const Settings& s = *c.scheme;
    const double forEnergy = s.receivePower > 0 ? 1000 * s.drxWakeEnergy / s.receivePower : 0;
    const double time = std::max({double(c.onDuration), double(s.drxWakeTime), forEnergy});
    return s.drxCycle == 0 ? 1 : std::min(time / double(s.drxCycle), 1.0);
}

} // namespace ns3::mtc

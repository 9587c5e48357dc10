// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-paging.h"

#include <algorithm>
#include <numeric>

namespace ns3::mtc
{

namespace
{

/// The subframe of a UE's paging occasion within the paging cycle. Each frame has one occasion, and
/// the UEs are spread over the frames (TS 36.304 7.1 with nB = T).
int64_t
PagingOffset(const IdleSchedule& idle)
{
    const Settings& s = idle.settings;
    const int64_t frame = OutsideSystemInfo(s, s.pagingCycle, idle.ueId % (s.pagingCycle / 10));
    return 10 * (frame % (s.pagingCycle / 10)) + (s.tddConfig == FDD ? 9 : 0);
}

/// The position of subframe `t` within the UE's eDRX cycle, and the number of that cycle.
std::pair<int64_t, int64_t>
PlaceInCycle(const IdleSchedule& idle, Subframe t)
{
    const Settings& s = idle.settings;
    const int64_t turns = s.edrxCycle / s.pagingCycle;
    const int64_t shifted =
        t + (idle.ueId + idle.ueId / (s.pagingCycle / 10)) % turns * s.pagingCycle;
    return {shifted % s.edrxCycle, shifted / s.edrxCycle};
}

/// The UE's cumulative activity before `t`. It includes a constant, so only differences count.
IdleSchedule::Use
UseBefore(const IdleSchedule& idle, Subframe t)
{
    const Settings& s = idle.settings;
    IdleSchedule::Use use{idle.mode == Sleep::Psm ? std::min(t, idle.reachableUntil) : t, 0, 0};
    if (idle.mode == Sleep::Edrx)
    {
        const auto [place, cycles] = PlaceInCycle(idle, t);
        use.awake = cycles * s.pagingWindow + std::min(place, s.pagingWindow);
        use.wakings = cycles + (place > 0);
    }
    // A paging time window is a whole number of paging cycles, so the occasions keep their phase
    // when only the time awake is counted.
    use.occasions = (use.awake + s.pagingCycle - 1 - PagingOffset(idle)) / s.pagingCycle;
    return use;
}

} // namespace

Subframe
IdleSchedule::NextPaging(Subframe from) const
{
    Subframe t = NextOccasion(from, settings.pagingCycle, PagingOffset(*this));
    if (const int64_t place = mode == Sleep::Edrx ? PlaceInCycle(*this, t).first : 0;
        place >= settings.pagingWindow)
    {
        t += settings.edrxCycle - place + PagingOffset(*this);
    }
    return mode == Sleep::Psm && t >= reachableUntil ? NEVER : t;
}

IdleSchedule::Use
IdleSchedule::Between(Subframe from, Subframe to) const
{
    const Use before = UseBefore(*this, from);
    const Use after = UseBefore(*this, to);
    return {after.awake - before.awake,
            after.occasions - before.occasions,
            after.wakings - before.wakings};
}

} // namespace ns3::mtc

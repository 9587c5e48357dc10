// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-paging.h"

#include <algorithm>
#include <numeric>

namespace ns3::mtc
{

namespace
{

/// The UE_ID of TS 36.304 7.1. A UE's `ue_id` stands for its IMSI.
int
IdentityOf(uint32_t ueId)
{
    return int(ueId % 16384);
}

/// N, the frames of a paging cycle that have paging occasions.
int
PagingFrames(const Settings& s)
{
    return std::max(int(s.pagingCycle / 10) >> std::max(s.pagingNb - 2, 0), 1);
}

/// Ns, the paging occasions of such a frame.
int
OccasionsPerFrame(const Settings& s)
{
    return std::max(4 >> s.pagingNb, 1);
}

/// The subframe of a UE's paging occasion within the paging cycle (TS 36.304 7.1 and 7.2).
int64_t
PagingOffset(const IdleSchedule& idle)
{
    // By TDD, by whether the MPDCCH is in a cell of at most 3 MHz, and by the quarter of the
    // frame's UEs.
    constexpr int SUBFRAMES[2][2][4] = {{{0, 4, 5, 9}, {5, 5, 5, 5}}, {{0, 1, 5, 6}, {1, 1, 6, 6}}};
    const Settings& s = idle.settings;
    const bool isTdd = s.tddConfig != FDD;
    const int frames = PagingFrames(s);
    const int occasions = OccasionsPerFrame(s);
    const int step = 4 / occasions;
    const int quarter = IdentityOf(idle.ueId) / frames % occasions * step + (isTdd ? 0 : step - 1);
    const int64_t frame = s.pagingCycle / 10 / frames * (IdentityOf(idle.ueId) % frames);
    return 10 * frame + SUBFRAMES[isTdd][s.UsesMpdcch() && s.prbs <= 15][quarter];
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
    const int64_t offset = PagingOffset(idle);
    const auto occasionsIn = [&](int64_t time) {
        return (time + s.pagingCycle - 1 - offset) / s.pagingCycle;
    };
    if (idle.mode != Sleep::Edrx)
    {
        const int64_t awake = idle.mode == Sleep::Psm ? std::min(t, idle.reachableUntil) : t;
        return {awake, occasionsIn(awake), 0};
    }
    // Each paging time window starts with a paging cycle.
    const auto [place, cycles] = PlaceInCycle(idle, t);
    const int64_t inWindow = std::min(place, s.pagingWindow);
    return {cycles * s.pagingWindow + inWindow,
            cycles * occasionsIn(s.pagingWindow) + occasionsIn(inWindow),
            cycles + (place > 0)};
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

int
PagingNarrowbandOf(const Settings& s, uint32_t ueId, int count)
{
    return IdentityOf(ueId) / (PagingFrames(s) * OccasionsPerFrame(s)) % count;
}

int
WakeUpGroupOf(const Settings& s, uint32_t ueId, int count)
{
    return IdentityOf(ueId) / (PagingFrames(s) * OccasionsPerFrame(s) * count) % s.wakeUpGroups;
}

int
PagingBits(const Settings& s, int records, bool announcesEarlyData)
{
    const int bits = 8 + 44 * records + (announcesEarlyData ? 16 + 2 * records : 0);
    return s.UsesMpdcch() ? StandardValueFor({40, 56, 72, 120, 136, 144, 176, 208}, bits)
                          : (bits + 7) / 8 * 8;
}

int
MaxPagingRecords(const Settings& s)
{
    return s.UsesMpdcch() ? 4 : 16;
}

} // namespace ns3::mtc

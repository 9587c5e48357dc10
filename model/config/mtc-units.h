// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UNITS_H
#define MTC_UNITS_H

#include "ns3/mtc-old-names.h"

#include <array>
#include <cmath>
#include <cstdint>
#include <limits>

namespace ns3::mtc
{

/// A subframe of 1 ms, counted from 0 at time zero.
using Subframe = int64_t;
/// A subframe later than any simulation, small enough that adding to it does not overflow.
constexpr Subframe NEVER = std::numeric_limits<Subframe>::max() / 2;

/// An hour in subframes.
constexpr int64_t HOUR = 3600000;

using Db = double;
using Dbm = double;

inline double
FromDb(Db db)
{
    return std::exp(db * (M_LN10 / 10));
}

inline Db
ToDb(double ratio)
{
    return std::log(ratio) * (10 / M_LN10);
}

/// A table of ToDb(n) for a number n of subcarriers or PRBs.
inline const auto COUNT_DB = [] {
    std::array<Db, 1201> table{};
    for (size_t count = 1; count < table.size(); ++count)
    {
        table[count] = ToDb(double(count));
    }
    return table;
}();

/// The direction of a link. It also indexes arrays that have one element for each direction.
enum Direction : uint8_t
{
    DOWNLINK,
    UPLINK
};

/// The value of `tddConfig` for paired spectrum.
constexpr int FDD = -1;
constexpr int MAX_CARRIERS = 5;
/// The number of random access preambles in a cell.
constexpr int PREAMBLES = 64;

constexpr int CE_LEVELS = 4;
/// CE levels 0 and 1 use CE mode A, and levels 2 and 3 use CE mode B.
constexpr int FIRST_MODE_B_LEVEL = 2;
/// The CE level of a normal UE, and of a CE UE beyond the last level.
constexpr int NO_LEVEL = -1;

/// The search space in which a DCI is sent.
enum class SearchSpace : uint8_t
{
    /// The UE-specific search space.
    Own,
    Access, ///< For random access responses, and for messages 3 and 4
    Paging,
    Common, ///< The first 16 CCEs of the PDCCH, when they carry a normal UE's grant
};

/// The RRC messages of a connection.
enum class RrcMessage : uint8_t
{
    Request,
    Setup,
    SetupComplete,
    Reconfiguration,
    Reconfigured,
    Resume,
    ResumeComplete,
    Release,
    None,
    // The messages of mobility. Those before None have their sizes in the settings.
    MeasurementReport,
    HandoverCommand,  ///< RRCConnectionReconfiguration with mobilityControlInfo
    HandoverComplete, ///< The RRCConnectionReconfigurationComplete that goes to the target cell
    ReestablishmentRequest,
    Reestablishment,
    ReestablishmentComplete,
    ReestablishmentReject,
    Reject, ///< RRCConnectionReject
    CRnti,  ///< The C-RNTI MAC control element, which is message 3 of a connected UE
};

/// Consecutive subframes, both ends included.
struct Span
{
    Subframe first{0};
    Subframe last{-1};

    int64_t Length() const
    {
        return last - first + 1;
    }

    bool Overlaps(Span other) const
    {
        return first <= other.last && other.first <= last;
    }

    bool Contains(Span other) const
    {
        return first <= other.first && other.last <= last;
    }

    bool operator==(Span other) const
    {
        return first == other.first && last == other.last;
    }
};

/// The first subframe from `from` on with `t mod period = offset`.
inline Subframe
NextOccasion(Subframe from, int64_t period, int64_t offset)
{
    return from + ((offset - from) % period + period) % period;
}

/// Binary search for the first value from `low` to `high` for which `holds` is true, or `high + 1`
/// if there is none. `holds` must stay true for all larger values.
template <typename Test>
int
FirstWhere(int low, int high, Test holds)
{
    for (++high; low < high;)
    {
        const int middle = low + (high - low) / 2;
        if (holds(middle))
        {
            high = middle;
        }
        else
        {
            low = middle + 1;
        }
    }
    return low;
}

/// A set of PRBs or of CCEs, one bit each.
__extension__ using Mask = unsigned __int128;

/// The mask of `count` PRBs or CCEs from number `first` on.
inline Mask
MaskOf(int first, int count)
{
    return ((Mask{1} << count) - 1) << first;
}

/// The number of bits that are set.
inline int
CountOf(Mask mask)
{
    // Without -mpopcnt the compiler's built-in calls the runtime library, which is slower.
    const auto nibbles = [](uint64_t x) {
        x -= x >> 1 & 0x5555555555555555;
        return (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333);
    };
    const uint64_t sum = nibbles(uint64_t(mask)) + nibbles(uint64_t(mask >> 64));
    return int(
        ((sum & 0x0F0F0F0F0F0F0F0F) + (sum >> 4 & 0x0F0F0F0F0F0F0F0F)) * 0x0101010101010101 >> 56);
}

/// The number of the lowest bit that is set. The mask must not be empty.
inline int
LowestOf(Mask mask)
{
    return uint64_t(mask) != 0 ? __builtin_ctzll(uint64_t(mask))
                               : 64 + __builtin_ctzll(uint64_t(mask >> 64));
}

/// The lowest run of adjacent bits that are set.
inline Mask
LowestRunOf(Mask mask)
{
    return mask & ~(mask + (mask & -mask));
}

/// The first `wanted` adjacent bits of a mask, or its longest run if no run is that long.
inline Mask
AdjacentOf(Mask mask, int wanted)
{
    Mask longest = 0;
    for (; mask != 0; mask &= ~LowestRunOf(mask))
    {
        const Mask run = LowestRunOf(mask);
        if (CountOf(run) >= wanted)
        {
            return MaskOf(LowestOf(run), wanted);
        }
        longest = CountOf(run) > CountOf(longest) ? run : longest;
    }
    return longest;
}

} // namespace ns3::mtc

#endif // MTC_UNITS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_FOOTPRINT_H
#define MTC_FOOTPRINT_H

#include "mtc-frame.h"

#include <tuple>
#include <utility>

namespace ns3::mtc
{

/// A kind of physical resource. A "unit" is one resource of that kind, such as a CCE or a PRB.
enum class Grid : uint8_t
{
    Cce,
    DlPrb,
    UlPrb,
    Ecce,     ///< Unit = 4 x PRB + position in the PRB
    Phich,    ///< Unit = 8 x PHICH group + orthogonal sequence
    Pucch,    ///< Unit = 36 x PRB pair + 12 x orthogonal cover + cyclic shift
    Preamble, ///< Unit = 64 x the PRACH's place in frequency + preamble index
};

/// Adjacent units of one grid in consecutive subframes.
struct Segment
{
    Span span;
    Grid grid{Grid::Cce};
    int firstUnit{0};
    int units{0};
    /// The PRBs over which the ECCEs of a distributed MPDCCH are spread. There are none for any
    /// other segment.
    uint8_t firstSetPrb{0};
    uint8_t setPrbs{0};
    /// The part of its one PRB that a sub-PRB PUSCH has. There are no subcarriers for any other
    /// segment.
    uint8_t firstSubcarrier{0};
    uint8_t subcarriers{0};

    /// Lets a structured binding take the first four fields.
    template <size_t INDEX>
    const auto& get() const
    {
        return std::get<INDEX>(std::tie(span, grid, firstUnit, units));
    }

    bool operator==(const Segment& other) const
    {
        return span == other.span && grid == other.grid && firstUnit == other.firstUnit &&
               units == other.units && firstSubcarrier == other.firstSubcarrier &&
               subcarriers == other.subcarriers;
    }
};

/// The resources that one transmission occupies, in time order and on one grid.
using Footprint = boost::container::small_vector<Segment, 1>;

/// One unit in every subframe of a bundle.
inline Footprint
SpreadUnit(const Bundle& bundle, Grid grid, int unit)
{
    Footprint footprint;
    for (Span run : bundle.Runs())
    {
        footprint.push_back({run, grid, unit, 1});
    }
    return footprint;
}

/// The same CCEs or PRBs in every subframe of a bundle.
inline Footprint
Spread(const Bundle& bundle, Grid grid, Mask units)
{
    Footprint footprint;
    for (Span run : bundle.Runs())
    {
        for (Mask left = units; left != 0; left &= ~LowestRunOf(left))
        {
            footprint.push_back({run, grid, LowestOf(left), CountOf(LowestRunOf(left))});
        }
    }
    return footprint;
}

/// Adds a segment after the last, and joins the two if they make one rectangle.
inline void
Extend(Footprint& footprint, const Segment& segment)
{
    if (!footprint.empty() && footprint.back().span.last + 1 == segment.span.first &&
        footprint.back().firstUnit == segment.firstUnit)
    {
        footprint.back().span.last = segment.span.last;
    }
    else
    {
        footprint.push_back(segment);
    }
}

/// The number of subframes in which a footprint occupies anything.
inline int
SubframesIn(const Footprint& footprint)
{
    int64_t count = 0;
    Subframe last = -1;
    for (const Segment& segment : footprint)
    {
        count +=
            std::exchange(last, segment.span.last) == segment.span.last ? 0 : segment.span.Length();
    }
    return int(count);
}

/// The first `count` subframes of a footprint.
inline Footprint
Head(const Footprint& footprint, int count)
{
    Footprint head;
    Span current;
    for (Segment segment : footprint)
    {
        if (!(segment.span == current) &&
            (count -= int(std::exchange(current, segment.span).Length())) <= 0)
        {
            break;
        }
        segment.span.last = std::min(segment.span.last, segment.span.first + count - 1);
        head.push_back(segment);
    }
    return head;
}

/// What is left of a footprint outside `gap`.
inline Footprint
Without(const Footprint& footprint, Span gap)
{
    Footprint left;
    for (const Segment& s : footprint)
    {
        for (Span part : {Span{s.span.first, std::min(s.span.last, gap.first - 1)},
                          Span{std::max(s.span.first, gap.last + 1), s.span.last}})
        {
            if (part.Length() > 0)
            {
                left.push_back(s);
                left.back().span = part;
            }
        }
    }
    return left;
}

/// From the first subframe of a footprint to its last, gaps included.
inline Span
ExtentOf(const Footprint& footprint)
{
    return {footprint.front().span.first, footprint.back().span.last};
}

} // namespace ns3::mtc

template <>
struct std::tuple_size<ns3::mtc::Segment> : std::integral_constant<size_t, 4>
{
};

template <size_t INDEX>
struct std::tuple_element<INDEX, ns3::mtc::Segment>
    : std::tuple_element<INDEX, const std::tuple<ns3::mtc::Span, ns3::mtc::Grid, int, int>>
{
};

#endif // MTC_FOOTPRINT_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PRACH_H
#define MTC_PRACH_H

#include "mtc-frame.h"

#include "ns3/mtc-settings.h"

#include <array>

namespace ns3::mtc
{

struct CellRules;
struct CeLevelConfig;

/// Subframes from the end of a preamble to the random access response window (TS 36.321 5.1.4).
constexpr int RAR_DELAY = 3;
/// Subframes from the end of a random access response to message 3 (TS 36.213 6.1.1).
constexpr int MSG3_DELAY = 6;

/// The longest ra-ResponseWindowSize and mac-ContentionResolutionTimer of LTE-M.
constexpr int MAX_RAR_WINDOW = 400;
constexpr int MAX_CONTENTION_TIMER = 960;

/// The PRACH of one CE level (PRACH-ParametersCE of TS 36.331).
struct PrachResource
{
    /// The subframes of the first preamble that can start at or after `from` (TS 36.211 5.7.1).
    Bundle NextPreamble(Subframe from) const;

    /// The longest time from the start of one preamble to that of the next.
    int64_t Period() const
    {
        return occasions.LongestWait(startPeriod);
    }

    /// The subframes that one repetition takes (TS 36.211 Table 5.7.1-1).
    int Length() const
    {
        return (format + 3) / 2;
    }

    /// How often one repetition holds the preamble's sequence.
    int Sequences() const
    {
        return format < 2 ? 1 : 2;
    }

    Usable occasions{"0"}; ///< The subframes in which a repetition can begin
    Usable subframes{"0"}; ///< All that the repetitions take
    int format{0};
    int repetitions{1};
    int startPeriod{1}; ///< In occasions
    Mask prbs{0};
    int frequencyIndex{0}; ///< f_id, which counts the cell's PRACHs upwards in frequency
    int firstPreamble{0};
};

/// The PRACH of a cell.
struct Prach
{
    /// A PRACH without occasions, for a cell without random access.
    Prach() = default;
    /// Raises an error if the levels' resources do not fit the cell or each other.
    explicit Prach(const CellRules& cell);

    /// The subframes of a preamble with that number of repetitions on the PRACH of CE level 0.
    Bundle NextPreamble(Subframe from, int repetitions) const
    {
        PrachResource resource = levels[0];
        resource.startPeriod = resource.repetitions = repetitions;
        return resource.NextPreamble(from);
    }

    /// The first unit of Grid::Preamble and the number of a level's preambles; see PreamblesOf().
    std::pair<int, int> UnitsOf(const Settings& settings, int level, bool earlyData) const;

    std::array<PrachResource, CE_LEVELS> levels;
    // These cover all levels that the cell has.
    Usable subframes{"0"};
    Mask prbs{0};
    std::array<Mask, Usable::CYCLE> prbsBySubframe{};
};

/// The first index and the number of a CE level's preambles, either those for early data
/// transmission or the others, if all levels share one PRACH.
std::pair<int, int> PreamblesOf(const Settings& settings, int level, bool earlyData);
/// The RA-RNTI of a preamble that began in subframe `first` (TS 36.321 5.1.4).
uint16_t RaRnti(Subframe first, int frequencyIndex = 0);

/// The longest backoff of a UE that has not yet decoded a random access response.
inline int
InitialBackoffOf(const Settings& settings)
{
    return settings.initialBackoff == AUTO ? settings.backoff : settings.initialBackoff;
}

/// The size of a message 3 with early data at a CE level, in bytes.
int EarlyDataBytesOf(const Settings& settings, int level);

/// The smallest of the standard's `values` that is at least `wanted`, or else the largest.
int StandardValueFor(std::initializer_list<int> values, int64_t wanted);

/// About how long an access takes in an idle cell, for a UE at the edge of the CE level.
Subframe AccessTime(const CellRules& cell, const CeLevelConfig& coverage);

/// The T300 of an access that starts at a CE level, or 0 if there is none.
Subframe T300Of(const CellRules& cell, const CeLevelConfig& coverage);

/// The shortest random access response window, in subframes, that holds a DCI with a given number
/// of repetitions: after every preamble of a CE level (`always`), and after at least one
/// (`sometimes`).
struct WindowNeed
{
    int64_t always;
    int64_t sometimes;
};

WindowNeed RarWindowNeed(const CellRules& cell, const CeLevelConfig& response, int repetitions);

/// The shortest mac-ContentionResolutionTimer within which a DCI for message 4 with Rmax
/// repetitions ends, in an idle cell.
int64_t ShortestContentionTimer(const CeLevelConfig& coverage);

/// The number of consecutive subframes in which system information may fill a narrowband that
/// carries CE traffic.
int SystemInfoPause(const CellRules& cell);

/// Sets the random access response window, the contention resolution timer and the numbers of
/// repetitions of message 3.
/// \param pause see SystemInfoPause()
void SetAccessRules(CeLevelConfig& coverage, const Settings& settings, int pause = 0);

} // namespace ns3::mtc

#endif // MTC_PRACH_H

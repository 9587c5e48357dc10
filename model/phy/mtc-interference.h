// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_INTERFERENCE_H
#define MTC_INTERFERENCE_H

#include "mtc-loads.h"
#include "mtc-medium.h"
#include "mtc-prb-loads.h"

#include "ns3/mtc-network-rules.h"

namespace ns3::mtc
{

/// One subframe of a signal at its receiver.
struct SignalSubframe
{
    Mask prbs{0};
    int units{0};           ///< 0 if the signal is not sent in this subframe
    double interference{0}; ///< mW per resource element, summed over the units
    double elements{0};
    double sinr{0};
};

/// From the first subframe of a signal to its last.
using SignalSubframes = std::vector<SignalSubframe>;

/// Keeps the signals of all cells, and works out the interference between them. Cells of different
/// bandwidths have the same centre frequency.
class Interference
{
  public:
    explicit Interference(const NetworkRules& rules);

    /// Takes a signal, which keeps its address until it is retired.
    Signal& Add(Signal&& signal);
    /// Counts a signal that has ended towards the load of its cell.
    void CountLoad(const Signal& signal);
    /// Destroys a signal. It still interferes with those that it overlapped and that end later.
    void Retire(Signal& signal);

    /// The signals that a cell and its UEs have on one grid of a carrier.
    Medium& MediumOf(uint32_t cellId, int carrier, Grid grid);
    const Medium& MediumOf(uint32_t cellId, int carrier, Grid grid) const;

    /// Sets the signal's mean SINR and its collisions, and fills `subframes` with the details.
    void Assess(Signal& signal, SignalSubframes& subframes) const;
    /// The SINR of the PCFICH in the subframe of a DCI on the EPDCCH.
    double PcfichSinr(const Signal& epdcch) const;
    /// What a UE measures now.
    /// \param gains those of the UE, or null if no other cell reaches it
    Measurement Measure(const Link& link, Db loss, const std::vector<double>* gains);

    /// The longest time that any downlink signal has taken.
    int64_t LongestDownlink() const;

  private:
    /// The number of Medium objects per cell and carrier. Grids whose signals can overlap share
    /// one.
    static constexpr size_t MEDIA = 5;

    struct CellData
    {
        const Carrier* carrier;
        double relativePower; ///< Power per resource element, relative to m_sharedPower
        double dciShare;      ///< The share of its CCEs that the largest DCI takes
    };

    /// What the preambles of one cell that are sent on the same resources have in common.
    struct PrachOccasion
    {
        Span span;
        int ceLevel{NO_LEVEL};
        int frequencyIndex{0};

        template <typename Preamble>
        static PrachOccasion Of(const Preamble& preamble)
        {
            return {preamble.span, preamble.ceLevel, preamble.occupancy[0].firstUnit / PREAMBLES};
        }

        bool operator==(const PrachOccasion& other) const
        {
            return span == other.span && ceLevel == other.ceLevel &&
                   frequencyIndex == other.frequencyIndex;
        }
    };

    void AddOwnCell(Signal& signal, SignalSubframes& subframes) const;
    /// Weakens a PDCCH or PHICH by the PRBs on which CE UEs have the control region.
    void AddControlRegionUsers(const Signal& signal, SignalSubframes& subframes) const;
    void AddOtherCells(const Signal& signal, SignalSubframes& subframes) const;
    /// AddOtherCells() for a preamble.
    void AddOtherPreambles(const Signal& signal, SignalSubframes& subframes) const;
    void AddPreamblesOf(uint32_t cell, const Signal& signal, SignalSubframes& subframes) const;

    std::vector<CellData> m_cells;
    double m_sharedPower;      ///< mW per resource element of a cell without own settings
    bool m_haveOneWidth{true}; ///< Whether the carriers of all cells have the same bandwidth
    Loads m_loads;
    PrbLoads m_prbLoads;
    std::vector<std::array<Medium, MEDIA>> m_media; ///< By carrier, then by cell
    std::array<int64_t, MEDIA> m_longest{};         ///< The longest signal so far in each medium
    /// For each cell, the interference from other cells in the PRACH occasion that ended last.
    mutable std::vector<std::pair<PrachOccasion, SignalSubframes>> m_lastOccasions;
};

} // namespace ns3::mtc

#endif // MTC_INTERFERENCE_H

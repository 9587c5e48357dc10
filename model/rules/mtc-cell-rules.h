// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CELL_RULES_H
#define MTC_CELL_RULES_H

#include "mtc-aggregation.h"
#include "mtc-carrier.h"
#include "mtc-frame.h"
#include "mtc-prach.h"
#include "mtc-pucch.h"

#include "ns3/mtc-settings.h"

namespace ns3::mtc
{

class Reserved;

/// Of a UE that has its control on the MPDCCH.
enum class CeMode
{
    None,
    A,
    B
};

/// What the settings come to for normal UEs, or for one CE level.
struct CeLevelConfig
{
    int level{NO_LEVEL};
    CeMode mode{CeMode::None};
    SearchSpace common{SearchSpace::Own}; ///< Other than Own for messages that nobody acknowledges
    /// The settings that bundles follow. A normal UE has its own, of one repetition and no delay.
    const Settings* scheme{nullptr};
    Counts controlCounts{1};
    Counts dataCounts{1};
    Counts ackCounts{1};
    std::array<Usable, 2> usable; ///< For the PDSCH, and for all of the uplink
    Usable filled;                ///< Those of a PDSCH's subframes in which it is sent
    Usable usableForControl;
    Usable usableForPhich;
    double pdschShare{1};  ///< Of a whole subframe's elements, on average over a bundle
    Usable usableAtCentre; ///< For a PDSCH that must stay out of the way of PBCH copies
    int controlPeriod{1};
    int64_t controlWindow{1}; ///< The longest time from an occasion to the end of its window
    int onDuration{1};        ///< Of connected DRX
    int dataStartOffset{0};
    int dataPeriod{1};
    int grantPeriod{1};
    std::array<int, 2> harqProcesses{};
    int cfi{3}; ///< The one that a CE UE assumes, or the largest that a normal UE meets
    /// Candidates at levels 1 to 16, by ControlMonitoring, on the PDCCH and on the EPDCCH.
    std::array<std::array<std::vector<int>, 2>, 3> candidates;
    std::array<int, 2> maxAggregation{}; ///< On the PDCCH and on the EPDCCH
    std::array<int, 2> maxPrbs{};
    int rxAntennas{1};
    Dbm txPower{0};
    int queueBytes{0};
    std::array<int, 2> widths{~0,
                              ~0}; ///< By direction, a bit for each number of PRBs that it can take
    bool hasUplinkGaps{false};
    double leanestPrb{0}; ///< The fewest elements that a PRB of the MPDCCH has in any subframe
    int rarWindow{0};
    int contentionTimer{0};
    Counts msg3Counts;
};

/// The groups of PRBs that bundles hop between and that presets lie in.
struct Narrowbands
{
    int width{0};
    std::vector<int> firstPrbs;
};

/// What ProtectedPrbs and EpdcchPrbs come to for one cell.
struct PrbRights
{
    Mask open; ///< What it may use for PDSCH and PUSCH
    Mask own;  ///< What other cells leave to it
    Mask epdcch{0};
    std::array<Mask, 2>
        forBundles{}; ///< By direction: what is open, less the EPDCCH if there is room
};

/// Settings that have been completed, checked together and frozen, and what follows from them.
struct CellRules
{
    /// Raises an error if the settings cannot work together.
    explicit CellRules(const Settings& given);
    CellRules(const CellRules&) = delete;
    CellRules& operator=(const CellRules&) = delete;

    /// Null if a UE of that kind is out of coverage at that coupling loss.
    const CeLevelConfig* CoverageAt(bool ce, Db loss) const;
    PrbRights RightsOf(uint32_t cellId, size_t cells) const;

    const Carrier& At(int cfi, int number = 0) const
    {
        return carriers[3 * number + cfi - 1];
    }

    Settings settings;
    Settings normalScheme;
    Settings commonScheme; ///< Of responses and paging
    Aggregation aggregation;
    std::vector<Carrier> carriers;        ///< Each at every CFI
    const Carrier& carrier;               ///< The primary, at the largest CFI that the cell uses
    std::array<double, 2> elementNoise{}; ///< By direction, in mW per resource element
    PucchMap pucch;
    Prach prach;
    Mask systemInfoPrbs{0};          ///< That bundles keep off; Reserved has those of LTE-M
    std::array<Mask, 2> quietPrbs{}; ///< Where a bundle meets neither a broadcast nor the PUCCH
    int ceElements{0};               ///< The most CCEs or ECCEs that bundles may take of a subframe
    std::array<int, 2> cePrbs{};     ///< The same, by direction
    std::array<Narrowbands, 2> narrowbands;
    std::array<CeLevelConfig, 1 + CE_LEVELS> coverages; ///< Normal UEs first
    std::array<CeLevelConfig, CE_LEVELS> responses;
    std::array<CeLevelConfig, CE_LEVELS> pagings;
};

/// A UE's own occasions for scheduling requests.
struct SrConfig
{
    int index{0}; ///< On the PUCCH
    int offset{0};
    int period{0};   ///< 0 if it has none
    int heldFrom{0}; ///< It also holds the unusable subframes from here to `offset`
};

/// What a UE is told in advance of its data in one direction, for a DCI to leave out.
struct Preset
{
    Mask prbs{0};
    int repetitions{1};
    int tbsBits{0};
    int modulation{2};
    int offset{0}; ///< Of its occasions in the grant period
};

/// What the eNB and a UE agreed on when they connected.
struct UeConfig
{
    const CellRules* cell{nullptr};
    const CeLevelConfig* coverage{nullptr};
    uint16_t rnti{0};
    int ackRepetitions{1};
    int pucchOffset{AUTO}; ///< The UE's own CePucchOffset
    ControlMonitoring monitoring{ControlMonitoring::Pdcch};
    Mask epdcchSet{0};                 ///< On the MPDCCH, the UE's narrowband before any hop
    const Reserved* reserved{nullptr}; ///< Null if its cell reserves nothing
    SrConfig request; ///< Only the deprecated NextRequest and RequestPlan read this
    std::array<Preset, 2> presets;

    bool IsCe() const
    {
        return coverage->level != NO_LEVEL;
    }

    bool Monitors(bool epdcch) const
    {
        return monitoring != (epdcch ? ControlMonitoring::Pdcch : ControlMonitoring::Epdcch);
    }

    const Settings& Scheme() const
    {
        return *coverage->scheme;
    }
};

} // namespace ns3::mtc

#endif // MTC_CELL_RULES_H

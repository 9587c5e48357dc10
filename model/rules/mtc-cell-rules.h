// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CELL_RULES_H
#define MTC_CELL_RULES_H

#include "mtc-aggregation.h"
#include "mtc-carrier.h"
#include "mtc-frame.h"
#include "mtc-prach.h"
#include "mtc-pucch.h"
#include "mtc-rss.h"

#include "ns3/mtc-settings.h"

#include <optional>

namespace ns3::mtc
{

class Reserved;

/// The CE mode of a UE that monitors the MPDCCH; None for all other UEs.
enum class CeMode
{
    None,
    A,
    B
};

/// The features of later releases that RRC configures for a connection at one CE level. They apply
/// in the UE-specific search space only.
struct DedicatedFeatures
{
    bool hasLargePuschBlocks{false};
    bool hasTenProcesses{false};
    bool bundlesAcks{false};
    bool restrictsModulation{
        false}; ///< Repeated data uses QPSK, and the PUSCH has eight numbers of repetitions
    bool hasSubPrb{false};
    bool hasUplinkAck{false};
    bool usesControlRegion{false};
    bool interleavesBlocks{false};
    bool bundlesAcksOfDci{false}; ///< Whether the blocks of one DCI can share a HARQ-ACK
    /// By direction, the most transport blocks that one DCI can schedule.
    std::array<int, 2> mostBlocks{1, 1};
    /// The delays of the HARQ-ACK that a DCI can give, in ascending order; empty if it gives none.
    Counts ackDelays;
};

/// The parameters that follow from the settings, for normal UEs or for one CE level.
struct CeLevelConfig
{
    int level{NO_LEVEL};
    CeMode mode{CeMode::None};
    SearchSpace common{SearchSpace::Own}; ///< Access or Paging for messages without HARQ-ACK
    /// The settings that give the timing and signalling. Normal UEs have a separate set, with the
    /// timing of LTE without repetitions.
    const Settings* scheme{nullptr};
    /// The numbers of repetitions that a DCI can have. The last is Rmax.
    Counts controlCounts{1};
    /// The numbers of repetitions that a PDSCH can have.
    Counts dataCounts{1};
    /// The numbers of repetitions that a PUCCH or PHICH can have.
    Counts ackCounts{1};
    /// The subframes that count as repetitions of the PDSCH, and of any uplink channel.
    std::array<Usable, 2> usable;
    /// The subframes of `usable[DOWNLINK]` in which the PDSCH is really sent, and not punctured.
    Usable filled;
    Usable usableForControl;
    Usable usableForPhich;
    /// The mean resource elements of a PDSCH repetition, as a fraction of those of a normal
    /// subframe.
    double pdschShare{1};
    Usable usableAtCentre; ///< `usable[DOWNLINK]` without the subframes that have a PBCH copy
    /// The period of the search space, in subframes.
    int controlPeriod{1};
    int64_t controlWindow{1}; ///< The longest time that one search space can last, in subframes
    int onDuration{1};        ///< The on-duration of connected DRX, in subframes
    int dataStartOffset{0};
    int dataPeriod{1};
    int grantPeriod{1};
    std::array<int, 2> harqProcesses{};
    int cfi{3}; ///< The CFI that a CE UE assumes, or the largest CFI for normal UEs
    /// The numbers of candidates at aggregation levels 1 to 16, indexed first by ControlMonitoring
    /// and then by channel (PDCCH, EPDCCH).
    std::array<std::array<std::vector<int>, 2>, 3> candidates;
    std::array<int, 2> maxAggregation{}; ///< On the PDCCH and on the EPDCCH
    std::array<int, 2> maxPrbs{};
    int rxAntennas{1};
    Dbm txPower{0};
    int queueBytes{0};
    /// By direction, bit n is set if an allocation can have n PRBs.
    std::array<int, 2> widths{~0, ~0};
    bool hasUplinkGaps{false};
    double leanestPrb{0}; ///< The fewest resource elements that an MPDCCH PRB has in any subframe
    int rarWindow{0};
    int contentionTimer{0};
    /// The numbers of repetitions that message 3 can have.
    Counts msg3Counts;
    /// The numbers of repetitions that a PUSCH can have. It is empty if they are `dataCounts`.
    Counts puschCounts;
    Subframe t300{0}; ///< For an access that starts at this level; 0 if there is none
    /// What gives the search space of messages 3 and 4, or null if that is the UE's own.
    const CeLevelConfig* access{nullptr};
    DedicatedFeatures features;

    /// The features that apply to the grants of a search space.
    const DedicatedFeatures& FeaturesIn(SearchSpace space) const
    {
        static const DedicatedFeatures none;
        return space == SearchSpace::Own ? features : none;
    }

    /// The configuration that has the repetitions and the period of a search space.
    const CeLevelConfig& In(SearchSpace space) const
    {
        return space == SearchSpace::Access && access ? *access : *this;
    }

    /// The numbers of repetitions that a PDSCH or PUSCH can have.
    const Counts& DataCounts(Direction direction) const
    {
        return direction == UPLINK && !puschCounts.empty() ? puschCounts : dataCounts;
    }
};

/// The narrowbands that carry CE traffic in one direction. Transmissions hop between them, and
/// preconfigured allocations lie within them.
struct Narrowbands
{
    int width{0};
    std::vector<int> firstPrbs;
    int hops{1}; ///< How many narrowbands a transmission visits
    // These two are set only in LTE-M.
    int hoppingOffset{0};
    std::vector<int> standardPrbs{}; ///< The lowest PRB of every narrowband of the carrier
};

/// The PRBs that one cell may use, as they follow from ProtectedPrbs and EpdcchPrbs.
struct PrbRights
{
    Mask open; ///< The PRBs that the cell may use for the PDSCH and PUSCH
    Mask own;  ///< The cell's protected PRBs, which other cells leave empty
    Mask epdcch{0};
    /// By direction, the PRBs for the data of CE UEs: `open`, without the EPDCCH set if enough PRBs
    /// remain, and without the PUCCH in LTE-M.
    std::array<Mask, 2> forBundles{};
};

/// The settings of a cell with `auto` resolved, checked against each other and frozen, and the
/// layout that follows from them.
struct CellRules
{
    /// Raises an error if the settings cannot work together.
    explicit CellRules(const Settings& given);
    CellRules(const CellRules&) = delete;
    CellRules& operator=(const CellRules&) = delete;

    /// The configuration of a CE UE or a normal UE at that coupling loss; null if the UE is out of
    /// coverage.
    const CeLevelConfig* CoverageAt(bool ce, Db loss) const;
    /// The PRBs that the cell `cellId` may use in a network of `cells` cells.
    PrbRights RightsOf(uint32_t cellId, size_t cells) const;

    /// The layout of carrier `number` at that CFI.
    const Carrier& At(int cfi, int number = 0) const
    {
        return carriers[4 * number + cfi];
    }

    Settings settings;
    /// The timing and signalling of normal UEs.
    Settings normalScheme;
    Settings commonScheme; ///< The timing and signalling of random access responses and paging
    /// With semi-persistent grants, the settings of CE mode B, which has none.
    std::optional<Settings> modeBScheme;
    Aggregation aggregation;
    std::vector<Carrier> carriers;        ///< Every carrier at each CFI; see At()
    const Carrier& carrier;               ///< The primary, at the largest CFI that the cell uses
    std::array<double, 2> elementNoise{}; ///< By direction, in mW per resource element
    PucchMap pucch;
    Prach prach;
    Rss rss;
    /// The PRBs of the system information without an MPDCCH, which CE UEs avoid. With an MPDCCH,
    /// Reserved has them.
    Mask systemInfoPrbs{0};
    /// By direction, the PRBs that never carry the PBCH, `systemInfoPrbs` or the PUCCH.
    std::array<Mask, 2> quietPrbs{};
    int ceElements{0}; ///< The most CCEs or ECCEs that CE UEs may use in a subframe
    /// By direction, the most PRBs that CE UEs may use in a subframe.
    std::array<int, 2> cePrbs{};
    std::array<Narrowbands, 2> narrowbands;
    /// Normal UEs first, and then each CE level.
    std::array<CeLevelConfig, 1 + CE_LEVELS> coverages;
    /// The configuration of each CE level's random access responses.
    std::array<CeLevelConfig, CE_LEVELS> responses;
    std::array<CeLevelConfig, CE_LEVELS> pagings;
};

/// The PUCCH resource and the occasions of a UE's scheduling requests.
struct SrConfig
{
    int index{0}; ///< The PUCCH resource index
    int offset{0};
    int period{0};   ///< In subframes; 0 if the UE has no scheduling request resource
    int heldFrom{0}; ///< The UE also holds the invalid subframes from this one up to `offset`
};

/// The format of a UE's data in one direction as RRC has configured it, which a DCI can then omit.
struct Preset
{
    Mask prbs{0};
    int repetitions{1};
    int tbsBits{0};
    int modulation{2};
    int offset{0}; ///< The subframe within the grant period in which the configured grant occurs
};

/// The configuration of one UE, which the eNB and the UE share from connection setup on.
struct UeConfig
{
    const CellRules* cell{nullptr};
    const CeLevelConfig* coverage{nullptr};
    uint16_t rnti{0};
    int ackRepetitions{1};
    int pucchOffset{AUTO}; ///< The UE's own CePucchOffset
    ControlMonitoring monitoring{ControlMonitoring::Pdcch};
    /// The PRBs of the EPDCCH set; on the MPDCCH, the UE's narrowband before hopping.
    Mask epdcchSet{0};
    /// The narrowband of the MPDCCH for messages 3 and 4; 0 if it is `epdcchSet`.
    Mask accessNarrowband{0};
    const Reserved* reserved{nullptr}; ///< Null if its cell reserves nothing
    SrConfig request; ///< Only the deprecated NextRequest and RequestPlan read this
    std::array<Preset, 2> presets;
    Subframe drxStartOffset{AUTO}; ///< If it is AUTO, NextAwake() works it out each time

    bool IsCe() const
    {
        return coverage->level != NO_LEVEL;
    }

    /// The PRBs of a search space on the EPDCCH or MPDCCH, before hopping.
    Mask PrbsOf(SearchSpace space) const
    {
        return space == SearchSpace::Access && accessNarrowband != 0 ? accessNarrowband : epdcchSet;
    }

    /// Whether the UE monitors the EPDCCH or MPDCCH (`epdcch` true), or the PDCCH (false).
    bool Monitors(bool epdcch) const
    {
        return monitoring != (epdcch ? ControlMonitoring::Pdcch : ControlMonitoring::Epdcch);
    }

    /// The settings that give the UE's timing and signalling.
    const Settings& Scheme() const
    {
        return *coverage->scheme;
    }
};

} // namespace ns3::mtc

#endif // MTC_CELL_RULES_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DCI_H
#define MTC_DCI_H

#include "mtc-cell-rules.h"
#include "mtc-records.h"

namespace ns3::mtc
{

/// The part of one PRB that a sub-PRB PUSCH has (TS 36.213 8.1.6).
struct SubPrbAllocation
{
    uint8_t subcarriers{0}; ///< 6, 3 or 2; 0 for whole PRBs
    uint8_t resourceUnits{0};
    uint8_t firstSubcarrier{0};

    explicit operator bool() const
    {
        return subcarriers > 0;
    }
};

/// What the first block of an idle UE carries besides its RRC message.
enum class EarlyData : uint8_t
{
    None,
    InMessage3,
    OnPur,
};

/// What a DCI tells a UE.
struct Grant
{
    enum Kind : uint8_t
    {
        DATA,
        ACTIVATE, ///< Activates a semi-persistent grant
        RELEASE,
        HARQ_ACK, ///< Acknowledges a PUSCH (TS 36.213 8.0)
        FALLBACK, ///< Tells a UE that its transmission using PUR has failed
    };

    Mask prbs{0}; ///< The allocation before frequency hopping
    /// The first subframe of the DCI, or the occasion of a configured or semi-persistent grant.
    Subframe start{0};
    Kind kind{DATA};
    Direction direction{DOWNLINK};
    SearchSpace space{SearchSpace::Own};
    /// Asks the UE to report the repetitions that it needed for the PDSCH.
    bool asksForReport{false};
    /// Asks the UE to report the repetitions that it needed for DCIs.
    bool asksForControlReport{false};
    bool onEpdcch{false};
    int cfi{3};        ///< The CFI of the DCI's subframe, or the one that a CE UE assumes
    int pucchShift{0}; ///< The HARQ-ACK resource offset field
    int process{0};
    uint32_t block{0}; ///< Counts a flow's transport blocks, in place of the new data indicator
    /// 0 for an occasion of a configured or semi-persistent grant, which has no DCI.
    int controlRepetitions{1};
    int dataRepetitions{1};
    int tbsBits{0};
    int modulation{2}; ///< Bits per symbol
    int dmrsShift{0};  ///< The cyclic shift of the PUSCH's DMRS, which selects the PHICH resource
    int8_t carrier{0}; ///< The carrier of the data
    /// Subframes from `start` to the data, if the DCI names the data's subframe; otherwise 0.
    int8_t dataDelay{0};
    /// Whether the PDSCH of an LTE-M UE leaves the narrowband of its search space, which the UE
    /// then does not monitor.
    bool leavesNarrowband{false};
    int8_t part{0};     ///< The index of this subframe or block among those that one DCI schedules
    int8_t blocks{1};   ///< The transport blocks that the DCI of an LTE-M UE schedules
    int8_t ackDelay{0}; ///< The HARQ-ACK delay field, in subframes; 0 if the DCI has none
    /// If the HARQ-ACK is bundled, the number of this block within its bundle, from 1; otherwise 0.
    int8_t bundled{0};
    SubPrbAllocation subPrb;
    EarlyData earlyData{EarlyData::None};

    /// Whether the DCI answers a PUSCH, and is itself followed by nothing.
    bool IsFeedback() const
    {
        return kind == HARQ_ACK || kind == FALLBACK;
    }
};

/// Bits of a field that tells `choices` values apart.
inline int
FieldBits(size_t choices)
{
    return choices <= 1 ? 0 : 64 - __builtin_clzll(choices - 1);
}

/// The index of `count` in `counts`.
int IndexOf(const Counts& counts, int count);

/// The payload in bits of a DCI that is sent `repetitions` times.
int DciBits(const UeConfig& ue,
            Direction direction,
            int repetitions,
            bool onEpdcch,
            SearchSpace space = SearchSpace::Own);
/// Whether the DCI has a HARQ-ACK resource offset field.
bool HasPucchIndicator(const UeConfig& ue, bool onEpdcch);

/// The CFI that gives the starting symbol of a grant's EPDCCH and PDSCH.
int StartCfi(const UeConfig& ue, bool onEpdcch, int cfi);

/// The same for the EPDCCH or MPDCCH of a grant.
inline int
ControlCfi(const UeConfig& ue, const Grant& grant)
{
    return ue.coverage->FeaturesIn(grant.space).usesControlRegion
               ? NO_CONTROL_REGION
               : StartCfi(ue, grant.onEpdcch, grant.cfi);
}

/// The CFI that gives the starting symbol of a grant's PDSCH. With cross-carrier scheduling the
/// starting symbol is fixed.
int DataCfi(const UeConfig& ue, const Grant& grant);

inline const Carrier&
DataCarrier(const UeConfig& ue, const Grant& grant)
{
    return ue.cell->At(DataCfi(ue, grant), grant.carrier);
}

inline int
ControlCarrier(const UeConfig& ue, const Grant& grant)
{
    return ue.cell->aggregation.ControlCarrier(grant.carrier);
}

inline PhyChannel
ControlChannel(const UeConfig& ue, bool onEpdcch)
{
    return !onEpdcch                           ? PhyChannel::Pdcch
           : ue.coverage->mode == CeMode::None ? PhyChannel::Epdcch
                                               : PhyChannel::Mpdcch;
}

/// Whether the UE can act on a grant only if it has read the PCFICH.
bool NeedsPcfich(const UeConfig& ue, const Grant& grant);

/// How many RNTIs a UE needs: one for each number of DCI repetitions with
/// RepetitionIndication=Rnti, and otherwise one.
int RntisPerUe(const CeLevelConfig& coverage);
/// The RNTI of a DCI with that number of repetitions.
uint16_t ControlRnti(const UeConfig& ue, int repetitions);

/// The number of repetitions that a UE believes a DCI to have, if it was sent with `sent` and the
/// UE first decodes it after `decodedAfter`.
int AssumedCount(const CeLevelConfig& coverage, int sent, int decodedAfter);
/// Whether AssumedCount() is always the number of repetitions that was sent.
bool KnowsCount(const CeLevelConfig& coverage);

} // namespace ns3::mtc

#endif // MTC_DCI_H

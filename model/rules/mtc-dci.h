// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_DCI_H
#define MTC_DCI_H

#include "mtc-cell-rules.h"
#include "mtc-records.h"

namespace ns3::mtc
{

/// What a DCI tells a UE.
struct Grant
{
    enum Kind : uint8_t
    {
        DATA,
        ACTIVATE, ///< A semi-persistent grant
        RELEASE,
    };

    Mask prbs{0};      ///< Before any hop
    Subframe start{0}; ///< Of the control bundle, or the occasion of a standing grant
    Kind kind{DATA};
    Direction direction{DOWNLINK};
    SearchSpace space{SearchSpace::Own};
    bool asksForReport{false};
    bool asksForControlReport{false};
    bool onEpdcch{false};
    int cfi{3};        ///< Of its subframe, or as a CE UE assumes it
    int pucchShift{0}; ///< The field of the DCI that moves its PUCCH resource
    int process{0};
    uint32_t block{0}; ///< Counts a flow's transport blocks, in place of the new data indicator
    int controlRepetitions{1}; ///< 0 for a standing grant
    int dataRepetitions{1};
    int tbsBits{0};
    int modulation{2};   ///< Bits per symbol
    int dmrsShift{0};    ///< Moves the PHICH
    int8_t carrier{0};   ///< Of the data
    int8_t dataDelay{0}; ///< From `start`, if the DCI names the data's subframe
    int8_t part{0};      ///< Counts the subframes that one DCI grants
};

/// Bits of a field that tells `choices` values apart.
inline int
FieldBits(size_t choices)
{
    return choices <= 1 ? 0 : 64 - __builtin_clzll(choices - 1);
}

/// The place of `count` among `counts`.
int IndexOf(const Counts& counts, int count);

/// The payload of a DCI that is sent `repetitions` times.
int DciBits(const UeConfig& ue,
            Direction direction,
            int repetitions,
            bool onEpdcch,
            SearchSpace space = SearchSpace::Own);
/// Whether the DCI has a field that moves the PUCCH resource that its first ECCE points to.
bool HasPucchIndicator(const UeConfig& ue, bool onEpdcch);

/// The CFI after whose region a grant's EPDCCH and PDSCH begin.
int StartCfi(const UeConfig& ue, bool onEpdcch, int cfi);
/// The same for a grant's PDSCH. One that is granted from another carrier has a fixed start.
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

int RntisPerUe(const CeLevelConfig& coverage);
/// The RNTI under which a DCI of that length is sent.
uint16_t ControlRnti(const UeConfig& ue, int repetitions);

/// The count that a UE takes a control bundle to have, if it first decodes it after `decodedAfter`.
int AssumedCount(const CeLevelConfig& coverage, int sent, int decodedAfter);
/// Whether that is always the count that was sent.
bool KnowsCount(const CeLevelConfig& coverage);

} // namespace ns3::mtc

#endif // MTC_DCI_H

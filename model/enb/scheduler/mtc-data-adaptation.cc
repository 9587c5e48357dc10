// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-data-adaptation.h"

#include "mtc-bler-cache.h"

#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-link-budget.h"
#include "ns3/mtc-presets.h"
#include "ns3/mtc-quality-report.h"
#include "ns3/mtc-rlc-am.h"
#include "ns3/mtc-sub-prb.h"

#include <algorithm>

namespace ns3::mtc
{
namespace
{

/// A smaller transport block would hold only headers.
constexpr int MIN_BLOCK_BITS = 56;
/// The TBS index of MCS 15, the highest MCS of category M1.
constexpr int MAX_CE_TBS_INDEX = 14;
/// The cost of keeping a UE awake for one subframe, in time and battery, expressed in PRBs.
constexpr double PRBS_PER_SUBFRAME_AWAKE = 2;

} // namespace

DataFormat
SmallestBlock(DataFormat shape)
{
    const int index = FirstWhere(0, MAX_TBS_INDEX, [&](int i) {
        return BlockBits(i, shape.prbs) >= MIN_BLOCK_BITS;
    });
    shape.tbsBits = BlockBits(index, shape.prbs);
    shape.modulation = 2;
    return shape;
}

double
DataAdaptation::Elements(Direction direction, int prbs, int cfi) const
{
    return prbs * (direction == DOWNLINK
                       ? m_ue->cell->At(cfi == AUTO ? m_ue->coverage->cfi : cfi).elementsPerPrb *
                             m_ue->coverage->pdschShare
                       : PUSCH_ELEMENTS_PER_PRB);
}

double
DataAdaptation::Elements(Direction direction, const DataFormat& format) const
{
    return format.subPrb ? PuschElements(1, format.subPrb.subcarriers)
                         : Elements(direction, format.prbs);
}

EffectiveResources
DataAdaptation::ResourcesOf(Direction direction, const DataFormat& format) const
{
    const EffectiveResources usual =
        m_margins->rooms.Usual(*m_ue,
                               DataChannel(direction),
                               format.subPrb ? format.sent : format.repetitions,
                               m_expectsWorst);
    return {usual.share * m_shortfall.share,
            std::min<double>(usual.window, format.sent) * m_shortfall.window};
}

DataAdaptation
DataAdaptation::In(EffectiveResources actual, Direction direction, const DataFormat& format) const
{
    const EffectiveResources expected = ResourcesOf(direction, format);
    DataAdaptation copy = *this;
    copy.m_shortfall.share *= actual.share / expected.share;
    copy.m_shortfall.window *= std::min(actual.window / expected.window, 1.0);
    return copy;
}

DataAdaptation
DataAdaptation::AtWorst() const
{
    DataAdaptation copy = *this;
    copy.m_expectsWorst = true;
    return copy;
}

bool
DataAdaptation::FallsShort(EffectiveResources actual,
                           Direction direction,
                           const DataFormat& format) const
{
    return actual.IsLessThan(ResourcesOf(direction, format)) &&
           !In(actual, direction, format).Suffices(direction, format, format.sent);
}

DataAdaptation::Trial
DataAdaptation::DataTrial(Direction direction, const DataFormat& format, double elements) const
{
    const EffectiveResources resources = ResourcesOf(direction, format);
    elements *= resources.share;
    const bool fits =
        format.tbsBits + 24 <= MAX_CODE_RATE * elements * format.sent * format.modulation;
    Block block{DataChannel(direction),
                format.tbsBits,
                format.modulation,
                RxAntennas(*m_ue, direction)};
    block.window = Rounded(resources.window);
    block.subcarriers = format.subPrb.subcarriers;
    const Db special = format.eighths < 8 ? m_specialOffset - m_dataOffset[DOWNLINK] : 0;
    return {block,
            format.prbs,
            direction == UPLINK ? SentRepetitions(*m_ue->coverage, format.sent) : format.sent,
            fits ? elements : 0,
            Sinr(block.channel, format.prbs, format.sent, block.subcarriers) + format.boost +
                special};
}

bool
DataAdaptation::Suffices(Direction direction, DataFormat format, int sent) const
{
    format.sent = sent;
    return DataTrial(direction, format, Elements(direction, format))
        .Meets(m_ue->cell->settings.targetBler);
}

bool
DataAdaptation::IsSizedForTriplePrbs(Direction direction, const DataFormat& shape) const
{
    // A PUSCH in CE mode B takes its block size from three times its PRBs. Outside LTE-M, so does
    // any transmission with many repetitions on few PRBs.
    const CeMode mode = m_ue->coverage->mode;
    return mode == CeMode::None ? shape.prbs <= 2 && shape.repetitions >= 4
                                : mode == CeMode::B && direction == UPLINK;
}

int
DataAdaptation::TopIndex(Direction direction, const DataFormat& shape) const
{
    return IsSizedForTriplePrbs(direction, shape) ? 10
           : m_ue->coverage->mode == CeMode::B    ? 9
           : m_ue->IsCe()                         ? MAX_CE_TBS_INDEX
                                                  : MAX_TBS_INDEX;
}

inline DataFormat
DataAdaptation::WithIndex(Direction direction, DataFormat shape, int index) const
{
    const bool tripled = IsSizedForTriplePrbs(direction, shape);
    shape.tbsBits =
        BlockBits(index, tripled ? 3 * shape.prbs : std::max(shape.prbs * shape.eighths / 8, 1));
    shape.modulation = tripled ? 2 : ModulationAt(direction, index);
    return shape;
}

int
DataAdaptation::TopMcs(Direction direction, const DataFormat& shape) const
{
    if (shape.subPrb)
    {
        // CE mode B has no block of 1,000 bits.
        return m_ue->coverage->mode == CeMode::B && shape.subPrb.resourceUnits == 4 ? 6 : 7;
    }
    return direction == UPLINK && Features().hasLargePuschBlocks ? HIGHEST_LARGE_MCS
                                                                 : TopIndex(direction, shape);
}

inline DataFormat
DataAdaptation::WithMcs(Direction direction, DataFormat shape, int mcs) const
{
    if (shape.subPrb)
    {
        shape.tbsBits = SubPrbBlockSizes(shape.subPrb.resourceUnits)[mcs];
        shape.modulation = shape.subPrb.subcarriers == 2 ? 1 : 2;
        return shape;
    }
    const DedicatedFeatures& features = Features();
    if (direction == UPLINK && features.hasLargePuschBlocks)
    {
        const auto [index, modulation] = LargePuschMcs(mcs);
        shape.tbsBits = BlockBits(index, shape.prbs);
        shape.modulation = modulation;
    }
    else
    {
        shape = WithIndex(direction, shape, mcs);
    }
    if (features.restrictsModulation && shape.repetitions > 1)
    {
        // The DCI overrides the modulation of a PUSCH where QPSK leaves a code rate of 2/3 or less.
        const int codedBits = 2 * shape.repetitions * PuschElements(shape.prbs, 0);
        shape.modulation =
            direction == DOWNLINK || 3 * shape.tbsBits <= 2 * codedBits ? 2 : shape.modulation;
    }
    return shape;
}

template <typename Visit>
void
DataAdaptation::ForShapes(Direction direction, int repetitions, bool withSubPrb, Visit visit) const
{
    const CeLevelConfig& c = *m_ue->coverage;
    const SubPrbSubcarriers only =
        withSubPrb ? c.scheme->subPrbSubcarriers : SubPrbSubcarriers::Auto;
    for (int prbs = 1; prbs <= c.maxPrbs[direction] && only == SubPrbSubcarriers::Auto; ++prbs)
    {
        if (c.widths[direction] >> prbs & 1)
        {
            visit(DataFormat{prbs, repetitions, repetitions},
                  repetitions * (prbs + PRBS_PER_SUBFRAME_AWAKE));
        }
    }
    if (!withSubPrb)
    {
        return;
    }
    // Two subcarriers serve only the UE's amplifier, of which link adaptation knows nothing.
    static const Counts WIDTHS[] = {{3, 6}, {6}, {3}, {2}};
    for (int subcarriers : WIDTHS[size_t(only)])
    {
        const double share = double(AllocatedSubcarriers(subcarriers)) / SUBCARRIERS_PER_PRB;
        for (int units = c.mode == CeMode::A ? 1 : 2; units <= 4; units *= 2)
        {
            DataFormat shape{1, repetitions};
            shape.subPrb = {uint8_t(subcarriers), uint8_t(units)};
            shape.sent = BlockSubframes(shape.subPrb, repetitions);
            if (shape.sent <= std::max(repetitions, c.mode == CeMode::A ? 32 : 2048))
            {
                visit(shape, shape.sent * (share + PRBS_PER_SUBFRAME_AWAKE));
            }
        }
    }
}

template <typename Fill>
DataFormat
DataAdaptation::ChooseSingle(Direction direction,
                             const Counts& counts,
                             Fill fill,
                             bool withSubPrb) const
{
    DataFormat best;
    double leastCost = INFINITY;
    boost::container::small_vector<DataFormat, 48> failing;
    for (int repetitions : counts)
    {
        ForShapes(direction, repetitions, withSubPrb, [&](const DataFormat& shape, double cost) {
            const DataFormat format = cost < leastCost ? fill(shape) : DataFormat();
            if (format.prbs == 0 || format.tbsBits > m_ue->Scheme().ceMaxBlockBits)
            {
                return;
            }
            if (Suffices(direction, format, format.sent))
            {
                leastCost = cost;
                best = format;
            }
            else
            {
                failing.push_back(format);
            }
        });
    }
    if (best.prbs > 0 || failing.empty())
    {
        return best;
    }
    // If all formats have an error rate near 1, the one with the most energy has the best chance.
    const auto errors = [&](const DataFormat& format) {
        return DataTrial(direction, format, Elements(direction, format)).ErrorRate() +
               1e-3 / (format.repetitions * (direction == DOWNLINK ? format.prbs : 1));
    };
    return *std::min_element(
        failing.begin(),
        failing.end(),
        [&](const DataFormat& a, const DataFormat& b) { return errors(a) < errors(b); });
}

DataFormat
DataAdaptation::ChooseWhole(Direction direction,
                            int bytes,
                            const Counts& counts,
                            int topIndex) const
{
    return AtWorst().ChooseSingle(direction, counts, [&](const DataFormat& shape) {
        const int top = std::min(topIndex, TopIndex(direction, shape));
        const int index = FirstWhere(0, top, [&](int i) {
            return WithIndex(direction, shape, i).tbsBits >= 8 * bytes;
        });
        return index > top ? DataFormat() : WithIndex(direction, shape, index);
    });
}

DataFormat
DataAdaptation::ChooseForSize(Direction direction, int tbsBits, const Counts& counts) const
{
    return AtWorst().ChooseSingle(direction, counts, [=](DataFormat shape) {
        shape.tbsBits = tbsBits;
        return shape;
    });
}

DataFormat
DataAdaptation::ChooseResponse(int bytes) const
{
    const CeLevelConfig& c = *m_ue->coverage;
    if (c.mode != CeMode::A)
    {
        return ChooseWhole(DOWNLINK, bytes, c.dataCounts);
    }
    // DCI format 6-1A takes the size from the column of 2 or 3 PRBs (TS 36.212 5.3.3.1.12).
    constexpr int HIGHEST_INDEX = 15;
    int bits = std::numeric_limits<int>::max();
    for (int column : {2, 3})
    {
        const int index =
            FirstWhere(0, HIGHEST_INDEX, [=](int i) { return BlockBits(i, column) >= 8 * bytes; });
        bits = index > HIGHEST_INDEX ? bits : std::min(bits, BlockBits(index, column));
    }
    return ChooseForSize(DOWNLINK, bits, c.dataCounts);
}

DataFormat
DataAdaptation::ChooseMessage3(bool earlyData) const
{
    const CeLevelConfig& c = *m_ue->coverage;
    const Settings& s = m_ue->Scheme();
    const bool asksForLongReport =
        s.CellFeatures().qualityReport && s.qualityReportBits == 4 && c.mode != CeMode::None;
    const int request = s.messageBytes[size_t(RrcMessage::Request)] + BSR_BYTES +
                        (asksForLongReport ? QualityReport::BYTES : 0);
    const int withData = EarlyDataBytesOf(s, c.level);
    // The grant in a random access response has only the lowest TBS indices (TS 36.213 6.2).
    DataFormat format =
        !earlyData ? ChooseWhole(UPLINK, request, c.msg3Counts, c.mode == CeMode::B ? 3 : 7)
        : c.mode == CeMode::None ? ChooseWhole(UPLINK, withData, c.msg3Counts)
                                 : ChooseForSize(UPLINK, 8 * withData, c.msg3Counts);
    format.earlyData = earlyData ? EarlyData::InMessage3 : EarlyData::None;
    return format.prbs > 0 ? format : ChooseWhole(UPLINK, request, c.msg3Counts);
}

DataFormat
DataAdaptation::ChoosePur(int bytes, int mostPrbs) const
{
    const CeLevelConfig& c = *m_ue->coverage;
    DataFormat format;
    for (bytes = std::min(bytes, c.scheme->ceMaxBlockBits / 8); format.prbs == 0 && bytes > 0;
         --bytes)
    {
        const auto fill = [&](const DataFormat& shape) {
            const int top = TopMcs(UPLINK, shape);
            const int mcs = FirstWhere(0, top, [&](int i) {
                return WithMcs(UPLINK, shape, i).tbsBits >= 8 * bytes;
            });
            return mcs > top || shape.prbs > mostPrbs ? DataFormat() : WithMcs(UPLINK, shape, mcs);
        };
        format = AtWorst().ChooseSingle(UPLINK, c.DataCounts(UPLINK), fill, c.features.hasSubPrb);
    }
    format.earlyData = EarlyData::OnPur;
    return format;
}

DataFormat
DataAdaptation::Largest(Direction direction, int bytes, DataFormat shape, double elements) const
{
    const auto at = [&](int index) { return WithMcs(direction, shape, index); };
    const int top = TopMcs(direction, shape);
    const int mostBits = direction == UPLINK && Features().hasLargePuschBlocks
                             ? LARGE_PUSCH_BITS
                             : m_ue->Scheme().ceMaxBlockBits;
    const int enough = FirstWhere(0, top - 1, [&](int index) {
        return at(index).tbsBits >= std::max(8 * int64_t(bytes), int64_t(MIN_BLOCK_BITS));
    });

    const auto fails = [&](int index) {
        const DataFormat format = at(index);
        return (m_ue->IsCe() && format.tbsBits > mostBits) ||
               !DataTrial(direction, format, elements).Meets(m_ue->cell->settings.targetBler);
    };
    const int index = fails(enough) ? FirstWhere(0, enough - 1, fails) - 1 : enough;
    const DataFormat largest = index >= 0 ? at(index) : DataFormat();
    return largest.tbsBits >= MIN_BLOCK_BITS ? largest : DataFormat();
}

/// The format for a normal UE: the fewest PRBs that carry all of `bytes`, or else those that carry
/// the most.
DataFormat
DataAdaptation::Narrowest(Direction direction, int bytes, int cfi) const
{
    const auto on = [&](int prbs) {
        prbs = direction == UPLINK ? PuschWidth(prbs) : prbs;
        return Largest(direction, bytes, {prbs}, Elements(direction, prbs, cfi));
    };
    int widest = m_ue->coverage->maxPrbs[direction];
    DataFormat most = on(widest);
    // A UE at maximum power gains little from more PRBs, so fewer are used if they carry nearly as
    // much.
    const bool limited =
        direction == UPLINK && Sinr(PhyChannel::Pusch, widest) < Sinr(PhyChannel::Pusch, 1);
    for (int prbs = widest * 2 / 3; limited && prbs > 0; prbs = prbs * 2 / 3)
    {
        const DataFormat narrower = on(prbs);
        if (narrower.tbsBits < 0.8 * most.tbsBits)
        {
            break;
        }
        most = narrower;
        widest = prbs;
    }
    if (most.tbsBits / 8 < bytes)
    {
        return most;
    }
    return on(FirstWhere(1, widest - 1, [&](int prbs) { return on(prbs).tbsBits / 8 >= bytes; }));
}

/// The format for a CE UE: the PRBs and repetitions at which all of `bytes` costs the fewest
/// resources.
DataFormat
DataAdaptation::Cheapest(Direction direction, int bytes, const Counts& counts, Db boost) const
{
    const ControlFormat control = ChooseControl(direction);
    const double controlPrbs = control.aggregation[0] * ELEMENTS_PER_CCE / Elements(DOWNLINK, 1) +
                               double(control.aggregation[1]) / ECCES_PER_PRB;
    const Settings& scheme = m_ue->Scheme();
    const int pauses =
        (direction == DOWNLINK ? scheme.pdschDelay : scheme.puschDelay) + 2 * scheme.ackDelay;
    const double perBlock =
        control.repetitions * controlPrbs +
        (control.repetitions + m_ue->ackRepetitions + pauses) * PRBS_PER_SUBFRAME_AWAKE;

    DataFormat best;

    double leastCost = INFINITY;
    for (int repetitions : counts)
    {
        ForShapes(direction,
                  repetitions,
                  direction == UPLINK && Features().hasSubPrb,
                  [&](DataFormat shape, double ofData) {
                      const double cost = perBlock + ofData;
                      shape.boost = boost;
                      const DataFormat format =
                          cost < leastCost
                              ? Largest(direction, bytes, shape, Elements(direction, shape))
                              : DataFormat();
                      if (format.prbs == 0)
                      {
                          return;
                      }
                      // Each further block repeats the headers, which `bytes` counts once.
                      const int headers = MIN_BLOCK_BITS / 8 - 2;
                      const int carried = format.tbsBits / 8 - headers;
                      const int blocks = std::max((bytes - headers + carried - 1) / carried, 1);
                      if (blocks * cost < leastCost)
                      {
                          leastCost = blocks * cost;
                          best = format;
                      }
                  });
    }
    return best.prbs > 0 ? best : MostRobust(direction, counts.back(), boost);
}

/// The format if none meets the target: the smallest block with the most energy. HARQ does the
/// rest.
DataFormat
DataAdaptation::MostRobust(Direction direction, int repetitions, Db boost) const
{
    if (direction == UPLINK && Features().hasSubPrb)
    {
        // Fewer subcarriers have the same energy, and leave the rest of the PRB to other UEs.
        DataFormat robust;
        ForShapes(UPLINK, repetitions, true, [&](const DataFormat& shape, double) {
            const bool isSmallest = robust.prbs == 0 && shape.subPrb.resourceUnits == 2;
            robust = isSmallest ? WithMcs(UPLINK, shape, 0) : robust;
        });
        return robust;
    }
    const int prbs =
        direction == UPLINK ? 1 : std::min(m_ue->coverage->maxPrbs[DOWNLINK], NARROWBAND_PRBS);
    return SmallestBlock({prbs, repetitions, repetitions, boost});
}

DataFormat
DataAdaptation::ChoosePreset(Direction direction) const
{
    // A configured grant is never corrected later, and its transmissions are not soft combined.
    const Settings& scheme = m_ue->Scheme();
    const Db allowed = m_margins->OfMeasurement(DataChannel(direction), true, 1);
    const bool fixed = scheme.grant != GrantScheme::Dynamic && LengthIsPreset(scheme, direction);
    return (fixed ? AtWorst() : *this)
        .Cheapest(direction,
                  scheme.presetBytes,
                  m_ue->coverage->DataCounts(direction),
                  scheme.HasConfiguredGrants()
                      ? std::min(allowed - 2 * scheme.measurementError, 0.0)
                      : 0);
}

DataFormat
DataAdaptation::ChooseData(Direction direction, int bytes, Db boost, int cfi) const
{
    if (!m_ue->IsCe())
    {
        const DataFormat format = Narrowest(direction, bytes, cfi);
        return format.prbs > 0 ? format : MostRobust(direction, 1, 0);
    }
    const Settings& scheme = m_ue->Scheme();
    const Preset& preset = m_ue->presets[direction];
    const Counts counts = LengthIsPreset(scheme, direction) ? Counts{preset.repetitions}
                                                            : m_ue->coverage->DataCounts(direction);
    DataFormat format{CountOf(preset.prbs), 1, 1, boost, preset.tbsBits, preset.modulation};
    const auto suffices = [&](int sent) { return Suffices(direction, format, sent); };
    if (scheme.grant == GrantScheme::Dynamic)
    {
        format = Cheapest(direction, bytes, counts, boost);
    }
    else
    {
        format.sent = format.repetitions =
            *std::find_if(counts.begin(), counts.end() - 1, suffices);
    }
    if (direction == DOWNLINK && scheme.StopsEarly())
    {
        format.sent = FirstWhere(std::clamp(scheme.minRepetitions, 1, format.repetitions),
                                 format.repetitions - 1,
                                 suffices);
    }
    return format;
}

void
DataAdaptation::NoteNeeds(const RepetitionReportElement& report)
{
    const auto [least, most] = SinrRange(
        report,
        {PhyChannel::Pdsch, report.tbsBits, report.modulation, m_ue->coverage->rxAntennas},
        report.prbs,
        report.elements > 0 ? report.elements : Elements(DOWNLINK, report.prbs));
    // The report reflects the mean channel and includes the power boost, and it has no margins.
    const Db expected = Sinr(PhyChannel::Pdsch, 1) + m_margins->Of(PhyChannel::Pdsch, true, 1) +
                        m_margins->OfMeasurement(PhyChannel::Pdsch, true, 1) -
                        m_dataOffset[DOWNLINK] + report.boost;
    // A report on a few blocks is uncertain, because of both noise and fading.
    constexpr Db NOISE_UNCERTAINTY = 1;
    const Db fading = m_margins->Of(PhyChannel::Pdsch, true, int(report.mean));
    const Db uncertainty = (NOISE_UNCERTAINTY + fading) / std::sqrt(report.blocks);
    const Db change = expected < least - uncertainty ? least - uncertainty - expected
                      : expected > most + uncertainty
                          ? least + fading / std::sqrt(report.blocks) - expected
                          : 0;
    m_reported += change;
    // The outer loops may already have made a part of this correction.
    for (Db* offset : {&m_dataOffset[DOWNLINK], &m_controlOffset})
    {
        if (offset != &m_controlOffset || !m_controlReported)
        {
            *offset -= std::clamp(*offset, std::min(change, 0.0), std::max(change, 0.0));
        }
    }
}

} // namespace ns3::mtc

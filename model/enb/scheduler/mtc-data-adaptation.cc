// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-data-adaptation.h"

#include "mtc-bler-cache.h"

#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-link-budget.h"
#include "ns3/mtc-presets.h"
#include "ns3/mtc-rlc-am.h"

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

EffectiveResources
DataAdaptation::ResourcesOf(Direction direction, const DataFormat& format) const
{
    const EffectiveResources usual =
        m_margins->rooms.Usual(*m_ue, DataChannel(direction), format.repetitions, m_expectsWorst);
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
    const Db special = format.eighths < 8 ? m_specialOffset - m_dataOffset[DOWNLINK] : 0;
    return {block,
            format.prbs,
            direction == UPLINK ? SentRepetitions(*m_ue->coverage, format.sent) : format.sent,
            fits ? elements : 0,
            Sinr(block.channel, format.prbs, format.sent) + format.boost + special};
}

bool
DataAdaptation::Suffices(Direction direction, DataFormat format, int sent) const
{
    format.sent = sent;
    return DataTrial(direction, format, Elements(direction, format.prbs))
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

template <typename Fill>
DataFormat
DataAdaptation::ChooseSingle(Direction direction, const Counts& counts, Fill fill) const
{
    DataFormat best;
    double leastCost = INFINITY;
    boost::container::small_vector<DataFormat, 48> failing;
    for (int repetitions : counts)
    {
        for (int prbs = 1; prbs <= m_ue->coverage->maxPrbs[direction]; ++prbs)
        {
            const DataFormat shape{prbs, repetitions, repetitions};
            const double cost = repetitions * (prbs + PRBS_PER_SUBFRAME_AWAKE);
            if (!(m_ue->coverage->widths[direction] >> prbs & 1) || cost >= leastCost)
            {
                continue;
            }
            const DataFormat format = fill(shape);
            if (format.prbs == 0 || format.tbsBits > m_ue->Scheme().ceMaxBlockBits)
            {
                continue;
            }
            if (Suffices(direction, format, repetitions))
            {
                leastCost = cost;
                best = format;
            }
            else
            {
                failing.push_back(format);
            }
        }
    }
    if (best.prbs > 0 || failing.empty())
    {
        return best;
    }
    // If all formats have an error rate near 1, the one with the most energy has the best chance.
    const auto errors = [&](const DataFormat& format) {
        return DataTrial(direction, format, Elements(direction, format.prbs)).ErrorRate() +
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
    const int request = s.messageBytes[size_t(RrcMessage::Request)] + BSR_BYTES;
    const int withData = EarlyDataBytesOf(s, c.level);
    // The grant in a random access response has only the lowest TBS indices (TS 36.213 6.2).
    const DataFormat format =
        !earlyData ? ChooseWhole(UPLINK, request, c.msg3Counts, c.mode == CeMode::B ? 3 : 7)
        : c.mode == CeMode::None ? ChooseWhole(UPLINK, withData, c.msg3Counts)
                                 : ChooseForSize(UPLINK, 8 * withData, c.msg3Counts);
    return format.prbs > 0 ? format : ChooseWhole(UPLINK, request, c.msg3Counts);
}

DataFormat
DataAdaptation::Largest(Direction direction, int bytes, DataFormat shape, double elements) const
{
    const auto at = [&](int index) { return WithIndex(direction, shape, index); };
    const int top = TopIndex(direction, shape);
    const int enough = FirstWhere(0, top - 1, [&](int index) {
        return at(index).tbsBits >= std::max(8 * int64_t(bytes), int64_t(MIN_BLOCK_BITS));
    });

    const auto fails = [&](int index) {
        return (m_ue->IsCe() && at(index).tbsBits > m_ue->Scheme().ceMaxBlockBits) ||
               !DataTrial(direction, at(index), elements).Meets(m_ue->cell->settings.targetBler);
    };
    const int index = fails(enough) ? FirstWhere(0, enough - 1, fails) - 1 : enough;
    return index >= 0 && at(index).tbsBits >= MIN_BLOCK_BITS ? at(index) : DataFormat();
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
    const CeLevelConfig& coverage = *m_ue->coverage;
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
        for (int prbs = 1; prbs <= coverage.maxPrbs[direction]; ++prbs)
        {
            const double cost = perBlock + repetitions * (prbs + PRBS_PER_SUBFRAME_AWAKE);
            if (cost >= leastCost)
            {
                break;
            }
            if (!(coverage.widths[direction] >> prbs & 1))
            {
                continue;
            }
            const DataFormat format = Largest(direction,
                                              bytes,
                                              {prbs, repetitions, repetitions, boost},
                                              Elements(direction, prbs));
            if (format.prbs == 0)
            {
                continue;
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
        }
    }
    return best.prbs > 0 ? best : MostRobust(direction, counts.back(), boost);
}

/// The format if none meets the target: the smallest block with the most energy. HARQ does the
/// rest.
DataFormat
DataAdaptation::MostRobust(Direction direction, int repetitions, Db boost) const
{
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

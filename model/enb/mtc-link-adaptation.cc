// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-link-adaptation.h"

#include "ns3/mtc-block-size.h"
#include "ns3/mtc-curves.h"
#include "ns3/mtc-link-budget.h"
#include "ns3/mtc-receiver.h"

namespace ns3::mtc
{

namespace
{

constexpr double CONTROL_TARGET = 0.01;
/// Less than this is all headers.
constexpr int MIN_BLOCK_BITS = 56;
/// Category M1 (TS 36.306 4.1A), and its highest MCS, 15.
constexpr int MAX_CE_BLOCK_BITS = 1000;
constexpr int MAX_CE_TBS_INDEX = 14;
/// A subframe of a UE's time and battery is priced at this many PRBs.
constexpr double PRBS_PER_SUBFRAME_AWAKE = 2;

PhyChannel
DataChannel(Direction direction)
{
    return direction == DOWNLINK ? PhyChannel::Pdsch : PhyChannel::Pusch;
}

/// The first value from `low` to `high` for which `holds`, which then holds on; else `high + 1`.
template <typename Test>
int
FirstWhere(int low, int high, Test holds)
{
    for (++high; low < high;)
    {
        const int middle = (low + high) / 2;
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

/// An outer loop, which comes to rest where failures are `target` of all outcomes.
void
Step(Db& offset, bool success, double target)
{
    constexpr Db STEP = 0.5;
    offset = std::clamp(offset + (success ? STEP * target / (1 - target) : -STEP), -30.0, 6.0);
}

} // namespace

Margins::Margins(const CellRules& rules)
{
    const Settings& s = rules.settings;
    for (int i = 0; i < PHY_CHANNELS && s.fading.profile != FadingName::NONE; ++i)
    {
        // Control is spread over the band, which is taken to give it two paths per antenna pair.
        const auto channel = PhyChannel(i);
        const bool data = channel == DataChannel(DirectionOf(channel));
        for (bool ce : {false, true})
        {
            const int pairs = DirectionOf(channel) == UPLINK
                                  ? s.enbRxAntennas
                                  : s.antennaPorts * rules.coverages[ce].rxAntennas;
            m_fading[ce][i] =
                -ToDb(data ? FadeDepth(pairs, s.targetBler) : FadeDepth(2 * pairs, CONTROL_TARGET));
        }
    }
}

void
Margins::NoteUplink(PhyChannel channel, double noiseRise)
{
    Db& mean = m_noiseRise[size_t(channel)];
    mean += 0.02 * (ToDb(noiseRise) - mean);
}

Db
Margins::Of(PhyChannel channel, bool ce) const
{
    return m_fading[ce][size_t(channel)] + m_noiseRise[size_t(channel)];
}

LinkAdaptation::LinkAdaptation(const UeConfig& ue,
                               const Margins& margins,
                               const Measurement& measurement)
    : m_ue(&ue),
      m_margins(&margins),
      m_measurement(measurement)
{
}

Db
LinkAdaptation::Sinr(PhyChannel channel, int prbs) const
{
    const Db loss = m_measurement.loss;
    const Db snr = ElementPower(*m_ue, channel, prbs, loss) - loss -
                   ElementNoise(m_ue->cell->settings, DirectionOf(channel)) -
                   m_margins->Of(channel, m_ue->IsCe());
    switch (channel)
    {
    case PhyChannel::Pdcch:
        return snr - m_measurement.controlRise + m_controlOffset;
    case PhyChannel::Pdsch:
        return snr - m_measurement.dataRise + m_dataOffset[DOWNLINK];
    case PhyChannel::Pusch:
        return snr + m_dataOffset[UPLINK];
    case PhyChannel::Phich:
        return snr - m_measurement.controlRise;
    default:
        return snr;
    }
}

void
LinkAdaptation::NoteMeasurement(const Measurement& measurement)
{
    m_measurement = measurement;
}

int
LinkAdaptation::ChooseAckRepetitions() const
{
    const auto heard = [this](PhyChannel channel, int repetitions, double elements) {
        const Block block{channel, 1, 2, RxAntennas(*m_ue, DirectionOf(channel))};
        return SteadyErrorRate(block, 2, repetitions, elements, FromDb(Sinr(channel, 1))) <=
               CONTROL_TARGET;
    };
    const Counts& counts = m_ue->coverage->ackCounts;
    return *std::find_if(counts.begin(), counts.end() - 1, [&](int count) {
        return heard(PhyChannel::Pucch, count, PUCCH_ELEMENTS) &&
               heard(PhyChannel::Phich, count, ELEMENTS_PER_PHICH);
    });
}

ControlFormat
LinkAdaptation::ChooseControl(Direction direction) const
{
    const Coverage& coverage = *m_ue->coverage;
    const Block block{PhyChannel::Pdcch, coverage.dciBits[direction], 2, coverage.rxAntennas};
    const double sinr = FromDb(Sinr(PhyChannel::Pdcch, 1));
    for (int repetitions : coverage.controlCounts)
    {
        for (int aggregation = 1; aggregation <= coverage.maxAggregation; aggregation *= 2)
        {
            if (SteadyErrorRate(block, 1, repetitions, aggregation * ELEMENTS_PER_CCE, sinr) <=
                CONTROL_TARGET)
            {
                return {aggregation, repetitions};
            }
        }
    }
    return {coverage.maxAggregation, coverage.controlCounts.back()};
}

double
LinkAdaptation::Elements(Direction direction, int prbs) const
{
    return prbs *
           (direction == DOWNLINK ? m_ue->cell->carrier.elementsPerPrb : PUSCH_ELEMENTS_PER_PRB);
}

DataFormat
LinkAdaptation::Largest(Direction direction, int bytes, DataFormat shape, double elements) const
{
    // As in CE mode B, a long bundle on one or two PRBs takes its size from three times as many.
    const bool stretched = shape.prbs <= 2 && shape.repetitions >= 4;
    const auto at = [&](int index) {
        shape.tbsBits = BlockBits(index, shape.prbs * (stretched ? 3 : 1));
        shape.modulation = stretched ? 2 : ModulationAt(direction, index);
        return shape;
    };
    const int top = stretched ? 10 : m_ue->IsCe() ? MAX_CE_TBS_INDEX : MAX_TBS_INDEX;
    const int enough = FirstWhere(0, top - 1, [&](int index) {
        return at(index).tbsBits >= std::max(8 * int64_t(bytes), int64_t(MIN_BLOCK_BITS));
    });

    const double sinr = FromDb(Sinr(DataChannel(direction), shape.prbs));
    const auto fails = [&](int index) {
        at(index);
        const Block block{DataChannel(direction),
                          shape.tbsBits,
                          shape.modulation,
                          RxAntennas(*m_ue, direction)};
        return (m_ue->IsCe() && shape.tbsBits > MAX_CE_BLOCK_BITS) ||
               shape.tbsBits + 24 >
                   MAX_CODE_RATE * elements * shape.repetitions * shape.modulation ||
               SteadyErrorRate(block, shape.prbs, shape.repetitions, elements, sinr) >
                   m_ue->cell->settings.targetBler;
    };
    const int index = fails(enough) ? FirstWhere(0, enough - 1, fails) - 1 : enough;
    return index >= 0 && at(index).tbsBits >= MIN_BLOCK_BITS ? shape : DataFormat();
}

/// For a single subframe: the fewest PRBs that take all of `bytes`, or else those that take most.
DataFormat
LinkAdaptation::Narrowest(Direction direction, int bytes) const
{
    const auto on = [&](int prbs) {
        prbs = direction == UPLINK ? PuschWidth(prbs) : prbs;
        return Largest(direction, bytes, {prbs}, Elements(direction, prbs));
    };
    int widest = m_ue->coverage->maxPrbs[direction];
    DataFormat most = on(widest);
    // A UE at full power gains little from more PRBs, so they must pay their way.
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

/// For bundles: the width and length at which all of `bytes` costs the fewest resources.
DataFormat
LinkAdaptation::Cheapest(Direction direction, int bytes) const
{
    const Coverage& coverage = *m_ue->coverage;
    const ControlFormat control = ChooseControl(direction);
    const double controlPrbs = control.aggregation * ELEMENTS_PER_CCE / Elements(DOWNLINK, 1);
    const int pauses = coverage.dataDelay[direction] + 2 * coverage.ackDelay;
    const double perBlock =
        control.repetitions * controlPrbs +
        (control.repetitions + m_ue->ackRepetitions + pauses) * PRBS_PER_SUBFRAME_AWAKE;
    DataFormat best;
    double leastCost = INFINITY;
    for (int repetitions : coverage.dataCounts)
    {
        for (int prbs = 1; prbs <= coverage.maxPrbs[direction]; ++prbs)
        {
            const double cost = perBlock + repetitions * (prbs + PRBS_PER_SUBFRAME_AWAKE);
            if (cost >= leastCost)
            {
                break;
            }
            const DataFormat format =
                Largest(direction, bytes, {prbs, repetitions}, Elements(direction, prbs));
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
    return best;
}

DataFormat
LinkAdaptation::ChooseData(Direction direction, int bytes) const
{
    const DataFormat format =
        m_ue->IsCe() ? Cheapest(direction, bytes) : Narrowest(direction, bytes);
    if (format.prbs > 0)
    {
        return format;
    }
    // Nothing meets the target: send the least with the most energy, and leave the rest to HARQ.
    const int prbs =
        direction == UPLINK ? 1 : std::min(m_ue->coverage->maxPrbs[DOWNLINK], NARROWBAND_PRBS);
    const int index =
        FirstWhere(0, MAX_TBS_INDEX, [=](int i) { return BlockBits(i, prbs) >= MIN_BLOCK_BITS; });
    return {prbs, m_ue->coverage->dataCounts.back(), BlockBits(index, prbs), 2};
}

void
LinkAdaptation::NoteControl(bool answered)
{
    Step(m_controlOffset, answered, CONTROL_TARGET);
}

void
LinkAdaptation::NoteData(Direction direction, bool decoded)
{
    Step(m_dataOffset[direction], decoded, m_ue->cell->settings.targetBler);
}

} // namespace ns3::mtc

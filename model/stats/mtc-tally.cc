// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-tally.h"

#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-reserved.h"
#include "ns3/mtc-wake-up.h"

namespace ns3::mtc
{

namespace
{

/// The units that a channel has in subframe `t` of a carrier: CCEs, PRBs or indices.
int
Capacity(PhyChannel channel, const CellRules& rules, int number, Subframe t)
{
    const Carrier& carrier = rules.At(rules.settings.LargestCfi(), number);
    const FramePattern& frame = carrier.frame;
    const bool hasControl = rules.aggregation.ControlCarrier(number) == number;
    const bool hasUplink = number == 0 && frame.Has(UPLINK, t);
    switch (channel)
    {
    case PhyChannel::Pdcch:
        return hasControl * carrier.Cces(t);
    case PhyChannel::Epdcch:
        return hasControl * frame.CarriesEpdcch(t) * EpdcchEcces(rules.settings);
    case PhyChannel::Mpdcch:
        return (number == 0 && rules.settings.UsesMpdcch()) *
               rules.coverages[1].usableForControl.Has(t) * CeElements(rules) *
               int(rules.narrowbands[DOWNLINK].firstPrbs.size());
    case PhyChannel::Prach: {
        int preambles = 0;
        for (int level = 0; level < rules.settings.CeLevels() && number == 0; ++level)
        {
            preambles +=
                rules.prach.levels[level].subframes.Has(t) * rules.settings.preambles[level];
        }
        return preambles;
    }
    case PhyChannel::Pucch:
        return hasUplink * rules.pucch.Indices();
    case PhyChannel::Phich:
        return (number == 0) * frame.PhichFactor(t) * carrier.phichGroups * PHICHS_PER_GROUP;
    case PhyChannel::Pdsch:
    case PhyChannel::Mwus:
        return frame.CarriesPdsch(t) * carrier.prbs;
    default:
        return hasUplink * rules.coverages[0].maxPrbs[UPLINK];
    }
}

/// The sum of Capacity() over all carriers and the first `subframes` subframes.
uint64_t
Available(PhyChannel channel, const CellRules& rules, uint64_t subframes)
{
    uint64_t sum = 0;
    for (int number = 0; number < rules.aggregation.Carriers(); ++number)
    {
        for (int t = 0; t < Usable::CYCLE; ++t)
        {
            sum += (subframes + Usable::CYCLE - 1 - t) / Usable::CYCLE *
                   Capacity(channel, rules, number, t);
        }
    }
    return sum;
}

} // namespace

std::optional<double>
Delivery::LatencyQuantile(double share) const
{
    return IsEnoughForQuantile(delivered, share) ? latency.Quantile(share) : std::nullopt;
}

void
Tally::SetWindow(double fromS, double untilS)
{
    m_fromS = fromS;
    m_untilS = untilS;
}

void
Tally::Open(const CellRules& rules)
{
    m_reach = Occupancy::Reach(rules);
    m_rules = &rules;
}

void
Tally::Open(const NetworkRules& rules)
{
    m_network = &rules;
    for (uint32_t cellId = 0; cellId < rules.Cells(); ++cellId)
    {
        m_reach = std::max(m_reach, Occupancy::Reach(rules.Of(cellId)));
    }
}

void
Tally::Close(double endS)
{
    m_endS = endS;
}

size_t
Tally::GroupOf(bool ce, int level)
{
    return ce ? 2 + level : 0;
}

Tally::Cell&
Tally::CellOf(uint32_t cellId)
{
    m_cells.resize(std::max<size_t>(m_cells.size(), cellId + 1));
    return m_cells[cellId];
}

void
Tally::Add(const MtcAttachment& attachment)
{
    ++m_groups[GroupOf(attachment.ce, attachment.ceLevel)].ues;
    ++m_classes[{attachment.classId, attachment.ce}].ues;
}

void
Tally::Add(const MtcPacket& packet)
{
    if (NamesUe(packet))
    {
        Add(packet, m_groups[GroupOf(packet.ce, packet.ceLevel)].delivery[packet.direction]);
        Add(packet, m_classes[{packet.classId, packet.ce}].delivery[packet.direction]);
    }
    if (packet.fate == Fate::Dropped && packet.createdS >= m_fromS)
    {
        ++m_drops[packet.dropCause];
    }
}

void
Tally::Add(const MtcPacket& packet, Delivery& delivery) const
{
    if (packet.fate == Fate::Delivered && packet.finishedS >= m_fromS &&
        packet.finishedS <= m_untilS)
    {
        delivery.bytesInWindow += packet.bytes;
    }
    if (packet.createdS < m_fromS)
    {
        return;
    }
    switch (packet.fate)
    {
    case Fate::Pending:
        ++delivery.offered;
        break;
    case Fate::Delivered:
        ++delivery.delivered;
        delivery.latency.Add(packet.finishedS - packet.createdS);
        break;
    case Fate::Dropped:
        ++delivery.dropped;
        break;
    }
}

void
Tally::Add(const MtcTransmission& transmission)
{
    Cell& cell = CellOf(transmission.cellId);
    const auto channel = size_t(transmission.channel);
    const bool ce = transmission.ceLevel != NO_LEVEL;
    cell.used.Add(transmission, m_reach);

    const CellRules* rules = RulesOf(transmission.cellId);
    rules ? cell.overhead.Add(transmission, *rules) : cell.overhead.Add(transmission, 0);
    ++cell.sent[channel][ce];
    cell.lost[channel][ce] += !transmission.decoded;
    cell.retransmissions += transmission.attempt > 1 && transmission.channel != PhyChannel::Prach;
    if (ce)
    {
        AddEffort(cell, transmission);
    }
    if (transmission.outcome == Outcome::Collided)
    {
        ++cell.collisions[channel];
        cell.collisionLosses[channel] += !transmission.decoded;
        for (int collider = 0; collider < COLLIDERS; ++collider)
        {
            cell.collisionsWith[channel][collider][ce] += transmission.collidedWith >> collider & 1;
        }
    }
}

void
Tally::AddEffort(Cell& cell, const MtcTransmission& t)
{
    cell.blindDecodes += t.blindDecodes;
    cell.misjudgedCounts += t.assumedRepetitions > 0 && t.assumedRepetitions != t.repetitions;
    cell.bufferPeak = std::max<uint64_t>(cell.bufferPeak, t.bufferedSubframes);
    cell.reports += t.carriesReport && t.decoded;
    if (DirectionOf(t.channel) == DOWNLINK)
    {
        cell.receiveSubframes += t.receivedSubframes;
        cell.savedSubframes += t.decoded ? SubframesIn(t.occupancy) - t.receivedSubframes : 0;
    }
}

void
Tally::Add(const MtcBlocking& blocking)
{
    ++CellOf(blocking.cellId).blocked[size_t(blocking.cause)][blocking.ce];
}

void
Tally::Add(const MtcAccess& access)
{
    Cell& cell = CellOf(access.cellId);
    ++cell.access[size_t(access.step)];
    cell.preamblesToSucceed += access.step == AccessStep::Succeeded ? access.preambles : 0;
}

void
Tally::Add(const MtcMobility& mobility)
{
    Cell& cell = CellOf(mobility.cellId);
    ++cell.mobility[size_t(mobility.event)];
    cell.pingPongs += mobility.isPingPong;
    if (mobility.timeS >= m_fromS)
    {
        m_mobility[{KindOf(mobility), mobility.event}].Add(mobility);
    }
}

void
Tally::Add(const MtcEnergy& energy)
{
    Add(energy, energy.ceLevel);
}

void
Tally::Add(const MtcEnergy& energy, int firstLevel)
{
    m_haveLevelsChanged |= firstLevel != energy.ceLevel;
    for (Group* group : {&m_groups[GroupOf(true, firstLevel)], &m_classes[{energy.classId, true}]})
    {
        group->majority += energy.batteryYears ? 1 : -1;
        if (energy.batteryYears)
        {
            group->batteryYears.Add(*energy.batteryYears);
            group->mixesClasses |= group->batteryClassId.value_or(energy.classId) != energy.classId;
            group->batteryClassId = energy.classId;
        }
    }
}

std::optional<double>
Tally::Group::BatteryYears() const
{
    // If the run is too short for most UEs to report, the few that did are not representative: they
    // reported unusually often.
    return majority > 0 ? batteryYears.Quantile(0.5) : std::nullopt;
}

std::optional<double>
Tally::BatteryYears(int level) const
{
    return m_groups[GroupOf(true, level)].BatteryYears();
}

bool
Tally::MixesClasses(int level) const
{
    return m_groups[GroupOf(true, level)].mixesClasses;
}

uint64_t
Tally::Ues(bool ce, int level) const
{
    return m_groups[GroupOf(ce, level)].ues;
}

const Delivery&
Tally::Of(bool ce, int level, Direction direction) const
{
    return m_groups[GroupOf(ce, level)].delivery[direction];
}

Delivery
Tally::Of(bool ce, Direction direction) const
{
    Delivery sum;
    for (int level = NO_LEVEL; level < (ce ? CE_LEVELS : 0); ++level)
    {
        const Delivery& part = Of(ce, level, direction);
        sum.offered += part.offered;
        sum.delivered += part.delivered;
        sum.dropped += part.dropped;
        sum.bytesInWindow += part.bytesInWindow;
        sum.latency.Add(part.latency);
    }
    return sum;
}

double
Tally::ThroughputBps(const Delivery& delivery) const
{
    const double seconds = std::min(m_untilS, m_endS) - m_fromS;
    return seconds > 0 ? 8 * double(delivery.bytesInWindow) / seconds : 0;
}

Counters
Tally::CountersOf(uint32_t cellId, const CellRules& shared) const
{
    const CellRules& rules = m_network ? m_network->Of(cellId) : shared;
    static const Cell silent;
    const Cell& cell = cellId < m_cells.size() ? m_cells[cellId] : silent;
    const auto subframes = uint64_t(std::llround(m_endS * 1000));
    Counters counters;
    const auto add = [&](const std::string& name, const std::array<uint64_t, 2>& byKind) {
        counters.emplace_back(name, byKind[0] + byKind[1]);
        counters.emplace_back(name + "_ce", byKind[1]);
    };
    for (int i = 0; i < PHY_CHANNELS; ++i)
    {
        const auto channel = PhyChannel(i);
        const std::string name = Word(channel);
        if (channel == PhyChannel::Mwus &&
            !(rules.settings.CellFeatures().wakeUpSignal && rules.settings.UsesMpdcch()))
        {
            continue;
        }
        counters.emplace_back(name + "_available", Available(channel, rules, subframes));
        counters.emplace_back(name + "_used", cell.used.ByAll(channel));
        counters.emplace_back(name + "_used_ce", cell.used.ByCeUes(channel));
        add(name + "_sent", cell.sent[i]);
        add(name + "_lost", cell.lost[i]);
        counters.emplace_back("collisions_" + name, cell.collisions[i]);
        counters.emplace_back("collision_losses_" + name, cell.collisionLosses[i]);
        for (int collider = 0; collider < COLLIDERS; ++collider)
        {
            for (bool ce : {false, true})
            {
                if (const uint64_t count = cell.collisionsWith[i][collider][ce])
                {
                    counters.emplace_back(Text("collisions_",
                                               name,
                                               '_',
                                               KindWord(ce),
                                               "_with_",
                                               Word(Collider(collider))),
                                          count);
                }
            }
        }
    }
    for (int i = 0; i < BLOCKERS; ++i)
    {
        add(Text("blocked_", Word(Blocker(i))), cell.blocked[i]);
    }
    for (int i = 0; i < ACCESS_STEPS; ++i)
    {
        if (AccessStep(i) < AccessStep::PurConfigured || cell.access[i] > 0)
        {
            counters.emplace_back(Text("access_", Word(AccessStep(i))), cell.access[i]);
        }
    }
    if (rules.rss.prbs != 0)
    {
        counters.emplace_back("rss_prbs",
                              Reserved(rules, cellId).RssPrbsBefore(Subframe(subframes)));
    }
    counters.insert(
        counters.end(),
        {{"preambles_to_succeed", cell.preamblesToSucceed},
         {"retransmissions", cell.retransmissions},
         {"pucch_prbs",
          2 * rules.pucch.DepthAt(1) *
                  rules.coverages[0].usable[UPLINK].Before(Subframe(subframes)) +
              cell.overhead.pucchPrbs},
         {"epdcch_prbs", cell.overhead.epdcchPrbs},
         {"epdcch_prbs_partly_used", cell.overhead.epdcchPrbs - cell.overhead.fullEpdcchPrbs},
         {"blind_decodes", cell.blindDecodes},
         {"misjudged_counts", cell.misjudgedCounts},
         {"buffer_peak_subframes", cell.bufferPeak},
         {"receive_subframes", cell.receiveSubframes},
         {"receive_subframes_saved", cell.savedSubframes},
         {"repetition_reports", cell.reports}});
    for (int i = 0; i < MOBILITY_EVENTS; ++i)
    {
        if (cell.mobility[i] > 0)
        {
            counters.emplace_back(Text("mobility_", Word(MobilityEvent(i))), cell.mobility[i]);
        }
    }
    if (cell.pingPongs > 0)
    {
        counters.emplace_back("mobility_ping_pong", cell.pingPongs);
    }
    return counters;
}

std::map<std::string, uint64_t>
Tally::Totals(const CellRules& rules, size_t cells) const
{
    std::map<std::string, uint64_t> totals;
    for (uint32_t cellId = 0; cellId < cells; ++cellId)
    {
        for (const auto& [name, value] : CountersOf(cellId, rules))
        {
            totals[name] = name.find("_peak_") == std::string::npos ? totals[name] + value
                                                                    : std::max(totals[name], value);
        }
    }
    return totals;
}

} // namespace ns3::mtc

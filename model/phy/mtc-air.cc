// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-air.h"

#include "mtc-clock.h"

#include "ns3/log.h"
#include "ns3/mtc-link-budget.h"
#include "ns3/mtc-timing.h"

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcAir");

namespace
{

/// The loss as a UE measures it. A propagation model that fades gives each signal a `loss` of its
/// own, which neither power control nor link adaptation can follow.
Db
MeanLoss(Coupling& coupling, const Link& link, const UeLocation& location, Db loss)
{
    return coupling.HasOwnPathLoss() && location.mobility
               ? -ToDb((*coupling.MeasuredGainsOf(link.ueId, location))[link.cellId])
               : loss;
}

/// Whether the UE could hear a HARQ-ACK while it sends this PUSCH, and then stop.
bool
MayEndEarly(const Signal& pusch)
{
    constexpr int SHORTEST = 32;
    const UeConfig& ue = pusch.link->config;
    return ue.coverage->features.hasUplinkAck && ue.Scheme().duplex == Duplex::Full &&
           pusch.content == Content::Data && pusch.grant.blocks == 1 &&
           pusch.span.Length() >= SHORTEST;
}

/// Leaves the subframes of `gap` out of a signal. If none remain, it is never sent.
void
TakeOut(Signal& signal, Span gap)
{
    const Footprint left = Without(signal.occupancy, gap);
    signal.span = left.empty() ? Span() : ExtentOf(left);
    signal.occupancy = left.empty() ? signal.occupancy : left;
}

} // namespace

Air::Air(const NetworkRules& rules, Coupling& coupling, Draws draws, Report report)
    : m_coupling(coupling),
      m_carriers(rules.Shared().aggregation.Carriers()),
      m_fading(rules.Shared().settings.fading),
      m_draws(draws),
      m_report(std::move(report)),
      m_interference(rules),
      m_cells(rules.Cells())
{
}

void
Air::SetCell(uint32_t cellId, PhyListener& cell)
{
    m_cells[cellId] = &cell;
}

Signal&
Air::Send(Signal&& sent)
{
    sent.id = ++m_lastId;
    sent.reportedAfter = std::max(sent.reportedAfter, sent.span.last);
    NS_ASSERT_MSG(sent.span.first >= CurrentSubframe(), "a signal cannot start in the past");
    Signal* signal = &m_interference.Add(std::move(sent));
    SetPower(*signal);
    if (IsControl(signal->channel) && signal->repetitions > 1)
    {
        ScheduleEarlyDecodes(signal);
    }
    if (signal->channel == PhyChannel::Pusch && MayEndEarly(*signal))
    {
        SchedulePartialDecodes(signal);
    }
    At(signal->reportedAfter + 1, [this, signal] {
        // A signal that was wholly displaced was never sent.
        if (signal->span.Length() > 0)
        {
            End(*signal);
        }
        m_interference.Retire(*signal);
    });
    return *signal;
}

std::pair<Db, CellGains>
Air::CouplingOf(const Link& link, const UeLocation& location)
{
    if (!location.mobility)
    {
        return {m_coupling.IsOn(link.cellId) ? location.fixedLoss : NO_COUPLING, nullptr};
    }
    const CellGains& gains = m_coupling.GainsOf(link.ueId, location);
    return {-ToDb((*gains)[link.cellId]), m_cells.size() > 1 ? gains : nullptr};
}

Measurement
Air::Measure(const Link& link)
{
    const UeLocation& location = m_coupling.Latest(link.ueId, link.location);
    const auto [loss, gains] = CouplingOf(link, location);
    return m_interference.Measure(link, MeanLoss(m_coupling, link, location, loss), gains.get());
}

void
Air::SetPower(Signal& signal)
{
    const Link& link = *signal.link;
    Db loss = 0;
    const UeLocation& location = m_coupling.Latest(link.ueId, link.location);
    std::tie(loss, signal.gains) = CouplingOf(link, location);
    signal.dopplerHz = location.mobility ? m_coupling.DopplerHz(link.ueId) : 0;
    signal.receiverLoss = location.receiverLoss;
    const int prbs =
        signal.channel == PhyChannel::Prach ? NARROWBAND_PRBS : signal.occupancy[0].units;
    const int subcarriers = signal.occupancy[0].subcarriers;
    const bool isUplink = DirectionOf(signal.channel) == UPLINK;
    const Db measured = isUplink ? MeanLoss(m_coupling, link, location, loss) : loss;
    const Dbm power =
        signal.content == Content::Msg3 && link.config.coverage->mode == CeMode::A
            ? Message3Power(link.config, prbs, measured + link.measurementError, link.rampUp)
            : ElementPower(link.config, signal.channel, prbs, measured, subcarriers) +
                  signal.boostDb;
    signal.sentPower = FromDb(power);
    signal.power = signal.sentPower * FromDb(-loss);
    if (isUplink)
    {
        signal.measurement = m_interference.Measure(link, measured, signal.gains.get());
        signal.txPowerDbm =
            power + COUNT_DB[subcarriers > 0 ? subcarriers : SUBCARRIERS_PER_PRB * prbs];
    }
}

void
Air::ScheduleEarlyDecodes(Signal* signal)
{
    const UeConfig& ue = signal->link->config;
    for (int count : KnowsCount(*ue.coverage) ? Counts() : Checkpoints(ue, signal->grant))
    {
        if (AssumedCount(*ue.coverage, signal->repetitions, count) != signal->repetitions)
        {
            At(ExtentOf(Head(signal->occupancy, count)).last + 1, [this, signal] {
                if (!signal->isCutOff)
                {
                    Deliver(*signal, *signal->link->ue, CurrentSubframe() - signal->span.first);
                }
            });
        }
    }
}

void
Air::SchedulePartialDecodes(Signal* signal)
{
    constexpr int PARTS = 8;
    for (int part = 1; part < PARTS; ++part)
    {
        At(signal->span.first + signal->span.Length() * part / PARTS, [this, signal] {
            const Subframe now = CurrentSubframe();
            if (signal->span.first < now && now <= signal->span.last)
            {
                Deliver(*signal, *m_cells[signal->cellId], now - signal->span.first);
            }
        });
    }
}

void
Air::Displace(const Link& link, Span gap)
{
    m_interference.MediumOf(link.cellId, 0, Grid::UlPrb).ForLive([&](Signal& signal) {
        const bool yields =
            (IsData(signal.content) || signal.content == Content::Sr) && !signal.isPiggybacked;
        if (PeekPointer(signal.link) == &link && yields && signal.span.Overlaps(gap))
        {
            TakeOut(signal, gap);
        }
    });
}

void
Air::CutOff(uint32_t cellId)
{
    const Subframe now = CurrentSubframe();
    for (int carrier = 0; carrier < m_carriers; ++carrier)
    {
        for (Grid grid : {Grid::Cce, Grid::DlPrb, Grid::Phich})
        {
            m_interference.MediumOf(cellId, carrier, grid).ForLive([&](Signal& signal) {
                if (signal.span.last >= now)
                {
                    signal.isCutOff = true;
                    TakeOut(signal, {now, signal.span.last});
                }
            });
        }
    }
}

void
Air::End(Signal& signal)
{
    for (size_t i = 0; i < signal.audience.size(); ++i)
    {
        Signal copy = signal;
        copy.addressee = i + 1;
        copy.link = signal.audience[i];
        copy.ueId = copy.link->ueId;
        copy.decoded = false;
        SetPower(copy);
        Deliver(copy, *copy.link->ue, copy.span.Length());
    }

    const bool isUplink = DirectionOf(signal.channel) == UPLINK;
    Deliver(signal, isUplink ? *m_cells[signal.cellId] : *signal.link->ue, signal.span.Length());
    if (isUplink && !signal.isPiggybacked)
    {
        signal.link->ue->NotifyTxEnd(signal);
    }

    if (signal.collidedWith != 0)
    {
        signal.outcome = Outcome::Collided;
    }
    if (signal.isPiggybacked)
    {
        signal.occupancy.clear();
    }
    NS_LOG_INFO(*signal.link << Word(signal.channel) << ' ' << Word(signal.content)
                             << " in subframes " << signal.span.first << " to " << signal.span.last
                             << " at " << signal.sinrDb << " dB: " << Word(signal.outcome));
    m_interference.CountLoad(signal);
    m_report(signal);
}

void
Air::Deliver(Signal& signal, PhyListener& receiver, int64_t subframes)
{
    m_interference.Assess(signal, m_scratch);
    if (signal.isCutOff)
    {
        return;
    }
    m_scratch.resize(subframes);
    Reception reception(signal, m_scratch, m_interference, m_fading, m_draws);
    receiver.Receive(reception);
}

bool
Air::FalseAck(const Link& link, Subframe t) const
{
    return DrawFor(Purpose::FalseAlarm, link, t) < PUCCH_FALSE_ALARM;
}

double
Air::DrawFor(Purpose purpose, const Link& link, Subframe t) const
{
    return m_draws.For(purpose).For(link.ueId).For(t).Uniform();
}

} // namespace ns3::mtc

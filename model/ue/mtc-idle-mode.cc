// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-idle-mode.h"

#include "mtc-energy-meter.h"

#include "ns3/log.h"
#include "ns3/mobility-model.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-wake-up.h"

#include <algorithm>

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcIdleMode");

Ptr<Link>
IdleMode::SelectCell(UePhyListener& ue, std::optional<uint32_t> cellId)
{
    const Ptr<Link> link = LinkTo(ue, cellId);
    if (const MobilityModel* mobility = link->location.mobility;
        mobility && std::isnan(m_origin[0]))
    {
        const Vector start = mobility->GetPosition();
        link->location.origin = m_origin = {float(start.x), float(start.y)};
    }
    const CeLevelConfig* coverage = link->config.coverage;
    m_rules = link->config.cell;
    m_cellId = uint16_t(link->cellId);
    m_level = int8_t(coverage ? coverage->level : OUT_OF_COVERAGE);
    m_effectiveLoss = EffectiveLoss(*link);
    NS_LOG_INFO(*link << "selects this cell at " << link->loss << " dB, "
                      << (!coverage             ? "out of coverage"
                          : link->config.IsCe() ? Text("at CE level ", coverage->level)
                                                : "as a normal UE"));
    m_host.NoteCell(*link);
    return link;
}

Ptr<Link>
IdleMode::LinkTo(UePhyListener& ue, std::optional<uint32_t> cellId) const
{
    const UeIdentity identity = m_host.GetIdentity();
    const UeTraits& traits = m_host.GetTraits();
    const auto link = Create<Link>();
    link->ue = &ue;
    link->ueId = identity.ueId;
    link->location = Locate();
    ChooseCell(*link, cellId ? cellId : FixedCell());

    UeConfig& config = link->config;
    config.cell = &m_environment.rules.Of(link->cellId, identity.classId);
    const Settings& s = config.cell->settings;
    link->measurementError =
        s.measurementError * m_host.DrawsOf(m_environment.draws.For(Purpose::Measurement)).Normal();
    config.monitoring = MonitoringOf(m_host, s);
    config.coverage = ChooseLevel(*link, identity.isCe);
    if (identity.isCe && traits.cePucchOffset != AUTO)
    {
        config.cell->pucch.CheckUeOffset(traits.cePucchOffset);
        config.pucchOffset = traits.cePucchOffset;
    }
    return link;
}

float
IdleMode::EffectiveLoss(const Link& link)
{
    return float(std::min(link.loss, link.config.cell->settings.MaxCeLoss()) +
                 link.location.receiverLoss);
}

std::optional<uint32_t>
IdleMode::FixedCell() const
{
    const UeTraits& traits = m_host.GetTraits();
    if (traits.cell == AUTO && traits.couplingLoss < 0)
    {
        return {};
    }
    const UeIdentity identity = m_host.GetIdentity();
    const auto cells = uint32_t(m_environment.rules.Cells());
    Require(traits.cell < int(cells),
            "Cell=",
            traits.cell,
            " of UE ",
            identity.ueId,
            " does not exist: use at most ",
            cells - 1);
    // Each round starts one cell later, so that a list of losses reaches every cell.
    return traits.cell != AUTO ? traits.cell
                               : (identity.ordinal + identity.ordinal / cells) % cells;
}

UeLocation
IdleMode::Locate() const
{
    const UeTraits& traits = m_host.GetTraits();
    UeLocation location;
    location.receiverLoss = traits.receiverLoss;
    if (traits.couplingLoss >= 0)
    {
        location.fixedLoss = traits.couplingLoss;
        return location;
    }
    const Draws draws = m_environment.draws;
    location.mobility = m_host.GetMobility();
    location.extraLoss = traits.extraLoss;
    location.shadowing = m_host.DrawsOf(draws.For(Purpose::Shadowing));
    location.origin = m_origin;
    if (traits.indoors)
    {
        location.building = m_host.DrawsOf(draws.For(Purpose::BuildingLoss));
    }
    if (!location.mobility)
    {
        Raise(Text("UE ",
                   m_host.GetIdentity().ueId,
                   " has no CouplingLoss: set one, or give its node a MobilityModel"));
    }
    return location;
}

std::vector<Db>
IdleMode::MeasureCells() const
{
    Coupling& coupling = m_environment.coupling;
    const UeLocation location = Locate();
    const std::optional<uint32_t> fixed = FixedCell();
    const CellGains gains =
        location.mobility ? coupling.MeasuredGainsOf(m_host.GetIdentity().ueId, location) : nullptr;
    std::vector<Db> losses(m_environment.rules.Cells(), NO_COUPLING);
    for (uint32_t cellId = 0; cellId < losses.size(); ++cellId)
    {
        if (fixed.value_or(cellId) == cellId && coupling.IsOn(cellId))
        {
            losses[cellId] = gains ? -ToDb((*gains)[cellId]) : location.fixedLoss;
        }
    }
    return losses;
}

void
IdleMode::ChooseCell(Link& link, std::optional<uint32_t> cellId) const
{
    Coupling& coupling = m_environment.coupling;
    if (!link.location.mobility)
    {
        link.cellId = *cellId;
        link.loss = coupling.IsOn(*cellId) ? link.location.fixedLoss : NO_COUPLING;
        return;
    }
    const CellGains gains = coupling.MeasuredGainsOf(link.ueId, link.location);
    link.cellId =
        cellId ? *cellId : std::max_element(gains->begin(), gains->end()) - gains->begin();
    link.loss = -ToDb((*gains)[link.cellId]);
}

const CeLevelConfig*
IdleMode::ChooseLevel(const Link& link, bool isCe) const
{
    const CellRules& rules = *link.config.cell;
    const Settings& s = rules.settings;
    const CeLevelConfig* coverage = rules.CoverageAt(isCe, link.loss);
    if (!coverage || !isCe)
    {
        return coverage;
    }
    const Db measured = link.loss + (s.access == Access::RandomAccess ? link.measurementError : 0);
    if (s.ceLevelFrom == CeLevelFrom::Rsrp)
    {
        return rules.CoverageAt(true, std::min(measured, s.MaxCeLoss()));
    }

    const auto timeAt = [&](Db loss) {
        const Acquisition::Efforts& efforts = m_environment.AcquisitionOf(rules).At(loss);
        return efforts.synchronisation.time + efforts.check.time;
    };
    // Times come in whole frames. Where the UE's own equals that at a level's edge, the RSRP
    // decides.
    const int level = FirstWhere(0, s.HighestLevel() - 1, [&](int candidate) {
        const Db edge = s.ceLevelLoss[candidate];
        return std::pair(timeAt(EffectiveLoss(link)), measured) <= std::pair(timeAt(edge), edge);
    });
    return &rules.coverages[1 + level];
}

Acquisition::Effort
IdleMode::Acquire(const Link& camped, bool isSynchronised)
{
    const bool isNewCell = std::exchange(m_knownCell, uint16_t(camped.cellId)) != camped.cellId;
    if (!camped.config.IsCe())
    {
        // A normal UE finds a cell in 80 ms (TS 36.133 5.1.2.1.2), and is taken to need as long
        // again for its system information.
        return {isNewCell ? 160 : isSynchronised ? 0 : 80, 0};
    }
    const Acquisition::Efforts& efforts = Efforts();
    if (isNewCell)
    {
        return efforts.synchronisation + efforts.check + efforts.systemInfo;
    }
    return isSynchronised ? Acquisition::Effort() : efforts.afterDeepSleep;
}

IdleSchedule
IdleMode::Schedule(bool isAwake) const
{
    const Settings& s = GetSettings();
    const UeIdentity identity = m_host.GetIdentity();
    const bool onlyReports = identity.hasTraffic[UPLINK] && !identity.hasTraffic[DOWNLINK];
    const Sleep mode = s.sleep != Sleep::Auto ? s.sleep : onlyReports ? Sleep::Psm : Sleep::Drx;
    const Subframe reachableUntil = isAwake                ? NEVER
                                    : m_idleSince == NEVER ? 0
                                                           : m_idleSince + s.activeTime;
    return {s, mode, identity.ueId, reachableUntil};
}

bool
IdleMode::ListensTo(const Signal& signal) const
{
    const Subframe start = signal.grant.start;
    // The DCI starts at the occasion, or in the next subframe that can carry it.
    return signal.link->config.coverage->common == SearchSpace::Paging && WasIdleAt(start) &&
           (m_isWoken || !signal.link->followsWakeUp) && signal.cellId == m_cellId &&
           Schedule(false).NextPaging(std::max<Subframe>(start - Usable::CYCLE, 0)) <= start;
}

void
IdleMode::ReceiveWakeUp(Reception& reception, bool ifIdle)
{
    const Signal& signal = reception.signal;
    const Subframe occasion = signal.grant.start;
    m_isWoken = ifIdle && WasIdleAt(signal.span.first) && signal.cellId == m_cellId &&
                Schedule(false).NextPaging(occasion) == occasion && reception.Decode();
}

void
IdleMode::CountPaging(EnergyMeter& meter, const IdleSchedule& schedule, Subframe until) const
{
    Acquisition::Efforts efforts = Efforts();
    efforts.synchronisation = efforts.beforePagingWindow;
    const Subframe from = meter.CountedUntil();
    if (UsesWakeUpSignal(schedule.settings) && m_lastCell == m_cellId &&
        schedule.NextPaging(from) < until)
    {
        if (const std::optional<int> signals =
                m_environment.network.ShortCutWakeUps(m_cellId, schedule, {from, until - 1}))
        {
            // After a signal, true or false, the UE monitors the occasion as it would without any.
            const auto empty = double(schedule.Between(from, until).occasions - *signals);
            meter.Receive((*signals + schedule.settings.wakeUpFalseAlarm * empty) * efforts.paging);
            efforts.paging = efforts.wakeUp;
        }
    }
    meter.Idle(until, schedule, efforts);
}

bool
IdleMode::DecodeCommon(Reception& reception)
{
    Signal& signal = reception.signal;
    if (!IsControl(signal.channel))
    {
        const bool isDecoded = signal.grant.start == m_commonDciStart && reception.Decode();
        if (isDecoded && signal.content == Content::Paging)
        {
            m_isPagedForEarlyData = signal.link->announcesEarlyData;
        }
        return isDecoded;
    }
    if (reception.Decode())
    {
        m_commonDciStart = signal.grant.start;
        signal.assumedRepetitions = signal.repetitions;
    }
    return signal.decoded;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-idle-mode.h"

#include "ns3/log.h"
#include "ns3/mtc-error.h"

#include <algorithm>

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcIdleMode");

Ptr<Link>
IdleMode::SelectCell(UePhyListener& ue)
{
    const UeIdentity identity = m_host.GetIdentity();
    const UeTraits& traits = m_host.GetTraits();
    const auto link = Create<Link>();
    link->ue = &ue;
    link->ueId = identity.ueId;
    link->receiverLoss = traits.receiverLoss;
    ChooseCell(*link, identity);

    m_rules = &m_environment.rules.Of(link->cellId, identity.classId);
    const Settings& s = m_rules->settings;
    link->measurementError =
        s.measurementError * m_host.DrawsOf(m_environment.draws.For(Purpose::Measurement)).Normal();
    m_effectiveLoss = float(std::min(link->loss, s.ceLevelLoss.back()) + link->receiverLoss);
    UeConfig& config = link->config;
    config.cell = m_rules;
    config.monitoring = MonitoringOf(m_host, s);
    config.coverage = ChooseLevel(*link, identity.isCe);
    if (identity.isCe && traits.cePucchOffset != AUTO)
    {
        m_rules->pucch.CheckUeOffset(traits.cePucchOffset);
        config.pucchOffset = traits.cePucchOffset;
    }
    NS_LOG_INFO(*link << "selects this cell at " << link->loss << " dB, "
                      << (!config.coverage ? "out of coverage"
                          : identity.isCe  ? Text("at CE level ", config.coverage->level)
                                           : "as a normal UE"));
    m_host.NoteCell(*link);
    return link;
}

void
IdleMode::ChooseCell(Link& link, const UeIdentity& identity) const
{
    const UeTraits& traits = m_host.GetTraits();
    const auto cells = uint32_t(m_environment.rules.Cells());
    Require(traits.cell < int(cells),
            "Cell=",
            traits.cell,
            " of UE ",
            link.ueId,
            " does not exist: use at most ",
            cells - 1);
    if (traits.couplingLoss >= 0)
    {
        // Each round starts one cell later, so that a list of losses reaches every cell.
        link.cellId = traits.cell != AUTO ? traits.cell
                                          : (identity.ordinal + identity.ordinal / cells) % cells;
        link.loss = traits.couplingLoss;
        return;
    }

    const Draws draws = m_environment.draws;
    link.location = {m_host.GetMobility(),
                     traits.extraLoss,
                     m_host.DrawsOf(draws.For(Purpose::Shadowing))};
    if (traits.indoors)
    {
        link.location.building = m_host.DrawsOf(draws.For(Purpose::BuildingLoss));
    }
    Require(link.location.mobility,
            "UE ",
            link.ueId,
            " has no CouplingLoss: set one, or give its node a MobilityModel");
    const std::vector<double>& gains = *m_environment.coupling.GainsOf(link.ueId, link.location);
    link.cellId = traits.cell != AUTO
                      ? traits.cell
                      : std::max_element(gains.begin(), gains.end()) - gains.begin();
    link.loss = -ToDb(gains[link.cellId]);
}

const CeLevelConfig*
IdleMode::ChooseLevel(const Link& link, bool isCe) const
{
    const Settings& s = m_rules->settings;
    const CeLevelConfig* coverage = m_rules->CoverageAt(isCe, link.loss);
    if (!coverage || !isCe)
    {
        return coverage;
    }
    const Db measured = link.loss + (s.access == Access::RandomAccess ? link.measurementError : 0);
    if (s.ceLevelFrom == CeLevelFrom::Rsrp)
    {
        return m_rules->CoverageAt(true, std::min(measured, s.ceLevelLoss.back()));
    }

    const auto timeAt = [this](Db loss) {
        const Acquisition::Efforts& efforts = m_environment.AcquisitionOf(*m_rules).At(loss);
        return efforts.synchronisation.time + efforts.check.time;
    };
    // Times come in whole frames. Where the UE's own equals that at a level's edge, the RSRP
    // decides.
    const int level = FirstWhere(0, CE_LEVELS - 2, [&](int candidate) {
        const Db edge = s.ceLevelLoss[candidate];
        return std::pair(timeAt(m_effectiveLoss), measured) <= std::pair(timeAt(edge), edge);
    });
    return &m_rules->coverages[1 + level];
}

Acquisition::Effort
IdleMode::Acquire(const Link& camped, bool isSynchronised)
{
    const Acquisition::Efforts& efforts = Efforts();
    const bool isNewCell = std::exchange(m_knownCell, uint16_t(camped.cellId)) != camped.cellId;
    if (isNewCell)
    {
        return efforts.synchronisation + efforts.check + efforts.systemInfo;
    }
    return isSynchronised ? Acquisition::Effort() : efforts.synchronisation + efforts.check;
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
    const bool wasIdle = m_idleSince == NEVER || m_idleSince < start;
    // The DCI starts at the occasion, or in the next subframe that can carry it.
    return signal.link->config.coverage->common == SearchSpace::Paging && wasIdle &&
           Schedule(false).NextPaging(std::max<Subframe>(start - Usable::CYCLE, 0)) <= start;
}

bool
IdleMode::DecodeCommon(Reception& reception)
{
    Signal& signal = reception.signal;
    if (!IsControl(signal.channel))
    {
        return signal.grant.start == m_commonDciStart && reception.Decode();
    }
    if (reception.Decode())
    {
        m_commonDciStart = signal.grant.start;
        signal.assumedRepetitions = signal.repetitions;
    }
    return signal.decoded;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

// How a UE picks its cell and its CE level.

#include "mtc-ue.h"

#include "ns3/mobility-model.h"
#include "ns3/mtc-channel.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/node.h"

namespace ns3::mtc
{

namespace
{

void
ChooseCell(Link& link, const MtcUeNetDevice& ue, MtcChannel& channel)
{
    const MtcUeNetDevice::Traits& traits = ue.GetTraits();
    const auto cells = uint32_t(channel.GetCells().size());
    Require(traits.cell < int(cells),
            "Cell=",
            traits.cell,
            " of UE ",
            ue.GetId(),
            " does not exist: use at most ",
            cells - 1);
    link.receiverLoss = traits.receiverLoss;
    if (ue.IsCe() && traits.cePucchOffset != AUTO)
    {
        channel.GetRules().pucch.CheckUeOffset(traits.cePucchOffset);
        link.config.pucchOffset = traits.cePucchOffset;
    }
    if (traits.couplingLoss >= 0)
    {
        // Each round starts one cell later, so that a list of losses reaches every cell.
        link.cellId =
            traits.cell != AUTO ? traits.cell : (ue.GetOrdinal() + ue.GetOrdinal() / cells) % cells;
        link.loss = traits.couplingLoss;
        return;
    }
    link.location = {PeekPointer(ue.GetNode()->GetObject<MobilityModel>()),
                     traits.extraLoss,
                     ue.OwnDraws(channel.GetDraws().For(Purpose::Shadowing))};
    if (traits.indoors)
    {
        link.location.building = ue.OwnDraws(channel.GetDraws().For(Purpose::BuildingLoss));
    }
    Require(link.location.mobility,
            "UE ",
            link.ueId,
            " has no CouplingLoss: set one, or give its node a MobilityModel");
    const std::vector<double>& gains = *channel.GetCoupling().GainsOf(link.ueId, link.location);
    link.cellId = traits.cell != AUTO
                      ? traits.cell
                      : std::max_element(gains.begin(), gains.end()) - gains.begin();
    link.loss = -ToDb(gains[link.cellId]);
}

} // namespace

ControlMonitoring
MonitoringOf(const MtcUeNetDevice& ue, const Settings& settings)
{
    if (ue.IsCe())
    {
        return settings.ceControlChannel == CeControlChannel::Pdcch ? ControlMonitoring::Pdcch
                                                                    : ControlMonitoring::Epdcch;
    }
    ControlMonitoring monitoring = settings.controlMonitoring;
    if (const std::string& own = ue.GetTraits().controlMonitoring; !own.empty())
    {
        Options options;
        DescribeMonitoring(options, monitoring);
        options.All()[0].Set(own);
    }
    return monitoring;
}

Ptr<Link>
Ue::Camp()
{
    const Settings& s = m_channel.GetRules().settings;
    const auto link = Create<Link>();
    link->ueId = m_device.GetId();
    link->measurementError =
        s.measurementError *
        m_device.OwnDraws(m_channel.GetDraws().For(Purpose::Measurement)).Normal();
    ChooseCell(*link, m_device, m_channel);
    link->ue = this;
    link->cell = m_channel.GetCells()[link->cellId]->GetListener();
    link->hintsAtRelease = s.release == ReleaseRule::Auto
                               ? m_device.HasTraffic(UPLINK) || m_device.HasTraffic(DOWNLINK)
                               : s.release == ReleaseRule::Hint;
    link->config.cell = &m_channel.GetRules();
    link->config.monitoring = MonitoringOf(m_device, s);
    link->config.coverage = ChooseLevel(*link);
    m_device.NoteCell(*link);
    return link;
}

const CeLevelConfig*
Ue::ChooseLevel(const Link& link)
{
    const CellRules& rules = m_channel.GetRules();
    const Settings& s = rules.settings;
    const CeLevelConfig* coverage = rules.CoverageAt(m_device.IsCe(), link.loss);

    m_hardness = float(std::min(link.loss, s.ceLevelLoss.back()) + link.receiverLoss);
    if (!coverage || !m_device.IsCe())
    {
        return coverage;
    }
    const Db measured = link.loss + (s.access == Access::RandomAccess ? link.measurementError : 0);
    if (s.ceLevelFrom == CeLevelFrom::Rsrp)
    {
        return rules.CoverageAt(true, std::min(measured, s.ceLevelLoss.back()));
    }
    const auto timeAt = [this](Db loss) {
        const Acquisition::Efforts& efforts = m_channel.GetAcquisition().At(loss);
        return efforts.synchronisation.time + efforts.check.time;
    };
    // Times come in whole frames. Where its own equals that of a level's edge, the RSRP decides.
    return &rules.coverages[1 + FirstWhere(0, CE_LEVELS - 2, [&](int level) {
                                const Db edge = s.ceLevelLoss[level];
                                return std::pair(timeAt(m_hardness), measured) <=
                                       std::pair(timeAt(edge), edge);
                            })];
}

int
Ue::Acquire(const Link& camped, bool synchronised)
{
    const Acquisition::Efforts& efforts = m_channel.GetAcquisition().At(m_hardness);
    const bool isNew = std::exchange(m_knownCell, uint16_t(camped.cellId)) != camped.cellId;
    Acquisition::Effort effort =
        synchronised && !isNew ? Acquisition::Effort() : efforts.synchronisation + efforts.check;
    effort = isNew ? effort + efforts.systemInfo : effort;
    m_meter.Receive(effort.receiving);
    return effort.time;
}

} // namespace ns3::mtc

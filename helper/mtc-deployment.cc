// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-deployment.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/object-factory.h"
#include "ns3/parabolic-antenna-model.h"
#include "ns3/pointer.h"

namespace ns3
{

using namespace mtc;

namespace
{

/// 18 dBi in a sector, and an assumed 11 dBi all round, each less 3 dB of cable.
constexpr Db SECTOR_GAIN = 15;
constexpr Db OMNI_GAIN = 8;
constexpr Db CE_ANTENNA_LOSS = 4;

/// The outer wall, and the greater of the inner walls and the depth.
Db
Tr45820BuildingLoss(Draws draws)
{
    const double kind = draws.For(0).Uniform();
    const Db outer = kind < 0.25  ? draws.For(1).Uniform(4, 11)
                     : kind < 0.9 ? draws.For(1).Uniform(11, 19)
                                  : draws.For(1).Uniform(19, 23);
    const int walls = int(draws.For(2).Uniform() / 0.85 * 3); // 3 for 15%, else 0 to 2 alike
    return outer + std::max(walls * draws.For(3).Uniform(4, 10), 0.6 * draws.For(4).Uniform(0, 15));
}

/// ns-3 counts from 0 to 360 degrees, anticlockwise from +x.
double
OrientationOf(double azimuthDeg)
{
    const double degrees = std::fmod(90 - azimuthDeg, 360);
    return degrees < 0 ? degrees + 360 : degrees;
}

} // namespace

void
MtcDeployment::Describe(Options& o)
{
    o.Choice("deployment",
             kind,
             {"Tr45820"},
             "Frequency, heights, antennas, path loss and buildings");
}

void
MtcDeployment::Configure(MtcHelper& helper, std::optional<double> shadowing) const
{
    helper.SetShadowing(shadowing.value_or(TR45820_SHADOWING));
}

double
MtcDeployment::SiteHeight() const
{
    return kind == Tr45820 ? 30 : 25;
}

double
MtcDeployment::MinDistance() const
{
    return kind == Tr45820 ? 0 : 10;
}

Ptr<NetDevice>
MtcDeployment::InstallCell(MtcHelper& helper,
                           Ptr<Node> site,
                           std::optional<double> azimuthDeg,
                           double /* siteDistance */) const
{
    const Ptr<NetDevice> cell = helper.InstallEnbs(site).Get(0);
    cell->SetAttribute("AntennaGain", DoubleValue(azimuthDeg ? SECTOR_GAIN : OMNI_GAIN));
    if (azimuthDeg)
    {
        const auto antenna = CreateObject<ParabolicAntennaModel>();
        antenna->SetAttribute("Beamwidth", DoubleValue(65));
        antenna->SetAttribute("MaxAttenuation", DoubleValue(20));
        antenna->SetAttribute("Orientation", DoubleValue(OrientationOf(*azimuthDeg)));
        cell->SetAttribute("Antenna", PointerValue(antenna));
    }
    return cell;
}

void
MtcDeployment::PlaceInBuilding(MtcHelper& helper, Ptr<NetDevice> device) const
{
    const auto ue = DynamicCast<MtcUeNetDevice>(device);
    Require(bool(ue), "PlaceInBuilding was given a device that is not a UE");
    MtcUeNetDevice::Traits traits = ue->GetTraits();
    const Draws draws = ue->OwnDraws(helper.GetChannel()->GetDraws().For(Purpose::BuildingLoss));
    traits.extraLoss = CE_ANTENNA_LOSS + Tr45820BuildingLoss(draws);
    ue->SetTraits(traits);
}

void
MtcDeployment::PlaceGenerated(MtcHelper& helper, Ptr<NetDevice> device, double xM, double yM) const
{
    const auto ue = DynamicCast<MtcUeNetDevice>(device);
    Require(ue && !ue->GetNode()->GetObject<MobilityModel>(),
            "PlaceGenerated was given a device that is not a UE, or has a position");
    const auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->SetPosition({xM, yM, UE_HEIGHT});
    ue->GetNode()->AggregateObject(mobility);
    if (ue->IsCe())
    {
        PlaceInBuilding(helper, ue);
    }
}

} // namespace ns3

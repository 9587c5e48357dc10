// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-deployment.h"

#include "mtc-placements.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/mtc-column-antenna-model.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/parabolic-antenna-model.h"
#include "ns3/pointer.h"

#include <algorithm>

namespace ns3
{

using namespace mtc;

namespace
{

/// Antenna gains less 3 dB of cable loss: 18 dBi for a sector, and an assumed 11 dBi for an
/// omnidirectional antenna.
constexpr Db SECTOR_GAIN = 15;
constexpr Db OMNI_GAIN = 8;
constexpr double TR45820_MHZ = 900;

constexpr double M2412_MHZ = 700;

constexpr double MIN_MHZ = 100;
constexpr double MAX_MHZ = 6000;
constexpr double MAX_DOWNTILT = 15;
constexpr std::array<const char*, 4> PATH_LOSS_NAMES{"Tr45820", "Uma", "Rma", "OkumuraHata"};

/// Parses a frequency, in MHz if it has no unit. Returns MHz, rounded to whole Hz.
std::optional<double>
ParseMhz(const std::string& text)
{
    const auto mhz =
        ParseQuantity(text, {{"Hz", 1e-6}, {"kHz", 1e-3}, {"MHz", 1}, {"GHz", 1e3}}, 2 * MAX_MHZ);
    const double rounded = std::round(mhz.value_or(0) * 1e6) / 1e6;
    return rounded >= MIN_MHZ && rounded <= MAX_MHZ ? std::optional(rounded) : std::nullopt;
}

/**
 * The downtilt in degrees. The calibration of M.2412 uses 3 degrees at a site distance of 1,732 m
 * and 9 at 500 m. The angle to the cell edge is inversely proportional to the distance, so other
 * distances are interpolated linearly in 1 / distance.
 */
double
DowntiltAt(double siteDistance)
{
    const double share = (1 / siteDistance - 1 / 1732.0) / (1 / 500.0 - 1 / 1732.0);
    return std::min(3 + 6 * share, MAX_DOWNTILT);
}

/// Converts an azimuth to ns-3's orientation, which is 0 to 360 degrees anticlockwise from +x.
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
             {"Tr45820", "M2412A", "M2412B"},
             "Frequency, heights, antennas, path loss and buildings, by TR 45.820 or ITU-R M.2412");
    o.Add(
        "frequency",
        "Carrier frequency, for path loss and buildings; the default, auto, is the deployment's",
        Text("auto or a frequency from ",
             MIN_MHZ,
             " to ",
             MAX_MHZ,
             " MHz, such as 800, 800MHz or 1.8GHz"),
        [this](const std::string& text) {
            frequencyMhz = ParseMhz(text);
            return frequencyMhz || text == "auto";
        },
        [this] { return FormatReal(FrequencyMhz()) + "MHz"; });
    o.Add(
        "pathLoss",
        "Path loss model; the default, auto, is the deployment's",
        "auto, Tr45820, Uma, Rma or OkumuraHata",
        [this](const std::string& text) {
            const auto found = std::find(PATH_LOSS_NAMES.begin(), PATH_LOSS_NAMES.end(), text);
            pathLoss.reset();
            if (found != PATH_LOSS_NAMES.end())
            {
                pathLoss = PathLoss::Model(found - PATH_LOSS_NAMES.begin());
            }
            return pathLoss || text == "auto";
        },
        [this] { return PATH_LOSS_NAMES.at(PathLossModel()); });
    o.Add(
        "downtilt",
        "Of the antennas of M2412A and M2412B, degrees; auto follows the distance between sites",
        Text("auto or a number from 0 to ", MAX_DOWNTILT),
        [this](const std::string& text) {
            downtiltDeg = ParseReal(text, 0, MAX_DOWNTILT);
            return downtiltDeg || text == "auto";
        },
        [this] { return downtiltDeg ? FormatReal(*downtiltDeg) : "auto"; });
}

void
MtcDeployment::Configure(MtcHelper& helper, std::optional<double> shadowing) const
{
    Require(!helper.GetChannel()->IsStarted(),
            "Configure comes too late: call it before the simulation starts");
    const double mhz = FrequencyMhz();
    const PathLoss::Model model = PathLossModel();
    Require(mhz >= MIN_MHZ && mhz <= MAX_MHZ,
            "frequency=",
            mhz,
            "MHz is not valid: use ",
            MIN_MHZ,
            " to ",
            MAX_MHZ,
            " MHz");
    if (const auto range = PathLoss::RangeOf(model); mhz < range.minMhz || mhz > range.maxMhz)
    {
        Warn(Text("frequency=",
                  FormatReal(mhz),
                  "MHz is outside the ",
                  range.minMhz,
                  " to ",
                  range.maxMhz,
                  " MHz of pathLoss=",
                  PATH_LOSS_NAMES.at(model),
                  ", whose formula is extrapolated"));
    }
    if (kind == Tr45820 && downtiltDeg)
    {
        Warn("downtilt has no effect under deployment=Tr45820, whose antennas have no vertical "
             "pattern: use M2412A or M2412B");
    }

    Coupling& coupling = helper.GetChannel()->GetCoupling();
    coupling.SetFrequency(mhz);
    if (frequencyMhz || pathLoss || !coupling.HasOwnPathLoss())
    {
        coupling.SetStandardPathLoss(std::make_unique<PathLoss>(model, mhz));
    }
    // Unmodified TR 45.820 has no minimum coupling loss. The other formulas need one, because they
    // give far less loss near a mast.
    if (kind != Tr45820 || model != PathLoss::Tr45820 || mhz != TR45820_MHZ)
    {
        coupling.SetMinLoss(0);
    }
    if (kind == Tr45820)
    {
        coupling.SetM2412(std::nullopt);
        coupling.SetShadowing(TR45820_SHADOWING);
    }
    else
    {
        coupling.SetM2412(M2412Channel(kind == M2412A ? M2412Channel::A : M2412Channel::B, mhz));
        coupling.SetShadowing(std::nullopt);
    }
    if (shadowing)
    {
        helper.SetShadowing(*shadowing);
    }
}

double
MtcDeployment::FrequencyMhz() const
{
    return frequencyMhz.value_or(kind == Tr45820 ? TR45820_MHZ : M2412_MHZ);
}

PathLoss::Model
MtcDeployment::PathLossModel() const
{
    return pathLoss.value_or(kind == Tr45820 ? PathLoss::Tr45820 : PathLoss::Uma);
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
                           double siteDistance) const
{
    Require(std::isfinite(azimuthDeg.value_or(0)),
            "InstallCell was given an azimuth that is no number");
    Ptr<AntennaModel> antenna;
    Db gain = 0;
    if (kind == Tr45820)
    {
        gain = azimuthDeg ? SECTOR_GAIN : OMNI_GAIN;
        if (azimuthDeg)
        {
            antenna = CreateObject<ParabolicAntennaModel>();
            antenna->SetAttribute("Beamwidth", DoubleValue(65));
            antenna->SetAttribute("MaxAttenuation", DoubleValue(20));
        }
    }
    else
    {
        Require(downtiltDeg || siteDistance > 0,
                "siteDistance=",
                siteDistance,
                " is not valid: use a distance above 0");
        if (azimuthDeg)
        {
            antenna = CreateObject<MtcSectorAntennaModel>();
        }
        else
        {
            antenna = CreateObject<MtcColumnAntennaModel>();
        }
        antenna->SetAttribute("Downtilt",
                              DoubleValue(downtiltDeg ? *downtiltDeg : DowntiltAt(siteDistance)));
    }
    if (azimuthDeg)
    {
        antenna->SetAttribute("Orientation", DoubleValue(OrientationOf(*azimuthDeg)));
    }
    const Ptr<NetDevice> cell = helper.InstallEnbs(site).Get(0);
    cell->SetAttribute("AntennaGain", DoubleValue(gain));
    if (antenna)
    {
        cell->SetAttribute("Antenna", PointerValue(antenna));
    }
    return cell;
}

void
MtcDeployment::PlaceInBuilding(MtcHelper& helper, Ptr<NetDevice> device) const
{
    const auto ue = DynamicCast<MtcUeNetDevice>(device);
    Require(bool(ue), "PlaceInBuilding was given a device that is not a UE");
    if (kind == Tr45820)
    {
        helper.GetPlacements().DrawBuildingLoss(ue);
        return;
    }
    ue->SetAttribute("Indoors", BooleanValue(true));
}

void
MtcDeployment::PlaceGenerated(MtcHelper& helper,
                              Ptr<NetDevice> device,
                              double xM,
                              double yM,
                              const Motion& motion) const
{
    const auto ue = DynamicCast<MtcUeNetDevice>(device);
    Require(ue && !ue->GetNode()->GetObject<MobilityModel>(),
            "PlaceGenerated was given a device that is not a UE, or has a position");
    Placements& placements = helper.GetPlacements();
    placements.Put(ue, {xM, yM, UE_HEIGHT}, motion);
    if (ue->IsCe())
    {
        kind == Tr45820 ? placements.DrawBuildingLoss(ue) : placements.DrawIndoors(ue);
    }
}

} // namespace ns3

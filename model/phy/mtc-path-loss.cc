// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-path-loss.h"

#include "ns3/boolean.h"
#include "ns3/channel-condition-model.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/node.h"
#include "ns3/okumura-hata-propagation-loss-model.h"
#include "ns3/string.h"
#include "ns3/three-gpp-propagation-loss-model.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

constexpr double MIN_3GPP_MHZ = 500;
/// At a shorter slant distance the formula of TR 45.820 falls below the loss of free space.
constexpr double TR45820_MIN_DISTANCE = 20;

/// Like ns-3's AlwaysLos and NeverLos models, but without creating a new object on every call.
class FixedCondition : public ChannelConditionModel
{
  public:
    explicit FixedCondition(bool los)
        : m_condition(CreateObject<ChannelCondition>())
    {
        m_condition->SetLosCondition(los ? ChannelCondition::LOS : ChannelCondition::NLOS);
    }

    Ptr<ChannelCondition> GetChannelCondition(Ptr<const MobilityModel> /* a */,
                                              Ptr<const MobilityModel> /* b */) const override
    {
        return m_condition;
    }

    int64_t AssignStreams(int64_t /* stream */) override
    {
        return 0;
    }

  private:
    Ptr<ChannelCondition> m_condition;
};

Ptr<PropagationLossModel>
Create3gpp(PathLoss::Model kind, double frequencyMhz, bool los)
{
    Ptr<ThreeGppPropagationLossModel> model;
    if (kind == PathLoss::Uma)
    {
        model = CreateObject<ThreeGppUmaPropagationLossModel>();
    }
    else
    {
        model = CreateObject<ThreeGppRmaPropagationLossModel>();
    }
    model->SetFrequency(frequencyMhz * 1e6);
    model->SetChannelConditionModel(CreateObject<FixedCondition>(los));
    model->SetAttribute("ShadowingEnabled", BooleanValue(false));
    // Early releases of ns-3 have neither of these.
    model->SetAttributeFailSafe("BuildingPenetrationLossesEnabled", BooleanValue(false));
    model->SetAttributeFailSafe("EnforceParameterRanges", BooleanValue(false));
    return model;
}

} // namespace

PathLoss::Range
PathLoss::RangeOf(Model model)
{
    switch (model)
    {
    case Uma:
        return {MIN_3GPP_MHZ, 100000};
    case Rma:
        return {MIN_3GPP_MHZ, 30000};
    case OkumuraHata:
        return {150, 2000};
    default:
        return {600, 2700}; // Assumed: the formula is quoted for 900 and 2,000 MHz.
    }
}

Ptr<PropagationLossModel>
PathLoss::CreateTr45820(double frequencyMhz)
{
    const auto model = CreateObject<LogDistancePropagationLossModel>();
    model->SetPathLossExponent(3.76);
    model->SetReference(1, 120.9 - 3 * 37.6 + 21 * std::log10(frequencyMhz / 900));
    return model;
}

PathLoss::PathLoss(Model model, double frequencyMhz)
    : m_model(model),
      m_site(CreateObject<ConstantPositionMobilityModel>()),
      m_ue(CreateObject<ConstantPositionMobilityModel>())
{
    if (model == Tr45820)
    {
        m_los = m_nlos = CreateTr45820(frequencyMhz);
    }
    else if (model == OkumuraHata)
    {
        // Above 1,500 MHz ns-3's large city lacks the 4.97 dB of the UE's height correction.
        m_los = m_nlos = CreateObject<OkumuraHataPropagationLossModel>();
        m_nlos->SetAttribute("CitySize", StringValue("Medium"));
        m_nlos->SetAttribute("Frequency", DoubleValue(frequencyMhz * 1e6));
    }
    else
    {
        const double accepted = std::max(frequencyMhz, MIN_3GPP_MHZ);
        m_offset = 20 * std::log10(frequencyMhz / accepted);
        m_los = Create3gpp(model, accepted, true);
        m_nlos = Create3gpp(model, accepted, false);
        // Recent releases of ns-3 ask each end for its node, to look up the loss of a vehicle.
        CreateObject<Node>()->AggregateObject(m_site);
        CreateObject<Node>()->AggregateObject(m_ue);
    }
}

PathLoss::~PathLoss() = default;

double
PathLoss::LosProbability(double distance) const
{
    switch (m_model)
    {
    case Uma:
        return distance <= 18 ? 1 : 18 / distance + (1 - 18 / distance) * std::exp(-distance / 63);
    case Rma:
        return distance <= 10 ? 1 : std::exp(-(distance - 10) / 1000);
    default:
        return 0;
    }
}

Db
PathLoss::Loss(const Vector& site, const Vector& ue, bool los) const
{
    if (m_model == Tr45820)
    {
        const bool tooNear = CalculateDistance(site, ue) < TR45820_MIN_DISTANCE;
        m_site->SetPosition(tooNear ? ue + Vector(0, 0, TR45820_MIN_DISTANCE) : site);
        m_ue->SetPosition(ue);
    }
    else
    {
        // Beyond these limits the formulas divide by zero, swap the two ends, or draw at random.
        const double ground = CalculateDistance(Vector2D(site.x, site.y), Vector2D(ue.x, ue.y));
        m_site->SetPosition({0, 0, std::clamp(site.z, 10.0, 200.0)});
        m_ue->SetPosition({std::max(ground, 10.0), 0, std::clamp(ue.z, 1.5, 10.0)});
    }
    return m_offset - (los ? m_los : m_nlos)->CalcRxPower(0, m_site, m_ue);
}

} // namespace ns3::mtc

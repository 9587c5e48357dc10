// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-propagation-chain.h"

#include "ns3/boolean.h"
#include "ns3/channel-condition-model.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/mobility-building-info.h"
#include "ns3/mtc-compat.h"
#include "ns3/mtc-error.h"
#include "ns3/node.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/three-gpp-propagation-loss-model.h"

#include <algorithm>
#include <utility>

namespace ns3::mtc
{

namespace
{

/// Whether the name of a model's type begins with one of `names`.
bool
IsOneOf(const Object& model, std::initializer_list<const char*> names)
{
    const std::string type = model.GetInstanceTypeId().GetName();
    return std::any_of(names.begin(), names.end(), [&](const char* name) {
        return type.rfind(Text("ns3::", name), 0) == 0;
    });
}

/// The models of ns-3's buildings module look this up without checking that it is there.
void
AddBuildingInfo(MobilityModel& mobility)
{
    if (!mobility.GetObject<MobilityBuildingInfo>())
    {
        const auto info = CreateObject<MobilityBuildingInfo>();
        mobility.AggregateObject(info);
        info->MakeConsistent(&mobility);
    }
}

/// Raises an error if a model of TR 38.901 or TR 37.885 cannot work with its attributes.
void
CheckAttributes(const ThreeGppPropagationLossModel& model)
{
    const std::string name = model.GetInstanceTypeId().GetName();
    const Ptr<ChannelConditionModel> condition = model.GetChannelConditionModel();
    Require(bool(condition), name, " has no ChannelConditionModel: set that attribute");
    Require(IsOneOf(model, {"ThreeGppV2v"}) ||
                !IsOneOf(*condition, {"ThreeGppV2v", "ProbabilisticV2v", "NeverLosVehicle"}),
            name,
            " has no loss for a link that a vehicle blocks, which ",
            condition->GetInstanceTypeId().GetName(),
            " may report: use another ChannelConditionModel");
    Require(!IsOneOf(model, {"ThreeGppRma"}) || model.GetFrequency() <= 30e9,
            name,
            " holds only up to 30 GHz: lower its Frequency");
}

} // namespace

PropagationChain::PropagationChain(Ptr<PropagationLossModel> first)
    : m_first(first)
{
}

PropagationChain::~PropagationChain() = default;

int64_t
PropagationChain::AssignStreams(int64_t stream)
{
    return m_first->AssignStreams(stream);
}

std::optional<double>
PropagationChain::Frequency() const
{
    for (auto model = m_first; model; model = model->GetNext())
    {
        if (DoubleValue hertz; model->GetAttributeFailSafe("Frequency", hertz))
        {
            return hertz.Get();
        }
    }
    return {};
}

void
PropagationChain::Examine()
{
    for (auto model = m_first; model; model = model->GetNext())
    {
        m_readsOnlyPositions &= IsOneOf(*model,
                                        {"Friis",
                                         "TwoRayGround",
                                         "LogDistance",
                                         "ThreeLogDistance",
                                         "FixedRss",
                                         "Range",
                                         "Random",
                                         "Nakagami",
                                         "Cost231",
                                         "OkumuraHata",
                                         "ItuR1411",
                                         "Kun2600Mhz"});
        m_needsHeights |=
            IsOneOf(*model,
                    {"Cost231", "OkumuraHata", "ItuR1411", "OhBuildings", "HybridBuildings"});
        m_needsOneBuilding |= IsOneOf(*model, {"ItuR1238"});
        m_mustWarnOfTable |= IsOneOf(*model, {"Matrix"});
        if (const auto threeGpp = DynamicCast<ThreeGppPropagationLossModel>(model))
        {
            CheckAttributes(*threeGpp);
            const Ptr<ChannelConditionModel> condition = threeGpp->GetChannelConditionModel();
            m_needsOpenAir |= IsOneOf(*condition, {"ThreeGppV2v"});
            if (BooleanValue isOn;
                IsOneOf(*condition, {"Buildings"}) &&
                model->GetAttributeFailSafe("BuildingPenetrationLossesEnabled", isOn) && isOn.Get())
            {
                m_buildingCondition = condition;
            }
        }
    }
    m_ignoresPositions = m_mustWarnOfTable && !m_first->GetNext();
}

void
PropagationChain::CheckEnds(const Ends& ends, MobilityModel& cell) const
{
    if (m_needsHeights && std::min(cell.GetPosition().z, ends.ue.GetPosition().z) <= 0)
    {
        Refuse(ends, "the model needs both heights to be above 0");
    }
    if (!m_needsOneBuilding && !m_needsOpenAir && !m_buildingCondition)
    {
        return;
    }
    const auto buildingOf = [](MobilityModel& mobility) {
        const auto info = mobility.GetObject<MobilityBuildingInfo>();
        return info->IsIndoor() ? info->GetBuilding() : nullptr;
    };
    const Ptr<Building> ofCell = buildingOf(cell);
    const Ptr<Building> ofUe = buildingOf(ends.ue);
    if (m_needsOneBuilding && (!ofUe || ofUe != ofCell))
    {
        Refuse(ends, "the model needs both to be in the same building");
    }
    if (m_buildingCondition && ofUe != ofCell &&
        compat::LacksPenetration(*m_buildingCondition->GetChannelCondition(&cell, &ends.ue), 0))
    {
        Refuse(ends,
               "its ChannelConditionModel does not say which penetration loss applies, so set "
               "BuildingPenetrationLossesEnabled to false");
    }
    if (m_needsOpenAir && (ofUe || ofCell))
    {
        Refuse(ends, "its ChannelConditionModel needs both to be outdoors");
    }
}

Ptr<MobilityModel>
PropagationChain::ImageOf(uint32_t cellId, const Vector& position)
{
    m_images.resize(std::max<size_t>(m_images.size(), cellId + 1));
    Ptr<MobilityModel>& image = m_images[cellId];
    if (!image)
    {
        image = CreateObject<ConstantPositionMobilityModel>();
        // The models of TR 38.901 keep the shadowing of a link under the ids of its two nodes.
        if (!m_readsOnlyPositions)
        {
            CreateObject<Node>()->AggregateObject(image);
        }
    }
    image->SetPosition(position);
    return image;
}

Db
PropagationChain::Gain(const Ends& ends)
{
    if (!std::exchange(m_isExamined, true))
    {
        Examine();
    }
    const bool usesImage = ends.image && !m_ignoresPositions;
    if (usesImage && std::exchange(m_mustWarnOfTable, false))
    {
        Warn("a MatrixPropagationLossModel in a chain gives its DefaultLoss for the cells that "
             "wrap-around moves: use it alone, or turn wrap-around off");
    }
    const Ptr<MobilityModel> cell = usesImage ? ImageOf(ends.cellId, *ends.image) : Ptr(&ends.cell);
    if (!m_readsOnlyPositions)
    {
        AddBuildingInfo(*cell);
        AddBuildingInfo(ends.ue);
    }
    CheckEnds(ends, *cell);
    const Db gain = m_first->CalcRxPower(0, cell, &ends.ue);
    if (!std::isfinite(gain))
    {
        Refuse(ends, Text("the model gives ", -gain, " dB, which is not finite"));
    }
    return gain;
}

void
PropagationChain::Refuse(const Ends& ends, const std::string& cause) const
{
    const auto place = [](const Vector& at) {
        return Text('(', at.x, ", ", at.y, ", ", at.z, ')');
    };
    Raise(Text(m_first->GetInstanceTypeId().GetName(),
               " has no loss between UE ",
               ends.ueId,
               " at ",
               place(ends.ue.GetPosition()),
               " and cell ",
               ends.cellId,
               " at ",
               place(ends.image.value_or(ends.cell.GetPosition())),
               ": ",
               cause));
}

} // namespace ns3::mtc

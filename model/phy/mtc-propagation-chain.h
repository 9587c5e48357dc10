// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PROPAGATION_CHAIN_H
#define MTC_PROPAGATION_CHAIN_H

#include "ns3/mtc-units.h"
#include "ns3/ptr.h"
#include "ns3/vector.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3
{
class ChannelConditionModel;
class MobilityModel;
class PropagationLossModel;
} // namespace ns3

namespace ns3::mtc
{

/// A chain of ns-3's propagation loss models. It gives the models what they expect of the two ends
/// of a link, and refuses a link that they cannot work out.
class PropagationChain
{
  public:
    explicit PropagationChain(Ptr<PropagationLossModel> first);
    ~PropagationChain();

    int64_t AssignStreams(int64_t stream);
    /// The attribute `Frequency` of the first model that has one, in Hz.
    std::optional<double> Frequency() const;

    /// The two ends of a link.
    struct Ends
    {
        uint32_t cellId;
        MobilityModel& cell;
        std::optional<Vector> image; ///< Where wrap-around has moved the cell, if it has
        uint32_t ueId;
        MobilityModel& ue;
    };

    /// The negative of the loss. It raises an error that names the UE if that is not finite.
    Db Gain(const Ends& ends);

  private:
    /// Finds out what the models need. A script may extend the chain until the simulation starts.
    void Examine();
    /// Refuses a link for which one of the models would end the program.
    void CheckEnds(const Ends& ends, MobilityModel& cell) const;
    /// A mobility model at `position`, which stands in for a cell that wrap-around has moved.
    Ptr<MobilityModel> ImageOf(uint32_t cellId, const Vector& position);
    [[noreturn]] void Refuse(const Ends& ends, const std::string& cause) const;

    Ptr<PropagationLossModel> m_first;
    /// Whether every model reads nothing of the two ends but their positions.
    bool m_readsOnlyPositions{true};
    bool m_needsHeights{false};     ///< Whether a model takes the logarithm of a height
    bool m_needsOneBuilding{false}; ///< Whether a model holds only within a building
    bool m_needsOpenAir{false};     ///< Whether a model holds only outdoors
    bool m_ignoresPositions{false}; ///< Whether the chain is only a table of losses
    bool m_mustWarnOfTable{false};  ///< Whether it has such a table beside other models
    /// A condition model that follows buildings, if its loss model adds their penetration loss.
    Ptr<ChannelConditionModel> m_buildingCondition;
    bool m_isExamined{false};
    std::vector<Ptr<MobilityModel>> m_images; ///< By cell
};

} // namespace ns3::mtc

#endif // MTC_PROPAGATION_CHAIN_H

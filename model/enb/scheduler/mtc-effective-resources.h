// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_EFFECTIVE_RESOURCES_H
#define MTC_EFFECTIVE_RESOURCES_H

#include "ns3/mtc-records.h"
#include "ns3/mtc-timing.h"

#include <array>
#include <vector>

namespace ns3::mtc
{

/// The resources that a transmission really gets, compared with its nominal number of repetitions.
struct EffectiveResources
{
    double share{1};  ///< Its resource elements, as a fraction of those in as many usual subframes
    double window{1}; ///< The subframes over which its channel is estimated, on average

    /// Whether the share or the window is smaller than that of `other`, by more than rounding.
    bool IsLessThan(const EffectiveResources& other) const
    {
        return share < 0.999 * other.share || window < 0.999 * other.window;
    }
};

/// Works out the EffectiveResources of one cell's transmissions, and caches the usual values for
/// each number of repetitions.
class EffectiveResourceTable
{
  public:
    explicit EffectiveResourceTable(const CellRules& rules);

    /// The resources of data that has `sent` repetitions and the footprint `data`.
    EffectiveResources OfData(const UeConfig& ue,
                              const Grant& grant,
                              const Footprint& data,
                              int sent) const;
    /// The resources of a DCI in the subframes of `control`, on those of the UE's PRBs that have
    /// the fewest resource elements.
    EffectiveResources OfControl(const UeConfig& ue,
                                 const Grant& grant,
                                 const Bundle& control) const;
    /// The resources of `count` repetitions, averaged over the start subframes, or with `worst`
    /// those of the worst start subframe and narrowband.
    EffectiveResources Usual(const UeConfig& ue,
                             PhyChannel channel,
                             int count,
                             bool worst = false) const;

  private:
    /// The mean number of subframes over which the channel of a footprint is estimated.
    double Window(PhyChannel channel, const Footprint& footprint) const;
    EffectiveResources StartingAt(const UeConfig& ue,
                                  PhyChannel channel,
                                  int count,
                                  int startIndex,
                                  bool worst) const;

    /// Usual(), without the cache.
    EffectiveResources OverStarts(const UeConfig& ue,
                                  PhyChannel channel,
                                  int count,
                                  bool worst) const;

    struct Known
    {
        int key; ///< Of the count, the search space and whether it is the worst case
        EffectiveResources resources;
    };

    int m_coherentSubframes;
    /// By CE level and channel. Each list has the few counts that are in use there.
    mutable std::array<std::array<std::vector<Known>, PHY_CHANNELS>, CE_LEVELS> m_usual;
};

} // namespace ns3::mtc

#endif // MTC_EFFECTIVE_RESOURCES_H

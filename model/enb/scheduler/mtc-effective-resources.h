// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_EFFECTIVE_RESOURCES_H
#define MTC_EFFECTIVE_RESOURCES_H

#include "ns3/mtc-records.h"
#include "ns3/mtc-timing.h"

#include <unordered_map>

namespace ns3::mtc
{

/// What a transmission really gets of the subframes that its count names.
struct EffectiveResources
{
    double share{1};  ///< Of the resource elements that as many usual subframes have
    double window{1}; ///< The subframes over which its channel is estimated, on average

    /// In either respect, and by more than rounding.
    bool IsLessThan(const EffectiveResources& other) const
    {
        return share < 0.999 * other.share || window < 0.999 * other.window;
    }
};

/// Works out the room of one cell's transmissions, and remembers what each count usually has.
class EffectiveResourceTable
{
  public:
    explicit EffectiveResourceTable(const CellRules& rules);

    /// Of data that is sent on `data` in place of `sent` subframes.
    EffectiveResources OfData(const UeConfig& ue,
                              const Grant& grant,
                              const Footprint& data,
                              int sent) const;
    /// Of control in the subframes of `control`, on the UE's PRBs with the fewest elements.
    EffectiveResources OfControl(const UeConfig& ue,
                                 const Grant& grant,
                                 const Bundle& control) const;
    /// The mean over the starts of a bundle, or that of the worst start and narrowband.
    EffectiveResources Usual(const UeConfig& ue,
                             PhyChannel channel,
                             int count,
                             bool worst = false) const;

  private:
    double Window(PhyChannel channel, const Footprint& footprint) const;
    EffectiveResources StartingAt(const UeConfig& ue,
                                  PhyChannel channel,
                                  int count,
                                  int turn,
                                  bool worst) const;

    int m_coherentSubframes;
    mutable std::unordered_map<int, EffectiveResources> m_usual;
};

} // namespace ns3::mtc

#endif // MTC_EFFECTIVE_RESOURCES_H

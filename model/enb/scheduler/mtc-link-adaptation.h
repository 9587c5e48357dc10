// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_LINK_ADAPTATION_H
#define MTC_LINK_ADAPTATION_H

#include "mtc-data-adaptation.h"

namespace ns3::mtc
{

/// The link adaptation of one UE. It is that of the primary carrier, and holds one for each
/// secondary carrier, since every carrier has outer loops of its own.
class LinkAdaptation : public DataAdaptation
{
  public:
    LinkAdaptation(const UeConfig& ue, const LinkMargins& margins, const Measurement& measurement);

    /// The link adaptation of a carrier, where 0 is the primary.
    DataAdaptation& On(int carrier)
    {
        return carrier == 0 ? *this : m_secondaries[carrier - 1];
    }

    /// Gives the measurement to all carriers.
    void NoteMeasurement(const Measurement& measurement);

  private:
    std::vector<DataAdaptation> m_secondaries;
};

} // namespace ns3::mtc

#endif // MTC_LINK_ADAPTATION_H

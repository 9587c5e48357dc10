// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-link-adaptation.h"

namespace ns3::mtc
{

LinkAdaptation::LinkAdaptation(const UeConfig& ue,
                               const LinkMargins& margins,
                               const Measurement& measurement)
    : DataAdaptation(ue, margins, measurement),
      m_secondaries(ue.IsCe() ? 0 : ue.cell->aggregation.Carriers() - 1, *this)
{
}

void
LinkAdaptation::NoteMeasurement(const Measurement& measurement)
{
    DataAdaptation::NoteMeasurement(measurement);
    for (DataAdaptation& secondary : m_secondaries)
    {
        secondary.NoteMeasurement(measurement);
    }
}

} // namespace ns3::mtc

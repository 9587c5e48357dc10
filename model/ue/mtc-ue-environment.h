// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_ENVIRONMENT_H
#define MTC_UE_ENVIRONMENT_H

#include "ns3/mtc-acquisition.h"
#include "ns3/mtc-air.h"
#include "ns3/mtc-sdu.h"

namespace ns3::mtc
{

/// What all UEs of a network are given to work with. A UE keeps one reference to it, and so stays
/// small.
struct UeEnvironment
{
    const NetworkRules& rules;
    Air& air;
    Coupling& coupling;
    Draws draws;
    SduSink& sink;
    TraceSink& traces;
    /// The acquisition times of each class in each kind of cell, as far as they have been needed.
    std::map<const CellRules*, Acquisition> acquisitions{};

    Acquisition& AcquisitionOf(const CellRules& classInCell)
    {
        return acquisitions.try_emplace(&classInCell, classInCell).first->second;
    }
};

} // namespace ns3::mtc

#endif // MTC_UE_ENVIRONMENT_H

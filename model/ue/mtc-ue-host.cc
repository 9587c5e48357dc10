// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-host.h"

namespace ns3::mtc
{

ControlMonitoring
MonitoringOf(const UeHost& ue, const Settings& settings)
{
    if (ue.GetIdentity().isCe)
    {
        return settings.ceControlChannel == CeControlChannel::Pdcch ? ControlMonitoring::Pdcch
                                                                    : ControlMonitoring::Epdcch;
    }
    ControlMonitoring monitoring = settings.controlMonitoring;
    if (const std::string& own = ue.GetTraits().controlMonitoring; !own.empty())
    {
        Options options;
        DescribeMonitoring(options, monitoring);
        options.All()[0].Set(own);
    }
    return monitoring;
}

} // namespace ns3::mtc

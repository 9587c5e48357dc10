// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_S1_SAP_H
#define MTC_S1_SAP_H

#include <cstdint>

namespace ns3::mtc
{

struct UeContext;

/// What an eNB tells and asks the core network, after the procedures of S1-AP (TS 36.413). The way
/// between the two takes no time.
class S1Sap
{
  public:
    virtual ~S1Sap() = default;

    /// The UE has this context, so it needs no paging. A context that it had before is released.
    virtual void InitialUeMessage(UeContext& context) = 0;
    /// The connection now takes the UE's packets.
    virtual void InitialContextSetupResponse(UeContext& context) = 0;
    /// The context is being released, and the packets that it holds go back to the core network.
    virtual void UeContextRelease(UeContext& context) = 0;
    /// Whether downlink packets wait for the UE to connect.
    virtual bool HasPacketsFor(uint32_t ueId) const = 0;
};

} // namespace ns3::mtc

#endif // MTC_S1_SAP_H

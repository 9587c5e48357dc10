// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_S1_SAP_H
#define MTC_S1_SAP_H

#include "ns3/mtc-pur.h"

#include <cstdint>
#include <optional>

namespace ns3::mtc
{

struct UeContext;

/// What an eNB tells and asks the core network and other eNBs, after the procedures of S1-AP
/// (TS 36.413) and X2-AP (TS 36.423). The calls take no time, and the eNB itself waits for X2Delay
/// where that applies.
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
    /// The cell that has stored the UE's context. It is empty if that cell has lost it.
    virtual std::optional<uint32_t> RetrieveUeContext(uint32_t ueId) const = 0;
    /// Asks a cell to admit the UE of `context`. If it does, the packets that the context holds are
    /// forwarded, and wait for the UE's next context.
    virtual bool HandoverRequest(UeContext& context, uint32_t targetCellId) = 0;
    /// The size of a transport block that would take the downlink packets which wait for the UE.
    virtual int WaitingBytes(uint32_t ueId) const = 0;

    /// Puts those packets into the context, although the UE will not connect.
    virtual void ForwardPackets(UeContext& context) = 0;

    /// Stands in for the UE's PURConfigurationRequest. It is empty if the UE has made none.
    virtual std::optional<PurRequest> ShortCutPurRequest(uint32_t ueId) const = 0;
};

} // namespace ns3::mtc

#endif // MTC_S1_SAP_H

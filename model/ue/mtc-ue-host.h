// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_HOST_H
#define MTC_UE_HOST_H

#include "ns3/mtc-cell-rules.h"
#include "ns3/mtc-draws.h"
#include "ns3/mtc-records.h"

#include <string>

namespace ns3
{
class MobilityModel;
}

namespace ns3::mtc
{

struct Link;

/// What a script may set for a single UE, through the attributes of MtcUeNetDevice.
struct UeTraits
{
    std::string name;
    Db couplingLoss{-1};
    Db extraLoss{0};
    int cePucchOffset{-1};
    int cell{-1};
    Db receiverLoss{0};
    std::string controlMonitoring;
    bool indoors{false};
    bool indoorsIsDrawn{false}; ///< This is no attribute, and setting Indoors clears it
};

/// Who a UE is, and what it is used for.
struct UeIdentity
{
    uint32_t ueId;
    uint32_t ordinal; ///< Its place among the UEs of its kind
    uint32_t classId;
    bool isCe;
    std::array<bool, 2> hasTraffic; ///< By direction, whether the helper gives it traffic
};

/// The NetDevice that a UE's protocols run in, as they see it.
class UeHost
{
  public:
    virtual ~UeHost() = default;

    virtual UeIdentity GetIdentity() const = 0;
    virtual const UeTraits& GetTraits() const = 0;
    /// Null if its node has no position.
    virtual MobilityModel* GetMobility() const = 0;
    /// The part of `draws` that belongs to this UE.
    virtual Draws DrawsOf(Draws draws) const = 0;
    /// The UE has selected a cell and a CE level.
    virtual void NoteCell(const Link& camped) = 0;
    /// The UE has no service until it next selects a cell.
    virtual void NoteRefusal(DropCause cause) = 0;
};

/// Where a UE looks for its grants.
ControlMonitoring MonitoringOf(const UeHost& ue, const Settings& settings);

} // namespace ns3::mtc

#endif // MTC_UE_HOST_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_ENVIRONMENT_H
#define MTC_UE_ENVIRONMENT_H

#include "ns3/mtc-acquisition.h"
#include "ns3/mtc-air.h"
#include "ns3/mtc-barring.h"
#include "ns3/mtc-paging.h"
#include "ns3/mtc-pur.h"
#include "ns3/mtc-sdu.h"
#include "ns3/mtc-sync-thresholds.h"

namespace ns3::mtc
{

/// The signalling between a UE and the network that the model does not send on the air.
class ShortCutSignalling
{
  public:
    /// What a cell gives a UE for its connection.
    struct Admission
    {
        Ptr<const Link> link;
        SrConfig sr;
    };

    virtual ~ShortCutSignalling() = default;
    /// Stands in for the preamble and the random access response of a UE that stays connected, and
    /// so has no PRACH. The cell then grants message 3. Returns nothing if the cell is full or off.
    virtual std::optional<Admission> ShortCutRandomAccess(const Link& camped) = 0;
    /// Stands in for the random access by which a UE without a resource for scheduling requests
    /// asks for a grant. Returns false if the cell no longer has the UE's context.
    virtual bool ShortCutSchedulingRequest(const Link& link) = 0;
    /// Stands in for the part of a handover command that configures scheduling requests.
    virtual SrConfig ShortCutSrConfig(const Link& link) = 0;
    /// Stands in for the content of SIB2 and SIB14.
    virtual Barring ShortCutBarring(uint32_t cellId) = 0;
    /// Stands in for the PUR-Config of the RRCConnectionRelease that the UE has just received.
    virtual std::optional<PurConfig> ShortCutPurConfig(const Link& link) = 0;

    /// Stands in for the eNB's listening at every PUR occasion. The UE is about to send in subframe
    /// `occasion`, and gets the link with its PUR-RNTI. Returns nothing if the cell no longer has
    /// that configuration.
    virtual std::optional<RarGrant> ShortCutPurOccasion(const Link& camped,
                                                        const PurConfig& config,
                                                        Subframe occasion) = 0;

    /// Stands in for the wake-up signals that an idle UE hears, whoever is paged. Returns how many
    /// there were for its occasions in `span`, or nothing if it does not use the signal.
    virtual std::optional<int> ShortCutWakeUps(uint32_t cellId,
                                               const IdleSchedule& schedule,
                                               Span span) = 0;

    /// Stands in for a periodic CQI report. Returns false if the cell no longer has the UE's
    /// context.
    virtual bool ShortCutCqiReport(const Link& link, const Measurement& measurement) = 0;
    /// Stands in for the timers by which the network finds that a UE has gone. Its context is
    /// released, and the packets for it are dropped with `cause`.
    virtual void ShortCutDetach(uint32_t ueId, DropCause cause) = 0;
};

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
    ShortCutSignalling& network;
    /// The acquisition times of each class in each kind of cell, as far as they have been needed.
    std::map<const CellRules*, Acquisition> acquisitions{};
    std::map<const CeLevelConfig*, SyncThresholds> thresholds{};

    const SyncThresholds& ThresholdsOf(const UeConfig& ue)
    {
        const auto [entry, isNew] = thresholds.try_emplace(ue.coverage);
        return isNew ? entry->second = SyncThresholdsOf(ue) : entry->second;
    }

    Acquisition& AcquisitionOf(const CellRules& classInCell)
    {
        return acquisitions.try_emplace(&classInCell, classInCell).first->second;
    }
};

} // namespace ns3::mtc

#endif // MTC_UE_ENVIRONMENT_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_CONTEXT_H
#define MTC_UE_CONTEXT_H

#include "ns3/mtc-bearer.h"
#include "ns3/mtc-drx.h"
#include "ns3/mtc-exchange.h"
#include "ns3/mtc-policy.h"
#include "ns3/mtc-receiver.h"
#include "ns3/mtc-ue-schedule.h"

#include <tuple>

namespace ns3::mtc
{

struct UeContext;

/// One HARQ process at the eNB.
struct HarqProcess
{
    enum State
    {
        IDLE,
        ON_AIR,
        FAILED, ///< It waits for another attempt
        SIZED,  ///< It waits for the first, with a format that is given
    };

    State state{IDLE};
    int attempts{0};
    uint32_t block{0};
    Exchange exchange; ///< Of the latest attempt
    uint64_t grantId{0};
    bool confirmed{false};       ///< The UE acknowledged the control bundle
    std::optional<bool> answer;  ///< How the attempt went; empty for silence
    std::shared_ptr<Pdu> pdu;    ///< Downlink
    SoftBuffer buffer;           ///< Uplink, as are the rest
    std::weak_ptr<Pdu> combined; ///< Whose bits the buffer holds
    uint64_t dataId{0};
    Subframe firstSent{0};
    bool wasAnswered{false}; ///< In any attempt at this block
};

/// Whether the grants of a flow's `block`-th block ask the UE to report on its control.
inline bool
AsksForControlReport(const Settings& scheme, uint32_t block)
{
    return scheme.ControlReport() == RepetitionReport::Requested &&
           block % scheme.reportPeriod == 0;
}

/// One direction of one connection on one carrier, as the scheduler sees it.
struct Flow
{
    /// Lower goes first: failed blocks, then by the policy's rank, then by arrival.
    using Priority = std::tuple<bool, double, uint64_t>;

    Flow(UeContext& owner, Direction way, int carrierNumber);

    /// Bytes for which no block has been granted, headers included.
    int Backlog() const;
    /// Whether it has nothing to send, and nothing on its way.
    bool IsQuiet() const;

    /// What the next exchange would be for.
    Grant::Kind NextKind() const;
    /// The process that the next exchange is for: a failed one first. Null if there is no work.
    HarqProcess* Next();

    /// What it could be granted in subframe `t`, if its control may start there.
    const Targets& TargetsIn(Subframe t) const;

    UeContext& context;
    Direction direction;
    int8_t carrier;
    std::vector<HarqProcess> processes; ///< Made as they are needed
    uint32_t blocks{0};
    MtcCandidate history;

    // What the eNB knows of the UE's uplink queue.
    int reportedBytes{0};
    Subframe reportedAt{-1};
    bool requested{false};

    // Its standing grant.
    bool active{false};
    bool watched{false}; ///< A check for idleness is waiting
    bool idle{false};    ///< For long enough to be released
    Subframe lastUsed{0};
    Subframe endsAt{NEVER}; ///< When a released uplink grant can have no bundle left on the air

    // Its place in the scheduler's queue.
    std::optional<Priority> priority;
    Grant::Kind kind{Grant::DATA};
    Subframe notBefore{0}; ///< When the cell has processed what gave it this work
    Subframe due{0};
    bool isParked{false}; ///< It waits apart from the queue until it is due
    int timesBlocked{0};
    ControlFormat control;
    int dataCfi{3};
    int dataEighths{8};
    DataFormat data; ///< For new data; without PRBs if it must be chosen again
};

/// All that the eNB keeps of a connected UE.
struct UeContext : SimpleRefCount<UeContext>
{
    enum Phase
    {
        LASTING,    ///< It did not come by random access, and never ends
        CONTENDING, ///< The cell waits for message 3
        COMPLETING, ///< It waits for the answer to a later message
        OPEN,
        RELEASING,
        CLOSED,
    };

    UeContext(Ptr<Link> settled,
              const LinkMargins& margins,
              const Measurement& measurement,
              SduSink& sink);
    UeContext(const UeContext&) = delete;
    UeContext& operator=(const UeContext&) = delete;

    /// Whether a PUCCH is booked for an exchange of this UE.
    bool Holds(const Footprint& pucch) const;

    bool Has(const Link& sender) const;
    bool IsOnAir() const;

    SearchSpace Space() const
    {
        return resolved ? link->config.coverage->common : SearchSpace::Access;
    }

    Ptr<Link> link;
    std::vector<Ptr<Link>> others; ///< UEs that take the same RNTI for theirs
    LinkAdaptation adaptation;
    UeSchedule schedule;
    Bearer bearer;                                 ///< Of the downlink
    boost::container::small_vector<Flow, 2> flows; ///< By direction, then those of the secondaries
    Drx drx;                                       ///< As far as the cell is sure of it
    Subframe activeUntil{-1}; ///< A copy of drx.ActiveUntil(), which the cell does not read
    int silences{0};          ///< Grants in a row that the UE has not answered

    Phase phase{LASTING};
    bool resolved{true};                ///< The UE has acknowledged message 4
    bool early{false};                  ///< Its preamble announced early data
    RrcMessage heard{RrcMessage::None}; ///< And not yet answered
    int expectedBytes{0}; ///< What the UE will send once it has all that is queued for it
    int lostRounds{0};    ///< Of HARQ, in a row
    Subframe contentionEnd{NEVER};
    Subframe lastActive{0};
    Subframe watchedAt{0}; ///< When its timers are next looked at
};

} // namespace ns3::mtc

#endif // MTC_UE_CONTEXT_H

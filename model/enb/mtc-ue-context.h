// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_CONTEXT_H
#define MTC_UE_CONTEXT_H

#include "mtc-harq-process.h"

#include "ns3/mtc-drx.h"
#include "ns3/mtc-policy.h"
#include "ns3/mtc-rlc-am.h"
#include "ns3/mtc-ue-schedule.h"

namespace ns3::mtc
{

struct UeContext;

/// Whether the grants of a flow's `block`-th block ask the UE to report on its control.
inline bool
AsksForControlReport(const Settings& scheme, uint32_t block)
{
    return scheme.ControlReport() == RepetitionReport::Requested &&
           block % scheme.reportPeriod == 0;
}

/// What the eNB knows of a UE's uplink buffer.
struct BufferStatus
{
    int bytes{0};                     ///< As last reported, less what has been granted since
    Subframe reportedAt{-1};          ///< When the block with that report was first sent
    bool hasSchedulingRequest{false}; ///< Whether one has come since the last grant
};

/// The state of a configured or semi-persistent grant.
struct SpsState
{
    bool isActive{false};
    bool isTimerRunning{false}; ///< Whether a check for idleness is waiting
    bool isIdle{false};         ///< Whether it has been unused for long enough to be released
    Subframe lastUsed{0};
    Subframe endsAt{NEVER}; ///< When a released uplink grant can have no bundle left on the air
};

/// One direction of one UE on one carrier: its HARQ entity, and its place in the scheduler.
struct Flow
{
    /// The lowest goes first: retransmissions, then by the policy's rank, then by arrival.
    using Priority = std::tuple<bool, double, uint64_t>;

    Flow(UeContext& owner, Direction way, int carrierNumber);

    /// The bytes for which no block has been granted, headers included.
    int Backlog() const;
    /// Whether it has nothing on its way, and nothing to send but for a STATUS PDU.
    bool IsQuiet() const;
    /// How many of its HARQ processes are in that state.
    int CountOf(HarqProcess::State state) const;

    /// Whether one DCI can now schedule several of its blocks.
    bool TakesSeveralBlocks() const;

    /// The format of a new block, for that many bytes.
    DataFormat ChooseData(int bytes, Db boost, int cfi) const;

    /// What the next DCI would do.
    Grant::Kind NextKind() const;
    /// The process that the next exchange is for, a failed one first. Null if there is no work.
    HarqProcess* Next();
    /// The subframes of data that a DCI in subframe `t` could grant.
    const Targets& TargetsIn(Subframe t) const;

    UeContext& context;
    Direction direction;
    int8_t carrier;
    std::vector<HarqProcess> processes; ///< Made as they are needed
    uint32_t blocks{0};                 ///< The transport blocks that it has begun
    BufferStatus bufferStatus;          ///< Only of the uplink
    SpsState sps;
    bool isIndivisible{
        false}; ///< Whether all that waits must go in one block, as early data in message 4 does

    // The rest belongs to the scheduler.
    MtcCandidate history;
    std::optional<Priority> priority; ///< Empty unless it waits to be served
    Grant::Kind kind{Grant::DATA};
    Subframe notBefore{0}; ///< When the eNB has processed what gave it this work
    Subframe due{0};
    bool isParked{false}; ///< Whether it waits apart from the queue until it is due
    int timesBlocked{0};
    int vainSearches{0}; ///< Searches for a later occasion that found no room even in an empty grid
    bool hasOneStart{false}; ///< Whether its DCI cannot wait, as that of a paging message cannot
    ControlFormat control;
    int dataCfi{3};
    int dataEighths{8};
    DataFormat data; ///< For new data; it has no PRBs if it must be chosen again
};

/// All that the eNB keeps of one UE, from its preamble to its release.
struct UeContext : SimpleRefCount<UeContext>
{
    /// The eNB's view of the RRC connection. EnbRrc makes all transitions.
    enum State
    {
        INITIAL_RANDOM_ACCESS,      ///< It waits for message 3
        CONNECTION_SETUP,           ///< It waits for RRCConnectionSetupComplete
        CONNECTION_RECONFIGURATION, ///< It waits for RRCConnectionReconfigurationComplete
        CONNECTION_RESUME,          ///< It waits for RRCConnectionResumeComplete
        CONNECTION_REESTABLISHMENT, ///< It waits for RRCConnectionReestablishmentComplete
        CONNECTED_NORMALLY,
        HANDOVER_LEAVING,   ///< The handover command is on its way, or the UE is on its way to the
                            ///< target
        CONNECTION_RELEASE, ///< A release or a reject is on its way
        RELEASED,
    };

    UeContext(Ptr<const Link> ueLink,
              const LinkMargins& margins,
              const Measurement& measurement,
              SduSink& sink,
              Mask narrowbands);
    UeContext(const UeContext&) = delete;
    UeContext& operator=(const UeContext&) = delete;

    const UeConfig& Config() const
    {
        return link->config;
    }

    /// Whether a PUCCH resource is booked for an exchange of this UE.
    bool Holds(const Footprint& pucch) const;
    /// Whether a signal on the link `sender` belongs to this context.
    bool Has(const Link& sender) const;
    /// Whether any of its HARQ processes has an exchange under way.
    bool IsOnAir() const;

    /// Whether it came by random access, and is being set up or released or has only just been set
    /// up. A long transfer does not count, as it must not keep other UEs out.
    bool IsNew(Subframe now) const
    {
        constexpr Subframe FIRST_BURST = 60000;
        return !isPermanent && (state != CONNECTED_NORMALLY || now - admittedAt < FIRST_BURST);
    }

    /// From the end of contention on, the UE has its own search space and its dedicated features.
    void SetContentionResolved(bool isResolved)
    {
        isContentionResolved = isResolved;
        adaptation.SetSpace(Space());
    }

    /// The search space in which the UE looks for its grants.
    SearchSpace Space() const
    {
        return isContentionResolved ? Config().coverage->common : SearchSpace::Access;
    }

    Ptr<const Link> link;
    /// Further UEs that sent the same preamble, or that one random access response is addressed to.
    std::vector<Ptr<const Link>> others;
    LinkAdaptation adaptation;
    UeSchedule schedule;
    RlcAm rlc;
    boost::container::small_vector<Flow, 2> flows; ///< By direction, then those of the secondaries
    SrConfig sr;
    Mask pdschPrbs;              ///< The narrowbands that an LTE-M UE's PDSCH may go to
    Mask message3Prbs{~Mask{0}}; ///< Where the random access response can grant message 3

    Drx drx;                 ///< The UE's Active Time, as far as the eNB is sure of it
    int unansweredGrants{0}; ///< In a row
    /// The uplink process whose block was the last to be decoded, unless the UE knows of that.
    std::optional<int8_t> unacknowledged;

    // The rest belongs to EnbRrc.
    State state{CONNECTED_NORMALLY};
    bool isPermanent{true}; ///< It did not come by the PRACH, and is not released when it is quiet
    bool isContentionResolved{true}; ///< Whether the UE has acknowledged message 4
    bool hasEarlyData{false};        ///< Whether its first block may have packets
    /// Whether it began on preconfigured uplink resources, with a block that needed no
    /// retransmission.
    bool keepsPur{false};
    bool hasReplied{false};    ///< Whether a downlink packet has followed the last uplink packet
    Subframe replyDeadline{0}; ///< Until when message 4 waits for the reply to early data
    RrcFields request;         ///< What the UE said in message 3
    RrcMessage received{RrcMessage::None}; ///< A message that has yet to be answered
    int expectedBytes{0};        ///< What the UE will send once it has all that is queued for it
    Subframe processingDelay{0}; ///< How long after the end of that the UE can take a grant
    Subframe lastPdschEnd{0};
    Subframe admittedAt{NEVER};    ///< When it began to count towards MaxConnections
    int lostRounds{0};             ///< Rounds of HARQ that have failed in a row
    Subframe contentionEnd{NEVER}; ///< When the UE's mac-ContentionResolutionTimer expires
    bool isKnown{true};   ///< Whether the context that the UE had before could be retrieved
    Subframe answerAt{0}; ///< When that context has come from the UE's last cell
    uint16_t targetCell{0};
    Subframe handoverAt{NEVER}; ///< When `targetCell` has answered the handover request
    Subframe setupEnd{NEVER};   ///< When the eNB gives up the set-up of a permanent connection
    Subframe lastActive{0};
    Subframe lastPacket{0}; ///< When a block last carried a packet, or else when the UE connected
    /// Whether it has had signalling for mobility, which must not restart InactivityTimer.
    bool hasMoved{false};
    Subframe nextReview{0}; ///< When EnbRrc next looks at its timers
};

} // namespace ns3::mtc

#endif // MTC_UE_CONTEXT_H

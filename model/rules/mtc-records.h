// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RECORDS_H
#define MTC_RECORDS_H

#include "mtc-footprint.h"

#include <optional>
#include <string>

namespace ns3::mtc
{

enum class PhyChannel : uint8_t
{
    Pdcch,
    Pdsch,
    Pusch,
    Pucch,
    Phich,
    Epdcch,
    Mpdcch,
    Prach,
    Mwus, ///< The wake-up signal
    // These two exist only in the link model, and are never reported as transmissions.
    Pbch,
    Pcfich,
};

/// What a transmission carries.
enum class Content : uint8_t
{
    DlGrant,
    UlGrant,
    Data,
    Ack, ///< ACK or NACK
    Sr,
    ControlAck, ///< The acknowledgement of a DCI
    Activation, ///< A DCI that activates a semi-persistent grant
    Release,
    Preamble,
    Rar, ///< The random access response
    Msg3,
    Msg4,
    Paging,
    Pur, ///< A block on preconfigured uplink resources, or its retransmission
    WakeUp,
    UlAck,    ///< A DCI that acknowledges a PUSCH
    Fallback, ///< A DCI that sends a UE from PUR to random access
};

/// What became of a transmission at its receiver.
enum class Outcome : uint8_t
{
    Decoded,
    Failed,
    Unheard,  ///< The receiver was not listening
    Collided, ///< It shared a resource within its cell, whether or not it then decoded
};

/// What a transmission collided with; also bit numbers in MtcTransmission::collidedWith.
enum class Collider : uint8_t
{
    Normal,
    Ce,
    Pbch
};

/// What has become of a packet.
enum class Fate : uint8_t
{
    Pending,
    Delivered,
    Dropped
};

/// Why a packet was dropped.
enum class DropCause : uint8_t
{
    None,
    QueueFull,
    Retries, ///< HARQ failed BearerAttempts times in a row
    NoGrant, ///< SrAttempts scheduling requests in a row went unanswered
    OutOfCoverage,
    CellFull,    ///< The cell had no RNTI or no scheduling request resource left
    Access,      ///< AccessAttempts accesses in a row have failed
    Unreachable, ///< The UE did not answer in PagingAttempts paging occasions
    Battery,     ///< The device's ns-3 energy source is empty
    Removed,     ///< The sending or the receiving device has been removed
    NoRoute,     ///< No UE has the packet's destination address
    Multicast,   ///< It is a broadcast or a multicast, which the network does not carry
};

/// An event in the establishment or release of a connection.
enum class AccessStep : uint8_t
{
    Started,
    Barred,
    NoResponse,     ///< The random access response window ended without a response
    ContentionLost, ///< mac-ContentionResolutionTimer expired
    Succeeded,
    Failed,
    Released, ///< The UE received RRCConnectionRelease
    Lost,     ///< The UE left the connection without being released
    NoRoom,   ///< The cell could not send a random access response within the window
    CellFull, ///< The cell could not admit another connection
    Paged,
    Rejected,      ///< The UE received RRCConnectionReject
    Deferred,      ///< Overload control left a preamble unanswered
    PurConfigured, ///< The cell has given the UE preconfigured uplink resources
    PurRefused,    ///< It had no room for them
    PurSent,       ///< The UE has used one of their occasions
    PurFailed,     ///< That brought no answer, so it falls back to random access
    PurInvalid, ///< The UE has given them up, as its cell, CE level or timing advance has changed
};

/// The RRC state of a UE. The first three are substates of RRC_IDLE, and the others of
/// RRC_CONNECTED (TS 36.331 4.2.1).
enum class RrcState : uint8_t
{
    IdleCampedNormally,
    IdleAccessBarred, ///< It wants a connection, and has not yet passed access barring
    IdleRandomAccess,
    Connecting, ///< Contention is resolved, and the set-up is not yet complete
    ConnectedNormally,
    Leaving,                 ///< It finishes its exchanges after a release or a failure
    ConnectedHandover,       ///< From the handover command until the target cell has answered
    ConnectedReestablishing, ///< From a radio link failure until a cell has answered
};

/// An event in the mobility of a UE, or a change to the network.
enum class MobilityEvent : uint8_t
{
    Selection,   ///< A UE that was not measuring, such as one in PSM, has woken in another cell
    Reselection, ///< An idle UE has reselected another cell
    TrackingAreaUpdate, ///< An idle UE connects because it has entered another tracking area
    CoverageLost,
    CoverageFound,
    MeasurementReport,
    Handover,      ///< A handover to another cell is complete
    CeLevelChange, ///< A handover within the cell, to another CE level, is complete
    HandoverFailure,
    OutOfSync, ///< The first of a series of out-of-sync indications
    RadioLinkFailure,
    Reestablishment,
    Reconnection, ///< A UE whose connection could not be re-established has a new one
    Removal,
    // These two concern a cell and no UE.
    CellOff,
    CellOn,
};

/// The resource or limit that kept the scheduler from scheduling a UE.
enum class Blocker : uint8_t
{
    Cce,
    Prb,
    Pucch,
    Phich,
    CeShare,
    Pbch,
    Power
};

/// The number of channels whose transmissions are simulated, which excludes the PBCH and PCFICH.
constexpr int PHY_CHANNELS = int(PhyChannel::Mwus) + 1;
constexpr int ACCESS_STEPS = int(AccessStep::PurInvalid) + 1;
constexpr int MOBILITY_EVENTS = int(MobilityEvent::CellOn) + 1;
constexpr int COLLIDERS = int(Collider::Pbch) + 1;
constexpr int BLOCKERS = int(Blocker::Power) + 1;

inline bool
IsControl(PhyChannel channel)
{
    return channel == PhyChannel::Pdcch || channel == PhyChannel::Epdcch ||
           channel == PhyChannel::Mpdcch;
}

/// Whether the content is a transport block.
inline bool
IsData(Content content)
{
    return content == Content::Data || (content >= Content::Rar && content <= Content::Pur);
}

/// Whether the content is the first block of a connection.
inline bool
IsFirstBlock(Content content)
{
    return content == Content::Msg3 || content == Content::Pur;
}

inline Direction
DirectionOf(PhyChannel channel)
{
    return channel == PhyChannel::Pusch || channel == PhyChannel::Pucch ||
                   channel == PhyChannel::Prach
               ? UPLINK
               : DOWNLINK;
}

/// The words that the database and the summary use.
///@{
const char* Word(PhyChannel value);
const char* Word(Content value);
const char* Word(Outcome value);
const char* Word(Collider value);
const char* Word(Fate value);
const char* Word(DropCause value);
const char* Word(Blocker value);
const char* Word(AccessStep value);
const char* Word(RrcState value);
const char* Word(MobilityEvent value);
const char* Word(RrcMessage value);
const char* Word(Grid value);
const char* Word(Direction value);
const char* KindWord(bool ce);
///@}

} // namespace ns3::mtc

namespace ns3
{

/// One transmission, reported when its last subframe has ended.
struct MtcTransmission
{
    uint64_t id{0}; ///< From 1
    /// The `id` of the grant for this data, or of what this acknowledges; otherwise 0.
    uint64_t causeId{0};
    uint32_t cellId{0};
    uint32_t ueId{0};
    uint16_t rnti{0};
    int ceLevel{mtc::NO_LEVEL};
    mtc::PhyChannel channel{mtc::PhyChannel::Pdcch};
    mtc::Content content{mtc::Content::Data};
    int repetitions{1}; ///< As announced; `occupancy` has what was sent
    mtc::Span span;
    /// The PRBs that an EPDCCH took from the PDSCH in any of its subframes.
    mtc::Mask epdcchPrbs{0};
    /// The CFI of the subframe, or the one that a CE UE assumes; 0 except for a DCI or a PDSCH.
    int cfi{0};
    int aggregation{0}; ///< The aggregation level of a DCI; otherwise 0
    int pucchIndex{-1}; ///< The resource index of a PUCCH; otherwise -1
    int tbsBits{0};     ///< The size of a transport block; otherwise 0
    /// The eNB's count of HARQ transmissions of this block, from 1. It is in the record of the
    /// grant, if there is one.
    int attempt{0};
    bool ack{false};   ///< For an acknowledgement, true for ACK and false for NACK
    mtc::Db sinrDb{0}; ///< Mean per resource element and receive antenna, before combining
    mtc::Outcome outcome{mtc::Outcome::Unheard};
    bool decoded{false};
    int receivedSubframes{0}; ///< How long the receiver listened before it had decoded or gave up
    /// The number of repetitions that the UE believed a decoded DCI to have.
    int assumedRepetitions{0};
    int blindDecodes{0}; ///< The blind decodes that the UE tried for a DCI
    /// The subframes of data that the UE had to buffer until it had decoded this grant.
    int bufferedSubframes{0};
    mtc::Db boostDb{0}; ///< The power of a PDSCH or DCI relative to the nominal
    /// Whether it carries a report of the repetitions that the UE needed.
    bool carriesReport{false};
    uint8_t collidedWith{0};  ///< A bit for each mtc::Collider
    mtc::Footprint occupancy; ///< Empty if it was piggybacked on another transmission of its UE
    int carrier{0};           ///< 0 is the primary
    mtc::SearchSpace space{mtc::SearchSpace::Own}; ///< The search space of a DCI
    /// The start of a DCI, including any first subframes that were lost to reserved PRBs.
    mtc::Subframe nominalStart{0};
    /// Whether it is a random access response or a paging message, or the DCI of one.
    bool common{false};
    mtc::Dbm txPowerDbm{0}; ///< The transmit power of an uplink transmission
    int grantedCarrier{0};  ///< For a DCI, the carrier of the data that it schedules
    /// The number of HARQ-ACKs that were sent in one signal, this one included.
    int ackBits{1};
    bool isCutOff{false};      ///< Whether it ended early, because its cell was switched off
    bool carriesStatus{false}; ///< Whether a transport block has an RLC STATUS PDU
    int8_t pagingRecords{0};   ///< The UEs that a paging message names
    int backoffIndicator{0};   ///< That of a random access response, in subframes

    int8_t blocks{
        1}; ///< The transport blocks that a DCI schedules, or that a bundled HARQ-ACK answers
    int8_t part{0};          ///< For data, its place among the blocks of its DCI
    int8_t ackDelay{0};      ///< The HARQ-ACK delay field of a DCI, in subframes; 0 if it has none
    bool isBundled{false};   ///< Whether a HARQ-ACK is bundled, or a DCI asks for that
    int8_t modulation{0};    ///< The bits per symbol of a transport block
    int8_t resourceUnits{0}; ///< Those of a sub-PRB PUSCH
    int8_t dciBits{0};       ///< The payload of an MPDCCH
    bool fillsControlRegion{false};
    /// The repetitions of an MPDCCH that message 3 reports as needed; 0 if it has no quality
    /// report.
    int16_t reportedRepetitions{0};
    int8_t qualityReport{0}; ///< The value of that report's long form; 0 for the short form
};

/// One packet, reported when a NetDevice takes it and again when it is delivered or dropped.
struct MtcPacket
{
    uint64_t id{0}; ///< From 1
    uint32_t ueId{0};
    uint32_t bytes{0};
    bool ce{false};
    int8_t ceLevel{mtc::NO_LEVEL};
    mtc::Direction direction{mtc::DOWNLINK};
    mtc::Fate fate{mtc::Fate::Pending};
    mtc::DropCause dropCause{mtc::DropCause::None};
    double createdS{0};
    double finishedS{0};
    uint32_t classId{0}; ///< The class of its UE
};

/// A UE, reported when it has selected a cell, whether or not the cell admitted it.
struct MtcAttachment
{
    uint32_t ueId{0};
    std::string name;
    bool ce{false};
    uint32_t cellId{0};
    int ceLevel{mtc::NO_LEVEL};
    mtc::Db couplingLossDb{0};
    std::optional<double> xM; ///< Empty if the UE has a fixed coupling loss
    std::optional<double> yM;
    mtc::DropCause refusal{mtc::DropCause::None};
    uint32_t classId{0}; ///< 0 if it has no settings of its own
};

/// One event in the establishment or release of a CE UE's connection.
struct MtcAccess
{
    uint32_t cellId{0};
    uint32_t ueId{0};
    int ceLevel{mtc::NO_LEVEL};
    mtc::AccessStep step{mtc::AccessStep::Started};
    int preambles{0}; ///< The preambles that the UE has sent in this random access procedure
};

/// The time that a CE UE has spent in each state since it was installed, and the energy used.
struct MtcEnergy
{
    uint32_t ueId{0};
    uint32_t cellId{0};
    int ceLevel{mtc::NO_LEVEL};
    double sendS{0};
    double receiveS{0};
    double lightSleepS{0};
    double deepSleepS{0};
    double joules{0};
    std::optional<double> batteryYears; ///< At the mean power so far; empty if no time has passed
    uint32_t classId{0};
};

/// One occasion on which a UE was due to be scheduled and could not be.
struct MtcBlocking
{
    uint32_t cellId{0};
    uint32_t ueId{0};
    bool ce{false};
    mtc::Direction direction{mtc::DOWNLINK};
    mtc::Blocker cause{mtc::Blocker::Cce};
};

/// A UE has changed its RRC state.
struct MtcRrcTransition
{
    uint32_t cellId{0};
    uint32_t ueId{0};
    uint16_t rnti{0}; ///< Its C-RNTI, or 0 if it has none
    mtc::RrcState from{mtc::RrcState::IdleCampedNormally};
    mtc::RrcState to{mtc::RrcState::IdleCampedNormally};
};

/// A UE has changed its cell, or lost or regained its link; or a cell was switched off or on.
struct MtcMobility
{
    /// A return to the previous cell within this time counts as a ping-pong.
    static constexpr double PING_PONG_S = 5;

    mtc::MobilityEvent event{mtc::MobilityEvent::Selection};
    double timeS{0};
    /// The cell that the UE is now in, or last was in. For a MeasurementReport it is the cell that
    /// the UE asks for, and for CoverageLost the best of those that it cannot use.
    uint32_t cellId{0};
    std::optional<uint32_t> ueId{}; ///< Empty for CellOff and CellOn
    std::optional<uint32_t>
        fromCellId{}; ///< The cell that it was in before, if the event may change that
    bool ce{false};
    int ceLevel{mtc::NO_LEVEL};
    /// For an event that ends a time without service, the length of that time.
    std::optional<double> interruptionS{};
    bool isPingPong{false};     ///< Whether this handover has undone the previous one
    std::optional<double> xM{}; ///< Empty if the UE has a fixed coupling loss
    std::optional<double> yM{};
};

namespace mtc
{

/// Where cells and UEs send their records. MtcChannel passes them to its trace sources.
class TraceSink
{
  public:
    virtual ~TraceSink() = default;
    virtual void Report(const MtcBlocking& blocking) = 0;
    virtual void Report(const MtcAccess& access) = 0;
    virtual void Report(const MtcRrcTransition& transition) = 0;
    virtual void Report(const MtcMobility& mobility) = 0;
};

} // namespace mtc
} // namespace ns3

#endif // MTC_RECORDS_H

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
    // The link model also knows these.
    Pbch,
    Pcfich,
};

enum class Content : uint8_t
{
    DlGrant,
    UlGrant,
    Data,
    Ack, ///< ACK or NACK
    Sr,
    ControlAck, ///< Of a control bundle
    Activation, ///< Of a semi-persistent grant
    Release,
    Preamble,
    Rar, ///< The random access response
    Msg3,
    Msg4,
    Paging,
};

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

enum class Fate : uint8_t
{
    Pending,
    Delivered,
    Dropped
};

enum class DropCause : uint8_t
{
    None,
    QueueFull,
    Retries, ///< BearerAttempts rounds of HARQ in a row were lost
    NoGrant, ///< SrAttempts requests in a row went unanswered
    OutOfCoverage,
    CellFull,    ///< The cell had no RNTI or no request occasion left
    Access,      ///< PreambleAttempts preambles did not get the device a connection
    Unreachable, ///< PagingAttempts occasions did not
    Battery,     ///< The device's ns-3 energy source is empty
};

/// A step in the life of a connection.
enum class AccessStep : uint8_t
{
    Started,
    Barred,
    NoResponse,     ///< The window passed
    ContentionLost, ///< The timer ran out
    Succeeded,
    Failed,
    Released, ///< The device heard its release
    Lost,     ///< It gave up a connection by itself
    NoRoom,   ///< The cell could not answer a preamble within the window
    CellFull, ///< It had no connection left for one
    Paged,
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
    Leaving, ///< It finishes its exchanges after a release or a failure
};

/// What kept the scheduler from placing an exchange.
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

/// Those that are sent on the air.
constexpr int PHY_CHANNELS = int(PhyChannel::Prach) + 1;
constexpr int ACCESS_STEPS = int(AccessStep::Paged) + 1;
constexpr int COLLIDERS = int(Collider::Pbch) + 1;
constexpr int BLOCKERS = int(Blocker::Power) + 1;

inline bool
IsControl(PhyChannel channel)
{
    return channel == PhyChannel::Pdcch || channel == PhyChannel::Epdcch ||
           channel == PhyChannel::Mpdcch;
}

/// Whether it is a transport block.
inline bool
IsData(Content content)
{
    return content == Content::Data || content >= Content::Rar;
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
    uint64_t id{0};      ///< From 1
    uint64_t causeId{0}; ///< The grant of data, or what an acknowledgement answers; else 0
    uint32_t cellId{0};
    uint32_t ueId{0};
    uint16_t rnti{0};
    int ceLevel{mtc::NO_LEVEL};
    mtc::PhyChannel channel{mtc::PhyChannel::Pdcch};
    mtc::Content content{mtc::Content::Data};
    int repetitions{1}; ///< As announced; `occupancy` has what was sent
    mtc::Span span;
    mtc::Mask epdcchPrbs{0}; ///< That an EPDCCH took from the PDSCH, in any of its subframes
    int cfi{0};         ///< Of the subframe, or as a CE UE assumes it; 0 but for control and PDSCH
    int aggregation{0}; ///< 0 but for control
    int pucchIndex{-1}; ///< -1 but for the PUCCH
    int tbsBits{0};     ///< 0 but for data
    int attempt{0}; ///< The eNB's count of tries at this block, from 1; on its grant, if it has one
    bool ack{false};   ///< What an acknowledgement said
    mtc::Db sinrDb{0}; ///< Mean per resource element and receive antenna, before combining
    mtc::Outcome outcome{mtc::Outcome::Unheard};
    bool decoded{false};
    int receivedSubframes{0};  ///< How long the receiver listened before it had decoded or gave up
    int assumedRepetitions{0}; ///< What the UE took a decoded control bundle's length to be
    int blindDecodes{0};       ///< That the UE tried on a control bundle
    int bufferedSubframes{0};  ///< Of data that the UE had to store until it had this grant
    mtc::Db boostDb{0};        ///< Of a PDSCH or control over the usual power
    bool carriesReport{false}; ///< Of the repetitions that the UE needed
    uint8_t collidedWith{0};   ///< A bit for each mtc::Collider
    mtc::Footprint occupancy;  ///< Empty if it rode on another transmission of its UE
    int carrier{0};            ///< 0 is the primary
    mtc::SearchSpace space{mtc::SearchSpace::Own}; ///< Of control
    mtc::Subframe nominalStart{0}; ///< Of control, whose first subframes a reservation may take
    bool common{false};            ///< It is or announces a response or paging message
    mtc::Dbm txPowerDbm{0};        ///< Of the uplink
    int grantedCarrier{0};         ///< Of the data that control grants
    int ackBits{1};                ///< How many acknowledgements were sent as one with this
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
    uint32_t classId{0}; ///< Of its UE
};

/// A UE, reported when it has chosen a cell, whether or not the cell took it.
struct MtcAttachment
{
    uint32_t ueId{0};
    std::string name;
    bool ce{false};
    uint32_t cellId{0};
    int ceLevel{mtc::NO_LEVEL};
    mtc::Db couplingLossDb{0};
    std::optional<double> xM; ///< Empty if it has a fixed loss
    std::optional<double> yM;
    mtc::DropCause refusal{mtc::DropCause::None};
    uint32_t classId{0}; ///< 0 if it has no settings of its own
};

/// One step of a CE UE towards a connection, or away from it.
struct MtcAccess
{
    uint32_t cellId{0};
    uint32_t ueId{0};
    int ceLevel{mtc::NO_LEVEL};
    mtc::AccessStep step{mtc::AccessStep::Started};
    int preambles{0}; ///< That the device has sent in this access
};

/// What a CE UE has spent since it was installed.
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
    std::optional<double> batteryYears; ///< At that rate; empty if no time has passed
    uint32_t classId{0};
};

/// One occasion on which a UE was due and could not be served.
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
};

} // namespace mtc
} // namespace ns3

#endif // MTC_RECORDS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SIGNAL_H
#define MTC_SIGNAL_H

#include "mtc-coupling.h"

#include "ns3/mtc-records.h"
#include "ns3/mtc-timing.h"
#include "ns3/simple-ref-count.h"

#include <memory>
#include <optional>

namespace ns3::mtc
{

class Pdu;
struct Link;
struct Signal;

/// One end of a link.
class Listener
{
  public:
    virtual ~Listener() = default;
    /// Called when a signal addressed to this end is over, and for control also where decoding it
    /// early would mislead the UE. It calls Air::Decode if it listened.
    virtual void Hear(Signal& signal) = 0;
};

/// A UE, as the air and the network see it.
class Terminal : public Listener
{
  public:
    /// Called when one of its own signals is over.
    virtual void Sent(const Signal& signal) = 0;
    /// A link to the cell that it would now choose. It has no coverage if the UE is beyond that.
    virtual Ptr<Link> Camp() = 0;
    /// NEVER if it cannot be paged until it next connects.
    virtual Subframe NextPaging(Subframe from) const = 0;
};

/// The link between a UE and its cell, as the air sees it. Each preamble makes a new one.
struct Link : SimpleRefCount<Link>
{
    UeConfig config;
    uint32_t ueId{0};
    uint32_t cellId{0};
    Db loss{0}; ///< As of its last transmission
    UeLocation location;
    Db measurementError{0};
    Db receiverLoss{0}; ///< By which the UE's receiver is worse than the eNB assumes
    Terminal* ue{nullptr};
    Listener* cell{nullptr};
    Ptr<Link> origin; ///< Of a response: the link of the preamble that it answers

    // What the UE says in message 3.
    int announcedBytes{0};
    bool hintsAtRelease{false};

    Listener& Receiver(Direction direction) const
    {
        return direction == DOWNLINK ? *ue : *cell;
    }
};

/// What a UE measures of the downlink. It reaches the eNB with every uplink signal that decodes.
struct Measurement
{
    Db loss{0};
    Db controlRise{0}; ///< Of noise and other cells' control over noise alone; seldom passed
    Db dataRise{0};    ///< The same of their data, on average
    /// On the PRBs of its EPDCCH or MPDCCH, and seldom passed; empty if that is not known.
    std::optional<Db> epdcchRise{};
};

/// A UE's report of the repetitions that it needed for some blocks of one format.
/// Of control, `tbsBits` is the size of the DCI and `prbs` the aggregation level.
struct RepetitionReportElement
{
    /// What it takes of an uplink block: three counts and a subheader.
    static constexpr int BYTES = 4;

    int tbsBits{0};
    int prbs{0};
    int modulation{2};
    int blocks{0};
    double mean{0};
    int least{0};
    int most{0};
    // The eNB knows these of the blocks that it sent.
    Db boost{0};
    double elements{0}; ///< In a subframe, on average
};

/// A transmission on the air: its record, and what it carries.
struct Signal : MtcTransmission
{
    Signal(Link& link, PhyChannel channel, Content content, Footprint footprint, int repetitions);

    /// Whether a receiver that expects `footprint` would find this signal there.
    bool IsAt(const Footprint& footprint) const;

    Ptr<Link> link;
    std::vector<Ptr<Link>> audience; ///< Others that it is for. Its record is of the first alone.
    size_t addressee{0};             ///< Which of them all is hearing it
    bool isPiggybacked{false};  ///< It is part of another signal of its UE, whose footprint it has
    Grant grant;                ///< The DCI, or the one that this signal follows from
    std::vector<Grant> further; ///< Of a DCI for several subframes; of a response, by addressee
    std::shared_ptr<Pdu> pdu;

    std::optional<RepetitionReportElement> needs;
    std::optional<RepetitionReportElement> controlNeeds;
    Footprint announced;       ///< The whole of a control bundle that stops early; else empty
    Subframe reportedAfter{0}; ///< The air makes this at least the last subframe as first planned

    // Set by the air.
    Mask band{0};        ///< Signals with nothing of this in common cannot meet
    double sentPower{0}; ///< mW per resource element
    CellGains gains;     ///< Of its UE; null if no other cell matters
    Measurement measurement;
    double noiseRise{1}; ///< Of noise and interference over noise alone, linear
    double power{0};     ///< mW per resource element at its receiver
};

} // namespace ns3::mtc

#endif // MTC_SIGNAL_H

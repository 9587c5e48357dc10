// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SIGNAL_H
#define MTC_SIGNAL_H

#include "mtc-link.h"

#include "ns3/mtc-dci.h"
#include "ns3/mtc-records.h"

#include <memory>
#include <optional>

namespace ns3::mtc
{

struct RlcPdu;

/// What a UE measures of the downlink. It reaches the eNB with every uplink signal that decodes.
struct Measurement
{
    Db loss{0};
    Db controlRise{0}; ///< The noise rise from other cells' PDCCH that is exceeded 1% of the time
    Db dataRise{0};    ///< The mean noise rise from other cells' PDSCH
    /// As `controlRise`, on the PRBs of the UE's EPDCCH or MPDCCH. It is empty if that is not
    /// known.
    std::optional<Db> epdcchRise{};
};

/// The MAC control element in which a UE reports the repetitions that it needed for some blocks of
/// one format. In a report on DCIs, `tbsBits` is the size of the DCI and `prbs` is its aggregation
/// level.
struct RepetitionReportElement
{
    /// Its size in an uplink transport block: three numbers of repetitions and a subheader.
    static constexpr int BYTES = 4;

    int tbsBits{0};
    int prbs{0};
    int modulation{2};
    int blocks{0};
    /// The mean, minimum and maximum number of repetitions that the blocks needed.
    double mean{0};
    int least{0};
    int most{0};

    // The eNB knows these two fields from the blocks that it sent, so they add no bytes.
    Db boost{0};
    double elements{0}; ///< The mean number of resource elements in a subframe
};

/// What a random access response gives one UE (TS 36.321 6.2.3).
struct RarGrant
{
    Grant message3;
    /// With the Temporary C-RNTI. It is null for a UE whose preamble the response does not answer.
    Ptr<const Link> link;
};

/// A transmission on the air: its record, and what it carries.
struct Signal : MtcTransmission
{
    Signal(const Link& link,
           PhyChannel channel,
           Content content,
           Footprint footprint,
           int repetitions);

    /// Whether a receiver that expects `footprint` would find this signal there.
    bool IsAt(const Footprint& footprint) const;

    Ptr<const Link> link;
    /// Further UEs that it is addressed to. Its record describes only the UE of `link`.
    std::vector<Ptr<const Link>> audience;
    size_t addressee{0}; ///< The current receiver: 0 for `link`, and i + 1 for `audience[i]`
    /// Whether it is part of another signal of its UE, whose footprint it then has.
    bool isPiggybacked{false};
    Grant grant;                     ///< The DCI that this signal is, or the one that scheduled it
    std::vector<Grant> further;      ///< The later subframes of a DCI that schedules several
    std::vector<RarGrant> rarGrants; ///< The grants of a random access response, by addressee
    std::shared_ptr<const RlcPdu> pdu;
    /// A report of the repetitions that the UE needed for the PDSCH.
    std::optional<RepetitionReportElement> needs;
    /// A report of the repetitions that the UE needed for DCIs.
    std::optional<RepetitionReportElement> controlNeeds;
    Footprint announced; ///< The full footprint of a DCI that stops early; otherwise empty
    /// The signal is delivered at the end of this subframe, which is never before the last subframe
    /// that was planned for it.
    Subframe reportedAfter{0};

    // Air sets the remaining fields.
    Grid grid{Grid::Cce}; ///< The grid of its footprint
    Mask band{0};         ///< Two signals cannot overlap unless they share a bit of this
    double sentPower{0};  ///< mW per resource element
    CellGains gains;      ///< From its UE to each cell; null if no other cell matters
    int dopplerHz{0};     ///< The maximum Doppler shift from its UE's speed
    Db receiverLoss{0};   ///< See UeLocation
    Measurement measurement;
    double noiseRise{1}; ///< Noise and interference over noise alone, linear
    double power{0};     ///< mW per resource element at its receiver
};

} // namespace ns3::mtc

#endif // MTC_SIGNAL_H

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
    Db controlRise{0}; ///< The noise rise from other cells' PDCCH that is passed 1% of the time
    Db dataRise{0};    ///< The mean noise rise from other cells' PDSCH
    /// As `controlRise`, on the PRBs of the UE's EPDCCH or MPDCCH. It is empty if that is not
    /// known.
    std::optional<Db> epdcchRise{};
};

/// The MAC control element in which a UE reports the repetitions that it needed for some blocks of
/// one format. In a report on control, `tbsBits` is the size of the DCI and `prbs` is its
/// aggregation level.
struct RepetitionReportElement
{
    /// What it takes of an uplink transport block: three counts and a subheader.
    static constexpr int BYTES = 4;

    int tbsBits{0};
    int prbs{0};
    int modulation{2};
    int blocks{0};
    double mean{0};
    int least{0};
    int most{0};

    // The eNB knows these of the blocks that it sent, so they take no room in the report.
    Db boost{0};
    double elements{0}; ///< In a subframe, on average
};

/// What a random access response gives one UE (TS 36.321 6.2.3).
struct RarGrant
{
    Grant message3;
    Ptr<const Link> link; ///< With the Temporary C-RNTI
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
    size_t addressee{0}; ///< Who is receiving it: 0 for `link`, and from 1 on for the audience
    /// Whether it is part of another signal of its UE, whose footprint it then has.
    bool isPiggybacked{false};
    Grant grant;                     ///< The DCI, or the one that this signal follows from
    std::vector<Grant> further;      ///< The later subframes of a DCI that grants several
    std::vector<RarGrant> rarGrants; ///< Of a random access response, by addressee
    std::shared_ptr<const RlcPdu> pdu;
    std::optional<RepetitionReportElement> needs;        ///< A report on the PDSCH
    std::optional<RepetitionReportElement> controlNeeds; ///< A report on control
    Footprint announced; ///< The whole of a control bundle that stops early, and otherwise empty
    /// It is received at the end of this subframe, which is never before the last one that was
    /// planned for it.
    Subframe reportedAfter{0};

    // The air sets the rest.
    Grid grid{Grid::Cce}; ///< That of its footprint
    Mask band{0};         ///< Two signals cannot overlap unless they share a bit of this
    double sentPower{0};  ///< mW per resource element
    CellGains gains;      ///< From its UE to each cell; null if no other cell matters
    Measurement measurement;
    double noiseRise{1}; ///< Noise and interference over noise alone, linear
    double power{0};     ///< mW per resource element at its receiver
};

} // namespace ns3::mtc

#endif // MTC_SIGNAL_H

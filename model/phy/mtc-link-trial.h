// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_LINK_TRIAL_H
#define MTC_LINK_TRIAL_H

#include "ns3/mtc-records.h"
#include "ns3/mtc-settings.h"

namespace ns3::mtc
{

/// A link-level simulation of one transmission, without any cell, as the program `mtc-link` runs
/// it.
struct LinkTrial
{
    PhyChannel channel{PhyChannel::Pdsch};
    int bits{AUTO};
    int prbs{6};
    int aggregation{8};
    int codedBits{AUTO};
    int modulation{AUTO};
    int repetitions{1};
    int spacing{AUTO};
    EpdcchDmrs dmrs{EpdcchDmrs::Normal};
    int copies{1};
    int tries{1};
    int hopInterval{0};
    int hopBands{2};
    int hopOffset{AUTO};
    int cellPrbs{50};
    int cfi{2};
    FadingName fading;
    int txAntennas{1};
    int rxAntennas{1};
    bool ideal{false};
    int draws{AUTO};
    int epdcchPrbs{AUTO};
    int prbSpacing{1};

    /// The flag of each field, bound to this object.
    Options Describe();
    /// Fills in what is AUTO, and raises an error if the fields do not go together.
    void Complete(double errorRate = 0.01);

    /// These need a completed trial. The SNR is per resource element and receive antenna.
    ///@{
    double ErrorRateAt(Db snr) const;
    Db SnrFor(double errorRate) const;
    ///@}
};

} // namespace ns3::mtc

#endif // MTC_LINK_TRIAL_H

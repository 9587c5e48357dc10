// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RADIO_LINK_MONITOR_H
#define MTC_RADIO_LINK_MONITOR_H

#include "mtc-cell-rules.h"

namespace ns3::mtc
{

/**
 * Radio link monitoring (TS 36.133 7.6 and 7.19), and the detection of a failure from its
 * indications (TS 36.331 5.3.11).
 *
 * The link is out of sync once its quality has been below Qout for a whole evaluation period, and
 * in sync once it has been above Qin for half of one. N310 out-of-sync indications in a row start
 * T310, and N311 in-sync indications in a row stop it. When T310 expires, the link has failed.
 */
class RadioLinkMonitor
{
  public:
    enum Quality
    {
        BELOW_QOUT,
        BETWEEN,
        ABOVE_QIN,
    };

    enum Result
    {
        NOTHING_NEW,
        FIRST_OUT_OF_SYNC,
        FAILURE,
    };

    explicit RadioLinkMonitor(const UeConfig& ue);

    /// Takes the quality that the UE has just measured.
    Result Update(Subframe now, Quality quality);
    /// When Update() is next due after `now`, or NEVER if nothing is under way.
    Subframe NextUpdate(Subframe now) const;

    /// When the quality fell below Qout, or NEVER if the link is in order.
    Subframe ProblemSince() const
    {
        return m_problemSince;
    }

  private:
    /// When the present quality gives its next indication, or NEVER if that would change nothing.
    Subframe NextIndication() const;

    const CellConfig& m_config;
    Subframe m_interval;  ///< The least time between two indications
    Subframe m_outPeriod; ///< The evaluation period of Qout
    Subframe m_inPeriod;

    Quality m_quality{ABOVE_QIN};
    Subframe m_qualitySince{0};
    Subframe m_problemSince{NEVER};
    Subframe m_indicatedAt{-NEVER};
    int m_outOfSync{0}; ///< The indications in a row
    int m_inSync{0};
    Subframe m_t310End{NEVER};
};

} // namespace ns3::mtc

#endif // MTC_RADIO_LINK_MONITOR_H

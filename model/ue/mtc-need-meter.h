// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_NEED_METER_H
#define MTC_NEED_METER_H

#include "ns3/mtc-signal.h"

namespace ns3::mtc
{

/// Counts the repetitions that a UE needs for its PDSCH, and decides when to report them.
class NeedMeter
{
  public:
    /// What a report takes of an uplink block: three counts and a subheader.
    static constexpr int REPORT_BYTES = 4;

    explicit NeedMeter(const Settings& scheme)
        : m_scheme(scheme)
    {
    }

    /// A block was decoded after `subframes` over all its attempts, each with `elements` on
    /// average.
    void Note(const Grant& grant, int subframes, Db boost = 0, double elements = 0);

    bool HasReport() const
    {
        return m_due;
    }

    std::optional<Needs> TakeReport();

  private:
    const Settings& m_scheme;
    Needs m_needs;
    double m_expected{0}; ///< The mean as last reported for this format
    bool m_due{false};
};

} // namespace ns3::mtc

#endif // MTC_NEED_METER_H

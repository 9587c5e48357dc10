// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_REPETITION_METER_H
#define MTC_REPETITION_METER_H

#include "ns3/mtc-signal.h"

namespace ns3::mtc
{

/// Counts the repetitions that a UE needs for its PDSCH and its DCIs, and decides when to report
/// them.
class RepetitionMeter
{
  public:
    static constexpr int REPORT_BYTES = RepetitionReportElement::BYTES;

    explicit RepetitionMeter(const Settings& scheme)
        : m_scheme(scheme)
    {
    }

    /// Records a block that was decoded after `subframes` over all its HARQ transmissions, with
    /// `elements` resource elements per subframe on average.
    void Note(const Grant& grant, int subframes, Db boost = 0, double elements = 0);

    /// Records a DCI that was decoded after its `receivedSubframes`.
    void NoteControl(const Signal& control);

    bool HasReport() const
    {
        return m_data.due || m_control.due;
    }

    /// Returns the report on the PDSCH if one is due, and starts a new count.
    std::optional<RepetitionReportElement> TakeReport();
    /// Returns the report on DCIs if one is due, and starts a new count.
    std::optional<RepetitionReportElement> TakeControlReport();

  private:
    /// What has been counted on one channel since its last report.
    struct Record
    {
        /// \param block a report on one block alone
        /// \return the factor by which its repetitions differ from what the eNB is assumed to
        /// expect
        double Add(const RepetitionReportElement& block, int announced);
        std::optional<RepetitionReportElement> Take();

        RepetitionReportElement accumulated;
        double expected{0}; ///< The mean as last reported for this format
        bool due{false};
    };

    const Settings& m_scheme;
    Record m_data;
    Record m_control;
};

} // namespace ns3::mtc

#endif // MTC_REPETITION_METER_H

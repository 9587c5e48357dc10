// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_DOWNLINK_H
#define MTC_UE_DOWNLINK_H

#include "mtc-repetition-meter.h"

#include "ns3/mtc-air.h"
#include "ns3/mtc-bearer.h"

namespace ns3::mtc
{

/// A UE's downlink HARQ: it receives the data that a grant announced.
class UeDownlink
{
  public:
    /// The answer to one attempt.
    struct Answer
    {
        bool decoded{false};
        uint64_t dataId{0}; ///< 0 if no data came where it was expected
    };

    UeDownlink(Link& link, Air& air, RepetitionMeter& meter);

    void Expect(const Grant& grant, const Timeline& timeline);
    void HearData(Signal& signal);
    /// Empty if a later grant has taken over the process.
    std::optional<Answer> AnswerTo(const Grant& grant) const;

    RrcMessages messages; ///< That have come and were not yet taken

  private:
    struct Process
    {
        Grant grant;
        Footprint data;
        SoftBuffer buffer;
        int combined{0}; ///< Subframes in the buffer
        Answer answer;
    };

    size_t IndexOf(const Grant& grant) const;
    void Receive(Process& process, Signal& signal);

    Link& m_link;
    Air& m_air;
    RepetitionMeter& m_meter;
    std::vector<Process> m_processes;
};

} // namespace ns3::mtc

#endif // MTC_UE_DOWNLINK_H

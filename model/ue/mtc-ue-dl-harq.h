// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_DL_HARQ_H
#define MTC_UE_DL_HARQ_H

#include "mtc-repetition-meter.h"

#include "ns3/mtc-reception.h"
#include "ns3/mtc-rlc-am.h"
#include "ns3/mtc-timing.h"

namespace ns3::mtc
{

/// A UE's downlink HARQ entity (TS 36.321 5.3.2). It receives the PDSCH that a grant has announced,
/// and combines the attempts at each transport block.
class UeDlHarq
{
  public:
    /// The result of one attempt.
    struct Answer
    {
        bool decoded{false};
        uint64_t dataId{0}; ///< 0 if no PDSCH came where it was expected
    };

    UeDlHarq(const UeConfig& ue, RlcAm& rlc, RepetitionMeter& meter)
        : m_ue(ue),
          m_rlc(rlc),
          m_meter(meter)
    {
    }

    void Expect(const Grant& grant, const Timeline& timeline);
    /// Returns the RRC messages that the PDSCH completes.
    RrcMessages ReceivePdsch(Reception& reception);
    /// Empty if a later grant has taken over the process.
    std::optional<Answer> AnswerTo(const Grant& grant) const;

  private:
    struct Process
    {
        Grant grant;
        Footprint data;
        SoftBuffer buffer;
        int combined{0}; ///< The subframes in the buffer
        Answer answer;
    };

    size_t IndexOf(const Grant& grant) const;
    bool Decode(Process& process, Reception& reception) const;
    /// Counts the repetitions that a block has needed, for the UE's report.
    void CountRepetitions(Process& process, const Signal& signal);

    const UeConfig& m_ue;
    RlcAm& m_rlc;
    RepetitionMeter& m_meter;
    std::vector<Process> m_processes;
};

} // namespace ns3::mtc

#endif // MTC_UE_DL_HARQ_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_AUDITOR_PLAN_H
#define MTC_AUDITOR_PLAN_H

#include "mtc-auditor.h"

namespace ns3::mtc::test
{

using Subframes = std::vector<Subframe>;

/// The auditor's own reading of the timing rules, for the UE of one transmission.
class Plan
{
  public:
    Plan(const Log& log, const MtcTransmission& any);

    /// The first `count` subframes from `from` that count for a channel. Pdcch stands for all
    /// control.
    Subframes Walk(PhyChannel channel, Subframe from, int count) const;
    /// The same from where a channel follows what ended in `n`.
    Subframes After(PhyChannel channel, Subframe n, int count) const;
    bool IsControlStart(const MtcTransmission& grant) const;
    /// The n of a grant for one who takes it to have `count` repetitions.
    Subframe ControlEnd(const MtcTransmission& grant, int count) const;
    /// The `length` subframes that count as the data's, sent or not. `grant` is null for a
    /// configured grant.
    Subframes Data(const MtcTransmission* grant,
                   int count,
                   const MtcTransmission& data,
                   int length) const;
    /// Keeps those of block `part` among the subframes of all blocks that `grant` schedules.
    Subframes OfBlock(const Subframes& all,
                      const MtcTransmission& grant,
                      const MtcTransmission& data,
                      int part) const;

    /// Those of a PUSCH without control, less its gaps.
    Subframes DataFrom(Subframe start, const MtcTransmission& data) const;
    void DropGaps(Subframes& pusch) const;

    /// The last subframe that the UE keeps for the data.
    Subframe DataEnd(const MtcTransmission* grant, const MtcTransmission& data) const;
    /// \param length the repetitions of each HARQ-ACK
    Subframe AckStart(const MtcTransmission* grant, const MtcTransmission& data, int length) const;
    bool DropsCopies(const MtcTransmission& data) const;

    /// Whether a UE of LTE-M receives in special subframes.
    bool FillsSpecial() const;

    const Settings& s; ///< For a normal UE, those of one repetition
    const Counts controlCounts;
    const Counts dataCounts;
    const Counts ackCounts;

  private:
    bool IsValid(PhyChannel channel, Subframe t) const;
    int MpdcchPeriod() const;
    Subframes DataAt(Subframe start,
                     const MtcTransmission* grant,
                     const MtcTransmission& data,
                     int length) const;
    /// AckStart() for a block of a DCI that schedules several (TS 36.213 10.2).
    Subframe AckStartAmongBlocks(const MtcTransmission& grant,
                                 const MtcTransmission& data,
                                 int length) const;
    bool IsOccasion(const MtcTransmission& grant, Subframe t) const;
    Subframe DataStart(const MtcTransmission& grant, int count, Subframe sent) const;

    const Log& m_log;
    const MtcTransmission& m_any;
    bool m_paging;
    bool m_yields;
    int m_period;
};

} // namespace ns3::mtc::test

#endif // MTC_AUDITOR_PLAN_H

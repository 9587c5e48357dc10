// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ACQUISITION_H
#define MTC_ACQUISITION_H

#include "ns3/mtc-cell-rules.h"

#include <map>

namespace ns3::mtc
{

/// The time that a CE UE needs to synchronise to its cell and read the system information, with a
/// success rate of 90%.
class Acquisition
{
  public:
    /// The subframes that a step lasts, and how many of them the UE's receiver is on for.
    struct Effort
    {
        int time{0};
        int receiving{0};

        Effort operator+(Effort other) const
        {
            return {time + other.time, receiving + other.receiving};
        }
    };

    /// The effort of each step of acquiring a cell.
    struct Efforts
    {
        Effort synchronisation;
        Effort check; ///< Reading the MIB, and SIB1-BR with its systemInfoValueTag
        /// Reading the other system information, in a cell that is new to the UE.
        Effort systemInfo;
        /// The subframes that the UE monitors at a paging occasion to decode a DCI.
        int paging{0};
        int wakeUp{0}; ///< Those that it listens for to detect a wake-up signal

        /// Finding a known cell again and making sure of its system information, after a sleep so
        /// long that the UE has lost the timing.
        Effort afterDeepSleep;
        Effort beforePagingWindow; ///< Synchronising at the start of a paging time window
    };

    explicit Acquisition(const CellRules& rules)
        : m_rules(rules)
    {
    }

    /// \param loss the coupling loss, plus whatever else makes reception worse than noise alone
    const Efforts& At(Db loss);

  private:
    Efforts Compute(double sinr) const;
    /// Lets the UE use the resynchronisation signal where that keeps its receiver on for less time.
    void UseRss(double sinr, Efforts& efforts) const;

    const CellRules& m_rules;
    std::map<int, Efforts> m_known; ///< Cached results, by loss in steps of 0.5 dB
};

} // namespace ns3::mtc

#endif // MTC_ACQUISITION_H

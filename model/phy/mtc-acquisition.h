// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ACQUISITION_H
#define MTC_ACQUISITION_H

#include "ns3/mtc-cell-rules.h"

#include <map>

namespace ns3::mtc
{

/// What it takes a CE UE to find its cell and to read what is broadcast, nine times in ten.
class Acquisition
{
  public:
    /// Subframes that pass, and those of them in which the receiver is on.
    struct Effort
    {
        int time{0};
        int receiving{0};

        Effort operator+(Effort other) const
        {
            return {time + other.time, receiving + other.receiving};
        }
    };

    struct Efforts
    {
        Effort synchronisation;
        Effort check;      ///< The MIB, and SIB1-BR with its tag of whether anything has changed
        Effort systemInfo; ///< The rest, in a cell that is new to it
        int paging{0};     ///< Subframes of control in which it would find a grant
    };

    explicit Acquisition(const CellRules& rules)
        : m_rules(rules)
    {
    }

    /// \param loss the coupling loss, plus whatever else makes reception worse than noise alone
    const Efforts& At(Db loss);

  private:
    Efforts Compute(double sinr) const;

    const CellRules& m_rules;
    std::map<int, Efforts> m_known; ///< By half decibels
};

} // namespace ns3::mtc

#endif // MTC_ACQUISITION_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RESERVED_H
#define MTC_RESERVED_H

#include "mtc-cell-rules.h"

namespace ns3::mtc
{

/// The PRBs of one cell that no grant can use: SIB1-BR, the SI windows of LTE-M, the
/// resynchronisation signal and the PRACH. Normal UEs are scheduled around them, and a CE UE's
/// transmission is punctured in those subframes.
class Reserved
{
  public:
    Reserved(const CellRules& rules, uint32_t cellId);

    Mask At(Direction direction, Subframe t) const
    {
        if (direction == UPLINK)
        {
            return m_rules.prach.prbsBySubframe[t % Usable::CYCLE];
        }
        const Mask systemInfo = SystemInfoAt(t);
        return (systemInfo & m_rules.rss.prbs) != 0 ? systemInfo : systemInfo | m_rules.rss.At(t);
    }

    /// The PRBs times subframes that the resynchronisation signal takes before subframe `end`.
    uint64_t RssPrbsBefore(Subframe end) const;

    /// The downlink PRBs of SIB1-BR and of the SI windows.
    Mask SystemInfoAt(Subframe t) const
    {
        const Settings& s = m_rules.settings;
        const bool inWindow = m_systemInfo != 0 && t % s.systemInfoPeriod < s.systemInfoRepetitions;
        return m_sib1[t % m_sib1.size()] | (inWindow ? m_systemInfo : 0);
    }

    /// The PRBs that are reserved in at least one subframe.
    Mask Ever(Direction direction) const
    {
        return m_ever[direction];
    }

    /// The PRBs that are reserved in at least one subframe of `bundle`.
    Mask In(Direction direction, const Bundle& bundle) const;
    /// Removes from a footprint of PRBs or ECCEs the subframes in which it overlaps reserved PRBs.
    void Puncture(Footprint& footprint) const;

  private:
    const CellRules& m_rules;
    std::array<Mask, 80> m_sib1{};
    Mask m_systemInfo{0};
    std::array<Mask, 2> m_ever{};
};

/// The narrowband of LTE-M's SI messages, which is the highest.
Mask SystemInfoNarrowband(int prbs);

} // namespace ns3::mtc

#endif // MTC_RESERVED_H

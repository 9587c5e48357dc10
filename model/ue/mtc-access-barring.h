// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ACCESS_BARRING_H
#define MTC_ACCESS_BARRING_H

#include "mtc-energy-meter.h"
#include "mtc-idle-mode.h"

#include <optional>

namespace ns3::mtc
{

/// What keeps a UE that wants a connection from starting random access: barring, the wait times of
/// a reject (TS 36.331 5.3.3.8, 5.3.3.11 and 5.3.3.12), and the upper layers' pause after a
/// failure. Each function returns until when the UE must wait.
class AccessBarring
{
  public:
    AccessBarring(const IdleMode& idleMode, EnergyMeter& energy)
        : m_idleMode(idleMode),
          m_energy(energy)
    {
    }

    /// Checks extended access barring, and then access class barring. It is empty if the UE may
    /// access the cell, and NEVER if only a page can let it in.
    std::optional<Subframe> Check(const Link& camped);
    /// The UE has been rejected.
    Subframe NotifyReject(const RrcFields& reject);
    /// An access has failed. It is empty if the upper layers give up.
    std::optional<Subframe> NotifyFailure();

    bool HasFailed() const
    {
        return m_failures > 0;
    }

    void NotifySuccess()
    {
        m_failures = 0;
    }

    /// Whether the UE may answer a page, which it may unless T302 runs.
    bool AnswersPaging() const;

  private:
    /// A UE that waits listens for paging in every paging cycle, whatever its Sleep.
    Subframe WaitUntil(Subframe end);

    const IdleMode& m_idleMode;
    EnergyMeter& m_energy;
    Subframe m_t302End{0};
    int m_failures{0}; ///< The accesses that have failed in a row
};

} // namespace ns3::mtc

#endif // MTC_ACCESS_BARRING_H

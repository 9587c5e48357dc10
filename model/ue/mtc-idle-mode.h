// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_IDLE_MODE_H
#define MTC_IDLE_MODE_H

#include "mtc-energy-meter.h"
#include "mtc-ue-environment.h"
#include "mtc-ue-host.h"

namespace ns3::mtc
{

/// What a UE does without a connection (TS 36.304). It selects a cell and a CE level, acquires the
/// system information, and listens at its paging occasions. None of that takes an event.
class IdleMode
{
  public:
    IdleMode(UeHost& host, UeEnvironment& environment)
        : m_host(host),
          m_environment(environment)
    {
    }

    /// Selects the cell and the CE level. The link that it returns has no `coverage` if the UE is
    /// out of coverage.
    Ptr<Link> SelectCell(UePhyListener& ue);

    /// The UE knows the system information of `cellId`.
    void SetKnownCell(uint32_t cellId)
    {
        m_knownCell = uint16_t(cellId);
    }

    /// What it takes to synchronise to the cell of `camped` and to read what it broadcasts.
    Acquisition::Effort Acquire(const Link& camped, bool isSynchronised);

    /// The UE has left its connection, or its attempt at one.
    void Enter(Subframe now)
    {
        m_idleSince = now;
    }

    /// When the UE last entered idle mode, or NEVER if it has been there from the start.
    Subframe IdleSince() const
    {
        return m_idleSince;
    }

    /// When the UE listens for paging.
    /// \param isAwake whether it is now connecting or connected, which keeps it out of power saving
    IdleSchedule Schedule(bool isAwake) const;

    /// Whether `signal` is a paging message, or its DCI, at an occasion at which the UE listened.
    bool ListensTo(const Signal& signal) const;

    /// Decodes a random access response or a paging message, or the DCI that announces one.
    bool DecodeCommon(Reception& reception);

    /// The times that acquisition and paging take at the UE's coupling loss.
    const Acquisition::Efforts& Efforts() const
    {
        return m_environment.AcquisitionOf(*m_rules).At(m_effectiveLoss);
    }

    /// The settings of the UE's class in the cell that it last selected.
    const Settings& GetSettings() const
    {
        return m_rules->settings;
    }

    const UeHost& GetHost() const
    {
        return m_host;
    }

    UeEnvironment& GetEnvironment() const
    {
        return m_environment;
    }

  private:
    /// Sets the cell and the coupling loss of `link`.
    void ChooseCell(Link& link, const UeIdentity& identity) const;
    const CeLevelConfig* ChooseLevel(const Link& link, bool isCe) const;

    UeHost& m_host;
    UeEnvironment& m_environment;
    const CellRules* m_rules{nullptr};
    Subframe m_idleSince{NEVER};
    Subframe m_commonDciStart{-1}; ///< The start of the last common DCI that it decoded
    float m_effectiveLoss{0};      ///< The coupling loss plus the loss of its receiver, dB
    uint16_t m_knownCell{0};
};

} // namespace ns3::mtc

#endif // MTC_IDLE_MODE_H

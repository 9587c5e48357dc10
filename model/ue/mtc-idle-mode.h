// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_IDLE_MODE_H
#define MTC_IDLE_MODE_H

#include "mtc-energy-meter.h"
#include "mtc-ue-environment.h"
#include "mtc-ue-host.h"

namespace ns3::mtc
{

class EnergyMeter;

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

    /// Camps on `cellId`, or else on the cell with the least loss, and selects the CE level. The
    /// link that it returns has no `coverage` if that cell is not suitable.
    Ptr<Link> SelectCell(UePhyListener& ue, std::optional<uint32_t> cellId = {});
    /// The link that SelectCell() would return. The UE stays where it is camped.
    Ptr<Link> LinkTo(UePhyListener& ue, std::optional<uint32_t> cellId = {}) const;
    /// The loss to each cell. It is NO_COUPLING for those that the UE's attributes rule out.
    std::vector<Db> MeasureCells() const;
    /// The UE's position and losses, as its attributes and its node now give them.
    UeLocation Locate() const;

    bool IsMoving() const
    {
        return m_environment.coupling.IsMoving(Locate());
    }

    bool HasSelectedCell() const
    {
        return m_rules != nullptr;
    }

    /// The cell that the UE last selected.
    uint32_t CellId() const
    {
        return m_cellId;
    }

    /// Whether that cell was suitable.
    bool IsInCoverage() const
    {
        return m_level != OUT_OF_COVERAGE;
    }

    /// The CE level that it selected there, or NO_LEVEL.
    int CeLevel() const
    {
        return std::max<int>(m_level, NO_LEVEL);
    }

    /// The bytes that the UE, or the network for it, can queue.
    int QueueBytes() const
    {
        return m_host.GetIdentity().isCe ? GetSettings().ceQueueBytes
                                         : GetSettings().normalQueueBytes;
    }

    /// The UE is, or was last, connected in its present cell. Only there does it use the wake-up
    /// signal.
    void NotifyRegistered()
    {
        m_lastCell = m_cellId;
    }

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

    /// Tries to detect a wake-up signal, which the UE hears only `ifIdle`.
    void ReceiveWakeUp(Reception& reception, bool ifIdle);

    /// Whether the last paging message that the UE decoded has announced early data for it.
    bool IsPagedForEarlyData() const
    {
        return m_isPagedForEarlyData;
    }

    /// Tells `meter` of the paging occasions and the wake-up signals of `schedule` up to `until`.
    void CountPaging(EnergyMeter& meter, const IdleSchedule& schedule, Subframe until) const;

    /// Decodes a random access response or a paging message, or the DCI that announces one.
    bool DecodeCommon(Reception& reception);

    /// The times that acquisition and paging take at the UE's coupling loss.
    const Acquisition::Efforts& Efforts() const
    {
        return m_environment.AcquisitionOf(*m_rules).At(m_effectiveLoss);
    }

    /// How long a cell search keeps the receiver on. To be sure that there is no cell, the UE
    /// listens for as long as the weakest would need.
    int SearchTime() const
    {
        return Efforts().synchronisation.receiving;
    }

    const CellRules& GetRules() const
    {
        return *m_rules;
    }

    /// The settings of the UE's class in the cell that it last selected.
    const Settings& GetSettings() const
    {
        return m_rules->settings;
    }

    UeHost& GetHost() const
    {
        return m_host;
    }

    UeEnvironment& GetEnvironment() const
    {
        return m_environment;
    }

  private:
    bool WasIdleAt(Subframe t) const
    {
        return m_idleSince == NEVER || m_idleSince < t;
    }

    static constexpr int OUT_OF_COVERAGE = NO_LEVEL - 1;

    /// The only cell that the UE may use, if it has the attribute Cell or a fixed coupling loss.
    std::optional<uint32_t> FixedCell() const;
    /// Sets the cell and the coupling loss of `link`.
    void ChooseCell(Link& link, std::optional<uint32_t> cellId) const;
    /// The loss of `link` as it counts for reading the cell's broadcasts.
    static float EffectiveLoss(const Link& link);
    const CeLevelConfig* ChooseLevel(const Link& link, bool isCe) const;

    UeHost& m_host;
    UeEnvironment& m_environment;
    const CellRules* m_rules{nullptr};
    Subframe m_idleSince{NEVER};
    Subframe m_commonDciStart{-1}; ///< The start of the last common DCI that it decoded
    float m_effectiveLoss{0};      ///< The coupling loss plus the loss of its receiver, dB
    std::array<float, 2> m_origin{NAN, NAN}; ///< See UeLocation
    uint16_t m_knownCell{0};                 ///< The cell whose system information it has
    uint16_t m_cellId{0};
    uint16_t m_lastCell{0}; ///< The cell of its last connection
    int8_t m_level{OUT_OF_COVERAGE};
    bool m_isWoken{false}; ///< Whether it has detected the last wake-up signal that was sent for it
    bool m_isPagedForEarlyData{false};
};

} // namespace ns3::mtc

#endif // MTC_IDLE_MODE_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PUR_PROCEDURE_H
#define MTC_PUR_PROCEDURE_H

#include "mtc-idle-mode.h"
#include "mtc-ue-timer.h"

#include "ns3/mtc-pur.h"
#include "ns3/mtc-sdu-buffer.h"

#include <functional>
#include <optional>

namespace ns3::mtc
{

/**
 * The UE's side of preconfigured uplink resources (TS 36.331 5.3.3.1c, 5.3.3.19 and 5.3.3.20). It
 * keeps the configuration from one connection to the next. While that is valid, packets wait here
 * for the next occasion, and the UE stays in idle mode. RaProcedure then sends the block.
 */
class PurProcedure
{
  public:
    /// \param wake is called in time for an occasion for which packets wait
    PurProcedure(IdleMode& idleMode, std::function<void()> wake);

    /// Takes a packet of an idle UE if it can wait for an occasion, and otherwise leaves it in
    /// `sdu`.
    bool Hold(Sdu& sdu);

    /// The packets that wait.
    SduBuffer& GetBuffer()
    {
        return m_buffer;
    }

    /// What the UE would ask for, after the packets that it has had.
    const PurRequest& GetRequest() const
    {
        return m_request;
    }

    /// The occasion for which the UE has woken, if it can still use that from subframe `from` on.
    /// It gives up a configuration that is no longer valid.
    std::optional<Subframe> TakeOccasion(const Link& camped, Subframe from);

    /// The link and the grant for that occasion; empty if the cell has dropped the configuration.
    std::optional<RarGrant> Use(const Link& camped, Subframe occasion);

    /// The eNB has answered on `link`, and so the UE has a fresh timing advance.
    void NotifyAnswer(const Link& link);

    /// Takes the configuration of the RRCConnectionRelease that has come on `link`.
    void NotifyRelease(const Link& link);

    void Discard()
    {
        m_config.reset();
    }

  private:
    /// The subframes that the UE needs from waking to sending.
    Subframe Lead() const;
    /// Whether pur-TimeAlignmentTimer still runs in subframe `t`.
    bool IsAlignedAt(Subframe t) const;
    double DistanceOn(const Link& link) const;

    IdleMode& m_idleMode;
    std::function<void()> m_wake;
    SduBuffer m_buffer;
    UeTimer m_timer;
    PurRequest m_request;
    std::optional<PurConfig> m_config;
    Subframe m_occasion{NEVER}; ///< The one for which the UE has woken
    // When the UE last got a timing advance, and its loss and its distance in metres at that time.
    Subframe m_alignedAt{0};
    Db m_alignedLoss{0};
    double m_alignedDistance{0};
};

} // namespace ns3::mtc

#endif // MTC_PUR_PROCEDURE_H

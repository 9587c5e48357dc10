// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SHORT_CUTS_H
#define MTC_SHORT_CUTS_H

#include "mtc-mme.h"

#include "ns3/mtc-ue-environment.h"

#include <memory>
#include <vector>

namespace ns3::mtc
{

class WakeUpLog;

/// The network's end of the signalling that is not sent on the air.
class NetworkShortCuts : public ShortCutSignalling
{
  public:
    NetworkShortCuts(Mme& mme, Air& air)
        : m_mme(mme),
          m_air(air)
    {
    }

    /// Adds that of the cell with the next `cell_id`.
    void AddWakeUpLog(std::shared_ptr<WakeUpLog> log)
    {
        m_wakeUpLogs.push_back(std::move(log));
    }

    std::optional<Admission> ShortCutRandomAccess(const Link& camped) override;
    bool ShortCutSchedulingRequest(const Link& link) override;
    SrConfig ShortCutSrConfig(const Link& link) override;
    Barring ShortCutBarring(uint32_t cellId) override;
    std::optional<PurConfig> ShortCutPurConfig(const Link& link) override;
    std::optional<RarGrant> ShortCutPurOccasion(const Link& camped,
                                                const PurConfig& config,
                                                Subframe occasion) override;
    std::optional<int> ShortCutWakeUps(uint32_t cellId,
                                       const IdleSchedule& schedule,
                                       Span span) override;
    bool ShortCutCqiReport(const Link& link, const Measurement& measurement) override;
    void ShortCutDetach(uint32_t ueId, DropCause cause) override;

  private:
    UeContext* ContextOf(const Link& link) const;

    Mme& m_mme;
    Air& m_air;
    std::vector<std::shared_ptr<WakeUpLog>> m_wakeUpLogs;
};

} // namespace ns3::mtc

#endif // MTC_SHORT_CUTS_H

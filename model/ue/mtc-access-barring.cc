// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-access-barring.h"

#include "ns3/log.h"
#include "ns3/mtc-clock.h"

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcAccessBarring");

std::optional<Subframe>
AccessBarring::Check(const Link& camped)
{
    UeEnvironment& environment = m_idleMode.GetEnvironment();
    const Settings& s = m_idleMode.GetSettings();
    const Subframe now = CurrentSubframe();
    const Barring barring = environment.network.ShortCutBarring(camped.cellId);
    if (barring.isSteered)
    {
        m_energy.Receive(m_idleMode.Efforts().systemInfo.receiving);
    }

    if (s.delayTolerant && s.barredLevel != AUTO && camped.config.coverage->level >= s.barredLevel)
    {
        NS_LOG_INFO(camped << "is kept out by its CE level");
        return WaitUntil(NEVER);
    }
    const int accessClass = int(camped.ueId % 10);
    if (s.delayTolerant && (barring.eabClasses >> accessClass & 1))
    {
        NS_LOG_INFO(camped << "is kept out by extended access barring");
        const IdleSchedule paging{s, Sleep::Drx, camped.ueId, NEVER};
        return WaitUntil(barring.eabUntil == NEVER ? NEVER : paging.NextPaging(barring.eabUntil));
    }
    if (environment.air.DrawFor(Purpose::Barring, camped, now) < barring.factor)
    {
        return {};
    }
    const double draw = environment.air.DrawFor(Purpose::Backoff, camped, now);
    const auto time = Subframe((0.7 + 0.6 * draw) * double(barring.time));
    NS_LOG_INFO(camped << "is barred for " << time << " ms");
    return WaitUntil(s.barringFactor == 0 ? NEVER : now + time);
}

Subframe
AccessBarring::NotifyReject(const RrcFields& reject)
{
    const Subframe now = CurrentSubframe();
    m_t302End = now + reject.waitTime;
    return WaitUntil(
        std::max(m_t302End,
                 m_idleMode.GetSettings().delayTolerant ? now + reject.extendedWaitTime : 0));
}

std::optional<Subframe>
AccessBarring::NotifyFailure()
{
    const Settings& s = m_idleMode.GetSettings();
    return ++m_failures < s.accessAttempts
               ? std::optional(WaitUntil(CurrentSubframe() + s.accessRetryTime))
               : std::nullopt;
}

bool
AccessBarring::AnswersPaging() const
{
    return CurrentSubframe() >= m_t302End;
}

Subframe
AccessBarring::WaitUntil(Subframe end)
{
    const Settings& s = m_idleMode.GetSettings();
    const auto each = double(std::max<int64_t>(m_idleMode.Efforts().paging, s.drxWakeTime));
    m_energy.Tune(CurrentSubframe(), 0, std::min(each / double(s.pagingCycle), 1.0));
    return end;
}

} // namespace ns3::mtc

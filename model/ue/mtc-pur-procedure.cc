// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-pur-procedure.h"

#include "ns3/mtc-mobility-rules.h"

#include <cmath>

namespace ns3::mtc
{

PurProcedure::PurProcedure(IdleMode& idleMode, std::function<void()> wake)
    : m_idleMode(idleMode),
      m_wake(std::move(wake)),
      m_buffer(idleMode.GetEnvironment().sink, idleMode.QueueBytes())
{
}

Subframe
PurProcedure::Lead() const
{
    return m_idleMode.GetSettings().wakeTime + m_idleMode.Efforts().afterDeepSleep.time +
           PROCESSING;
}

bool
PurProcedure::IsAlignedAt(Subframe t) const
{
    const int periods = m_idleMode.GetSettings().purTimeAlignment;
    return periods == 0 || t <= m_alignedAt + periods * m_config->period;
}

double
PurProcedure::DistanceOn(const Link& link) const
{
    const Coupling& coupling = m_idleMode.GetEnvironment().coupling;
    return coupling.DistanceTo(link.cellId, coupling.Latest(link.ueId, link.location));
}

bool
PurProcedure::Hold(Sdu& sdu)
{
    const Subframe now = CurrentSubframe();
    const int64_t waiting = m_buffer.WaitingBytes() + sdu.Bytes() + SEGMENT_HEADER_BYTES;
    // No PUR grant is larger than this.
    constexpr int64_t MOST_BYTES = 125;
    const int64_t wanted =
        waiting + BytesOf(m_idleMode.GetSettings(), RrcMessage::Request) + BSR_BYTES;
    m_request.bytes = std::max(m_request.bytes, int(std::min(wanted, MOST_BYTES)));
    const bool isFirst = m_buffer.Packets() == 0;
    m_request.from = isFirst ? now + 1 + Lead() : m_request.from;

    // A UE whose queue is filling connects at once.
    const Subframe occasion = m_config ? m_config->NextOccasion(m_request.from) : NEVER;
    if (occasion == NEVER || !IsAlignedAt(occasion) || 2 * waiting > m_idleMode.QueueBytes())
    {
        return false;
    }
    m_buffer.Offer(std::move(sdu));
    if (isFirst)
    {
        m_timer.Start(occasion - Lead(), [this, occasion] {
            if (m_buffer.Packets() > 0)
            {
                m_occasion = occasion;
                m_wake();
            }
        });
    }
    return true;
}

std::optional<Subframe>
PurProcedure::TakeOccasion(const Link& camped, Subframe from)
{
    const Subframe occasion = std::exchange(m_occasion, NEVER);
    if (occasion == NEVER || occasion <= from || !m_config)
    {
        return {};
    }
    const Db threshold = camped.config.cell->settings.purRsrpChange;
    const int level = camped.config.coverage->level;
    if (camped.cellId != m_config->cellId || level != m_config->level ||
        (threshold > 0 && std::abs(camped.loss - m_alignedLoss) > threshold))
    {
        m_idleMode.GetEnvironment().traces.Report(
            MtcAccess{camped.cellId, camped.ueId, level, AccessStep::PurInvalid, 0});
        Discard();
        return {};
    }
    return occasion;
}

std::optional<RarGrant>
PurProcedure::Use(const Link& camped, Subframe occasion)
{
    // Over this distance and back, a signal takes as long as the cyclic prefix of 4.7 us.
    constexpr double TOLERATED_METRES = 700;
    const auto link = Create<Link>(camped);
    link->hasStaleTiming = std::abs(DistanceOn(camped) - m_alignedDistance) > TOLERATED_METRES;
    std::optional<RarGrant> grant =
        m_idleMode.GetEnvironment().network.ShortCutPurOccasion(*link, *m_config, occasion);
    grant ? m_config->CountUnusedFrom(occasion + m_config->period) : Discard();
    return grant;
}

void
PurProcedure::NotifyAnswer(const Link& link)
{
    m_alignedAt = CurrentSubframe();
    m_alignedLoss = link.loss;
    m_alignedDistance = DistanceOn(link);
}

void
PurProcedure::NotifyRelease(const Link& link)
{
    m_config = m_idleMode.GetEnvironment().network.ShortCutPurConfig(link);
    NotifyAnswer(link);
}

} // namespace ns3::mtc

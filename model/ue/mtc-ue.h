// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_H
#define MTC_UE_H

#include "mtc-energy-meter.h"

#include "ns3/mtc-sdu.h"
#include "ns3/mtc-signal.h"

namespace ns3
{
class MtcChannel;
class MtcUeNetDevice;
} // namespace ns3

namespace ns3::mtc
{

class Session;
class UeMac;

/// What a UE is at all times. One that sleeps has nothing else, and costs no events.
class Ue : public Terminal
{
  public:
    Ue(MtcUeNetDevice& device, MtcChannel& channel);
    ~Ue() override;

    /// It keeps this connection for good.
    void Stay(const Ptr<Link>& link);

    /// It starts without one, and knows the system information of its cell.
    void StartAsleep();

    /// False if the packet was dropped.
    bool Send(Sdu sdu);
    size_t PendingPackets() const;
    void SetPowered(bool powered);
    MtcEnergy EnergyAt(double endS) const;

    void Hear(Signal& signal) override;
    void Sent(const Signal& signal) override;
    Ptr<Link> Camp() override;
    Subframe NextPaging(Subframe from) const override;

    // For its session.

    EnergyMeter& Meter()
    {
        return m_meter;
    }

    /// Whether it decodes a response or paging message, or the control that announces one.
    bool HearCommon(Signal& signal);

    /// Pays for finding the cell and reading what it broadcasts, and returns the time that takes.
    int Acquire(const Link& camped, bool synchronised);

    /// Ends the session, and drops what that has left.
    void FallAsleep(DropCause cause);

  private:
    bool IsAwake() const
    {
        return m_powered && (m_lasting || m_session);
    }

    const CeLevelConfig* ChooseLevel(const Link& link);
    IdleSchedule Schedule() const;
    void CountIdleTime(EnergyMeter& meter, Subframe until) const;

    /// Starts a session for `parcel`, if it has a packet. False if that was dropped.
    bool Wake(Sdu sdu, bool paged);
    void PlanUpdate(Subframe at);

    MtcUeNetDevice& m_device;
    MtcChannel& m_channel;
    std::unique_ptr<UeMac> m_lasting;
    std::unique_ptr<Session> m_session;
    EnergyMeter m_meter;
    Subframe m_idleSince{NEVER}; ///< The end of its last session, if it has had one
    Subframe m_announced{-1};    ///< The start of the last common control that it decoded
    float m_hardness{0};         ///< Its loss, with all else that makes reception worse, dB
    uint16_t m_knownCell{0};
    bool m_sleeps{false};
    bool m_powered{true};
};

/// Where a UE looks for its grants.
ControlMonitoring MonitoringOf(const MtcUeNetDevice& ue, const Settings& settings);

} // namespace ns3::mtc

#endif // MTC_UE_H

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue.h"

#include "mtc-session.h"

#include "ns3/mtc-channel.h"
#include "ns3/mtc-ue-net-device.h"

namespace ns3::mtc
{

Ue::Ue(MtcUeNetDevice& device, MtcChannel& channel)
    : m_device(device),
      m_channel(channel),
      m_meter(CurrentSubframe())
{
}

Ue::~Ue() = default;

void
Ue::Stay(const Ptr<Link>& link)
{
    m_lasting = std::make_unique<UeMac>(link, m_channel.GetAir(), m_channel, m_meter);
    m_meter.Tune(CurrentSubframe(), 0, DrxDuty(*link->config.coverage));
}

void
Ue::StartAsleep()
{
    m_sleeps = true;
    m_knownCell = uint16_t(m_device.GetCellId());
    if (const int64_t period = m_channel.GetRules().settings.updatePeriod; period > 0)
    {
        const double phase = m_device.OwnDraws(m_channel.GetDraws().For(Purpose::Update)).Uniform();
        PlanUpdate(CurrentSubframe() + 1 + Subframe(phase * double(period)));
    }
}

void
Ue::PlanUpdate(Subframe at)
{
    At(at, [this, at] {
        const int64_t period = m_channel.GetRules().settings.updatePeriod;
        const bool isDue = !m_session && (m_idleSince == NEVER || m_idleSince + period <= at);
        if (isDue && m_powered)
        {
            Wake({}, false);
        }
        PlanUpdate((isDue || m_session ? at : m_idleSince) + period);
    });
}

IdleSchedule
Ue::Schedule() const
{
    const Settings& s = m_channel.GetRules().settings;
    const bool onlyReports = m_device.HasTraffic(UPLINK) && !m_device.HasTraffic(DOWNLINK);
    const Sleep mode = s.sleep != Sleep::Auto ? s.sleep : onlyReports ? Sleep::Psm : Sleep::Drx;
    return {s,
            mode,
            m_device.GetId(),
            m_session              ? NEVER
            : m_idleSince == NEVER ? 0
                                   : m_idleSince + s.activeTime};
}

Subframe
Ue::NextPaging(Subframe from) const
{
    return Schedule().NextPaging(from);
}

void
Ue::CountIdleTime(EnergyMeter& meter, Subframe until) const
{
    const IdleSchedule off{m_channel.GetRules().settings, Sleep::Psm, 0, 0};
    meter.Idle(until,
               m_powered && m_sleeps ? Schedule() : off,
               m_channel.GetAcquisition().At(m_hardness));
}

bool
Ue::Send(Sdu sdu)
{
    if (!m_powered || (!m_lasting && !m_sleeps))
    {
        m_channel.Drop(std::move(sdu), m_powered ? m_device.GetRefusal() : DropCause::Battery);
        return false;
    }
    return m_lasting   ? m_lasting->Send(std::move(sdu))
           : m_session ? m_session->Send(std::move(sdu))
                       : Wake(std::move(sdu), false);
}

bool
Ue::Wake(Sdu sdu, bool paged)
{
    const Subframe now = CurrentSubframe();
    CountIdleTime(m_meter, now);
    const bool synchronised = paged || Schedule().Between(now, now + 1).awake > 0;
    const Ptr<Link> camped = Camp();
    if (!camped->config.coverage)
    {
        if (sdu.packet)
        {
            m_channel.Drop(std::move(sdu), DropCause::OutOfCoverage);
        }
        return false;
    }
    auto session = std::make_unique<Session>(*this, m_channel);
    if (sdu.packet && !session->Send(std::move(sdu)))
    {
        return false;
    }
    m_session = std::move(session);
    m_session->Start(camped,
                     now + (paged ? PROCESSING : 1) + Acquire(*camped, synchronised),
                     paged);
    return true;
}

void
Ue::FallAsleep(DropCause cause)
{
    m_idleSince = CurrentSubframe();
    // Whoever hears of a drop may send again, which must start another session.
    std::exchange(m_session, nullptr)->DropAll(cause);
}

size_t
Ue::PendingPackets() const
{
    return m_lasting ? m_lasting->PendingPackets() : m_session ? m_session->PendingPackets() : 0;
}

void
Ue::SetPowered(bool powered)
{
    const Subframe now = CurrentSubframe();
    if (m_session && !powered)
    {
        m_powered = false; // Or whoever hears of a drop could start another session.
        FallAsleep(DropCause::Battery);
    }
    IsAwake() ? m_meter.Stay(now) : CountIdleTime(m_meter, now);
    m_powered = powered;
    for (Sdu& sdu : m_lasting && !powered ? m_lasting->Withdraw() : std::vector<Sdu>())
    {
        m_channel.Drop(std::move(sdu), DropCause::Battery);
    }
}

MtcEnergy
Ue::EnergyAt(double endS) const
{
    // Reading must not change what is counted later.
    EnergyMeter meter = m_meter;
    const auto end = Subframe(endS * 1000 + 1e-6);
    IsAwake() ? meter.Stay(end) : CountIdleTime(meter, end);
    MtcEnergy energy = meter.Read(endS, m_channel.GetRules().settings);
    energy.ueId = m_device.GetId();
    energy.cellId = m_device.GetCellId();
    energy.ceLevel = m_device.GetCeLevel();
    return energy;
}

bool
Ue::HearCommon(Signal& signal)
{
    if (!IsControl(signal.channel))
    {
        return signal.grant.start == m_announced && m_channel.GetAir().Decode(signal);
    }
    if (m_channel.GetAir().Decode(signal))
    {
        m_announced = signal.grant.start;
        signal.assumedRepetitions = signal.repetitions;
    }
    return signal.decoded;
}

void
Ue::Hear(Signal& signal)
{
    if (!m_powered)
    {
        return;
    }
    if (m_lasting || m_session)
    {
        m_lasting ? m_lasting->Hear(signal) : m_session->Hear(signal);
        return;
    }
    const bool wasIdle = m_idleSince == NEVER || m_idleSince < signal.grant.start;
    // The control starts at the occasion, or at the next subframe that can have it.
    const bool listens =
        signal.link->config.coverage->common == SearchSpace::Paging && wasIdle &&
        NextPaging(std::max<Subframe>(signal.grant.start - Usable::CYCLE, 0)) <= signal.grant.start;
    if (listens && HearCommon(signal) && !IsControl(signal.channel))
    {
        m_meter.Receive(signal.receivedSubframes);
        Wake({}, true);
    }
}

void
Ue::Sent(const Signal& signal)
{
    m_meter.Send(signal, m_channel.GetRules().settings);
    if (m_lasting || m_session)
    {
        m_lasting ? m_lasting->Sent(signal) : m_session->Sent(signal);
    }
}

} // namespace ns3::mtc

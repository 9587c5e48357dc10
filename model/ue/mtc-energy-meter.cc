// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-energy-meter.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// The mW that a UE draws while it sends at `output`. Between the entries of SendPowerTable, and
/// beyond the last, that is linear in the output's mW.
double
PowerOfSending(const Settings& s, Dbm output)
{
    const auto& table = s.sendPowerTable;
    if (table.empty())
    {
        return s.sendPower + FromDb(output) / s.amplifierEfficiency;
    }
    if (table.size() == 1 || output <= table[0].first)
    {
        return table[0].second;
    }
    const auto above = std::find_if(table.begin() + 1, table.end() - 1, [=](const auto& entry) {
        return entry.first >= output;
    });
    const auto [lowOutput, low] = above[-1];
    const auto [highOutput, high] = *above;
    return low + (high - low) * (FromDb(output) - FromDb(lowOutput)) /
                     (FromDb(highOutput) - FromDb(lowOutput));
}

} // namespace

void
EnergyMeter::Idle(Subframe until, const IdleSchedule& schedule, const Acquisition::Efforts& efforts)
{
    if (until > m_at)
    {
        const IdleSchedule::Use use = schedule.Between(std::exchange(m_at, until), until);
        m_awake += use.awake + use.wakings * efforts.synchronisation.time;
        // A modem that is on for DrxWakeTime anyway synchronises within that time.
        const int64_t each = std::max<int64_t>(efforts.paging, schedule.settings.drxWakeTime);
        const int64_t more =
            std::max<int64_t>(efforts.synchronisation.receiving + efforts.paging - each, 0);
        m_receiving += double(use.occasions * each + use.wakings * more);
    }
}

void
EnergyMeter::Search(Subframe until, const SearchSchedule& searches, int length)
{
    if (until > m_at)
    {
        const Subframe each = std::min({Subframe(length), searches.backoff, searches.most});
        WakeToReceive((searches.CountBefore(until) - searches.CountBefore(m_at)) * each);
    }
}

void
EnergyMeter::Stay(Subframe until)
{
    if (until > m_at)
    {
        const int64_t on = std::clamp(m_onUntil, m_at, until) - m_at;
        m_receiving += double(on) + m_duty * double(until - m_at - on);
        m_awake += until - std::exchange(m_at, until);
    }
}

void
EnergyMeter::Tune(Subframe from, Subframe onUntil, double duty)
{
    Stay(from);
    m_onUntil = onUntil;
    m_duty = duty;
}

void
EnergyMeter::Listen(Span span)
{
    Tune(span.first, std::max(m_onUntil, span.last + 1), m_duty);
}

void
EnergyMeter::Send(const MtcTransmission& transmission, const Settings& settings)
{
    const int subframes = SubframesIn(transmission.occupancy);
    m_sending += subframes;
    // Except for a preamble, the UE transmits in time that was already counted as receiving.
    m_receiving -= transmission.channel == PhyChannel::Prach ? 0 : subframes;
    m_joules += 1e-6 * subframes * PowerOfSending(settings, transmission.txPowerDbm);
}

MtcEnergy
EnergyMeter::Read(double endS, const Settings& s) const
{
    const double seconds = std::max(endS - double(m_start) / 1000, 0.0);
    MtcEnergy e;
    e.sendS = double(m_sending) / 1000;
    e.receiveS = std::max(m_receiving, 0.0) / 1000;
    e.lightSleepS = std::max(double(m_awake) / 1000 - e.sendS - e.receiveS, 0.0);
    e.deepSleepS = std::max(seconds - e.sendS - e.receiveS - e.lightSleepS, 0.0);
    e.joules = m_joules + (e.receiveS * s.receivePower + e.lightSleepS * s.lightSleepPower +
                           e.deepSleepS * s.deepSleepPower) /
                              1000;
    if (seconds > 0 && e.joules > 0)
    {
        const double years = 3600 * s.batteryCapacity / e.joules * seconds / YEAR_S;
        e.batteryYears = years / (1 + years * s.selfDischarge / 100);
    }
    return e;
}

} // namespace ns3::mtc

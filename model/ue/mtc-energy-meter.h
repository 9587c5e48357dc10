// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ENERGY_METER_H
#define MTC_ENERGY_METER_H

#include "ns3/mtc-acquisition.h"
#include "ns3/mtc-paging.h"
#include "ns3/mtc-records.h"

namespace ns3::mtc
{

/// Sums up the time that a device spends in each state. It is told of changes, and needs no events.
class EnergyMeter
{
  public:
    explicit EnergyMeter(Subframe start)
        : m_start(start),
          m_at(start)
    {
    }

    /// It had no connection up to `until`.
    void Idle(Subframe until, const IdleSchedule& schedule, const Acquisition::Efforts& efforts);

    /// It was awake up to `until`.
    void Stay(Subframe until);

    /// From `from` on its receiver is on before `onUntil`, and then for `duty` of the time.
    void Tune(Subframe from, Subframe onUntil, double duty);

    /// The receiver is also on for `span`.
    void Listen(Span span);

    /// Moves time from light sleep to receiving, or back.
    void Receive(int subframes)
    {
        m_receiving += subframes;
    }

    void Send(const MtcTransmission& transmission, const Settings& settings);

    /// Whatever it has not been told of, up to `endS`, is deep sleep.
    MtcEnergy Read(double endS, const Settings& settings) const;

  private:
    Subframe m_start;
    Subframe m_at; ///< Earlier subframes are counted
    Subframe m_onUntil{0};
    double m_duty{0};
    int64_t m_awake{0};
    int64_t m_sending{0};
    double m_receiving{0};
    double m_sendJoules{0};
};

} // namespace ns3::mtc

#endif // MTC_ENERGY_METER_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ENERGY_METER_H
#define MTC_ENERGY_METER_H

#include "ns3/mtc-acquisition.h"
#include "ns3/mtc-mobility-rules.h"
#include "ns3/mtc-paging.h"
#include "ns3/mtc-records.h"

namespace ns3::mtc
{

/// Sums up the time that a UE spends transmitting, receiving and asleep, and the energy that it
/// uses. It is told of each change, and needs no events.
class EnergyMeter
{
  public:
    explicit EnergyMeter(Subframe start)
        : m_start(start),
          m_at(start)
    {
    }

    /// Accounts for the time up to `until` as RRC_IDLE, in which the UE only monitors paging.
    void Idle(Subframe until, const IdleSchedule& schedule, const Acquisition::Efforts& efforts);

    /// Adds the cell searches up to `until`, each of which keeps the receiver on for `length`
    /// subframes. Idle() must follow.
    void Search(Subframe until, const SearchSchedule& searches, int length);
    /// Accounts for the time up to `until` as awake, with the receiver on as Tune() has set it.
    void Stay(Subframe until);

    /// From `from` on, the receiver is on continuously before `onUntil`, and after that for the
    /// fraction `duty` of the time.
    void Tune(Subframe from, Subframe onUntil, double duty);

    /// Keeps the receiver on during `span` too.
    void Listen(Span span);

    /// Counts `subframes` of light sleep as receiving instead, or the reverse if it is negative.
    void Receive(double subframes)
    {
        m_receiving += subframes;
    }

    /// Counts `subframes` of deep sleep as receiving instead.
    void WakeToReceive(int64_t subframes)
    {
        m_awake += subframes;
        m_receiving += double(subframes);
    }

    /// Adds energy that is spent in none of the states.
    void Spend(double joules)
    {
        m_joules += joules;
    }

    /// Accounts for the time and energy of one uplink transmission.
    void Send(const MtcTransmission& transmission, const Settings& settings);

    /// The first subframe that has not been accounted for.
    Subframe CountedUntil() const
    {
        return m_at;
    }

    /// The totals up to `endS` seconds. Time that has not been accounted for is deep sleep.
    MtcEnergy Read(double endS, const Settings& settings) const;

  private:
    Subframe m_start;
    Subframe m_at; ///< The subframes before this one are accounted for
    Subframe m_onUntil{0};
    double m_duty{0};
    int64_t m_awake{0};
    int64_t m_sending{0};
    double m_receiving{0};
    double m_joules{0}; ///< For sending, and of Spend()
};

} // namespace ns3::mtc

#endif // MTC_ENERGY_METER_H

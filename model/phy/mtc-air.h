// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_AIR_H
#define MTC_AIR_H

#include "mtc-reception.h"

#include <functional>

namespace ns3::mtc
{

/**
 * The air interface, which carries every transmission of a network. A signal costs one event, at
 * its end. That event works out its SINR from all signals that overlapped it, and hands it to its
 * receiver.
 */
class Air
{
  public:
    using Report = std::function<void(const MtcTransmission&)>;

    /// \param report is given the record of each signal once its receiver is done with it
    Air(const NetworkRules& rules, Coupling& coupling, Draws draws, Report report);

    /// Makes `cell` the receiver of the uplink signals with that `cellId`.
    void SetCell(uint32_t cellId, PhyListener& cell);

    /// Starts a signal, no later than its first subframe. The reference is valid until the signal
    /// ends.
    Signal& Send(Signal&& signal);

    /// Takes the subframes of `gap` out of a UE's PUSCH and scheduling request. Neither may have
    /// been sent in those subframes yet.
    void Displace(const Link& link, Span gap);

    /// Ends all downlink signals of a cell that is being switched off. Nobody receives them.
    void CutOff(uint32_t cellId);
    /// What a UE measures now.
    Measurement Measure(const Link& link);

    /// Whether the eNB mistakes noise for an ACK when the UE sent nothing.
    bool FalseAck(const Link& link, Subframe t) const;

    /// A uniform draw for one UE and subframe.
    double DrawFor(Purpose purpose, const Link& link, Subframe t) const;

    /// The duration of the longest downlink signal so far, in subframes.
    int64_t LongestDownlink() const
    {
        return m_interference.LongestDownlink();
    }

  private:
    /// The present coupling loss of a link, and its UE's gains to all cells if there are others.
    std::pair<Db, CellGains> CouplingOf(const Link& link, const UeLocation& location);
    /// Sets the power with which a signal is sent and received.
    void SetPower(Signal& signal);
    /// Also delivers a repeated DCI at each earlier point at which a UE that decoded it would
    /// misjudge its number of repetitions.
    void ScheduleEarlyDecodes(Signal* signal);
    /// Also delivers a PUSCH after each eighth of its length, so that the eNB can end it early.
    void SchedulePartialDecodes(Signal* signal);
    void End(Signal& signal);
    /// Hands the first `subframes` of a signal to `receiver`.
    void Deliver(Signal& signal, PhyListener& receiver, int64_t subframes);

    Coupling& m_coupling;
    int m_carriers;
    Fading m_fading;
    Draws m_draws;
    Report m_report;
    Interference m_interference;
    std::vector<PhyListener*> m_cells;
    SignalSubframes m_scratch; ///< Reused by every Reception, to save an allocation each time
    uint64_t m_lastId{0};
};

} // namespace ns3::mtc

#endif // MTC_AIR_H

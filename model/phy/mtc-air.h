// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_AIR_H
#define MTC_AIR_H

#include "mtc-draws.h"
#include "mtc-loads.h"
#include "mtc-medium.h"
#include "mtc-prb-loads.h"
#include "mtc-receiver.h"

#include <functional>
#include <optional>
#include <vector>

namespace ns3::mtc
{

/**
 * Everything that is sent. A signal costs one event, at its end, where it is judged against all
 * that overlapped it and handed to its receiver.
 */
class Air
{
  public:
    using Report = std::function<void(const MtcTransmission&)>;

    Air(const CellRules& rules, Coupling& coupling, Draws draws, size_t cells, Report report);

    /// Puts a signal on the air, no later than its first subframe. It stays there until its end.
    Signal& Send(Signal&& signal);
    /// Takes the subframes of `gap` out of a UE's PUSCH and request. Neither may have sent them
    /// yet.
    void Displace(const Link& link, Span gap);

    /// What a UE measures now.
    Measurement Measure(const Link& link);

    /// An empty buffer for the block whose first attempt is `signal`.
    SoftBuffer NewBuffer(const Signal& signal) const;
    /// For Listener::Hear: adds the signal to the buffer, and says whether the block decodes.
    /// If it does not, the buffer keeps only the first `kept` subframes.
    bool Decode(Signal& signal,
                SoftBuffer& buffer,
                int kept = std::numeric_limits<int>::max()) const;
    /// The same for a signal that is not combined with others.
    bool Decode(Signal& signal) const;
    /// For Listener::Hear: whether the UE reads the PCFICH in the subframe of a DCI.
    bool DecodePcfich(Signal& signal) const;
    /// For Listener::Hear: whether an acknowledgement is taken for an ACK; empty for silence.
    std::optional<bool> DecodeAck(Signal& signal) const;
    /// Whether the eNB finds an ACK where the UE sent nothing.
    bool FalseAck(const Link& link, Subframe t) const;
    /// A uniform draw for one UE and subframe.
    double DrawFor(Purpose purpose, const Link& link, Subframe t) const;
    /// The longest time that any downlink signal has taken.
    int64_t LongestDownlink() const;

  private:
    /// One subframe of the signal being judged.
    struct Slice
    {
        Mask prbs{0};
        int units{0};
        double interference{0}; ///< mW per element, summed over the units
        double elements{0};
        double sinr{0};
    };

    Medium& MediumOf(uint32_t cellId, int carrier, Grid grid);
    /// Works out what its link makes of its power.
    void Aim(Signal& signal);
    void ScheduleEarlyDecodes(Signal* signal);
    void End(Signal* signal);
    void Judge(Signal& signal);
    void Assess(Signal& signal);
    void AddOwnCell(Signal& signal);
    void AddOtherCells(const Signal& signal);
    /// Adds `power(victim, intruding)` for each pair of segments, where they share subframes.
    template <typename Power>
    void AddIntruder(const Signal& signal, const Footprint& intruder, Power power);
    Receiver ReceiverOf(const Signal& signal, Block block, SoftBuffer& buffer) const;
    /// The layout after whose control region a signal begins.
    const Carrier& CarrierOf(const Signal& signal) const;
    double Elements(const Signal& signal, Subframe t, const Slice& slice) const;

    const CellRules& m_rules;
    Coupling& m_coupling;
    Fading m_fading;
    Loads m_loads;
    PrbLoads m_prbLoads;
    Draws m_draws;
    Report m_report;
    std::array<double, 2> m_noise; ///< mW per element, by direction
    size_t m_cells;
    std::vector<std::array<Medium, 5>> m_media; ///< By carrier, then cell
    std::array<int64_t, 5> m_longest{}; ///< How far back a live signal can reach into each medium
    std::vector<Slice> m_slices;
    uint64_t m_lastId{0};
};

} // namespace ns3::mtc

#endif // MTC_AIR_H

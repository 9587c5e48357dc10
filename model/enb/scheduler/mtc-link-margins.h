// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_LINK_MARGINS_H
#define MTC_LINK_MARGINS_H

#include "mtc-effective-resources.h"

#include "ns3/mtc-cell-rules.h"
#include "ns3/mtc-records.h"

namespace ns3::mtc
{

/// The error rate aimed for on grants and acknowledgements.
constexpr double CONTROL_TARGET = 0.01;

inline PhyChannel
DataChannel(Direction direction)
{
    return direction == DOWNLINK ? PhyChannel::Pdsch : PhyChannel::Pusch;
}

/// What a cell allows for fading, for errors of measurement, and for the interference that it has
/// lately heard itself.
class LinkMargins
{
  public:
    LinkMargins(const CellRules& rules, PrbRights rights);

    /// Whether other cells leave the PRBs of the EPDCCH empty.
    const bool epdcchIsProtected;
    const EffectiveResourceTable rooms;

    void NoteUplink(PhyChannel channel, double noiseRise);
    /// Follows the rise that a normal UE's PUSCH passes as often as it may fail. A bundle lasts
    /// long enough to meet about the mean.
    void NotePusch(double noiseRise);

    Db NoiseRise(PhyChannel channel) const
    {
        return m_noiseRise[size_t(channel)];
    }

    Db Of(PhyChannel channel, bool ce, int repetitions) const;
    /// What is added to a loss that a UE has measured.
    Db OfMeasurement(PhyChannel channel, bool ce, int repetitions) const;

    /// What is added to that for a bundle that is cut to length, and so has nothing to spare.
    Db OfStoppingEarly(PhyChannel channel, int repetitions) const;

  private:
    /// By kind, channel and the power of two of the repetitions.
    std::array<std::array<std::array<Db, 12>, PHY_CHANNELS>, 2> m_fading{};
    decltype(m_fading) m_measurement{};
    decltype(m_fading) m_unrounded{}; ///< The same where formats do not come in steps
    std::array<Db, PHY_CHANNELS> m_noiseRise{};
    double m_targetBler;
    Db m_puschRise{0};
    double m_puschesHeard{0};
};

} // namespace ns3::mtc

#endif // MTC_LINK_MARGINS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_LINK_MARGINS_H
#define MTC_LINK_MARGINS_H

#include "mtc-effective-resources.h"

#include "ns3/mtc-cell-rules.h"
#include "ns3/mtc-records.h"

#include <map>
#include <memory>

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

    /// The margins of a class in a cell, which share the interference that `cell` has measured.
    LinkMargins(const CellRules& rules, PrbRights rights, const LinkMargins& cell);

    /// Whether other cells leave the PRBs of the EPDCCH empty. Only scripts read this.
    const bool epdcchIsProtected;
    const EffectiveResourceTable rooms;

    void NoteUplink(PhyChannel channel, double noiseRise);
    /// Follows the rise that a normal UE's PUSCH passes as often as it may fail. A bundle lasts
    /// long enough to meet about the mean.
    void NotePusch(double noiseRise);

    Db NoiseRise(PhyChannel channel) const
    {
        return m_uplink->mean[size_t(channel)];
    }

    Db Of(PhyChannel channel, bool ce, int repetitions) const;
    /// What is added to a loss that a UE has measured.
    Db OfMeasurement(PhyChannel channel, bool ce, int repetitions) const;

    /// What is added to that for a bundle that is cut to length, and so has nothing to spare.
    Db OfStoppingEarly(PhyChannel channel, int repetitions) const;

  private:
    /// What a cell has measured of the interference on its uplink.
    struct UplinkNoiseRise
    {
        std::array<Db, PHY_CHANNELS> mean{};
        Db puschQuantile{0};
        double puschCount{0};
    };

    /// By kind, channel and the power of two of the repetitions.
    std::array<std::array<std::array<Db, 12>, PHY_CHANNELS>, 2> m_fading{};
    decltype(m_fading) m_measurement{};
    decltype(m_fading) m_unrounded{}; ///< The same where formats do not come in steps
    double m_targetBler;
    std::shared_ptr<UplinkNoiseRise> m_uplink{std::make_shared<UplinkNoiseRise>()};
};

/// The margins of each class of UE in one cell.
class ClassMargins
{
  public:
    ClassMargins(const CellRules& cell, PrbRights rights)
        : m_cell(cell),
          m_rights(rights),
          m_ofCell(cell, rights)
    {
    }

    /// The margins for UEs without settings of their own. What the cell measures goes here.
    LinkMargins& OfCell()
    {
        return m_ofCell;
    }

    const LinkMargins& Of(const CellRules& classInCell)
    {
        return &classInCell == &m_cell
                   ? m_ofCell
                   : m_ofClasses.try_emplace(&classInCell, classInCell, m_rights, m_ofCell)
                         .first->second;
    }

  private:
    const CellRules& m_cell;
    PrbRights m_rights;
    LinkMargins m_ofCell;
    std::map<const CellRules*, LinkMargins> m_ofClasses;
};

} // namespace ns3::mtc

#endif // MTC_LINK_MARGINS_H

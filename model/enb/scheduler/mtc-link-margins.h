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

/// The target error rate of DCIs and acknowledgements.
constexpr double CONTROL_TARGET = 0.01;

inline PhyChannel
DataChannel(Direction direction)
{
    return direction == DOWNLINK ? PhyChannel::Pdsch : PhyChannel::Pusch;
}

/// The SINR margins that a cell allows for fading, for measurement errors, and for the uplink
/// interference that it has recently measured.
class LinkMargins
{
  public:
    LinkMargins(const CellRules& rules, PrbRights rights);

    /// The margins of a class in a cell, which share the interference that `cell` has measured.
    LinkMargins(const CellRules& rules, PrbRights rights, const LinkMargins& cell);

    /// Whether other cells leave the PRBs of the EPDCCH empty. Only scripts read this.
    const bool epdcchIsProtected;
    /// The effective resources of the cell's transmissions.
    const EffectiveResourceTable rooms;

    /// Updates the mean noise rise of an uplink channel with one linear measurement.
    void NoteUplink(PhyChannel channel, double noiseRise);
    /// Tracks the noise rise that a normal UE's PUSCH exceeds with probability TargetBler. The
    /// PUSCH of a CE UE lasts long enough to see about the mean noise rise.
    void NotePusch(double noiseRise);

    Db NoiseRise(PhyChannel channel) const
    {
        return m_uplink->mean[size_t(channel)];
    }

    /// The margin for fading and, in the uplink, for the noise rise.
    Db Of(PhyChannel channel, const CeLevelConfig& coverage, int repetitions) const;
    /// The same for a normal UE, or for a CE UE of the lowest CE level.
    Db Of(PhyChannel channel, bool ce, int repetitions) const;
    /// The margin that is added to a loss that a UE has measured, for the measurement error.
    Db OfMeasurement(PhyChannel channel, bool ce, int repetitions) const;

    /// The further margin for a transmission that stops early. It has only the repetitions that it
    /// needs, and so none of the spare SINR that rounding up gives.
    Db OfStoppingEarly(PhyChannel channel, int repetitions) const;

  private:
    /// What a cell has measured of the interference on its uplink.
    struct UplinkNoiseRise
    {
        std::array<Db, PHY_CHANNELS> mean{};
        Db puschQuantile{0};
        double puschCount{0};
    };

    Db WithNoiseRise(PhyChannel channel, int kind, int repetitions) const;

    /// The fading margins, by kind of UE (normal, CE, CE in mode B), channel and log2 of the
    /// repetitions.
    std::array<std::array<std::array<Db, 12>, PHY_CHANNELS>, 3> m_fading{};
    decltype(m_fading) m_measurement{};
    /// Like m_measurement, for transmissions whose repetitions are not rounded up.
    decltype(m_fading) m_unrounded{};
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

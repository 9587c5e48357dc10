// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_COLUMN_ANTENNA_MODEL_H
#define MTC_COLUMN_ANTENNA_MODEL_H

#include "mtc-rays.h"

#include "ns3/antenna-model.h"

#include <memory>
#include <optional>

namespace ns3
{

/**
 * A vertical column of 8 elements of TR 38.901 table 7.3-1, 0.8 wavelengths apart, with an
 * electrical downtilt. This class is omnidirectional: it spreads the power of a sector evenly over
 * all azimuths. The pattern is tabulated in steps of 0.1 degrees.
 */
class MtcColumnAntennaModel : public AntennaModel
{
  public:
    static TypeId GetTypeId();

    double GetGainDb(Angles a) override;
    /// The mean of the linear gains towards the rays.
    double GetMeanGain(const mtc::Rays& rays) const;

  protected:
    std::optional<double> m_orientation; ///< Degrees; empty for an omnidirectional antenna

  private:
    struct Pattern;

    double Gain(float azimuth, float zenith) const;
    void SetDowntilt(double degrees);
    double GetDowntilt() const;

    std::shared_ptr<const Pattern> m_pattern; ///< Shared by the antennas of one downtilt
};

/// The same column as a sector of ITU-R M.2412, 65 degrees wide and with 17 dBi.
class MtcSectorAntennaModel : public MtcColumnAntennaModel
{
  public:
    static TypeId GetTypeId();

  private:
    void SetOrientation(double degrees);
    double GetOrientation() const;
};

} // namespace ns3

#endif // MTC_COLUMN_ANTENNA_MODEL_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_M2412_CHANNEL_H
#define MTC_M2412_CHANNEL_H

#include "mtc-draws.h"
#include "mtc-rays.h"

#include "ns3/mtc-units.h"
#include "ns3/vector.h"

namespace ns3::mtc
{

/// What the Urban Macro channel of ITU-R M.2412 adds to the path loss. Clauses are of TR 38.901.
class M2412Channel
{
  public:
    enum Model
    {
        A,
        B
    };

    /// The loss from a port slanted by 45 degrees to two crossed ports, with 8 dB between
    /// polarisations.
    static constexpr Db POLARISATION_LOSS = 2.4;

    /// The outdoor-to-indoor penetration of a link.
    struct Penetration
    {
        double depth{0}; ///< From the outer wall, m
        Db loss{0};
    };

    M2412Channel(Model model, double frequencyMhz);

    /// Model A draws a building for each link, and model B one for all links of a UE (7.4.3).
    bool HasBuildingPerLink() const;
    Penetration DrawPenetration(Draws draws) const;

    /// The deviation of shadowing (tables 7.4.1-1 and 7.5-6).
    static Db Shadowing(bool indoors, bool los);
    /// The rays of a link that is indoors or has no line of sight (tables 7.5-6 and 7.5-7).
    static Rays DrawRays(const Vector& site, const Vector& ue, bool indoors, bool los, Draws draws);

  private:
    Model m_model;
    Db m_lowLossWall;
    Db m_highLossWall;
};

} // namespace ns3::mtc

#endif // MTC_M2412_CHANNEL_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PATH_LOSS_H
#define MTC_PATH_LOSS_H

#include "ns3/mtc-units.h"
#include "ns3/ptr.h"
#include "ns3/vector.h"

namespace ns3
{
class MobilityModel;
class PropagationLossModel;
} // namespace ns3

namespace ns3::mtc
{

/**
 * One of ns-3's path loss formulas at one frequency. The caller says whether a link has line of
 * sight, so nothing is drawn here and nothing is kept for a link. Any two positions give a loss.
 */
class PathLoss
{
  public:
    enum Model
    {
        Tr45820,     ///< 120.9 + 37.6 log10(km) + 21 log10(MHz / 900)
        Uma,         ///< TR 38.901 table 7.4.1-1
        Rma,         ///< TR 38.901 table 7.4.1-1
        OkumuraHata, ///< A medium city; above 1,500 MHz the extension of COST 231
    };

    struct Range
    {
        double minMhz;
        double maxMhz;
    };

    /// The frequencies that a formula is meant for. It is extrapolated to others.
    static Range RangeOf(Model model);
    /// The formula of Tr45820 as a model of ns-3.
    static Ptr<PropagationLossModel> CreateTr45820(double frequencyMhz);

    PathLoss(Model model, double frequencyMhz);
    ~PathLoss();
    PathLoss(const PathLoss&) = delete;
    PathLoss& operator=(const PathLoss&) = delete;

    /// For a ground distance outdoors in m (TR 38.901 table 7.4.2-1). It is 0 under Tr45820 and
    /// OkumuraHata, which have one formula for all links.
    double LosProbability(double distance) const;
    Db Loss(const Vector& site, const Vector& ue, bool los) const;

  private:
    Model m_model;
    Ptr<PropagationLossModel> m_nlos;
    Ptr<PropagationLossModel> m_los;
    Db m_offset{0}; ///< The correction for a frequency below those that ns-3 accepts
    /// These stand in for the two ends of each link.
    Ptr<MobilityModel> m_site;
    Ptr<MobilityModel> m_ue;
};

} // namespace ns3::mtc

#endif // MTC_PATH_LOSS_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ENERGY_MODEL_H
#define MTC_ENERGY_MODEL_H

#include "ns3/device-energy-model.h"
#include "ns3/energy-source.h"
#include "ns3/mtc-compat.h"
#include "ns3/net-device.h"
#include "ns3/nstime.h"

namespace ns3
{

class MtcUeNetDevice;

/**
 * Drains an ns-3 EnergySource by what a CE UE spends, and switches the UE off when that is empty.
 * It has no events: whenever the source updates, it draws the mean current since the last time.
 */
class MtcEnergyModel : public mtc::compat::DeviceEnergyModel
{
  public:
    using EnergySource = mtc::compat::EnergySource;
    static TypeId GetTypeId();
    MtcEnergyModel();
    ~MtcEnergyModel() override;

    /// The source must have a `RemainingEnergy` trace, as BasicEnergySource has.
    static Ptr<MtcEnergyModel> Install(Ptr<NetDevice> ue, Ptr<EnergySource> source);

    void SetEnergySource(Ptr<EnergySource> source) override;
    double GetTotalEnergyConsumption() const override;
    void HandleEnergyDepletion() override;
    void HandleEnergyRecharged() override;

    // The UE keeps its own states, and draws the same whatever is left.
    void ChangeState(int /* state */) override
    {
    }

    void HandleEnergyChanged() override
    {
    }

  private:
    double DoGetCurrentA() const override;
    void DoDispose() override;
    void NoteDrawn(double before, double after);

    Ptr<MtcUeNetDevice> m_ue;
    Ptr<EnergySource> m_source;
    Time m_drawnAt;
    double m_drawnJoules{0};
    double m_remainingJoules{0}; ///< In the source
};

} // namespace ns3

#endif // MTC_ENERGY_MODEL_H

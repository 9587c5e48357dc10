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
 * \ingroup mtc
 *
 * Drains an ns-3 EnergySource by the energy that a CE UE uses, and switches the UE off when the
 * source is depleted.
 *
 * A script calls Install() for each UE that is to have a battery. The model schedules no events:
 * whenever the source updates, it reports the mean current since the previous update.
 */
class MtcEnergyModel : public mtc::compat::DeviceEnergyModel
{
  public:
    /// The class EnergySource of ns-3, whose namespace differs between releases.
    using EnergySource = mtc::compat::EnergySource;
    /// Returns the TypeId.
    static TypeId GetTypeId();
    /// Creates a model without a UE. Scripts use Install() instead.
    MtcEnergyModel();
    ~MtcEnergyModel() override;

    /**
     * Creates a model and connects it to a UE and to its battery.
     *
     * \param ue a device from MtcHelper::InstallCeUes()
     * \param source a source with a `RemainingEnergy` trace, such as BasicEnergySource
     */
    static Ptr<MtcEnergyModel> Install(Ptr<NetDevice> ue, Ptr<EnergySource> source);

    /// Draws from `source` all the energy that the UE uses from now on.
    void SetEnergySource(Ptr<EnergySource> source) override;
    /// Returns the energy that the UE has used since it was installed, J.
    double GetTotalEnergyConsumption() const override;
    /// Switches the UE off. The source calls this.
    void HandleEnergyDepletion() override;
    /// Switches the UE on again. The source calls this.
    void HandleEnergyRecharged() override;

    /// Does nothing, because the UE keeps track of its own power states.
    void ChangeState(int /* state */) override
    {
    }

    /// Does nothing, because the UE's power does not depend on the remaining energy.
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
    double m_remainingJoules{0}; ///< The energy in the source at its last update
};

} // namespace ns3

#endif // MTC_ENERGY_MODEL_H

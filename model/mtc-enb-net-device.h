// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ENB_NET_DEVICE_H
#define MTC_ENB_NET_DEVICE_H

#include "mtc-gateway-net-device.h"

#include "ns3/mtc-policy.h"

#include <memory>

namespace ns3
{

class AntennaModel;
class MobilityModel;

namespace mtc
{
class Cell;
} // namespace mtc

/**
 * \ingroup mtc
 *
 * The NetDevice of one cell.
 *
 * MtcHelper::InstallEnbs() creates it, and a script may then set its attributes `Name`, `Antenna`,
 * `AntennaGain` and `Powered`, in mid-run too. Like a gateway, it can send to any UE. It receives
 * the uplink packets of its own UEs unless the network has a gateway.
 */
class MtcEnbNetDevice : public MtcGatewayNetDevice
{
  public:
    /// Returns the TypeId, which has the cell's attributes.
    static TypeId GetTypeId();
    /// Creates a device that belongs to no network yet.
    MtcEnbNetDevice();
    ~MtcEnbNetDevice() override;

    /// Returns the number of downlink packets that are neither delivered nor dropped. Cell 0 also
    /// counts those that the MME holds for UEs without an RRC connection.
    size_t GetPendingPackets() const override;
    /// Returns the number of RNTIs that the cell has assigned and not yet released.
    size_t GetRntisInUse() const;

    /// Switches the cell off or on, as the attribute `Powered` does. A cell that is off sends and
    /// receives nothing, and loses its UEs' contexts. It still forwards downlink packets to other
    /// cells.
    void SetPowered(bool powered);

    /// Returns whether the cell is on.
    bool IsPowered() const
    {
        return m_isPowered;
    }

    /// \name For the module's own use
    ///@{

    /// Adds this cell to `channel`, which gives it the next `cell_id`.
    void Join(Ptr<MtcChannel> channel);
    /// Creates the cell's protocols, with `policy` ranking the UEs in its scheduler.
    void Start(MtcPolicy policy);
    /// Returns the cell as a receiver of signals, or null before the network has started.
    mtc::PhyListener* GetListener() const override;

    /// Returns the protocols of the cell. The network must have started.
    mtc::Cell& GetCell() const
    {
        return *m_cell;
    }

    ///@}

  private:
    void DoDispose() override;
    void SetAntenna(Ptr<AntennaModel> antenna);
    Ptr<AntennaModel> GetAntenna() const;
    void SetAntennaGain(mtc::Db gain);
    mtc::Db GetAntennaGain() const;
    void NotifyCourseChange(Ptr<const MobilityModel> mobility);
    /// Has Update() called later in this instant, if the network has started.
    void UpdateSoon();
    /// Brings the cell and the coupling loss in line with the attributes.
    void Update();

    std::string m_name;
    Ptr<AntennaModel> m_antenna;
    mtc::Db m_antennaGain{0};
    bool m_isPowered{true};
    std::unique_ptr<mtc::Cell> m_cell;
};

} // namespace ns3

#endif // MTC_ENB_NET_DEVICE_H

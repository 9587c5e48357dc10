// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_NET_DEVICE_H
#define MTC_NET_DEVICE_H

#include "ns3/mac48-address.h"
#include "ns3/mtc-draws.h"
#include "ns3/mtc-records.h"
#include "ns3/net-device.h"

namespace ns3
{

class MtcChannel;
class Time;

namespace mtc
{
class PhyListener;
}

/**
 * \ingroup mtc
 *
 * The base class of the NetDevices of cells, UEs and the gateway.
 *
 * A script casts a device from MtcHelper to this class to learn its id, which the trace records
 * and the database use, and a UE's cell and CE level. The link needs no ARP.
 */
class MtcNetDevice : public NetDevice
{
  public:
    /// Returns the TypeId, which has the attribute `Mtu` and the trace sources of a single device.
    static TypeId GetTypeId();
    /// Creates a device with a newly allocated MAC address.
    MtcNetDevice();
    ~MtcNetDevice() override;

    /// Returns a cell's `cell_id` or a UE's `ue_id`, counted from 0 in the order of installation.
    uint32_t GetId() const
    {
        return m_id;
    }

    /// Returns whether a UE has done its first cell selection. It does so when the simulation
    /// starts, or right after it is installed if that is later.
    bool HasChosenCell() const
    {
        return m_hasChosenCell;
    }

    /// Returns the `cell_id` of the cell that a UE last selected or was handed over to, once it has
    /// selected one, or a cell's own.
    uint32_t GetCellId() const
    {
        return m_cellId;
    }

    /// Returns whether this is a coverage-enhanced (CE) UE.
    bool IsCe() const
    {
        return m_ce;
    }

    /// Returns a CE UE's CE level, 0 to 3, or mtc::NO_LEVEL for a device that has none.
    int GetCeLevel() const
    {
        return m_ceLevel;
    }

    /// Returns a UE's `class_id` once it has selected its cell. It is 0 if the UE has no settings
    /// of its own.
    uint32_t GetClassId() const
    {
        return m_classId;
    }

    /// Returns why the network cannot serve a UE, such as OutOfCoverage or CellFull. It is None if
    /// the UE was not refused or has not yet tried to attach.
    mtc::DropCause GetRefusal() const
    {
        return m_refusal;
    }

    /// Returns whether the device has been disposed of, or is a UE that has been removed.
    bool IsRemoved() const
    {
        return m_isRemoved;
    }

    /**
     * Makes the device's random draws depend on `key` instead of the order of installation. For a
     * UE these are its shadowing, building and traffic; for a cell, the shadowing of its site. A
     * device from a file gets a hash of its name or position, so that sorting the file changes
     * nothing.
     */
    void SetDrawKey(uint64_t key)
    {
        m_drawKey = key;
    }

    /// Returns the key from SetDrawKey(), or 0 if none was set.
    uint64_t GetDrawKey() const
    {
        return m_drawKey;
    }

    /// Returns the number of packets that this device has accepted for sending and that are neither
    /// delivered nor dropped.
    virtual size_t GetPendingPackets() const = 0;

    void SetIfIndex(const uint32_t index) override
    {
        m_ifIndex = index;
    }

    uint32_t GetIfIndex() const override
    {
        return m_ifIndex;
    }

    Ptr<Channel> GetChannel() const override;

    void SetAddress(Address address) override
    {
        m_address = Mac48Address::ConvertFrom(address);
    }

    Address GetAddress() const override
    {
        return m_address;
    }

    bool SetMtu(const uint16_t mtu) override;

    uint16_t GetMtu() const override
    {
        return m_mtu;
    }

    bool IsLinkUp() const override
    {
        return true;
    }

    void AddLinkChangeCallback(Callback<void> callback) override;

    /// Returns true, so that ns-3's global routing takes the network for one IP subnet.
    bool IsBroadcast() const override
    {
        return true;
    }

    Address GetBroadcast() const override
    {
        return Mac48Address::GetBroadcast();
    }

    bool IsMulticast() const override
    {
        return false;
    }

    Address GetMulticast(Ipv4Address group) const override
    {
        return Mac48Address::GetMulticast(group);
    }

    Address GetMulticast(Ipv6Address group) const override
    {
        return Mac48Address::GetMulticast(group);
    }

    bool IsBridge() const override
    {
        return false;
    }

    bool IsPointToPoint() const override
    {
        return false;
    }

    bool SendFrom(Ptr<Packet> packet,
                  const Address& source,
                  const Address& dest,
                  uint16_t protocol) override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;

    bool NeedsArp() const override
    {
        return false;
    }

    void SetReceiveCallback(ReceiveCallback callback) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override;

    bool SupportsSendFrom() const override
    {
        return false;
    }

    /// \name For the module's own use
    ///@{

    /// Returns a UE's index among the CE UEs or among the normal UEs. Installing more UEs of the
    /// other kind does not change it.
    uint32_t GetOrdinal() const
    {
        return m_ordinal;
    }

    /// Derives this UE's random draws from `draws`, by its draw key or else by its ordinal.
    mtc::Draws OwnDraws(mtc::Draws draws) const
    {
        return draws.For(m_ce).For(m_drawKey != 0 ? m_drawKey : m_ordinal);
    }

    /// Returns the receiver of the signals for this cell or UE, or null before the network starts.
    virtual mtc::PhyListener* GetListener() const
    {
        return nullptr;
    }

    /// Fires the channel's Energy trace for the time up to `end`, if this is a CE UE.
    virtual void ReportEnergy(const Time& /* end */)
    {
    }

    /// Returns the name that ns3::Names has for the device, or else for its node; empty if none.
    std::string FindName() const;

    /// Passes a packet that was received over the air up to the node.
    void Receive(Ptr<Packet> packet, uint16_t protocol, const Address& from);
    ///@}

  protected:
    /// A new device with the attributes of `other`.
    MtcNetDevice(const MtcNetDevice& other);

    void DoDispose() override;

    Ptr<MtcChannel> m_channel;
    uint32_t m_id{0};
    uint32_t m_ordinal{0};
    uint32_t m_cellId{0};
    uint32_t m_classId{0};
    bool m_hasChosenCell{false};
    bool m_isRemoved{false};
    bool m_ce{false};
    int8_t m_ceLevel{mtc::NO_LEVEL};
    mtc::DropCause m_refusal{mtc::DropCause::None};

  private:
    uint64_t m_drawKey{0};
    uint16_t m_mtu{1500};
    uint32_t m_ifIndex{0};
    Mac48Address m_address;
    Ptr<Node> m_node;
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_promiscReceive;
};

} // namespace ns3

#endif // MTC_NET_DEVICE_H

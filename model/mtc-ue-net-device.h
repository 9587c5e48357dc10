// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_NET_DEVICE_H
#define MTC_UE_NET_DEVICE_H

#include "mtc-net-device.h"

#include "ns3/mtc-ue-host.h"

#include <memory>

namespace ns3
{

namespace mtc
{
class Ue;
struct Link;
} // namespace mtc

/// The NetDevice of a normal or a CE UE. All that it sends goes to its cell.
class MtcUeNetDevice : public MtcNetDevice, public mtc::UeHost
{
  public:
    /// What a script may set for a single UE, through the attributes of the same names.
    using Traits = mtc::UeTraits;

    static TypeId GetTypeId();
    MtcUeNetDevice();
    /// A new device with the attributes of `other`, in a tenth of the time that ns-3 takes to set
    /// them.
    MtcUeNetDevice(const MtcUeNetDevice& other);
    ~MtcUeNetDevice() override;

    void SetChannel(Ptr<MtcChannel> channel, bool ce);

    const Traits& GetTraits() const override
    {
        return m_traits;
    }

    void SetTraits(const Traits& traits)
    {
        m_traits = traits;
    }

    /// A link to the cell that the UE would now choose. The network must have started.
    Ptr<mtc::Link> Camp();

    /// Takes the outcome of attaching. `link` is null unless the UE stays connected.
    void Attach(const MtcAttachment& attachment,
                const mtc::Link* link,
                const mtc::SrConfig& sr = {});

    bool Send(Ptr<Packet> packet, const Address& dest, uint16_t protocol) override;
    size_t GetPendingPackets() const override;
    mtc::PhyListener* GetListener() const override;

    /// What a CE UE has spent up to now.
    MtcEnergy GetEnergy() const;
    void ReportEnergy(const Time& end) override;

    /// A UE without power hears nothing, and drops its packets with the cause `battery`.
    void SetPowered(bool powered);

    /// Whether the helper gives it traffic, which `Sleep=auto` and `Release=auto` go by.
    bool HasTraffic(mtc::Direction direction) const
    {
        return m_hasTraffic[direction];
    }

    void NoteTraffic(mtc::Direction direction)
    {
        m_hasTraffic[direction] = true;
    }

    /// The helper calls this as the UE is about to choose its first cell.
    void SetClassId(uint32_t classId)
    {
        m_classId = classId;
    }

    /// The protocols of the UE. It must have chosen its cell.
    mtc::Ue& GetUe() const
    {
        return *m_ue;
    }

    mtc::UeIdentity GetIdentity() const override;
    MobilityModel* GetMobility() const override;
    mtc::Draws DrawsOf(mtc::Draws draws) const override;
    void NoteCell(const mtc::Link& camped) override;

  private:
    template <auto FIELD, typename Value>
    static Ptr<const AttributeAccessor> Accessor();

    template <auto FIELD, typename Type>
    void Set(Type value)
    {
        m_traits.*FIELD = value;
    }

    template <auto FIELD, typename Type>
    Type Get() const
    {
        return m_traits.*FIELD;
    }

    void SetIndoors(bool indoors);
    MtcEnergy EnergyAt(const Time& end) const;
    void DoDispose() override;

    Traits m_traits;

    std::array<bool, 2> m_hasTraffic{};

    std::unique_ptr<mtc::Ue> m_ue;
};

} // namespace ns3

#endif // MTC_UE_NET_DEVICE_H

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

/**
 * \ingroup mtc
 *
 * The NetDevice of a normal or a coverage-enhanced (CE) UE.
 *
 * MtcHelper::InstallNormalUes() and MtcHelper::InstallCeUes() create it. A script may then set
 * attributes such as `ExtraLoss` and `Cell`, in mid-run too, and send through it directly or
 * through an IP stack. Every packet goes to the UE's cell, which passes it on if it has the MAC
 * address of another UE.
 */
class MtcUeNetDevice : public MtcNetDevice, public mtc::UeHost
{
  public:
    /// The values of the UE's attributes, as fields with the same names.
    using Traits = mtc::UeTraits;

    /// Returns the TypeId, which has the UE's attributes.
    static TypeId GetTypeId();
    /// Creates a device that belongs to no network yet.
    MtcUeNetDevice();
    ~MtcUeNetDevice() override;

    /// Returns the values of all of the UE's attributes.
    const Traits& GetTraits() const override
    {
        return m_traits;
    }

    /// Sets all of the UE's attributes at once, without their range checks.
    void SetTraits(const Traits& traits)
    {
        m_traits = traits;
        NotifyTraitsChange();
    }

    bool Send(Ptr<Packet> packet, const Address& dest, uint16_t protocol) override;
    /// Returns the number of uplink packets that are neither delivered nor dropped.
    size_t GetPendingPackets() const override;

    /// Returns the energy that a CE UE has used so far. The record is empty for a normal UE, and
    /// for one that has been removed.
    MtcEnergy GetEnergy() const;

    /// Switches the UE on or off. A UE that is off receives nothing, and drops its packets with the
    /// cause `battery`.
    void SetPowered(bool powered);
    /// Takes the UE out of the network for good, as disposing of it or of its node does. The
    /// packets from and to it are dropped with the cause `removed`.
    void Remove();

    /// \name For the module's own use
    ///@{

    /// Creates a device with the attributes of `other`. This takes a tenth of the time that ns-3
    /// needs to set them one by one.
    MtcUeNetDevice(const MtcUeNetDevice& other);
    /// Adds this UE to `channel`, as a CE UE if `ce` is true, and takes the next `ue_id`.
    void SetChannel(Ptr<MtcChannel> channel, bool ce);
    /// Runs cell selection, and returns the link to that cell. The network must have started.
    Ptr<mtc::Link> Camp();
    /**
     * Starts the UE as connected, idle or refused, and fires the `Attachment` trace. `link` is
     * null unless the UE starts in RRC_CONNECTED, in which case `sr` is its scheduling request
     * resource.
     */
    void Attach(const MtcAttachment& attachment,
                const mtc::Link* link,
                const mtc::SrConfig& sr = {});
    /// Returns the UE as a receiver of signals, or null before its first cell selection.
    mtc::PhyListener* GetListener() const override;
    /// Fires the channel's `Energy` trace for the time up to `end`, if this is a CE UE.
    void ReportEnergy(const Time& end) override;

    /// Returns whether MtcHelper has installed traffic for this UE in `direction`. The settings
    /// `Sleep=auto` and `Release=auto` depend on that.
    bool HasTraffic(mtc::Direction direction) const
    {
        return m_hasTraffic[direction];
    }

    /// Records that MtcHelper has installed traffic for this UE in `direction`.
    void NoteTraffic(mtc::Direction direction)
    {
        m_hasTraffic[direction] = true;
    }

    /// Sets the UE's `class_id`, just before its first cell selection.
    void SetClassId(uint32_t classId)
    {
        m_classId = classId;
    }

    /// Returns the protocols of the UE. It must have selected its cell.
    mtc::Ue& GetUe() const
    {
        return *m_ue;
    }

    /// Returns the UE's ids, its kind and the directions in which it has traffic.
    mtc::UeIdentity GetIdentity() const override;
    /// Returns the node's MobilityModel, or null if it has none.
    MobilityModel* GetMobility() const override;
    /// Gives the UE's protocols access to OwnDraws().
    mtc::Draws DrawsOf(mtc::Draws draws) const override;
    /// Stores the cell and the CE level that the UE has just selected.
    void NoteCell(const mtc::Link& camped) override;
    /// Stores why the UE has no service.
    void NoteRefusal(mtc::DropCause cause) override;
    /// Tells the UE's protocols that its losses may be changing.
    void NotifyChannelChange();
    ///@}

  private:
    template <auto FIELD, typename Value>
    static Ptr<const AttributeAccessor> Accessor();

    template <auto FIELD, typename Type>
    void Set(Type value)
    {
        if (std::exchange(m_traits.*FIELD, value) != value && !std::is_same_v<Type, std::string>)
        {
            NotifyTraitsChange();
        }
    }

    template <auto FIELD, typename Type>
    Type Get() const
    {
        return m_traits.*FIELD;
    }

    void SetIndoors(bool indoors);
    void NotifyTraitsChange();
    void NotifyCourseChange(Ptr<const MobilityModel> mobility);
    MtcEnergy EnergyAt(const Time& end) const;
    void DoDispose() override;

    Traits m_traits;

    std::array<bool, 2> m_hasTraffic{};

    bool m_watchesCourse{false};
    std::unique_ptr<mtc::Ue> m_ue;
};

} // namespace ns3

#endif // MTC_UE_NET_DEVICE_H

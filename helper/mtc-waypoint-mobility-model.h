// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_WAYPOINT_MOBILITY_MODEL_H
#define MTC_WAYPOINT_MOBILITY_MODEL_H

#include "ns3/event-id.h"
#include "ns3/mobility-model.h"
#include "ns3/mtc-device-list.h"
#include "ns3/node.h"

namespace ns3
{

/**
 * \ingroup mtc
 *
 * Moves a node in straight lines between waypoints. It rests before the first and after the last.
 *
 * Unlike ns-3's WaypointMobilityModel, it costs no event for a waypoint that the node passes, and
 * it takes waypoints in the past. `CourseChange` fires when the node sets out after a rest, and
 * when its position or its waypoints are set. SetPosition() shifts all the waypoints.
 */
class MtcWaypointMobilityModel : public MobilityModel
{
  public:
    /// Where the node is at a time.
    struct Point
    {
        int64_t nanoseconds; ///< The simulation time, which may be negative
        Vector position;     ///< m
    };

    /// Registers the type.
    static TypeId GetTypeId();
    ~MtcWaypointMobilityModel() override;

    /**
     * Gives a node the position or the waypoints of a listed device, at the height of a UE. The
     * times count from now. A device without waypoints gets a constant position, and one with a
     * coupling loss gets none.
     *
     * \param node a node without a MobilityModel
     * \param device a device from ReadMtcDevices()
     * \param origin where x = y = 0 is, such as MtcSiteLayout::GetOrigin(); needed for degrees
     */
    static void Install(Ptr<Node> node,
                        const MtcListedDevice& device,
                        const std::optional<mtc::GeoPosition>& origin = {});

    /// Replaces the waypoints. There must be at least one, and their times must rise.
    void SetWaypoints(std::vector<Point> points);

    /// Returns a model that moves in the same way. Later releases of ns-3 require this.
    Ptr<MobilityModel> Copy() const; // NOLINT(modernize-use-override)

  private:
    using Iterator = std::vector<Point>::const_iterator;

    void DoDispose() override;
    Vector DoGetPosition() const override;
    void DoSetPosition(const Vector& position) override;
    Vector DoGetVelocity() const override;

    /// The first waypoint that lies in the future.
    Iterator Next() const;
    /// Fires `CourseChange`, now and at the end of each coming rest.
    void NotifyDeparture();

    std::vector<Point> m_points{{0, Vector()}};
    EventId m_departure;
};

} // namespace ns3

#endif // MTC_WAYPOINT_MOBILITY_MODEL_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CHORD_MOBILITY_MODEL_H
#define MTC_CHORD_MOBILITY_MODEL_H

#include "ns3/mobility-model.h"

#include <functional>
#include <memory>

namespace ns3
{

namespace mtc
{

/// The greatest speed that the flags and the layouts accept, m/s.
constexpr double MAX_SPEED = 350;

/// The area in which UEs move.
struct Bounds
{
    /// The distance in metres from a point to the edge, along a unit vector. It is 0 outside.
    std::function<double(const Vector2D& from, const Vector2D& along)> reach;
    /// The length of the path of a UE that starts outside, m. The start is the path's middle.
    double lengthOutside;
};

/// How the UEs of a layout move.
struct Motion
{
    double speed{0}; ///< m/s
    std::shared_ptr<const Bounds> bounds{};
};

} // namespace mtc

/**
 * \ingroup mtc
 *
 * Moves a node to and fro at a constant speed, along the chord of an area that passes through its
 * starting point. Nodes that start uniformly spread stay so.
 *
 * The position is a function of the time, so the model costs no events. `CourseChange` therefore
 * fires when the position, the direction or the speed is set, but not at the ends of the chord.
 * MtcHexGrid::Scatter() and MtcSiteLayout::Scatter() install this model when they are given a
 * speed.
 */
class MtcChordMobilityModel : public MobilityModel
{
  public:
    /// Registers the type and its attributes.
    static TypeId GetTypeId();

    /// Sets the area. Without one, the node goes straight on.
    void SetBounds(std::shared_ptr<const mtc::Bounds> bounds);
    /// Sets the speed in m/s. The node stays on its chord.
    void SetSpeed(double speed);
    /// Returns the speed, m/s.
    double GetSpeed() const;
    /// Starts a new chord where the node is, in radians anticlockwise from +x.
    void SetDirection(double radians);
    /// Returns the direction in which the node set out on its chord, in radians.
    double GetDirection() const;

    /// Returns a model that moves in the same way. Later releases of ns-3 require this.
    Ptr<MobilityModel> Copy() const; // NOLINT(modernize-use-override)

  private:
    /// A place on the chord, and the way that the node is going there.
    struct Progress
    {
        double offset; ///< From m_start along m_along, m
        int sign;      ///< 1 along m_along, and -1 against it
    };

    Vector DoGetPosition() const override;
    void DoSetPosition(const Vector& position) override;
    Vector DoGetVelocity() const override;

    double Travelled() const;
    Progress GetProgress() const;
    void StartChord(const Vector& start, double radians);

    std::shared_ptr<const mtc::Bounds> m_bounds;
    Vector m_start;
    double m_direction{0};
    Vector2D m_along{1, 0}; ///< The unit vector of m_direction
    double m_speed{0};
    double m_sinceS{0};    ///< The time at which the node had covered m_travelled
    double m_travelled{0}; ///< m
    /// The chord's length in metres. It is negative until the chord is first needed.
    mutable double m_length{-1};
    mutable double m_ahead{0}; ///< The part of that length which lies ahead of m_start
};

} // namespace ns3

#endif // MTC_CHORD_MOBILITY_MODEL_H

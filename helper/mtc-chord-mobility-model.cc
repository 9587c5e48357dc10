// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-chord-mobility-model.h"

#include "ns3/double.h"
#include "ns3/mtc-clock.h"

#include <cmath>

namespace ns3
{

using namespace mtc;

NS_OBJECT_ENSURE_REGISTERED(MtcChordMobilityModel);

TypeId
MtcChordMobilityModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MtcChordMobilityModel")
                            .SetParent<MobilityModel>()
                            .SetGroupName("Mtc")
                            .AddConstructor<MtcChordMobilityModel>()
                            .AddAttribute("Speed",
                                          "The speed along the chord, m/s",
                                          DoubleValue(0),
                                          MakeDoubleAccessor(&MtcChordMobilityModel::SetSpeed,
                                                             &MtcChordMobilityModel::GetSpeed),
                                          MakeDoubleChecker<double>(0, MAX_SPEED));
    return tid;
}

void
MtcChordMobilityModel::SetBounds(std::shared_ptr<const Bounds> bounds)
{
    const Vector position = DoGetPosition();
    m_bounds = std::move(bounds);
    StartChord(position, m_direction);
}

void
MtcChordMobilityModel::SetSpeed(double speed)
{
    m_travelled = Travelled();
    m_sinceS = SecondsOf(Simulator::Now());
    m_speed = speed;
    NotifyCourseChange();
}

double
MtcChordMobilityModel::GetSpeed() const
{
    return m_speed;
}

void
MtcChordMobilityModel::SetDirection(double radians)
{
    StartChord(DoGetPosition(), radians);
}

double
MtcChordMobilityModel::GetDirection() const
{
    return m_direction;
}

Ptr<MobilityModel>
MtcChordMobilityModel::Copy() const
{
    // The copy constructor would also copy the sinks of CourseChange.
    const auto copy = CreateObject<MtcChordMobilityModel>();
    copy->m_bounds = m_bounds;
    copy->StartChord(m_start, m_direction);
    copy->m_speed = m_speed;
    copy->m_sinceS = m_sinceS;
    copy->m_travelled = m_travelled;
    return copy;
}

Vector
MtcChordMobilityModel::DoGetPosition() const
{
    const double offset = GetProgress().offset;
    return {m_start.x + offset * m_along.x, m_start.y + offset * m_along.y, m_start.z};
}

void
MtcChordMobilityModel::DoSetPosition(const Vector& position)
{
    StartChord(position, GetProgress().sign > 0 ? m_direction : m_direction + M_PI);
}

Vector
MtcChordMobilityModel::DoGetVelocity() const
{
    const double speed = m_speed * GetProgress().sign;
    return {speed * m_along.x, speed * m_along.y, 0};
}

double
MtcChordMobilityModel::Travelled() const
{
    return m_travelled + m_speed * (SecondsOf(Simulator::Now()) - m_sinceS);
}

MtcChordMobilityModel::Progress
MtcChordMobilityModel::GetProgress() const
{
    const double travelled = Travelled();
    if (travelled == 0 || !m_bounds)
    {
        return {travelled, 1};
    }
    if (m_length < 0)
    {
        const Vector2D from(m_start.x, m_start.y);
        m_ahead = m_bounds->reach(from, m_along);
        m_length = m_ahead + m_bounds->reach(from, {-m_along.x, -m_along.y});
        if (m_length == 0)
        {
            m_length = m_bounds->lengthOutside;
            m_ahead = m_length / 2;
        }
    }
    const double phase = std::fmod(travelled, 2 * m_length);
    if (phase >= m_ahead && phase < m_ahead + m_length)
    {
        return {2 * m_ahead - phase, -1};
    }
    return {phase < m_ahead ? phase : phase - 2 * m_length, 1};
}

void
MtcChordMobilityModel::StartChord(const Vector& start, double radians)
{
    m_start = start;
    m_direction = radians;
    m_along = {std::cos(radians), std::sin(radians)};
    m_sinceS = SecondsOf(Simulator::Now());
    m_travelled = 0;
    m_length = -1;
    NotifyCourseChange();
}

} // namespace ns3

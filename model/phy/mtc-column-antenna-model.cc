// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-column-antenna-model.h"

#include "ns3/double.h"
#include "ns3/mtc-units.h"
#include "ns3/three-gpp-antenna-model.h"

#include <algorithm>
#include <map>

namespace ns3
{

using namespace mtc;

NS_OBJECT_ENSURE_REGISTERED(MtcColumnAntennaModel);
NS_OBJECT_ENSURE_REGISTERED(MtcSectorAntennaModel);

namespace
{

constexpr int ELEMENTS = 8;
constexpr double SPACING = 0.8; ///< Wavelengths
constexpr int STEPS_PER_DEGREE = 10;
constexpr int HALF_TURN = 180 * STEPS_PER_DEGREE;
/// The nulls of the column are taken to be 40 dB below an element, so that every loss is finite.
constexpr double MIN_ARRAY_GAIN = 1e-4;

/// The linear gain of the column over one element.
double
ArrayGain(double zenithRad, double downtiltDeg)
{
    const double u =
        SPACING * M_PI * (std::cos(zenithRad) - std::cos(DegreesToRadians(90 + downtiltDeg)));
    const double ratio =
        std::abs(std::sin(u)) < 1e-9 ? ELEMENTS : std::sin(ELEMENTS * u) / std::sin(u);
    return std::max(ratio * ratio / ELEMENTS, MIN_ARRAY_GAIN);
}

} // namespace

/// Tables of linear gains. The gain of an element is the product of its horizontal and vertical
/// patterns, but no less than `backLobe`.
struct MtcColumnAntennaModel::Pattern
{
    explicit Pattern(double downtiltDeg)
        : downtilt(downtiltDeg)
    {
        const auto element = CreateObject<ThreeGppAntennaModel>();
        const Db peak = element->GetGainDb(Angles(0, M_PI_2));
        backLobe = float(FromDb(-element->GetMaxAttenuation()));
        for (int step = 0; step <= HALF_TURN; ++step)
        {
            const double angle = M_PI * (double(step) / HALF_TURN);
            horizontal[step] = float(FromDb(element->GetGainDb(Angles(angle, M_PI_2)) - peak));
            vertical[step] = float(FromDb(element->GetGainDb(Angles(0, angle)) - peak));
            column[step] = float(FromDb(peak) * ArrayGain(angle, downtilt));
            meanHorizontal += horizontal[step] / (HALF_TURN + 1);
        }
    }

    double downtilt;
    float backLobe{0};
    float meanHorizontal{0};
    std::array<float, HALF_TURN + 1> horizontal{}; ///< By the angle from the boresight
    std::array<float, HALF_TURN + 1> vertical{};   ///< By the zenith angle
    /// The array gain times the element's peak gain, by the zenith angle.
    std::array<float, HALF_TURN + 1> column{};
};

TypeId
MtcColumnAntennaModel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MtcColumnAntennaModel")
                            .SetParent<AntennaModel>()
                            .SetGroupName("Mtc")
                            .AddConstructor<MtcColumnAntennaModel>()
                            .AddAttribute("Downtilt",
                                          "The angle of the beam below the horizon, degrees",
                                          DoubleValue(3),
                                          MakeDoubleAccessor(&MtcColumnAntennaModel::SetDowntilt,
                                                             &MtcColumnAntennaModel::GetDowntilt),
                                          MakeDoubleChecker<double>(-90, 90));
    return tid;
}

void
MtcColumnAntennaModel::SetDowntilt(double degrees)
{
    static std::map<double, std::weak_ptr<const Pattern>> patterns;
    m_pattern = patterns[degrees].lock();
    if (!m_pattern)
    {
        patterns[degrees] = m_pattern = std::make_shared<const Pattern>(degrees);
    }
}

double
MtcColumnAntennaModel::GetDowntilt() const
{
    return m_pattern->downtilt;
}

inline double
MtcColumnAntennaModel::Gain(float azimuth, float zenith) const
{
    const auto stepOf = [](float degrees) {
        return unsigned((std::abs(degrees) * 2 * STEPS_PER_DEGREE + 1) / 2);
    };
    const Pattern& p = *m_pattern;
    float horizontal = p.meanHorizontal;
    if (m_orientation)
    {
        const unsigned step = stepOf(azimuth - float(*m_orientation)) % (2 * HALF_TURN);
        horizontal = p.horizontal[std::min(step, 2 * HALF_TURN - step)];
    }
    const unsigned z = std::min<unsigned>(stepOf(zenith), HALF_TURN);
    return std::max(horizontal * p.vertical[z], p.backLobe) * p.column[z];
}

double
MtcColumnAntennaModel::GetGainDb(Angles a)
{
    return ToDb(
        Gain(float(RadiansToDegrees(a.GetAzimuth())), float(RadiansToDegrees(a.GetInclination()))));
}

double
MtcColumnAntennaModel::GetMeanGain(const Rays& rays) const
{
    double sum = 0;
    for (int i = 0; i < Rays::COUNT; ++i)
    {
        sum += Gain(rays.azimuth[i], rays.zenith[i]);
    }
    return sum / Rays::COUNT;
}

TypeId
MtcSectorAntennaModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::MtcSectorAntennaModel")
            .SetParent<MtcColumnAntennaModel>()
            .SetGroupName("Mtc")
            .AddConstructor<MtcSectorAntennaModel>()
            .AddAttribute("Orientation",
                          "The direction of the boresight, degrees anticlockwise from the x axis",
                          DoubleValue(0),
                          MakeDoubleAccessor(&MtcSectorAntennaModel::SetOrientation,
                                             &MtcSectorAntennaModel::GetOrientation),
                          MakeDoubleChecker<double>(-360, 360));
    return tid;
}

void
MtcSectorAntennaModel::SetOrientation(double degrees)
{
    m_orientation = degrees;
}

double
MtcSectorAntennaModel::GetOrientation() const
{
    return m_orientation.value_or(0);
}

} // namespace ns3

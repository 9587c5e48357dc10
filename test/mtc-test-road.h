// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TEST_ROAD_H
#define MTC_TEST_ROAD_H

#include "mtc-test-rig.h"

#include "ns3/mobility-model.h"
#include "ns3/mtc-enb-net-device.h"
#include "ns3/mtc-ue-net-device.h"

#include <functional>

namespace ns3::mtc::test
{

/// A rig whose cells stand in a row along the x axis, for tests of mobility.
class Road : public Rig
{
  public:
    /// The loss in dB between a cell, counted from 0, and a UE at `x` metres.
    using Loss = std::function<Db(int cell, double x)>;

    /// Cell i stands at x = i `distance`, 30 m high and 50 m beside the road.
    Road(const std::string& settings, int cellCount, double distance = 1000);

    /// Replaces the default path loss.
    void SetLoss(Loss loss);
    /// Adds a UE that starts at `x` and drives along the road. With no speed it has a constant
    /// position.
    NetDeviceContainer Drive(bool ce, double x, double speed = 0);
    /// Sets an attribute of a cell or UE as subframe `t` begins.
    static void SetAt(Subframe t,
                      Ptr<NetDevice> device,
                      const std::string& name,
                      const std::string& value);

  private:
    double m_distance;
};

/// The events of one UE, apart from measurement reports, such as "handover 0>1, out_of_sync 1".
std::string CourseOf(const Log& log, uint32_t ueId = 0);
/// The share of the packets offered in one direction that were delivered.
double DeliveredShare(const Log& log, Direction direction, uint32_t ueId = ANY_UE);

} // namespace ns3::mtc::test

#endif // MTC_TEST_ROAD_H

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-test-road.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/mtc-clock.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/string.h"

#include <algorithm>

namespace ns3::mtc::test
{

namespace
{

class FunctionLoss : public PropagationLossModel
{
  public:
    Road::Loss loss;
    double distance{1};

  private:
    double DoCalcRxPower(double power,
                         Ptr<MobilityModel> cell,
                         Ptr<MobilityModel> ue) const override
    {
        return power -
               loss(int(std::lround(cell->GetPosition().x / distance)), ue->GetPosition().x);
    }

    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }
};

} // namespace

Road::Road(const std::string& settings, int cellCount, double distance)
    : Rig(settings, cellCount),
      m_distance(distance)
{
    for (int cell = 0; cell < cellCount; ++cell)
    {
        const auto mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition({cell * distance, 50, 30});
        cells.Get(cell)->GetNode()->AggregateObject(mobility);
    }
}

void
Road::SetLoss(Loss loss)
{
    const auto model = CreateObject<FunctionLoss>();
    model->loss = std::move(loss);
    model->distance = m_distance;
    mtc.SetPathLoss(model);
}

NetDeviceContainer
Road::Drive(bool ce, double x, double speed)
{
    const NetDeviceContainer ue = ce ? AddCe({}) : AddNormal({});
    const auto moving = CreateObject<ConstantVelocityMobilityModel>();
    const Ptr<MobilityModel> mobility =
        speed != 0 ? Ptr<MobilityModel>(moving)
                   : Ptr<MobilityModel>(CreateObject<ConstantPositionMobilityModel>());
    mobility->SetPosition({x, 0, 1.5});
    moving->SetVelocity({speed, 0, 0});
    ue.Get(0)->GetNode()->AggregateObject(mobility);
    return ue;
}

void
Road::SetAt(Subframe t, Ptr<NetDevice> device, const std::string& name, const std::string& value)
{
    At(t, [=] { device->SetAttribute(name, StringValue(value)); });
}

std::string
CourseOf(const Log& log, uint32_t ueId)
{
    std::vector<std::string> events;
    for (const MtcMobility& record : log.mobility)
    {
        if (record.ueId == ueId && record.event != MobilityEvent::MeasurementReport)
        {
            const bool hasChanged = record.fromCellId && record.fromCellId != record.cellId;
            events.push_back(Text(Word(record.event),
                                  ' ',
                                  hasChanged ? Text(*record.fromCellId, '>') : "",
                                  record.cellId));
        }
    }
    return Join(events, ", ", Text<std::string>);
}

double
DeliveredShare(const Log& log, Direction direction, uint32_t ueId)
{
    const auto count = [&](const std::vector<MtcPacket>& packets) {
        return double(std::count_if(packets.begin(), packets.end(), [&](const MtcPacket& packet) {
            return packet.direction == direction && packet.fate != Fate::Dropped &&
                   (ueId == ANY_UE || packet.ueId == ueId);
        }));
    };
    return count(log.finished) / count(log.offered);
}

} // namespace ns3::mtc::test

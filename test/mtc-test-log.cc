// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-test-log.h"

#include "ns3/mtc-error.h"

#include <algorithm>
#include <set>

namespace ns3::mtc::test
{

namespace
{

template <typename Items, typename Test>
int
CountIf(const Items& items, Test test)
{
    return int(std::count_if(items.begin(), items.end(), test));
}

template <typename Test>
Transmissions
Select(const Transmissions& all, uint32_t ueId, Test test)
{
    Transmissions some;
    std::copy_if(all.begin(), all.end(), std::back_inserter(some), [&](const MtcTransmission& t) {
        return test(t) && (ueId == ANY_UE || t.ueId == ueId);
    });
    return some;
}

} // namespace

const InForce&
Log::InForceFor(uint32_t cellId, uint32_t classId) const
{
    const auto found = own.find({cellId, classId});
    return found == own.end() ? *this : found->second;
}

const InForce&
Log::InForceFor(const MtcTransmission& t) const
{
    return own.empty() ? *this : InForceFor(t.cellId, ues.at(t.ueId).classId);
}

const Settings&
Log::SettingsOf(const MtcTransmission& t) const
{
    return InForceFor(t).settings;
}

Log
Log::OfCell(uint32_t cellId) const
{
    Log cell = *this;
    static_cast<InForce&>(cell) = InForceFor(cellId);
    cell.transmissions =
        Select(transmissions, ANY_UE, [=](const auto& t) { return t.cellId == cellId; });
    return cell;
}

Transmissions
Log::On(PhyChannel channel, uint32_t ueId) const
{
    return Select(transmissions, ueId, [=](const auto& t) {
        return t.channel == channel && !t.occupancy.empty();
    });
}

Transmissions
Log::Of(Content content, uint32_t ueId) const
{
    return Select(transmissions, ueId, [=](const auto& t) { return t.content == content; });
}

const MtcTransmission*
Log::Find(uint64_t id) const
{
    const auto found = std::partition_point(transmissions.begin(),
                                            transmissions.end(),
                                            [=](const auto& t) { return t.id < id; });
    return found != transmissions.end() && found->id == id ? &*found : nullptr;
}

const MtcTransmission*
Log::Effect(const MtcTransmission& cause) const
{
    const auto found = std::find_if(
        transmissions.begin() + (Find(cause.id) - transmissions.data()),
        transmissions.end(),
        [&](const auto& t) { return t.causeId == cause.id && t.content != Content::ControlAck; });
    return found == transmissions.end() ? nullptr : &*found;
}

std::string
Log::Exchange(Content grant, size_t skip) const
{
    const Transmissions grants = Of(grant);
    std::string text;
    for (auto* t = skip < grants.size() ? &grants[skip] : nullptr; t; t = Effect(*t))
    {
        text += Text(text.empty() ? "" : ", ",
                     Word(t->channel),
                     ' ',
                     Runs(*t, grants[skip].span.first));
    }
    return text;
}

int
Log::Count(Outcome outcome) const
{
    return CountIf(transmissions, [=](const auto& t) { return t.outcome == outcome; });
}

int
Log::Count(Fate fate) const
{
    return CountIf(finished, [=](const auto& packet) { return packet.fate == fate; });
}

int
Log::Count(DropCause cause) const
{
    return CountIf(finished, [=](const auto& packet) { return packet.dropCause == cause; });
}

int
Log::Count(Blocker cause) const
{
    return CountIf(blockings, [=](const auto& blocking) { return blocking.cause == cause; });
}

int
Log::Count(AccessStep step) const
{
    return CountIf(accesses, [=](const auto& access) { return access.step == step; });
}

int
Log::Count(MobilityEvent event) const
{
    return int(Of(event).size());
}

std::vector<MtcMobility>
Log::Of(MobilityEvent event) const
{
    std::vector<MtcMobility> some;
    std::copy_if(mobility.begin(),
                 mobility.end(),
                 std::back_inserter(some),
                 [=](const auto& record) { return record.event == event; });
    return some;
}

std::vector<Span>
Log::OutagesOf(uint32_t cellId) const
{
    std::vector<Span> outages;
    for (const MtcMobility& record : mobility)
    {
        if (record.cellId == cellId && record.event == MobilityEvent::CellOff)
        {
            outages.push_back({SubframeOf(record), NEVER});
        }
        else if (record.cellId == cellId && record.event == MobilityEvent::CellOn &&
                 !outages.empty())
        {
            outages.back().last = SubframeOf(record) - 1;
        }
    }
    return outages;
}

Subframe
SubframeOf(const MtcMobility& record)
{
    return Subframe(1000 * record.timeS + 1e-6);
}

double
Log::FirstAttemptErrors(PhyChannel channel) const
{
    const Transmissions tries = Select(On(channel), ANY_UE, [this](const auto& t) {
        return t.content == Content::Data && Find(t.causeId)->attempt == 1 &&
               t.outcome != Outcome::Unheard;
    });
    return CountIf(tries, [](const auto& t) { return !t.decoded; }) / double(tries.size());
}

double
Log::DeliveredBytes(Direction direction, uint32_t firstUe, uint32_t endUe) const
{
    double bytes = 0;
    for (const MtcPacket& packet : finished)
    {
        if (packet.fate == Fate::Delivered && packet.direction == direction &&
            packet.ueId >= firstUe && packet.ueId < endUe)
        {
            bytes += packet.bytes;
        }
    }
    return bytes;
}

std::vector<Subframe>
SubframesOf(const MtcTransmission& transmission)
{
    if (transmission.occupancy.empty())
    {
        return {transmission.span.first};
    }
    std::vector<Subframe> subframes;
    for (const Segment& segment : transmission.occupancy)
    {
        for (Subframe t = segment.span.first; t <= segment.span.last; ++t)
        {
            subframes.push_back(t);
        }
    }
    std::sort(subframes.begin(), subframes.end());
    subframes.erase(std::unique(subframes.begin(), subframes.end()), subframes.end());
    return subframes;
}

std::string
Runs(const MtcTransmission& transmission, Subframe origin)
{
    Bundle bundle;
    for (Subframe t : SubframesOf(transmission))
    {
        bundle.Append({t - origin, t - origin});
    }
    return Join(bundle.Runs(), ",", [](Span run) {
        return run.Length() == 1 ? Text(run.first) : Text(run.first, '-', run.last);
    });
}

Mask
UnitsOf(const MtcTransmission& transmission)
{
    Mask units = 0;
    for (const Segment& segment : transmission.occupancy)
    {
        units |= MaskOf(segment.firstUnit, segment.units);
    }
    return units;
}

double
MedianDelayOf(const Log& log)
{
    std::vector<double> delays;
    for (const MtcPacket& packet : log.finished)
    {
        if (packet.fate == Fate::Delivered)
        {
            delays.push_back(packet.finishedS - packet.createdS);
        }
    }
    std::sort(delays.begin(), delays.end());
    return delays.at(delays.size() / 2);
}

std::string
Log::Timeline(Span span) const
{
    std::vector<std::string> parts;
    for (PhyChannel channel :
         {PhyChannel::Mpdcch, PhyChannel::Pdsch, PhyChannel::Pusch, PhyChannel::Pucch})
    {
        std::set<Subframe> subframes;
        for (const MtcTransmission& t : On(channel))
        {
            const std::vector<Subframe> own = span.Contains({t.span.first, t.span.first})
                                                  ? SubframesOf(t)
                                                  : std::vector<Subframe>();
            subframes.insert(own.begin(), own.end());
        }
        MtcTransmission all;
        for (Subframe u : subframes)
        {
            Extend(all.occupancy, {{u, u}, Grid::DlPrb, 0, 1});
        }
        if (!subframes.empty())
        {
            parts.push_back(Text(Word(channel), ' ', Runs(all, span.first)));
        }
    }
    return Join(parts, ", ", Text<std::string>);
}

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ue-context.h"

#include "ns3/mtc-presets.h"

namespace ns3::mtc
{

Flow::Flow(UeContext& owner, Direction way, int carrierNumber)
    : context(owner),
      direction(way),
      carrier(int8_t(carrierNumber))
{
    history.ueId = owner.link->ueId;
    history.ce = owner.Config().IsCe();
    history.direction = way;
}

int
Flow::Backlog() const
{
    if (direction == DOWNLINK)
    {
        return context.rlc.WaitingBytes();
    }
    const int bytes = !context.isContentionResolved
                          ? 0
                          : std::max(bufferStatus.bytes > 0 ? bufferStatus.bytes + BSR_BYTES : 0,
                                     bufferStatus.hasSchedulingRequest
                                         ? context.Config().cell->settings.firstGrantBytes
                                         : 0);
    // A grant that asks for a report on control leaves room for it.
    const Settings& scheme = context.Config().Scheme();
    return bytes + (bytes > 0 && AsksForControlReport(scheme, blocks + 1)
                        ? RepetitionReportElement::BYTES
                        : 0);
}

bool
Flow::IsQuiet() const
{
    return Backlog() == (direction == DOWNLINK ? context.rlc.StatusBytes() : 0) &&
           std::all_of(processes.begin(), processes.end(), [](const HarqProcess& process) {
               return process.state == HarqProcess::IDLE;
           });
}

int
Flow::CountOf(HarqProcess::State state) const
{
    return int(std::count_if(processes.begin(), processes.end(), [=](const HarqProcess& process) {
        return process.state == state;
    }));
}

bool
Flow::TakesSeveralBlocks() const
{
    return context.Config().coverage->features.mostBlocks[direction] > 1 &&
           context.isContentionResolved;
}

DataFormat
Flow::ChooseData(int bytes, Db boost, int cfi) const
{
    const DataAdaptation& adaptation = context.adaptation.On(carrier);
    const DataFormat whole =
        isIndivisible ? adaptation.ChooseWhole(direction,
                                               bytes,
                                               context.Config().coverage->DataCounts(direction))
                      : DataFormat();
    return whole.prbs > 0 ? whole : adaptation.ChooseData(direction, bytes, boost, cfi);
}

Grant::Kind
Flow::NextKind() const
{
    if (context.Config().Scheme().grant != GrantScheme::SemiPersistent)
    {
        return Grant::DATA;
    }
    if (Backlog() > 0)
    {
        // A UE that requests has no uplink grant, whatever the eNB thought.
        return sps.isActive && direction == DOWNLINK ? Grant::DATA : Grant::ACTIVATE;
    }
    const bool busy = !processes.empty() && processes[0].state == HarqProcess::FAILED;
    return sps.isActive && sps.isIdle && !busy ? Grant::RELEASE : Grant::DATA;
}

HarqProcess*
Flow::Next()
{
    HarqProcess* free = nullptr;
    for (HarqProcess& process : processes)
    {
        if (process.state == HarqProcess::FAILED)
        {
            return &process;
        }
        free = !free && process.state == HarqProcess::IDLE ? &process : free;
    }
    if (Backlog() == 0 && NextKind() == Grant::DATA)
    {
        return nullptr;
    }
    const UeConfig& ue = context.Config();
    const int most = ue.IsCe() ? ue.coverage->harqProcesses[direction]
                               : ue.cell->aggregation.Processes(direction, carrier);
    if (!free && int(processes.size()) < most)
    {
        free = &processes.emplace_back();
    }
    return free;
}

const Targets&
Flow::TargetsIn(Subframe t) const
{
    static const Targets usual(1);
    const UeConfig& ue = context.Config();
    return ue.IsCe() ? usual : ue.cell->aggregation.TargetsOf(direction, carrier, t);
}

UeContext::UeContext(Ptr<const Link> ueLink,
                     const LinkMargins& margins,
                     const Measurement& measurement,
                     SduSink& sink,
                     Mask narrowbands)
    : link(ueLink),
      adaptation(link->config, margins, measurement),
      schedule(*link->config.coverage, UeSchedule::ENB),
      rlc(sink, link->config.coverage->queueBytes, link->config.cell->settings.bearerAttempts),
      pdschPrbs(narrowbands)
{
    const int carriers = link->config.IsCe() ? 1 : link->config.cell->aggregation.Carriers();
    flows.reserve(1 + carriers);
    flows.emplace_back(*this, DOWNLINK, 0);
    flows.emplace_back(*this, UPLINK, 0);
    for (int carrier = 1; carrier < carriers; ++carrier)
    {
        flows.emplace_back(*this, DOWNLINK, carrier);
    }
}

bool
UeContext::Has(const Link& sender) const
{
    return PeekPointer(link) == &sender ||
           std::any_of(others.begin(), others.end(), [&](const Ptr<const Link>& other) {
               return PeekPointer(other) == &sender;
           });
}

bool
UeContext::IsOnAir() const
{
    return std::any_of(flows.begin(), flows.end(), [](const Flow& flow) {
        return std::any_of(
            flow.processes.begin(),
            flow.processes.end(),
            [](const HarqProcess& process) { return process.state == HarqProcess::ON_AIR; });
    });
}

bool
UeContext::Holds(const Footprint& pucch) const
{
    for (const Flow& flow : flows)
    {
        for (const HarqProcess& process : flow.processes)
        {
            if (process.state == HarqProcess::ON_AIR && process.exchange.ack == pucch)
            {
                return true;
            }
        }
    }
    return false;
}

} // namespace ns3::mtc

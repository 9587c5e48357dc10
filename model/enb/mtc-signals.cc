// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-signals.h"

#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-mpdcch.h"

namespace ns3::mtc
{

namespace
{

Content
ContentOf(const Grant& grant)
{
    switch (grant.kind)
    {
    case Grant::ACTIVATE:
        return Content::Activation;
    case Grant::RELEASE:
        return Content::Release;
    case Grant::HARQ_ACK:
        return Content::UlAck;
    case Grant::FALLBACK:
        return Content::Fallback;
    default:
        return grant.direction == DOWNLINK ? Content::DlGrant : Content::UlGrant;
    }
}

} // namespace

Signal
ControlSignal(const Flow& flow, const HarqProcess& process)
{
    const UeConfig& ue = flow.context.Config();
    const Grant& grant = process.exchange.grant;
    Signal control(*flow.context.link,
                   ControlChannel(ue, grant.onEpdcch),
                   ContentOf(grant),
                   process.exchange.control,
                   grant.controlRepetitions);
    control.audience = flow.context.others;
    control.rnti = ControlRnti(ue, grant.controlRepetitions);
    control.aggregation = process.exchange.aggregation;
    control.cfi = grant.cfi;
    control.boostDb = process.exchange.controlBoost;
    control.announced = process.exchange.announcedControl;
    for (const Segment& segment : control.occupancy)
    {
        control.epdcchPrbs |=
            grant.onEpdcch ? EpdcchPrbs(ue.cell->settings, ue.epdcchSet, segment) : 0;
    }
    control.attempt = process.attempts;
    control.grant = grant;
    control.space = grant.space;
    control.nominalStart = grant.start;
    control.carrier = ControlCarrier(ue, grant);
    control.grantedCarrier = grant.carrier;
    control.blocks = grant.blocks;
    control.ackDelay = grant.ackDelay;
    control.isBundled = grant.bundled > 0;
    control.dciBits =
        int8_t(control.channel == PhyChannel::Mpdcch ? MpdcchBits(ue, grant.space) : 0);
    control.fillsControlRegion = ControlCfi(ue, grant) == NO_CONTROL_REGION;
    return control;
}

Signal
DataSignal(const Flow& flow, const HarqProcess& process, Content content)
{
    const UeConfig& ue = flow.context.Config();
    const Exchange& exchange = process.exchange;
    Signal data(*flow.context.link,
                PhyChannel::Pdsch,
                content,
                exchange.data,
                exchange.grant.dataRepetitions);
    data.audience = flow.context.others;
    data.causeId = process.grantId;
    data.attempt = process.grantId == 0 ? process.attempts : 0;
    data.tbsBits = exchange.grant.tbsBits;
    data.carrier = flow.carrier;
    data.cfi = ControlCarrier(ue, exchange.grant) == flow.carrier ? exchange.grant.cfi
                                                                  : DataCfi(ue, exchange.grant);
    data.boostDb = exchange.format.boost;
    data.grant = exchange.grant;
    data.part = exchange.grant.part;
    data.modulation = int8_t(exchange.grant.modulation);
    data.fillsControlRegion = DataCfi(ue, exchange.grant) == NO_CONTROL_REGION;
    data.pdu = process.pdu;
    data.carriesStatus = process.pdu && process.pdu->hasStatus;
    if (!exchange.control.empty())
    {
        // Data that ends before its grant waits in the UE's buffer.
        data.reportedAfter = ExtentOf(exchange.control).last;
    }
    return data;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-announcer.h"

#include "mtc-signals.h"

#include "ns3/mtc-channel.h"
#include "ns3/mtc-mpdcch.h"

namespace ns3::mtc
{

namespace
{

constexpr uint16_t PAGING_RNTI = 0xFFFE;

/// One paging record with an S-TMSI.
constexpr int PAGING_BYTES = 7;

/// The backoff indicator, and a subheader and six bytes for each grant (TS 36.321 6.1.5).
int
ResponseBytes(int grants)
{
    return 1 + 7 * grants;
}

/// From a page to the end of message 3. A preamble may have to wait for as long as it lasts.
Subframe
TimeToAnswer(const CellRules& rules, const UeContext& device)
{
    const CeLevelConfig& c = *device.link->config.coverage;
    return 2 * rules.prach.subframes.LongestWait(rules.settings.preambleRepetitions[c.level]) +
           c.rarWindow +
           c.usable[UPLINK].LongestWait(device.adaptation.ChooseMessage3(false).repetitions);
}

/// Makes the flow's only process one for a block of that format.
HarqProcess&
Sized(Flow& flow, const DataFormat& format)
{
    flow.processes.resize(1);
    flow.processes[0].state = HarqProcess::SIZED;
    flow.processes[0].exchange.format = format;
    return flow.processes[0];
}

} // namespace

Announcer::Announcer(MtcChannel& channel,
                     const LinkMargins& margins,
                     const NarrowbandAllocator& narrowbands,
                     Scheduler& scheduler,
                     Client& client)
    : m_channel(channel),
      m_rules(channel.GetRules()),
      m_margins(margins),
      m_narrowbands(narrowbands),
      m_scheduler(scheduler),
      m_client(client)
{
    for (int level = 0; level < CE_LEVELS; ++level)
    {
        m_worst[level].fill(m_rules.settings.ceLevelLoss[level]);
    }
}

void
Announcer::NoteMeasurement(int level, const Measurement& measurement)
{
    constexpr Db FORGETTING = 0.25;
    auto& [loss, control, data] = m_worst[level];
    loss = std::max(loss - FORGETTING, measurement.loss);
    const Db rise = m_rules.settings.ceControlChannel == CeControlChannel::Pdcch
                        ? measurement.controlRise
                        : measurement.epdcchRise.value_or(measurement.dataRise);
    control = std::max(control - FORGETTING, measurement.loss + rise);
    data = std::max(data - FORGETTING, measurement.loss + measurement.dataRise);
}

Measurement
Announcer::Assumed(int level) const
{
    // Strong interference goes with a small loss, so it must not be added to the edge's.
    const Db edge = m_rules.settings.ceLevelLoss[level];
    const auto [worst, control, data] = m_worst[level];
    const Db loss = std::min(std::max(edge - m_margins.NoiseRise(PhyChannel::Pusch), worst), edge);
    const Db rise = std::max(control, edge) - loss;
    return {loss, rise, std::max(data, edge) - loss, rise};
}

void
Announcer::HearPreamble(Signal& signal)
{
    const Settings& s = m_rules.settings;
    const Air& air = m_channel.GetAir();
    if (signal.collidedWith == 0 || s.collidedPreambles == CollidedPreambles::Answered)
    {
        signal.decoded = s.preambleDetection == PreambleDetection::LinkModel
                             ? air.Decode(signal)
                             : air.DrawFor(Purpose::Detection, *signal.link, signal.span.first) >
                                   std::exp(-signal.attempt);
    }
    signal.outcome = signal.decoded ? Outcome::Decoded : Outcome::Failed;

    std::vector<Call>& calls = m_calls[signal.ceLevel];
    if (calls.empty())
    {
        // This runs after the other preambles of the occasion have ended.
        m_events.At(CurrentSubframe(),
                    [this, level = signal.ceLevel, span = signal.span] { Respond(level, span); });
    }
    const int preamble = signal.occupancy[0].firstUnit;
    const auto same = std::find_if(calls.begin(), calls.end(), [=](const Call& call) {
        return call.preamble == preamble;
    });
    Call& call =
        same != calls.end() ? *same : calls.emplace_back(Call{preamble, false, {}, nullptr});
    call.detected = call.detected || signal.decoded;
    call.senders.push_back(signal.link);
}

void
Announcer::Respond(int level, Span preamble)
{
    std::vector<Call> calls = std::exchange(m_calls[level], {});
    calls.erase(
        std::remove_if(calls.begin(), calls.end(), [](const Call& call) { return !call.detected; }),
        calls.end());
    if (calls.empty())
    {
        return;
    }
    const CeLevelConfig& coverage = m_rules.responses[level];
    const uint16_t rnti = RaRnti(preamble.first);
    const Ptr<Link> common = CommonLink(*calls[0].senders[0], coverage, rnti);
    UeContext group(common, m_margins, Assumed(level), m_channel);
    Flow& flow = group.flows[DOWNLINK];
    flow.control = group.adaptation.ChooseControl(DOWNLINK, SearchSpace::Access);

    const int repetitions = flow.control.repetitions;
    const Subframe last = preamble.last + RAR_DELAY + coverage.rarWindow - 1;
    int grants = 0;
    DataFormat format;
    for (Subframe start = NextControlStart(common->config, repetitions, preamble.last + RAR_DELAY);
         !calls.empty() && coverage.usableForControl.Next(start, repetitions - 1) <= last;
         start = NextControlStart(common->config, repetitions, start + 1))
    {
        // As many as one block holds, which is at least two.
        if (int wanted = std::min<int>(calls.size(), m_rules.settings.rarGrants);
            grants == 0 || wanted < grants)
        {
            do
            {
                grants = wanted--;
                format = group.adaptation.ChooseWhole(DOWNLINK,
                                                      ResponseBytes(grants),
                                                      coverage.dataCounts);
            } while (format.prbs == 0 && wanted > 0);
        }
        Placement placement = m_scheduler.Place(flow, Sized(flow, format), start);
        if (!placement.placed || (coverage.mode == CeMode::A && placement.timeline.dataEnd > last))
        {
            continue;
        }
        std::vector<Grant> messages;
        group.others.clear();
        for (const Call& call :
             GrantMessages(calls, grants, placement.timeline.dataEnd + MSG3_DELAY))
        {
            for (const Ptr<Link>& sender : call.senders)
            {
                const Ptr<Link> link = CommonLink(*sender, coverage, rnti);
                link->origin = sender;
                messages.empty() ? void(group.link = link) : group.others.push_back(link);
                messages.push_back(call.context->flows[UPLINK].processes[0].exchange.grant);
            }
        }
        if (!messages.empty())
        {
            Send(flow, placement, Content::Rar, std::move(messages));
        }
    }
    for (const Call& call : calls)
    {
        Report(*call.senders[0], AccessStep::NoRoom);
        if (call.context)
        {
            m_client.Close(*call.context);
        }
    }
}

std::vector<Announcer::Call>
Announcer::GrantMessages(std::vector<Call>& calls, int most, Subframe from)
{
    std::vector<Call> granted;
    while (!calls.empty() && int(granted.size()) < most)
    {
        Call& call = calls.front();
        if (!call.context)
        {
            call.context =
                m_client.Admit(call.senders, Assumed(call.senders[0]->config.coverage->level));
        }
        if (!call.context)
        {
            Report(*call.senders[0], AccessStep::CellFull);
        }
        else if (GrantMessage(call, from))
        {
            granted.push_back(std::move(call));
        }
        else
        {
            break;
        }
        calls.erase(calls.begin());
    }
    return granted;
}

bool
Announcer::GrantMessage(Call& call, Subframe from)
{
    UeContext& context = *call.context;
    const CeLevelConfig& coverage = *context.link->config.coverage;
    Flow& flow = context.flows[UPLINK];
    if (flow.processes.empty())
    {
        context.early = call.preamble >= PreamblesOf(m_rules.settings, coverage.level, true).first;
        Sized(flow, context.adaptation.ChooseMessage3(context.early));
    }
    HarqProcess& process = flow.processes[0];
    flow.control = {{}, 0};
    // The grant's delay field puts the message off by its own length (TS 36.213 6.1.1).
    for (int delay : {0, process.exchange.format.repetitions})
    {
        Placement placement =
            m_scheduler.Place(flow, process, coverage.usable[UPLINK].Next(from, delay));
        if (placement.placed)
        {
            m_scheduler.Book(flow, placement, CurrentSubframe());
            m_client.Launch(flow, process, placement);
            return true;
        }
    }
    return false;
}

Subframe
Announcer::Page(const Link& camped, Subframe occasion)
{
    const int level = camped.config.coverage->level;
    const CeLevelConfig& coverage = m_rules.pagings[level];
    UeContext device(CommonLink(camped, coverage, PAGING_RNTI),
                     m_margins,
                     Assumed(level),
                     m_channel);
    Flow& flow = device.flows[DOWNLINK];
    flow.control = device.adaptation.ChooseControl(DOWNLINK, SearchSpace::Paging);
    const Subframe start = coverage.usableForControl.Next(occasion);

    // A device's occasion meets the broadcasts and the special subframes in the same way every
    // time, so a bundle that would be lost to them is made longer.
    const auto isLost = [&](const Bundle& bundle) {
        return IsLostToSystemInfo(device.link->config, bundle);
    };
    int index = IndexOf(coverage.controlCounts, flow.control.repetitions);
    while (index + 1 < int(coverage.controlCounts.size()) &&
           isLost(coverage.usableForControl.Take(start, flow.control.repetitions)))
    {
        flow.control.repetitions = coverage.controlCounts[++index];
    }
    for (Counts counts = coverage.mode == CeMode::None ? coverage.dataCounts
                                                       : PagingDataCounts(index);
         !counts.empty();)
    {
        const DataFormat format = device.adaptation.ChooseWhole(DOWNLINK, PAGING_BYTES, counts);
        Placement placement = m_scheduler.Place(flow, Sized(flow, format), start);
        // A long bundle is sized for what it loses on average, which a short one may far exceed.
        const bool isHalved = placement.placed && format.repetitions <= 4 &&
                              format.repetitions < counts.back() &&
                              2 * SubframesIn(placement.exchange.data) <= format.repetitions;
        if (placement.placed && !isHalved)
        {
            Report(camped, AccessStep::Paged);
            Send(flow, placement, Content::Paging, {});
            return placement.timeline.dataEnd + TimeToAnswer(m_rules, device);
        }
        // Without a blocker, all of the data fell on special subframes.
        if (!isHalved && placement.blocker && placement.blocker != Blocker::Pbch &&
            !isLost(placement.timeline.data))
        {
            break;
        }
        counts.erase(counts.begin(),
                     std::upper_bound(counts.begin(), counts.end(), format.repetitions));
    }
    return occasion;
}

Ptr<Link>
Announcer::CommonLink(const Link& own, const CeLevelConfig& coverage, uint16_t rnti) const
{
    const auto link = Create<Link>(own);
    link->config.coverage = &coverage;
    link->config.rnti = rnti;
    link->config.epdcchSet = m_narrowbands.Common(coverage.level);
    link->config.reserved = &m_scheduler.GetReserved();
    return link;
}

void
Announcer::Send(Flow& flow, Placement& placement, Content content, std::vector<Grant> grants)
{
    m_scheduler.Book(flow, placement, CurrentSubframe());
    HarqProcess& process = flow.processes[0];
    process.exchange = std::move(placement.exchange);
    process.attempts = 1;
    process.grantId = m_channel.GetAir().Send(ControlSignal(flow, process)).id;
    Signal data = DataSignal(flow, process, content);
    data.further = std::move(grants);
    m_channel.GetAir().Send(std::move(data));
}

void
Announcer::Report(const Link& link, AccessStep step)
{
    m_channel.Report(MtcAccess{link.cellId, link.ueId, link.config.coverage->level, step, 0});
}

} // namespace ns3::mtc

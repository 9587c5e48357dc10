// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ra-scheduler.h"

#include "ns3/log.h"
#include "ns3/mtc-enb-harq.h"
#include "ns3/mtc-enb-rrc.h"

#include <algorithm>

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcRaScheduler");

namespace
{

/// The backoff indicator, and a subheader and six bytes for each grant (TS 36.321 6.1.5).
int
RarBytes(int grants)
{
    return 1 + 7 * grants;
}

/// The settings of a class on which the grants, the subframes and the acknowledgements of message 3
/// depend.
auto
Message3Scheme(const Link& sender)
{
    const Settings& s = sender.config.Scheme();
    return std::tuple(
        std::tie(s.dataTiming, s.dataStartOffset, s.dataPeriod, s.dataOffset),
        std::tie(s.puschDelay, s.ackDelay, s.ackPeriod, s.ackOffset, s.ackStartOffset),
        std::tie(s.repetitionIndication, s.nominalRepetitions, s.searchSpaceSplit),
        std::tie(s.ceMaxBlockBits, sender.config.coverage->hasUplinkGaps));
}

/// One exchange cannot follow two schemes. It follows that of the sender with the least loss, and
/// the senders with another scheme get no random access response.
void
KeepOneScheme(std::vector<Ptr<const Link>>& senders)
{
    const auto nearest =
        std::min_element(senders.begin(), senders.end(), [](const auto& a, const auto& b) {
            return a->loss < b->loss;
        });
    const auto scheme = Message3Scheme(**nearest);
    const auto differs = [&](const auto& sender) { return Message3Scheme(*sender) != scheme; };
    senders.erase(std::remove_if(senders.begin(), senders.end(), differs), senders.end());
}

} // namespace

void
RaScheduler::ReceivePreamble(Reception& reception)
{
    Signal& signal = reception.signal;
    const Settings& s = m_rules.settings;
    if (signal.collidedWith == 0 || s.collidedPreambles == CollidedPreambles::Answered)
    {
        signal.decoded = s.preambleDetection == PreambleDetection::LinkModel
                             ? reception.Decode()
                             : m_air.DrawFor(Purpose::Detection, *signal.link, signal.span.first) >
                                   std::exp(-signal.attempt);
    }
    signal.outcome = signal.decoded ? Outcome::Decoded : Outcome::Failed;

    Preambles& received = m_received[signal.ceLevel];
    if (received.empty())
    {
        // This event runs after the other preambles of the occasion have ended.
        m_events.At(CurrentSubframe(),
                    [this, level = signal.ceLevel, span = signal.span] { Respond(level, span); });
    }
    const int index = signal.occupancy[0].firstUnit;
    const auto same = std::find_if(received.begin(), received.end(), [=](const Preamble& preamble) {
        return preamble.index == index;
    });
    Preamble& preamble =
        same != received.end() ? *same : received.emplace_back(Preamble{index, false, {}, nullptr});
    preamble.isDetected = preamble.isDetected || signal.decoded;
    preamble.senders.push_back(signal.link);
}

const Link&
RaScheduler::WeakestSender(const Preambles& preambles)
{
    const auto sensitivity = [](const Link& link) {
        return link.config.coverage->rxAntennas / link.config.cell->elementNoise[DOWNLINK];
    };
    const Link* weakest = PeekPointer(preambles[0].senders[0]);
    for (const Preamble& preamble : preambles)
    {
        for (const Ptr<const Link>& sender : preamble.senders)
        {
            weakest = sensitivity(*sender) < sensitivity(*weakest) ? PeekPointer(sender) : weakest;
        }
    }
    return *weakest;
}

void
RaScheduler::Respond(int level, Span occasion)
{
    Preambles waiting = std::exchange(m_received[level], {});
    waiting.erase(std::remove_if(waiting.begin(),
                                 waiting.end(),
                                 [](const Preamble& preamble) { return !preamble.isDetected; }),
                  waiting.end());
    if (waiting.empty())
    {
        return;
    }

    for (Preamble& preamble : waiting)
    {
        KeepOneScheme(preamble.senders);
    }
    const Link& weakest = WeakestSender(waiting);
    const CeLevelConfig& coverage = weakest.config.cell->responses[level];
    const Ptr<const Link> common = m_messages.LinkTo(weakest, coverage, RaRnti(occasion.first));
    UeContext group = m_messages.ContextFor(common);
    Flow& flow = group.flows[DOWNLINK];
    flow.control = group.adaptation.ChooseControl(DOWNLINK, SearchSpace::Access);
    const int repetitions = flow.control.repetitions;
    const Subframe windowEnd = occasion.last + RAR_DELAY + coverage.rarWindow - 1;

    int grants = 0;
    DataFormat format;
    for (Subframe start = NextControlStart(common->config, repetitions, occasion.last + RAR_DELAY);
         !waiting.empty() && coverage.usableForControl.Next(start, repetitions - 1) <= windowEnd;
         start = NextControlStart(common->config, repetitions, start + 1))
    {
        // A random access response has as many grants as one transport block holds, which is at
        // least two.
        if (int wanted = std::min<int>(waiting.size(), m_rules.settings.rarGrants);
            grants == 0 || wanted < grants)
        {
            do
            {
                grants = wanted--;
                format =
                    group.adaptation.ChooseWhole(DOWNLINK, RarBytes(grants), coverage.dataCounts);
            } while (format.prbs == 0 && wanted > 0);
        }
        Placement placement = m_messages.Place(flow, format, start);
        if (placement.placed &&
            (coverage.mode != CeMode::A || placement.timeline.dataEnd <= windowEnd))
        {
            SendResponse(flow,
                         placement,
                         GrantMessages3(waiting, grants, placement.timeline.dataEnd + MSG3_DELAY));
        }
    }

    for (const Preamble& preamble : waiting)
    {
        Refuse(preamble, AccessStep::NoRoom);
    }
}

void
RaScheduler::SendResponse(Flow& flow, Placement& placement, const Preambles& answered)
{
    UeContext& group = flow.context;
    const int level = group.Config().coverage->level;
    const uint16_t raRnti = group.Config().rnti;
    std::vector<RarGrant> grants;
    group.others.clear();
    for (const Preamble& preamble : answered)
    {
        const UeContext& context = *preamble.context;
        NS_LOG_INFO(*context.link << "answers preamble " << preamble.index << " under RA-RNTI "
                                  << raRnti << " in subframe " << placement.exchange.grant.start);
        for (size_t i = 0; i < preamble.senders.size(); ++i)
        {
            const Link& sender = *preamble.senders[i];
            const Ptr<Link> link =
                m_messages.LinkTo(sender, sender.config.cell->responses[level], raRnti);
            link->preamble = &sender;
            grants.empty() ? void(group.link = link) : group.others.push_back(link);
            grants.push_back({context.flows[UPLINK].processes[0].exchange.grant,
                              i == 0 ? context.link : context.others[i - 1]});
        }
    }
    if (!grants.empty())
    {
        m_messages.Send(flow, placement, Content::Rar, std::move(grants));
    }
}

RaScheduler::Preambles
RaScheduler::GrantMessages3(Preambles& waiting, int most, Subframe from)
{
    Preambles granted;
    while (!waiting.empty() && int(granted.size()) < most)
    {
        Preamble& preamble = waiting.front();
        if (!preamble.context)
        {
            preamble.context = m_rrc.Admit(preamble.senders);
        }
        if (!preamble.context)
        {
            Refuse(preamble, AccessStep::CellFull);
        }
        else if (GrantMessage3(preamble, from))
        {
            granted.push_back(std::move(preamble));
        }
        else
        {
            break;
        }
        waiting.erase(waiting.begin());
    }
    return granted;
}

bool
RaScheduler::GrantMessage3(Preamble& preamble, Subframe from)
{
    UeContext& context = *preamble.context;
    const CeLevelConfig& coverage = *context.Config().coverage;
    Flow& flow = context.flows[UPLINK];
    if (flow.processes.empty())
    {
        context.hasEarlyData =
            preamble.index >= PreamblesOf(m_rules.settings, coverage.level, true).first;
        FixFormat(flow, context.adaptation.ChooseMessage3(context.hasEarlyData));
    }
    HarqProcess& process = flow.processes[0];
    flow.control = {{}, 0};
    // The grant's UL delay field postpones message 3 by its own number of repetitions (TS 36.213
    // 6.1.1).
    for (int delay : {0, process.exchange.format.repetitions})
    {
        Placement placement =
            m_scheduler.Place(flow, process, coverage.usable[UPLINK].Next(from, delay));
        if (placement.placed)
        {
            m_scheduler.Book(flow, placement, CurrentSubframe());
            m_harq.Launch(flow, process, placement);
            return true;
        }
    }
    return false;
}

void
RaScheduler::Refuse(const Preamble& preamble, AccessStep cause)
{
    const Link& sender = *preamble.senders[0];
    NS_LOG_INFO(sender << "leaves preamble " << preamble.index << " unanswered: " << Word(cause));
    m_traces.Report(MtcAccess{sender.cellId, sender.ueId, sender.config.coverage->level, cause, 0});
    if (preamble.context)
    {
        m_rrc.Remove(*preamble.context);
    }
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-ra-scheduler.h"

#include "ns3/log.h"
#include "ns3/mtc-enb-harq.h"
#include "ns3/mtc-enb-rrc.h"
#include "ns3/mtc-overload-controller.h"

#include <algorithm>

namespace ns3::mtc
{

NS_LOG_COMPONENT_DEFINE("MtcRaScheduler");

namespace
{

/// The backoff indicator, and for each grant a subheader and six bytes, or five in CE mode B
/// (TS 36.321 6.1.5).
int
RarBytes(const CeLevelConfig& coverage, int grants, int backoff)
{
    return (backoff > 0) + (coverage.mode == CeMode::B ? 6 : 7) * grants;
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
    const Db headroom = signal.link->config.cell->settings.ceTxPower - signal.txPowerDbm;
    preamble.loss = std::min(preamble.loss, signal.measurement.loss + headroom);
}

const Link&
RaScheduler::WeakestSender(const Preambles& preambles)
{
    const Link* weakest = PeekPointer(preambles[0].senders[0]);
    for (const Preamble& preamble : preambles)
    {
        for (const Ptr<const Link>& sender : preamble.senders)
        {
            weakest = HearsWorse(*sender, *weakest) ? PeekPointer(sender) : weakest;
        }
    }
    return *weakest;
}

void
RaScheduler::Respond(int level, Span occasion)
{
    Preambles received = std::exchange(m_received[level], {});
    const auto detected =
        int(std::count_if(received.begin(), received.end(), [](const Preamble& p) {
            return p.isDetected;
        }));
    if (detected == 0)
    {
        return;
    }
    const bool isDeferred = m_overload.IsAdaptive() && m_scheduler.IsCongested(level);
    const int backoff = m_overload.BackoffIndicator(level, detected, isDeferred);

    int answered = detected;
    for (int parity = 0; parity < m_rules.settings.rarNarrowbands[level]; ++parity)
    {
        Window window{level,
                      occasion,
                      m_messages.GetNarrowbands().OfResponse(level, parity),
                      backoff};
        for (Preamble& preamble : received)
        {
            if (!preamble.senders.empty() &&
                m_messages.GetNarrowbands().OfResponse(level, preamble.index) == window.narrowband)
            {
                KeepOneScheme(preamble.senders);
                (preamble.isDetected ? window.waiting : window.undetected)
                    .push_back(std::exchange(preamble, {}));
            }
        }
        // A backoff is worth a response of its own only if it is much longer than an attempt.
        const Subframe attempt =
            m_rules.prach.levels[level].Period() + m_rules.responses[level].rarWindow;
        if (!window.waiting.empty() && (!isDeferred || attempt < backoff))
        {
            FillWindow(window, isDeferred);
        }
        for (const Preamble& preamble : window.waiting)
        {
            Refuse(preamble, isDeferred ? AccessStep::Deferred : AccessStep::NoRoom);
        }
        answered -= int(window.waiting.size());
    }
    m_overload.NoteOccasion(level, detected, answered);
}

void
RaScheduler::FillWindow(Window& window, bool grantsNothing)
{
    const Link& weakest = WeakestSender(window.waiting);
    const CeLevelConfig& coverage = weakest.config.cell->responses[window.level];
    const uint16_t raRnti =
        RaRnti(window.occasion.first, m_rules.prach.levels[window.level].frequencyIndex);
    const Ptr<const Link> common = m_messages.LinkTo(weakest, coverage, raRnti, window.narrowband);
    UeContext group = m_messages.ContextFor(common);
    Flow& flow = group.flows[DOWNLINK];
    flow.control = group.adaptation.ChooseControl(DOWNLINK, SearchSpace::Access);

    const int repetitions = flow.control.repetitions;
    const Subframe opens = window.occasion.last + RAR_DELAY;
    const Subframe windowEnd = opens + coverage.rarWindow - 1;
    int grants = std::numeric_limits<int>::max();
    DataFormat format;
    const auto startFrom = [&](Subframe t) {
        return NextControlStart(common->config, repetitions, t);
    };
    const auto isInWindow = [&](Subframe start) {
        return coverage.usableForControl.Next(start, repetitions - 1) <= windowEnd;
    };
    const Subframe first = startFrom(opens);
    // System information may take most of a window's only start, and then does so in every window.
    flow.hasOneStart = !isInWindow(startFrom(first + 1));
    for (Subframe start = first;
         !window.waiting.empty() && !(grantsNothing && window.hasResponse) && isInWindow(start);
         start = startFrom(start + 1))
    {
        // A random access response has as many grants as one transport block holds, which is at
        // least two.
        if (int wanted = grantsNothing
                             ? 0
                             : std::min<int>(window.waiting.size(), m_rules.settings.rarGrants);
            wanted < grants)
        {
            do
            {
                grants = wanted--;
                format =
                    group.adaptation.ChooseResponse(RarBytes(coverage, grants, window.backoff));
            } while (format.prbs == 0 && wanted > 0);
        }
        Placement placement = m_messages.Place(flow, format, start);
        if (placement.placed &&
            (coverage.mode != CeMode::A || placement.timeline.dataEnd <= windowEnd))
        {
            const Preambles answered =
                GrantMessages3(window, grants, placement.timeline.dataEnd + MSG3_DELAY);
            if (grantsNothing || !answered.empty())
            {
                SendResponse(window, flow, placement, answered);
            }
        }
    }
}

void
RaScheduler::SendResponse(Window& window,
                          Flow& flow,
                          Placement& placement,
                          const Preambles& answered)
{
    UeContext& group = flow.context;
    const uint16_t raRnti = group.Config().rnti;
    std::vector<RarGrant> grants;
    group.others.clear();
    const auto address = [&](const Link& sender, const RarGrant& grant) {
        const Ptr<Link> link = m_messages.LinkTo(sender,
                                                 sender.config.cell->responses[window.level],
                                                 raRnti,
                                                 window.narrowband);
        link->preamble = &sender;
        grants.empty() ? void(group.link = link) : group.others.push_back(link);
        grants.push_back(grant);
    };
    for (const Preamble& preamble : answered)
    {
        const UeContext& context = *preamble.context;
        NS_LOG_INFO(*context.link << "answers preamble " << preamble.index % PREAMBLES
                                  << " under RA-RNTI " << raRnti << " in subframe "
                                  << placement.exchange.grant.start);
        for (size_t i = 0; i < preamble.senders.size(); ++i)
        {
            address(*preamble.senders[i],
                    {context.flows[UPLINK].processes[0].exchange.grant,
                     i == 0 ? context.link : context.others[i - 1]});
        }
    }
    // The other UEs of the occasion decode the response too, and take its backoff indicator. They
    // are spared that where it could tell them nothing new.
    const Settings& s = m_rules.settings;
    const bool isNews = m_overload.IsAdaptive() || InitialBackoffOf(s) != s.backoff;
    if (!std::exchange(window.hasResponse, true) && isNews)
    {
        for (const Preambles* others : {&window.waiting, &window.undetected})
        {
            for (const Preamble& preamble : *others)
            {
                for (const Ptr<const Link>& sender : preamble.senders)
                {
                    address(*sender, {});
                }
            }
        }
    }
    Signal& response = m_messages.Send(flow, placement, Content::Rar);
    response.rarGrants = std::move(grants);
    response.backoffIndicator = window.backoff;
}

RaScheduler::Preambles
RaScheduler::GrantMessages3(Window& window, int most, Subframe from)
{
    Preambles granted;
    while (!window.waiting.empty() && int(granted.size()) < most)
    {
        Preamble& preamble = window.waiting.front();
        if (!preamble.context)
        {
            preamble.context = m_rrc.Admit(preamble.senders, window.narrowband);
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
        window.waiting.erase(window.waiting.begin());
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
            preamble.index >= m_rules.prach.UnitsOf(m_rules.settings, coverage.level, true).first;
        DataAdaptation adaptation = context.adaptation;
        if (coverage.mode == CeMode::B)
        {
            // Message 3 has full power, so it arrives at least as strong as the preamble did.
            adaptation.NotePreamble(preamble.loss);
        }
        FixFormat(flow, adaptation.ChooseMessage3(context.hasEarlyData));
    }
    HarqProcess& process = flow.processes[0];
    flow.control = {{}, 0};
    // The grant's UL delay field postpones message 3 by its own number of repetitions (TS 36.213
    // 6.1.1). The grant of CE mode B has no such field.
    for (int steps = 0; steps < (coverage.mode == CeMode::B ? 1 : 2); ++steps)
    {
        const int delay = steps * process.exchange.format.repetitions;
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
    NS_LOG_INFO(sender << "leaves preamble " << preamble.index % PREAMBLES
                       << " unanswered: " << Word(cause));
    m_traces.Report(MtcAccess{sender.cellId, sender.ueId, sender.config.coverage->level, cause, 0});
    if (preamble.context)
    {
        m_rrc.Remove(*preamble.context);
    }
}

} // namespace ns3::mtc

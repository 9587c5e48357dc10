// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-auditor-frame.h"
#include "mtc-auditor-plan.h"

#include <algorithm>
#include <set>

namespace ns3::mtc::test
{

namespace
{

/// The UEs and subframes in which a PUCCH acknowledgement displaces PUSCH.
using Acks = std::set<std::pair<uint32_t, Subframe>>;

bool
IsAmong(const MtcTransmission& t, const Counts& counts)
{
    return std::count(counts.begin(), counts.end(), t.repetitions) == 1;
}

bool
HasConfiguredGrant(const Plan& plan, const MtcTransmission& t)
{
    // CE mode B has no semi-persistent scheduling.
    return plan.s.grant == GrantScheme::Configured ||
           (plan.s.grant == GrantScheme::SemiPersistent && !IsModeB(plan.s, t));
}

/// Message 3 and paging have counts of their own in LTE-M (TS 36.213 6.2 and 7.1.11).
bool
HasDataCount(const Plan& plan, const MtcTransmission& t)
{
    if (plan.s.UsesMpdcch() && t.content == Content::Msg3)
    {
        const int most = plan.dataCounts.back();
        const Counts modeA{most / 8, most / 4, most / 2, most};
        return IsAmong(t, modeA) ||
               (IsModeB(plan.s, t) && IsAmong(t, {most / 128, most / 64, most / 32, most / 16}));
    }
    return IsAmong(
        t,
        plan.s.UsesMpdcch() && t.content == Content::Paging
            ? Counts{1, 2, 4, 8, 16, 32, 64, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048}
            : plan.dataCounts);
}

/// A UE stops listening to its own control at a count, unless it tries after every subframe.
void
AuditTries(const Plan& plan, const MtcTransmission& t, Faults& faults)
{
    const Settings& s = plan.s;
    const bool always =
        s.controlDecoding == ControlDecoding::EverySubframe || s.controlEarlyStop ||
        s.minControlRepetitions != AUTO ||
        (s.controlRepetitionReport != RepetitionReport::Off && !HasConfiguredGrant(plan, t));
    const Counts& counts = plan.controlCounts;
    const bool atTry = always ? t.receivedSubframes <= int(SubframesOf(t).size())
                              : std::count(counts.begin(), counts.end(), t.receivedSubframes) == 1;
    faults.Unless(!t.decoded || t.common || atTry, t, "decoded where the UE does not try");
}

void
AuditGrant(const Log& log, const Plan& plan, const MtcTransmission& t, Faults& faults)
{
    using Way = RepetitionIndication;
    const Way way = plan.s.repetitionIndication;
    faults.Unless(IsAmong(t, plan.controlCounts), t, "not a control count");
    Subframes expected = plan.Walk(PhyChannel::Pdcch, StartOf(t), t.repetitions);
    const Subframes sent = SubframesOf(t);
    if (plan.s.controlEarlyStop || plan.s.minControlRepetitions != AUTO)
    {
        while (int(expected.size()) > std::max(plan.s.minControlRepetitions, 1) &&
               expected.back() > t.span.last)
        {
            expected.pop_back();
        }
    }
    DropYielded(log, t, expected);
    faults.Unless(sent == expected, t, "control in the wrong subframes");
    AuditTries(plan, t, faults);
    faults.Unless(std::abs(t.boostDb) <= plan.s.controlPowerBoost, t, "more boost than allowed");
    faults.Unless(plan.IsControlStart(t), t, "control starts off its occasion");
    faults.Unless(HasConfiguredGrant(plan, t) ==
                      (t.content == Content::Activation || t.content == Content::Release),
                  t,
                  "not a DCI of this scheme");
    faults.Unless(!Misjudged(t) || way == Way::None || way == Way::NominalFlag ||
                      way == Way::DciSize,
                  t,
                  "a count that was told is misjudged");
}

/// The subframes that a bundle of data must be in, at most.
Subframes
Expected(const Log& log,
         const Plan& plan,
         const MtcTransmission* grant,
         const MtcTransmission& t,
         const Acks& acks)
{
    const bool uplink = t.channel == PhyChannel::Pusch;
    const int count = !grant                     ? 0
                      : uplink && grant->decoded ? grant->assumedRepetitions
                                                 : grant->repetitions;
    const int blocks = grant ? grant->blocks : 1;
    Subframes all = plan.Data(grant, count, t, blocks * LengthOf(log, t));
    Subframes expected = blocks > 1 ? plan.OfBlock(all, *grant, t, t.part) : all;
    if (uplink)
    {
        // The gaps count from the start of the first block.
        plan.DropGaps(all);
        const auto isInGap = [&](Subframe u) {
            return !std::binary_search(all.begin(), all.end(), u);
        };
        expected.erase(std::remove_if(expected.begin(), expected.end(), isInGap), expected.end());
    }
    DropYielded(log, t, expected);
    const auto skipped = [&](Subframe u) {
        return (plan.s.UsesMpdcch() && KindOf(plan.s, 0, u) == 'S' && !plan.FillsSpecial()) ||
               (plan.DropsCopies(t) && IsCopySubframe(log, u)) ||
               !Carries(log.settings, t.carrier, t.channel, u) ||
               (uplink && acks.count({t.ueId, u}) > 0);
    };
    expected.erase(std::remove_if(expected.begin(), expected.end(), skipped), expected.end());
    return expected;
}

void
AuditData(const Log& log,
          const Plan& plan,
          const MtcTransmission& t,
          const Acks& acks,
          Faults& faults)
{
    const Settings& s = plan.s;
    const bool downlink = t.channel == PhyChannel::Pdsch;
    const MtcTransmission* grant = log.Find(t.causeId);
    faults.Unless(HasDataCount(plan, t), t, "not a data count");
    faults.Unless(!t.carriesReport || s.repetitionReport != RepetitionReport::Off ||
                      s.controlRepetitionReport != RepetitionReport::Off,
                  t,
                  "a report that is not set");
    // Of the UEs that share a message 3, the records say what only one of them heard.
    const bool isRival = t.content == Content::Msg3 && grant && grant->ueId != t.ueId;
    if (IsFirstBlock(t.content) && (t.causeId == 0 || isRival))
    {
        return;
    }
    faults.Unless((t.causeId == 0) == HasConfiguredGrant(plan, t),
                  t,
                  "data without a grant, or the reverse");
    if (t.causeId != 0 && !grant)
    {
        // Only a UE that misjudged the count can be done before its grant is.
        faults.Unless(
            !downlink &&
                plan.Walk(PhyChannel::Pdcch, t.span.first, plan.controlCounts.back()).back() >=
                    log.end,
            t,
            "has no cause");
        return;
    }
    if (grant)
    {
        faults.Unless(grant->ueId == t.ueId && grant->grantedCarrier == t.carrier &&
                          grant->content == (downlink ? Content::DlGrant : Content::UlGrant),
                      t,
                      "data follows another's grant");
        faults.Unless(grant->decoded || (downlink && !t.decoded),
                      t,
                      "the UE acts on a grant that it missed");
    }

    const Subframes sent = SubframesOf(t);
    const Subframes expected = Expected(log, plan, grant, t, acks);
    const bool isHead =
        sent.size() <= expected.size() && std::equal(sent.begin(), sent.end(), expected.begin());
    const bool stopsEarly = downlink && (s.earlyStop || s.minRepetitions != AUTO) &&
                            int(sent.size() + (s.UsesMpdcch() ? t.repetitions - expected.size()
                                                              : 0)) >= s.minRepetitions;
    // The first subframes of a configured grant may have been left out, and nothing records its
    // occasion.
    const bool beganEarlier = !grant && (!downlink || plan.DropsCopies(t) ||
                                         s.specialSubframeRule == SpecialSubframeRule::Puncture);
    // An acknowledgement that is still on the air at the end has no record, and a silent one has
    // none at all.
    const bool unknownGaps =
        !downlink && IsCe(t) &&
        (s.harqFeedback == HarqFeedback::AckOnly || HasConfiguredGrant(plan, t) ||
         plan.Walk(t.channel, t.span.last, t.repetitions + plan.ackCounts.back() + 1).back() >=
             log.end);
    const bool within = std::includes(expected.begin(), expected.end(), sent.begin(), sent.end());
    faults.Unless(sent == expected ||
                      (isHead && (stopsEarly || beganEarlier ||
                                  IsEndedByAck(log, t, expected[sent.size()]))) ||
                      (unknownGaps && within),
                  t,
                  "data in the wrong subframes");
}

void
AuditAck(const Log& log, const Plan& plan, const MtcTransmission& t, Faults& faults)
{
    const MtcTransmission* cause = log.Find(t.causeId);
    const Subframes whole = plan.Walk(t.channel, t.span.first, t.repetitions);
    faults.Unless(IsAmong(t, plan.ackCounts) &&
                      (t.occupancy.empty() ? t.span.last == whole.back() : SubframesOf(t) == whole),
                  t,
                  "not a whole acknowledgement");
    faults.Unless(t.ack || t.channel == PhyChannel::Phich ||
                      plan.s.harqFeedback == HarqFeedback::AckNack,
                  t,
                  "a NACK under AckOnly");
    if (!cause)
    {
        // A UE answers even if it found no data where it looked.
        faults.Unless(IsCe(t) &&
                          (MayMisjudge(plan.s) || plan.s.dataTiming == DataTiming::AfterControlAck),
                      t,
                      "has no cause");
        return;
    }
    if (t.content == Content::ControlAck)
    {
        const Subframe n = plan.ControlEnd(*cause, cause->assumedRepetitions);
        faults.Unless(cause->decoded && t.span.first == plan.After(t.channel, n, 1)[0],
                      t,
                      "acknowledgement in the wrong subframes");
        return;
    }
    faults.Unless((cause->ueId == t.ueId || cause->content == Content::Msg3) &&
                      IsData(cause->content) &&
                      DirectionOf(cause->channel) != DirectionOf(t.channel),
                  t,
                  "acknowledges another's data");
    faults.Unless(t.ack == cause->decoded || (t.isBundled && !t.ack),
                  t,
                  "the acknowledgement is untrue");
    const MtcTransmission* grant = log.Find(cause->causeId);
    const bool allSent =
        int(SubframesOf(*cause).size()) == cause->repetitions && plan.s.ackStartOffset == 0;
    if (grant ? !Misjudged(*grant) : allSent)
    {
        faults.Unless(t.span.first == plan.AckStart(grant, *cause, t.repetitions),
                      t,
                      "acknowledgement in the wrong subframes");
    }
}

} // namespace

void
AuditTiming(const Log& log, Faults& faults)
{
    Acks acks;
    for (const MtcTransmission& t : log.On(PhyChannel::Pucch))
    {
        for (Subframe u = t.span.first; t.content != Content::Sr && u <= t.span.last; ++u)
        {
            acks.emplace(t.ueId, u);
        }
    }
    std::set<std::pair<uint64_t, Content>> effects;
    for (const MtcTransmission& t : log.transmissions)
    {
        const Plan plan(log, t);
        for (Subframe u : SubframesOf(t))
        {
            faults.Unless(Carries(log.settings, t.carrier, t.channel, u),
                          t,
                          "in a subframe of the wrong kind");
        }
        const bool mayShareDci = IsData(t.content) && IsCe(t)
                                     ? t.part > 0
                                     : IsData(t.content) && (t.channel == PhyChannel::Pusch
                                                                 ? log.settings.tddConfig == 0
                                                                 : log.settings.crossCarrier ==
                                                                       CrossCarrier::MultiSubframe);
        faults.Unless(t.causeId == 0 || mayShareDci ||
                          effects.emplace(t.causeId, t.content).second ||
                          t.content == Content::Msg3,
                      t,
                      "its cause has two effects");
        faults.Unless(t.outcome == Outcome::Collided ||
                          t.decoded == (t.outcome == Outcome::Decoded),
                      t,
                      "outcome and decoded disagree");
        if (IsGrant(t))
        {
            AuditGrant(log, plan, t, faults);
        }
        else if (IsData(t.content))
        {
            AuditData(log, plan, t, acks, faults);
        }
        else if (t.content != Content::Sr && t.content != Content::Preamble &&
                 t.content != Content::WakeUp)
        {
            AuditAck(log, plan, t, faults);
        }
    }
    for (const MtcTransmission& t : log.transmissions)
    {
        const MtcTransmission* grant =
            IsData(t.content) && t.decoded ? log.Find(t.causeId) : nullptr;
        const bool isAnswered =
            !t.common && (t.channel == PhyChannel::Pdsch || !IsCe(t) ||
                          (!log.settings.UsesMpdcch() && log.settings.access == Access::Connected));
        // AuditLaterReleases() looks for the HARQ-ACK of a bundle.
        if (grant && isAnswered && !grant->isBundled && !Misjudged(*grant) &&
            effects.count({t.id, Content::Ack}) == 0)
        {
            const Plan plan(log, t);
            const Subframe due =
                plan.Walk(t.channel == PhyChannel::Pdsch ? PhyChannel::Pucch : PhyChannel::Phich,
                          plan.AckStart(grant, t, plan.ackCounts.back()),
                          plan.ackCounts.back())
                    .back();
            faults.Unless(due >= log.end || MayHaveLeft(log, t, due), t, "never acknowledged");
        }
    }
}

} // namespace ns3::mtc::test

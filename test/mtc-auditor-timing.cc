// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-auditor.h"

#include <algorithm>
#include <set>

namespace ns3::mtc::test
{

namespace
{

using Subframes = std::vector<Subframe>;
/// The UEs and subframes in which a PUCCH acknowledgement displaces PUSCH.
using Acks = std::set<std::pair<uint32_t, Subframe>>;

bool
IsValid(const Log& log, const MtcTransmission& t, Subframe subframe)
{
    const std::string& bitmap = log.settings.validSubframes;
    return !IsCe(t) || bitmap[subframe % bitmap.size()] == '1';
}

Subframes
Walk(const Log& log, const MtcTransmission& t, Subframe from, int count, bool skipCopies = false)
{
    Subframes subframes;
    for (; int(subframes.size()) < count; ++from)
    {
        if (IsValid(log, t, from) && !(skipCopies && IsCopySubframe(log, from)))
        {
            subframes.push_back(from);
        }
    }
    return subframes;
}

bool
IsAmong(const MtcTransmission& t, const CountsByLevel& counts)
{
    const Counts allowed = IsCe(t) ? counts[t.ceLevel] : Counts{1};
    return std::count(allowed.begin(), allowed.end(), t.repetitions) == 1;
}

bool
StartsAtOccasion(const Log& log, const MtcTransmission& t)
{
    const Settings& s = log.settings;
    const int window = s.controlRepetitions[t.ceLevel].back();
    const int period = s.controlPeriod == AUTO ? window : s.controlPeriod;
    const int offset = s.controlOffset == PER_UE ? t.rnti % period : s.controlOffset;
    int passed = 0;
    for (Subframe occasion = t.span.first; occasion >= 0 && passed + t.repetitions <= window;)
    {
        if (occasion % period == offset && passed % t.repetitions == 0)
        {
            return true;
        }
        --occasion;
        passed += occasion >= 0 && IsValid(log, t, occasion);
    }
    return false;
}

void
AuditControl(const Log& log, const MtcTransmission& t, Faults& faults)
{
    faults.Unless(IsAmong(t, log.settings.controlRepetitions), t, "not a control count");
    faults.Unless(SubframesOf(t) == Walk(log, t, t.span.first, t.repetitions),
                  t,
                  "control in the wrong subframes");
    faults.Unless(!IsCe(t) || StartsAtOccasion(log, t), t, "control starts off its occasion");
}

bool
MeetsCopiesBy(const Log& log, const MtcTransmission& data, PbchCollision rule)
{
    return IsCe(data) && data.channel == PhyChannel::Pdsch && log.settings.pbchCollision == rule &&
           TouchesCentre(log, data);
}

/// The subframes that count as the data's, sent or dropped.
Subframes
Nominal(const Log& log, const MtcTransmission& grant, const MtcTransmission& data)
{
    const Settings& s = log.settings;
    const bool downlink = grant.content == Content::DlGrant;
    const int delay = IsCe(data) ? (downlink ? s.pdschDelay : s.puschDelay) : (downlink ? 0 : 4);
    return Walk(log,
                data,
                grant.span.last + delay,
                data.repetitions,
                MeetsCopiesBy(log, data, PbchCollision::Postpone));
}

void
AuditData(const Log& log,
          const MtcTransmission& grant,
          const MtcTransmission& t,
          const Acks& acks,
          Faults& faults)
{
    const bool downlink = t.channel == PhyChannel::Pdsch;
    faults.Unless(grant.ueId == t.ueId &&
                      grant.content == (downlink ? Content::DlGrant : Content::UlGrant),
                  t,
                  "data follows another's grant");
    faults.Unless(grant.decoded || (downlink && !t.decoded),
                  t,
                  "the UE acts on a grant that it missed");
    faults.Unless(IsAmong(t, log.settings.dataRepetitions), t, "not a data count");
    Subframes expected = Nominal(log, grant, t);
    const bool drops = MeetsCopiesBy(log, t, PbchCollision::Drop);
    const auto skipped = [&](Subframe u) {
        return (drops && IsCopySubframe(log, u)) || (!downlink && acks.count({t.ueId, u}) > 0);
    };
    // An acknowledgement that is still on the air at the end has no record.
    const bool unknown =
        !downlink && IsCe(t) &&
        Walk(log, t, expected.back(), log.settings.ackRepetitions[t.ceLevel].back()).back() >=
            log.end;
    expected.erase(std::remove_if(expected.begin(), expected.end(), skipped), expected.end());
    faults.Unless(SubframesOf(t) == expected || unknown, t, "data in the wrong subframes");
}

Subframe
AckStart(const Log& log, const MtcTransmission& grant, const MtcTransmission& data)
{
    const Settings& s = log.settings;
    Subframe start = Nominal(log, grant, data).back() + (IsCe(data) ? s.ackDelay : 4);
    while (IsCe(data) && (start < grant.span.first + s.ackStartOffset ||
                          (s.ackPeriod > 0 && start % s.ackPeriod != s.ackOffset)))
    {
        ++start;
    }
    return start;
}

void
AuditAck(const Log& log, const MtcTransmission& data, const MtcTransmission& t, Faults& faults)
{
    faults.Unless(data.ueId == t.ueId && data.content == Content::Data &&
                      DirectionOf(data.channel) != DirectionOf(t.channel),
                  t,
                  "acknowledges another's data");
    faults.Unless(t.ack == data.decoded, t, "the acknowledgement is untrue");
    faults.Unless(IsAmong(t, log.settings.ackRepetitions), t, "not an acknowledgement count");
    if (const MtcTransmission* grant = log.Find(data.causeId))
    {
        faults.Unless(SubframesOf(t) == Walk(log, t, AckStart(log, *grant, data), t.repetitions),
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
        for (Subframe u = t.span.first; t.content == Content::Ack && u <= t.span.last; ++u)
        {
            acks.emplace(t.ueId, u);
        }
    }
    std::set<uint64_t> answered;
    for (const MtcTransmission& t : log.transmissions)
    {
        const MtcTransmission* cause = log.Find(t.causeId);
        faults.Unless(t.causeId == 0 || answered.insert(t.causeId).second,
                      t,
                      "its cause has two effects");
        faults.Unless(t.outcome == Outcome::Collided ||
                          t.decoded == (t.outcome == Outcome::Decoded),
                      t,
                      "outcome and decoded disagree");
        if (IsGrant(t))
        {
            AuditControl(log, t, faults);
        }
        else if (t.content != Content::Sr && !cause)
        {
            faults.Unless(false, t, "has no cause");
        }
        else if (t.content == Content::Data)
        {
            AuditData(log, *cause, t, acks, faults);
        }
        else if (t.content == Content::Ack)
        {
            AuditAck(log, *cause, t, faults);
        }
    }
    for (const MtcTransmission& t : log.transmissions)
    {
        const MtcTransmission* grant =
            t.content == Content::Data && t.decoded ? log.Find(t.causeId) : nullptr;
        if (grant && answered.count(t.id) == 0)
        {
            const int longest = IsCe(t) ? log.settings.ackRepetitions[t.ceLevel].back() : 1;
            faults.Unless(Walk(log, t, AckStart(log, *grant, t), longest).back() >= log.end,
                          t,
                          "never acknowledged");
        }
    }
}

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-auditor.h"

#include <algorithm>
#include <map>
#include <set>

namespace ns3::mtc::test
{

namespace
{

void
AuditPackets(const Log& log, Faults& faults)
{
    std::map<uint64_t, const MtcPacket*> pending;
    for (const MtcPacket& packet : log.offered)
    {
        if (!pending.emplace(packet.id, &packet).second)
        {
            faults.push_back(Text("packet offered twice: ", packet.id));
        }
    }
    std::map<std::pair<uint32_t, Direction>, double> spareBytes;
    for (const MtcTransmission& t : log.transmissions)
    {
        spareBytes[{t.ueId, DirectionOf(t.channel)}] += t.decoded ? t.tbsBits / 8 : 0;
        // A block that the eNB has decoded early may still be on the air at the end, and so have no
        // record.
        const Settings& s = log.SettingsOf(t);
        if (t.content == Content::UlGrant && s.uplinkHarqAck && s.duplex == Duplex::Full &&
            t.span.last + 2048 * 10 > log.end && !log.Effect(t))
        {
            spareBytes[{t.ueId, UPLINK}] += 373;
        }
    }
    std::map<std::pair<uint32_t, Direction>, uint64_t> lastDelivered;
    for (const MtcPacket& packet : log.finished)
    {
        const auto fault = [&](const char* what) { faults.push_back(Text(what, ": ", packet.id)); };
        const std::pair flow(packet.ueId, packet.direction);
        if (pending.erase(packet.id) == 0)
        {
            fault("packet finished twice, or never offered");
        }
        if ((packet.fate == Fate::Dropped) != (packet.dropCause != DropCause::None))
        {
            fault("packet dropped without a cause, or the reverse");
        }
        if (packet.fate == Fate::Delivered &&
            std::exchange(lastDelivered[flow], packet.id) > packet.id)
        {
            fault("packet out of order");
        }
        if (packet.fate == Fate::Delivered && (spareBytes[flow] -= packet.bytes) < 0)
        {
            fault("packet delivered without blocks to carry it");
        }
    }
    if (pending.size() != log.queuedPackets)
    {
        faults.push_back(
            Text("packets lost: ", pending.size(), " pending, ", log.queuedPackets, " queued"));
    }
}

/// What one UE does in one subframe.
struct Moment
{
    int pdsch{0}; ///< A bit for each carrier
    int sent{0};
    int control{0};
    bool heard{false};
    bool heardControl{false};
};

/// Control that goes to a UE with one HARQ process while it is busy with data.
void
AuditDeferral(const Log& log,
              const MtcTransmission& grant,
              const MtcTransmission& data,
              std::map<Subframe, Moment>& moments,
              Faults& faults)
{
    const Settings& s = log.SettingsOf(data);
    const bool downlink = data.channel == PhyChannel::Pdsch;
    if (Misjudged(grant) || (!downlink && s.controlPuschCollision != ControlPuschCollision::Defer))
    {
        return;
    }
    const bool ignores = downlink && s.controlDataCollision == ControlDataCollision::Ignore;
    const bool listens =
        downlink && s.controlDataCollision == ControlDataCollision::SuspendAndListen;
    for (Subframe u = grant.span.last + 1; u <= data.span.last; ++u)
    {
        if (ignores)
        {
            faults.Unless(!moments[u].heardControl || data.outcome == Outcome::Unheard,
                          data,
                          "control heard during data");
        }
        else
        {
            faults.Unless(moments[u].control == 0 || (listens && moments[u].pdsch == 0),
                          data,
                          "control was not deferred");
        }
    }
}

void
AuditUe(const Log& log, const std::vector<const MtcTransmission*>& own, Faults& faults)
{
    std::map<Subframe, Moment> moments;
    for (const MtcTransmission* t : own)
    {
        // A UE stops listening to a control bundle once it has decoded it.
        int listening =
            IsGrant(*t) && t->decoded ? t->receivedSubframes : std::numeric_limits<int>::max();
        for (Subframe subframe : t->occupancy.empty() ? std::vector<Subframe>() : SubframesOf(*t))
        {
            Moment& moment = moments[subframe];
            const bool uplink = DirectionOf(t->channel) == UPLINK;
            const int pdsch = (t->channel == PhyChannel::Pdsch && !t->common) << t->carrier;
            faults.Unless((std::exchange(moment.pdsch, moment.pdsch | pdsch) & pdsch) == 0,
                          *t,
                          "two PDSCH at once");
            moment.control += IsGrant(*t) && t->grantedCarrier == 0 && !t->common;
            moment.sent += uplink;
            moment.heard = moment.heard || (!uplink && t->outcome != Outcome::Unheard &&
                                            t->outcome != Outcome::Collided && listening-- > 0);
            moment.heardControl =
                moment.heardControl || (IsGrant(*t) && t->outcome != Outcome::Unheard);

            faults.Unless(moment.sent <= 1, *t, "a UE sends twice at once");
            faults.Unless(moment.control <= (IsCe(*t) ? 1 : 2), *t, "too many grants at once");
        }
    }
    for (const MtcTransmission* t : own)
    {
        const Settings& s = log.SettingsOf(*t);
        if (t->occupancy.empty())
        {
            faults.Unless(moments[t->span.first].sent == 1, *t, "piggybacked on nothing");
        }
        if (IsCe(*t) && s.duplex == Duplex::HalfB && DirectionOf(t->channel) == UPLINK)
        {
            for (Subframe u : SubframesOf(*t))
            {
                faults.Unless(!moments[u - 1].heard && !moments[u].heard && !moments[u + 1].heard,
                              *t,
                              "a half-duplex UE sends while it receives");
            }
        }
        const MtcTransmission* grant = IsData(t->content) ? log.Find(t->causeId) : nullptr;
        if (grant && IsCe(*t) && s.harqProcesses == 1 && !t->common)
        {
            AuditDeferral(log, *grant, *t, moments, faults);
        }
    }
}

void
AuditAir(const Log& log, Faults& faults)
{
    AuditTiming(log, faults);
    AuditControl(log, faults);
    AuditPucch(log, faults);
    AuditResources(log, faults);
    AuditLteM(log, faults);
    AuditAccess(log, faults);
    AuditLaterReleases(log, faults);
    for (const MtcTransmission& t : log.transmissions)
    {
        const Settings& s = log.SettingsOf(t);
        faults.Unless(DirectionOf(t.channel) == DOWNLINK ||
                          t.txPowerDbm <= (IsCe(t) ? s.ceTxPower : s.ueTxPower) + 1e-6,
                      t,
                      "more power than the UE has");
    }
}

} // namespace

uint32_t
GridOf(const MtcTransmission& t)
{
    return 8 * t.cellId + t.carrier;
}

bool
IsCe(const MtcTransmission& t)
{
    return t.ceLevel != NO_LEVEL;
}

bool
IsGrant(const MtcTransmission& t)
{
    return t.channel == PhyChannel::Pdcch || t.channel == PhyChannel::Epdcch ||
           t.channel == PhyChannel::Mpdcch;
}

bool
Misjudged(const MtcTransmission& grant)
{
    return grant.decoded && grant.assumedRepetitions != grant.repetitions;
}

bool
MayMisjudge(const Settings& s)
{
    const RepetitionIndication way = s.repetitionIndication;
    return way == RepetitionIndication::None || way == RepetitionIndication::NominalFlag ||
           way == RepetitionIndication::DciSize;
}

bool
TouchesCentre(const Log& log, const Segment& segment)
{
    const int middle = 6 * log.settings.prbs;
    return 12 * segment.firstUnit < middle + 36 &&
           12 * (segment.firstUnit + segment.units) > middle - 36;
}

bool
TouchesCentre(const Log& log, const MtcTransmission& t)
{
    return std::any_of(t.occupancy.begin(), t.occupancy.end(), [&](const Segment& segment) {
        return TouchesCentre(log, segment);
    });
}

bool
IsCopySubframe(const Log& log, Subframe t)
{
    return (log.settings.pbchSubframes & 1 << t % 10) != 0;
}

Faults
Audit(const Log& whole)
{
    Faults faults;
    AuditRrc(whole, faults);
    AuditMobility(whole, faults);
    AuditPackets(whole, faults);
    const std::optional<Log> uncut = whole.Count(MobilityEvent::CellOff) > 0
                                         ? std::optional(WithoutCutExchanges(whole))
                                         : std::nullopt;
    const Log& log = uncut ? *uncut : whole;
    const bool cellsDiffer = std::any_of(log.own.begin(), log.own.end(), [](const auto& own) {
        return own.first.second == 0;
    });
    if (cellsDiffer)
    {
        for (uint32_t cellId = 0; cellId < log.epdcchSets.size(); ++cellId)
        {
            AuditAir(log.OfCell(cellId), faults);
        }
    }
    else
    {
        AuditAir(log, faults);
    }
    std::set<uint32_t> haveMoved;
    for (const MtcMobility& record : log.mobility)
    {
        haveMoved.insert(record.ueId.value_or(ANY_UE));
    }
    std::map<uint32_t, std::vector<const MtcTransmission*>> byUe;
    for (const MtcTransmission& t : log.transmissions)
    {
        // A cell may still be talking to a connection that the UE has left.
        const bool keepsConnection =
            (log.settings.access == Access::Connected || !IsCe(t)) && haveMoved.count(t.ueId) == 0;
        if (keepsConnection || DirectionOf(t.channel) == UPLINK || t.outcome != Outcome::Unheard)
        {
            byUe[t.ueId].push_back(&t);
        }
    }
    for (const auto& [ueId, own] : byUe)
    {
        AuditUe(log, own, faults);
    }
    return faults;
}

} // namespace ns3::mtc::test

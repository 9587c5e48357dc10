// SPDX-License-Identifier: GPL-2.0-only

// The features of Releases 14 to 16.

#include "mtc-auditor-frame.h"
#include "mtc-auditor-plan.h"
#include "mtc-auditor.h"

#include <cmath>
#include <map>
#include <set>

namespace ns3::mtc::test
{

namespace
{

bool
IsModeA(const Settings& s, const MtcTransmission& t)
{
    return s.UsesMpdcch() && IsCe(t) && t.ceLevel < 2;
}

bool
IsAmongSizes(int bits, std::initializer_list<int> sizes)
{
    return std::count(sizes.begin(), sizes.end(), bits) > 0;
}

/// The edt-TBS of a message 3, or 0 if it has no early data. Only such a message 3 has 328 bits or
/// more.
int
EarlyDataBitsOf(const Settings& s, const MtcTransmission& t)
{
    if (t.content != Content::Msg3 || t.tbsBits < 328 || !s.UsesMpdcch())
    {
        return 0;
    }
    std::set<int> sizes{328, 408, 504, 600, 712, 808, 936};
    sizes.insert(IsModeB(s, t) ? 456 : 1000);
    return *sizes.lower_bound(
        std::min(8 * ValueAt(s.earlyDataBytes, s.earlyDataSizes, t.ceLevel), *sizes.rbegin()));
}

/// The fields of formats 6-0 and 6-1 (TS 36.212 5.3.3.1.10 to 13), and what a DCI says in them.
void
AuditDci(const Log& log, const MtcTransmission& t, Faults& faults)
{
    const Settings& s = log.SettingsOf(t);
    const bool own = IsDedicated(log, t);
    const bool modeA = IsModeA(s, t);
    const bool fdd = s.tddConfig == FDD;
    const bool hasDelay = own && modeA && fdd && s.duplex == Duplex::HalfB &&
                          (s.dynamicAckDelay || s.harqAckBundling);
    const bool bundles = hasDelay && s.harqAckBundling;
    const bool manyDown = own && fdd && s.multiTbDownlink && s.harqProcesses > 1;
    const bool manyUp = own && s.multiTbUplink && s.harqProcesses > 1;
    const bool bundlesMany = manyDown && modeA && s.multiTbAckBundling;

    const int up =
        modeA ? 25 + 2 * !fdd + 2 * (own && s.extraPuschRepetitions) + 5 * manyUp : 15 + 4 * manyUp;
    const int down = modeA ? 26 + 3 * !fdd +
                                 (own && fdd && s.tenHarqProcesses && s.harqProcesses == 8) +
                                 3 * hasDelay + bundles + 5 * manyDown + 2 * bundlesMany
                           : 15 + 4 * manyDown;
    const int narrowband = int(std::ceil(std::log2(s.prbs / 6)));
    faults.Unless(t.dciBits == narrowband + (t.space == SearchSpace::Paging
                                                 ? 9
                                                 : std::max(up + 2 * (own && s.subPrb), down)),
                  t,
                  "not the size of its format");

    const bool isDownlink = t.content == Content::DlGrant;
    const bool isOfMode = modeA ? t.blocks % 2 == 0 && t.blocks <= 8 : t.blocks <= 4;
    faults.Unless(t.blocks == 1 || ((isDownlink ? manyDown : manyUp) && isOfMode),
                  t,
                  "more blocks than a DCI can schedule");
    const bool isInRange = s.dynamicAckDelay && s.ackDelayRange == 1
                               ? IsAmongSizes(t.ackDelay, {4, 5, 7, 9, 11, 13, 15, 17})
                               : t.ackDelay >= 4 && t.ackDelay <= 11;
    faults.Unless(hasDelay && isDownlink && t.blocks == 1 ? isInRange : t.ackDelay == 0,
                  t,
                  "not a HARQ-ACK delay of its range");
    faults.Unless(!t.isBundled || (t.blocks > 1 ? bundlesMany : bundles && t.repetitions == 1),
                  t,
                  "bundling that is not configured");
    const bool mayAnswerPur = t.space == SearchSpace::Access && s.connection == Procedure::Pur;
    faults.Unless(t.content == Content::UlAck ? mayAnswerPur || (own && s.uplinkHarqAck)
                                              : t.content != Content::Fallback || mayAnswerPur,
                  t,
                  "feedback that is not configured");
}

/// TS 36.213 Tables 8.1.6-1 to 3 and 8.6.2.
void
AuditSubPrb(const Log& log, const MtcTransmission& t, Faults& faults)
{
    const Settings& s = log.SettingsOf(t);
    const bool modeB = IsModeB(s, t);
    faults.Unless(s.subPrb && (IsDedicated(log, t) || t.content == Content::Pur),
                  t,
                  "sub-PRB allocation that is not configured");
    for (const Segment& segment : t.occupancy)
    {
        const bool isPlaced = segment.subcarriers == 2
                                  ? segment.firstSubcarrier % 3 == t.cellId % 2
                                  : IsAmongSizes(segment.subcarriers, {3, 6}) &&
                                        segment.firstSubcarrier % segment.subcarriers == 0;
        faults.Unless(isPlaced && segment.units == 1 &&
                          segment.firstSubcarrier + segment.subcarriers <= 12 &&
                          t.modulation == (segment.subcarriers == 2 ? 1 : 2),
                      t,
                      "not a set of subcarriers");
    }
    const bool hasSize =
        t.resourceUnits == 1
            ? !modeB && IsAmongSizes(t.tbsBits, {32, 56, 72, 104, 120, 144, 176, 224})
        : t.resourceUnits == 2
            ? IsAmongSizes(t.tbsBits, {88, 144, 176, 208, 224, 256, 328, 392})
            : t.resourceUnits == 4 &&
                  IsAmongSizes(t.tbsBits, {328, 408, 504, 600, 712, 808, 936, modeB ? 936 : 1000});
    faults.Unless(hasSize, t, "not a size of its resource units");
    faults.Unless(LengthOf(log, t) <= std::max(modeB ? 2048 : 32, t.repetitions),
                  t,
                  "too many passes");
}

void
AuditBlock(const Log& log, const MtcTransmission& t, Faults& faults)
{
    const Settings& s = log.SettingsOf(t);
    if (t.resourceUnits > 0 || t.occupancy[0].subcarriers > 0)
    {
        AuditSubPrb(log, t, faults);
    }
    const bool isRestricted = IsDedicated(log, t) && IsModeA(s, t) && s.extraPuschRepetitions;
    faults.Unless(!isRestricted || t.channel == PhyChannel::Pusch || t.repetitions == 1 ||
                      t.modulation == 2,
                  t,
                  "a repeated PDSCH that is not QPSK");
    if (const int granted = EarlyDataBitsOf(s, t); granted > 0)
    {
        faults.Unless(s.SendsEarlyData() && t.modulation == 2 &&
                          (t.tbsBits == granted || (s.smallEarlyData && t.tbsBits < granted)),
                      t,
                      "not a block of early data");
    }
    faults.Unless(t.reportedRepetitions == 0 || (s.qualityReport && IsFirstBlock(t.content)),
                  t,
                  "a quality report that is not configured");
    const MtcTransmission* grant = log.Find(t.causeId);
    faults.Unless(!grant || (t.part < grant->blocks &&
                             (!grant->isBundled || grant->blocks > 1 || t.repetitions == 1)),
                  t,
                  "not a block of its DCI");
}

/// One HARQ-ACK answers at most four blocks, and is an ACK only if the UE has decoded all that it
/// knows of.
void
AuditBundles(const Log& log, Faults& faults)
{
    using Place =
        std::tuple<uint32_t, uint16_t, Subframe>; // The UE, its RNTI and the HARQ-ACK's start
    std::map<Place, const MtcTransmission*> acks;
    std::map<uint64_t, int> lengths; // By the id of a DCI
    for (const MtcTransmission& t : log.Of(Content::Ack))
    {
        const MtcTransmission* cause = log.Find(t.causeId);
        if (t.isBundled && cause)
        {
            acks[{t.ueId, t.rnti, t.span.first}] = log.Find(t.id);
            lengths[cause->causeId] = t.repetitions;
        }
    }
    std::map<Place, std::vector<const MtcTransmission*>> bundles;
    for (const MtcTransmission& t : log.transmissions)
    {
        const MtcTransmission* grant =
            t.channel == PhyChannel::Pdsch ? log.Find(t.causeId) : nullptr;
        if (grant && grant->isBundled && t.outcome != Outcome::Unheard &&
            (grant->blocks == 1 || lengths.count(grant->id) > 0))
        {
            bundles[{t.ueId, t.rnti, Plan(log, t).AckStart(grant, t, lengths[grant->id])}]
                .push_back(&t);
        }
    }
    for (const auto& [place, blocks] : bundles)
    {
        const MtcTransmission& last = *blocks.back();
        const auto [ueId, rnti, due] = place;
        const auto ack = acks.find(place);
        const bool areDecoded = std::all_of(blocks.begin(),
                                            blocks.end(),
                                            [](const MtcTransmission* t) { return t->decoded; });
        faults.Unless(blocks.size() <= 4, last, "more than four blocks in a bundle");
        faults.Unless(ack == acks.end()
                          ? due + 8 * 40 >= log.end || MayHaveLeft(log, last, due + 8 * 40)
                          : areDecoded || !ack->second->ack,
                      last,
                      "a bundle without its true HARQ-ACK");
        const auto pending = std::distance(bundles.upper_bound({ueId, rnti, last.span.last}),
                                           bundles.upper_bound(place));
        faults.Unless(pending <= 3, last, "more than three bundles are pending");
    }
}

/// TS 36.211 6.11B and TS 36.213 17.
void
AuditWakeUp(const Log& log, const MtcTransmission& t, Faults& faults)
{
    const Settings& s = log.SettingsOf(t);
    int rmax = 1;
    while (rmax < std::min(s.PagingRmax(), 256))
    {
        rmax *= 2;
    }
    const int longest = std::max(rmax / std::array{32, 16, 8, 4}[s.wakeUpDuration], 1);
    Subframes window;
    for (Subframe u = t.nominalStart - s.wakeUpGap - 1; int(window.size()) < longest; --u)
    {
        if (s.validSubframes[u % s.validSubframes.size()] == '1' &&
            (KindOf(s, 0, u) == 'F' || KindOf(s, 0, u) == 'D'))
        {
            window.insert(window.begin(), u);
        }
    }
    const Subframes sent = SubframesOf(t);
    faults.Unless(
        s.wakeUpSignal && CountOf(Mask(t.repetitions)) == 1 && t.repetitions <= longest &&
            std::includes(window.begin(), window.begin() + t.repetitions, sent.begin(), sent.end()),
        t,
        "not in the window of the wake-up signal");
    // The highest boost is a factor of 3, which the standard rounds to 4.8 dB.
    faults.Unless(CountOf(UnitsOf(t)) == 2 && std::abs(t.boostDb - s.wakeUpBoost) < 0.03,
                  t,
                  "not the PRBs or the power of the wake-up signal");
    for (Subframe u : sent)
    {
        const bool hasBroadcast = u % 5 == 0 || IsCopySubframe(log, u);
        faults.Unless(!hasBroadcast || !TouchesCentre(log, t),
                      t,
                      "on the PBCH or the synchronisation signals");
    }
}

/// Until an RRC message brings another configuration, a UE sends on the same resources, whole
/// periods apart.
void
AuditPur(const Log& log, Faults& faults)
{
    std::map<uint32_t, const MtcTransmission*> previous;
    std::set<uint32_t> configured;
    for (const MtcTransmission& t : log.transmissions)
    {
        if (t.channel == PhyChannel::Pdsch && !t.common)
        {
            previous.erase(t.ueId);
            configured.insert(t.ueId);
        }
        if (t.content != Content::Pur || t.causeId != 0)
        {
            continue;
        }
        const Settings& s = log.SettingsOf(t);
        faults.Unless(s.connection == Procedure::Pur && configured.count(t.ueId) == 1,
                      t,
                      "PUR that was never configured");
        const MtcTransmission* before = std::exchange(previous[t.ueId], &t);
        faults.Unless(!before || (!s.purOneOccasion &&
                                  (t.span.first - before->span.first) % s.purPeriod == 0 &&
                                  UnitsOf(t) == UnitsOf(*before) && t.tbsBits == before->tbsBits),
                      t,
                      "not a PUR occasion");
    }
}

/// Only an answer to a page and the access of a connected UE may be at a barred level.
void
AuditBarredLevels(const Log& log, Faults& faults)
{
    std::set<uint32_t> exempt;
    for (const MtcAccess& access : log.accesses)
    {
        exempt.insert(access.step == AccessStep::Paged || access.step == AccessStep::Succeeded
                          ? access.ueId
                          : ANY_UE);
    }
    for (const MtcTransmission& t : log.On(PhyChannel::Prach))
    {
        const Settings& s = log.SettingsOf(t);
        faults.Unless(s.barredLevel == AUTO || !s.delayTolerant || t.ceLevel < s.barredLevel ||
                          exempt.count(t.ueId) == 1,
                      t,
                      "a preamble at a barred level");
    }
}

} // namespace

bool
IsDedicated(const Log& log, const MtcTransmission& t)
{
    const bool isOwn = IsGrant(t) ? t.space == SearchSpace::Own : t.content == Content::Data;
    return IsCe(t) && isOwn && !t.common && log.SettingsOf(t).HasStandardExchanges();
}

int
LargestBlockOf(const Log& log, const MtcTransmission& t)
{
    const Settings& s = log.SettingsOf(t);
    const bool isLarge = s.largePuschBlocks && t.channel == PhyChannel::Pusch && IsModeA(s, t) &&
                         IsDedicated(log, t);
    return isLarge && s.ceMaxBlockBits == 1000 ? 2984 : s.ceMaxBlockBits;
}

int
PassOf(const MtcTransmission& pusch)
{
    // TS 36.211 Table 5.2.3A-1
    const int subcarriers = pusch.occupancy[0].subcarriers;
    return pusch.resourceUnits * (subcarriers == 6 ? 2 : subcarriers == 3 ? 4 : 8);
}

int
LengthOf(const Log& log, const MtcTransmission& data)
{
    const auto roundedUp = [](double value, int step) {
        return step * int(std::ceil(value / step));
    };
    if (data.resourceUnits > 0)
    {
        return roundedUp(data.repetitions, PassOf(data));
    }
    const int granted = IsCe(data) ? EarlyDataBitsOf(log.SettingsOf(data), data) : 0;
    return data.tbsBits >= granted
               ? data.repetitions
               : std::min(roundedUp(double(data.repetitions) * data.tbsBits / granted,
                                    data.repetitions > 4 ? 4 : 1),
                          data.repetitions);
}

bool
IsEndedByAck(const Log& log, const MtcTransmission& pusch, Subframe next)
{
    return std::any_of(
        log.transmissions.begin(),
        log.transmissions.end(),
        [&](const MtcTransmission& ack) {
            if (ack.content != Content::UlAck || ack.ueId != pusch.ueId || !ack.decoded)
            {
                return false;
            }
            const Subframe end = Plan(log, ack).ControlEnd(ack, ack.repetitions);
            const Subframe stop = Follows(log.settings, 0, PhyChannel::Pusch, end, 4);
            return pusch.span.last < stop && stop <= next;
        });
}

Mask
RssAt(const Log& log, Subframe t)
{
    const Settings& s = log.settings;
    const auto counts = [&](Subframe u) {
        return s.validSubframes[u % s.validSubframes.size()] == '1' &&
               (KindOf(s, 0, u) == 'F' || KindOf(s, 0, u) == 'D');
    };
    if (log.rssPrbs == 0 || !counts(t))
    {
        return 0;
    }
    int before = 0;
    for (Subframe u = t - t % s.rssPeriod; u < t && before < log.rssDuration; ++u)
    {
        before += counts(u);
    }
    const bool hasBroadcast =
        t % 5 == 0 || (s.tddConfig != FDD && t % 5 == 1) || IsCopySubframe(log, t);
    return before < log.rssDuration &&
                   !(hasBroadcast &&
                     TouchesCentre(log, {{}, Grid::DlPrb, LowestOf(log.rssPrbs), 2}))
               ? log.rssPrbs
               : 0;
}

void
AuditLaterReleases(const Log& log, Faults& faults)
{
    for (const MtcTransmission& t : log.transmissions)
    {
        const Settings& s = log.SettingsOf(t);
        const bool isOwn =
            !t.common && (t.channel == PhyChannel::Mpdcch
                              ? t.space == SearchSpace::Own
                              : t.channel == PhyChannel::Pdsch && t.content == Content::Data);
        faults.Unless(t.fillsControlRegion ==
                          (s.lteControlRegion && s.UsesMpdcch() && IsCe(t) && isOwn),
                      t,
                      "not the first symbol that is configured");
        if (t.channel == PhyChannel::Mpdcch)
        {
            AuditDci(log, t, faults);
        }
        else if (t.channel == PhyChannel::Mwus)
        {
            AuditWakeUp(log, t, faults);
        }
        else if (IsCe(t) && IsData(t.content))
        {
            AuditBlock(log, t, faults);
        }
    }
    AuditBundles(log, faults);
    AuditPur(log, faults);
    AuditBarredLevels(log, faults);
}

} // namespace ns3::mtc::test

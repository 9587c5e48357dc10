// SPDX-License-Identifier: GPL-2.0-only

// Changes of cell, failures, outages and removals.

#include "mtc-auditor.h"

#include <algorithm>
#include <set>

namespace ns3::mtc::test
{

namespace
{

/// What the records so far say of one UE.
struct Course
{
    std::set<uint32_t> reportedCells; ///< Those that it has asked for since its last handover
    bool hasFailed{
        false}; ///< Whether its link or its handover has failed since it last had a connection
    bool isOutOfCoverage{false};
    Subframe removedAt{NEVER};
};

void
AuditEvent(const MtcMobility& record, Course& course, Faults& faults)
{
    const auto unless = [&](bool holds, const char* fault) {
        if (!holds)
        {
            faults.push_back(Text(fault,
                                  ": ",
                                  Word(record.event),
                                  " of UE ",
                                  *record.ueId,
                                  " at ",
                                  record.timeS,
                                  " s"));
        }
    };
    unless(course.removedAt == NEVER, "an event of a UE that was removed");
    unless(!record.isPingPong || record.event == MobilityEvent::Handover,
           "a ping-pong that is no handover");
    switch (record.event)
    {
    case MobilityEvent::MeasurementReport:
        course.reportedCells.insert(record.cellId);
        break;
    case MobilityEvent::Handover:
    case MobilityEvent::CeLevelChange:
        unless(std::exchange(course.reportedCells, {}).count(record.cellId) > 0,
               "a handover to a cell that the UE has not reported");
        unless((record.fromCellId == record.cellId) ==
                   (record.event == MobilityEvent::CeLevelChange),
               "the wrong kind of handover");
        // TS 36.133 5.1.2.1 and 5.5.2.1
        unless(record.interruptionS >= 0.035, "a handover faster than the UE can retune");
        break;
    case MobilityEvent::HandoverFailure:
    case MobilityEvent::RadioLinkFailure:
        course.hasFailed = true;
        break;
    case MobilityEvent::Reestablishment:
        unless(std::exchange(course.hasFailed, false), "a re-establishment without a failure");
        unless(record.interruptionS > 0, "a recovery without an interruption");
        break;
    case MobilityEvent::Selection:
    case MobilityEvent::Reselection:
        unless(record.fromCellId && record.fromCellId != record.cellId,
               "a change to the same cell");
        break;
    case MobilityEvent::CoverageLost:
    case MobilityEvent::CoverageFound:
        unless(std::exchange(course.isOutOfCoverage, !course.isOutOfCoverage) ==
                   (record.event == MobilityEvent::CoverageFound),
               "coverage lost or found twice");
        break;
    case MobilityEvent::Removal:
        course.removedAt = SubframeOf(record);
        break;
    default:
        break;
    }
}

/// The outages of each cell that has any.
std::map<uint32_t, std::vector<Span>>
OutagesOf(const Log& log)
{
    std::map<uint32_t, std::vector<Span>> outages;
    for (const MtcMobility& record : log.Of(MobilityEvent::CellOff))
    {
        outages[record.cellId] = log.OutagesOf(record.cellId);
    }
    return outages;
}

} // namespace

void
AuditMobility(const Log& log, Faults& faults)
{
    std::vector<Course> courses(log.ues.size());
    for (const MtcAttachment& ue : log.ues)
    {
        courses.at(ue.ueId).isOutOfCoverage = ue.refusal == DropCause::OutOfCoverage;
    }
    for (const MtcMobility& record : log.mobility)
    {
        if (record.ueId)
        {
            AuditEvent(record, courses.at(*record.ueId), faults);
        }
    }
    auto outages = OutagesOf(log);
    for (const MtcTransmission& t : log.transmissions)
    {
        const bool isUplink = DirectionOf(t.channel) == UPLINK;
        const std::vector<Span>& own = outages[t.cellId];
        faults.Unless(!t.isCutOff || (!t.decoded && !own.empty() && own.back().first > t.span.last),
                      t,
                      "cut off, but by no outage");
        for (Span outage : own)
        {
            faults.Unless(isUplink ? !t.decoded || !outage.Contains({t.span.last, t.span.last + 1})
                                   : !outage.Overlaps(t.span),
                          t,
                          "a cell that is off sends or receives");
        }
        // A preamble is put on the air as soon as the UE has chosen its occasion.
        const bool takesPart = isUplink ? t.channel != PhyChannel::Prach : t.decoded && !t.common;
        faults.Unless(!takesPart || t.span.first <= courses.at(t.ueId).removedAt,
                      t,
                      "a UE that was removed sends or receives");
    }
}

bool
MayHaveLeft(const Log& log, const MtcTransmission& t, Subframe until)
{
    return std::any_of(log.mobility.begin(), log.mobility.end(), [&](const MtcMobility& record) {
        const bool endsContext =
            record.ueId ? record.ueId == t.ueId && record.event == MobilityEvent::Removal
                        : record.cellId == t.cellId && record.event == MobilityEvent::CellOff;
        return endsContext &&
               Span{t.span.last, until}.Contains({SubframeOf(record), SubframeOf(record)});
    });
}

Log
WithoutCutExchanges(const Log& log)
{
    auto outages = OutagesOf(log);
    Log left = log;
    left.transmissions.clear();
    std::set<uint64_t> cut;
    for (const MtcTransmission& t : log.transmissions)
    {
        // An acknowledgement may answer a signal that was never sent.
        const bool lacksCause = t.causeId == 0 ? t.content == Content::Ack : !log.Find(t.causeId);
        const bool followsOutage =
            !outages[t.cellId].empty() && outages[t.cellId][0].first <= t.span.first;
        if (t.isCutOff || cut.count(t.causeId) > 0 || (lacksCause && followsOutage))
        {
            cut.insert(t.id);
        }
        else
        {
            left.transmissions.push_back(t);
        }
    }
    return left;
}

} // namespace ns3::mtc::test

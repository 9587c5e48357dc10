// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_AUDITOR_H
#define MTC_AUDITOR_H

#include "mtc-test-log.h"

#include "ns3/mtc-error.h"

namespace ns3::mtc::test
{

/// What the auditor found, a line each.
struct Faults : std::vector<std::string>
{
    void Unless(bool holds, const MtcTransmission& t, const char* fault)
    {
        if (!holds)
        {
            push_back(Text(fault,
                           ": ",
                           Word(t.channel),
                           ' ',
                           Word(t.content),
                           ' ',
                           t.id,
                           " of UE ",
                           t.ueId,
                           " in ",
                           Runs(t)));
        }
    }
};

/**
 * Checks a run from its trace records and settings alone. The auditor states the rules afresh,
 * subframe by subframe, and calls none of the model's. It judges each transmission by the settings
 * of its cell and of its UE's class.
 */
Faults Audit(const Log& log);

/// Its parts for the air. All cells that have transmissions in `log` must have its base settings.
///@{
void AuditTiming(const Log& log, Faults& faults);
void AuditControl(const Log& log, Faults& faults);
void AuditPucch(const Log& log, Faults& faults);
void AuditResources(const Log& log, Faults& faults);
void AuditLteM(const Log& log, Faults& faults);
void AuditAccess(const Log& log, Faults& faults);
void AuditLaterReleases(const Log& log, Faults& faults);
///@}

/// Checks that each UE goes from one RRC state to the next by a legal transition.
void AuditRrc(const Log& log, Faults& faults);

/// Checks the order of each UE's mobility events, and that cells that are off and UEs that were
/// removed are silent.
void AuditMobility(const Log& log, Faults& faults);
/// Whether the UE of `t` may have lost its context in that cell between `t` and subframe `until`.
bool MayHaveLeft(const Log& log, const MtcTransmission& t, Subframe until);
/// The log without the exchanges that were cut short because their cell was switched off.
Log WithoutCutExchanges(const Log& log);

/// One number for each carrier of each cell.
uint32_t GridOf(const MtcTransmission& t);
bool IsCe(const MtcTransmission& t);
bool IsGrant(const MtcTransmission& t);
bool IsModeB(const Settings& s, const MtcTransmission& t);
/// The PRBs that the PRACHs of all CE levels have in a subframe.
Mask PrachAt(const Log& log, Subframe t);

/// The first subframe that counts as a control bundle's, sent or not.
inline Subframe
StartOf(const MtcTransmission& grant)
{
    return grant.channel == PhyChannel::Mpdcch ? grant.nominalStart : grant.span.first;
}

/// The number of an MPDCCH's first ECCE; -1 if it is not within one narrowband.
int EcceInNarrowband(const Log& log, const Segment& segment);

/// The PRBs of subframe `u` that system information or the PRACH keep from the channel of `t`.
Mask ReservedAt(const Log& log, const MtcTransmission& t, Subframe u);

/// Takes out the subframes that a bundle has left to those.
void DropYielded(const Log& log, const MtcTransmission& t, std::vector<Subframe>& subframes);
/// Whether a DCI or a block of an LTE-M UE follows what RRC has configured for its connection.
bool IsDedicated(const Log& log, const MtcTransmission& t);

/// The largest transport block that a CE UE may have in `t`.
int LargestBlockOf(const Log& log, const MtcTransmission& t);

/// The subframes that count for a block. They differ from its repetitions with sub-PRB allocation
/// and with a smaller block of early data.
int LengthOf(const Log& log, const MtcTransmission& data);

/// The subframes of one pass of a sub-PRB PUSCH.
int PassOf(const MtcTransmission& pusch);

/// Whether a HARQ-ACK on the MPDCCH has made the UE leave out subframe `next` of a PUSCH, and none
/// before it.
bool IsEndedByAck(const Log& log, const MtcTransmission& pusch, Subframe next);

/// The PRBs of the resynchronisation signal in a subframe, unless it meets system information.
Mask RssAt(const Log& log, Subframe t);

/// Whether the UE decoded a grant and took it for one of another length.
bool Misjudged(const MtcTransmission& grant);
/// Whether a UE with these settings can do so.
bool MayMisjudge(const Settings& s);
/// Whether it has a PRB that the central 72 subcarriers touch.
bool TouchesCentre(const Log& log, const MtcTransmission& t);
bool TouchesCentre(const Log& log, const Segment& segment);
bool IsCopySubframe(const Log& log, Subframe t);

} // namespace ns3::mtc::test

#endif // MTC_AUDITOR_H

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-records.h"

namespace ns3::mtc
{

namespace
{

template <typename Enum>
const char*
Pick(Enum value, std::initializer_list<const char*> words)
{
    return words.begin()[size_t(value)];
}

} // namespace

const char*
Word(PhyChannel value)
{
    return Pick(value,
                {"pdcch",
                 "pdsch",
                 "pusch",
                 "pucch",
                 "phich",
                 "epdcch",
                 "mpdcch",
                 "prach",
                 "mwus",
                 "pbch",
                 "pcfich"});
}

const char*
Word(Content value)
{
    return Pick(value,
                {"dl_grant",
                 "ul_grant",
                 "data",
                 "ack",
                 "sr",
                 "control_ack",
                 "activation",
                 "release",
                 "preamble",
                 "rar",
                 "msg3",
                 "msg4",
                 "paging",
                 "pur",
                 "wake_up",
                 "ul_ack",
                 "fallback"});
}

const char*
Word(Outcome value)
{
    return Pick(value, {"decoded", "failed", "unheard", "collided"});
}

const char*
Word(Collider value)
{
    return Pick(value, {"normal", "ce", "pbch"});
}

const char*
Word(Fate value)
{
    return Pick(value, {"pending", "delivered", "dropped"});
}

const char*
Word(DropCause value)
{
    return Pick(value,
                {"none",
                 "queue_full",
                 "retries",
                 "no_grant",
                 "out_of_coverage",
                 "cell_full",
                 "access",
                 "unreachable",
                 "battery",
                 "removed",
                 "no_route",
                 "multicast"});
}

const char*
Word(AccessStep value)
{
    return Pick(value,
                {"started",
                 "barred",
                 "no_response",
                 "contention_lost",
                 "succeeded",
                 "failed",
                 "released",
                 "lost",
                 "no_room",
                 "cell_full",
                 "paged",
                 "rejected",
                 "deferred",
                 "pur_configured",
                 "pur_refused",
                 "pur_sent",
                 "pur_failed",
                 "pur_invalid"});
}

const char*
Word(Blocker value)
{
    return Pick(value, {"cce", "prb", "pucch", "phich", "ce_share", "pbch", "power"});
}

const char*
Word(RrcState value)
{
    constexpr const char* WORDS[] = {"IDLE_CAMPED_NORMALLY",
                                     "IDLE_ACCESS_BARRED",
                                     "IDLE_RANDOM_ACCESS",
                                     "CONNECTING",
                                     "CONNECTED_NORMALLY",
                                     "LEAVING",
                                     "CONNECTED_HANDOVER",
                                     "CONNECTED_REESTABLISHING"};
    return WORDS[size_t(value)];
}

const char*
Word(MobilityEvent value)
{
    return Pick(value,
                {"selection",
                 "reselection",
                 "tracking_area_update",
                 "coverage_lost",
                 "coverage_found",
                 "measurement_report",
                 "handover",
                 "ce_level_change",
                 "handover_failure",
                 "out_of_sync",
                 "radio_link_failure",
                 "reestablishment",
                 "reconnection",
                 "removal",
                 "cell_off",
                 "cell_on"});
}

const char*
Word(RrcMessage value)
{
    constexpr const char* WORDS[] = {"RRCConnectionRequest",
                                     "RRCConnectionSetup",
                                     "RRCConnectionSetupComplete",
                                     "RRCConnectionReconfiguration",
                                     "RRCConnectionReconfigurationComplete",
                                     "RRCConnectionResume",
                                     "RRCConnectionResumeComplete",
                                     "RRCConnectionRelease",
                                     "none",
                                     "MeasurementReport",
                                     "RRCConnectionReconfiguration with mobilityControlInfo",
                                     "RRCConnectionReconfigurationComplete",
                                     "RRCConnectionReestablishmentRequest",
                                     "RRCConnectionReestablishment",
                                     "RRCConnectionReestablishmentComplete",
                                     "RRCConnectionReestablishmentReject",
                                     "RRCConnectionReject",
                                     "C-RNTI MAC control element"};
    return WORDS[size_t(value)];
}

const char*
Word(Grid value)
{
    return Pick(value, {"cce", "dl_prb", "ul_prb", "ecce", "phich", "pucch", "preamble"});
}

const char*
Word(Direction value)
{
    return Pick(value, {"dl", "ul"});
}

const char*
KindWord(bool ce)
{
    return Word(ce ? Collider::Ce : Collider::Normal);
}

} // namespace ns3::mtc

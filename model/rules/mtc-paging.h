// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_PAGING_H
#define MTC_PAGING_H

#include "mtc-cell-rules.h"
#include "mtc-drx.h"

namespace ns3::mtc
{

/// Which of `count` paging narrowbands a UE monitors (TS 36.304 7.1).
int PagingNarrowbandOf(const Settings& settings, uint32_t ueId, int count);

/// The bits of a paging message with that many S-TMSIs, by the ASN.1 of TS 36.331. In LTE-M they
/// are rounded up to a size of DCI format 6-2 (TS 36.213 Table 7.1.7.2.3-1).
/// \param announcesEarlyData whether it has the extension of Release 16 with the flag mt-EDT
int PagingBits(const Settings& settings, int records, bool announcesEarlyData = false);

/// The group of the wake-up signal that a UE is in, in a cell with `count` paging narrowbands
/// (TS 36.304 7.5).
int WakeUpGroupOf(const Settings& settings, uint32_t ueId, int count);
/// The most UEs that one paging message can name.
int MaxPagingRecords(const Settings& settings);

/// When a UE in RRC_IDLE monitors paging. Both the UE and the network know this schedule.
struct IdleSchedule
{
    /// What a UE does in an interval in order to monitor paging.
    struct Use
    {
        int64_t awake{0}; ///< Subframes not in deep sleep
        int64_t occasions{0};
        int64_t wakings{0}; ///< How often the UE wakes from deep sleep
    };

    /// The first paging occasion from `from` on, or NEVER if there is none.
    Subframe NextPaging(Subframe from) const;
    /// The UE's activity from `from` up to but not including `to`.
    Use Between(Subframe from, Subframe to) const;

    const Settings& settings;
    Sleep mode;
    uint32_t ueId;
    /// In power saving mode, the subframe from which the UE cannot be paged.
    Subframe reachableUntil;
};

} // namespace ns3::mtc

#endif // MTC_PAGING_H

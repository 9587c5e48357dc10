// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_SCHEDULE_H
#define MTC_UE_SCHEDULE_H

#include "mtc-timing.h"

#include <vector>

namespace ns3::mtc
{

/// What a UE does in a span of subframes. `Request` is a scheduling request.
enum class Activity : uint8_t
{
    DlGrant,
    UlGrant,
    NoGrant,      ///< The UE does not monitor its search space
    NoUlGrantEnd, ///< No uplink grant may end here
    Pdsch,
    Phich,
    Pusch,
    Ack,
    Request,
};

/// When one UE transmits and receives. The UE has one of these, and the eNB has its own copy, which
/// differs if the UE has missed a DCI.
class UeSchedule
{
  public:
    /// Whose copy of the schedule this is.
    enum Keeper
    {
        ENB,
        UE
    };

    UeSchedule(const CeLevelConfig& coverage, Keeper keeper)
        : m_scheme(coverage.scheme),
          m_ce(coverage.level != NO_LEVEL),
          m_mergesAcks(coverage.mode == CeMode::None || coverage.controlCounts.back() == 1),
          m_keeper(keeper)
    {
    }

    /// Keeps what is planned, and follows the scheme of `coverage` from now on.
    void Reconfigure(const CeLevelConfig& coverage)
    {
        m_scheme = coverage.scheme;
    }

    /// Whether the UE can do this in addition to everything that is already planned.
    bool Admits(Activity activity, Span span) const;
    /// Whether the UE can receive a DCI in `span`.
    bool AdmitsControl(const Grant& grant, Span span) const;
    /// Whether the UE can carry out a whole exchange, which may displace a scheduling request.
    bool Admits(const Grant& grant, const Timeline& timeline) const;
    /// A subframe at or after `from` before which the UE cannot receive the start of a DCI.
    Subframe MonitorsFrom(Subframe from) const;

    void Add(Activity activity, Span span);
    void Add(const Grant& grant, const Timeline& timeline);
    /// Forgets what can no longer clash with anything from `t` on.
    void ForgetBefore(Subframe t);

    /// The number of subframes of `span` in which the UE sends nothing and receives only DCIs.
    int SpareSubframes(Span span) const;

  private:
    struct Entry
    {
        Span span;
        Activity activity;
        /// DCIs or PDSCHs with different values, as on different carriers, can be received at once.
        int lane{0};
        bool hasSeveralBlocks{false}; ///< Whether it is the data of a DCI that schedules several
        bool isBundled{false};        ///< Whether it is a HARQ-ACK that other blocks may share
    };

    bool Admits(Entry wanted) const;
    static Entry ControlEntry(const Grant& grant, Span span);

    using Entries = boost::container::small_vector<Entry, 5>;

    Entries EntriesOf(const Grant& grant, const Timeline& timeline) const;
    /// Adds the subframes in which a UE with one HARQ process does not monitor its search space.
    void AddMonitoringGaps(Direction direction, const Timeline& timeline, Entries& entries) const;
    bool Clash(const Entry& a, const Entry& b) const;
    /// Clash() for two entries that are known to overlap or to lie within the guard time.
    bool ClashNearby(Entry a, Entry b) const;

    const Settings* m_scheme;
    bool m_ce;
    /// Whether simultaneous HARQ-ACKs go in one signal, which they do not with a repeated MPDCCH
    /// (TS 36.213 10.1.3).
    bool m_mergesAcks;
    Keeper m_keeper;
    std::vector<Entry> m_entries;
};

} // namespace ns3::mtc

#endif // MTC_UE_SCHEDULE_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_UE_SCHEDULE_H
#define MTC_UE_SCHEDULE_H

#include "mtc-timing.h"

#include <vector>

namespace ns3::mtc
{

enum class Activity : uint8_t
{
    DlGrant,
    UlGrant,
    NoGrant,      ///< The UE does not monitor
    NoUlGrantEnd, ///< No uplink grant may end here
    Pdsch,
    Phich,
    Pusch,
    Ack,
    Request,
};

/// When one UE sends and receives. The UE keeps one, and the eNB keeps its own idea of it.
class UeSchedule
{
  public:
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

    /// Whether the UE can do this beside all that it already has to.
    bool Admits(Activity activity, Span span) const;
    /// Whether it can hear a control bundle in `span`.
    bool AdmitsControl(const Grant& grant, Span span) const;
    /// The same for an exchange, which may displace a request.
    bool Admits(const Grant& grant, const Timeline& timeline) const;
    /// No grant can start from `from` until then.
    Subframe MonitorsFrom(Subframe from) const;

    void Add(Activity activity, Span span);
    void Add(const Grant& grant, const Timeline& timeline);
    /// Forgets what can no longer clash with anything from `t` on.
    void ForgetBefore(Subframe t);

    /// The subframes of `span` in which the UE sends nothing, and receives nothing but control.
    int SpareSubframes(Span span) const;

  private:
    struct Entry
    {
        Span span;
        Activity activity;
        int lane{0}; ///< Grants and PDSCH in different lanes can be received at once
    };

    bool Admits(Entry wanted) const;
    static Entry ControlEntry(const Grant& grant, Span span);

    using Entries = boost::container::small_vector<Entry, 5>;

    Entries EntriesOf(const Grant& grant, const Timeline& timeline) const;
    void AddDeafness(Direction direction, const Timeline& timeline, Entries& entries) const;
    bool Clash(const Entry& a, const Entry& b) const;
    bool ClashNearby(Entry a, Entry b) const;

    const Settings* m_scheme;
    bool m_ce;
    bool m_mergesAcks; ///< Not with a repeated MPDCCH (TS 36.213 10.1.3)
    Keeper m_keeper;
    std::vector<Entry> m_entries;
};

} // namespace ns3::mtc

#endif // MTC_UE_SCHEDULE_H

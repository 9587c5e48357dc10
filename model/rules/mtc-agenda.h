// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_AGENDA_H
#define MTC_AGENDA_H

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

inline Activity
GrantActivity(Direction direction)
{
    return direction == DOWNLINK ? Activity::DlGrant : Activity::UlGrant;
}

/// When one UE sends and receives. The UE keeps one, and the eNB keeps its own idea of it.
class Agenda
{
  public:
    enum Keeper
    {
        ENB,
        UE
    };

    Agenda(const Coverage& coverage, Keeper keeper)
        : m_scheme(coverage.scheme),
          m_ce(coverage.level != NO_LEVEL),
          m_keeper(keeper)
    {
    }

    /// Whether the UE can do this beside all that it already has to.
    bool Admits(Activity activity, Span span) const;
    /// The same for an exchange, which may displace a request.
    bool Admits(Direction direction, const Timeline& timeline) const;
    /// No grant can start from `from` until then.
    Subframe MonitorsFrom(Subframe from) const;

    void Add(Activity activity, Span span);
    void Add(Direction direction, const Timeline& timeline);
    /// Forgets what can no longer clash with anything from `t` on.
    void ForgetBefore(Subframe t);

  private:
    struct Entry
    {
        Span span;
        Activity activity;
    };

    using Entries = boost::container::small_vector<Entry, 5>;

    Entries EntriesOf(Direction direction, const Timeline& timeline) const;
    void AddDeafness(Direction direction, const Timeline& timeline, Entries& entries) const;
    bool Clash(Entry a, Entry b) const;

    const Settings* m_scheme;
    bool m_ce;
    Keeper m_keeper;
    std::vector<Entry> m_entries;
};

} // namespace ns3::mtc

#endif // MTC_AGENDA_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_AGENDA_H
#define MTC_AGENDA_H

#include "mtc-timing.h"

#include <vector>

namespace ns3::mtc
{

enum class Activity : uint8_t
{
    Control,
    NoControl, ///< The UE does not monitor
    Pdsch,
    Phich,
    Pusch,
    Ack,
    Request,
};

/// When one UE sends and receives. The UE keeps one, and the eNB keeps its own idea of it.
class Agenda
{
  public:
    explicit Agenda(const Coverage& coverage)
        : m_coverage(&coverage)
    {
    }

    /// Whether the UE can do this beside all that it already has to.
    bool Admits(Activity activity, Span span) const;
    bool Admits(Direction direction, const Timeline& timeline) const;

    /// The first subframe from `from` on in which the UE monitors.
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

    using Entries = boost::container::small_vector<Entry, 4>;

    Entries EntriesOf(Direction direction, const Timeline& timeline) const;
    bool Clash(Entry a, Entry b) const;

    const Coverage* m_coverage;
    std::vector<Entry> m_entries;
};

} // namespace ns3::mtc

#endif // MTC_AGENDA_H

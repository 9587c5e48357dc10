// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-frame.h"

#include <algorithm>

namespace ns3::mtc
{

void
Bundle::Append(Span span)
{
    if (!Empty() && Last() + 1 == span.first)
    {
        m_runs.back().last = span.last;
    }
    else
    {
        m_runs.push_back(span);
    }
}

int
Bundle::Count() const
{
    int64_t count = 0;
    for (Span run : m_runs)
    {
        count += run.Length();
    }
    return int(count);
}

Bundle
Bundle::Head(int count) const
{
    Bundle head;
    for (auto run = m_runs.begin(); run != m_runs.end() && count > 0; count -= int(run++->Length()))
    {
        head.m_runs.push_back({run->first, std::min(run->last, run->first + count - 1)});
    }
    return head;
}

Usable::Usable(const std::string& bitmap)
{
    for (int t = 0; t < CYCLE; ++t)
    {
        m_nth[m_before[t]] = t;
        m_before[t + 1] = m_before[t] + (bitmap[t % bitmap.size()] == '1');
    }
}

Usable
Usable::Without(int perFrame) const
{
    return Where([=](int t) { return !(perFrame >> t % 10 & 1); });
}

int
Usable::Period() const
{
    for (int period = 1;; ++period)
    {
        bool repeats = true;
        for (int t = 0; t < CYCLE; ++t)
        {
            repeats = repeats && Has(t) == Has(t + period);
        }
        if (repeats)
        {
            return period;
        }
    }
}

int64_t
Usable::Before(Subframe t) const
{
    return t / CYCLE * m_before[CYCLE] + m_before[t % CYCLE];
}

Subframe
Usable::Next(Subframe from, int64_t skip) const
{
    if (m_before[CYCLE] == CYCLE)
    {
        return from + skip;
    }
    const int64_t rank = Before(from) + skip;
    return rank / m_before[CYCLE] * CYCLE + m_nth[rank % m_before[CYCLE]];
}

Bundle
Usable::Take(Subframe from, int count) const
{
    Bundle all;
    all.Append({from, Next(from, count - 1)});
    if (m_before[CYCLE] < CYCLE)
    {
        all = all.Where([this](Subframe t) { return Has(t); });
    }
    return all;
}

int64_t
Usable::LongestWait(int count) const
{
    int64_t longest = 0;
    for (Subframe from = 0; from < CYCLE; ++from)
    {
        longest = std::max(longest, Next(from, count - 1) - from + 1);
    }
    return longest;
}

} // namespace ns3::mtc

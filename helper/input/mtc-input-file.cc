// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-input-file.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-options.h"

#include <iostream>

namespace ns3
{

void
MtcInputReport::PrintWarnings() const
{
    for (const std::string& warning : warnings)
    {
        mtc::Warn(warning);
    }
}

void
MtcInputReport::PrintNotes() const
{
    for (const std::string& note : notes)
    {
        std::cout << mtc::OneLine(note) << '\n';
    }
    std::cout << (notes.empty() ? "" : "\n") << std::flush;
}

namespace mtc
{

std::string
Counted(size_t count, const std::string& noun)
{
    return Text(count, ' ', noun, count == 1 ? "" : "s");
}

void
RowCount::Add(size_t line)
{
    constexpr size_t SHOWN = 5;
    if (m_count++ < SHOWN)
    {
        m_first.push_back(line);
    }
}

std::string
RowCount::Places(const std::string& unit) const
{
    return Text(unit,
                m_count == 1 ? " " : "s ",
                Join(m_first, ", ", Text<size_t>),
                m_count > m_first.size() ? Text(" and ", m_count - m_first.size(), " more") : "");
}

} // namespace mtc

} // namespace ns3

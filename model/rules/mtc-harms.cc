// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-error.h"
#include "mtc-warnings.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

bool
HasSeveralControlCounts(const Settings& s)
{
    return std::any_of(s.controlRepetitions.begin(),
                       s.controlRepetitions.end(),
                       [](const Counts& counts) { return counts.size() > 1; });
}

} // namespace

const std::vector<Harm>&
Harms()
{
    static const std::vector<Harm> harms{
        {"RepetitionIndication",
         "`None`, with several control counts",
         "a device that decodes its grant early looks for the data in the wrong subframes, and "
         "loses it",
         [](const CellRules& c) {
             return c.settings.repetitionIndication == RepetitionIndication::None &&
                    HasSeveralControlCounts(c.settings);
         }},
        {"ControlDataCollision",
         "`Ignore`, with one HARQ process",
         "grants that are sent during a device's PDSCH go unheard",
         [](const CellRules& c) {
             return c.settings.controlDataCollision == ControlDataCollision::Ignore &&
                    c.settings.harqProcesses == 1;
         }},
        {"PbchCollision",
         "`Ignore`, with copies of the PBCH",
         "data collides with the copies of the PBCH, and some of it is lost",
         [](const CellRules& c) {
             return c.settings.pbchCollision == PbchCollision::Ignore &&
                    c.settings.pbchSubframes != 0;
         }},
        {"PucchLookAhead",
         "`false`",
         "acknowledgements may collide on the PUCCH, and blocks that had arrived are sent again",
         [](const CellRules& c) { return !c.settings.pucchLookAhead; }},
    };
    return harms;
}

std::vector<std::string>
HarmWarnings(const CellRules& cell)
{
    std::vector<std::string> warnings;
    for (const Harm& harm : Harms())
    {
        if (harm.holds(cell))
        {
            const auto quote = [&](const std::string& name) { return Quote(cell.settings, name); };
            warnings.push_back(
                Text("with ", Join(Split(harm.settings, ' '), " and ", quote), ", ", harm.outcome));
        }
    }
    return warnings;
}

} // namespace ns3::mtc

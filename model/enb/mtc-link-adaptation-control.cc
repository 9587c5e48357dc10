// SPDX-License-Identifier: GPL-2.0-only

// The length and aggregation level of control.

#include "mtc-link-adaptation.h"
#include "mtc-verdicts.h"

#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-search-space.h"

#include <algorithm>

namespace ns3::mtc
{

LinkAdaptation::Trial
LinkAdaptation::ControlTrial(Direction direction,
                             bool onEpdcch,
                             int aggregation,
                             int repetitions,
                             std::optional<Room> room) const
{
    const EpdcchDmrs dmrs = m_ue->cell->settings.epdcchDmrs;
    Block block{ControlChannel(*m_ue, onEpdcch),
                DciBits(*m_ue, direction, repetitions, onEpdcch),
                2,
                m_ue->coverage->rxAntennas};
    block.dmrsEnergy = DmrsEnergy(dmrs);
    room = room ? room : m_margins->rooms.Usual(*m_ue, block.channel, repetitions);
    block.window = Rounded(room->window);
    const Carrier& carrier = m_ue->cell->At(StartCfi(*m_ue, true, m_ue->coverage->cfi));
    double elements =
        onEpdcch ? room->share * EcceElements(dmrs, carrier.elementsPerPrb) : ELEMENTS_PER_CCE;
    // A short MPDCCH may lie wholly in subframes that the PBCH or the uplink cuts into.
    if (block.channel == PhyChannel::Mpdcch && repetitions < 4)
    {
        elements = std::min(elements, EcceElements(dmrs, m_ue->coverage->leanestPrb));
    }
    return {block, 1, repetitions, aggregation * elements, Sinr(block.channel, 1, repetitions)};
}

/// Visits the levels that the UE monitors at one count, until `visit` is content on each channel.
template <typename Visit>
void
LinkAdaptation::ForLevels(Direction direction, SearchSpace space, int count, Visit visit) const
{
    Grant grant;
    grant.space = space;
    grant.controlRepetitions = count;
    for (bool onEpdcch : {false, true})
    {
        grant.onEpdcch = onEpdcch;
        for (size_t i = 0; i < AGGREGATIONS.size() && m_ue->Monitors(onEpdcch); ++i)
        {
            if (CandidateCount(*m_ue, grant, AGGREGATIONS[i]) > 0 &&
                visit(onEpdcch,
                      AGGREGATIONS[i],
                      ControlTrial(direction, onEpdcch, AGGREGATIONS[i], count)))
            {
                break;
            }
        }
    }
}

bool
LinkAdaptation::AvoidsMisjudging(int count) const
{
    const Coverage& c = *m_ue->coverage;
    // Without any indication the eNB takes no care either, as that setting is there to show harm.
    return m_ue->Scheme().repetitionIndication != RepetitionIndication::None &&
           std::any_of(c.controlCounts.begin(), c.controlCounts.end(), [&](int earlier) {
               return earlier < count && AssumedCount(c, count, earlier) != count;
           });
}

LinkAdaptation::Risks
LinkAdaptation::RisksOf(const Trial& trial) const
{
    const Coverage& c = *m_ue->coverage;
    const Settings& s = m_ue->cell->settings;
    const int sent = trial.repetitions;
    // The SINR of the trial is the least that is likely. The UE may well have this much more.
    // Fades go deeper below the mean than they rise above it.
    const Db range = std::max(1.5 * m_margins->Of(trial.block.channel, true, sent) +
                                  4 * s.measurementError + m_underrating,
                              0.0);
    constexpr std::array WEIGHTS{0.1, 0.25, 0.3, 0.25, 0.1};
    Risks risks;
    for (size_t point = 0; point < WEIGHTS.size(); ++point)
    {
        Trial head = trial;
        head.sinr += range * double(point) / (WEIGHTS.size() - 1);
        double undecoded = 1;
        for (int i = 0; i <= IndexOf(c.controlCounts, sent); ++i)
        {
            head.repetitions = c.controlCounts[i];
            head.block.window = std::min<double>(trial.block.window, head.repetitions);
            const double decoded = undecoded - std::min(undecoded, head.ErrorRate());
            undecoded -= decoded;
            risks.misjudged +=
                AssumedCount(c, sent, head.repetitions) != sent ? WEIGHTS[point] * decoded : 0;
        }
        risks.missed += WEIGHTS[point] * undecoded;
    }
    return risks;
}

ControlFormat
LinkAdaptation::ChooseControl(Direction direction, SearchSpace space) const
{
    const Counts& counts = m_ue->coverage->controlCounts;
    for (int count : counts)
    {
        ControlFormat format{{}, count, space};
        const bool wary = AvoidsMisjudging(count);
        ForLevels(direction, space, count, [&](bool onEpdcch, int level, const Trial& trial) {
            const bool meets = trial.Meets(CONTROL_TARGET);
            if (meets && (!wary || RisksOf(trial).misjudged <= CONTROL_TARGET))
            {
                format.aggregation[onEpdcch] = level;
            }
            return meets;
        });
        if (format.aggregation[0] + format.aggregation[1] > 0)
        {
            return format;
        }
    }
    const bool wary = std::any_of(counts.begin(), counts.end(), [this](int count) {
        return AvoidsMisjudging(count);
    });
    ControlFormat strongest;
    double leastErrors = 2;
    for (int count : counts)
    {
        ForLevels(direction, space, count, [&](bool onEpdcch, int level, const Trial& trial) {
            const Risks risks = wary ? RisksOf(trial) : Risks{trial.ErrorRate()};
            // Rates near 1 differ only by rounding, and then the later, larger format wins.
            if (risks.missed + risks.misjudged <= leastErrors + 1e-3)
            {
                leastErrors = risks.missed + risks.misjudged;
                strongest = {{}, count, space};
                strongest.aggregation[onEpdcch] = level;
            }
            return false;
        });
    }
    return strongest;
}

int
LinkAdaptation::AggregationIn(const Grant& grant, const Bundle& control, int chosen) const
{
    if (!grant.onEpdcch || chosen == AGGREGATIONS.back())
    {
        return chosen;
    }
    const int count = grant.controlRepetitions;
    const Room room = m_margins->rooms.OfControl(*m_ue, grant, control);
    if (!room.IsLessThan(m_margins->rooms.Usual(*m_ue, ControlChannel(*m_ue, true), count)))
    {
        return chosen;
    }
    int level = chosen;
    for (int higher : AGGREGATIONS)
    {
        if (higher > level && CandidateCount(*m_ue, grant, higher) > 0 &&
            !ControlTrial(grant.direction, true, level, count, room).Meets(CONTROL_TARGET))
        {
            level = higher;
        }
    }
    return level;
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-experiment.h"

#include "ns3/mtc-profiles.h"
#include "ns3/mtc-reach.h"

namespace ns3::mtc::test
{

std::unique_ptr<CellRules>
RulesOf(const Flags& settings)
{
    const ThrowErrors errors;
    try
    {
        Given given;
        for (const auto& [name, value] : settings)
        {
            given[name == "profile" ? "Profile" : name] = value;
        }
        auto rules = std::make_unique<CellRules>(Resolve(given));
        rules->RightsOf(0, 1);
        return rules;
    }
    catch (const Error&)
    {
        return nullptr;
    }
}

Experiment::Experiment(const Flags& flags, uint64_t seed, int packetScale, Simulation simulation)
    : settings(flags),
      scale(packetScale),
      rules(RulesOf(flags)),
      m_seed(seed),
      m_draws(Draws(1).For(seed)),
      m_simulation(std::move(simulation))
{
    if (!rules)
    {
        throw Skip();
    }
}

size_t
Experiment::Draw(size_t count)
{
    m_draws = m_draws.For(0);
    return m_draws.Bits() % count;
}

bool
Experiment::IsCovered(bool ce, Db loss) const
{
    // A device at the edge of its level has only what that level was laid out for.
    constexpr Db INSIDE_CELL = 3;
    // The preset of a configured grant also sets aside twice the error of measurement.
    const Settings& s = rules->settings;
    const Db insideLevel = 1 + (ce && s.HasConfiguredGrants() ? 2 * s.measurementError : 0);
    const CeLevelConfig* deeper = rules->CoverageAt(ce, loss + INSIDE_CELL);
    return deeper && HeadroomAt(*rules, *deeper, loss).decibels >= INSIDE_CELL &&
           HeadroomAt(*rules, *rules->CoverageAt(ce, loss), loss).decibels >= insideLevel;
}

Db
Experiment::DrawLoss(bool ce, Db most)
{
    Db loss = ce ? 115 + double(Draw(48)) : 100 + double(Draw(42));
    if (const Db edge = rules->settings.ceLevelLoss[Draw(CE_LEVELS - 1)] + double(Draw(4)) - 2;
        Draw(2) == 0 && ce)
    {
        loss = std::floor(edge);
    }
    constexpr Db LEAST = 90;
    for (loss = std::min(loss, most); loss >= LEAST; --loss)
    {
        if (IsCovered(ce, loss))
        {
            return loss;
        }
    }
    throw Skip();
}

int
Experiment::DrawBytes(std::initializer_list<int> sizes)
{
    return std::min(OneOf(sizes), rules->settings.ceQueueBytes * 2 / 5);
}

double
Experiment::GranularityS(Db loss) const
{
    const CeLevelConfig& c = *rules->CoverageAt(true, loss);
    return 0.001 *
           double(20 + c.controlPeriod + (c.scheme->HasConfiguredGrants() ? c.grantPeriod : 0) +
                  (c.scheme->connection == Procedure::Pur ? c.scheme->purPeriod : 0));
}

bool
Experiment::LosesTooMany(const Service& service) const
{
    return scale == 1 ? service.Missing() > 0.01 * service.offered
                      : IsClearlyAbove(service.Missing(), service.offered, 0.01);
}

bool
Experiment::HasDownlink() const
{
    return rules->settings.access == Access::Connected || rules->settings.sleep != Sleep::Psm;
}

Result
Experiment::Run(const std::string& more, const std::vector<std::pair<std::string, int>>& devices)
{
    return Run(Trial{FlagsOf(more), devices});
}

Result
Experiment::Run(Trial trial)
{
    const Flags flags = FlagsOf(Text("normalUes=0 ulPeriod=0 RngRun=",
                                     m_seed + scale,
                                     trial.devices.empty() ? " ceUes=0" : ""));
    trial.flags = flags + settings + trial.flags;
    trials.push_back(std::move(trial));
    Result result = m_simulation(trials.back());
    if (!result.refusal.empty())
    {
        throw Skip();
    }
    return result;
}

bool
IsClearlyAbove(int failed, int sent, double limit)
{
    // The Chernoff bound on the tail of a binomial distribution.
    const double share = double(failed) / std::max(sent, 1);
    const auto term = [](double p, double q) { return p > 0 ? p * std::log(p / q) : 0; };
    return share > limit &&
           sent * (term(share, limit) + term(1 - share, 1 - limit)) > std::log(1e4);
}

} // namespace ns3::mtc::test

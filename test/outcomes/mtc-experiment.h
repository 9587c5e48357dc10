// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_EXPERIMENT_H
#define MTC_EXPERIMENT_H

#include "mtc-trial.h"

#include "ns3/mtc-cell-rules.h"
#include "ns3/mtc-draws.h"
#include "ns3/mtc-error.h"

#include <memory>

namespace ns3::mtc::test
{

/// The rules of a cell with these settings; null if they are refused.
std::unique_ptr<CellRules> RulesOf(const Flags& settings);

/// What an outcome check works with: accepted settings, random draws and a simulator.
class Experiment
{
  public:
    /// Thrown where a check does not apply, such as when no loss is within coverage.
    struct Skip
    {
    };

    /// \param scale how many times the usual number of packets the runs are to have
    Experiment(const Flags& flags, uint64_t seed, int scale, Simulation simulation);

    /// A whole number below `count`.
    size_t Draw(size_t count);

    template <typename Value>
    Value OneOf(std::initializer_list<Value> values)
    {
        return values.begin()[Draw(values.size())];
    }

    /// Whether a UE at this loss is well inside the coverage of the cell and of its own CE level.
    bool IsCovered(bool ce, Db loss) const;
    /// Such a loss, in whole dB and at most `most`. Half of them are near the edge of a CE level.
    Db DrawLoss(bool ce, Db most = INFINITY);
    /// One of `sizes` of which a CE UE's queue holds several.
    int DrawBytes(std::initializer_list<int> sizes);
    /// The waits of a device that come from its cycles and not from the load. No comparison of
    /// delays is finer than this.
    double GranularityS(Db loss) const;
    /// Whether more than 1% are missing. In a short run one lost packet is enough for a suspicion,
    /// which a longer run settles.
    bool LosesTooMany(const Service& service) const;
    /// Whether packets to a CE UE arrive without waiting for it to send.
    bool HasDownlink() const;

    /// Runs the settings with `more` on top. There are no UEs and no traffic but what that gives.
    Result Run(const std::string& more,
               const std::vector<std::pair<std::string, int>>& devices = {});
    /// The same for a trial that has more than flags and devices.
    Result Run(Trial trial);

    const Flags settings;
    const int scale;
    const std::unique_ptr<CellRules> rules;
    /// Of the runs that a failure is about. A check may clear it.
    std::vector<Trial> trials;

  private:
    uint64_t m_seed;
    Draws m_draws;
    Simulation m_simulation;
};

/// A property that holds for any accepted settings.
struct Check
{
    const char* name;
    /// Returns what is wrong, or nothing.
    std::string (*run)(Experiment& experiment);
    int weight; ///< How often it is drawn
    /// Whether it takes further random settings, beside the profile, the duplex mode and the
    /// access.
    bool takesAnySettings;
};

/// Each is described where it is defined.
///@{
std::string CheckLiveness(Experiment& e);
std::string CheckMonotonyOfDevices(Experiment& e);
std::string CheckMonotonyOfPhones(Experiment& e);
std::string CheckIsolation(Experiment& e);
std::string CheckAgeing(Experiment& e);
std::string CheckLinkAdaptation(Experiment& e);
std::string CheckWorkConservation(Experiment& e);
std::string CheckOverload(Experiment& e);
std::string CheckEffect(Experiment& e);
std::string CheckNoEffect(Experiment& e);
std::string CheckScopes(Experiment& e);
std::string CheckMixes(Experiment& e);
std::string CheckMovement(Experiment& e);
std::string CheckOutage(Experiment& e);
std::string CheckCollisions(Experiment& e);
std::string CheckResidualLoss(Experiment& e);
std::string CheckPagingWait(Experiment& e);
std::string CheckDrxWait(Experiment& e);
std::string CheckPeakRate(Experiment& e);
std::string CheckQueueDelay(Experiment& e);
std::string CheckEnergyPerReport(Experiment& e);
///@}

/// Whether `failed` of `sent` is more than a share of `limit` can explain, at odds of 1 in 10,000.
bool IsClearlyAbove(int failed, int sent, double limit);

} // namespace ns3::mtc::test

#endif // MTC_EXPERIMENT_H

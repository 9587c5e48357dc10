// SPDX-License-Identifier: GPL-2.0-only

// The outcome checks on whether a setting does anything.

#include "mtc-experiment.h"

#include "ns3/mtc-warnings.h"

#include <algorithm>

namespace ns3::mtc::test
{

namespace
{

/// Scenarios that together bring every setting into play, the cheapest first.
const char* const SCENARIOS[] = {
    // A light cell with every kind of UE.
    "normalUes=2 normalCouplingLoss=110,130 normalDlRate=40kbps normalUlRate=20kbps "
    "normalBytes=500 ceUes=6 couplingLoss=125,141,147,153 "
    "ulPeriod=2 dlPeriod=2 ulBytes=20 dlBytes=150 duration=2 drain=3",
    // Phones that fill the cell.
    "normalUes=24 normalCouplingLoss=100,125,138,143,147 normalDlRate=3Mbps normalUlRate=1Mbps "
    "ceUes=6 couplingLoss=130,147 ulPeriod=0.3 dlPeriod=0.3 duration=0.4 drain=0",
    // Devices that only report, for a long time and from deep coverage too.
    "ceUes=3 couplingLoss=130,155,163 ulPeriod=2h ulBytes=200 replyPercent=50 duration=4h",
    // Bursts of access, and full queues.
    "ceUes=200 couplingLoss=128,128,147 traffic=Burst ulPeriod=0.1 dlPeriod=1 duration=1 drain=3",
    "ceUes=6 couplingLoss=130,143,149,156 ulPeriod=0.2 dlPeriod=0.1 ulBytes=1500 dlBytes=1500 "
    "duration=5 drain=5",
    // Bundles that fill the downlink.
    "CeShare=1 ceUes=100 couplingLoss=143,149 dlPeriod=0.1 dlBytes=1500 duration=2 drain=0",
    // Links that are too weak, so that every limit on attempts is reached.
    "CeTxPower=5 UeTxPower=0 normalUes=2 normalCouplingLoss=130,143 normalDlRate=1kbps "
    "normalUlRate=1kbps normalBytes=500 ceUes=8 couplingLoss=132,138,143,149 ulPeriod=20 "
    "dlPeriod=20 duration=40",
    "EnbTxPower=25 ceUes=8 couplingLoss=135,139,143,149 ulPeriod=60 dlPeriod=60 duration=120 "
    "drain=300",
    // Receivers that are worse than their coupling loss says.
    "ns3::MtcUeNetDevice::ReceiverLoss=5 ceUes=3 couplingLoss=142,148,155 ulPeriod=5 "
    "dlPeriod=0.5 duration=5",
    // Connections that are released by their timer.
    "Release=Timer ceUes=1 couplingLoss=130 ulPeriod=100 duration=200",
    // A cell that rejects devices, and connected devices that compete for two preambles.
    "MaxConnections=2 ExtendedWaitTime=20s Connection=Resume Release=Timer ceUes=8 "
    "couplingLoss=130 ulPeriod=1 duration=1 drain=60",
    "SrResources=1 Preambles=2 Connection=Resume Release=Timer ceUes=200 couplingLoss=147 "
    "ulPeriod=2 duration=6 drain=0",
    // One device that has a cell to itself, for the features that raise its peak rate.
    "ceUes=1 couplingLoss=100 ulPeriod=0.5 dlPeriod=0.3 ulBytes=1500 dlBytes=1500 duration=3",
    // Small packets, of which early data and preconfigured resources carry the whole.
    "ceUes=12 couplingLoss=125,139,147,153,160 ulPeriod=164 dlPeriod=400 ulBytes=10 dlBytes=10 "
    "replyPercent=50 duration=3000",
    "speed=3 ceUes=12 ulPeriod=400 ulBytes=10 duration=3000",
    "MaxConnections=2 Connection=Resume Release=Timer ceUes=8 couplingLoss=130 ulPeriod=1 "
    "duration=1 drain=60",
    // Devices that share their paging occasions.
    "PagingNb=T/32 Sleep=Drx ceUes=100 couplingLoss=147 dlPeriod=200 dlBytes=10 duration=600",
    // Neighbours.
    "cells=3 siteDistance=500 normalUes=9 ceUes=12 ulPeriod=0.5 dlPeriod=0.5 duration=0.5 drain=0",
    // A device that searches for a cell in vain.
    "StaticCellSearch=true ceUes=1 couplingLoss=200 duration=3h",
    // UEs that drive through cells and through holes between them.
    "cells=21 siteDistance=7000 speed=200 normalSpeed=200 normalUes=6 normalDlRate=2kbps "
    "normalUlRate=0 normalBytes=100 ceUes=8 "
    "ulPeriod=15 dlPeriod=15 duration=60 drain=0",
    // Devices that stay connected after a long PUSCH, and can receive during it.
    "Release=Timer Duplex=Full ceUes=3 couplingLoss=147,154,158 ulBytes=300 ulPeriod=20 "
    "duration=40",
    // UEs at the edge of coverage, whose links fail and recover in the shadowing.
    "cells=1 siteDistance=12000 shadowing=15 normalUes=30 normalSpeed=100 normalDlRate=1kbps "
    "normalBytes=100 normalUlRate=0 ceUes=0 duration=20 drain=0",
    // Devices whose links fail in an outage, and are back just before T310 expires.
    "outage=0@1-2.22 Release=Timer ceUes=2 couplingLoss=120,147 ulPeriod=0.5 duration=4 drain=0",
    // An outage of a few seconds without a neighbour, and links that fail with it.
    "outage=0@1-6 normalUes=1 normalCouplingLoss=120 normalDlRate=2kbps normalUlRate=2kbps "
    "normalBytes=100 duration=12 drain=0",
};

/// The scenario, less what it says of the setting that is being tried.
std::string
Scenario(size_t index, const std::string& name)
{
    Flags flags = FlagsOf(SCENARIOS[index]);
    flags.erase(name);
    return Join(flags, " ", [](const auto& flag) { return flag.first + '=' + flag.second; }) + ' ';
}

bool
SaysNoEffect(const Result& result, const std::string& name)
{
    return std::any_of(result.warnings.begin(),
                       result.warnings.end(),
                       [&](const std::string& warning) {
                           return warning.rfind(name + '=', 0) == 0 &&
                                  warning.find("has no effect") != warning.npos;
                       });
}

/// A setting from the table, and those of its samples that are accepted and differ from its value.
struct Change
{
    std::string name;
    std::vector<std::string> flags;
    bool isChoice;
};

Change
DrawChange(Experiment& e, const Flags& base, const std::string& name)
{
    const auto rules = RulesOf(base);
    if (!rules)
    {
        throw Experiment::Skip();
    }
    Settings settings = rules->settings;
    const Options options = Describe(settings);
    const Option& option = *options.Find(name);
    // The word auto stands for one of the others.
    Change change{name, {}, option.isChoice && option.format() != "auto"};
    for (const std::string& value : option.samples())
    {
        auto other = RulesOf(base + Flags{{name, value}});
        if (other && Quote(other->settings, name) != name + '=' + option.format())
        {
            change.flags.push_back(name + '=' + value);
        }
    }
    if (change.flags.empty())
    {
        throw Experiment::Skip();
    }
    std::rotate(change.flags.begin(),
                change.flags.begin() + ptrdiff_t(e.Draw(change.flags.size())),
                change.flags.end());
    return change;
}

} // namespace

/**
 * A change to a setting changes what goes over the air or what a device spends, or else the run
 * says that it has no effect. Each word of a choice must do so, and some value of a number.
 */
std::string
CheckEffect(Experiment& e)
{
    Settings scratch;
    const Options options = Describe(scratch);
    const std::string name = options.All()[e.Draw(options.All().size())].name;
    // Three of these decide only which values are accepted. A tracking area matters only if some
    // cells have another.
    if (name == "Profile" || name == "Strict" || name == "CarrierPairs" || name == "TrackingArea")
    {
        throw Experiment::Skip();
    }
    // What the warning advises must work too.
    std::string remedies = "Strict=false ";
    for (int step = 0; step < 3 && e.Draw(4) > 0; ++step)
    {
        const auto rules = RulesOf(e.settings + FlagsOf(remedies));
        const Dependence* why = rules ? WhyNoEffect(rules->settings, name) : nullptr;
        remedies += why ? Text(why->remedy, ' ') : "";
    }
    Change change = DrawChange(e, e.settings + FlagsOf(remedies), name);
    change.flags.resize(change.isChoice ? 1 : change.flags.size());
    bool wasRefused = false;
    for (size_t index = 0; index < std::size(SCENARIOS); ++index)
    {
        std::optional<uint64_t> usual;
        try
        {
            usual = e.Run(Scenario(index, name) + remedies).digest;
            for (const std::string& flag : change.flags)
            {
                const Result other = e.Run(Scenario(index, name) + remedies + flag);
                if (other.digest != usual || SaysNoEffect(other, name))
                {
                    return "";
                }
            }
        }
        catch (const Experiment::Skip&)
        {
            // A later scenario may just not go with these settings.
            wasRefused |= index == 0 || usual;
        }
    }
    if (wasRefused)
    {
        throw Experiment::Skip(); // It may be the one in which the change acts.
    }
    e.trials.resize(2);
    return change.flags[0] + " changes nothing in any scenario, and the run does not say so";
}

/// A setting of which the run says that it has no effect really has none.
std::string
CheckNoEffect(Experiment& e)
{
    Settings scratch;
    std::vector<std::string> names;
    const Options options = Describe(scratch);
    for (const Option& option : options.All())
    {
        names.insert(names.end(),
                     WhyNoEffect(e.rules->settings, option.name) != nullptr,
                     option.name);
    }
    const Change change =
        DrawChange(e, e.settings + FlagsOf("Strict=false"), names.at(e.Draw(names.size())));
    const std::string scenario =
        Scenario(e.OneOf({0, 0, 0, 1, 2, 4}), change.name) + "Strict=false ";
    const Result usual = e.Run(scenario);
    const Result other = e.Run(scenario + change.flags[0]);
    return SaysNoEffect(other, change.name) && other.digest != usual.digest
               ? change.flags[0] + " is said to have no effect, and has one"
               : "";
}

} // namespace ns3::mtc::test

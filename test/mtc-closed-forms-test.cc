// SPDX-License-Identifier: GPL-2.0-only

// Each check against a formula passes the simulator, and fails one with a fault put in on purpose.

#include "mtc-test-case.h"
#include "outcomes/mtc-soak.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-closed-forms", SYSTEM);

/// A simulator that takes a flag to be `factor` times its value, and says nothing.
Simulation
Scaling(const std::string& name, double factor, bool isWhole = true)
{
    return [=](Trial trial) {
        if (const auto flag = trial.flags.find(name); flag != trial.flags.end())
        {
            size_t digits = 0;
            const double value = factor * std::stod(flag->second, &digits);
            flag->second = Text(isWhole ? std::ceil(value) : value, flag->second.substr(digits));
        }
        return Run(trial);
    };
}

/// One that has some flags of its own.
Simulation
Setting(const std::string& flags)
{
    return [=](Trial trial) {
        trial.flags = trial.flags + FlagsOf(flags);
        return Run(trial);
    };
}

/// In FDD and in TDD, under the profile of the case. One of the first few draws must show the
/// fault, and the simulator without it must pass those.
void
ExpectToCatch(const std::string& check, const Simulation& faulty, const std::string& settings = "")
{
    for (const char* duplex : {"Fdd", "1"})
    {
        bool isCaught = false;
        for (uint64_t seed = 1; seed <= 6 && !isCaught; ++seed)
        {
            const SoakCase soakCase{
                DrawCase(0, check).check,
                FlagsOf(
                    Text("profile=", Case::ProfileName(), " TddConfig=", duplex, ' ', settings)),
                seed};
            const Verdict sound = Judge(soakCase);
            EXPECT_EQ(sound.report, "");
            EXPECT_EQ(sound.kind, Verdict::Passed);
            isCaught = Judge(soakCase, faulty).kind == Verdict::Failed;
        }
        EXPECT(isCaught);
    }
}

MTC_PROFILES_TEST(TwiceThePreamblesCollideTooRarely)
{
    ExpectToCatch("collisions", Scaling("Preambles", 2));
}

MTC_PROFILES_TEST(FurtherAttemptsLeaveTooLittleLost)
{
    ExpectToCatch("residual", Scaling("Msg3Attempts", 2));
}

MTC_PROFILES_TEST(PagingThatIgnoresItsCycleComesTooSoon)
{
    ExpectToCatch("paging", Setting("PagingCycle=320ms Sleep=Drx"));
}

MTC_PROFILES_TEST(HalfTheDrxCycleHalvesTheWait)
{
    ExpectToCatch("drx", Scaling("DrxCycle", 0.5));
}

MTC_PROFILES_TEST(SmallerBlocksMissThePeakRate)
{
    ExpectToCatch("peak-rate", Setting("CeMaxBlockBits=808 Cfi=3"));
}

MTC_PROFILES_TEST(AQueueThatLosesItsTailWaitsTooLittle)
{
    ExpectToCatch("queue", [](Trial trial) {
        if (trial.flags.count("traffic"))
        {
            trial.flags["CeQueueBytes"] = Text(std::stoi(trial.flags["dlBytes"]) + 100);
        }
        return Run(trial);
    });
}

MTC_PROFILES_TEST(AWorseAmplifierOrReceiverCostsTooMuch)
{
    for (const char* access : {"Access=Connected", "Access=RandomAccess"})
    {
        ExpectToCatch("energy", Scaling("AmplifierEfficiency", 0.5, false), access);
        ExpectToCatch("energy", Scaling("ReceivePower", 1.5), access);
    }
}

} // namespace

} // namespace ns3::mtc::test

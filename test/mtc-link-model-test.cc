// SPDX-License-Identifier: GPL-2.0-only

// The link model against a real decoder, against theory, and against itself inside a cell.

#include "mtc-test-rig.h"

#include "ns3/lte-mi-error-model.h"
#include "ns3/mtc-curves.h"
#include "ns3/mtc-link-trial.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-link-model", SYSTEM);

LinkTrial
Trial(const std::string& flags)
{
    LinkTrial trial;
    const Options options = trial.Describe();
    for (const auto& flag : Split(flags, ' '))
    {
        options.Find(Split(flag, '=')[0])->Set(Split(flag, '=')[1]);
    }
    trial.Complete(0.05);
    return trial;
}

MTC_TEST(WhiteNoiseThresholdsMatchSrsran)
{
    // Es/N0 at 10% and 1% errors, measured on the decoders of srsRAN 4G (commit 1fab3df).
    const std::tuple<const char*, int, int, Db, Db> rows[] = {{"pdcch", 27, 72, 2.58, 3.73},
                                                              {"pdcch", 27, 144, -1.23, 0.01},
                                                              {"pdcch", 27, 288, -4.29, -3.00},
                                                              {"pdcch", 27, 576, -7.31, -6.11},
                                                              {"pdcch", 27, 1152, -10.32, -9.04},
                                                              {"pdcch", 27, 1728, -12.03, -10.82},
                                                              {"pbch", 24, 480, -6.86, -5.55},
                                                              {"pdsch", 152, 1440, -4.82, -4.22},
                                                              {"pusch", 936, 1440, 3.70, 4.01}};
    for (const auto& [channel, bits, coded, tenth, hundredth] : rows)
    {
        const LinkTrial trial =
            Trial(Text("ideal=true channel=", channel, " bits=", bits, " codedBits=", coded));
        EXPECT_NEAR(trial.SnrFor(0.1), tenth, 0.5);
        EXPECT_NEAR(trial.SnrFor(0.01), hundredth, 0.5);
    }
}

MTC_TEST(OtherSizesMatchTheCurvesOfNs3AtTheirTrueCodeRate)
{
    // ns-3's curves come from the Vienna link simulator, which was no part of the fit.
    // Bits per symbol, an MCS that has them, ns-3's curve and its code rate.
    const std::tuple<int, int, int, double> rows[] = {{2, 0, 9, 0.3},
                                                      {2, 0, 12, 0.51},
                                                      {4, 10, 18, 0.37},
                                                      {4, 10, 22, 0.6},
                                                      {6, 17, 29, 0.55}};
    const auto model = Create<SpectrumModel>(std::vector<double>{1, 2});
    for (const auto& [modulation, mcs, curve, rate] : rows)
    {
        for (int size : {512, 1024, 4032})
        {
            SpectrumValue sinr(model);
            Db theirs = -10;
            do
            {
                sinr = FromDb(theirs += 0.05);
            } while (LteMiErrorModel::MappingMiBler(LteMiErrorModel::Mib(sinr, {0}, mcs),
                                                    curve,
                                                    size) > 0.1);
            const LinkTrial trial = Trial(Text("ideal=true bits=",
                                               size - 24,
                                               " modulation=",
                                               modulation,
                                               " codedBits=",
                                               int(size / rate)));
            EXPECT_NEAR(trial.SnrFor(0.1), theirs, modulation == 2 ? 0.5 : 0.6);
        }
    }
}

MTC_TEST(DetectorsMatchTheory)
{
    // 1% missed at 1% false needs an amplitude of 2 x 2.326: an energy of 10.82 over 96 elements.
    EXPECT_NEAR(Trial("ideal=true channel=pucch").SnrFor(0.01), ToDb(10.82 / 96), 0.02);
    EXPECT_NEAR(Trial("ideal=true channel=phich").SnrFor(0.01), ToDb(10.82 / 4 / 12), 0.02);
    // One branch: noise passes 13.6 with a chance of 0.1% in 839, and Marcum's Q then asks
    // for 27.9.
    EXPECT_NEAR(Trial("ideal=true channel=prach").SnrFor(0.01), ToDb(27.9 / 864), 0.3);
}

MTC_TEST(FadingIsRayleighAndAntennasAddDiversity)
{
    // On one PRB the channel is flat, and a long block fails when the gain is below its threshold.
    const std::string block = "ideal=true prbs=1 bits=6000 codedBits=20000 draws=20000";
    const Db threshold = Trial(block).SnrFor(0.5);
    const auto outage = [&](const std::string& antennas) {
        return Trial(block + " fading=Epa5 " + antennas).ErrorRateAt(threshold + 6);
    };
    const double x = FromDb(-6);
    EXPECT_NEAR(outage("rxAntennas=1"), 1 - std::exp(-x), 0.01);
    EXPECT_NEAR(outage("rxAntennas=2"), 1 - std::exp(-x) * (1 + x), 0.004);
    EXPECT_NEAR(outage("txAntennas=2"), 1 - std::exp(-2 * x) * (1 + 2 * x), 0.007);
}

MTC_TEST(FadingIsCorrelatedInTimeAndFrequency)
{
    const auto correlation = [](FadingName name, Subframe subframes, int prbs) {
        const Fading fading(name);
        double sum = 0;
        constexpr int LINKS = 40000;
        for (int link = 0; link < LINKS; ++link)
        {
            Fading::Path path(fading, Draws().For(link), 1, 1);
            const double first = path.At(0, MaskOf(0, 1))[0];
            sum += (first - 1) * (path.At(subframes, MaskOf(prbs, 1))[0] - 1);
        }
        return sum / LINKS;
    };
    // The square of J0(2 pi fD t): 0.472 squared at a quarter of a period, and 0 at 0.383.
    EXPECT_NEAR(correlation({FadingName::EPA, 5}, 50, 0), 0.223, 0.04);
    EXPECT_NEAR(correlation({FadingName::EPA, 5}, 77, 0), 0, 0.04);
    // About 1 / (1 + (2 pi df s)^2) for a delay spread s of 43 ns. ETU has 991 ns.
    EXPECT_NEAR(correlation({FadingName::EPA, 5}, 0, 6), 0.92, 0.06);
    EXPECT_LT(correlation({FadingName::ETU, 5}, 0, 6), 0.3);
}

MTC_TEST(MoreRepetitionsNeverHurt)
{
    for (const std::string link : {"channel=pusch prbs=1 bits=104",
                                   "channel=pdsch fading=Etu70",
                                   "channel=pucch fading=Epa5 hopInterval=2",
                                   "channel=pdcch fading=Epa1"})
    {
        for (Db snr : {-18, -12, -6})
        {
            double before = 1;
            for (int repetitions = 1; repetitions <= 40; ++repetitions)
            {
                const double now =
                    Trial(Text(link, " modulation=2 draws=20 repetitions=", repetitions))
                        .ErrorRateAt(snr);
                EXPECT(now <= before);
                before = now;
            }
            EXPECT(snr < -6 || before < 0.5);
        }
    }
}

MTC_TEST(TheEpdcchReachesBeyondThePdcch)
{
    // Level 16 has 16 x 27 elements against 8 x 36, which is 1.76 dB. Fewer pilots take some back.
    const Db gain = Trial("channel=pdcch aggregation=8").SnrFor(0.01) -
                    Trial("channel=epdcch aggregation=16").SnrFor(0.01);
    EXPECT(gain > 0.5 && gain < 1.76);
}

MTC_TEST(TheEpdcchMeetsItsReceiverRequirements)
{
    // TS 36.101 Tables 8.8.1.1-2 and 8.8.2.1-2. The aim is up to 4 dB better.
    const std::pair<const char*, Db> rows[] = {
        {"bits=41 aggregation=4 epdcchPrbs=4 prbSpacing=14 fading=Eva5 txAntennas=2", 2.6},
        {"bits=41 aggregation=16 epdcchPrbs=8 prbSpacing=7 fading=Eva70 txAntennas=2", -3.2},
        {"bits=42 aggregation=2 codedBits=108 fading=Eva5", 12.2},
        {"bits=42 aggregation=8 codedBits=432 prbSpacing=7 fading=Eva5", 2.5}};
    for (const auto& [flags, required] : rows)
    {
        const LinkTrial trial = Trial(Text("channel=epdcch rxAntennas=2 ", flags));
        EXPECT_LT(trial.ErrorRateAt(required), 0.01);
        EXPECT_GT(trial.ErrorRateAt(required - 4), 0.01);
    }
}

MTC_TEST(ADoublingBuysLessAtLowSinr)
{
    const auto gain = [](const std::string& flags, int repetitions) {
        const auto snr = [&](int count) {
            return Trial(Text("channel=pusch prbs=1 bits=104 ", flags, " repetitions=", count))
                .SnrFor(0.1);
        };
        return snr(repetitions) - snr(2 * repetitions);
    };
    EXPECT_NEAR(gain("ideal=true", 1024), 3.01, 0.02);
    EXPECT_GT(gain("ideal=false", 4), 2.7);
    EXPECT_LT(gain("ideal=false", 1024), 2);
}

MTC_TEST(HoppingHelpsUnderFadingAndNotWithout)
{
    const auto snr = [](const std::string& flags) {
        return Trial("channel=pusch prbs=1 bits=104 repetitions=32 hopBands=4 " + flags)
            .SnrFor(0.1);
    };
    EXPECT_LT(snr("fading=Etu1 hopInterval=8"), snr("fading=Etu1 hopInterval=0") - 3);
    EXPECT_NEAR(snr("hopInterval=8"), snr("hopInterval=0"), 0.01);
    // A hop restarts the estimate of the channel.
    EXPECT_GT(snr("hopInterval=1"), snr("hopInterval=0") + 0.5);
}

/// Compares the errors of first attempts in a cell with what a trial gives for each block.
void
CompareWithCell(PhyChannel channel, const std::string& fading, const std::string& antennas)
{
    Rig rig("MeasurementError=1 TargetBler=0.3 DataRepetitions=8 HarqAttempts=1 BearerAttempts=1 "
            "Cfi=2 CeShare=0 Fading=" +
            fading);
    rig.Offer(rig.AddCe({channel == PhyChannel::Pdsch ? 149.0 : 144.0}, 1000),
              DirectionOf(channel),
              300000,
              120,
              300000);
    const Log log = rig.Run(310000);
    std::map<std::string, double> rates;
    double expected = 0;
    double variance = 0;
    double seen = 0;
    for (const auto& t : log.On(channel))
    {
        // Larger blocks are 16QAM.
        if (t.outcome != Outcome::Unheard && t.tbsBits <= 156 * std::max(CountOf(UnitsOf(t)), 3))
        {
            const std::string flags = Text("channel=",
                                           Word(channel),
                                           " bits=",
                                           t.tbsBits,
                                           " prbs=",
                                           CountOf(UnitsOf(t)),
                                           " modulation=2 repetitions=8 fading=",
                                           fading,
                                           ' ',
                                           antennas);
            auto [rate, isNew] = rates.try_emplace(Text(flags, t.sinrDb));
            rate->second = isNew ? Trial(flags).ErrorRateAt(t.sinrDb) : rate->second;
            expected += rate->second;
            variance += rate->second * (1 - rate->second);
            seen += !t.decoded;
        }
    }
    EXPECT_GT(expected, 50);
    // Under fading the trial is itself a mean, of about as many draws as the cell has.
    EXPECT_NEAR(seen, expected, 3 * std::sqrt((fading == "None" ? 1 : 2) * variance));
}

MTC_TEST(ACellHasTheErrorRateOfTheTrial)
{
    for (const char* fading : {"None", "Eva70"})
    {
        CompareWithCell(PhyChannel::Pdsch, fading, "txAntennas=2");
        CompareWithCell(PhyChannel::Pusch, fading, "rxAntennas=2");
    }
}

MTC_TEST(OnlyANormalUeDependsOnThePcfich)
{
    // 8 CCEs have 18 times the elements of the PCFICH, so at -3.6 dB only the latter fails often.
    const auto missed = [](bool ce) {
        Rig rig("NormalMaxLoss=200 UeRxAntennas=1 EnbTxPower=26 ControlRepetitions=1 "
                "DataRepetitions=1 MeasurementError=0");
        rig.Offer(ce ? rig.AddCe({125}) : rig.AddNormal({125}), DOWNLINK, 5, 100);
        const Transmissions grants = rig.Run(60000).On(PhyChannel::Pdcch);
        return double(std::count_if(grants.begin(),
                                    grants.end(),
                                    [](const auto& t) { return !t.decoded; })) /
               double(grants.size());
    };
    const double pcfich = Trial("channel=pcfich").ErrorRateAt(-3.54);
    EXPECT_GT(pcfich, 0.01);
    EXPECT_NEAR(missed(false) - missed(true), pcfich, 0.4 * pcfich);
}

} // namespace

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

// CCE counts, search spaces and PUCCH positions. The expected values were printed by the physical
// layer of srsRAN 4G (commit 1fab3df), or follow from TS 36.211 by the arithmetic shown.

#include "mtc-test-case.h"

#include "ns3/mtc-block-size.h"
#include "ns3/mtc-cell-rules.h"
#include "ns3/mtc-search-space.h"

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-grid", UNIT);

Carrier
CarrierOf(int prbs,
          int ports,
          int cfi,
          PhichNg ng = PhichNg::One,
          PbchExtent extent = PbchExtent::FourSymbols)
{
    Settings settings;
    settings.prbs = prbs;
    settings.antennaPorts = ports;

    settings.phichNg = ng;
    settings.pbchSubframes = 1 << 9;
    settings.pbchExtent = extent;
    return {settings, cfi};
}

MTC_TEST(CceCounts)
{
    // PRBs, PHICH groups, then CFI 1 to 3 with one or two ports, and with four.
    const int rows[][8] = {{6, 1, 2, 4, 6, 1, 3, 5},
                           {15, 2, 2, 7, 12, 2, 5, 10},
                           {25, 4, 3, 12, 20, 3, 9, 17},
                           {50, 7, 8, 25, 41, 8, 19, 36},
                           {75, 10, 12, 37, 62, 12, 29, 54},
                           {100, 13, 17, 50, 84, 17, 39, 73}};
    for (const auto& row : rows)
    {
        EXPECT_EQ(CarrierOf(row[0], 2, 1).phichGroups, row[1]);
        for (int cfi = 1; cfi <= 3; ++cfi)
        {
            EXPECT_EQ(CarrierOf(row[0], 1, cfi).cces, row[1 + cfi]);
            EXPECT_EQ(CarrierOf(row[0], 2, cfi).cces, row[1 + cfi]);
            EXPECT_EQ(CarrierOf(row[0], 4, cfi).cces, row[4 + cfi]);
        }
    }
    EXPECT_EQ(CarrierOf(50, 2, 3, PhichNg::OneSixth).cces, 43);
    EXPECT_EQ(CarrierOf(100, 2, 3, PhichNg::OneSixth).cces, 87);
}

MTC_TEST(SearchSpaces)
{
    // The first CCEs of a normal UE's candidates, as the scheduler gets them.
    const auto space = [](int cces, int rnti, Subframe t, int level) {
        Settings settings;
        settings.prbs = cces == 84 ? 100 : cces == 41 ? 50 : 6;
        settings.cfi = cces == 2 ? 1 : 3;
        const CellRules cell(settings);
        EXPECT_EQ(cell.carrier.cces, cces);
        UeConfig ue;
        ue.cell = &cell;
        ue.coverage = &cell.coverages[0];
        ue.rnti = rnti;
        Grant grant;
        grant.cfi = settings.cfi;
        return Join(CandidateNumbers(ue, grant, Usable().Take(t, 1), level), " ", [&](int number) {
            return Text(
                ControlFootprint(ue, grant, Usable().Take(t, 1), level, number)[0].firstUnit);
        });
    };
    EXPECT_EQ(space(41, 256, 2, 1), "24 25 26 27 28 29");
    EXPECT_EQ(space(41, 256, 8, 4), "8 12");
    EXPECT_EQ(space(41, 256, 50000000008, 4), "8 12");
    EXPECT_EQ(space(84, 15065, 7, 1), "53 54 55 56 57 58");
    EXPECT_EQ(space(84, 65283, 1, 4), "68 72");
    EXPECT_EQ(space(6, 13603, 4, 1), "1 2 3 4 5 0");
    EXPECT_EQ(space(6, 40033, 3, 4), "0");
    EXPECT_EQ(space(2, 57737, 3, 1), "1 0");
    EXPECT_EQ(space(2, 22004, 1, 4), "");
}

MTC_TEST(PucchPositions)
{
    // Spacing, index, pair, cover, cyclic shift, and the lower PRB of the pair.
    const int rows[][6] = {{1, 3, 0, 0, 3, 0},
                           {2, 6, 0, 1, 1, 0},
                           {2, 17, 0, 2, 10, 0},
                           {2, 40, 2, 0, 8, 1},
                           {3, 5, 0, 1, 4, 0},
                           {3, 11, 0, 2, 11, 0},
                           {3, 40, 3, 1, 1, 1}};
    for (const auto& row : rows)
    {
        const int unit = PucchUnit(row[1], row[0]);
        EXPECT_EQ(unit, 36 * row[2] + 12 * row[3] + row[4]);
        EXPECT(PucchPrbs(unit, 50) == (MaskOf(row[5], 1) | MaskOf(49 - row[5], 1)));
    }
}

MTC_TEST(DataIsFittedAroundPilotsPbchAndSynchronisation)
{
    // 11 symbols of 12 less 12 pilots. Synchronisation takes 2 symbols of 72, and the PBCH 4 less
    // 24 pilots.
    const Carrier even = CarrierOf(50, 2, 3);
    EXPECT_EQ(even.PdschElements(1, MaskOf(0, 50)), 6000);
    EXPECT_EQ(even.PdschElements(5, MaskOf(0, 50)), 6000 - 144);
    EXPECT_EQ(even.PdschElements(10, MaskOf(0, 50)), 6000 - 144 - 264);
    EXPECT_EQ(even.PdschElements(10, MaskOf(0, 22)), 22 * 120);
    EXPECT_EQ(even.PbchCopyElements(9, MaskOf(0, 50)), 264);
    EXPECT_EQ(CarrierOf(50, 2, 3, PhichNg::One, PbchExtent::WholeSubframe)
                  .PbchCopyElements(9, MaskOf(0, 50)),
              720);

    // In 25 PRBs the centre is PRBs 10 to 14 and half of 9 and 15.
    const Carrier odd = CarrierOf(25, 2, 3);
    EXPECT(odd.centre == MaskOf(9, 7));
    EXPECT_EQ(odd.PdschElements(5, MaskOf(9, 1)), 120 - 12);
    EXPECT_EQ(odd.PdschElements(5, MaskOf(0, 25)), 3000 - 144);

    EXPECT_EQ(CarrierOf(50, 1, 1).elementsPerPrb, 13 * 12 - 6);
    EXPECT_EQ(CarrierOf(50, 4, 1).elementsPerPrb, 13 * 12 - 20);
    EXPECT_EQ(CarrierOf(6, 2, 3).elementsPerPrb, 10 * 12 - 12);
}

MTC_TEST(BlockSizesAndWidths)
{
    // TS 36.213 Table 7.1.7.2.1-1.
    EXPECT_EQ(BlockBits(0, 6), 152);
    EXPECT_EQ(BlockBits(9, 6), 936);
    EXPECT_EQ(BlockBits(10, 6), 1032);
    EXPECT_EQ(BlockBits(16, 1), 328);
    EXPECT_EQ(BlockBits(26, 50), 36696);
    EXPECT_EQ(PuschWidth(7), 6);
    EXPECT_EQ(PuschWidth(47), 45);
    EXPECT_EQ(PuschWidth(96), 96);
}

} // namespace

} // namespace ns3::mtc::test

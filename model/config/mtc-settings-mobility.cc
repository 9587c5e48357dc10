// SPDX-License-Identifier: GPL-2.0-only

// The settings of cell reselection, handover and radio link failure.

#include "mtc-settings.h"

namespace ns3::mtc
{

namespace
{

void
DescribeIdleMode(Options& o, Settings& s)
{
    o.Group("Mobility in idle mode");
    o.Integer("TrackingArea",
              s.trackingArea,
              0,
              65535,
              "Tracking area code of a cell; a UE is paged in all cells of its area, and connects "
              "to report that it has entered another");
    o.Real("QHyst",
           s.qHyst,
           0,
           24,
           "By how much a neighbour must be better than the serving cell for cell reselection "
           "(q-Hyst), dB");
    o.Try("0 2 12");
    o.Duration(
        "TReselection",
        s.tReselection,
        0,
        15000,
        "For how long a neighbour must be better before the UE reselects it (t-ReselectionEUTRA)");
    o.Try("0 2s 7s");
    o.Duration("SearchBackoff",
               s.searchBackoff,
               100,
               HOUR,
               "Time between the first two cell searches of a CE UE that is out of coverage; it "
               "doubles with each search");
    o.Try("500ms 20s");
    o.Duration("MaxSearchBackoff",
               s.maxSearchBackoff,
               100,
               24 * HOUR,
               "Longest time between two cell searches of a CE UE");
    o.Try("3s 1h");
    o.Boolean("StaticCellSearch",
              s.staticCellSearch,
              "Also count the cell searches of a CE UE that is out of coverage from the start and "
              "whose coupling loss never changes");
}

void
DescribeHandover(Options& o, Settings& s)
{
    o.Group("Handover");
    o.Real("A3Offset",
           s.a3Offset,
           -15,
           15,
           "By how much a neighbour must be better than the serving cell for event A3, besides "
           "Hysteresis (a3-Offset), dB");
    o.Try("-1 3 6");
    o.Real("Hysteresis", s.hysteresis, 0, 15, "Hysteresis of event A3, dB");
    o.Try("1 6");
    o.Duration("TimeToTrigger",
               s.timeToTrigger,
               0,
               5120,
               "For how long event A3 must hold before the UE reports it");
    o.Try("0 640ms 1280ms");
    o.Integer(
        "FilterCoefficient",
        s.filterCoefficient,
        0,
        19,
        "k of the layer 3 filter, which gives a measurement the weight 1/2^(k/4); 0 is no filter");
    o.Try("0 8");
    o.DurationOrAuto(
        "T304",
        s.t304,
        10,
        10000,
        "Time within which a handover must succeed; auto is 1s, or 10s at CE levels 2 and 3");
    o.Try("50ms 2s 10s");
    o.Duration("X2Delay",
               s.x2Delay,
               0,
               1000,
               "One-way delay between cells; preparing a handover and fetching a UE's context each "
               "take twice this");
    o.Try("0 20ms");
}

void
DescribeRadioLinkFailure(Options& o, Settings& s)
{
    o.Group("Radio link failure");
    o.Integer("N310", s.n310, 1, 20, "Out-of-sync indications in a row that start T310");
    o.Try("1 20");
    o.Integer("N311", s.n311, 1, 10, "In-sync indications in a row that stop T310");
    o.Try("1 10");
    o.Duration("T310", s.t310, 0, 6000, "Time after which a link that is out of sync has failed");
    o.Try("200ms 4s");
    o.Duration("T311",
               s.t311,
               1000,
               30000,
               "Time within which a UE must find a suitable cell to re-establish its connection");
    o.Try("1s 30s");
    o.DurationOrAuto("T301",
                     s.t301,
                     10,
                     10000,
                     "Time within which a cell must answer a request for re-establishment; auto is "
                     "2s, or 10s at CE levels 2 and 3");
    o.Try("20ms 1s 10s");
}

} // namespace

void
DescribeMobility(Options& options, Settings& settings)
{
    DescribeIdleMode(options, settings);
    DescribeHandover(options, settings);
    DescribeRadioLinkFailure(options, settings);
}

} // namespace ns3::mtc

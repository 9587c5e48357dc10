// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-acquisition.h"

#include "mtc-curves.h"
#include "mtc-receiver.h"

#include "ns3/mtc-dci.h"
#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-link-budget.h"
#include "ns3/mtc-wake-up.h"

namespace ns3::mtc
{

namespace
{

constexpr double MISS_RATE = 0.1;

/// The fewest repetitions at which the error rate is at most MISS_RATE, up to a limit.
template <typename ErrorRate>
int
Needed(ErrorRate errorRate)
{
    constexpr int MOST = 4096;
    return FirstWhere(1, MOST - 1, [&](int repetitions) {
        return errorRate(repetitions) <= MISS_RATE;
    });
}

/// The resource elements of the PBCH and its copies in one frame.
double
PbchElementsPerFrame(const CellRules& rules)
{
    const Settings& s = rules.settings;
    const Carrier& carrier = rules.At(s.ceCfi);
    // In LTE-M, subframe 0 and the first subframe with copies together hold each PBCH symbol five
    // times (TS 36.211 Table 6.6.4-1).
    constexpr int LTE_M_COPIES = 4;
    bool isStandard = s.UsesMpdcch();
    double elements = PBCH_ELEMENTS;
    for (int t = 1; t < 10; ++t)
    {
        if (carrier.HasPbchCopy(t))
        {
            elements += std::exchange(isStandard, false) ? LTE_M_COPIES * PBCH_ELEMENTS
                        : s.pbchExtent == PbchExtent::WholeSubframe
                            ? carrier.PbchCopyElements(t, carrier.centre)
                            : PBCH_ELEMENTS;
        }
    }
    return elements;
}

} // namespace

const Acquisition::Efforts&
Acquisition::At(Db loss)
{
    const auto [entry, isNew] = m_known.try_emplace(int(std::lround(2 * loss)));
    if (isNew)
    {
        const Settings& s = m_rules.settings;
        entry->second = Compute(
            FromDb(DownlinkElementPower(s) - entry->first / 2.0 - ElementNoise(s, DOWNLINK)));
    }
    return entry->second;
}

Acquisition::Efforts
Acquisition::Compute(double sinr) const
{
    const Settings& s = m_rules.settings;
    const int antennas = s.ceRxAntennas;
    const auto needed = [&](PhyChannel channel, int bits, double elements) {
        return Needed([&](int n) {
            return SteadyErrorRate({channel, bits, 2, antennas},
                                   NARROWBAND_PRBS,
                                   n,
                                   elements,
                                   sinr);
        });
    };
    Efforts efforts;

    // The PSS and the SSS have 62 resource elements each, every 5 ms. The detector adds up their
    // power, and is assumed to lose half of it to the unknown frequency offset.
    efforts.synchronisation.time = efforts.synchronisation.receiving =
        5 * Needed([&](int n) { return PreambleMissRate(n * antennas, n * antennas * 62 * sinr); });

    constexpr int MIB_BITS = 24;
    const double perFrame = PbchElementsPerFrame(m_rules);
    const int frames = needed(PhyChannel::Pbch, MIB_BITS, perFrame);
    // If more than two subframes of a frame carry the PBCH, the receiver is on only for the copies
    // that it needs.
    const int sent = frames * (1 + CountOf(Mask(s.pbchSubframes)));
    const int received = FirstWhere(std::min(2 * frames, sent), sent - 1, [&](int n) {
        return SteadyErrorRate({PhyChannel::Pbch, MIB_BITS, 2, antennas},
                               NARROWBAND_PRBS,
                               frames,
                               perFrame * n / sent,
                               sinr) <= MISS_RATE;
    });
    efforts.check = {10 * frames, received};

    const int elementsPerPrb = m_rules.At(s.ceCfi).elementsPerPrb;
    const int subframes = needed(PhyChannel::Pdsch, s.sib1Bits, NARROWBAND_PRBS * elementsPerPrb);
    if (s.UsesMpdcch())
    {
        efforts.check = efforts.check + Effort{subframes * 80 / s.sib1Repetitions, subframes};
    }
    if (s.systemInfoPeriod > 0)
    {
        efforts.systemInfo = {((subframes - 1) / s.systemInfoRepetitions + 1) * s.systemInfoPeriod,
                              subframes};
    }

    const CeLevelConfig& paging = m_rules.pagings.back();
    const bool onPdcch = s.ceControlChannel == CeControlChannel::Pdcch;
    const int elements = std::min(paging.maxAggregation[0], onPdcch ? 8 : 24);
    UeConfig paged;
    paged.cell = &m_rules;
    paged.coverage = &paging;
    // DCI format 6-2, or else format 1A.
    const int dciBits = DciBits(paged, DOWNLINK, 1, !onPdcch, SearchSpace::Common);
    efforts.paging =
        std::min(onPdcch ? needed(PhyChannel::Pdcch, dciBits, elements * ELEMENTS_PER_CCE)
                         : needed(s.UsesMpdcch() ? PhyChannel::Mpdcch : PhyChannel::Epdcch,
                                  dciBits,
                                  elements * EcceElements(s.epdcchDmrs, elementsPerPrb)),
                 paging.controlCounts.back());
    if (s.UsesMpdcch() && !s.DecodesEverySubframe() && efforts.paging > 1)
    {
        // A UE that must combine subframes finds the occasion empty only where a candidate ends.
        efforts.paging = paging.controlCounts[IndexOf(paging.controlCounts, efforts.paging)];
    }

    if (UsesWakeUpSignal(s))
    {
        // The UE listens until it would have detected 99 of 100 signals.
        efforts.wakeUp = FirstWhere(1, LongestWakeUp(m_rules) - 1, [&](int n) {
            return SteadyErrorRate(WakeUpBlock(s),
                                   WAKE_UP_PRBS,
                                   n,
                                   SequenceElements(s),
                                   sinr * FromDb(s.wakeUpBoost)) <= 0.01;
        });
    }
    efforts.afterDeepSleep = efforts.synchronisation + efforts.check;
    efforts.beforePagingWindow = efforts.synchronisation;
    if (s.resynchronisationSignal && m_rules.rss.prbs != 0)
    {
        UseRss(sinr, efforts);
    }
    return efforts;
}

void
Acquisition::UseRss(double sinr, Efforts& efforts) const
{
    const Settings& s = m_rules.settings;
    const Rss& rss = m_rules.rss;
    const int perPeriod = int(rss.subframes.Before(rss.lastSubframe + 1));
    if (perPeriod == 0)
    {
        return;
    }
    // The search over time and frequency needs a threshold as high as that for a preamble.
    const int subframes = Needed([&](int n) {
        return PreambleMissRate(n * s.ceRxAntennas,
                                n * s.ceRxAntennas * SequenceElements(s) * sinr / 2);
    });
    const int time = (subframes - 1) / perPeriod * rss.period + (subframes - 1) % perPeriod + 1;
    // A UE that has lost the timing waits for half a period on average, with its receiver on. The
    // signal tells it that the system information is unchanged.
    const int search = rss.period / 2 + time;
    if (search < efforts.afterDeepSleep.receiving)
    {
        efforts.afterDeepSleep = {search, search};
    }
    if (subframes < efforts.beforePagingWindow.receiving)
    {
        efforts.beforePagingWindow = {search, subframes};
    }
}

} // namespace ns3::mtc

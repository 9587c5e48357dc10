// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-effective-resources.h"

#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-narrowbands.h"
#include "ns3/mtc-receiver.h"
#include "ns3/mtc-reserved.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

/// A PRB that represents a CE UE's allocation. The worst is the central PRB, if it is in a
/// narrowband.
Mask
SamplePrb(const CellRules& cell, Direction direction, bool worst)
{
    const int width = cell.narrowbands[direction].width;
    const std::vector<int>& firstPrbs = cell.narrowbands[direction].firstPrbs;
    const Mask middle = MaskOf(cell.carrier.prbs / 2, 1);
    for (int first : firstPrbs)
    {
        if (worst && (MaskOf(first, width) & middle) != 0)
        {
            return middle;
        }
    }
    return MaskOf(firstPrbs.empty() ? 0 : firstPrbs.front(), 1);
}

} // namespace

EffectiveResourceTable::EffectiveResourceTable(const CellRules& rules)
    : m_coherentSubframes(Fading(rules.settings.fading).CoherentSubframes())
{
}

double
EffectiveResourceTable::Window(PhyChannel channel, const Footprint& footprint) const
{
    // An estimation window ends after a fixed time, however many of its subframes were sent, and at
    // a frequency hop.
    const int longest = std::min(EstimationWindow(channel), m_coherentSubframes);
    double logs = 0;
    int all = 0;
    int filled = 0;
    const auto close = [&](int windows) {
        logs += filled > 1 ? windows * filled * std::log(filled) : 0;
        all += windows * std::exchange(filled, 0);
    };
    Subframe end = 0;
    int unit = -1;
    for (const Segment& segment : footprint)
    {
        Subframe t = segment.span.first;
        if (std::exchange(unit, segment.firstUnit) == segment.firstUnit && t < end)
        {
            filled += int(std::min(end, segment.span.last + 1) - t);
            t = end;
        }
        if (t <= segment.span.last)
        {
            close(1);
            const int whole = int(segment.span.last - t) / longest;
            filled = longest;
            close(whole);
            end = t + (whole + 1) * longest;
            filled = int(segment.span.last - t) % longest + 1;
        }
    }
    close(1);
    // A longer window gains less and less, so the mean is geometric.
    return all == 0 ? 1 : std::exp(logs / all);
}

EffectiveResources
EffectiveResourceTable::OfData(const UeConfig& ue,
                               const Grant& grant,
                               const Footprint& data,
                               int sent) const
{
    const CeLevelConfig& c = *ue.coverage;
    if (grant.direction == UPLINK)
    {
        double subframes = SubframesIn(data);
        for (size_t i = 1; c.mode != CeMode::None && i < data.size(); ++i)
        {
            subframes -= data[i - 1].span.last + 1 == data[i].span.first ? 2 * RETUNING_SHARE : 0;
        }
        return {subframes / SentRepetitions(c, sent), Window(PhyChannel::Pusch, data)};
    }
    const double usual = ue.cell->At(c.cfi).elementsPerPrb * c.pdschShare;
    return {PdschElementsOf(ue, grant, data) / (usual * CountOf(grant.prbs) * sent),
            Window(PhyChannel::Pdsch, data)};
}

EffectiveResources
EffectiveResourceTable::OfControl(const UeConfig& ue,
                                  const Grant& grant,
                                  const Bundle& control) const
{
    const PhyChannel channel = ControlChannel(ue, grant.onEpdcch);
    if (!grant.onEpdcch)
    {
        return {1, Window(channel, SpreadUnit(control, Grid::Cce, 0))};
    }
    const Carrier& carrier = ue.cell->At(ControlCfi(ue, grant), ControlCarrier(ue, grant));
    const Mask central = ue.epdcchSet & carrier.centre;
    Footprint sent =
        channel == PhyChannel::Mpdcch
            ? HoppedMpdcch(ue, grant.space, control)
            : Spread(control, Grid::DlPrb, LowestRunOf(central != 0 ? central : ue.epdcchSet));
    if (ue.Scheme().EpdcchHops())
    {
        sent.clear();
        control.ForEach([&](Subframe t) {
            const Mask run = LowestRunOf(EpdcchSetAt(*ue.cell, ue.epdcchSet, t));
            Extend(sent, {{t, t}, Grid::DlPrb, LowestOf(run), CountOf(run)});
        });
    }
    if (channel == PhyChannel::Mpdcch && ue.reserved)
    {
        ue.reserved->Puncture(sent);
    }
    const EpdcchDmrs dmrs = ue.cell->settings.epdcchDmrs;
    const double whole = EcceElements(dmrs, carrier.elementsPerPrb);
    double elements = 0;
    for (const auto& [span, grid, first, units] : sent)
    {
        const Mask prbs = MaskOf(first, units);
        if ((prbs & carrier.centre) == 0 && !carrier.frame.IsTdd())
        {
            elements += whole * double(span.Length());
            continue;
        }
        for (Subframe t = span.first; t <= span.last; ++t)
        {
            const double left = carrier.PdschElements(t, prbs) - carrier.PbchCopyElements(t, prbs);
            elements += EcceElements(dmrs, left / units);
        }
    }
    const Carrier& usual = ue.cell->At(StartCfi(ue, true, ue.coverage->cfi));
    return {elements / (EcceElements(dmrs, usual.elementsPerPrb) * control.Count()),
            Window(channel, sent)};
}

EffectiveResources
EffectiveResourceTable::StartingAt(const UeConfig& ue,
                                   PhyChannel channel,
                                   int count,
                                   int startIndex,
                                   bool worst) const
{
    const CeLevelConfig& c = *ue.coverage;
    const Direction direction = DirectionOf(channel);
    if (channel == PhyChannel::Pucch || channel == PhyChannel::Phich)
    {
        const Usable& usable = direction == UPLINK ? c.usable[UPLINK] : c.usableForPhich;
        Footprint footprint;
        usable.Take(startIndex, count).ForEach([&](Subframe t) {
            Extend(footprint,
                   {{t, t},
                    Grid::UlPrb,
                    c.mode == CeMode::None ? 0 : LowestOf(PucchPrbAt(ue, 0, t)),
                    1});
        });
        return {1, Window(channel, footprint)};
    }
    // Reserved PRBs are left to ExchangePlanner, which knows the actual subframes and PRBs.
    UeConfig sample = ue;
    sample.reserved = nullptr;
    Grant grant;
    grant.direction = direction;
    grant.cfi = c.cfi;
    // A format that cannot be adjusted may be for message 4, which has no dedicated features.
    grant.space = worst && c.features.usesControlRegion ? SearchSpace::Access : grant.space;
    grant.prbs = sample.epdcchSet = SamplePrb(*ue.cell, direction, worst);
    if (IsControl(channel))
    {
        grant.onEpdcch = channel != PhyChannel::Pdcch;
        return OfControl(sample, grant, c.usableForControl.Take(startIndex, count));
    }
    const bool isConfiguredGrant = ue.Scheme().HasConfiguredGrants();
    grant.controlRepetitions = isConfiguredGrant ? 0 : c.controlCounts.back();
    grant.dataRepetitions = count;
    grant.start = isConfiguredGrant ? startIndex
                  : ue.Scheme().YieldsToControl()
                      ? NextControlStart(ue, grant.controlRepetitions, startIndex * c.controlPeriod)
                      : c.usableForControl.Next(startIndex);
    const Bundle data = PlanTimeline(sample, grant).data;
    return data.Empty() ? EffectiveResources{0}
                        : OfData(sample, grant, DataFootprint(sample, grant, data), count);
}

EffectiveResources
EffectiveResourceTable::Usual(const UeConfig& ue, PhyChannel channel, int count, bool worst) const
{
    const CeLevelConfig& c = *ue.coverage;
    if (!ue.IsCe())
    {
        return {};
    }
    const int key = (count * 8 + int(c.common)) * 2 + worst;
    std::vector<Known>& known = m_usual[c.level][size_t(channel)];
    const auto found = std::find_if(known.begin(), known.end(), [=](const Known& each) {
        return each.key == key;
    });
    return found != known.end()
               ? found->resources
               : known.emplace_back(Known{key, OverStarts(ue, channel, count, worst)}).resources;
}

EffectiveResources
EffectiveResourceTable::OverStarts(const UeConfig& ue,
                                   PhyChannel channel,
                                   int count,
                                   bool worst) const
{
    // With many repetitions the start subframe matters little, so fewer starts are sampled.
    EffectiveResources sum{0, 0};
    EffectiveResources least{INFINITY, INFINITY};
    int starts = 0;
    for (int startIndex = 0; startIndex < std::clamp(1280 / count, 1, Usable::CYCLE); ++startIndex)
    {
        if (const EffectiveResources resources = StartingAt(ue, channel, count, startIndex, worst);
            resources.share > 0)
        {
            sum = {sum.share + resources.share, sum.window + resources.window};
            least = {std::min(least.share, resources.share),
                     std::min(least.window, resources.window)};
            ++starts;
        }
    }
    return starts == 0 ? EffectiveResources()
           : worst     ? least
                       : EffectiveResources{sum.share / starts, sum.window / starts};
}

} // namespace ns3::mtc

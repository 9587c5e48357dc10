// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-link-trial.h"

#include "mtc-overlap.h"
#include "mtc-receiver.h"

#include "ns3/mtc-block-size.h"
#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-error.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

bool
IsData(PhyChannel channel)
{
    return channel == PhyChannel::Pdsch || channel == PhyChannel::Pusch;
}

bool
IsPrecoded(PhyChannel channel)
{
    return channel == PhyChannel::Epdcch || channel == PhyChannel::Mpdcch;
}

Carrier
CarrierOf(const LinkTrial& trial)
{
    Settings settings;
    settings.prbs = trial.cellPrbs;

    settings.antennaPorts = trial.txAntennas;
    return {settings, trial.cfi};
}

/// The resource elements of one repetition.
int
ElementsOf(const LinkTrial& trial)
{
    const int perPrb = CarrierOf(trial).elementsPerPrb;
    switch (trial.channel)
    {
    case PhyChannel::Pdcch:
        return trial.aggregation * ELEMENTS_PER_CCE;
    case PhyChannel::Epdcch:
    case PhyChannel::Mpdcch:
        return int(trial.aggregation * EcceElements(trial.dmrs, perPrb));
    case PhyChannel::Pdsch:
        return trial.prbs * perPrb;
    case PhyChannel::Pusch:
        return trial.prbs * PUSCH_ELEMENTS_PER_PRB;
    case PhyChannel::Pucch:
        return PUCCH_ELEMENTS;
    case PhyChannel::Phich:
        return ELEMENTS_PER_PHICH;
    case PhyChannel::Pcfich:
        return PCFICH_ELEMENTS;
    case PhyChannel::Prach:
        return PRACH_ELEMENTS;
    default:
        return PBCH_ELEMENTS;
    }
}

/// The modulation of the lowest MCS whose transport block is large enough. With at least 4
/// repetitions on at most 2 PRBs it is always QPSK.
int
UsualModulation(const LinkTrial& trial)
{
    int index = 0;
    while (index < MAX_TBS_INDEX && BlockBits(index, trial.prbs) < trial.bits)
    {
        ++index;
    }
    return trial.repetitions >= 4 && trial.prbs <= 2
               ? 2
               : ModulationAt(DirectionOf(trial.channel), index);
}

/// The PRBs of subframe `t`, counted from the transmission's first.
Mask
PrbsAt(const LinkTrial& trial, const Carrier& carrier, Subframe t)
{
    const int hop = trial.hopInterval == 0 ? 0 : int(t / trial.hopInterval % trial.hopBands);
    switch (trial.channel)
    {
    case PhyChannel::Pdcch:
    case PhyChannel::Pcfich:
        return PrbsOf(carrier, {{}, Grid::Cce});
    case PhyChannel::Phich:
        return PrbsOf(carrier, {{}, Grid::Phich});
    case PhyChannel::Pucch:
        return trial.hopInterval == 0 ? PrbsOf(carrier, {{}, Grid::Pucch})
                                      : MaskOf(hop % 2 * (carrier.prbs - 1), 1);
    case PhyChannel::Epdcch: {
        Mask prbs = 0;
        for (int i = 0; i < trial.prbs; ++i)
        {
            prbs |= MaskOf(hop * trial.hopOffset + i * trial.prbSpacing, 1);
        }
        return prbs;
    }
    default:
        return MaskOf(hop * trial.hopOffset, trial.prbs);
    }
}

} // namespace

Options
LinkTrial::Describe()
{
    std::vector<std::string> channels;
    for (int i = 0; i <= int(PhyChannel::Pcfich); ++i)
    {
        channels.emplace_back(Word(PhyChannel(i)));
    }
    Options o;
    o.Group("What is sent");
    o.Choice("channel", channel, channels, "Physical channel");
    o.IntegerOr("auto",
                "bits",
                bits,
                0,
                100000,
                "Payload without its CRC; auto is 152 for data, 24 for the PBCH and 27 for a DCI");
    o.Integer("prbs", prbs, 1, 100, "PRBs of a PDSCH or PUSCH");
    o.OneOf("aggregation", aggregation, {1, 2, 4, 8, 12, 16, 24}, "CCEs or ECCEs of a DCI");
    o.IntegerOr("auto",
                "codedBits",
                codedBits,
                2,
                1000000,
                "Coded bits per repetition; auto follows from the resources");
    o.IntegerOr("auto",
                "modulation",
                modulation,
                2,
                6,
                "Bits per symbol; auto is that of the block's MCS, or 2 with codedBits");
    o.Integer("repetitions",
              repetitions,
              1,
              2048,
              "Subframes that are combined; for the PBCH, frames");
    o.IntegerOr("auto",
                "spacing",
                spacing,
                1,
                100,
                "Subframes from one repetition to the next; auto is 10 for PRACH and PBCH, else 1");
    o.Choice("dmrs",
             dmrs,
             {"Normal", "DenseTime", "DenseFrequency", "Boosted", "DenseBoth"},
             "Pilot pattern of an EPDCCH or MPDCCH");
    o.IntegerOr("auto",
                "epdcchPrbs",
                epdcchPrbs,
                1,
                8,
                "PRBs that an EPDCCH is spread over; auto is as few as hold it");
    o.Integer("prbSpacing", prbSpacing, 1, 99, "PRBs from one of those to the next");
    o.Integer("copies",
              copies,
              1,
              10,
              "Times that each repetition holds its coded bits, as the PBCH does with copies");
    o.Integer("tries",
              tries,
              1,
              100,
              "Transmissions in a row, not combined, of which one must decode");
    o.Integer("hopInterval", hopInterval, 0, 1024, "Subframes between hops; 0 is off");
    o.Integer("hopBands", hopBands, 1, 16, "Places that it hops between");
    o.IntegerOr("auto",
                "hopOffset",
                hopOffset,
                1,
                99,
                "PRBs from one place to the next; auto spreads them over the band");
    o.Group("The link");
    o.OneOf("cellPrbs", cellPrbs, {6, 15, 25, 50, 75, 100}, "Bandwidth in PRBs");
    o.OneOf("cfi", cfi, {1, 2, 3}, "Control format indicator");
    AddFading(o, "fading", fading);
    o.OneOf("txAntennas", txAntennas, {1, 2, 4}, "Transmit antennas");
    o.OneOf("rxAntennas", rxAntennas, {1, 2, 4}, "Receive antennas");
    o.Boolean("ideal", ideal, "Perfect channel knowledge and no implementation loss");
    o.IntegerOr("auto",
                "draws",
                draws,
                1,
                1000000,
                "Fading channels to average over; auto is enough for about 0.2 dB");
    return o;
}

void
LinkTrial::Complete(double errorRate)
{
    const auto fill = [](int& field, int value) { field = field == AUTO ? value : field; };
    const bool sparse = channel == PhyChannel::Prach || channel == PhyChannel::Pbch;
    const bool dci = channel == PhyChannel::Pdcch || IsPrecoded(channel);
    Require(channel != PhyChannel::Pdcch || codedBits != AUTO || aggregation <= 8,
            "aggregation=",
            aggregation,
            " is too large for the PDCCH: use 1, 2, 4 or 8");
    Require(channel != PhyChannel::Pdcch || codedBits != AUTO ||
                aggregation <= CarrierOf(*this).cces,
            "aggregation=",
            aggregation,
            " does not fit: use at most the cell's ",
            CarrierOf(*this).cces,
            " CCEs");
    Require(bits <= 2 || IsData(channel) || dci || channel == PhyChannel::Pbch,
            "bits=",
            bits,
            " is not valid for ",
            Word(channel),
            ", whose payload is fixed: use auto");
    prbs = IsData(channel)       ? prbs
           : IsPrecoded(channel) ? (aggregation + 3) / 4
           : sparse              ? NARROWBAND_PRBS
                                 : 1;
    Require(channel == PhyChannel::Epdcch || (epdcchPrbs == AUTO && prbSpacing == 1),
            "epdcchPrbs and prbSpacing are not valid for ",
            Word(channel),
            ": use channel=epdcch");
    Require(epdcchPrbs == AUTO || epdcchPrbs >= prbs,
            "epdcchPrbs=",
            epdcchPrbs,
            " do not hold aggregation=",
            aggregation,
            ": use at least ",
            prbs);
    prbs = std::max(prbs, epdcchPrbs);
    const int width = (prbs - 1) * prbSpacing + 1;
    Require(prbSpacing == 1 || width <= cellPrbs,
            "prbSpacing=",
            prbSpacing,
            " does not fit in cellPrbs=",
            cellPrbs,
            ": use less");
    Require(prbs <= cellPrbs, "prbs=", prbs, " do not fit: use at most cellPrbs=", cellPrbs);
    fill(bits, IsData(channel) ? 152 : channel == PhyChannel::Pbch ? 24 : dci ? 27 : 1);
    fill(modulation, IsData(channel) && codedBits == AUTO ? UsualModulation(*this) : 2);
    Require(modulation == 2 || (IsData(channel) && modulation % 2 == 0),
            "modulation=",
            modulation,
            " is not valid: use 2, or 4 or 6 for data");
    fill(codedBits, modulation * ElementsOf(*this));
    fill(spacing, sparse ? 10 : 1);
    fill(hopOffset, std::max(cellPrbs / hopBands, 1));
    const bool wideband = channel == PhyChannel::Pdcch || channel == PhyChannel::Phich ||
                          channel == PhyChannel::Pcfich;
    Require(hopInterval == 0 || !(wideband || channel == PhyChannel::Pbch),
            "hopInterval=",
            hopInterval,
            " is not valid for ",
            Word(channel),
            ", which cannot hop: use 0");
    Require(hopInterval == 0 || (hopBands - 1) * hopOffset + width <= cellPrbs,
            "hopBands=",
            hopBands,
            " of ",
            prbs,
            " PRBs with hopOffset=",
            hopOffset,
            " do not fit in cellPrbs=",
            cellPrbs,
            ": use fewer");
    fill(draws,
         fading.profile == FadingName::NONE ? 1
                                            : int(std::clamp(200 / errorRate, 2000.0, 200000.0)));
}

double
LinkTrial::ErrorRateAt(Db snr) const
{
    constexpr double NEGLIGIBLE = 1e-9;
    const Carrier carrier = CarrierOf(*this);
    const Fading model(fading);
    Block block{channel, bits, modulation, rxAntennas, ideal};
    block.dmrsEnergy = DmrsEnergy(dmrs);
    const Draws seed = Draws().For(RngSeedManager::GetSeed()).For(RngSeedManager::GetRun());
    const double sinr = FromDb(snr);
    double sum = 0;
    for (int draw = 0; draw < draws; ++draw)
    {
        double allFail = 1;
        for (int attempt = 0; attempt < tries && allFail > NEGLIGIBLE; ++attempt)
        {
            SoftBuffer buffer;
            Receiver receiver(block, model, seed.For(draw), txAntennas, buffer);
            for (int i = 0; i < repetitions && buffer.errorRate > NEGLIGIBLE; ++i)
            {
                const Subframe t = Subframe(attempt * repetitions + i) * spacing;
                receiver.Add(t,
                             PrbsAt(*this, carrier, t),
                             double(copies) * codedBits / modulation,
                             sinr);
            }
            allFail *= buffer.errorRate;
        }
        sum += allFail;
    }
    return sum / draws;
}

Db
LinkTrial::SnrFor(double errorRate) const
{
    const auto bisect = [errorRate](const LinkTrial& trial, Db low, Db high, Db precision) {
        while (high - low > precision)
        {
            const Db middle = (low + high) / 2;
            (trial.ErrorRateAt(middle) > errorRate ? low : high) = middle;
        }
        return (low + high) / 2;
    };
    // A coarse search with a tenth of the draws gives the starting point of the fine search.
    constexpr Db LIMIT = 60;
    LinkTrial rough = *this;
    rough.draws = (draws + 9) / 10;
    Db snr = bisect(rough, -LIMIT, LIMIT, 0.5);
    for (Db before = INFINITY; std::abs(snr - before) > 0.95 && std::abs(snr) < LIMIT - 1;)
    {
        before = std::exchange(snr, bisect(*this, snr - 1, snr + 1, draws == 1 ? 0.002 : 0.04));
    }
    Require(snr < LIMIT - 1,
            "bler=",
            FormatReal(errorRate),
            " is reached at no SNR: use fewer bits or more resources");
    Require(snr > 1 - LIMIT,
            "bler=",
            FormatReal(errorRate),
            " is reached by noise alone: use a lower one");
    return snr;
}

} // namespace ns3::mtc

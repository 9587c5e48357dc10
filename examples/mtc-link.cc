// SPDX-License-Identifier: GPL-2.0-only

// Prints the link model as CSV: the SNR that reaches an error rate, or the error rate at an SNR.

#include "ns3/mtc-error.h"
#include "ns3/mtc-flags.h"
#include "ns3/mtc-link-trial.h"

#include <iomanip>
#include <iostream>

using namespace ns3::mtc;

namespace
{

int
Compute(const Arguments& arguments)
{
    LinkTrial trial;
    std::vector<double> errorRates;
    std::vector<Db> snrs;
    Options flags = trial.Describe();
    flags.Group("The question");
    flags.Reals("bler",
                errorRates,
                1e-6,
                0.99,
                "Error rates to find the SNR for, a row each; 0.1 if neither is given");
    flags.Reals("snr",
                snrs,
                -60,
                60,
                "SNRs per resource element and receive antenna to find the error rate at, dB");
    if (AsksForOwnHelp(arguments))
    {
        std::cout << "Usage: mtc-link [--name=value ...]\n\nEach flag is shown with its default. "
                     "--RngRun picks other fading channels.\n";
        PrintHelp(std::cout, flags);
        return 0;
    }
    ApplyFlags(flags, arguments, Reach::Ns3);
    Require(errorRates.empty() || snrs.empty(), "bler and snr were both given: use one");
    if (errorRates.empty() && snrs.empty())
    {
        errorRates = {0.1};
    }
    trial.Complete(snrs.empty() ? *std::min_element(errorRates.begin(), errorRates.end()) : 0.01);

    const Parameters columns = trial.Describe().Values();
    std::string text =
        Join(columns, ",", [](const auto& column) { return column.first; }) + ",snr_db,bler\n";
    const auto addRow = [&](Db snr, double errorRate) {
        text += Text(Join(columns, ",", [](const auto& column) { return column.second; }),
                     ',',
                     Text(std::fixed, std::setprecision(2), snr),
                     ',',
                     std::setprecision(4),
                     errorRate,
                     '\n');
    };
    for (double errorRate : errorRates)
    {
        addRow(trial.SnrFor(errorRate), errorRate);
    }
    for (Db snr : snrs)
    {
        addRow(snr, trial.ErrorRateAt(snr));
    }
    std::cout << text;
    return 0;
}

} // namespace

int
main(int argc, char* argv[])
{
    return RunProgram("mtc-link", argc, argv, Compute);
}

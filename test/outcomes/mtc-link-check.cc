// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-experiment.h"

namespace ns3::mtc::test
{

/**
 * First attempts fail about as often as their target, on each channel and carrier and in special
 * subframes: at most twice as often for data, and 4% of the time for control. The UEs measure
 * without error, so this holds from the first block on.
 */
std::string
CheckLinkAdaptation(Experiment& e)
{
    const bool ofPhones = e.Draw(3) == 0;
    const Db loss = e.DrawLoss(!ofPhones, 156);
    const std::string traffic = ofPhones ? Text("normalUes=3 normalCouplingLoss=",
                                                loss,
                                                " normalBytes=",
                                                e.OneOf({60, 900}),
                                                " normalDlRate=",
                                                e.OneOf({"100kbps", "3Mbps"}),
                                                " normalUlRate=100kbps drain=0 duration=",
                                                0.3 * e.scale)
                                         : Text("traffic=Poisson ceUes=3 couplingLoss=",
                                                loss,
                                                " ulPeriod=600.397 dlPeriod=600.397 ulBytes=",
                                                e.DrawBytes({32, 200}),
                                                " dlBytes=",
                                                e.DrawBytes({32, 200}),
                                                " duration=",
                                                2400 * e.scale);
    const Result result = e.Run(traffic + " MeasurementError=0");
    for (const auto& [kind, attempts] : result.firstAttempts)
    {
        const bool isData = kind.rfind("pdsch", 0) == 0 || kind.rfind("pusch", 0) == 0;
        const double limit = isData ? 2 * e.rules->settings.targetBler + 0.02 : 0.04;
        // A short run raises the suspicion, and a longer one settles it.
        if (e.scale == 1 ? attempts.failed > 1 + limit * attempts.sent
                         : IsClearlyAbove(attempts.failed, attempts.sent, limit))
        {
            return Text(attempts.failed,
                        " of ",
                        attempts.sent,
                        " first attempts fail on the ",
                        kind);
        }
    }
    return "";
}

} // namespace ns3::mtc::test

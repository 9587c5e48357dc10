// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SETTINGS_H
#define MTC_SETTINGS_H

#include "mtc-cell-config.h"
#include "mtc-fading-name.h"
#include "mtc-network-config.h"
#include "mtc-options.h"
#include "mtc-tdd.h"
#include "mtc-ue-class.h"

#include <array>

namespace ns3::mtc
{

/// All settings that hold for one class of UE in one cell. The base that has a field is its scope.
struct Settings : NetworkConfig, CellConfig, UeClass
{
    bool UsesMpdcch() const
    {
        return ceControlChannel == CeControlChannel::Mpdcch;
    }

    /// The frame structure of the primary carrier.
    FramePattern Frame() const
    {
        return {tddConfig, specialSubframeConfig};
    }

    /// The CFI whose control region ends where an EPDCCH with a fixed start begins.
    int FixedStartCfi() const
    {
        const bool isSet =
            epdcchStartSymbol != AUTO && epdcchStart == EpdcchStart::Fixed && NormalUesUseEpdcch();
        return isSet ? epdcchStartSymbol - (prbs <= 10) : 3;
    }

    int LargestCfi() const
    {
        return cfi == DYNAMIC ? FixedStartCfi() : cfi;
    }

    bool NormalUesUseEpdcch() const
    {
        return controlMonitoring != ControlMonitoring::Pdcch || someUeMonitorsEpdcch;
    }

    /// Whether the cell sets preambles aside for early data.
    bool OffersEarlyData() const
    {
        return connection == Procedure::EarlyData || someUeSendsEarlyData;
    }

    bool PrbsFollowCce() const
    {
        return grant == GrantScheme::Short && shortGrantPrbs == ShortGrantPrbs::FromCce;
    }

    bool HasConfiguredGrants() const
    {
        return grant == GrantScheme::Configured || grant == GrantScheme::SemiPersistent;
    }

    [[deprecated("use HasConfiguredGrants")]] bool HasStandingGrants() const
    {
        return HasConfiguredGrants();
    }

    /// The narrowbands that a bundle visits, which is 1 without frequency hopping.
    int HoppingBands() const
    {
        return hoppingInterval > 0 ? hoppingNarrowbands : 1;
    }

    /// Whether a PDSCH stops for the UE's next control occasion.
    bool YieldsToControl() const
    {
        return harqProcesses == 1 && controlDataCollision != ControlDataCollision::Defer &&
               controlDataCollision != ControlDataCollision::Ignore;
    }

    bool StopsEarly() const
    {
        return earlyStop || minRepetitions != AUTO;
    }

    bool ControlStopsEarly() const
    {
        return controlEarlyStop || minControlRepetitions != AUTO;
    }

    /// A report needs an uplink grant, so one on the DCIs of a standing grant would cause the next.
    RepetitionReport ControlReport() const
    {
        return HasConfiguredGrants() ? RepetitionReport::Off : controlRepetitionReport;
    }

    /// Only by such tries can a UE decode control that has stopped early, or count what it needed.
    bool DecodesEverySubframe() const
    {
        return controlDecoding == ControlDecoding::EverySubframe || ControlStopsEarly() ||
               ControlReport() != RepetitionReport::Off;
    }

    bool EpdcchHops() const
    {
        return epdcchHopping && hoppingInterval > 0 && ceControlChannel == CeControlChannel::Epdcch;
    }

    bool Hops() const
    {
        return hoppingInterval > 0 || hoppingByCount;
    }

    /// Whether bundles keep to fixed groups of PRBs.
    bool UsesNarrowbands() const
    {
        return UsesMpdcch() || Hops() || grant != GrantScheme::Dynamic;
    }
};

/// The name, range and meaning of each setting, bound to the fields of `settings`.
Options Describe(Settings& settings);

/// The parts of that which are about bundles, and about LTE-M and a device's life.
///@{
void DescribeBundles(Options& options, Settings& settings);
void DescribeDevices(Options& options, Settings& settings);
///@}
/// The option of that name, which a single UE has too.
void DescribeMonitoring(Options& options, ControlMonitoring& monitoring);

/// The values that the MPDCCH's search space factor G can have.
std::vector<double> SearchSpaceFactors(const Settings& settings);
/// The value of G that is set, or 0 for auto.
double GivenFactor(const Settings& settings);

/// "Name=value" of one setting, for messages.
std::string Quote(Settings settings, const std::string& name);

} // namespace ns3::mtc

#endif // MTC_SETTINGS_H

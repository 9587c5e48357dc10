// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SETTINGS_H
#define MTC_SETTINGS_H

#include "mtc-cell-config.h"
#include "mtc-fading-name.h"
#include "mtc-network-config.h"
#include "mtc-options.h"
#include "mtc-tdd.h"
#include "mtc-ue-class.h"

#include <algorithm>
#include <array>

namespace ns3::mtc
{

/// All settings that apply to one class of UE in one cell. The base class that declares a field
/// gives the scope of that setting.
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

    /// The largest CFI that the cell uses in any subframe.
    int LargestCfi() const
    {
        return cfi == DYNAMIC ? FixedStartCfi() : cfi;
    }

    bool NormalUesUseEpdcch() const
    {
        return controlMonitoring != ControlMonitoring::Pdcch || someUeMonitorsEpdcch;
    }

    /// Whether the cell reserves preambles for early data transmission.
    bool OffersEarlyData() const
    {
        return SendsEarlyData() || someUeSendsEarlyData;
    }

    /// Whether a UE sends early data, which one with PUR does while it has no valid grant.
    bool SendsEarlyData() const
    {
        return connection == Procedure::EarlyData || connection == Procedure::Pur;
    }

    /// The features that the cell has, whether or not this class of UE has them too.
    const LaterFeatures& CellFeatures() const
    {
        return featuresOfCell ? *featuresOfCell : *this;
    }

    /// The release with which Strict compares the settings.
    int ReleaseOfProfile() const
    {
        return profile >= Profile::Rel14 ? 14 + int(profile) - int(Profile::Rel14) : 13;
    }

    /// By how much a UE of power class 6 raises the RSRP thresholds of the CE levels
    /// (TS 36.331 6.3.2).
    Db ThresholdOffset() const
    {
        return powerClass6 && ceTxPower <= 14 && UsesMpdcch() ? 23 - 14 : 0;
    }

    /// Whether each block has a DCI, and both have the timing and the feedback of the standard. The
    /// features of later releases for connections build on that.
    bool HasStandardExchanges() const
    {
        const bool isTimed = dataTiming == DataTiming::AfterControl && ackDelay == 4 &&
                             ackPeriod == 0 && ackStartOffset == 0;
        const bool isSignalled = repetitionIndication == RepetitionIndication::DciField &&
                                 dataIndication == DataIndication::Dci &&
                                 presetLength == PresetLength::None &&
                                 harqFeedback == HarqFeedback::AckNack;
        return UsesMpdcch() && grant == GrantScheme::Dynamic && isTimed && isSignalled &&
               !StopsEarly() && !YieldsToControl();
    }

    /// Whether the PRBs of the data follow from the first CCE of a short DCI.
    bool PrbsFollowCce() const
    {
        return grant == GrantScheme::Short && shortGrantPrbs == ShortGrantPrbs::FromCce;
    }

    /// Whether data is sent on configured or semi-persistent grants, without a DCI for each block.
    bool HasConfiguredGrants() const
    {
        return grant == GrantScheme::Configured || grant == GrantScheme::SemiPersistent;
    }

    [[deprecated("use HasConfiguredGrants")]] bool HasStandingGrants() const
    {
        return HasConfiguredGrants();
    }

    /// The number of narrowbands that a transmission hops between; 1 without frequency hopping.
    int HoppingBands() const
    {
        return hoppingInterval > 0 ? hoppingNarrowbands : 1;
    }

    /// The subframes for which a channel stays in one narrowband; 0 if it does not hop.
    int HoppingIntervalOf(Direction direction, bool isModeB) const
    {
        return ValueAt(hoppingInterval, hoppingIntervals, 2 * direction + isModeB);
    }

    /// The number of CE levels that the cell has. Those that only repeat the largest loss do not
    /// count.
    int CeLevels() const
    {
        int levels = std::clamp<int>(ceLevelLoss.size(), 1, CE_LEVELS);
        while (levels > 1 && ceLevelLoss[levels - 2] == ceLevelLoss[levels - 1])
        {
            --levels;
        }
        return levels;
    }

    /// The highest CE level that both the cell and the UE have (TS 36.321 5.1.4).
    int HighestLevel() const
    {
        return std::min(CeLevels(), ceModeB || !UsesMpdcch() ? CE_LEVELS : FIRST_MODE_B_LEVEL) - 1;
    }

    /// The largest coupling loss at which the cell is suitable for a CE UE.
    Db MaxCeLoss() const
    {
        const Db offset = ThresholdOffset();
        return ceLevelLoss[HighestLevel()] - (offset > 0 ? offset + powerClass6Offset : 0);
    }

    /// Rmax of the paging search space.
    int PagingRmax() const
    {
        return pagingRepetitions == AUTO ? controlRepetitions[CeLevels() - 1].back()
                                         : pagingRepetitions;
    }

    /// Whether the cell ever bars access.
    bool MayBar() const
    {
        return barringFactor < 1 || overloadControl == OverloadControl::Adaptive || UsesEab() ||
               barredLevel != AUTO;
    }

    /// Whether EabClasses bars any access class.
    bool UsesEab() const
    {
        return eabClasses.find('1') != std::string::npos;
    }

    /// Whether a PDSCH is suspended or aborted when the UE's next search space starts.
    bool YieldsToControl() const
    {
        return harqProcesses == 1 && controlDataCollision != ControlDataCollision::Defer &&
               controlDataCollision != ControlDataCollision::Ignore;
    }

    /// Whether the eNB may send fewer PDSCH repetitions than it announced.
    bool StopsEarly() const
    {
        return earlyStop || minRepetitions != AUTO;
    }

    /// Whether the eNB may send fewer repetitions of a DCI than it announced.
    bool ControlStopsEarly() const
    {
        return controlEarlyStop || minControlRepetitions != AUTO;
    }

    /// The ControlRepetitionReport that is in force. It is off with configured or semi-persistent
    /// grants: a report needs an uplink grant, whose DCI would cause the next report.
    RepetitionReport ControlReport() const
    {
        return HasConfiguredGrants() ? RepetitionReport::Off : controlRepetitionReport;
    }

    /// Whether a UE tries to decode its DCI after every subframe. It must do so to decode a DCI
    /// that stops early, or to count the repetitions that it needed.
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

    /// Whether the data of CE UEs is confined to narrowbands, and not placed anywhere in the band.
    bool UsesNarrowbands() const
    {
        return UsesMpdcch() || Hops() || grant != GrantScheme::Dynamic;
    }
};

/// The name, range and meaning of each setting, bound to the fields of `settings`.
Options Describe(Settings& settings);

/// The parts of Describe() that cover repeated transmissions (DescribeBundles), LTE-M, random
/// access, connections and sleep (DescribeDevices), and changes of cell (DescribeMobility).
/// @{
void DescribeBundles(Options& options, Settings& settings);
void DescribeDevices(Options& options, Settings& settings);
void DescribeMobility(Options& options, Settings& settings);
///@}
/// The parts of DescribeDevices() that cover random access and overload, energy, and Releases 14
/// to 16.
/// @{
void DescribeAccess(Options& options, Settings& settings);
void DescribeEnergy(Options& options, Settings& settings);
void DescribeLaterReleases(Options& options, Settings& settings);
///@}

/// Gives the settings of power the defaults of `modem`, but for those that have been changed.
void SetModem(UeClass& ue, Modem modem);

/// The name of a UE's modem, with the settings in which it differs from that modem's defaults.
std::string NameOfModem(const Settings& settings);

/// Adds the option ControlMonitoring, which is also an attribute of a single UE.
void DescribeMonitoring(Options& options, ControlMonitoring& monitoring);

/// The values that the MPDCCH's search space factor G can have.
std::vector<double> SearchSpaceFactors(const Settings& settings);
/// The configured value of the search space factor G, or 0 for auto.
double GivenFactor(const Settings& settings);

/// "Name=value" of one setting, for messages.
std::string Quote(Settings settings, const std::string& name);

} // namespace ns3::mtc

#endif // MTC_SETTINGS_H

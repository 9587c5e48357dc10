// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-profiles.h"

#include "mtc-cell-rules.h"
#include "mtc-error.h"

#include <algorithm>

namespace ns3::mtc
{

namespace
{

void
SetRel13(Settings& s, bool tdd)
{
    s.strict = true;
    s.access = Access::RandomAccess;
    s.ceControlChannel = CeControlChannel::Mpdcch;
    s.enbNoiseFigure = 3; // Those for which 164 dB is claimed
    s.ueNoiseFigure = 5;
    s.ceShare = 1; // Narrowbands is the limit
    s.harqProcesses = 8;
    s.controlRepetitions = {{{1, 2}, {1, 2, 4, 8}, {4, 8, 16, 32}, {32, 64, 128, 256}}};
    const Counts modeA{1, 4, 16, 32};
    const Counts modeB{4, 16, 64, 128, 256, 512, 1024, 2048};
    s.dataRepetitions = {modeA, modeA, modeB, modeB};
    s.ackRepetitions = {{{1}, {4}, {16}, {32}}};
    s.pdschDelay = 2;
    s.duplex = tdd ? Duplex::Full : Duplex::HalfB;
    s.uplinkGaps = true;
    s.systemInfoPeriod = 640;
    s.systemInfoRepetitions = 40;
    s.pbchCollision = PbchCollision::RateMatch;
    s.pucchPerLevel = false;
    s.pucchDeltaShift = tdd ? 1 : 2;
    s.drxCycle = 320;
}

/// The assumptions of TR 37.868 6.2.2, whose devices are plain LTE UEs.
void
SetTr37868(Settings& s)
{
    s.access = Access::RandomAccess;
    s.ceLevelLoss.assign(CE_LEVELS, s.normalMaxLoss);
    s.ceShare = 1;
    s.controlRepetitions = s.dataRepetitions = s.ackRepetitions = {{{1}, {1}, {1}, {1}}};
    s.pbchSubframes = 0;
    s.preambles = {54, 1, 1, 1};
    s.preambleRepetitions.fill(1);
    s.attemptsPerLevel = s.preambleAttempts;
    s.backoff = 20;
    s.rarWindow.fill(5);
    s.contentionTimer.fill(48);
    s.preambleDetection = PreambleDetection::ByAttempt;
    s.collidedPreambles = CollidedPreambles::Lost;
    s.messageLoss = 0.1;
}

Settings
Under(Profile profile, const Given& given)
{
    Settings s;
    s.profile = profile;
    const Options options = Describe(s);
    const auto apply = [&] {
        for (const auto& [name, text] : given)
        {
            options.Find(name)->Set(text);
        }
    };
    apply(); // Defaults depend on some of what is given.
    if (s.profile == Profile::Rel13)
    {
        SetRel13(s, s.tddConfig != FDD);
    }
    else if (s.profile == Profile::Tr37868)
    {
        SetTr37868(s);
    }
    apply();
    return s;
}

/// Empty if the settings work together.
std::string
Objection(const Settings& settings)
{
    const ThrowErrors errors;
    try
    {
        const CellRules rules(settings);
        const size_t sets = std::max<size_t>(settings.protectedPrbs.size(), 1);
        for (uint32_t cellId = 0; cellId < sets; ++cellId)
        {
            rules.RightsOf(cellId, sets);
        }
        return "";
    }
    catch (const Error& error)
    {
        return error.what();
    }
}

/// Whether a user has named a profile, or anything that came with Rel13.
bool
KnowsOfRel13(const Given& given)
{
    Settings scratch;
    Options devices;
    DescribeDevices(devices, scratch);
    return std::any_of(given.begin(), given.end(), [&](const auto& setting) {
        return setting.first == "Profile" || devices.Find(setting.first) ||
               IsWord(setting.second, "Mpdcch") || IsWord(setting.second, "RandomAccess");
    });
}

} // namespace

const Parameters&
InitialValues()
{
    static const Parameters initial = [] {
        Settings plain;
        Parameters values = Describe(plain).Values();
        for (Settings other : {Under(Profile::Rel13, {}),
                               Under(Profile::Rel13, {{"TddConfig", "0"}}),
                               Under(Profile::Tr37868, {})})
        {
            other.tddConfig = FDD;
            const Parameters theirs = Describe(other).Values();
            for (size_t i = 0; i < values.size(); ++i)
            {
                values[i].second = values[i] == theirs[i] ? theirs[i].second : BY_PROFILE;
            }
        }
        return values;
    }();
    return initial;
}

Settings
Resolve(const Given& given)
{
    Settings usual = Under(Profile::Rel13, given);
    const std::string objection = KnowsOfRel13(given) ? "" : Objection(usual);
    if (objection.empty())
    {
        return usual;
    }
    Settings bundling = Under(Profile::PdcchBundling, given);
    bundling.objectionToRel13 = objection.substr(0, objection.find(": use"));
    // Where neither works, a complaint that Strict=false would silence is the less useful one.
    return objection.find("Strict=false") != std::string::npos || Objection(bundling).empty()
               ? bundling
               : usual;
}

void
WarnOfChangedProfile(const Settings& settings)
{
    if (!settings.objectionToRel13.empty())
    {
        Warn(Text("the profile is PdcchBundling and not the default Rel13, under which ",
                  settings.objectionToRel13,
                  ". This is not LTE-M: control, access, repetitions and noise figures all differ. "
                  "Set Profile (--profile) to choose one"));
    }
}

} // namespace ns3::mtc

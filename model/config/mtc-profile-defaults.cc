// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-profile-defaults.h"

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
    s.enbNoiseFigure = 3; // The noise figures with which the coupling loss of 164 dB is claimed
    s.ueNoiseFigure = 5;
    s.ceShare = 1; // The setting Narrowbands limits CE traffic instead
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
    s.release = ReleaseRule::Timer;
    s.rlcStatus = true;
    s.initialBackoff = 0;
    s.t300 = AUTO;
    s.accessAttempts = 5; // The attempt counters of TS 24.301, as recalled
}

/// Switches on what the profile's release has added to Release 13.
void
SetLaterRelease(Settings& s)
{
    const int release = s.ReleaseOfProfile();
    for (const Feature& feature : FEATURES)
    {
        s.*feature.isOn = feature.isInProfile && feature.release <= release;
    }
    s.release = release >= 14 ? ReleaseRule::Auto : s.release;
    s.connection = release >= 15 ? Procedure::EarlyData : s.connection;
}

/// Sets the assumptions of TR 37.868 6.2.2, whose devices are LTE UEs without repetitions.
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

} // namespace

Settings
SettingsUnder(Profile profile, const Given& given)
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
    apply(); // The defaults depend on the given Profile and TddConfig.
    if (s.profile == Profile::Rel13 || s.profile >= Profile::Rel14)
    {
        SetRel13(s, s.tddConfig != FDD);
        SetLaterRelease(s);
    }
    else if (s.profile == Profile::Tr37868)
    {
        SetTr37868(s);
    }
    apply();
    return s;
}

const Parameters&
InitialValues()
{
    static const Parameters initial = [] {
        Settings plain;
        Parameters values = Describe(plain).Values();
        for (Settings other :
             {SettingsUnder(Profile::Rel13, {}),
              SettingsUnder(Profile::Rel13, {{"TddConfig", "0"}, {"Modem", "Nrf9160"}}),
              SettingsUnder(Profile::Rel16, {}),
              SettingsUnder(Profile::Tr37868, {})})
        {
            other.tddConfig = FDD;
            other.modem = plain.modem;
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

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TEST_RIG_H
#define MTC_TEST_RIG_H

#include "mtc-test-case.h"
#include "mtc-test-log.h"

#include "ns3/mtc-helper.h"

namespace ns3::mtc::test
{

/// Settings under which the eNB knows each loss exactly and aims at almost no errors.
constexpr const char* EXACT = " MeasurementError=0 TargetBler=0.001 ";

constexpr const char* REL13 = "Profile=Rel13 ";
constexpr const char* REL14 = "Profile=Rel14 ";
constexpr const char* REL15 = "Profile=Rel15 ";
constexpr const char* REL16 = "Profile=Rel16 ";

/// For a test of devices that have their connection from the start and never sleep.
inline const std::string CONNECTED = " Access=Connected DrxCycle=0 ";

/// A CE UE that connects by random access for its first packet, and is not released.
inline const std::string LINGERS = " Access=RandomAccess Release=Timer InactivityTimer=1h ";
/// For a test of values that Release 13 does not have.
inline const std::string LAX = " Strict=false ";

/// The sizes of most worked examples.
inline const std::string SIZES = "ControlRepetitions=8 DataRepetitions=16 AckRepetitions=4 ";

/// A network for a system test.
class Rig
{
  public:
    /// \param settings such as "Prbs=6 Cfi=2", on top of the profile of the test case
    explicit Rig(const std::string& settings = "", int cellCount = 1);
    ~Rig();

    NetDeviceContainer AddNormal(const std::vector<double>& losses, uint32_t count = 1);
    NetDeviceContainer AddCe(const std::vector<double>& losses, uint32_t count = 1);
    /// Gives settings such as "CeTxPower=20 Sleep=Psm" to some cells or UEs, and returns these.
    NetDeviceContainer Give(const NetDeviceContainer& devices, const std::string& settings);
    /// Offers one packet halfway through the subframe before `due`.
    void Send(Subframe due, Direction direction, uint32_t ueId, uint32_t bytes = 10);
    /// Offers each of `ues` a packet every `periodMs`, until `stopMs`.
    void Offer(const NetDeviceContainer& ues,
               Direction direction,
               double periodMs,
               uint32_t bytes,
               double stopMs = 1e9);
    /**
     * Runs and audits.
     * \param audited for a run too long to keep its transmissions, the subframes at its start in
     * which they are kept and audited
     */
    Log Run(Subframe subframes, Subframe audited = NEVER);

    /// What a CE UE has spent up to now.
    MtcEnergy EnergyOf(uint32_t ueId);

    /// Has the network answer each uplink packet after `delay` subframes.
    void Reply(Subframe delay, uint32_t bytes);

    MtcHelper mtc;
    NetDeviceContainer cells;
    Log log;
    CollectWarnings warnings; ///< Also keeps them out of the output of the suites

  private:
    /// Runs on to the start of a subframe, and brings the log up to date.
    void RunUntil(Subframe end);
    void NoteSettings();
    void ExpectCleanAudit();
};

/// The log of one packet to or from one CE UE that hears everything.
Log OneExchange(const std::string& settings, Direction direction, Subframe due = 1);

/// The log of one CE UE of Rel13 with an exactly known loss, which has one packet to send at once.
Log OneReport(const std::string& settings,
              double loss,
              uint32_t bytes = 10,
              Subframe subframes = 30000);

/// The log of one connected CE UE of Rel13 without DRX, whose queue never runs empty.
Log Saturated(const std::string& settings, Direction direction, double loss, Subframe subframes);

/// The rate of the blocks that were decoded from subframe `from` on.
double Kbps(const Log& log, Subframe from);

/// The timeline of a downlink packet that is due in subframe 40, with SIZES and `settings`.
std::string Downlink(const std::string& settings);

/// Why a network with these settings and one UE of each kind is refused, or "accepted".
std::string RefusalOf(const std::string& settings);

} // namespace ns3::mtc::test

#endif // MTC_TEST_RIG_H

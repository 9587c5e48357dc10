// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_OLD_NAMES_H
#define MTC_OLD_NAMES_H

#include <cstdint>

// The old names of what is declared in headers that have kept their own names. mtc-units.h includes
// this file, so a script finds them where it always has.

namespace ns3
{
class MtcChannel;
}

namespace ns3::mtc
{

class Bundle;
class Cell;
class LinkMargins;
class Mme;
class PhyListener;
class SduSink;
class UePhyListener;
struct CeLevelConfig;
struct CellRules;
struct Grant;
struct PeriodicReservation;
struct RepetitionReportElement;
struct Sdu;

struct SrConfig;
struct UeConfig;
struct UeLocation;
struct WindowNeed;
enum Direction : uint8_t;
enum class RrcMessage : uint8_t;

using Core [[deprecated("use Mme")]] = Mme;
using Coverage [[deprecated("use CeLevelConfig")]] = CeLevelConfig;
using EnbMac [[deprecated("use Cell")]] = Cell;
using Listener [[deprecated("use PhyListener")]] = PhyListener;
using Margins [[deprecated("use LinkMargins")]] = LinkMargins;
using Message [[deprecated("use RrcMessage")]] = RrcMessage;
using Needs [[deprecated("use RepetitionReportElement")]] = RepetitionReportElement;
using Parcel [[deprecated("use Sdu")]] = Sdu;
using ParcelSink [[deprecated("use SduSink")]] = SduSink;
using Recurrence [[deprecated("use PeriodicReservation")]] = PeriodicReservation;
using RequestSlot [[deprecated("use SrConfig")]] = SrConfig;
using Terminal [[deprecated("use UePhyListener")]] = UePhyListener;
using Whereabouts [[deprecated("use UeLocation")]] = UeLocation;

[[deprecated("use RAR_DELAY")]] constexpr int RESPONSE_DELAY = 3;

[[deprecated("use MtcChannel::GetMme")]] Mme& CoreOf(const MtcChannel& channel);
[[deprecated("use MtcEnbNetDevice::GetCell")]] Cell& MacOf(const MtcChannel& channel,
                                                           uint32_t cellId);
[[deprecated("use NextSrOccasion")]] Bundle NextRequest(const UeConfig& ue, int64_t from);
[[deprecated("use NextSpsOccasion")]] int64_t NextStandingOccasion(const UeConfig& ue,
                                                                   Direction direction,
                                                                   int64_t from);
[[deprecated("use RetxBsrTimer")]] int64_t Patience(const CeLevelConfig& coverage);
[[deprecated("use RaRnti")]] uint16_t ResponseRnti(int64_t first);
[[deprecated("use RarWindowNeed")]] WindowNeed ResponseWindowNeed(const CellRules& cell,
                                                                  const CeLevelConfig& response,
                                                                  int repetitions);
[[deprecated("use SpsGrant")]] Grant StandingGrant(const UeConfig& ue,
                                                   Direction direction,
                                                   int64_t start);
[[deprecated("use SpsReservation")]] PeriodicReservation StandingUplink(const UeConfig& ue);

template <typename Segments>
[[deprecated("use PdschElementsOf")]] double
PdschRoom(const UeConfig& ue, const Grant& grant, const Segments& data)
{
    return PdschElementsOf(ue, grant, data);
}

} // namespace ns3::mtc

#endif // MTC_OLD_NAMES_H

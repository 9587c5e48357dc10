// SPDX-License-Identifier: GPL-2.0-only

// Scripts that were written for earlier releases go on working. This file includes every header
// that any release has installed, and uses the old names.

#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

#include "mtc-test-case.h"

#include "ns3/mtc-acquisition.h"
#include "ns3/mtc-agenda.h"
#include "ns3/mtc-aggregation.h"
#include "ns3/mtc-air.h"
#include "ns3/mtc-announcer.h"
#include "ns3/mtc-attributes.h"
#include "ns3/mtc-bearer.h"
#include "ns3/mtc-block-size.h"
#include "ns3/mtc-calendar.h"
#include "ns3/mtc-carrier.h"
#include "ns3/mtc-cell-info.h"
#include "ns3/mtc-cell-rules.h"
#include "ns3/mtc-channel.h"
#include "ns3/mtc-checks.h"
#include "ns3/mtc-clock.h"
#include "ns3/mtc-column-antenna-model.h"
#include "ns3/mtc-compat.h"
#include "ns3/mtc-connection.h"
#include "ns3/mtc-coordinates.h"
#include "ns3/mtc-core.h"
#include "ns3/mtc-coupling.h"
#include "ns3/mtc-coverage.h"
#include "ns3/mtc-crs.h"
#include "ns3/mtc-csv.h"
#include "ns3/mtc-curves.h"
#include "ns3/mtc-data-planner.h"
#include "ns3/mtc-dci.h"
#include "ns3/mtc-deployment.h"
#include "ns3/mtc-device-list.h"
#include "ns3/mtc-directory.h"
#include "ns3/mtc-draws.h"
#include "ns3/mtc-drx.h"
#include "ns3/mtc-enb-mac.h"
#include "ns3/mtc-enb-net-device.h"
#include "ns3/mtc-energy-meter.h"
#include "ns3/mtc-energy-model.h"
#include "ns3/mtc-epdcch.h"
#include "ns3/mtc-error.h"
#include "ns3/mtc-exchange.h"
#include "ns3/mtc-fading-name.h"
#include "ns3/mtc-fading.h"
#include "ns3/mtc-fields.h"
#include "ns3/mtc-flags.h"
#include "ns3/mtc-footprint.h"
#include "ns3/mtc-frame.h"
#include "ns3/mtc-gateway-net-device.h"
#include "ns3/mtc-helper.h"
#include "ns3/mtc-hex-grid.h"
#include "ns3/mtc-histogram.h"
#include "ns3/mtc-homes.h"
#include "ns3/mtc-input-file.h"
#include "ns3/mtc-link-adaptation.h"
#include "ns3/mtc-link-budget.h"
#include "ns3/mtc-link-trial.h"
#include "ns3/mtc-loads.h"
#include "ns3/mtc-local-plane.h"
#include "ns3/mtc-lock-wait.h"
#include "ns3/mtc-m2412-channel.h"
#include "ns3/mtc-margins.h"
#include "ns3/mtc-medium.h"
#include "ns3/mtc-mpdcch.h"
#include "ns3/mtc-narrowbands.h"
#include "ns3/mtc-need-meter.h"
#include "ns3/mtc-net-device.h"
#include "ns3/mtc-network.h"
#include "ns3/mtc-ns3-values.h"
#include "ns3/mtc-number-column.h"
#include "ns3/mtc-occupancy.h"
#include "ns3/mtc-options.h"
#include "ns3/mtc-overhead.h"
#include "ns3/mtc-overlap.h"
#include "ns3/mtc-packet-sender.h"
#include "ns3/mtc-packet-trace.h"
#include "ns3/mtc-parcel.h"
#include "ns3/mtc-path-loss.h"
#include "ns3/mtc-placements.h"
#include "ns3/mtc-planner.h"
#include "ns3/mtc-policy.h"
#include "ns3/mtc-positions.h"
#include "ns3/mtc-prach.h"
#include "ns3/mtc-prb-loads.h"
#include "ns3/mtc-presets.h"
#include "ns3/mtc-profiles.h"
#include "ns3/mtc-pucch.h"
#include "ns3/mtc-rays.h"
#include "ns3/mtc-reach.h"
#include "ns3/mtc-receiver.h"
#include "ns3/mtc-recorder.h"
#include "ns3/mtc-records.h"
#include "ns3/mtc-recurrences.h"
#include "ns3/mtc-replay.h"
#include "ns3/mtc-request-plan.h"
#include "ns3/mtc-reserved.h"
#include "ns3/mtc-room.h"
#include "ns3/mtc-run-log.h"
#include "ns3/mtc-scenario-input.h"
#include "ns3/mtc-scenario.h"
#include "ns3/mtc-scheduler.h"
#include "ns3/mtc-schema.h"
#include "ns3/mtc-screen.h"
#include "ns3/mtc-search-space.h"
#include "ns3/mtc-secondary-timing.h"
#include "ns3/mtc-service-area.h"
#include "ns3/mtc-session.h"
#include "ns3/mtc-setting-lists.h"
#include "ns3/mtc-settings.h"
#include "ns3/mtc-signal.h"
#include "ns3/mtc-signals.h"
#include "ns3/mtc-site-layout.h"
#include "ns3/mtc-site-list.h"
#include "ns3/mtc-sleep.h"
#include "ns3/mtc-sqlite.h"
#include "ns3/mtc-table-formats.h"
#include "ns3/mtc-table.h"
#include "ns3/mtc-tally.h"
#include "ns3/mtc-tdd.h"
#include "ns3/mtc-text-file.h"
#include "ns3/mtc-time-column.h"
#include "ns3/mtc-timestamp.h"
#include "ns3/mtc-timing.h"
#include "ns3/mtc-traffic.h"
#include "ns3/mtc-ue-downlink.h"
#include "ns3/mtc-ue-mac.h"
#include "ns3/mtc-ue-net-device.h"
#include "ns3/mtc-ue-uplink.h"
#include "ns3/mtc-ue.h"
#include "ns3/mtc-units.h"
#include "ns3/mtc-verdicts.h"
#include "ns3/mtc-version.h"
#include "ns3/mtc-warnings.h"

#include <type_traits>

namespace ns3::mtc::test
{

namespace
{

MTC_SUITE("mtc-deprecated", UNIT);

template <typename... Types>
constexpr bool ARE_COMPLETE = (... && (sizeof(Types) > 0));

static_assert(ARE_COMPLETE<Agenda,
                           Announcer,
                           Bearer,
                           BearerHandle,
                           Calendar,
                           Calendars,
                           Connection,
                           Core,
                           Coverage,
                           DataPlanner,
                           Directory,
                           EnbMac,
                           Homes,
                           Listener,
                           Margins,
                           Message,
                           Messages,
                           NeedMeter,
                           Needs,
                           Parcel,
                           ParcelSink,
                           Pdu,
                           Planner,
                           Process,
                           Recurrence,
                           Recurrences,
                           RequestPlan,
                           RequestSlot,
                           Room,
                           Rooms,
                           Session,
                           Terminal,
                           UeDownlink,
                           UeUplink,
                           Whereabouts>);
static_assert(RESPONSE_DELAY == RAR_DELAY && MOST_FRUITLESS == MAX_FAILED_CONNECTIONS);

MTC_TEST(ABearerCarriesParcels)
{
    struct : ParcelSink
    {
        void Deliver(Parcel parcel) override
        {
            story += Text('+', parcel.record.id);
        }

        void Drop(Parcel parcel, DropCause) override
        {
            story += Text('-', parcel.record.id);
        }

        std::string story;
    } sink;

    Bearer bearer(sink, 100, 2);
    const auto offer = [&](uint64_t id, uint32_t bytes) {
        Parcel parcel{{}, Create<Packet>(bytes), 0};
        parcel.record.id = id;
        parcel.record.bytes = bytes;
        return bearer.Offer(parcel);
    };
    bearer.AsOneChange([&] {
        EXPECT(offer(1, 10) && !offer(2, 100));
        EXPECT_EQ(sink.story, "");
    });
    bearer.Offer(Message::Release, 7, 0);
    EXPECT_EQ(bearer.WaitingBytes(),
              10 + Bearer::PACKET_HEADER_BYTES + Bearer::PIECE_HEADER_BYTES + 7);
    bearer.Fill(15)->Release();
    const std::shared_ptr<Pdu> pdu = bearer.Fill(15);
    EXPECT_EQ(pdu->ReportedBytes(), 7);
    EXPECT(pdu->Receive().empty());
    EXPECT(bearer.Fill(7)->Receive() == Messages{Message::Release});
    EXPECT_EQ(sink.story, "-2+1");
}

MTC_TEST(ARequestPlanGivesAndTakesSlots)
{
    const CellRules rules(Resolve({{"SrResources", "1"}}));
    RequestPlan plan(rules, {10, 80}, {});
    UeConfig ue;
    ue.cell = &rules;
    ue.coverage = &rules.coverages[4];
    ue.ackRepetitions = 64;
    ue.request = plan.Take(ue).value_or(RequestSlot());
    EXPECT_EQ(NextRequest(ue, 1).First(), 80);
    EXPECT(!plan.Take(ue));
    plan.Give(ue);
    EXPECT(plan.Take(ue));
}

MTC_TEST(HomesBalanceTheNarrowbands)
{
    const CellRules rules(Resolve({}));
    Homes homes(rules, rules.RightsOf(0, 1));
    const Coverage coverage = CeCoverage(rules, 3);
    const Mask first = homes.Take(coverage);
    EXPECT_EQ(CountOf(first), 6);
    homes.Give(coverage, first);
    EXPECT(homes.Take(coverage) == first);
}

MTC_TEST(OldFunctionsKeepTheirResults)
{
    const CellRules rules(Settings{});
    UeConfig ue;
    ue.cell = &rules;
    ue.coverage = &rules.coverages[0];
    Grant grant;
    grant.prbs = MaskOf(0, 1);
    // After three symbols of control, a PRB has 11 x 12 elements, less 12 pilots of two ports.
    EXPECT_EQ(PdschRoom(ue, grant, Footprint{{{1, 1}, Grid::DlPrb, 0, 1}}), 120);
    // TS 36.321 5.1.4, for subframe 3 of frame 2
    EXPECT_EQ(ResponseRnti(23), 1 + 3 + 60 * 2);
    EXPECT_EQ(Patience(NormalCoverage(rules)), 320);
    EXPECT(!rules.settings.HasStandingGrants());
}

} // namespace

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SCENARIO_H
#define MTC_SCENARIO_H

#include "mtc-outages.h"

#include "ns3/mtc-deployment.h"
#include "ns3/mtc-helper.h"
#include "ns3/mtc-site-layout.h"

#include <set>

namespace ns3
{

/**
 * \ingroup mtc
 *
 * A complete study, with cells, UEs and traffic, described by a few values. This is what `mtc-sim`
 * runs, and most fields are its flags of the same names.
 *
 * A script sets the fields, or lets the flags of Describe() set them, calls Install(), and runs
 * the simulator for `duration` + `drain`.
 */
struct MtcScenario
{
    int cells{1};              ///< The number of cells, one of MtcHexGrid::CellCounts()
    double siteDistance{1732}; ///< The distance between sites, m
    /// The standard deviation of shadowing, dB. It applies only if GivenShadowing() returns it.
    double shadowing{MtcDeployment::TR45820_SHADOWING};
    int normalUes{10}; ///< The number of normal UEs in all cells together
    int ceUes{1000};   ///< The number of CE UEs in all cells together
    /// Coupling losses in dB, assigned cyclically to the CE UEs. If empty, the UEs get positions.
    std::vector<double> couplingLoss;
    std::vector<double> normalCouplingLoss; ///< Like `couplingLoss`, for the normal UEs

    MtcTraffic::Pattern traffic{MtcTraffic::Periodic}; ///< The CE UEs' arrival process
    Time ulPeriod{Seconds(30)}; ///< The time between packets from a CE UE; 0 for none
    int ulBytes{32};            ///< The size of a packet from a CE UE
    Time dlPeriod;              ///< The time between packets to a CE UE; 0 for none
    int dlBytes{32};            ///< The size of a packet to a CE UE
    /// The percentage of a CE UE's packets that are answered. AUTO is 50 under Mar, else 0.
    int replyPercent{mtc::AUTO};
    int replyBytes{29};         ///< The size of an answer
    double normalUlRate{200e3}; ///< The load offered by each normal UE, bit/s
    double normalDlRate{1e6};   ///< The load offered to each normal UE, bit/s
    int normalBytes{1000};      ///< The size of a normal UE's packets
    bool ip{false};             ///< Whether the traffic is UDP over ns-3's IPv4 stack

    Time duration{Seconds(60)}; ///< How long traffic is offered
    Time warmup;                ///< The first part of `duration`, which the summary leaves out
    Time drain{Seconds(60)};    ///< How long the queues get to empty after `duration`

    std::string devices; ///< The path of a file of CE UEs, which replaces `ceUes`

    MtcDeployment deployment;   ///< The radio environment
    bool shadowingGiven{false}; ///< Whether `shadowing` applies even at its initial value

    std::string sites;         ///< The path of a file of sites, which replaces `cells`
    std::string packets;       ///< The path of a file of packets to replay
    std::string columns;       ///< MtcInputFile::columns for the file of devices
    std::string siteColumns;   ///< MtcInputFile::columns for the file of sites
    std::string packetColumns; ///< MtcInputFile::columns for the file of packets
    std::string crs;           ///< MtcInputFile::crs for the file of devices
    std::string siteCrs;       ///< MtcInputFile::crs for the file of sites; if empty, `crs` applies
    std::string siteFilter;    ///< MtcInputFile::filter for the file of sites
    /// The greatest distance from a listed site at which a generated UE is placed, m.
    double siteRange{MtcSiteLayout::DEFAULT_RANGE};
    /// The extra loss of listed devices whose row gives none, dB.
    double extraLoss{0};
    /// Whether listed devices without an extra loss are put in the deployment's buildings instead.
    bool extraLossIndoor{false};

    /// The names of the flags that were set through Describe(), even if to their defaults.
    std::set<std::string> given;

    double speed{0};       ///< The speed of CE UEs that have a position and no waypoints, m/s
    double normalSpeed{0}; ///< The speed of normal UEs that have a position, m/s
    std::vector<MtcOutage> outages{}; ///< The flag `outage`
    /// Whether a listed device has waypoints. Install() sets this in the copy that it returns.
    bool hasWaypoints{false};

    /// If not 0, the number of CE UEs to make of those that the files list. `ceUes` then stays the
    /// number of those listed.
    int scaledUes{0};
    double periodFactor{1}; ///< See MtcTraffic::periodFactor

    /// Returns whether no UE moves and no cell is switched off.
    bool IsStatic() const;
    /// Returns whether the flag of this name was given, or its field differs from the default.
    bool IsGiven(const std::string& flag) const;
    /// Returns `shadowing` if it was changed or given, and nothing if the deployment's own applies.
    std::optional<double> GivenShadowing() const;
    /// Returns a command-line flag for each field. The flags write to this object.
    mtc::Options Describe();
    /// Returns the names and values of the flags that repeat this scenario.
    mtc::Parameters Values() const;
    /// Raises an error if the fields contradict each other. Install() calls this.
    void Check() const;
    /// Reads the files, and creates the nodes with their positions, devices and traffic. Warnings
    /// about the files go to standard error.
    void Install(MtcHelper& helper) const;
    /**
     * Like the other Install(), but adds the notes and warnings about the files to `report`.
     *
     * \return a copy of the scenario with the fields that the files decide, such as `ceUes`
     */
    MtcScenario Install(MtcHelper& helper, MtcInputReport& report) const;
};

} // namespace ns3

#endif // MTC_SCENARIO_H

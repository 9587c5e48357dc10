// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_TRIAL_H
#define MTC_TRIAL_H

#include "ns3/mtc-records.h"

#include <functional>
#include <map>

namespace ns3::mtc::test
{

/// Flags of mtc-sim with their values.
using Flags = std::map<std::string, std::string>;

/// Reads "Prbs=6 Cfi=2".
Flags FlagsOf(const std::string& text);
/// `flags`, with `more` on top.
Flags operator+(Flags flags, const Flags& more);

/// One run of mtc-sim.
struct Trial
{
    Flags flags;
    /// The lines of a file for --devices, each with the number of times that it comes.
    std::vector<std::pair<std::string, int>> devices{};
    /// By which the receivers are worse than the eNB knows. Only a fault put in on purpose has it.
    Db receiverLoss{0};
    /// The lines of a file for --sites.
    std::vector<std::string> sites{};
    /// Settings that MtcHelper::Set gives to every cell or to every UE, as their scope demands.
    Flags ofEach{};

    /// The command that repeats it.
    std::string Command() const;
};

/// How often something failed.
struct Attempts
{
    int sent{0};
    int failed{0};
};

/// A transmission of a CE UE.
struct Sending
{
    Span span;
    int subframes{0};
    Dbm power{0};
    bool isPreamble{false};
};

struct Result
{
    std::string refusal;            ///< Empty if the run was accepted
    std::vector<MtcPacket> packets; ///< By id, each in its last state
    /// First attempts after the warm-up that their receiver listened to, by a description such as
    /// "pdsch of phones on carrier 1".
    std::map<std::string, Attempts> firstAttempts;
    std::map<std::string, uint64_t> counters;
    std::vector<double> joules; ///< Of each CE UE
    uint64_t digest{0};         ///< Of all transmissions, packets and energies
    int64_t airSubframes{0};    ///< The lengths of all transmissions, added up
    size_t rntisInUse{0};       ///< At the end
    std::vector<std::string> warnings;
    std::vector<Sending> sendings; ///< Of the first UE, in order
};

/// Runs a trial in this process.
Result Run(const Trial& trial);

/// Run, or a simulator with a fault put in on purpose.
using Simulation = std::function<Result(const Trial&)>;

/// What became of some packets.
struct Service
{
    int offered{0};
    int delivered{0};
    double bytes{0}; ///< Delivered
    double meanS{0}; ///< Delay of those delivered
    double medianS{0};

    int Missing() const
    {
        return offered - delivered;
    }

    /// Such as "3 of 4 packets in a mean of 0.2 s".
    std::string Described() const;
};

/// `counts` chooses the packets; without it all count.
Service ServiceOf(const Result& result, const std::function<bool(const MtcPacket&)>& counts = {});

} // namespace ns3::mtc::test

#endif // MTC_TRIAL_H

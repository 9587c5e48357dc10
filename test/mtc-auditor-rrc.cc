// SPDX-License-Identifier: GPL-2.0-only

// The RRC states of each UE (TS 36.331 4.2.1 and 5.3).

#include "mtc-auditor.h"

namespace ns3::mtc::test
{

namespace
{

/// The transitions of a UE that gets its connections by random access.
bool
IsLegal(const MtcRrcTransition& step, const Settings& cell)
{
    switch (step.to)
    {
    case RrcState::IdleCampedNormally:
        // A failure or an empty battery can end any state.
        return step.from != step.to;
    case RrcState::IdleAccessBarred:
        return step.from == RrcState::IdleCampedNormally && cell.barringFactor < 1;
    case RrcState::IdleRandomAccess:
        return step.from == RrcState::IdleCampedNormally || step.from == RrcState::IdleAccessBarred;
    case RrcState::Connecting:
        return step.from == RrcState::IdleRandomAccess;
    case RrcState::ConnectedNormally:
        return step.from == RrcState::Connecting;
    case RrcState::Leaving:
        // After early data the release comes in message 4.
        return step.from == RrcState::Connecting || step.from == RrcState::ConnectedNormally;
    }
    return false;
}

} // namespace

void
AuditRrc(const Log& log, Faults& faults)
{
    std::vector<RrcState> states(log.ues.size(), RrcState::IdleCampedNormally);
    for (const MtcRrcTransition& step : log.rrcTransitions)
    {
        const auto unless = [&](bool holds, const char* fault) {
            if (!holds)
            {
                faults.push_back(Text(fault,
                                      ": UE ",
                                      step.ueId,
                                      " from ",
                                      Word(step.from),
                                      " to ",
                                      Word(step.to)));
            }
        };
        const Settings& cell = log.InForceFor(step.cellId).settings;
        const bool staysConnected = !log.ues.at(step.ueId).ce || cell.access == Access::Connected;
        unless(std::exchange(states[step.ueId], step.to) == step.from,
               "leaves an RRC state that it was not in");
        unless(staysConnected ? step.from == RrcState::IdleCampedNormally &&
                                    step.to == RrcState::ConnectedNormally
                              : IsLegal(step, cell),
               "not a legal RRC transition");
        unless(step.to < RrcState::Connecting || step.rnti != 0, "connected without a C-RNTI");
    }
}

} // namespace ns3::mtc::test

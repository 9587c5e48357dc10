// SPDX-License-Identifier: GPL-2.0-only

// The RRC states of each UE (TS 36.331 4.2.1 and 5.3).

#include "mtc-auditor.h"

namespace ns3::mtc::test
{

namespace
{

bool
IsLegal(const MtcRrcTransition& step, const Settings& cell)
{
    switch (step.to)
    {
    case RrcState::IdleCampedNormally:
        // A failure or an empty battery can end any state.
        return step.from != step.to;
    case RrcState::IdleAccessBarred:
        return step.from == RrcState::IdleCampedNormally && cell.MayBar();
    case RrcState::IdleRandomAccess:
        return step.from == RrcState::IdleCampedNormally || step.from == RrcState::IdleAccessBarred;
    case RrcState::Connecting:
        return step.from == RrcState::IdleRandomAccess ||
               step.from == RrcState::ConnectedReestablishing;
    case RrcState::ConnectedNormally:
        return step.from == RrcState::Connecting || step.from == RrcState::ConnectedHandover;
    case RrcState::ConnectedHandover:
        return step.from == RrcState::ConnectedNormally;
    case RrcState::ConnectedReestablishing:
        return step.from == RrcState::ConnectedNormally || step.from == RrcState::ConnectedHandover;
    case RrcState::Leaving:
        // After early data the release comes in message 4. A UE with no resource for scheduling
        // requests may leave as its handover ends.
        return step.from >= RrcState::Connecting && step.from != step.to;
    }
    return false;
}

} // namespace

void
AuditRrc(const Log& log, Faults& faults)
{
    std::vector<RrcState> states(log.ues.size(), RrcState::IdleCampedNormally);
    std::vector<bool> hasChanged(log.ues.size());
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
        const bool startsConnected =
            staysConnected && !hasChanged[step.ueId] && step.to == RrcState::ConnectedNormally;
        hasChanged[step.ueId] = true;
        // A UE that stays connected is never released, and leaves only when it is rejected.
        const bool isReleased = staysConnected && step.to == RrcState::Leaving &&
                                step.from != RrcState::ConnectedReestablishing;
        unless(startsConnected || (IsLegal(step, cell) && !isReleased),
               "not a legal RRC transition");
        const bool hasLeftCell = step.from == RrcState::ConnectedHandover &&
                                 step.to == RrcState::ConnectedReestablishing;
        unless(step.to < RrcState::Connecting || step.rnti != 0 || hasLeftCell,
               "connected without a C-RNTI");
    }
}

} // namespace ns3::mtc::test

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_EXCHANGE_PLANNER_H
#define MTC_EXCHANGE_PLANNER_H

#include "mtc-data-allocator.h"

namespace ns3::mtc
{

/// Finds room in the calendar for a whole exchange, for any kind of UE. It books nothing.
class ExchangePlanner
{
  public:
    ExchangePlanner(const CellRules& rules, PrbRights rights, const ResourceGrids& grids);

    /// A carrier's CFI in subframe `t`, in which the normal UEs' flows from `first` to `end` are
    /// due.
    int ChooseCfi(int carrier, Subframe t, Flow* const* first, Flow* const* end) const;
    /// \param cfi that of the subframe, or the one that a CE UE assumes
    Placement Place(Flow& flow,
                    const HarqProcess& process,
                    Subframe start,
                    int cfi,
                    Target target) const;
    /// Places one more subframe on the DCI of `previous`, with the same PRBs and MCS.
    Placement Join(const Flow& flow,
                   const HarqProcess& process,
                   const Exchange& previous,
                   Target target) const;

  private:
    /// Place() for one format of control.
    Placement PlaceWith(Flow& flow,
                        const HarqProcess& process,
                        const ControlFormat& format,
                        Subframe start,
                        int cfi,
                        Target target) const;
    /// Whether a candidate's CCEs or ECCEs are free and have their power. If only the power is
    /// short, that becomes the blocker.
    bool HasRoomForControl(const UeConfig& ue, Placement& placement) const;
    /// Tries the candidates of the channel that the grant in `placement` names.
    void PlaceOnChannel(Flow& flow,
                        const HarqProcess& process,
                        const ControlFormat& format,
                        const Bundle& control,
                        Placement& placement) const;
    /// Tries the common search space for a grant that found no place in the UE's own.
    void PlaceInCommonSpace(Flow& flow,
                            const HarqProcess& process,
                            const Bundle& control,
                            Placement& placement) const;
    bool MeetsBroadcast(const UeConfig& ue, int carrier, const Footprint& control) const;
    /// Each returns what blocked it, if anything.
    ///@{
    std::optional<Blocker> PlaceAcks(const UeContext& context, Placement& placement) const;
    std::optional<Blocker> PlacePhich(const UeConfig& ue, Placement& placement) const;
    ///@}

    const CellRules& m_rules;
    const ResourceGrids& m_grids;
    std::vector<DataAllocator> m_data; ///< By carrier
};

} // namespace ns3::mtc

#endif // MTC_EXCHANGE_PLANNER_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_EXCHANGE_PLANNER_H
#define MTC_EXCHANGE_PLANNER_H

#include "mtc-control-allocator.h"
#include "mtc-data-allocator.h"
#include "mtc-phich-allocator.h"
#include "mtc-pucch-allocator.h"

namespace ns3::mtc
{

/// Finds resources for a whole exchange, by asking the allocator of each channel. It books nothing,
/// so an exchange that fails on one channel leaves no trace on the others.
class ExchangePlanner
{
  public:
    ExchangePlanner(const CellRules& rules, PrbRights rights, const ResourceGrids& grids);

    /// See ControlAllocator::ChooseCfi.
    int ChooseCfi(int carrier, Subframe t, Flow* const* first, Flow* const* end) const
    {
        return m_control.ChooseCfi(carrier, t, first, end);
    }

    /// Tries to place the next exchange of `process` so that it starts in subframe `start`.
    /// \param cfi the CFI of that subframe, or the one that a CE UE assumes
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

    /// Lets the DCI of `first` schedule that many blocks like its own. The result is empty if they
    /// do not all have room.
    std::vector<Placement> Multiply(const Flow& flow, const Placement& first, int blocks) const;

    /// Tries to place a DCI that answers a PUSCH, so that it starts in subframe `start`.
    Placement PlaceFeedback(Flow& flow,
                            Grant::Kind kind,
                            const ControlFormat& format,
                            Subframe start) const;

  private:
    /// Place() for one DCI format.
    Placement PlaceWith(Flow& flow,
                        const HarqProcess& process,
                        const ControlFormat& format,
                        Subframe start,
                        int cfi,
                        Target target) const;
    /// Tries the candidates of the control channel that the grant in `placement` names.
    void PlaceOnChannel(Flow& flow,
                        const HarqProcess& process,
                        const ControlFormat& format,
                        const Bundle& control,
                        Placement& placement) const;
    /// Tries the common search space for a DCI that did not fit into the UE-specific one.
    void PlaceInCommonSpace(Flow& flow,
                            const HarqProcess& process,
                            const Bundle& control,
                            Placement& placement) const;
    /// Allocates the PUCCH and the PHICH, and returns the one that was not free, if any.
    std::optional<Blocker> PlaceAcks(const UeContext& context, Placement& placement) const;

    const CellRules& m_rules;
    const ResourceGrids& m_grids;
    ControlAllocator m_control;
    std::vector<DataAllocator> m_data; ///< By carrier
    PucchAllocator m_pucch;
    PhichAllocator m_phich;
};

} // namespace ns3::mtc

#endif // MTC_EXCHANGE_PLANNER_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CELL_H
#define MTC_CELL_H

#include "mtc-enb-harq.h"
#include "mtc-enb-rrc.h"
#include "mtc-pur-manager.h"
#include "mtc-sps-manager.h"

#include "ns3/mtc-paging-scheduler.h"
#include "ns3/mtc-ra-scheduler.h"
#include "ns3/mtc-wake-up-scheduler.h"

namespace ns3::mtc
{

/// One cell of an eNB. It owns the cell's parts, hands each uplink signal to the one that it is
/// for, and runs the timers and the scheduler in the subframes in which they have work.
class Cell : public PhyListener, private Scheduler::Client
{
  public:
    Cell(const NetworkRules& rules,
         uint32_t cellId,
         MtcPolicy policy,
         Air& air,
         S1Sap& mme,
         SduSink& sink,
         TraceSink& traces);

    EnbRrc& GetRrc()
    {
        return m_rrc;
    }

    PagingScheduler& GetPagingScheduler()
    {
        return m_pagingScheduler;
    }

    const std::shared_ptr<WakeUpLog>& GetWakeUpLog() const
    {
        return m_wakeUpScheduler.GetLog();
    }

    PurManager& GetPurManager()
    {
        return m_pur;
    }

    /// What the cell now broadcasts to bar access.
    Barring GetBarring()
    {
        return m_overload.GetBarring();
    }

    uint16_t TrackingArea() const
    {
        return m_trackingArea;
    }

    bool IsOn() const
    {
        return m_isOn;
    }

    /// A cell that is switched off stops sending at once, and loses all its contexts.
    void SetOn(bool isOn);

    /// Queues a downlink packet. Returns false if it was dropped.
    bool Send(UeContext& context, Sdu sdu);

    void Receive(Reception& reception) override;

  private:
    void Launch(Flow& flow, HarqProcess& process, Placement& placement) override;
    void Blocked(const Flow& flow, Blocker cause) override;
    void WakeAt(Subframe t) override;

    void RunSubframe();
    void Expire(EnbTimer timer, Flow& flow, int process);
    void ReceiveSchedulingRequest(Flow& flow, Reception& reception);

    uint32_t m_cellId;
    uint16_t m_trackingArea;
    bool m_isOn{true};
    Air& m_air;
    TraceSink& m_traces;
    PrbRights m_rights;
    ClassMargins m_margins;
    CeLevelEstimates m_estimates;
    NarrowbandAllocator m_narrowbands;
    ResourceGrids m_grids;
    EnbTimers m_timers;
    Scheduler m_scheduler;
    OverloadController m_overload;
    EnbRrc m_rrc;
    EnbHarq m_harq;
    SpsManager m_sps;
    PurManager m_pur;
    CommonMessages m_commonMessages;
    RaScheduler m_raScheduler;
    WakeUpScheduler m_wakeUpScheduler;
    PagingScheduler m_pagingScheduler;
};

} // namespace ns3::mtc

#endif // MTC_CELL_H

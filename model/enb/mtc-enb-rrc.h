// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_ENB_RRC_H
#define MTC_ENB_RRC_H

#include "mtc-enb-timers.h"
#include "mtc-overload-controller.h"
#include "mtc-rnti-pool.h"
#include "mtc-s1-sap.h"

#include "ns3/mtc-air.h"
#include "ns3/mtc-ce-level-estimates.h"
#include "ns3/mtc-narrowband-allocator.h"
#include "ns3/mtc-scheduler.h"
#include "ns3/mtc-sr-allocator.h"

#include <unordered_map>

namespace ns3::mtc
{

class EnbHarq;
class PurManager;
class SpsManager;

/**
 * The eNB's side of RRC (TS 36.331 5.3). It owns the cell's UE contexts, and takes each through the
 * states of UeContext::State:
 *
 *     INITIAL_RANDOM_ACCESS -> CONNECTION_SETUP -> CONNECTION_RECONFIGURATION -> CONNECTED_NORMALLY
 *     INITIAL_RANDOM_ACCESS -> CONNECTION_RESUME -> CONNECTED_NORMALLY
 *     INITIAL_RANDOM_ACCESS -> CONNECTION_RELEASE, if early data was all, or on a reject
 *     INITIAL_RANDOM_ACCESS -> CONNECTION_REESTABLISHMENT -> CONNECTION_RECONFIGURATION
 *     INITIAL_RANDOM_ACCESS -> CONNECTED_NORMALLY, in the target cell of a handover
 *     CONNECTED_NORMALLY -> HANDOVER_LEAVING -> RELEASED, in its source cell
 *     CONNECTED_NORMALLY -> CONNECTION_RELEASE -> RELEASED
 *
 * From every state a context goes straight to RELEASED if its UE stops answering.
 */
class EnbRrc
{
  public:
    /// The other parts of the cell that RRC works with.
    struct CellParts
    {
        Scheduler& scheduler;
        EnbTimers& timers;
        SpsManager& sps;
        PurManager& pur;
        EnbHarq& harq;
        ClassMargins& margins;
        NarrowbandAllocator& narrowbands;
        CeLevelEstimates& estimates;
        OverloadController& overload;
        S1Sap& mme;
        SduSink& sink;
        TraceSink& traces;
    };

    EnbRrc(const CellRules& rules, PrbRights rights, const CellParts& parts)
        : m_rules(rules),
          m_rights(rights),
          m_cell(parts)
    {
    }

    /// Stands in for the connection set-up of a UE that stays connected for the whole run. Returns
    /// the link that the UE is to use, or null if no RNTI is left.
    Ptr<const Link> ShortCutConnect(const Link& camped, const Measurement& measurement);
    /// Lays out the resources for scheduling requests. It is called once, when the first UEs of all
    /// cells have their links.
    void PlanSchedulingRequests(SrAllocator::Periods periods, const SrAllocator::Ues& ues);
    /// Completes ShortCutConnect() with the UE's resource for scheduling requests. If none is left,
    /// an LTE-M UE does without, and the context of any other is removed.
    std::optional<SrConfig> ShortCutConfigure(const Link& link);

    /// Stands in for the preamble of a UE that stays connected and has come to this cell in
    /// mid-run. Its message 3 is granted as if it had sent a scheduling request. Returns null if
    /// the cell is full.
    UeContext* ShortCutRandomAccess(const Link& camped, const Measurement& measurement);

    /// Grants the uplink as if the UE had sent a scheduling request.
    void GrantUnasked(UeContext& context);

    /// Whether the cell would admit one more connection by random access.
    bool HasRoom() const
    {
        return m_fromRandomAccess < m_rules.settings.maxConnections;
    }

    /// Makes one context with a Temporary C-RNTI for all UEs that sent the same preamble. Returns
    /// null if no RNTI is left.
    /// \param response the PRBs of the search space of the random access response
    Ptr<UeContext> Admit(const std::vector<Ptr<const Link>>& senders, Mask response);

    /// Takes an RRC message that `signal` has completed. Review() answers it.
    void Receive(UeContext& context, const ReceivedRrcMessage& message, const Signal& signal);
    /// HARQ has ended for a transport block.
    /// \param answer whether the last attempt succeeded; empty for DTX
    void NotifyHarqEnded(Flow& flow, std::optional<bool> answer);
    /// No HARQ-ACK has come for a message 4 that there is no time to send again.
    void AssumeMessage4Arrived(UeContext& context);

    /// A downlink packet has come for a UE whose message 4 waits for it.
    void NotifyReply(UeContext& context);

    /// Answers a message that has come, starts a handover that is due, and releases a connection
    /// whose timers have expired.
    void Review(UeContext& context);
    /// Gives back all that a context holds.
    void Remove(UeContext& context);

    void RemoveAll();

    /// The context that a link belongs to, or null if the UE has lost its connection.
    UeContext* Find(const Link& link) const;
    size_t PendingPackets() const;

    size_t RntisInUse() const
    {
        return m_rntis.InUse();
    }

  private:
    /// Makes a context with its RNTI and its dedicated configuration. Null if no RNTI is left.
    Ptr<UeContext> Add(const Link& ue, const Measurement& measurement, Mask response = 0);
    /// The sender of `message3` has won the contention, and the context is its alone from now on.
    void ResolveContention(UeContext& context, const Signal& message3);
    /// Looks for the context that the UE had before, and tells the MME of the new one.
    void Identify(UeContext& context, RrcMessage message3);
    void Answer(UeContext& context, RrcMessage received);
    void AnswerRequest(UeContext& context);
    void Reject(UeContext& context);

    // Early data (TS 36.300 7.3b to 7.3d)
    /// Puts message 4 off if the UE has announced a reply that has not yet come.
    void AwaitReply(UeContext& context);
    /// Sends the UE back to idle mode if its first block was all that it has, and the downlink data
    /// fits into message 4. Returns false if it needs a connection.
    bool CompleteEarlyData(UeContext& context);
    /// Answers the first block of a UE on its PUR with a DCI alone, if that has room in the window.
    bool SendPurFeedback(UeContext& context, Grant::Kind kind);

    /// Sends the handover command when the target has answered, and resumes if the command is lost.
    void ReviewHandover(UeContext& context);
    /// Releases a connection from random access that is quiet, or whose UE does not answer.
    void ReviewRelease(UeContext& context);
    /// Has Review() called in subframe `at`.
    void ReviewAt(UeContext& context, Subframe at);
    void RestartSetupTimer(UeContext& context);
    /// Queues a message and enters the state that waits for its answer.
    /// \param dataBytes what the UE will send along with its answer
    /// \param moreBytes what the message has beyond its usual size
    void Send(UeContext& context,
              UeContext::State state,
              RrcMessage message,
              RrcMessage answer,
              int dataBytes,
              int moreBytes = 0);
    void SendRelease(UeContext& context);
    static void SwitchTo(UeContext& context, UeContext::State state);

    const CellRules& m_rules;
    PrbRights m_rights;
    CellParts m_cell;
    std::array<bool, 3> m_isMonitoringChecked{}; ///< By ControlMonitoring
    RntiPool m_rntis;
    std::optional<SrAllocator> m_srAllocator;
    std::unordered_map<uint16_t, Ptr<UeContext>> m_contexts; ///< By RNTI
    int m_fromRandomAccess{0}; ///< How many of those are not permanent, and have been admitted
};

} // namespace ns3::mtc

#endif // MTC_ENB_RRC_H

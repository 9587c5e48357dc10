// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RA_PROCEDURE_H
#define MTC_RA_PROCEDURE_H

#include "mtc-idle-mode.h"
#include "mtc-ue-timer.h"

namespace ns3::mtc
{

/**
 * The UE's contention-based random access (TS 36.321 5.1):
 *
 *     IDLE -> WAIT_FOR_RESPONSE -> CONTENTION_RESOLUTION -> IDLE
 *
 * If the response window or mac-ContentionResolutionTimer ends first, the UE backs off and returns
 * to WAIT_FOR_RESPONSE with a new preamble. It goes on for as long as T300 runs, and without
 * that timer until it has sent PreambleAttempts preambles.
 */
class RaProcedure
{
  public:
    enum State
    {
        IDLE,
        WAIT_FOR_RESPONSE,     ///< A preamble is planned or sent, and the window has not ended
        CONTENTION_RESOLUTION, ///< Message 3 is granted, and the UE waits for message 4
    };

    /// What the procedure needs of RRC.
    class User
    {
      public:
        virtual ~User() = default;
        /// The size of a transport block that would take all the UE's packets.
        virtual int WaitingBytes() const = 0;
        /// Whether the last access has failed.
        virtual bool IsRetrying() const = 0;
        /// Sends message 3 on the grant of a response, and returns the last subframe of that
        /// exchange.
        virtual Subframe SendMessage3(const RarGrant& grant, bool withEarlyData) = 0;
        /// An attempt has failed, so the MAC of its Temporary C-RNTI must go. Returns false if the
        /// UE leaves the cell instead of trying again.
        virtual bool NotifyAttemptFailed() = 0;
        /// A transmission using PUR has brought no answer, or the order to fall back.
        virtual void NotifyPurFailed() = 0;

        /// The last attempt has failed. This may destroy the procedure.
        virtual void NotifyRandomAccessFailed() = 0;
    };

    RaProcedure(User& user, IdleMode& idleMode, EnergyMeter& energy, UeTimer& timer)
        : m_user(user),
          m_idleMode(idleMode),
          m_energy(energy),
          m_timer(timer)
    {
    }

    /// Resets the counters, for an access to the cell and at the CE level of `camped`.
    void Initialize(const Ptr<const Link>& camped);

    /// The procedure goes on beyond PreambleAttempts, but starts no preamble from `t300End` on. The
    /// caller ends it then.
    void ContinueUntil(Subframe t300End)
    {
        m_t300End = t300End;
    }

    /// The UE neither starts at nor moves to a higher CE level than this.
    void LimitLevel(int highest)
    {
        m_highestLevel = int8_t(highest);
    }

    /// Sends the first block on a PUR occasion, in place of a preamble, and waits for the answer as
    /// it would after message 3.
    void SendOnPur(const RarGrant& grant);

    /// Sends the next preamble at the first PRACH occasion from `from` on.
    void SendPreamble(Subframe from);

    /// Whether `signal` is the response to the latest preamble, or its DCI, and is waited for.
    bool Awaits(const Signal& signal) const;
    void ReceiveResponse(Reception& reception);

    /// One of the UE's own signals has ended.
    /// \param busyUntil the last subframe of what the MAC has planned
    void NotifyTxEnd(const Signal& signal, Subframe busyUntil);
    /// The UE has decoded a DCI for its Temporary C-RNTI, and waits for the end of that exchange.
    void NotifyGrant(Subframe busyUntil);
    /// The UE has decoded message 4, which the eNB sends only to the UE whose message 3 it decoded
    /// (see EnbRrc::ResolveContention). In a handover there is no message 4, and the
    /// acknowledgement of message 3 tells the same.
    void ResolveContention();

    /// Ends the procedure, if one is under way. The caller must restart or stop the timer.
    void Abort()
    {
        m_state = IDLE;
        m_link = nullptr;
    }

    /// The last subframe of the latest preamble.
    Subframe BusyUntil() const
    {
        return m_preambleEnd;
    }

    State GetState() const
    {
        return m_state;
    }

    /// Fires the Access trace, with the procedure's CE level and its count of preambles.
    void Report(AccessStep step) const;

  private:
    void ResponseWindowEnded();
    void ContentionTimerExpired();
    void BackOff();
    /// Sends the first block of the connection, and starts the timer for its answer.
    void StartContention(const RarGrant& grant);

    User& m_user;
    IdleMode& m_idleMode;
    EnergyMeter& m_energy;
    UeTimer& m_timer;
    State m_state{IDLE};
    Ptr<const Link> m_camped;
    Ptr<const Link> m_link; ///< That of the latest preamble, and then that of its Temporary C-RNTI
    Subframe m_preambleEnd{0};
    int m_level{0};
    int m_preambles{0};         ///< PREAMBLE_TRANSMISSION_COUNTER
    int m_unansweredAtLevel{0}; ///< PREAMBLE_TRANSMISSION_COUNTER_CE
    int m_backoff{0};           ///< The backoff parameter value
    Subframe m_t300End{NEVER};
    int8_t m_highestLevel{0};
    bool m_hasEarlyData{false};
    bool m_usesPur{false};
};

} // namespace ns3::mtc

#endif // MTC_RA_PROCEDURE_H

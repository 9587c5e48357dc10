// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_LOCK_WAIT_H
#define MTC_LOCK_WAIT_H

#include <chrono>
#include <filesystem>
#include <string>

namespace ns3::mtc
{

/**
 * Makes any wait for a locked database fail once it has lasted two seconds, which is long enough
 * for another run's transaction to finish. A program that catches Ctrl-C calls this in its
 * handler.
 */
void StopWaitingForLocks();

/// Waits for another program to unlock a database, and tells the user if that takes long.
class LockWait
{
  public:
    explicit LockWait(std::string path);

    /// Sleeps for a moment, or returns false to give up. `first` is true as a new wait begins.
    bool Pause(bool first);

    bool GaveUp() const
    {
        return m_gaveUp;
    }

  private:
    using Clock = std::chrono::steady_clock;

    std::string m_path;
    Clock::time_point m_began;
    Clock::time_point m_progressed; ///< When the file was last seen to change
    std::filesystem::file_time_type m_modified;
    bool m_said{false};
    bool m_gaveUp{false};
};

} // namespace ns3::mtc

#endif // MTC_LOCK_WAIT_H

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-lock-wait.h"

#include "ns3/mtc-error.h"

#include <csignal>
#include <iostream>
#include <thread>
#include <unistd.h>

namespace ns3::mtc
{

namespace
{

constexpr std::chrono::milliseconds PAUSE(5);
constexpr std::chrono::seconds PATIENCE(2);
/// How long to wait silently while the file keeps changing. It is then most likely being written by
/// other runs, whose transactions are short.
constexpr std::chrono::seconds PATIENCE_WITH_WRITERS(20);

volatile std::sig_atomic_t g_stop = 0;

} // namespace

void
StopWaitingForLocks()
{
    g_stop = 1;
}

LockWait::LockWait(std::string path)
    : m_path(std::move(path))
{
}

bool
LockWait::Pause(bool first)
{
    const Clock::time_point now = Clock::now();
    if (first)
    {
        m_began = m_progressed = now;
        m_said = false;
    }
    m_gaveUp |= g_stop != 0 && now - m_began >= PATIENCE;
    if (m_gaveUp)
    {
        return false;
    }
    std::error_code ignored;
    if (const auto modified = std::filesystem::last_write_time(m_path, ignored);
        modified != m_modified)
    {
        m_modified = modified;
        m_progressed = now;
    }
    if (!m_said && (now - m_progressed >= PATIENCE || now - m_began >= PATIENCE_WITH_WRITERS))
    {
        m_said = true;
        // On a terminal, first erase any progress report from the line.
        std::cerr << (isatty(STDERR_FILENO) != 0 ? "\r\033[K" : "")
                  << "Waiting for db=" << OneLine(m_path)
                  << ", which another program has locked: end its query or transaction, or give "
                     "up with Ctrl-C\n";
    }
    std::this_thread::sleep_for(PAUSE);
    return true;
}

} // namespace ns3::mtc

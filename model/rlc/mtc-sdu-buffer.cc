// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-sdu-buffer.h"

#include <utility>

namespace ns3::mtc
{

bool
SduBuffer::TryToAdd(Sdu& sdu)
{
    if (m_bytes + sdu.Bytes() > m_capacityBytes)
    {
        return false;
    }
    m_bytes += int(sdu.Bytes());
    m_sdus.push_back(std::move(sdu));
    return true;
}

bool
SduBuffer::Offer(Sdu sdu)
{
    if (TryToAdd(sdu))
    {
        return true;
    }
    m_sink.Drop(std::move(sdu), DropCause::QueueFull);
    return false;
}

void
SduBuffer::PutBack(std::vector<Sdu> older)
{
    std::vector<Sdu> newer = Withdraw();
    FinishedSdus finished;
    for (std::vector<Sdu>* sdus : {&older, &newer})
    {
        for (Sdu& sdu : *sdus)
        {
            if (!TryToAdd(sdu))
            {
                finished.Drop(std::move(sdu), DropCause::QueueFull);
            }
        }
    }
    finished.PassTo(m_sink);
}

std::vector<Sdu>
SduBuffer::Withdraw()
{
    m_bytes = 0;
    return std::exchange(m_sdus, {});
}

void
SduBuffer::DropAll(DropCause cause)
{
    for (Sdu& sdu : Withdraw())
    {
        m_sink.Drop(std::move(sdu), cause);
    }
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-bearer.h"

namespace ns3::mtc
{

Messages
Pdu::Receive()
{
    Messages messages;
    if (m_handle && m_handle->bearer)
    {
        for (const ReceivedRrcMessage& message : m_handle->bearer->m_receiver.Receive(*m_pdu))
        {
            messages.push_back(message.type);
        }
    }
    return messages;
}

void
Pdu::Release()
{
    if (m_handle && m_handle->bearer)
    {
        m_handle->bearer->NotifyHarqEnded(*m_pdu);
    }
}

Bearer::Bearer(SduSink& sink, int capacityBytes, int attempts)
    : RlcAm(*this, capacityBytes, attempts),
      m_user(sink),
      m_receiver(*this, capacityBytes, attempts)
{
    m_handle->bearer = this;
}

Bearer::~Bearer()
{
    m_handle->bearer = nullptr;
}

std::shared_ptr<Pdu>
Bearer::Fill(int bytes)
{
    return std::make_shared<Pdu>(m_handle, BuildPdu(bytes));
}

void
Bearer::Deliver(Sdu sdu)
{
    m_held ? m_held->Deliver(std::move(sdu)) : m_user.Deliver(std::move(sdu));
}

void
Bearer::Drop(Sdu sdu, DropCause cause)
{
    m_held ? m_held->Drop(std::move(sdu), cause) : m_user.Drop(std::move(sdu), cause);
}

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RLC_REASSEMBLY_H
#define MTC_RLC_REASSEMBLY_H

#include "mtc-rlc-pdu.h"

namespace ns3::mtc
{

/// The receiving side of an RLC entity (TS 36.322 5.1.3.2). It puts SDUs together from their
/// segments, and delivers packets in the order in which they were sent.
class RlcReassembly : public SimpleRefCount<RlcReassembly>
{
  public:
    /// Forgets all that it holds, and expects the SDU `sn` next.
    void Reestablish(uint64_t sn);

    /// Adds the segments of a PDU. Returns the RRC messages that they complete, which do not wait
    /// for earlier packets.
    RrcMessages Add(const RlcPdu& pdu);

    /// Stops waiting for an SDU that the sender has given up.
    void Discard(uint64_t sn);

    /// Delivers the packets that are whole and have no earlier one to wait for.
    void DeliverInOrder(FinishedSdus& finished);

  private:
    struct Entry
    {
        /// Nothing of the SDU has arrived, so its size is not known.
        static constexpr int UNKNOWN = -1;

        int missingBytes{UNKNOWN};
        Sdu sdu; ///< Set when it is whole
    };

    Entry& At(uint64_t sn);

    uint64_t m_nextSn{0};                              ///< VR(R)
    boost::container::small_vector<Entry, 2> m_window; ///< From `m_nextSn` on
};

} // namespace ns3::mtc

#endif // MTC_RLC_REASSEMBLY_H

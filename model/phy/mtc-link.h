// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_LINK_H
#define MTC_LINK_H

#include "mtc-coupling.h"

#include "ns3/mtc-cell-rules.h"
#include "ns3/simple-ref-count.h"

#include <ostream>

namespace ns3::mtc
{

class Reception;
struct Signal;

/// A UE or a cell, as a receiver of signals from Air.
class PhyListener
{
  public:
    virtual ~PhyListener() = default;

    /// Called when a signal that is addressed to this receiver ends. For a DCI it is also called at
    /// each earlier point at which a UE would misjudge the number of repetitions. A receiver that
    /// was listening calls Reception::Decode.
    virtual void Receive(Reception& reception) = 0;
};

/// A UE, which also learns when its own signals end.
class UePhyListener : public PhyListener
{
  public:
    virtual void NotifyTxEnd(const Signal& signal) = 0;
};

/**
 * The address of a transmission: the UE and the cell that it goes between, and the configuration
 * that it follows.
 *
 * A link is filled in by the UE or eNB that creates it, and never changes once it has been passed
 * on. The UE creates one for each preamble. The eNB answers with another that has the Temporary
 * C-RNTI, and both use that one until the connection ends.
 */
struct Link : SimpleRefCount<Link>
{
    UeConfig config;
    uint32_t ueId{0};
    uint32_t cellId{0};
    Db loss{0};          ///< The coupling loss when the UE selected the cell
    UeLocation location; ///< As it was then; see Coupling::Latest()
    Db measurementError{0};
    Db rampUp{0}; ///< By how much the UE had raised the preamble that led to this link
    /// For a paging message, whether the UE monitors the occasion only after a wake-up signal.
    bool followsWakeUp{false};
    bool announcesEarlyData{false}; ///< For a paging message, the UE's flag mt-EDT
    /// Whether the UE's timing advance is off by more than the cyclic prefix, so that the eNB
    /// cannot decode it.
    bool hasStaleTiming{false};
    UePhyListener* ue{nullptr}; ///< Only Air calls the UE through this pointer
    /// For a random access response, the link of the preamble it answers.
    Ptr<const Link> preamble;
};

/// Writes the time, the cell, the UE and its RNTI, with which every line of the log begins.
std::ostream& operator<<(std::ostream& out, const Link& link);

} // namespace ns3::mtc

#endif // MTC_LINK_H

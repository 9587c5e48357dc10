// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RNTI_POOL_H
#define MTC_RNTI_POOL_H

#include <cstdint>
#include <optional>
#include <vector>

namespace ns3::mtc
{

/// The C-RNTIs of one cell. They are given out in turn, so that one is not used again while a UE
/// may still take it for its own.
class RntiPool
{
  public:
    /// The first of `count` consecutive RNTIs, or nothing if there are no such.
    std::optional<uint16_t> Allocate(uint32_t count);
    void Release(uint16_t first, uint32_t count);

    uint32_t InUse() const
    {
        return m_inUse;
    }

  private:
    std::vector<bool> m_isTaken = std::vector<bool>(1 << 16);
    uint32_t m_inUse{0};
    uint32_t m_next{0};
};

} // namespace ns3::mtc

#endif // MTC_RNTI_POOL_H

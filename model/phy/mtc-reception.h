// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_RECEPTION_H
#define MTC_RECEPTION_H

#include "mtc-interference.h"
#include "mtc-receiver.h"

namespace ns3::mtc
{

/// A signal as it arrives at one receiver. The receiver decides whether it was listening, and if so
/// asks this object whether the signal decodes. The answer also goes into the signal's record.
class Reception
{
  public:
    Reception(Signal& received,
              const SignalSubframes& subframes,
              const Interference& interference,
              const Fading& fading,
              Draws draws)
        : signal(received),
          m_subframes(subframes),
          m_interference(interference),
          m_fading(fading),
          m_draws(draws)
    {
    }

    /// Whether the signal is still on the air, so that only its first subframes have come.
    bool IsPartial() const
    {
        return int64_t(m_subframes.size()) < signal.span.Length();
    }

    /// An empty soft buffer for a block of which this is the first attempt.
    SoftBuffer NewBuffer() const;

    /// Adds the signal to the buffer, and says whether the block decodes. If it does not, the
    /// buffer keeps only the first `kept` subframes.
    bool Decode(SoftBuffer& buffer, int kept = std::numeric_limits<int>::max());
    /// Decodes a signal that is not combined with other HARQ transmissions.
    bool Decode();
    /// Whether the UE reads the PCFICH in the subframe of a DCI.
    bool DecodePcfich();
    /// Whether an acknowledgement is detected as an ACK (true) or a NACK (false). It is empty for
    /// DTX.
    std::optional<bool> DecodeAck();

    Signal& signal;

  private:
    Receiver ReceiverOf(Block block, SoftBuffer& buffer) const;

    const SignalSubframes& m_subframes;
    const Interference& m_interference;
    const Fading& m_fading;
    Draws m_draws;
};

} // namespace ns3::mtc

#endif // MTC_RECEPTION_H

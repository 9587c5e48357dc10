// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_CURVES_H
#define MTC_CURVES_H

namespace ns3::mtc
{

enum class Code
{
    Turbo,
    Convolutional
};

/// The Q function: the probability that a standard normal value exceeds `z`.
double Tail(double z);

/// The mutual information, in bits, of a symbol of 1, 2, 4 or 6 bits in white noise at a linear
/// SINR.
double Information(int modulation, double sinr);
/// The inverse of Information().
double SinrCarrying(int modulation, double information);

/**
 * The block error rate in white noise with perfect channel knowledge.
 *
 * \param bits the payload, without its CRC
 * \param elements resource elements over all repetitions
 */
double BlockErrorRate(Code code, int bits, int modulation, double elements, double sinr);

/**
 * The chance that a preamble is missed by a detector that adds up the power of `branches` antennas
 * and repetitions, and has 0.1% false alarms per occasion (TS 36.104 8.4.1).
 *
 * \param energy of the preamble over all branches, in units of the noise in one
 */
double PreambleMissRate(double branches, double energy);

/// The same for any known sequence, with a threshold in standard deviations of the noise.
double SequenceMissRate(double branches, double energy, double threshold);

/// The threshold that noise passes with that probability.
double ThresholdFor(double falseAlarm);

/// The fading gain that the mean of `diversity` Rayleigh paths falls below with probability
/// `outage`.
double FadeDepth(double diversity, double outage);

} // namespace ns3::mtc

#endif // MTC_CURVES_H

// SPDX-License-Identifier: GPL-2.0-only

#ifndef MTC_SHADOWING_H
#define MTC_SHADOWING_H

#include "mtc-draws.h"

#include "ns3/vector.h"

namespace ns3::mtc
{

/**
 * A normal value with a deviation of 1 that varies smoothly over the ground, for shadowing.
 *
 * It is interpolated between independent draws on a square lattice, so it needs no state, and a UE
 * that returns to a place finds the same value there.
 *
 * \param offset from where the UE started, m; without one the result is `draws.Normal()`
 * \param decorrelation the distance at which the correlation has fallen to about 1/e, m
 */
double ShadowingAt(Draws draws, const Vector2D& offset, double decorrelation);

} // namespace ns3::mtc

#endif // MTC_SHADOWING_H

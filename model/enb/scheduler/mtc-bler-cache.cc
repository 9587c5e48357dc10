// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-bler-cache.h"

#include <cstring>

namespace ns3::mtc
{

namespace
{

struct Bracket
{
    uint64_t format{0};
    double elements{0};
    double target{0};
    Db fails{0};
    Db passes{0};
};

std::array<Bracket, 1 << 13> g_brackets;

} // namespace

bool
MeetsTarget(const Block& block, int prbs, int repetitions, double elements, Db sinr, double target)
{
    uint64_t format = block.bits;
    format = format << 4 | uint64_t(block.channel);
    format = format << 3 | block.modulation;
    format = format << 3 | block.rxAntennas;
    format = format << 6 | block.dmrsEnergy;
    format = format << 7 | prbs;
    format = format << 3 | block.subcarriers;
    format = format << 12 | repetitions;
    format = format << 8 | uint64_t(block.window * WINDOW_STEPS);

    uint64_t bits = 0;
    std::memcpy(&bits, &elements, sizeof bits);
    Bracket& known = g_brackets[Draws(format).For(bits >> 32).Bits() % g_brackets.size()];
    if (known.format != format || known.elements != elements || known.target != target)
    {
        known = {format, elements, target, -INFINITY, INFINITY};
    }
    if (sinr > known.fails && sinr < known.passes)
    {
        (SteadyErrorRate(block, prbs, repetitions, elements, FromDb(sinr)) <= target
             ? known.passes
             : known.fails) = sinr;
    }
    return sinr >= known.passes;
}

} // namespace ns3::mtc

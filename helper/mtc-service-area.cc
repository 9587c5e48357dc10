// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-service-area.h"

#include <algorithm>
#include <array>

namespace ns3::mtc
{

namespace
{

/// The convex hull of the sites, widened by a margin, as a polygon whose sides have fixed
/// directions.
class Outline
{
  public:
    Outline(const std::vector<Vector>& sites, double margin)
    {
        for (size_t i = 0; i < m_sides.size(); ++i)
        {
            const double angle = 2 * M_PI * double(i) / double(m_sides.size());
            Side& side = m_sides[i] = {std::cos(angle), std::sin(angle), -INFINITY};
            for (const Vector& site : sites)
            {
                side.distance = std::max(side.distance, side.x * site.x + side.y * site.y + margin);
            }
        }
    }

    bool Contains(double x, double y) const
    {
        return std::all_of(m_sides.begin(), m_sides.end(), [=](const Side& side) {
            return side.x * x + side.y * y <= side.distance;
        });
    }

    double GreatestWidth() const
    {
        double width = 0;
        for (size_t i = 0; i < m_sides.size() / 2; ++i)
        {
            width = std::max(width, m_sides[i].distance + m_sides[i + m_sides.size() / 2].distance);
        }
        return width;
    }

  private:
    struct Side
    {
        double x; ///< (x, y) is the side's outward unit normal
        double y;
        double distance; ///< The side's distance from the origin along that normal, m
    };

    std::array<Side, 32> m_sides{};
};

} // namespace

ServiceArea::ServiceArea(const std::vector<Vector>& sites, double margin, double range)
{
    constexpr int TILES_PER_RADIUS = 32;
    const double radius = std::min(range, Outline(sites, margin).GreatestWidth());
    m_side = radius / TILES_PER_RADIUS;
    // With a margin of less than a tile, a row of sites along a road might have no tile at all.
    const Outline outline(sites, std::max(margin, m_side));
    for (const Vector& site : sites)
    {
        const auto column = int64_t(std::floor(site.x / m_side));
        const auto row = int64_t(std::floor(site.y / m_side));
        for (int64_t i = column - TILES_PER_RADIUS; i <= column + TILES_PER_RADIUS; ++i)
        {
            for (int64_t j = row - TILES_PER_RADIUS; j <= row + TILES_PER_RADIUS; ++j)
            {
                const double x = (double(i) + 0.5) * m_side;
                const double y = (double(j) + 0.5) * m_side;
                if (std::hypot(x - site.x, y - site.y) <= radius && outline.Contains(x, y))
                {
                    m_tiles.emplace_back(i, j);
                }
            }
        }
    }
    std::sort(m_tiles.begin(), m_tiles.end());
    m_tiles.erase(std::unique(m_tiles.begin(), m_tiles.end()), m_tiles.end());
    m_tiles.shrink_to_fit();
}

Vector
ServiceArea::Draw(Draws draws) const
{
    const auto [i, j] = m_tiles[draws.For(0).Bits() % m_tiles.size()];
    return {(double(i) + draws.For(1).Uniform()) * m_side,
            (double(j) + draws.For(2).Uniform()) * m_side,
            0};
}

double
ServiceArea::Reach(const Vector2D& from, const Vector2D& along) const
{
    // The distance along the line at which it leaves a column or a row of tiles.
    const auto toEdge = [this](int64_t index, double start, double slope) {
        return slope == 0 ? INFINITY : (double(index + (slope > 0)) * m_side - start) / slope;
    };
    std::pair tile(int64_t(std::floor(from.x / m_side)), int64_t(std::floor(from.y / m_side)));
    double reach = 0;
    while (std::binary_search(m_tiles.begin(), m_tiles.end(), tile))
    {
        const double toColumn = toEdge(tile.first, from.x, along.x);
        const double toRow = toEdge(tile.second, from.y, along.y);
        reach = std::min(toColumn, toRow);
        if (toColumn < toRow)
        {
            tile.first += along.x > 0 ? 1 : -1;
        }
        else
        {
            tile.second += along.y > 0 ? 1 : -1;
        }
    }
    return std::max(reach, 0.0);
}

} // namespace ns3::mtc

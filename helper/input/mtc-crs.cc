// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-crs.h"

#include "mtc-fields.h"

#include "ns3/mtc-error.h"

#include <cmath>

#ifdef MTC_HAVE_PROJ
#include <proj.h>
#endif

namespace ns3::mtc
{

bool
Crs::IsWgs84(const std::string& name)
{
    const std::string last = LettersOf(name.substr(name.find_last_of(":/") + 1));
    return last == "4326" || last == "crs84" || last == "wgs84";
}

Crs::~Crs() = default;

#ifdef MTC_HAVE_PROJ

struct Crs::Proj
{
    using Object = std::unique_ptr<PJ, decltype(&proj_destroy)>;

    std::unique_ptr<PJ_CONTEXT, decltype(&proj_context_destroy)> context{proj_context_create(),
                                                                         proj_context_destroy};
    Object system{nullptr, proj_destroy};
    Object toWgs84{nullptr, proj_destroy};
};

Crs::Crs(const std::string& name, const std::string& origin)
    : m_proj(std::make_unique<Proj>())
{
    PJ_CONTEXT* context = m_proj->context.get();
    proj_log_func(context, nullptr, [](void*, int, const char*) {});
    // A plain word is refused, because PROJ would match it to any system with a similar name.
    const bool isCode = name.find_first_not_of("0123456789") == name.npos;
    const bool isWord = !isCode && name.find_first_of(":+[{") == name.npos;
    const std::string text = isCode ? "EPSG:" + name : name[0] == '+' ? name + " +type=crs" : name;
    m_proj->system.reset(isWord ? nullptr : proj_create(context, text.c_str()));
    const Proj::Object operation(
        m_proj->system && proj_is_crs(m_proj->system.get())
            ? proj_create_crs_to_crs(context, text.c_str(), "EPSG:4326", nullptr)
            : nullptr,
        proj_destroy);
    m_proj->toWgs84.reset(operation ? proj_normalize_for_visualization(context, operation.get())
                                    : nullptr);
    Require(bool(m_proj->toWgs84),
            origin,
            " is not a coordinate system that PROJ knows: use a code such as EPSG:28992");
}

bool
Crs::IsGeographic() const
{
    const PJ_TYPE type = proj_get_type(m_proj->system.get());
    return type == PJ_TYPE_GEOGRAPHIC_2D_CRS || type == PJ_TYPE_GEOGRAPHIC_3D_CRS;
}

GeoPosition
Crs::ToWgs84(double x, double y) const
{
    const PJ_COORD result =
        proj_trans(m_proj->toWgs84.get(), PJ_FWD, proj_coord(x, y, 0, HUGE_VAL));
    return {result.xy.y, result.xy.x};
}

bool
Crs::Covers(const GeoPosition& place, double margin) const
{
    double west = -180;
    double south = -90;
    double east = 180;
    double north = 90;
    constexpr double UNKNOWN = -1000;
    if (!proj_get_area_of_use(m_proj->context.get(),
                              m_proj->system.get(),
                              &west,
                              &south,
                              &east,
                              &north,
                              nullptr) ||
        west == UNKNOWN)
    {
        return std::isfinite(place.latitude);
    }
    const double width = east - west + (east < west ? 360 : 0);
    return place.latitude >= south - margin && place.latitude <= north + margin &&
           std::abs(std::remainder(place.longitude - west - width / 2, 360)) <= width / 2 + margin;
}

#else

struct Crs::Proj
{
};

Crs::Crs(const std::string& /* name */, const std::string& origin)
{
    Raise(origin + " needs PROJ, and this build has none: install it (Debian: libproj-dev) and "
                   "configure ns-3 again, or give positions in degrees");
}

// Without PROJ the constructor always raises an error, so these methods are never called.

bool
Crs::IsGeographic() const
{
    return false;
}

GeoPosition
Crs::ToWgs84(double /* x */, double /* y */) const
{
    return {NAN, NAN};
}

bool
Crs::Covers(const GeoPosition& /* place */, double /* margin */) const
{
    return false;
}

#endif

} // namespace ns3::mtc

// SPDX-License-Identifier: GPL-2.0-only

#include "mtc-site-list.h"

#include "mtc-csv.h"
#include "mtc-number-column.h"
#include "mtc-positions.h"
#include "mtc-setting-columns.h"

#include "ns3/mtc-error.h"
#include "ns3/mtc-network.h"

#include <algorithm>
#include <set>

namespace ns3
{

using namespace mtc;

namespace
{

FileKind
SiteFile()
{
    // The limit is high because a national file may be read with a filter that leaves few sites.
    constexpr size_t MAX_ROWS = 100000000;
    // `elevation` and `altitude` are not antenna heights: they give the ground above sea level.
    return {"siteColumns",
            "siteCrs",
            WithPositionFields({
                {"name", "sitename cellname site siteid id cell cellid featureid", "name id"},
                {"azimuth_deg",
                 "azimuth azimut azimute azimuthdegrees az bearing heading orientation "
                 "hoofdstraalrichting",
                 "azimuth azimut",
                 true},
                {"height_m",
                 "height antennaheight antennaheightm antheight heightagl agl hoogte höhe hoehe "
                 "hauteur altura",
                 "",
                 true},
                {"radio"},
                {"net"},
            }),
            MAX_ROWS,
            true};
}

std::vector<bool>
FindOmnidirectional(const Table& table, const Column* azimuths)
{
    std::vector<bool> found(table.Rows());
    for (size_t row = 0; azimuths && row < table.Rows(); ++row)
    {
        // 12,5 has a decimal comma, but 90,270 and 0,90 may be lists.
        const std::string_view cell = azimuths->At(row);
        const size_t comma = cell.find(',');
        if ((cell.find_first_of(";/|") != cell.npos && !IsMissing(cell)) ||
            comma != cell.rfind(',') ||
            (comma != cell.npos && table.delimiter != ';' && cell.size() - comma > 2 &&
             std::isdigit(uint8_t(cell.back()))))
        {
            table.Refuse(*azimuths,
                         row,
                         "may list several azimuths: use a row for each, and a decimal point");
        }
        const std::string word = LettersOf(cell);
        found[row] = word.rfind("omni", 0) == 0 || word == "nd";
    }
    return found;
}

/// OpenCellID lists the cells of all operators and technologies together.
void
WarnOfMixedNetworks(Table& table, MtcInputReport& report)
{
    const Column* radios = table.Find("radio");
    const Column* operators = table.Find("net");
    if (!radios || !operators)
    {
        return;
    }
    size_t notLte = 0;
    std::set<std::string_view> networks;
    for (size_t row = 0; row < table.Rows(); ++row)
    {
        notLte += LettersOf(radios->At(row)) != "lte";
        networks.insert(operators->At(row));
    }
    if (notLte > 0 || networks.size() > 1)
    {
        report.warnings.push_back(Text(table.file.path,
                                       " has ",
                                       Counted(networks.size(), "operator"),
                                       " and ",
                                       Counted(notLte, "row"),
                                       " of other technologies than LTE, and all are taken as one "
                                       "network: choose with --siteFilter=radio=LTE,net=",
                                       *networks.begin()));
    }
    report.notes.push_back(table.file.path +
                           ": OpenCellID has a row for each cell, placed where phones heard it. "
                           "Each row is taken as a site, which overstates the network.");
}

void
ReportDefaults(const Table& table, const std::vector<MtcListedSite>& sites, MtcInputReport& report)
{
    const size_t threeSectors =
        std::count_if(sites.begin(), sites.end(), [](const MtcListedSite& site) {
            return site.Azimuths().size() > 1;
        });
    if (threeSectors > 0)
    {
        report.notes.push_back(Text(table.file.path,
                                    ": no azimuth for ",
                                    Counted(threeSectors, "row"),
                                    ", so each is three sectors, at 0, 120 and 240 degrees."));
    }
}

} // namespace

std::vector<std::optional<double>>
MtcListedSite::Azimuths() const
{
    if (azimuthDeg || isOmnidirectional)
    {
        return {azimuthDeg};
    }
    return {0.0, 120.0, 240.0};
}

std::vector<MtcListedSite>
ReadMtcSites(const MtcInputFile& file, MtcInputReport& report)
{
    static const FileKind kind = SiteFile();
    Table table(file, kind);
    const Column* names = table.UseName();
    Column* azimuthColumn = table.Use("azimuth_deg");
    Column* heightColumn = table.Use("height_m");
    Require(table.Rows() > 0, file.path, " has no site below its header");
    const Positions positions = ReadPositions(table, {}, true, report);

    const std::vector<bool> omnidirectional = FindOmnidirectional(table, azimuthColumn);
    const std::vector<double> azimuths = ReadNumbers(
        table,
        azimuthColumn,
        {-360, 360, Quantity::Other, [](std::string_view cell) { return ReadWithUnit(cell, "°"); }},
        omnidirectional);
    const std::vector<double> heights =
        ReadNumbers(table, heightColumn, {-100, 1000, Quantity::Metres, [](std::string_view cell) {
                                              return ReadWithUnit(cell, "m");
                                          }});

    const std::vector<RowSettings> settings = ReadSettingColumns(table, Scope::Cell, report);

    std::vector<MtcListedSite> sites;
    size_t cells = 0;
    std::set<std::pair<uint64_t, std::optional<double>>> antennas;
    RowCount repeated;
    RowCount underground;
    for (size_t row = 0; row < table.Rows(); ++row)
    {
        if (!positions.Has(row))
        {
            continue;
        }
        MtcListedSite site;
        site.name = names ? names->At(row) : "";
        if (positions.inDegrees)
        {
            site.place = {positions.y[row], positions.x[row]};
        }
        else
        {
            site.xM = positions.x[row];
            site.yM = positions.y[row];
        }
        site.heightM = heights[row] > 0 ? std::optional(heights[row]) : std::nullopt;
        site.azimuthDeg = std::isnan(azimuths[row])
                              ? std::nullopt
                              : std::optional(std::fmod(azimuths[row] + 360, 360));
        site.isOmnidirectional = omnidirectional[row];
        site.drawKey = positions.KeyOf(row);
        site.settings = settings.empty() ? nullptr : settings[row];
        cells += site.Azimuths().size();
        if (cells > MAX_CELLS)
        {
            continue; // Further rows are only counted, for the error message
        }
        if (!antennas.emplace(site.drawKey, site.Azimuths()[0]).second)
        {
            repeated.Add(table.LineOf(row));
        }
        if (heights[row] <= 0)
        {
            underground.Add(table.LineOf(row));
        }
        sites.push_back(std::move(site));
    }
    Require(cells <= MAX_CELLS,
            file.path,
            " gives ",
            cells,
            " cells: use at most ",
            MAX_CELLS,
            ", or choose rows by their columns, as in "
            "--siteFilter=radio=LTE,lat=52.3..52.4,lon=4.8..5");

    table.Report(Counted(cells, "cell") + " from " + Counted(sites.size(), "row"), report);
    ReportDefaults(table, sites, report);
    WarnOfMixedNetworks(table, report);
    if (repeated.Count() > 0)
    {
        report.warnings.push_back(
            Text(file.path,
                 ": the position and azimuth of an earlier row come again in ",
                 repeated.Places(table.RowUnit()),
                 ". All are cells on the one carrier: if they are other bands, choose with "
                 "--siteFilter"));
    }
    if (underground.Count() > 0)
    {
        report.warnings.push_back(Text(file.path,
                                       ": a height of 0 or less is taken as unknown in ",
                                       underground.Places(table.RowUnit())));
    }
    return sites;
}

} // namespace ns3

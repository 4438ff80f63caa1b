#include <algorithm>
#include <cmath>

#include "drawing/scale.hpp"
#include "natech/base/text.hpp"
#include "plant/risk_sections.hpp"

namespace natech::report {
namespace {

using models::Grid;
using models::Point;

constexpr std::size_t kKeysPerRow = 3;  // of the legend
// Lengths are in pixels.
constexpr double kSide = 378;  // the longer one of the map
constexpr double kLeft = 64;
constexpr double kTop = 32;
constexpr double kKeyWidth = 128;
constexpr double kKeyHeight = 18;

/// The plan at one scale on both axes.
class MapView {
 public:
  MapView(const Grid& grid, const std::string& title)
      : grid_(grid),
        scale_(kSide / (grid.cell * static_cast<double>(std::max(grid.columns, grid.rows)))),
        bottom_(kTop + scale_ * grid.cell * static_cast<double>(grid.rows)),
        svg_(460, bottom_ + 84, title) {
    svg_.text(kLeft, 18, shorten(title, 44), Anchor::kStart, R"(font-weight="600" font-size="14")");
    const Point far = grid.far_corner();
    draw_axes(svg_, Scale({.label = "East (m)", .tight = true}, {grid.corner.x, far.x}, kLeft, pixel(far).x),
              Scale({.label = "North (m)", .tight = true}, {grid.corner.y, far.y}, bottom_, kTop));
  }

  void draw_contour(const models::Contour& contour, std::size_t rank) {
    const std::string style = fmt::format(R"(stroke-width="1.8" stroke-dasharray="{}")", series_dashes(rank));
    svg_.hover(rounded_text(contour.level) + " per year", [&] {
      for (const auto& line : contour.lines) {
        std::string points;
        for (const Point& point : line)
          points += fmt::format("{:.1f},{:.1f} ", pixel(point).x, pixel(point).y);
        svg_.add(R"(<polyline class="contour" points="{}" fill="none" stroke="{}" {}/>)", points,
                 series_colour(rank), style);
      }
    });
    const std::size_t row = rank / kKeysPerRow;
    const Point key{kLeft + kKeyWidth * static_cast<double>(rank % kKeysPerRow),
                    bottom_ + 54 + kKeyHeight * static_cast<double>(row)};
    svg_.line(key.x, key.y, key.x + 28, key.y, series_colour(rank), style);
    svg_.text(key.x + 34, key.y + 4, fmt::format("1e{:.0f} /year", std::log10(contour.level)));
  }

  void draw_unit(const models::Unit& unit) {
    if (!unit.at || !shows(*unit.at)) return;
    svg_.hover(unit.name, [&] {
      svg_.add(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}" fill="#999"/>)", pixel(*unit.at).x,
               pixel(*unit.at).y, std::max(2.0, unit.diameter.value_or(0) / 2 * scale_));
    });
  }

  void draw_place(Point at, const std::string& words, const std::string& label) {
    if (!shows(at)) return;
    svg_.hover(words, [&] { svg_.box(pixel(at).x - 3, pixel(at).y - 3, 6, 6, "#222"); });
    svg_.text(pixel(at).x + 6, pixel(at).y + 4, shorten(label, 16), Anchor::kStart,
              R"(font-size="11" stroke="#fff" stroke-width="3" paint-order="stroke")");
  }

  [[nodiscard]] std::string finish() const { return svg_.finish(); }

 private:
  [[nodiscard]] Point pixel(Point at) const {
    return {kLeft + (at.x - grid_.corner.x) * scale_, bottom_ - (at.y - grid_.corner.y) * scale_};
  }
  [[nodiscard]] bool shows(Point at) const {
    return pixel(at).x >= kLeft && pixel(at).x <= kLeft + kSide && pixel(at).y >= kTop &&
           pixel(at).y <= bottom_;
  }

  const Grid& grid_;
  double scale_;
  double bottom_;
  Svg svg_;
};

}  // namespace

void add_risk_maps(Page& page, const models::Plant& plant, const models::RiskMaps& maps) {
  const models::RiskStudy& study = *plant.risk;
  page.heading("Individual risk over the plan");
  page.paragraph(fmt::format("Grey circles are units; squares are named points and places with people.{}",
                             maps.error > 0
                                 ? fmt::format(" Where sums over outcomes or winds are rounded, a sample "
                                               "of such cells is within {}% of a finer sum.",
                                               rounded_text(100 * maps.error, 2))
                                 : ""));
  if (maps.draws > 0)
    page.paragraph(
        fmt::format("The maps are means over {} sets of values of the uncertain numbers.", maps.draws));
  if (study.domino)
    page.paragraph(fmt::format("The maps draw the fires that spread from {} samples.", maps.samples));
  if (maps.standard_error > 0) {
    page.paragraph(
        fmt::format("Down to a hundredth of a map's peak, the standard error is at most {}%; contours "
                    "further out are less certain.",
                    rounded_text(100 * maps.standard_error, 2)));
  }
  for (std::size_t c = 0; c < maps.values.size(); ++c) {
    MapView view(*study.grid, "Individual risk with “" + plant.configurations[c].name + "”");
    for (const models::Unit& unit : plant.units) view.draw_unit(unit);
    for (std::size_t rank = 0; rank < models::RiskMaps::kMainLevels; ++rank)
      view.draw_contour(maps.contours[c][rank], rank);
    for (std::size_t p = 0; p < study.listed_places; ++p)
      view.draw_place(study.places[p].at, rounded_text(study.places[p].people) + " people", "");
    for (const auto& [name, at] : study.points) view.draw_place(at, name, name);
    const std::string name = fmt::format("risk-map-{}", c + 1);
    page.figure(view.finish(), name);
    page.attach(name + ".geojson", io::contours_geojson(maps.contours[c]));
    page.attach(name + ".asc", io::esri_raster(*study.grid, maps.values[c]));
  }
}

}  // namespace natech::report

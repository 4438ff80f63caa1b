#include <algorithm>
#include <cmath>

#include "drawing/layout.hpp"
#include "drawing/scale.hpp"
#include "natech/base/text.hpp"
#include "plant/plan_controls.hpp"
#include "plant/plant_sections.hpp"

namespace natech::report {
namespace {

using models::Plant;
using models::Point;

constexpr double kWidth = 920;         // pixels, like all lengths here without a unit
constexpr double kUsualDiameter = 10;  // m; for a unit that has none
constexpr std::size_t kUnitsOnSmallPlan = 20;
constexpr std::size_t kUnitsWithFullNames = 30;
constexpr double kRingedDamage = 0.1;  // the probability from which a unit has a blue ring
constexpr double kDarkShade = 0.6;     // the probability from which white text reads better
constexpr std::size_t kMostArrows = 400;
constexpr std::size_t kMostLabelledArrows = 40;

struct Placement {
  std::vector<Point> centres;  ///< pixels
  std::vector<double> radii;
  double height = 0;
  double pixels_per_metre = 0;  ///< 0 where the drawing is not to scale
  std::string strips;           ///< how a long site is cut up, if it is
};

double drawn_radius(const models::Unit& unit) {
  return unit.diameter.value_or(kUsualDiameter) / 2;
}

/// A site too long for its units to show is cut into strips, which follow one another like lines of text.
Placement place_on_plan(const Plant& plant) {
  constexpr double kMargin = 24;
  constexpr double kStripGap = 14;
  constexpr double kLeastRadius = 3;
  Point low{HUGE_VAL, HUGE_VAL};
  Point high{-HUGE_VAL, -HUGE_VAL};
  double widest = 0;
  for (const models::Unit& unit : plant.units) {
    const double radius = drawn_radius(unit);
    low = {std::min(low.x, unit.at->x - radius), std::min(low.y, unit.at->y - radius)};
    high = {std::max(high.x, unit.at->x + radius), std::max(high.y, unit.at->y + radius)};
    widest = std::max(widest, radius);
  }
  const bool eastward = high.x - low.x >= high.y - low.y;
  // From here on, x runs along the site and y across it.
  const auto turned = [&](const Point& point) { return eastward ? point : Point{point.y, point.x}; };
  const Point size = turned({high.x - low.x, high.y - low.y});
  const Point room = turned({kWidth - 2 * kMargin, plant.units.size() > kUnitsOnSmallPlan ? 700.0 : 340.0});
  const auto scale_of = [&](double strips) {
    return std::min(room.x * strips / size.x, (room.y - (strips - 1) * kStripGap) / (strips * size.y));
  };
  double strips = 1;
  if (widest * scale_of(1) < kLeastRadius && plant.units.size() > kUnitsOnSmallPlan) {
    while (scale_of(strips + 1) > scale_of(strips) && widest * scale_of(strips) < 2 * kLeastRadius) ++strips;
  }
  const double scale = scale_of(strips);
  const double pitch = size.y * scale + kStripGap;
  const double run = size.x * scale / strips;
  const Point drawn = turned({run, strips * pitch - kStripGap});
  Placement placement{.height = drawn.y + 2 * kMargin, .pixels_per_metre = scale};
  if (strips > 1) {
    placement.strips = fmt::format("The site is cut into {} strips, from {}. ", strips,
                                   eastward ? "west (top) to east" : "north (left) to south");
  }
  for (const models::Unit& unit : plant.units) {
    const Point place = turned({(unit.at->x - low.x) * scale, (high.y - unit.at->y) * scale});
    const double strip = std::min(std::floor(place.x / run), strips - 1);
    const Point centre = turned({place.x - strip * run, place.y + strip * pitch});
    placement.centres.push_back({(kWidth - drawn.x) / 2 + centre.x, kMargin + centre.y});
    placement.radii.push_back(std::max(2.0, drawn_radius(unit) * scale));
  }
  return placement;
}

/// From left to right, by the number of jumps that a fire needs from a unit that the hazard can damage.
Placement place_in_layers(const Plant& plant, const models::Damage& damage) {
  constexpr std::size_t kMostLayers = 9;
  constexpr std::size_t kTallest = 8;  // units in one layer
  constexpr std::size_t kTallestWithInnerArcs = 3;
  const std::size_t count = plant.units.size();
  std::vector<std::size_t> jumps(count, count);
  std::vector<Arc> arcs;
  for (std::size_t u = 0; u < count; ++u) jumps[u] = damage.units[u].chance.yes > 0 ? 0 : count;
  for (const models::RadiationPath& path : plant.radiation) arcs.emplace_back(path.fire, path.receiver);
  for (bool changed = true; changed;) {
    changed = false;
    for (const auto& [from, to] : arcs) {
      changed = changed || jumps[from] + 1 < jumps[to];
      jumps[to] = std::min(jumps[to], jumps[from] + 1);
    }
  }
  const auto layers = arrange_layers(jumps, arcs);
  std::size_t tallest = 0;
  for (const auto& layer : layers) tallest = std::max(tallest, layer.size());
  Placement placement{.centres = std::vector<Point>(count)};
  const bool in_layer = std::any_of(arcs.begin(), arcs.end(),
                                    [&](const Arc& arc) { return jumps[arc.first] == jumps[arc.second]; });
  if (layers.size() == 1 || tallest > (in_layer ? kTallestWithInnerArcs : kTallest) ||
      layers.size() > kMostLayers) {
    // Arrows would run through their neighbours in a column; on a ring none does.
    placement.height = std::clamp(60.0 * static_cast<double>(count), 260.0, 760.0);
    const double turn = 2 * std::numbers::pi / static_cast<double>(count);
    const double ring = placement.height / 2 - 36;
    for (std::size_t u = 0; u < count; ++u) {
      placement.centres[u] = {kWidth / 2 + ring * std::sin(turn * u),
                              placement.height / 2 - ring * std::cos(turn * u)};
    }
    placement.radii.assign(count, std::clamp(ring * turn / 3, 2.0, 26.0));
    return placement;
  }
  placement.height = 125.0 * static_cast<double>(tallest);
  placement.radii.assign(count, 28);
  const double gap = std::min(230.0, kWidth / static_cast<double>(layers.size()));
  for (std::size_t l = 0; l < layers.size(); ++l) {
    for (std::size_t i = 0; i < layers[l].size(); ++i) {
      placement.centres[layers[l][i]] = {kWidth / 2 + gap * (l + 0.5 - 0.5 * layers.size()),
                                         placement.height * (i + 0.5) / layers[l].size()};
    }
  }
  return placement;
}

/// Each arrow keeps to its own right, so that the two between a pair stay apart.
void draw_path(Svg& svg, const Plant& plant, const Placement& placement, const models::RadiationPath& path,
               bool labelled) {
  const Point from = placement.centres[path.fire];
  const Point to = placement.centres[path.receiver];
  const double length = std::hypot(to.x - from.x, to.y - from.y);
  const double start = placement.radii[path.fire] + 1;
  const double end = length - placement.radii[path.receiver] - 1;
  if (end - start < 3) return;
  const double aside = std::min(6.0, placement.radii[path.fire] / 3);
  const auto along = [&](double distance, double offset) {
    return Point{from.x + ((to.x - from.x) * distance - (to.y - from.y) * offset) / length,
                 from.y + ((to.y - from.y) * distance + (to.x - from.x) * offset) / length};
  };
  const std::string flux = rounded_text(path.flux, 3);
  svg.hover(
      fmt::format("{} → {}: {} kW/m²", plant.units[path.fire].name, plant.units[path.receiver].name, flux),
      [&] {
        const Point tail = along(start, aside);
        const Point tip = along(end, aside);
        const Point label = along(std::lerp(start, end, 0.62), aside + 12);
        svg.arrow(tail.x, tail.y, tip.x, tip.y, "#666", R"(stroke-width="1.5")");
        if (labelled && end - start > 30)
          svg.text(label.x, label.y + 4, flux, Anchor::kMiddle, R"(font-size="12")");
      });
}

void draw_scale_bar(Svg& svg, const Placement& placement) {
  const double metres = std::pow(10, std::floor(std::log10(180 / placement.pixels_per_metre)));
  const double left = kWidth - 10 - metres * placement.pixels_per_metre;
  svg.line(left, placement.height + 12, kWidth - 10, placement.height + 12, "#222", R"(stroke-width="3")");
  svg.text(left - 6, placement.height + 16, fmt::format("north is up; {} m", rounded_text(metres)),
           Anchor::kEnd);
}

/// Draws all paths, or where every unit heats every other or they are many, those that can spread a fire
/// alone. Returns what the caption says of them.
std::string draw_paths(Svg& svg, const Plant& plant, const Placement& placement) {
  const bool all = !plant.computed_radiation && plant.radiation.size() <= kMostArrows;
  std::vector<models::RadiationPath> paths;
  std::copy_if(
      plant.radiation.begin(), plant.radiation.end(), std::back_inserter(paths), [&](const auto& path) {
        const models::Unit& unit = plant.units[path.receiver];
        return all || (unit.type && path.flux >= unit.threshold.value_or(default_threshold(*unit.type)));
      });
  if (paths.empty() || paths.size() > kMostArrows || !placement.strips.empty()) return "";
  for (const models::RadiationPath& path : paths)
    draw_path(svg, plant, placement, path, paths.size() <= kMostLabelledArrows);
  return fmt::format("An arrow is the heat that a fire sends to another unit, in kW/m²{}. ",
                     all ? "" : ", drawn where it alone reaches that unit's threshold");
}

void draw_unit_name(Svg& svg, const std::string& name, const Point& centre, double radius, bool dark,
                    bool crowded) {
  // Half the width of a letter, since names are measured against a radius.
  constexpr double kSmallLetter = 2.7;
  constexpr double kLetter = 3.4;
  constexpr double kRadiusForName = 14;
  const bool whole = static_cast<double>(display_width(name)) * kSmallLetter <= radius;
  if (radius >= kRadiusForName || (crowded && whole)) {
    const bool small = crowded && static_cast<double>(display_width(name)) * kLetter > radius;
    svg.text(
        centre.x, centre.y + (small ? 3 : 4),
        shorten(name, static_cast<std::size_t>(radius / (small ? kSmallLetter : kLetter))), Anchor::kMiddle,
        fmt::format(R"(class="inside" font-size="{}" fill="{}")", small ? 9 : 11, dark ? "#fff" : "#222"));
  } else if (!crowded) {
    svg.text(centre.x, centre.y - radius - 4, shorten(name, 12), Anchor::kMiddle, R"(font-size="11")");
  }
}

void add_computed_radiation(Page& page, const Plant& plant) {
  const models::ComputedRadiation& computed = *plant.computed_radiation;
  std::string words =
      "The heat is computed from the layout: each fire is a solid flame that the wind tilts, and each unit "
      "receives the flux at the hottest point of its shell, level with the flame's base. radiation.csv has "
      "the matrix, in kW/m².";
  if (computed.dropped_paths > 0) {
    words += fmt::format(" It leaves out {} below {} kW/m²; the largest sum dropped is {} kW/m², at “{}”.",
                         counted(computed.dropped_paths, "path"), rounded_text(computed.cutoff),
                         rounded_text(computed.largest_dropped), plant.units[computed.most_affected].name);
  }
  page.paragraph(words);
  page.attach("radiation.csv", io::radiation_csv(plant));
}

}  // namespace

void add_escalation_graph(Page& page, const Plant& plant, const models::Assessment& result) {
  const bool on_plan = std::all_of(plant.units.begin(), plant.units.end(),
                                   [](const auto& unit) { return unit.at.has_value(); });
  if (!on_plan && plant.radiation.empty()) return;
  const Placement placement = on_plan ? place_on_plan(plant) : place_in_layers(plant, result.damage);
  const std::string title = on_plan ? "Plan of the site" : "Escalation graph";
  Svg svg(kWidth, placement.height + 26, title);
  const std::string arrows = draw_paths(svg, plant, placement);
  const std::size_t worst = result.resilience ? result.resilience->ranking().back() : 0;
  for (std::size_t u = 0; u < plant.units.size(); ++u) {
    const double damage =
        result.resilience ? result.damage.design_chances[u].value : result.damage.units[u].chance.yes;
    const double shade = result.resilience ? result.fires[worst].burning[u].back() : damage;
    const double x = placement.centres[u].x;
    const double y = placement.centres[u].y;
    const double radius = placement.radii[u];
    std::string words = fmt::format("{}\nDamage: {}", plant.units[u].name, rounded_text(damage));
    // report.js replaces the last word.
    if (result.resilience) words += "\nFire: " + rounded_text(shade);
    svg.hover(words, [&] {
      svg.add(
          R"(<circle class="unit" cx="{:.1f}" cy="{:.1f}" r="{:.1f}" fill="{}" stroke="{}" stroke-width="{:.1f}"/>)",
          x, y, radius, heat_colour(shade), damage >= kRingedDamage ? "#0072B2" : "#555",
          std::min(radius / 4, damage >= kRingedDamage ? 4.0 : 1.0));
      draw_unit_name(svg, plant.units[u].name, {x, y}, radius, shade > kDarkShade,
                     plant.units.size() > kUnitsWithFullNames);
    });
  }
  svg.heat_scale(4, placement.height + 6, "");
  svg.text(166, placement.height + 17,
           result.resilience ? fmt::format("Probability of fire at {} min with “{}”",
                                           rounded_text(result.resilience->time.back(), 6),
                                           shorten(plant.configurations[worst].name, 40))
                             : "Probability of damage",
           Anchor::kStart, R"(class="shown")");
  if (on_plan) draw_scale_bar(svg, placement);
  page.heading(title);
  if (result.resilience) add_plan_controls(page, plant, result, worst);
  page.figure(svg.finish(), "escalation",
              fmt::format("{}{}A blue ring marks a unit that the hazard damages with probability {} or more.",
                          placement.strips, arrows, kRingedDamage));
  if (plant.computed_radiation) add_computed_radiation(page, plant);
}

}  // namespace natech::report

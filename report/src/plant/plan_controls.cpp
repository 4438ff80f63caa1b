#include "plant/plan_controls.hpp"

#include <algorithm>

#include "drawing/svg.hpp"
#include "natech/base/text.hpp"

namespace natech::report {
namespace {

/// The steps that the slider stops at: evenly spaced ones and the last, few enough to keep the page light.
std::vector<std::size_t> slider_stops(std::size_t last, std::size_t curves) {
  constexpr std::size_t kMostValues = 200'000;
  const std::size_t most = std::clamp<std::size_t>(kMostValues / curves, 10, 200);
  const std::size_t stride = std::max<std::size_t>(1, (last + most - 1) / most);
  std::vector<std::size_t> stops;
  for (std::size_t step = 0; step < last; step += stride) stops.push_back(step);
  stops.push_back(last);
  return stops;
}

}  // namespace

void add_plan_controls(Page& page, const models::Plant& plant, const models::Assessment& result,
                       std::size_t shown) {
  constexpr int kShades = 100;
  const std::vector<double>& time = result.resilience->time;
  const std::vector<std::size_t> stops =
      slider_stops(time.size() - 1, plant.units.size() * result.fires.size());
  std::string options;
  for (std::size_t c = 0; c < result.fires.size(); ++c) {
    std::string values;  // by stop, and then by unit
    for (const std::size_t step : stops) {
      for (const std::vector<double>& burning : result.fires[c].burning)
        values += rounded_text(burning[step]) + ' ';
    }
    options += fmt::format(R"(<option data-fire="{}"{}>{}</option>)", values, c == shown ? " selected" : "",
                           escape_markup(plant.configurations[c].name));
  }
  std::string times;
  for (const std::size_t step : stops) times += rounded_text(time[step], 6) + ' ';
  std::string shades;
  for (int i = 0; i <= kShades; ++i) shades += heat_colour(static_cast<double>(i) / kShades) + ' ';
  page.controls(fmt::format(
      R"(<label>Configuration <select autocomplete="off" data-shades="{0}">{1}</select></label>)"
      R"(<label>Time <input type="range" autocomplete="off" max="{2}" value="{2}" data-times="{3}"></label>)"
      "<output>{4} min</output>",
      trim(shades), options, stops.size() - 1, trim(times), rounded_text(time.back(), 6)));
}

}  // namespace natech::report

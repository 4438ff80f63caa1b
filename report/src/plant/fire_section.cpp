#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "drawing/chart.hpp"
#include "natech/base/text.hpp"
#include "plant/plant_sections.hpp"

namespace natech::report {

void add_fire_spread(Page& page, const models::Plant& plant, const models::Assessment& result) {
  constexpr std::size_t kMostLines = 7;
  constexpr std::size_t kMostRows = 24;
  const std::vector<double>& time = result.resilience->time;
  std::vector<double> total(plant.units.size());
  for (const models::FireSpread& spread : result.fires) {
    for (std::size_t u = 0; u < total.size(); ++u)
      total[u] = std::accumulate(spread.burning[u].begin(), spread.burning[u].end(), total[u]);
  }
  std::vector<std::size_t> shown(total.size());
  std::iota(shown.begin(), shown.end(), 0);
  page.heading("How the fire spreads");
  if (shown.size() > kMostRows) {
    std::stable_sort(shown.begin(), shown.end(), [&](auto a, auto b) { return total[a] > total[b]; });
    shown.resize(kMostRows);
    page.paragraph(fmt::format("The {} units that burn soonest and most often, of {}; fire.csv has all.",
                               kMostRows, total.size()));
  }
  Table table{{"configuration", "unit", "time_min", "fire_probability"}};
  for (std::size_t c = 0; c < result.fires.size(); ++c) {
    const std::string& name = plant.configurations[c].name;
    LineChart chart{
        "Fire with “" + name + "”", {"Time after the event (min)"}, share_axis("Probability of fire")};
    chart.height = 260;
    for (const std::size_t u : shown)
      chart.series.push_back({plant.units[u].name, time, result.fires[c].burning[u]});
    page.figure(shown.size() <= kMostLines ? chart.svg() : heat_map_svg(chart), fmt::format("fire-{}", c + 1),
                result.fires[c].undrawn_bound > 0
                    ? fmt::format("Sampled: where it shows 0, the probability may be up to {}.",
                                  rounded_text(result.fires[c].undrawn_bound, 2))
                    : "");
    for (std::size_t u = 0; u < plant.units.size(); ++u) {
      for (std::size_t t = 0; t < time.size(); ++t)
        table.rows.push_back({name, plant.units[u].name, time[t], result.fires[c].burning[u][t]});
    }
  }
  page.attach("fire.csv", table.csv());
}

}  // namespace natech::report

#include <algorithm>

#include "natech/base/text.hpp"
#include "natech/io/optimum.hpp"
#include "report/chart.hpp"
#include "report/page.hpp"
#include "yaml/writing.hpp"

namespace natech::io {
namespace {

std::vector<std::string> unit_names(const models::Plant& plant, const std::vector<std::size_t>& units) {
  std::vector<std::string> names(units.size());
  std::ranges::transform(units, names.begin(), [&](std::size_t u) { return plant.units[u].name; });
  return names;
}

std::string money(double amount) {
  std::string text = replace_all(fmt::format("{:.2f}", amount), ".00", "");
  for (std::size_t end = std::min(text.find('.'), text.size()); end > 3; end -= 3) text.insert(end - 3, ",");
  return text;
}

/// Under a name that the file does not use yet.
std::string configuration_entry(const models::Plant& plant, const models::Configuration& best) {
  std::string name = "best";
  for (int n = 2; std::ranges::count(plant.configurations, name, &models::Configuration::name) > 0; ++n)
    name = fmt::format("best {}", n);
  YamlLines barriers;
  for (std::size_t b = 0; b < plant.barriers.size(); ++b) {
    if (!best.fitted[b].empty())
      barriers.add(plant.barriers[b].name, yaml_names(unit_names(plant, best.fitted[b])));
  }
  YamlLines entry;
  entry.add("barriers", barriers);
  if (!best.degraded) entry.add("degraded", "false");
  YamlLines named;
  named.add(name, entry);
  YamlLines file;
  file.add_section("configurations", named);
  return file.text();
}

Table front_table(const OptimumOutput& output) {
  Table table{{"Cost", "Resilience (area)", "Standard error", "Final loss"}};
  for (const models::Barrier& barrier : output.plant.barriers)
    table.columns.push_back("Units with " + barrier.name);
  for (const auto& [configuration, cost, area, mean_loss, loss] : output.optimum.front) {
    std::vector<Cell> row{{cost, money(cost)},
                          fixed(area.value, 4),
                          area.error > 0 ? fixed(area.error, 4) : Cell(),
                          percent(loss.value)};
    for (const std::vector<std::size_t>& units : configuration.fitted)
      row.push_back(units.empty() ? Cell() : Cell(units.size()));
    table.rows.push_back(std::move(row));
  }
  table.drop_blank_columns();
  return table;
}

std::vector<std::string> optimum_findings(const OptimumOutput& output) {
  const models::Optimum& optimum = output.optimum;
  const models::ScoredPlacement& first = optimum.front.front();
  const models::ScoredPlacement& best = optimum.front.back();
  std::vector<std::string> sentences;
  if (best.cost == 0) {
    sentences.push_back(
        fmt::format("Nothing to buy within the budget of {} was found to help.", money(output.goal.budget)));
  } else {
    sentences.push_back(fmt::format(
        "Spending {} of {} takes the resilience from {:.3f} to {:.3f}, and the final loss from {} to {}.",
        money(best.cost), money(output.goal.budget), first.area.value, best.area.value,
        percent_text(first.final_loss.value), percent_text(best.final_loss.value)));
  }
  if (optimum.proven) {
    sentences.push_back(
        fmt::format("This is proven best: each of the {} within the budget was solved exactly.",
                    counted(optimum.tried, "placement")));
  } else {
    sentences.push_back(
        fmt::format("This is the best that a search of {} found, and is not proven. The figures are {}.",
                    counted(optimum.tried, "placement"),
                    optimum.histories > 0
                        ? fmt::format("from {} histories that the search did not see", optimum.histories)
                    : optimum.draws > 0 ? "exact for each draw"
                                        : "exact"));
  }
  if (optimum.draws > 0)
    sentences.push_back(
        fmt::format("They are sampled means over {} draws of the uncertain numbers.", optimum.draws));
  return sentences;
}

}  // namespace

std::string OptimumOutput::summary() const {
  return fmt::format("{}\n\n{}\n{}\n{}", plant.name, front_table(*this).terminal(40),
                     join(optimum_findings(*this), "\n"),
                     configuration_entry(plant, optimum.front.back().configuration));
}

std::vector<OutputFile> OptimumOutput::report(const Provenance& provenance) const {
  Page page(plant.name, plant.description);
  page.finding(optimum_findings(*this));
  page.heading("The best placement");
  const std::string entry = configuration_entry(plant, optimum.front.back().configuration);
  page.listing(trim(entry));
  page.attach("configuration.yaml", entry);
  page.heading("What money buys");
  const bool by_area = goal.objective == models::Objective::kArea;
  const bool millions = optimum.front.back().cost >= 1e5;
  Series front{optimum.proven ? "best possible" : "best found"};
  Table placements{{"cost", "barrier", "unit"}};
  for (const auto& [configuration, cost, area, mean_loss, loss] : optimum.front) {
    const double shown = millions ? cost / 1e6 : cost;
    if (!front.y.empty()) front.add(shown, front.y.back());
    front.add(shown, by_area ? area.value : loss.value);
    for (std::size_t b = 0; b < plant.barriers.size(); ++b) {
      for (const std::size_t u : configuration.fitted[b])
        placements.rows.push_back({cost, plant.barriers[b].name, plant.units[u].name});
    }
  }
  page.figure(LineChart{"The front",
                        {millions ? "Cost (millions)" : "Cost", 0},
                        {by_area ? "Resilience (area)" : "Final loss (share of value)"},
                        {front},
                        720}
                  .svg(),
              "front", "placements.csv lists the barriers of each step.");
  page.table(front_table(*this), "front");
  page.attach("placements.csv", placements.csv());
  return page.finish(provenance);
}

}  // namespace natech::io

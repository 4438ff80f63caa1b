#include <algorithm>

#include "drawing/chart.hpp"
#include "natech/base/text.hpp"
#include "page/page.hpp"

namespace natech::report {
namespace {

std::string money(double amount) {
  std::string text = replace_all(fmt::format("{:.2f}", amount), ".00", "");
  for (std::size_t end = std::min(text.find('.'), text.size()); end > 3; end -= 3) text.insert(end - 3, ",");
  return text;
}

Table front_table(const io::OptimumOutput& output) {
  Table table{{"Cost", "Resilience (area)", "Standard error", "Final loss"}};
  for (const models::Barrier& barrier : output.plant.barriers)
    table.columns.push_back("Units with " + barrier.name);
  for (const models::ScoredPlacement& step : output.optimum.front) {
    std::vector<Cell> row{{step.cost, money(step.cost)},
                          fixed(step.area.value, 4),
                          step.area.error > 0 ? fixed(step.area.error, 4) : Cell(),
                          percent(step.final_loss.value)};
    for (const std::vector<std::size_t>& units : step.configuration.fitted)
      row.push_back(units.empty() ? Cell() : Cell(units.size()));
    table.rows.push_back(std::move(row));
  }
  table.drop_blank_columns();
  return table;
}

std::vector<std::string> optimum_findings(const io::OptimumOutput& output) {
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

std::string optimum_summary(const io::OptimumOutput& output, const engine::OptionNames& names) {
  constexpr std::size_t kMostSteps = 40;
  const auto& [plant, goal, optimum] = output;
  return fmt::format("{}\n\n{}\n{}\n{}", plant.name, front_table(output).terminal(names, kMostSteps),
                     join(optimum_findings(output), "\n"),
                     io::configuration_yaml(plant, optimum.front.back().configuration));
}

std::vector<io::OutputFile> optimum_report(const io::OptimumOutput& output,
                                           const io::Provenance& provenance) {
  const auto& [plant, goal, optimum] = output;
  Page page(plant.name, plant.description);
  page.finding(optimum_findings(output));
  page.heading("The best placement");
  const std::string entry = io::configuration_yaml(plant, optimum.front.back().configuration);
  page.listing(trim(entry));
  page.attach("configuration.yaml", entry);
  page.heading("What money buys");
  const bool by_area = goal.objective == models::Objective::kArea;
  constexpr double kMillion = 1e6;
  const bool millions = optimum.front.back().cost >= kMillion / 10;
  Series front{optimum.proven ? "best possible" : "best found"};
  Table placements{{"cost", "barrier", "unit"}};
  for (const models::ScoredPlacement& step : optimum.front) {
    const double shown = millions ? step.cost / kMillion : step.cost;
    if (!front.y.empty()) front.add(shown, front.y.back());
    front.add(shown, by_area ? step.area.value : step.final_loss.value);
    for (std::size_t b = 0; b < plant.barriers.size(); ++b) {
      for (const std::size_t u : step.configuration.fitted[b])
        placements.rows.push_back({step.cost, plant.barriers[b].name, plant.units[u].name});
    }
  }
  page.figure(LineChart{.title = "The front",
                        .x = {millions ? "Cost (millions)" : "Cost", 0},
                        .y = {by_area ? "Resilience (area)" : "Final loss (share of value)"},
                        .series = {front},
                        .width = 720}
                  .svg(),
              "front", "placements.csv lists the barriers of each step.");
  page.table(front_table(output), "front");
  page.attach("placements.csv", placements.csv());
  return page.finish(provenance);
}

}  // namespace natech::report

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "drawing/chart.hpp"
#include "natech/base/text.hpp"
#include "plant/plant_sections.hpp"

namespace natech::report {
namespace {

constexpr std::size_t kMostRanked = 6;

std::string describe_evidence(const models::Plant& plant) {
  std::vector<std::string> seen;
  for (const models::FireObservation& observation : plant.resilience->evidence) {
    seen.push_back(fmt::format("{} {} at {} min", plant.units[observation.unit].name,
                               observation.burning ? "burning" : "safe", rounded_text(observation.time)));
  }
  return enumerate(seen);
}

/// The leaders of each configuration go on the page, and all rows into name.csv.
void add_leaders(Page& page, Table table, const std::string& name, std::string_view meaning) {
  if (table.rows.empty()) return;
  table.drop_blank_columns();
  page.attach(name + ".csv", table.csv());
  std::map<std::string, std::size_t> shown;
  std::erase_if(table.rows, [&](const std::vector<Cell>& row) {
    const auto first_number =
        std::ranges::find_if(row, [](const Cell& cell) { return cell.number.has_value(); });
    return first_number->number == 0.0 || ++shown[row.front().text] > kMostRanked;
  });
  if (table.rows.empty()) return;
  page.paragraph(fmt::format("{} {}.csv has every row.", meaning, name));
  page.table(table);
}

}  // namespace

std::vector<std::string> fire_findings(const models::Plant& plant, const models::Assessment& result) {
  std::vector<std::string> sentences;
  const std::size_t best = result.resilience->ranking().front();
  const std::string with = fmt::format("With “{}”", plant.configurations[best].name);
  if (!plant.resilience->evidence.empty()) {
    const std::vector<double>& origin = result.fires[best].origin;
    const auto first = std::ranges::max_element(origin);
    sentences.push_back(fmt::format("The fire figures are given {}.", describe_evidence(plant)));
    if (*first > 0) {
      sentences.push_back(fmt::format("{}, the likeliest first fire is {} ({}).", with,
                                      plant.units[first - origin.begin()].name, percent_text(*first)));
    }
  }
  if (!result.recoveries.empty()) {
    const models::Recovery& recovery = result.recoveries[best];
    sentences.push_back(
        fmt::format("{}, recovery takes {} days on average, and {} performance-days are lost.", with,
                    rounded_text(recovery.days_to_recover.value, 3),
                    rounded_text(recovery.performance_days_lost.value, 3)));
  }
  const auto sampled =
      std::ranges::find_if(result.fires, [](const auto& fire) { return !fire.why_sampled.empty(); });
  if (sampled != result.fires.end())
    sentences.push_back(fmt::format("The fires are sampled, since the plant is {}.",
                                    split(sampled->why_sampled, ':').front()));
  for (std::size_t c = 0; c < result.fires.size(); ++c) {
    const models::FireSpread& fire = result.fires[c];
    if (fire.undrawn.empty()) continue;
    std::vector<std::string> names;
    names.reserve(fire.undrawn.size());
    for (const std::size_t u : fire.undrawn) names.push_back(plant.units[u].name);
    sentences.push_back(fmt::format(
        "With “{}”, no history had a fire at {}. One is possible, with a probability below {}.",
        plant.configurations[c].name, enumerate(names, "or"), rounded_text(fire.undrawn_bound, 2)));
  }
  return sentences;
}

void add_origins(Page& page, const models::Plant& plant, const models::Assessment& result) {
  const models::ResilienceStudy& study = *plant.resilience;
  if (study.evidence.empty()) return;
  page.heading("Where it started, and what burns next");
  const double latest = std::ranges::max(study.evidence, {}, &models::FireObservation::time).time;
  constexpr double kRounding = 1e-9;  // steps; a time on a step must not count as the step before
  const std::size_t now = std::min(study.steps, static_cast<std::size_t>(latest / study.step + kRounding));
  Table origins{{"Configuration", "Unit", "Among the first fires"}};
  Table next{{"Configuration", "Unit",
              fmt::format("Ignites after {} min", rounded_text(result.resilience->time[now]))}};
  for (std::size_t c = 0; c < result.fires.size(); ++c) {
    const models::FireSpread& fire = result.fires[c];
    const auto add_rows = [&](Table& table, const auto& probability) {
      std::vector<std::size_t> order(plant.units.size());
      std::iota(order.begin(), order.end(), 0);
      std::ranges::stable_sort(order, std::greater<>(), probability);
      for (const std::size_t u : order)
        table.rows.push_back({plant.configurations[c].name, plant.units[u].name, percent(probability(u))});
    };
    add_rows(origins, [&](std::size_t u) { return fire.origin[u]; });
    add_rows(next, [&](std::size_t u) { return fire.burning[u].back() - fire.burning[u][now]; });
  }
  add_leaders(page, origins, "origins", fmt::format("Given {}.", describe_evidence(plant)));
  add_leaders(page, next, "next-fires", "The fires that may still come within the horizon.");
}

void add_rankings(Page& page, const models::Plant& plant, const models::Assessment& result) {
  if (result.rankings.empty() || plant.radiation.empty()) return;
  page.heading("Units and barriers that matter most");
  Table spreading{{"Configuration", "Unit", "Loss that it spreads", "Standard error"}};
  Table exposed{{"Configuration", "Unit", "Lit by other fires"}};
  Table barriers{{"Configuration", "Barrier", "Unit", "Resilience that it adds", "Standard error",
                  "Loss that it spares"}};
  for (std::size_t c = 0; c < result.rankings.size(); ++c) {
    const std::string& name = plant.configurations[c].name;
    const models::Rankings& rankings = result.rankings[c];
    for (const auto& [unit, loss] : rankings.spreading)
      spreading.rows.push_back(
          {name, plant.units[unit].name, percent(loss.value), loss.error > 0 ? percent(loss.error) : Cell()});
    for (const auto& [unit, probability] : rankings.exposed)
      exposed.rows.push_back({name, plant.units[unit].name, percent(probability)});
    for (const models::BarrierWorth& worth : rankings.barriers) {
      const models::Figure added = worth.resilience(result.resilience->baseline_loss);
      barriers.rows.push_back({name, plant.barriers[worth.barrier].name, plant.units[worth.unit].name,
                               added.value, unless_exact(added.error), percent(worth.final.value)});
    }
  }
  add_leaders(page, spreading, "spreading",
              "The share of the plant's value that would be spared if a unit's fire heated no other.");
  add_leaders(page, exposed, "exposed", "The units that escalation reaches most often.");
  add_leaders(page, barriers, "barrier-worth",
              "What would be lost by removing one barrier from one unit, with all others kept.");
}

void add_outcomes(Page& page, const models::Plant& plant, const models::Assessment& result) {
  if (result.outcomes.empty()) return;
  page.heading("How the accident can end");
  LineChart chart{
      "Final loss", {"Share of the plant's value", 0}, share_axis("Probability of a larger loss")};
  Table losses{{"configuration", "loss", "probability"}};
  Table levels{{"Configuration", "0: no damage", "1: no fire", "2: one fire", "3: several fires",
                "4: one chain", "5: branching", "Median loss", "95th percentile"}};
  for (std::size_t c = 0; c < result.outcomes.size(); ++c) {
    const models::Outcomes& outcomes = result.outcomes[c];
    if (outcomes.losses.empty()) continue;
    Series& series = chart.series.emplace_back(Series{plant.configurations[c].name, {0}, {1}});
    for (std::size_t i = 0; i < outcomes.losses.size(); ++i) {
      const double larger = series.y.back();
      series.add(outcomes.losses[i], larger);
      series.add(outcomes.losses[i], std::max(0.0, larger - outcomes.probabilities[i]));
      losses.rows.push_back({series.name, outcomes.losses[i], outcomes.probabilities[i]});
    }
    std::vector<Cell>& row = levels.rows.emplace_back(1, Cell(series.name));
    for (const models::Figure& level : outcomes.magnitude) {
      const bool undrawn = level.value == 0 && level.error > 0;
      row.push_back(undrawn ? Cell(0, "< " + rounded_text(100 * undrawn_bound(level.error), 2) + "%")
                            : percent(level.value));
    }
    row.insert(row.end(), {percent(outcomes.percentile(0.5)), percent(outcomes.percentile(0.95))});
  }
  if (chart.series.empty()) return;
  page.paragraph(
      "The magnitude levels of Zeng et al. (2023), from sampled histories. Fire spreads only at levels 4 and "
      "5. A level that no history reached shows a bound.");
  page.table(levels, "magnitude");
  page.figure(chart.svg(), "loss-distribution");
  page.attach("loss-distribution.csv", losses.csv());
}

void add_recovery(Page& page, const models::Plant& plant, const models::Assessment& result) {
  if (result.recoveries.empty()) return;
  page.heading("Recovery");
  LineChart chart{"Back to full performance",
                  {"Time after the event (days)"},
                  share_axis("Expected share of value in service")};
  Table totals{{"Configuration", "Performance-days lost", "Standard error", "Mean days to recover"}};
  Table curves{{"configuration", "time_days", "performance"}};
  for (std::size_t c = 0; c < result.recoveries.size(); ++c) {
    const models::Recovery& recovery = result.recoveries[c];
    const std::string& name = plant.configurations[c].name;
    chart.series.push_back({name, recovery.days, recovery.performance});
    totals.rows.push_back({name, recovery.performance_days_lost.value,
                           unless_exact(recovery.performance_days_lost.error),
                           recovery.days_to_recover.value});
    for (std::size_t i = 0; i < recovery.days.size(); ++i)
      curves.rows.push_back({name, recovery.days[i], recovery.performance[i]});
  }
  page.table(totals, "recovery-totals");
  page.figure(chart.svg(), "recovery",
              fmt::format("With {}. The area above a curve is its performance-days lost.",
                          counted(plant.resilience->recovery->crews, "crew")));
  page.attach("recovery.csv", curves.csv());
}

}  // namespace natech::report

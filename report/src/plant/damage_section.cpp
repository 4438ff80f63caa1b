#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "drawing/chart.hpp"
#include "natech/base/text.hpp"
#include "plant/plant_sections.hpp"

namespace natech::report {
namespace {

constexpr double kLeastPlotted = 1e-30;  // a probability; the integration does not check smaller ones

std::optional<double> rate(const models::Damage& damage, double probability) {
  return damage.frequency ? std::optional(probability * *damage.frequency) : std::nullopt;
}

std::vector<std::size_t> likeliest_first(const models::Damage& damage) {
  std::vector<std::size_t> order(damage.units.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](auto a, auto b) { return damage.units[a].chance.yes > damage.units[b].chance.yes; });
  return order;
}

/// Of the units that no sample damaged.
std::optional<std::string> undrawn_finding(const models::Plant& plant, const models::Damage& damage) {
  std::vector<std::string> names;
  double error = 0;
  for (std::size_t u = 0; u < plant.units.size(); ++u) {
    if (damage.units[u].chance.yes > 0 || damage.units[u].standard_error.value_or(0) == 0) continue;
    names.push_back(plant.units[u].name);
    error = std::max(error, *damage.units[u].standard_error);
  }
  if (names.empty()) return std::nullopt;
  return fmt::format("No sample damaged {}; that probability is below {}, with 95% confidence.",
                     enumerate(names, "or"), rounded_text(undrawn_bound(error), 2));
}

std::string dependence_name(bool shared) {
  return shared ? "shared" : "independent";
}

void add_count(Page& page, const models::Plant& plant, const models::Damage& damage) {
  const std::string other = dependence_name(!plant.hazard.shared);
  Table table{{"Units damaged together", "Probability in an event", "Standard error", "Rate (per year)",
               "Given at least one", "Rate if " + other}};
  const double scale = damage.frequency.value_or(1);
  LineChart chart{"Units damaged together",
                  {"Number of units"},
                  {.label = damage.frequency ? "Rate (per year)" : "Probability",
                   .low = kLeastPlotted * scale,
                   .logarithmic = true}};
  chart.series.push_back(
      {damage.other_count.empty() ? "exactly this many" : dependence_name(plant.hazard.shared) + " (used)"});
  if (!damage.other_count.empty()) chart.series.push_back({other});
  const std::vector<double> given = damage.count_given_any();
  for (std::size_t k = 0; k < damage.count.size(); ++k) {
    const Cell alternative = damage.other_count.empty() ? Cell() : Cell(damage.other_count[k] * scale);
    if (k > 0 && damage.count[k] > kLeastPlotted)
      chart.series[0].add(static_cast<double>(k), damage.count[k] * scale);
    if (k > 0 && alternative.number > kLeastPlotted * scale)
      chart.series[1].add(static_cast<double>(k), *alternative.number);
    if (damage.count[k] > 0)
      table.rows.push_back(
          {k, damage.count[k],
           unless_exact(damage.count_standard_errors.empty() ? 0 : damage.count_standard_errors[k]),
           rate(damage, damage.count[k]), k > 0 ? Cell(given[k - 1]) : Cell(), alternative});
  }
  table.drop_blank_columns();
  if (chart.series[0].x.size() > 2) {
    page.figure(chart.svg(), "damage-count",
                damage.other_count.empty()
                    ? ""
                    : "Shared: one event strikes all units, so a strong one fails many. "
                      "Independent: each unit fails by itself, at the same rate.");
  }
  page.table(table, "damage-count");
}

void add_states(Page& page, const models::Plant& plant, const models::Damage& damage) {
  Table table{
      {"Unit", "Damage state", "Probability in an event", "Rate (per year)", "Rate of this or worse"}};
  for (std::size_t u = 0; u < plant.units.size(); ++u) {
    const auto& fragility = plant.units[u].fragility;
    for (std::size_t s = 0; fragility && fragility->states.size() > 1 && s < fragility->states.size(); ++s) {
      const double probability = damage.units[u].in_state(s);
      table.rows.push_back({plant.units[u].name, fragility->states[s], probability, rate(damage, probability),
                            rate(damage, damage.units[u].reaches[s])});
    }
  }
  table.drop_blank_columns();
  if (!table.rows.empty()) page.table(table, "damage-states");
}

}  // namespace

std::vector<std::string> damage_findings(const models::Plant& plant, const models::Damage& damage) {
  const auto at_least = [](const std::vector<double>& count, std::size_t k) {
    return std::accumulate(count.begin() + k, count.end(), 0.0);
  };
  const double any = at_least(damage.count, 1);
  const std::string event = plant.hazard.type.empty() ? "event" : plant.hazard.type;
  const std::optional<std::string> undrawn = undrawn_finding(plant, damage);
  if (any == 0) return {undrawn.value_or(fmt::format("The {} damages no unit.", event))};
  const std::size_t first = likeliest_first(damage).front();
  const std::string often =
      damage.frequency ? fmt::format(", or {} times a year", rounded_text(any * *damage.frequency, 3)) : "";
  std::vector<std::string> sentences{fmt::format(
      "The {} damages at least one unit with probability {}{}; {} is the likeliest, at {}.", event,
      rounded_text(any, 3), often, plant.units[first].name, rounded_text(damage.units[first].chance.yes, 3))};
  if (undrawn) sentences.push_back(*undrawn);
  if (damage.other_count.size() > 2) {
    sentences.push_back(fmt::format(
        "Two or more are damaged together {} times a year with {} failures; with {} ones it would be {}.",
        rounded_text(at_least(damage.count, 2) * *damage.frequency, 3), dependence_name(plant.hazard.shared),
        dependence_name(!plant.hazard.shared),
        rounded_text(at_least(damage.other_count, 2) * *damage.frequency, 3)));
  }
  return sentences;
}

Table damage_table(const models::Plant& plant, const models::Damage& damage,
                   const models::Uncertainty* uncertainty) {
  Table table{{"Unit", "Probability of damage", "Standard error", "5th percentile", "95th percentile",
               "Rate (per year)", "Standard error of the rate"}};
  for (const std::size_t u : likeliest_first(damage)) {
    const models::Percentiles spread =
        uncertainty ? uncertainty->of({"damage", "units", plant.units[u].name, "probability"})
                    : models::Percentiles{};
    const bool certain = spread.p5 == spread.p95;
    table.rows.push_back({plant.units[u].name, damage.units[u].chance.yes,
                          unless_exact(damage.units[u].standard_error.value_or(0)),
                          certain ? Cell() : Cell(spread.p5), certain ? Cell() : Cell(spread.p95),
                          rate(damage, damage.units[u].chance.yes),
                          damage.frequency_error > 0 ? unless_exact(damage.units[u].rate_error) : Cell()});
  }
  table.drop_blank_columns();
  return table;
}

Table release_table(const models::Plant& plant, const models::Damage& damage,
                    const models::Uncertainty* uncertainty) {
  Table table{{"Unit", "Release", "Mechanical", "By the hazard", "Total (per year)", "Standard error",
               "5th percentile", "95th percentile", "Hazard's share"}};
  for (const models::Release& release : damage.releases) {
    const std::string& unit = plant.units[release.unit].name;
    const models::Percentiles spread =
        uncertainty ? uncertainty->of({"releases", unit, release.size, "total"}) : models::Percentiles{};
    table.rows.push_back({unit, release.size, release.mechanical, release.hazard, release.total(),
                          unless_exact(release.error), uncertainty ? Cell(spread.p5) : Cell(),
                          uncertainty ? Cell(spread.p95) : Cell(), percent(release.hazard_share())});
  }
  table.drop_blank_columns();
  return table;
}

void add_damage(Page& page, const models::Plant& plant, const models::Damage& damage,
                const models::Uncertainty* uncertainty) {
  page.heading("Damage by the hazard");
  page.table(damage_table(plant, damage, uncertainty), "damage");
  add_states(page, plant, damage);
  add_count(page, plant, damage);
  if (damage.releases.empty()) return;
  page.heading("Releases by size");
  page.table(release_table(plant, damage, uncertainty), "releases");
}

}  // namespace natech::report

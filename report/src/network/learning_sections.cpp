#include "network/learning_sections.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "drawing/chart.hpp"
#include "natech/base/text.hpp"

namespace natech::report {
namespace {

Table mode_table(const models::Variant& variant, const models::NetworkAssessment& result) {
  const engine::Query& query = variant.query;
  const bool comparable = query.evidence.empty();
  Table table{{"Failure mode", "In the network", "In the samples", "Standard error", "If independent"}};
  for (const learn::FailureMode& mode : result.modes) {
    const std::size_t i =
        std::find(query.targets.begin(), query.targets.end(), mode.node) - query.targets.begin();
    table.rows.push_back(
        {variant.network.nodes[mode.node].name,
         comparable && i < result.posterior.marginals.size()
             ? Cell(result.posterior.marginals[i][variant.network.nodes[mode.node].true_state])
             : Cell(),
         mode.frequency.value,
         {mode.frequency.standard_error, rounded_text(mode.frequency.standard_error, 2)},
         mode.if_independent});
  }
  table.drop_blank_columns();
  return table;
}

Table validation_table(const std::vector<learn::Validation>& validations) {
  Table table{{"Target", "Cases", "AUC", "95% interval", "Accuracy at 0.5", "Best threshold", "Brier score"}};
  for (const learn::Validation& v : validations) {
    table.rows.push_back(
        {v.target + " = " + v.state, v.positives + v.negatives, v.auc ? fixed(*v.auc, 4) : "undefined",
         v.auc_interval ? fmt::format("{:.4f} to {:.4f}", (*v.auc_interval)[0], (*v.auc_interval)[1]) : "",
         fixed(v.at_half.accuracy(), 4), v.best ? Cell(v.best->threshold) : Cell(), v.brier});
    if (const auto& same = v.no_change) {
      table.rows.push_back({fmt::format("{}, if no change", v.target), same->cases,
                            same->auc ? fixed(*same->auc, 4) : "undefined", "", fixed(same->accuracy, 4),
                            Cell(), same->brier});
    }
  }
  return table;
}

/// What the target was scored from, and whether that beat the forecast of no change.
std::string describe_scoring(const learn::Validation& v) {
  std::string text =
      v.given.empty() ? fmt::format("{} was scored from nothing, so all cases have the same score.", v.target)
                      : fmt::format("{} was scored from {}.", v.target, enumerate(v.given));
  if (v.blank_cells > 0)
    text += fmt::format(" Blank cells among those: {} of {}.", v.blank_cells, v.given_cells);
  if (!v.no_change) return text;
  text += fmt::format(" Its Brier score, where lower is better, is {}; “no change in {}” scores {}",
                      rounded_text(v.brier, 3), counted(v.no_change->ahead, "slice"),
                      rounded_text(v.no_change->brier, 3));
  // A gain of under 1% does not count, since even a network that all but rules out change makes one.
  constexpr double kNoBetter = 0.99;
  const bool same_cases = v.no_change->cases == v.positives + v.negatives;
  return text + (same_cases && v.brier >= kNoBetter * v.no_change->brier
                     ? ", so the network does no better than that."
                     : ".");
}

Table sparse_table(const engine::Network& network, const learn::Learning& learning) {
  Table table{{"Node", "Given", "Cases", "What was used", "Probabilities"}};
  for (const learn::SparseRow& row : learning.sparse) {
    const engine::Node& node = network.nodes[row.node];
    std::vector<std::string> numbers;
    for (const double probability : io::row_probabilities(network, row))
      numbers.push_back(rounded_text(probability, 3));
    table.rows.push_back({node.name + (row.conditional > 0 ? " (initial)" : ""),
                          network.describe_row(node.conditionals[row.conditional].parents, row.row),
                          row.cases, std::string(io::what_was_used(row)), join(numbers)});
  }
  return table;
}

}  // namespace

std::vector<std::string> learning_findings(const engine::Network& network,
                                           const models::NetworkAssessment& result) {
  std::vector<std::string> sentences;
  for (const learn::FailureMode& mode : result.modes) {
    if (!mode.if_independent) continue;
    sentences.push_back(fmt::format(
        "{} has probability {} before any evidence; treating its modes as independent would give {}.",
        network.nodes[mode.node].name, rounded_text(mode.frequency.value, 3),
        rounded_text(*mode.if_independent, 3)));
  }
  if (const auto& learning = result.learning) {
    const std::string method = learning->prior.kind == learn::Prior::Kind::kNone
                                   ? "by maximum likelihood"
                                   : fmt::format("with the prior “{}”", io::prior_name(learning->prior));
    const std::size_t iterations = learning->log_likelihood.size();
    sentences.push_back(fmt::format(
        "Tables learned from {}, {}{}.", counted(learning->cases, iterations > 0 ? "case" : "sample"), method,
        iterations > 1 ? fmt::format(", in {} iterations of EM", iterations) : ""));
    if (learning->blank_cells > 0)
      sentences.back() += fmt::format(" Blank cells: {}.", learning->blank_cells);
    if (!learning->sparse.empty()) {
      sentences.back() +=
          fmt::format(" Rows with fewer than {} cases: {}; the report and the JSON list them.",
                      learn::kFewCases, learning->sparse.size());
    }
  }
  std::vector<std::string> areas;
  for (const learn::Validation& validation : result.validations) {
    areas.push_back(
        validation.auc ? fmt::format("{:.3f} for {}", *validation.auc, validation.target)
                       : fmt::format("undefined for {} ({})", validation.target, io::why_no_auc(validation)));
  }
  if (!areas.empty())
    sentences.push_back(fmt::format("The area under the ROC curve is {}.", enumerate(areas)));
  for (const learn::Validation& validation : result.validations)
    sentences.push_back(describe_scoring(validation));
  return sentences;
}

std::string learning_summary(const models::Variant& variant, const models::NetworkAssessment& result,
                             const engine::OptionNames& names) {
  std::string text;
  if (!result.modes.empty()) text += mode_table(variant, result).terminal(names) + "\n";
  if (!result.validations.empty()) text += validation_table(result.validations).terminal(names) + "\n";
  if (result.learning && result.modes.empty() && !result.learning->sparse.empty())
    text += sparse_table(variant.network, *result.learning).terminal(names) + "\n";
  return text;
}

void add_failure_modes(Page& page, const models::Variant& variant, const models::NetworkAssessment& result) {
  const auto& nodes = variant.network.nodes;
  page.heading("Failure modes");
  page.table(mode_table(variant, result), "modes");
  page.paragraph(
      "The network knows the causes only by bin, so a total in it can lie a little above that in the "
      "samples. Modes that share causes tend to come together, which is why independence overstates their "
      "total.");
  if (result.fragility_curves.empty()) return;
  page.heading("Fragility curves");
  page.paragraph("One input is held at an exact value, and the others are sampled.");
  Table table{{"input", "value", "mode", "probability"}};
  for (const learn::FragilityCurves& curves : result.fragility_curves) {
    const std::string& input = nodes[curves.input].name;
    LineChart chart{.title = "Failure against " + input,
                    .x = {input + ", in the file's unit"},
                    .y = {"Probability of failure", 0},
                    .height = 250};
    for (std::size_t m = 0; m < result.modes.size(); ++m) {
      chart.series.push_back({nodes[result.modes[m].node].name, curves.values, curves.probabilities[m]});
      for (std::size_t i = 0; i < curves.values.size(); ++i)
        table.rows.push_back({input, curves.values[i], chart.series.back().name, curves.probabilities[m][i]});
    }
    page.figure(chart.svg(), fmt::format("fragility-{}", curves.input + 1));
  }
  page.attach("fragility.csv", table.csv());
}

void add_validation(Page& page, const std::vector<learn::Validation>& validations) {
  page.heading("Validation");
  page.table(validation_table(validations), "validation");
  LineChart roc{"ROC", share_axis("False positive rate"), share_axis("True positive rate")};
  LineChart calibration{"Calibration", share_axis("Predicted probability"), share_axis("Observed frequency")};
  Table confusion{
      {"At a threshold of 0.5", "True positives", "False negatives", "False positives", "True negatives"}};
  for (const learn::Validation& validation : validations) {
    Series& curve = roc.series.emplace_back(Series{validation.target});
    for (const auto& [false_rate, true_rate] : validation.roc) curve.add(false_rate, true_rate);
    Series& points = calibration.series.emplace_back(Series{validation.target});
    for (const auto& tenth : validation.calibration) points.add(tenth.mean_score, tenth.frequency);
    const learn::Confusion& half = validation.at_half;
    confusion.rows.push_back({validation.target, half.true_positives, half.false_negatives,
                              half.false_positives, half.true_negatives});
    Table scores{{"score", "positives", "negatives"}};
    for (const learn::Scored& scored : validation.scores)
      scores.rows.push_back({scored.score, scored.positives, scored.negatives});
    page.attach(fmt::format("scores-{}.csv", roc.series.size()), scores.csv());
  }
  roc.series.push_back({.name = "chance", .x = {0, 1}, .y = {0, 1}, .guide = true});
  calibration.series.push_back({.name = "perfect", .x = {0, 1}, .y = {0, 1}, .guide = true});
  page.figure(roc.svg(), "roc");
  page.figure(calibration.svg(), "calibration");
  page.table(confusion, "confusion");
}

void add_sparse_rows(Page& page, const engine::Network& network, const learn::Learning& learning) {
  if (learning.sparse.empty()) return;
  page.heading("Rows with few or no cases");
  page.paragraph(
      "A row that never comes up has no effect on the marginals. Rare evidence or an intervention can reach "
      "it, and a warning then says so.");
  page.table(sparse_table(network, learning), "sparse-rows");
}

}  // namespace natech::report

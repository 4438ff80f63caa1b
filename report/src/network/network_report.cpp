#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "drawing/chart.hpp"
#include "natech/base/text.hpp"
#include "network/fault_tree_sections.hpp"
#include "network/learning_sections.hpp"
#include "resilience_section.hpp"

namespace natech::report {
namespace {

using engine::Posterior;
using models::Variant;

/// The columns of a table: evenly spaced slices, with the first and the last.
std::vector<std::size_t> shown_slices(std::size_t slices) {
  constexpr std::size_t kMostColumns = 11;
  const std::size_t count = std::min(slices, kMostColumns);
  std::vector<std::size_t> shown{0};
  for (std::size_t i = 1; i < count; ++i) shown.push_back((i * (slices - 1) + (count - 1) / 2) / (count - 1));
  return shown;
}

/// Of a state that no sample had, though it may be possible; otherwise 0.
double bound_if_undrawn(const Posterior& posterior, std::size_t target, std::size_t at) {
  return posterior.sampling && posterior.marginals[target][at] == 0
             ? undrawn_bound(posterior.sampling->errors[target][at])
             : 0;
}

Table marginal_table(const Variant& variant, const Posterior& posterior) {
  const bool dynamic = variant.network.dynamic();
  const std::vector<std::size_t> slices = shown_slices(variant.query.slices);
  const bool errors = posterior.sampling && !dynamic;
  Table table{{"Node", "State"}};
  for (const std::size_t t : slices)
    table.columns.push_back(dynamic ? fmt::format("t = {}", t) : "Probability");
  if (errors) table.columns.emplace_back("Standard error");
  for (std::size_t i = 0; i < posterior.marginals.size(); ++i) {
    const engine::Node& node = variant.network.nodes[variant.query.targets[i]];
    for (std::size_t s = 0; s < node.states.size(); ++s) {
      auto& row = table.rows.emplace_back(std::vector<Cell>{node.name, node.states[s]});
      for (const std::size_t t : slices) {
        const std::size_t at = t * node.states.size() + s;
        const double probability = posterior.marginals[i][at];
        const double bound = bound_if_undrawn(posterior, i, at);
        row.emplace_back(probability, bound > 0 ? "< " + rounded_text(bound, 2)
                                                : rounded_text(probability, dynamic ? 3 : 5));
      }
      if (errors)
        row.emplace_back(posterior.sampling->errors[i][s], rounded_text(posterior.sampling->errors[i][s], 2));
    }
  }
  return table;
}

Table mpe_table(const engine::Network& network, const engine::MostProbable& mpe) {
  const bool dynamic = network.dynamic();
  Table table{{"Node", dynamic ? "States, each from its slice on" : "State"}};
  for (std::size_t n = 0; n < network.nodes.size(); ++n) {
    std::vector<std::string> runs;
    for (std::size_t t = 0; t < mpe.states[n].size(); ++t) {
      if (t == 0 || mpe.states[n][t] != mpe.states[n][t - 1])
        runs.push_back((dynamic ? fmt::format("{}: ", t) : "") + network.nodes[n].states[mpe.states[n][t]]);
    }
    table.rows.push_back({network.nodes[n].name, join(runs)});
  }
  return table;
}

std::string probability_text(double log_probability) {
  constexpr double kLogOfSmallest = -700;  // a little further down, a double loses digits
  return log_probability > kLogOfSmallest ? rounded_text(std::exp(log_probability))
                                          : fmt::format("e^{:.6g}", log_probability);
}

std::string mpe_title(const engine::MostProbable& mpe) {
  return fmt::format("Most probable explanation, with probability {} jointly with the evidence",
                     probability_text(mpe.log_probability));
}

std::vector<std::string> query_findings(const Variant& variant, const Posterior& posterior) {
  std::vector<std::string> sentences;
  std::vector<std::string> labels;
  labels.reserve(variant.query.evidence.size());
  for (const engine::Observation& observation : variant.query.evidence) labels.push_back(observation.label);
  if (!labels.empty()) {
    sentences.push_back(fmt::format("Given {}, which has {} {}.", enumerate(labels),
                                    variant.network.normalised ? "probability" : "the total weight",
                                    probability_text(posterior.log_evidence)));
  }
  labels.clear();
  for (const auto& [node, state, distribution, range] : variant.query.interventions)
    labels.push_back(variant.network.nodes[node].name + "=" + variant.network.nodes[node].states[state]);
  if (!labels.empty()) sentences.push_back(fmt::format("Forced: {}.", enumerate(labels)));
  const std::string size =
      counted(variant.network.nodes.size(), "node") +
      (variant.network.dynamic() ? " over " + counted(variant.query.slices, "slice") : "");
  sentences.push_back(
      posterior.sampling
          ? fmt::format("Sampled by likelihood weighting, for {}: {} samples, worth {:.0f} independent ones.",
                        size, posterior.sampling->samples, posterior.sampling->effective_samples)
          : fmt::format("Exact probabilities, for {}.", size));
  labels.clear();
  double largest_bound = 0;
  for (std::size_t i = 0; posterior.sampling && i < posterior.marginals.size(); ++i) {
    const engine::Node& node = variant.network.nodes[variant.query.targets[i]];
    for (std::size_t s = 0; s < node.states.size(); ++s) {
      double bound = 0;
      for (std::size_t at = s; at < posterior.marginals[i].size(); at += node.states.size())
        bound = std::max(bound, bound_if_undrawn(posterior, i, at));
      if (bound > 0) labels.push_back(node.name + "=" + node.states[s]);
      largest_bound = std::max(largest_bound, bound);
    }
  }
  if (!labels.empty()) {
    sentences.push_back(
        fmt::format("{} sample had {}. Such a state is impossible, or has a probability below {}.",
                    variant.network.dynamic() ? "In some slices no" : "No", enumerate(labels, "or"),
                    rounded_text(largest_bound, 2)));
  }
  if (variant.network.dynamic() && !variant.query.evidence.empty()) {
    sentences.emplace_back(variant.query.filter ? "Each slice is given the evidence up to it."
                                                : "Each slice is given all the evidence.");
  }
  return sentences;
}

std::vector<std::string> findings(const models::NetworkStudy& study,
                                  const models::NetworkAssessment& result) {
  std::vector<std::string> sentences = learning_findings(study.base.network, result);
  if (result.posterior.marginals.empty()) return sentences;
  const auto more = result.resilience ? resilience_findings(*result.resilience)
                                      : query_findings(study.base, result.posterior);
  sentences.insert(result.resilience ? sentences.begin() : sentences.end(), more.begin(), more.end());
  return sentences;
}

void add_slice_curves(Page& page, const Variant& variant, const Posterior& posterior,
                      const engine::OptionNames& names) {
  constexpr std::size_t kMostCharts = 16;
  std::vector<double> slices(variant.query.slices);
  for (std::size_t t = 0; t < slices.size(); ++t) slices[t] = static_cast<double>(t);
  page.heading("Through time");
  std::size_t charts = 0;
  for (std::size_t i = 0; i < posterior.marginals.size(); ++i) {
    const engine::Node& node = variant.network.nodes[variant.query.targets[i]];
    if ((node.is_static && !variant.query.filter) || ++charts > kMostCharts) continue;
    LineChart chart{.title = node.name, .x = {"Slice"}, .y = share_axis("Probability"), .height = 220};
    for (std::size_t s = 0; s < node.states.size(); ++s) {
      Series& series = chart.series.emplace_back(
          Series{node.states[s], slices, io::by_slice(posterior.marginals[i], node, s)});
      if (posterior.sampling) series.shade_errors(io::by_slice(posterior.sampling->errors[i], node, s));
    }
    page.figure(chart.svg(), fmt::format("node-{}", i + 1));
  }
  if (charts > kMostCharts)
    page.paragraph(
        fmt::format("The first {} of {} nodes; choose others with {}.", kMostCharts, charts, names.target));
}

void add_long_rows(Table& table, const Variant& variant, const Posterior& posterior) {
  for (std::size_t i = 0; i < posterior.marginals.size(); ++i) {
    const engine::Node& node = variant.network.nodes[variant.query.targets[i]];
    for (std::size_t at = 0; at < posterior.marginals[i].size(); ++at) {
      table.rows.push_back({variant.name, node.name, node.states[at % node.states.size()],
                            at / node.states.size(), posterior.marginals[i][at],
                            posterior.sampling ? Cell(posterior.sampling->errors[i][at]) : Cell()});
    }
  }
}

}  // namespace

std::string network_summary(const models::NetworkStudy& study, const models::NetworkAssessment& result,
                            const engine::OptionNames& names) {
  constexpr std::size_t kMostRows = 120;
  const engine::Network& network = study.base.network;
  std::string text = network.name + "\n\n";
  if (result.resilience) {
    text += ranking_table(*result.resilience).terminal(names) + "\n";
  } else if (!result.posterior.marginals.empty()) {
    text += marginal_table(study.base, result.posterior).terminal(names, kMostRows) + "\n";
  }
  text += learning_summary(study.base, result, names) + join(findings(study, result), "\n") + "\n";
  for (std::size_t c = 0; !result.resilience && c < result.configurations.size(); ++c) {
    text += fmt::format(
        "\nConfiguration “{}”\n\n{}", study.configurations[c].name,
        marginal_table(study.configurations[c], result.configurations[c]).terminal(names, kMostRows));
  }
  if (result.posterior.mpe)
    text += fmt::format("\n{}\n\n{}", mpe_title(*result.posterior.mpe),
                        mpe_table(network, *result.posterior.mpe).terminal(names, kMostRows));
  if (result.sensitivity)
    text += fmt::format("\n{}\n\n{}", sensitivity_title(network, *result.sensitivity),
                        sensitivity_table(network, *result.sensitivity).terminal(names));
  return text + top_events_summary(network, result.top_events, names);
}

std::vector<io::OutputFile> network_report(const models::NetworkStudy& study,
                                           const models::NetworkAssessment& result,
                                           const io::Provenance& provenance,
                                           const engine::OptionNames& names) {
  const engine::Network& network = study.base.network;
  Page page(network.name, study.description);
  std::vector<std::string> sentences = findings(study, result);
  if (result.top_events.size() == 1) {
    const engine::TopEvent& top = result.top_events.front();
    sentences.insert(sentences.begin(),
                     fmt::format("The top event, {}, has a probability of {}.", network.nodes[top.gate].name,
                                 rounded_text(top.probability)));
  }
  page.finding(sentences);
  const bool inferred = !result.posterior.marginals.empty();
  if (result.resilience) add_resilience(page, *result.resilience);
  if (inferred) add_network_graph(page, study.base, result.posterior, names);
  if (!result.modes.empty()) add_failure_modes(page, study.base, result);
  if (!result.validations.empty()) add_validation(page, result.validations);
  if (result.learning) add_sparse_rows(page, network, *result.learning);
  if (!inferred) return page.finish(provenance);
  if (result.resilience)
    page.paragraph("From here on, the network as declared, under no configuration. " +
                   join(query_findings(study.base, result.posterior), " "));
  if (network.dynamic()) add_slice_curves(page, study.base, result.posterior, names);
  if (result.posterior.mpe) {
    page.heading(mpe_title(*result.posterior.mpe));
    page.table(mpe_table(network, *result.posterior.mpe), "mpe");
  }
  if (result.sensitivity) {
    page.heading(sensitivity_title(network, *result.sensitivity));
    page.paragraph(
        "The derivative is the change in the probability per change in the entry, while the rest of its row "
        "gives way in proportion. The elasticity is the same in relative terms: percent per percent.");
    page.table(sensitivity_table(network, *result.sensitivity), "sensitivity");
  }
  add_top_events(page, network, result.top_events);
  page.heading("Probabilities");
  page.table(marginal_table(study.base, result.posterior), "probabilities");
  Table all{{"configuration", "node", "state", "slice", "probability", "standard_error"}};
  add_long_rows(all, study.base, result.posterior);
  for (std::size_t c = 0; c < result.configurations.size(); ++c) {
    add_long_rows(all, study.configurations[c], result.configurations[c]);
    if (result.resilience) continue;
    page.heading(fmt::format("Configuration “{}”", study.configurations[c].name));
    page.paragraph(join(query_findings(study.configurations[c], result.configurations[c]), " "));
    page.table(marginal_table(study.configurations[c], result.configurations[c]),
               fmt::format("probabilities-{}", c + 1));
  }
  page.attach("marginals.csv", all.csv());
  return page.finish(provenance);
}

}  // namespace natech::report

#include <fmt/core.h>

#include "natech/base/text.hpp"
#include "network/fault_tree_sections.hpp"
#include "network/learning_sections.hpp"
#include "network/network_sections.hpp"
#include "resilience_section.hpp"

namespace natech::report {
namespace {

using engine::Posterior;
using models::Variant;

Table mpe_table(const engine::Network& network, const engine::MostProbable& mpe) {
  const bool dynamic = network.dynamic();
  Table table{{"Node", dynamic ? fmt::format("States, each from its {} on", network.time ? "time" : "slice")
                               : "State"}};
  for (std::size_t n = 0; n < network.nodes.size(); ++n) {
    std::vector<std::string> runs;
    for (std::size_t t = 0; t < mpe.states[n].size(); ++t) {
      if (t == 0 || mpe.states[n][t] != mpe.states[n][t - 1])
        runs.push_back((dynamic ? slice_text(network, t) + ": " : "") +
                       network.nodes[n].states[mpe.states[n][t]]);
    }
    table.rows.push_back({network.nodes[n].name, join(runs)});
  }
  return table;
}

std::string mpe_title(const engine::MostProbable& mpe) {
  return fmt::format("Most probable explanation, with probability {} jointly with the evidence",
                     probability_text(mpe.log_probability));
}

std::vector<std::string> findings(const models::NetworkStudy& study,
                                  const models::NetworkAssessment& result) {
  std::vector<std::string> sentences = learning_findings(study.base.network, result);
  if (result.posterior.marginals.empty()) return sentences;
  const auto more = result.resilience
                        ? resilience_findings(*result.resilience)
                        : query_findings(study.base, result.posterior, result.uncertainty.get());
  sentences.insert(result.resilience ? sentences.begin() : sentences.end(), more.begin(), more.end());
  if (result.uncertainty) sentences.push_back(uncertainty_finding(*result.uncertainty));
  return sentences;
}

void add_marginals(Page& page, const Variant& variant, const Posterior& posterior, const std::string& name) {
  page.excerpt(marginal_table(variant, posterior, Page::kMostRows), name, marginal_table(variant, posterior));
}

std::string sensitivity_summary(const engine::Network& network, const models::NetworkAssessment& result,
                                const engine::OptionNames& names) {
  std::string text = fmt::format("\n{}\n", sensitivity_title(network, *result.sensitivity));
  if (!result.constant_sensitivities.empty())
    text += "\n" + constant_sensitivity_table(result).terminal(names);
  return text + "\n" + sensitivity_table(network, *result.sensitivity).terminal(names);
}

void add_sensitivity(Page& page, const engine::Network& network, const models::NetworkAssessment& result) {
  page.heading(sensitivity_title(network, *result.sensitivity));
  if (!result.constant_sensitivities.empty()) {
    page.paragraph(
        "A constant changes in all the rules that read it, and the constants that it defines follow.");
    page.table(constant_sensitivity_table(result), "sensitivity-to-constants");
  }
  page.paragraph(
      "The derivative is the change in the probability per change in the entry, while the rest of its row "
      "gives way in proportion. The elasticity is the same in relative terms: percent per percent.");
  page.table(sensitivity_table(network, *result.sensitivity), "sensitivity");
}

CurveSpreads spreads_of(const models::NetworkAssessment& result) {
  return result.uncertainty ? result.uncertainty->curves : CurveSpreads();
}

}  // namespace

std::string network_summary(const models::NetworkStudy& study, const models::NetworkAssessment& result,
                            const engine::OptionNames& names) {
  constexpr std::size_t kMostRows = 120;
  const engine::Network& network = study.base.network;
  std::string text = network.name + "\n\n";
  if (result.resilience) {
    text += ranking_table(*result.resilience, spreads_of(result)).terminal(names) + "\n";
  } else if (!result.posterior.marginals.empty()) {
    text += marginal_table(study.base, result.posterior, kMostRows).terminal(names, kMostRows) + "\n";
  }
  if (const Table expected = expected_table(study, result); !expected.rows.empty())
    text += expected.terminal(names, kMostRows) + "\n";
  if (result.uncertainty)
    text += uncertain_constants_table(study, *result.uncertainty).terminal(names) + "\n";
  text += learning_summary(study.base, result, names) + join(findings(study, result), "\n") + "\n";
  for (std::size_t c = 0; !result.resilience && c < result.configurations.size(); ++c) {
    text += fmt::format("\nConfiguration “{}”\n\n{}", study.configurations[c].name,
                        marginal_table(study.configurations[c], result.configurations[c], kMostRows)
                            .terminal(names, kMostRows));
  }
  if (result.posterior.mpe)
    text += fmt::format("\n{}\n\n{}", mpe_title(*result.posterior.mpe),
                        mpe_table(network, *result.posterior.mpe).terminal(names, kMostRows));
  if (result.sensitivity) text += sensitivity_summary(network, result, names);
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
  if (result.resilience) add_resilience(page, *result.resilience, spreads_of(result));
  add_expected(page, study, result);
  if (result.uncertainty) {
    page.heading("Uncertain constants, given the evidence");
    page.table(uncertain_constants_table(study, *result.uncertainty), "constants");
  }
  if (inferred) add_network_graph(page, study.base, result.posterior, names);
  if (!result.modes.empty()) add_failure_modes(page, study.base, result);
  if (!result.validations.empty()) add_validation(page, result.validations);
  if (result.learning) add_sparse_rows(page, network, *result.learning);
  if (!inferred) return page.finish(provenance);
  if (result.resilience)
    page.paragraph("From here on, the network as declared, under no configuration. " +
                   join(query_findings(study.base, result.posterior, result.uncertainty.get()), " "));
  if (network.dynamic()) add_slice_curves(page, study.base, result.posterior, names);
  if (result.posterior.mpe) {
    page.heading(mpe_title(*result.posterior.mpe));
    page.table(mpe_table(network, *result.posterior.mpe), "mpe");
  }
  if (result.sensitivity) add_sensitivity(page, network, result);
  add_top_events(page, network, result.top_events);
  page.heading("Probabilities");
  add_marginals(page, study.base, result.posterior, "probabilities");
  for (std::size_t c = 0; !result.resilience && c < result.configurations.size(); ++c) {
    const Variant& variant = study.configurations[c];
    page.heading(fmt::format("Configuration “{}”", variant.name));
    page.paragraph(join(query_findings(variant, result.configurations[c], result.uncertainty.get()), " "));
    add_marginals(page, variant, result.configurations[c], fmt::format("probabilities-{}", c + 1));
  }
  page.attach("marginals.csv", long_marginal_table(study, result).csv());
  return page.finish(provenance);
}

}  // namespace natech::report

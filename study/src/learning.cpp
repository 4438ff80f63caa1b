#include <algorithm>

#include "case_study.hpp"
#include "natech/study/jobs.hpp"

namespace natech::study {
namespace {

/// Gives a configuration the learned tables, except where it has its own.
void pass_on(const engine::Network& declared, const engine::Network& learned, models::Variant& variant) {
  const auto family = [](const engine::Network& network, const engine::Conditional& conditional) {
    std::vector<std::pair<std::string, std::vector<std::string>>> members;
    members.reserve(conditional.parents.size());
    for (const engine::Parent& parent : conditional.parents)
      members.emplace_back(network.parent_name(parent), network.nodes[parent.node].states);
    return members;
  };
  for (engine::Node& node : variant.network.nodes) {
    const auto base = std::find_if(
        declared.nodes.begin(), declared.nodes.end(),
        [&](const engine::Node& other) { return other.name == node.name && other.states == node.states; });
    for (engine::Conditional& conditional : node.conditionals) {
      auto* own = std::get_if<engine::ProbabilityTable>(&conditional.rule);
      if (!own) continue;
      for (std::size_t k = 0; base != declared.nodes.end() && k < base->conditionals.size(); ++k) {
        const auto* old = std::get_if<engine::ProbabilityTable>(&base->conditionals[k].rule);
        if (!old || family(declared, base->conditionals[k]) != family(variant.network, conditional)) continue;
        if (own->entries && !(old->entries && *old->entries == *own->entries)) continue;
        *own = std::get<engine::ProbabilityTable>(
            learned.nodes[base - declared.nodes.begin()].conditionals[k].rule);
      }
      if (!own->entries) {
        throw InputError(fmt::format("configuration '{}' changes node '{}' without a table; give it one",
                                     variant.name, node.name));
      }
    }
  }
}

}  // namespace

LearnedNetwork learn_tables(CompiledModel& model, Job& job, const std::string& path,
                            const learn::Fitting& fitting) {
  CaseStudy data = read_case_study(model, job, path, true);
  engine::Network& network = data.study.base.network;
  const engine::Network declared = network;
  learn::Learning learning =
      solve_cases(job, data, [&] { return fit(network, data.cases, fitting, job.settings); });
  warn_unless_converged(job, learning.converged, fitting);
  for (models::Variant& variant : data.study.configurations) pass_on(declared, network, variant);
  models::NetworkStudy learned = data.study;
  drop_queries(data);
  models::NetworkAssessment result = assess(data.study, job.settings);
  result.learning = std::move(learning);
  return {std::move(learned), result_of(std::move(data.study), std::move(result))};
}

}  // namespace natech::study

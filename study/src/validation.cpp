#include <algorithm>

#include "case_study.hpp"
#include "given_cells.hpp"
#include "natech/base/text.hpp"

namespace natech::study {
namespace {

/// `X=state`, or `X` for the true one of two states and for each of more.
std::vector<learn::Target> read_targets(const Job& job, const models::Variant& variant,
                                        const std::vector<std::string>& texts) {
  const engine::Network& network = variant.network;
  std::vector<learn::Target> targets;
  for (const std::string& text : texts) {
    for (const io::StateReference& found : io::read_state_references(variant, job.names().target, text)) {
      const engine::Node& node = network.nodes[found.node];
      const bool sliced = network.has_slices(found.node);
      const std::string name = sliced ? fmt::format("{}({})", node.name, found.slice) : node.name;
      if (std::none_of(targets.begin(), targets.end(),
                       [&](const auto& t) { return t.name == name && t.state == found.state; }))
        targets.push_back({name, found.node, sliced ? found.slice : 0, found.state});
    }
  }
  return targets;
}

/// Adds what the scores rest on, and what they must beat.
void add_context(Job& job, const Scoring& scoring, const CaseStudy& data, const learn::Target& target,
                 learn::Validation& validation) {
  const engine::Network& network = data.study.base.network;
  validation.given = cell_names(network, target.given);
  count_blank_cells(network, data.cases, target, validation);
  validation.no_change =
      score_no_change(network, data.cases, target, std::max<std::size_t>(1, scoring.ahead.value_or(1)));
  if (validation.blank_targets > 0) {
    job.note(fmt::format("'{}' is blank, and so not scored, in {}", target.name,
                         counted(validation.blank_targets, "case")));
  }
  if (validation.impossible_cases > 0) {
    job.warn(
        fmt::format("the network rules out what is given in {}, where '{}' gets its prior probability; "
                    "check the zeros in the tables, or learn with {} uniform",
                    counted(static_cast<std::size_t>(validation.impossible_cases), "case"), target.name,
                    job.names().prior));
  }
}

}  // namespace

NetworkResult validate(CompiledModel& model, Job& job, const std::string& path, const Scoring& scoring) {
  CaseStudy data = read_case_study(model, job, path, scoring.folds > 0);
  if (scoring.folds > data.cases.size())
    throw InputError(
        fmt::format("{} cannot fill {} folds; use fewer", counted(data.cases.size(), "case"), scoring.folds));
  drop_queries(data);
  const engine::Network& network = data.study.base.network;
  std::vector<learn::Target> targets = read_targets(job, data.study.base, scoring.targets);
  for (learn::Target& target : targets)
    target.given = choose_given(job, scoring, network, data.cases, target);
  learn::CrossValidation pooled = solve_cases(job, data, [&] {
    if (scoring.folds > 0)
      return cross_validate(network, data.cases, targets, scoring.folds, scoring.fitting, job.settings);
    learn::CrossValidation plain;
    for (const learn::Target& target : targets)
      plain.scores.push_back(score_cases(network, data.cases, target, job.settings));
    return plain;
  });
  warn_unless_converged(job, pooled.converged, scoring.fitting);

  models::NetworkAssessment result;
  for (std::size_t t = 0; t < targets.size(); ++t) {
    const learn::Target& target = targets[t];
    if (pooled.scores[t].empty())
      fail({data.source}, "no case gives the state of '{}', so there is nothing to compare with",
           target.name);
    const std::string& state = network.nodes[target.node].states[target.state];
    const bool alone = std::count_if(targets.begin(), targets.end(),
                                     [&](const auto& other) { return other.name == target.name; }) == 1;
    learn::Validation& validation = result.validations.emplace_back(learn::summarise(
        alone ? target.name : fmt::format("{}={}", target.name, state), state, std::move(pooled.scores[t])));
    add_context(job, scoring, data, target, validation);
  }
  return result_of(std::move(data.study), std::move(result));
}

}  // namespace natech::study

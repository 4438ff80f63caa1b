#include <algorithm>
#include <set>
#include <utility>

#include "model_file.hpp"
#include "natech/base/text.hpp"
#include "natech/engine/formula_rule.hpp"
#include "natech/models/network/compile.hpp"
#include "natech/study/jobs.hpp"
#include "network_queries.hpp"
#include "variants.hpp"

namespace natech::study {
namespace {

using io::Explanation;

/// Nobody reads a larger table, and making it would take more than a moment.
constexpr double kLargestExplainedTable = 1 << 20;

/// Adds the named formulas and the constants behind `outputs`, each formula before those that it uses.
void add_definitions(const formula::Program& program, const std::vector<formula::Slot>& outputs,
                     const formula::InputNames& inputs, Explanation::Rule& rule) {
  const std::vector<formula::Program::Step>& steps = program.steps();
  std::vector<bool> used(steps.size());
  for (const formula::Slot output : outputs) used[output] = true;
  std::set<std::pair<std::string, std::string>> listed;
  for (auto slot = static_cast<formula::Slot>(steps.size()); slot-- > 0;) {
    if (!used[slot]) continue;
    const formula::Program::Step& step = steps[slot];
    for (const formula::Slot operand : step.reads()) used[operand] = true;
    if (step.operation != formula::Operation::kNamed) continue;
    const formula::Label& label = program.label(step);
    const std::string text = to_text(program, slot, inputs);
    if (!listed.emplace(label.name, text).second) continue;
    if (label.is_constant) {
      rule.constants.emplace_back(label.name, step.value);
    } else {
      rule.formulas.emplace_back(label.name, text);
    }
  }
  std::ranges::reverse(rule.constants);
}

/// A rule that is evaluated in each sample, and not for each row of a table.
void describe_physics(const engine::Network& network, const learn::Physics& physics, engine::NodeId id,
                      Explanation::Rule& rule) {
  if (const auto input = physics.inputs.find(id); input != physics.inputs.end())
    rule.text = io::rule_text(input->second);
  const auto found = physics.limit_states.find(id);
  if (found == physics.limit_states.end() || found->second.is_exact) return;
  const learn::LimitState& limit = found->second;
  std::vector<engine::Parent> reads;
  reads.reserve(limit.inputs.size());
  for (const learn::LimitState::Input& input : limit.inputs) reads.push_back({input.node});
  const io::Wording wording;
  const formula::InputNames inputs = io::input_names(network, reads, wording);
  rule.text = {io::RuleText::Form::kWhen, io::used_text(limit.program, limit.condition, inputs)};
  add_definitions(limit.program, {limit.condition}, inputs, rule);
  rule.samples = physics.samples;
}

void add_table(Job& job, const engine::Network& network, const engine::Node& node,
               const engine::Conditional& conditional, std::size_t slice, Explanation::Rule& rule) {
  const std::vector<std::size_t> extents = network.extents(conditional.parents);
  double rows = 1;
  for (const std::size_t extent : extents) rows *= static_cast<double>(extent);
  if (rows * static_cast<double>(node.states.size()) > kLargestExplainedTable) {
    rule.why_no_table = fmt::format("it would have {} rows", rounded_text(rows));
    return;
  }
  const auto* computed = std::get_if<engine::Computed>(&conditional.rule);
  if (computed && computed->changes_with_slice()) rule.table_slice = slice;
  engine::Values entries;
  try {
    entries = as_table(network, node, conditional, slice);
  } catch (const InputError& error) {  // the formulas that are shown help to find this fault
    job.reading.warn({}, error.what());
    rule.why_no_table = "its formulas fail for some states of the parents";
    return;
  }
  if (!entries) {
    rule.why_no_table = "the file leaves it to be learned from data";
    return;
  }
  io::for_each_merged_row(extents, node.states.size(), *entries,
                          [&](const io::RowCondition& given, std::span<const double> row) {
                            rule.table.push_back({given, {row.begin(), row.end()}});
                          });
}

std::vector<Explanation::Rule> explain_rules(Job& job, const models::Variant& variant,
                                             const io::NodeReference& asked) {
  const engine::Network& network = variant.network;
  const engine::Node& node = network.nodes[asked.node];
  const std::vector<engine::Conditional> written =
      variant.spec ? written_conditionals(variant, asked.node) : node.conditionals;
  const io::Wording wording;
  std::vector<Explanation::Rule> rules;
  for (std::size_t index = node.conditionals.size(); index-- > 0;) {
    const engine::Conditional& conditional = node.conditionals[index];
    Explanation::Rule rule{.slices = {conditional.first_slice()}};
    if (index > 0) rule.slices.last = node.conditionals[index - 1].first_slice() - 1;
    if (asked.slice && !rule.slices.contains(*asked.slice)) continue;
    rule.parents.reserve(conditional.parents.size());
    for (const engine::Parent& parent : conditional.parents)
      rule.parents.push_back({network.parent_name(parent), network.nodes[parent.node].states});
    if (variant.physics) describe_physics(network, *variant.physics, asked.node, rule);
    if (rule.text.text.empty()) {
      rule.text = io::rule_text(network, node, written[index]);
      if (const auto* computed = std::get_if<engine::Computed>(&written[index].rule)) {
        add_definitions(computed->formulas->program, std::as_const(*computed->formulas).outputs(),
                        io::input_names(network, written[index].parents, wording), rule);
      }
    }
    add_table(job, network, node, conditional, asked.slice.value_or(rule.slices.first), rule);
    rules.push_back(std::move(rule));
  }
  return rules;
}

void add_forced(const models::Variant& variant, Explanation& explanation) {
  for (const engine::Intervention& forced : variant.query.interventions) {
    const engine::Node& node = variant.network.nodes[forced.node];
    if (node.name != explanation.node.name || node.states != explanation.node.states) continue;
    if (explanation.slice && !forced.slices.contains(*explanation.slice)) continue;
    std::vector<double> probabilities = forced.distribution;
    probabilities.resize(node.states.size());
    if (forced.distribution.empty()) probabilities[forced.state] = 1;
    explanation.forced.push_back({variant.name, forced.slices, std::move(probabilities)});
  }
}

}  // namespace

Explanation explain(CompiledModel& model, Job& job, const std::string& node) {
  Spec spec = model.file().read(job, {.slices_needed = false, .tables_optional = true});
  auto* study = std::get_if<models::NetworkStudy>(&spec);
  if (!study) refuse_plant();
  const std::vector<models::Variant> others =
      job.options.configuration.empty() ? std::move(study->configurations) : std::vector<models::Variant>();
  keep_only(*study, job.options.configuration);
  const models::Variant& variant = study->base;
  io::NodeReference asked = io::read_reference(variant, "explain", node);
  job.show_warnings();
  if (variant.physics &&
      (variant.physics->inputs.contains(asked.node) || variant.physics->limit_states.contains(asked.node)))
    simulate(job, *study, job.settings);
  const engine::Network& network = variant.network;
  if (!network.has_slices(asked.node)) asked.slice.reset();
  Explanation explanation{.network = network.name,
                          .configuration = job.options.configuration,
                          .node = network.nodes[asked.node],
                          .has_slices = network.has_slices(asked.node),
                          .time = network.time,
                          .slice = asked.slice,
                          .rules = explain_rules(job, variant, asked)};
  explanation.node.conditionals.clear();
  add_forced(variant, explanation);
  for (const models::Variant& other : others) add_forced(other, explanation);
  return explanation;
}

}  // namespace natech::study

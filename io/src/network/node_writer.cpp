#include "network/node_writer.hpp"

#include <algorithm>
#include <utility>

#include "keys/nodes.hpp"
#include "natech/base/probability_row.hpp"
#include "natech/base/text.hpp"
#include "natech/engine/formula_rule.hpp"
#include "natech/models/network/naming.hpp"
#include "natech/models/network/true_state.hpp"

namespace natech::io {
namespace {

using engine::Conditional;
using engine::Network;
using engine::Node;

/// The shortest of the three forms that keeps every bit.
std::string row_text(const Node& node, std::span<const double> row) {
  if (row.size() == 2 && row[1 - node.true_state] == 1 - row[node.true_state] &&
      !models::truth_in_doubt(node))
    return yaml_number(row[node.true_state]);
  const std::optional<std::size_t> certain = certain_state(row);
  return certain ? fmt::format("{{{}: 1}}", yaml_name(node.states[*certain])) : yaml_numbers(row);
}

/// A row of a table, which holds everywhere if its condition is empty.
std::string table_row(const Key& key, const std::string& condition, const std::string& row) {
  if (condition.empty()) return fmt::format("{{{}: {}}}", kTableRow.p.name, row);
  return fmt::format("{{{}: {}, {}: {}}}", key.name, condition, kTableRow.p.name, row);
}

/// Adds a `given` for each block of rows that `rows` holds whole. The block at hand has `size` rows, and
/// `given` fixes the parents before it.
void add_row_patterns(const Network& network, std::span<const engine::Parent> parents,
                      std::span<const std::size_t> rows, std::size_t size, std::vector<std::string>& given,
                      std::vector<std::string>& patterns) {
  if (rows.size() == size) return patterns.push_back("{" + join(given) + "}");
  const std::vector<std::string>& states = network.nodes[parents.front().node].states;
  const std::size_t part = size / states.size();
  while (!rows.empty()) {
    const std::size_t block = rows.front() / part;
    const auto count =
        static_cast<std::size_t>(std::ranges::lower_bound(rows, (block + 1) * part) - rows.begin());
    given.push_back(yaml_name(network.parent_name(parents.front())) + ": " +
                    yaml_name(states[block % states.size()]));
    add_row_patterns(network, parents.subspan(1), rows.first(count), part, given, patterns);
    given.pop_back();
    rows = rows.subspan(count);
  }
}

/// The largest lag that a rule shows once it is written. Formulas may not read all their parents.
std::size_t written_lag(const Conditional& conditional) {
  const auto* computed = std::get_if<engine::Computed>(&conditional.rule);
  if (!computed) return conditional.largest_lag();
  const engine::FormulaRule& rule = *computed->formulas;
  std::size_t lag = std::holds_alternative<engine::FormulaRule::Rates>(rule.form) ? 1 : 0;
  for (const std::size_t input : rule.program.inputs_of(rule.outputs())) {
    if (input < conditional.parents.size()) lag = std::max(lag, conditional.parents[input].lag);
  }
  return lag;
}

class NodeWriter {
 public:
  NodeWriter(const Network& network, engine::NodeId id, const Wording& wording,
             const engine::OptionNames& names)
      : network_(network), id_(id), node_(network.nodes[id]), wording_(wording), names_(names) {}

  void add_conditional(std::size_t index, YamlLines& lines) const {
    using enum RuleText::Form;
    const Conditional& conditional = node_.conditionals[index];
    // A file shows where a rule starts by its lags, so the node's own past may have to be an idle parent.
    const std::size_t start = conditional.first_slice();
    const bool starts_unaided =
        start == written_lag(conditional) || (network_.time && index == 0 && start == 1);
    RuleText rule = rule_text(network_, node_, conditional, wording_);
    if (!node_.forced.empty() && (rule.form == kWhen || rule.form == kValue)) rule = as_cases(rule);
    const bool is_noisy = rule.form == kNoisyOr || rule.form == kNoisyMax;
    const bool has_cause =
        std::ranges::any_of(rule.lines, [](const auto& line) { return !line.cause.empty(); });
    // Rates need the node's own past, which an unrolled network does not have.
    if ((!node_.forced.empty() && rule.form != kTable) || (rule.form == kRates && !network_.dynamic()) ||
        (rule.form == kGate && !starts_unaided) || (is_noisy && !has_cause))
      rule = {};
    const bool is_table = rule.form == kTable && rule.lines.empty();
    std::vector<std::string> parents;
    parents.reserve(conditional.parents.size() + 1);
    for (const engine::Parent& parent : conditional.parents) parents.push_back(network_.parent_name(parent));
    if (!starts_unaided && conditional.largest_lag() < start)
      parents.push_back(network_.parent_name({id_, start}));
    if (is_noisy && !is_table) {
      if (!starts_unaided) add_idle_cause(start, rule);
    } else if (!parents.empty() && (is_table || rule.form == kGate || !starts_unaided)) {
      lines.add(kRule.parents, yaml_names(parents));
    }
    if (index + 1 < node_.conditionals.size()) {
      YamlLines initial;
      add_conditional(index + 1, initial);
      lines.add(kRule.initial, initial);
    }
    is_table ? add_table(conditional, !parents.empty(), lines) : add_rule(rule, lines);
  }

 private:
  /// A `when` or a `value` as the rows of a table, so that others can come before them.
  [[nodiscard]] RuleText as_cases(const RuleText& certain) const {
    if (certain.form == RuleText::Form::kWhen)
      return {.lines = {{.when = certain.text, .rest = node_.true_state}, {.rest = 1 - node_.true_state}}};
    RuleText table;
    table.lines.reserve(node_.states.size());
    for (std::size_t s = 0; s < node_.states.size(); ++s)
      table.lines.push_back(
          {.when = fmt::format("({}) == {}", certain.text, exact_text(node_.number(s))), .rest = s});
    return table;
  }

  void add_idle_cause(std::size_t lag, RuleText& rule) const {
    std::size_t mildest = 0;
    for (std::size_t s = 1; s < node_.states.size(); ++s) {
      if (node_.number(s) < node_.number(mildest)) mildest = s;
    }
    rule.lines.push_back(
        {.cause = network_.parent_name({id_, lag}), .state = node_.states.back(), .rest = mildest});
  }

  /// The first match wins, and so the latest intervention comes first.
  [[nodiscard]] std::vector<std::string> forced_rows() const {
    std::vector<std::string> rows;
    rows.reserve(node_.forced.size());
    for (auto forced = node_.forced.rbegin(); forced != node_.forced.rend(); ++forced) {
      const auto [first, last] = forced->first;
      std::string when = fmt::format("{} {} {}", wording_.slice, first == last ? "==" : ">=", first);
      if (first != last && last != engine::SliceRange::kOpen)
        when += fmt::format(" and {} <= {}", wording_.slice, last);
      rows.push_back(table_row(kTableRow.when, yaml_formula(when),
                               row_text(node_, *as_table(network_, node_, forced->second))));
    }
    return rows;
  }

  [[nodiscard]] engine::Values table_of(const Conditional& conditional) const {
    const auto* computed = std::get_if<engine::Computed>(&conditional.rule);
    if (computed && computed->changes_with_slice()) {
      throw InputError(fmt::format(
          "node '{}' would have to be written as a table, and its rule changes with time; unroll the network "
          "with {} N, or leave out {} to keep the interventions in their configurations",
          node_.name, names_.slices, names_.configuration));
    }
    return as_table(network_, node_, conditional);
  }

  void add_table(const Conditional& conditional, bool has_parents, YamlLines& lines) const {
    const engine::Values entries = table_of(conditional);
    if (!has_parents && node_.forced.empty()) {
      const std::string row = row_text(node_, *entries);
      lines.add(parse_number(row) ? kRule.probability : kRule.probabilities, row);
    } else {
      std::vector<std::string> rows = forced_rows();
      for_each_merged_row(
          network_.extents(conditional.parents), node_.states.size(), *entries,
          [&](const RowCondition& given, std::span<const double> row) {
            rows.push_back(table_row(kTableRow.given, given_text(conditional, given), row_text(node_, row)));
          });
      lines.add_list(kRule.table, rows);
    }
    const auto* table = std::get_if<engine::ProbabilityTable>(&conditional.rule);
    if (!table || table->few_cases.empty() || !node_.forced.empty()) return;
    std::vector<std::string> given;
    std::vector<std::string> patterns;
    add_row_patterns(network_, conditional.parents, table->few_cases, entries->size() / node_.states.size(),
                     given, patterns);
    lines.add_list(kRule.few_cases, patterns);
  }

  [[nodiscard]] std::string given_text(const Conditional& conditional, const RowCondition& given) const {
    std::vector<std::string> entries;
    entries.reserve(given.size());
    for (const auto& [place, states] : given) {
      const engine::Parent& parent = conditional.parents[place];
      std::vector<std::string> alike;
      alike.reserve(states.size());
      for (const std::size_t state : states) alike.push_back(network_.nodes[parent.node].states[state]);
      entries.push_back(yaml_name(network_.parent_name(parent)) + ": " +
                        (alike.size() == 1 ? yaml_name(alike.front()) : yaml_names(alike)));
    }
    return given.empty() ? "" : "{" + join(entries) + "}";
  }

  /// The line's amounts as a map by state.
  [[nodiscard]] std::string by_state(const RuleText::Line& line) const {
    std::vector<std::string> entries;
    std::string left = "1";
    for (const auto& [state, amount] : line.amounts) {
      entries.push_back(yaml_name(node_.states[state]) + ": " + yaml_formula(amount));
      left += fmt::format(" - ({})", amount);
    }
    if (line.rest) {
      const std::string rest = line.amounts.empty()        ? left
                               : wording_.is_taken("rest") ? fmt::format("max(0, {})", left)
                                                           : "rest";
      entries.push_back(yaml_name(node_.states[*line.rest]) + ": " + yaml_formula(rest));
    }
    return "{" + join(entries) + "}";
  }

  void add_rule(const RuleText& rule, YamlLines& lines) const {
    using enum RuleText::Form;
    switch (rule.form) {
      case kTable:
        return add_cases(rule, lines);
      case kWhen:
      case kValue:
        return lines.add(rule.key(), yaml_formula(rule.text));
      case kGate:
      case kDistribution:
        return lines.add(rule.key(), rule.text);
      case kRates:
      case kNoisyOr:
      case kNoisyMax:
        return add_map_of_lines(rule, lines);
    }
  }

  void add_cases(const RuleText& rule, YamlLines& lines) const {
    std::vector<std::string> rows = forced_rows();
    for (const RuleText::Line& line : rule.lines) {
      const bool is_lone =
          node_.states.size() == 2 && line.rest == 1 - node_.true_state && !models::truth_in_doubt(node_);
      rows.push_back(table_row(kTableRow.when, line.when.empty() ? "" : yaml_formula(line.when),
                               is_lone ? yaml_formula(line.amount(node_.true_state)) : by_state(line)));
    }
    lines.add_list(kRule.table, rows);
  }

  /// Rates by state, links by cause, or rows by cause and state.
  void add_map_of_lines(const RuleText& rule, YamlLines& lines) const {
    using enum RuleText::Form;
    YamlLines map;
    YamlLines of_cause;
    std::string leak;
    for (auto line = rule.lines.begin(); line != rule.lines.end(); ++line) {
      const std::string amounts =
          rule.form == kNoisyOr ? yaml_formula(line->amount(node_.true_state)) : by_state(*line);
      if (rule.form == kRates) {
        map.add(line->state, amounts);
      } else if (line->cause.empty()) {
        leak = amounts;
      } else if (rule.form == kNoisyOr) {
        map.add(line->cause, amounts);
      } else {
        of_cause.add(line->state, amounts);
        if (line + 1 == rule.lines.end() || (line + 1)->cause != line->cause)
          map.add(line->cause, std::exchange(of_cause, {}));
      }
    }
    lines.add(rule.key(), map);
    if (!leak.empty()) lines.add(kRule.leak, leak);
  }

  const Network& network_;
  engine::NodeId id_;
  const Node& node_;
  const Wording& wording_;
  const engine::OptionNames& names_;
};

}  // namespace

std::string yaml_formula(const std::string& text) {
  const std::optional<double> number = parse_number(text);
  return number ? yaml_number(*number) : yaml_name(text);
}

std::string yaml_numbers(std::span<const double> numbers) {
  std::vector<std::string> items;
  items.reserve(numbers.size());
  for (const double number : numbers) items.push_back(yaml_number(number));
  return "[" + join(items) + "]";
}

Wording safe_wording(const Network& network, std::vector<std::string> other_names) {
  Wording wording;
  bool is_state = false;
  for (const Node& node : network.nodes) {
    other_names.push_back(node.name);
    is_state = is_state || std::ranges::count(node.states, wording.slice) > 0;
  }
  const auto taken = std::make_shared<const Names>("name", std::move(other_names));
  wording.is_taken = [taken](std::string_view name) { return taken->contains(std::string(name)); };
  if (taken->contains(wording.slice) && network.time) {
    // In rates, t is half a step earlier, and this rounds both to the slice.
    wording.slice = fmt::format("floor(t / {} + 0.75)", exact_text(network.time->step));
  } else if (is_state) {
    wording.slice = "floor(slice)";  // or `X == slice` would compare X with that state
  }
  return wording;
}

YamlLines node_lines(const Network& network, engine::NodeId id, const Wording& wording,
                     const engine::OptionNames& names) {
  const Node& node = network.nodes[id];
  if (!node.forced.empty() && wording.is_taken("slice") && (!network.time || wording.is_taken("t"))) {
    throw InputError(
        fmt::format("node '{}' is forced in some slices, which no formula can say while a node is named "
                    "'slice'; rename that one, or leave out {}",
                    node.name, names.configuration));
  }
  YamlLines lines;
  if (node.is_static) lines.add(kNode.is_static, "true");
  if (!node.bins.empty()) lines.add(kNode.bins, yaml_numbers(node.bins));
  if (node.states !=
      (node.bins.empty() ? std::vector<std::string>{"no", "yes"} : models::bin_names(node.bins)))
    lines.add(kNode.states, yaml_names(node.states));
  if (!node.values.empty()) lines.add(kNode.values, yaml_numbers(node.values));
  if (node.true_state_declared) lines.add(kNode.true_state, yaml_name(node.states[node.true_state]));
  NodeWriter(network, id, wording, names).add_conditional(0, lines);
  return lines;
}

}  // namespace natech::io

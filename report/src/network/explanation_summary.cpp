#include <fmt/core.h>

#include <algorithm>

#include "natech/base/probability_row.hpp"
#include "natech/base/text.hpp"
#include "natech/report/report.hpp"
#include "page/table.hpp"

namespace natech::report {
namespace {

using io::Explanation;
using io::RuleText;

constexpr std::size_t kMostExplainedRows = 100;
constexpr int kExplainedDigits = 10;  // of the numbers that the file gives

std::string states_sentence(const engine::Node& node) {
  std::vector<std::string> states;
  states.reserve(node.states.size());
  for (std::size_t s = 0; s < node.states.size(); ++s) {
    const std::string number = rounded_text(node.number(s), kExplainedDigits);
    states.push_back(number == node.states[s] ? number : fmt::format("{} = {}", node.states[s], number));
  }
  return fmt::format("States: {}{}\n", join(states),
                     node.is_static ? ". It is static: one variable for all slices" : "");
}

std::string slices_phrase(const Explanation& explanation, const engine::SliceRange& slices) {
  const auto slice = [&](std::size_t number) {
    if (!explanation.time) return std::to_string(number);
    return fmt::format("{} ({} {})", number,
                       rounded_text(static_cast<double>(number) * explanation.time->step, kExplainedDigits),
                       explanation.time->unit);
  };
  if (slices == engine::SliceRange{}) return "every slice";
  if (slices.last == engine::SliceRange::kOpen) return fmt::format("slice {} and later", slice(slices.first));
  if (slices.first == slices.last) return "slice " + slice(slices.first);
  return fmt::format("slices {} to {}", slice(slices.first), slice(slices.last));
}

/// `P(a) = 0.1, P(b) = rest`. Of two states, the rest goes without saying.
std::string amounts_text(const engine::Node& node, const RuleText::Line& line) {
  if (node.states.size() == 2 && line.rest) {
    const std::size_t given = 1 - *line.rest;
    return fmt::format("P({}) = {}", node.states[given], line.amount(given));
  }
  std::vector<std::string> parts;
  parts.reserve(line.amounts.size() + 1);
  for (const auto& [state, amount] : line.amounts)
    parts.push_back(fmt::format("P({}) = {}", node.states[state], amount));
  if (line.rest)
    parts.push_back(fmt::format("P({}) = {}", node.states[*line.rest], parts.empty() ? "1" : "rest"));
  return join(parts);
}

std::string cases_text(const engine::Node& node, const RuleText& rule) {
  std::string text;
  for (const RuleText::Line& line : rule.lines) {
    const bool is_first = &line == &rule.lines.front();
    const std::string condition = line.when.empty()
                                      ? (is_first ? "" : "else: ")
                                      : fmt::format("{}if {}: ", is_first ? "" : "else ", line.when);
    text += fmt::format("  {}{}\n", condition, amounts_text(node, line));
  }
  return text;
}

std::string rates_text(const Explanation& explanation, const RuleText& rule) {
  std::string text =
      explanation.time
          ? fmt::format("  Rates per {}, over a step of {} {}:\n", explanation.time->unit,
                        rounded_text(explanation.time->step, kExplainedDigits), explanation.time->unit)
          : "  Rates:\n";
  for (const RuleText::Line& line : rule.lines) {
    for (const auto& [to, rate] : line.amounts)
      text += fmt::format("    {} → {}: {}\n", line.state, explanation.node.states[to], rate);
  }
  return text;
}

std::string causes_text(const engine::Node& node, const RuleText& rule) {
  std::string text =
      rule.form == RuleText::Form::kNoisyOr
          ? "  A noisy-OR. Each cause, acting alone, gives:\n"
          : "  A noisy-MAX, in which the largest state wins. Each cause, acting alone, gives:\n";
  for (const RuleText::Line& line : rule.lines) {
    text += fmt::format("    {}: {}\n", line.cause.empty() ? "the leak" : line.cause + " = " + line.state,
                        amounts_text(node, line));
  }
  return text;
}

std::string form_text(const Explanation& explanation, const RuleText& rule) {
  const engine::Node& node = explanation.node;
  switch (rule.form) {
    case RuleText::Form::kTable:
      return cases_text(node, rule);
    case RuleText::Form::kWhen:
      return fmt::format("  It is {} when {}\n", node.states[node.true_state], rule.text);
    case RuleText::Form::kValue:
      return fmt::format("  Its number is {}\n", rule.text);
    case RuleText::Form::kRates:
      return rates_text(explanation, rule);
    case RuleText::Form::kNoisyOr:
    case RuleText::Form::kNoisyMax:
      return causes_text(node, rule);
    case RuleText::Form::kGate:
      return fmt::format("  Gate: {}\n", rule.text);
    case RuleText::Form::kDistribution:
      return fmt::format("  Distribution: {}\n", rule.text);
  }
  return "";
}

/// A long run of states is given by its ends.
std::string some_states_text(const std::vector<std::string>& names, const std::vector<std::size_t>& states) {
  constexpr std::size_t kShortestRun = 4;
  if (states.size() >= kShortestRun && states.back() - states.front() + 1 == states.size())
    return fmt::format("{} to {}", names[states.front()], names[states.back()]);
  std::vector<std::string> chosen;
  chosen.reserve(states.size());
  for (const std::size_t state : states) chosen.push_back(names[state]);
  return join(chosen);
}

/// A column for each parent that ever makes a difference. The rows of a certain node just name its state.
Table labelled_rows(const engine::Node& node, const Explanation::Rule& rule) {
  const bool is_certain = std::ranges::all_of(
      rule.table, [](const auto& row) { return certain_state(row.probabilities).has_value(); });
  Table table;
  for (const Explanation::Parent& parent : rule.parents) table.columns.push_back(parent.name);
  if (is_certain) table.columns.push_back("→ " + node.name);
  for (std::size_t s = 0; s < node.states.size() && !is_certain; ++s)
    table.columns.push_back(fmt::format("P({})", node.states[s]));
  for (const Explanation::Row& row : rule.table) {
    std::vector<Cell>& cells = table.rows.emplace_back(rule.parents.size());
    for (const auto& [place, states] : row.given)
      cells[place] = some_states_text(rule.parents[place].states, states);
    if (is_certain) {
      cells.emplace_back(node.states[certain_state(row.probabilities).value_or(0)]);
    } else {
      cells.insert(cells.end(), row.probabilities.begin(), row.probabilities.end());
    }
  }
  table.drop_blank_columns();
  for (std::vector<Cell>& cells : table.rows) {
    for (Cell& cell : cells) cell.text = cell.text.empty() ? "·" : cell.text;
  }
  if (rule.table.size() > 1 && rule.table.back().given.empty()) table.rows.back().front() = "(all else)";
  return table;
}

std::string table_text(const Explanation& explanation, const Explanation::Rule& rule,
                       const engine::OptionNames& names) {
  if (rule.table.empty()) return fmt::format("\n  Its table is not shown: {}.\n", rule.why_no_table);
  if (const auto state = certain_state(rule.table.front().probabilities); state && rule.table.size() == 1) {
    return fmt::format(
        "  Its state is '{}'{}.\n", explanation.node.states[*state],
        rule.table_slice ? " in " + slices_phrase(explanation, {*rule.table_slice, *rule.table_slice}) : "");
  }
  const Table table = labelled_rows(explanation.node, rule);
  std::vector<std::string> remarks;
  if (rule.table_slice) {
    remarks.push_back(fmt::format("The table changes with time; this is {}.",
                                  slices_phrase(explanation, {*rule.table_slice, *rule.table_slice})));
  }
  if (rule.samples) remarks.push_back(fmt::format("The table is counted from {} samples.", *rule.samples));
  if (std::ranges::any_of(table.rows,
                          [](const auto& cells) { return std::ranges::count(cells, "·", &Cell::text) > 0; }))
    remarks.emplace_back("A dot stands for any state.");
  return fmt::format(
      "{}{}{}", rule.text.text.empty() && rule.text.lines.empty() && rule.parents.empty() ? "" : "\n",
      remarks.empty() ? "" : "  " + join(remarks, " ") + "\n", table.terminal(names, kMostExplainedRows));
}

std::string rule_section(const Explanation& explanation, const Explanation::Rule& rule,
                         const engine::OptionNames& names) {
  std::string text =
      explanation.has_slices ? fmt::format("\nIn {}:\n", slices_phrase(explanation, rule.slices)) : "\n";
  std::vector<std::string> items;
  items.reserve(rule.parents.size());
  for (const Explanation::Parent& parent : rule.parents) items.push_back(parent.name);
  if (!items.empty()) text += fmt::format("  Parents: {}\n", join(items));
  text += form_text(explanation, rule.text);
  if (!rule.formulas.empty()) text += "  where\n";
  for (const auto& [name, formula] : rule.formulas) text += fmt::format("    {} = {}\n", name, formula);
  items.clear();
  for (const auto& [name, value] : rule.constants)
    items.push_back(fmt::format("{} = {}", name, rounded_text(value, kExplainedDigits)));
  if (!items.empty()) text += fmt::format("  Numbers filled in: {}\n", join(items));
  return text + table_text(explanation, rule, names);
}

std::string forced_sentence(const Explanation& explanation, const Explanation::Forced& forced) {
  const engine::Node& node = explanation.node;
  std::vector<std::string> shares;
  shares.reserve(node.states.size());
  for (std::size_t s = 0; s < node.states.size(); ++s)
    shares.push_back(fmt::format("P({}) = {}", node.states[s], rounded_text(forced.probabilities[s])));
  const std::optional<std::size_t> certain = certain_state(forced.probabilities);
  return fmt::format("Configuration '{}' forces {}{}, in place of its rule.\n", forced.configuration,
                     certain ? "it to " + node.states[*certain] : join(shares),
                     explanation.has_slices ? " in " + slices_phrase(explanation, forced.slices) : "");
}

}  // namespace

std::string explanation_summary(const Explanation& explanation, const engine::OptionNames& names) {
  std::string text = fmt::format("{}, in {}", explanation.node.name, explanation.network);
  if (!explanation.configuration.empty()) text += fmt::format(", under '{}'", explanation.configuration);
  text += "\n" + states_sentence(explanation.node);
  for (const Explanation::Forced& forced : explanation.forced) text += forced_sentence(explanation, forced);
  for (const Explanation::Rule& rule : explanation.rules) text += rule_section(explanation, rule, names);
  return text;
}

}  // namespace natech::report

#include "network/rows.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "natech/base/name_index.hpp"
#include "natech/base/text.hpp"

namespace natech::models {
namespace {

using formula::Operation;
using formula::Slot;

constexpr double kRoundingOfFormulas = 1e-12;

bool is_numeric(const formula::Program& program, const Case& row) {
  return std::ranges::all_of(row.probabilities, [&](Slot slot) { return program.value(slot).has_value(); });
}

bool has_formula(const spec::Row& row) {
  return std::ranges::any_of(row.amounts, [](const spec::Scalar& amount) {
    return std::holds_alternative<formula::Expression>(amount.value);
  });
}

/// `given()` describes the parents' states, for messages.
template <class Describe>
std::vector<double> numbers_of(Scope& scope, const engine::Node& node, const Case& row,
                               const spec::Row& written, const Describe& given) {
  const double most = row.rest ? 1 : 1 + kRowTolerance;
  std::vector<double> numbers(row.probabilities.size());
  double total = 0;
  for (std::size_t s = 0; s < numbers.size(); ++s) {
    if (s == row.rest) continue;
    total += numbers[s] =
        checked_probability(*scope.program().value(row.probabilities[s]), node, written.position, most);
  }
  if (row.rest && total > 1 + kRoundingOfFormulas) {
    fail(written.position, "the other probabilities of node '{}' sum to {}, which leaves no rest; lower them",
         node.name, rounded_text(total, 8));
  }
  if (row.rest) numbers[*row.rest] = std::max(0.0, 1 - total);
  if (!scope.expansion().rows.accept(numbers, [&] { return written.position; }))
    RowChecker::refuse(numbers, written.position, node.name, given());
  return numbers;
}

void warn_of_hidden_row(Scope& scope, const Position& position) {
  scope.expansion().messages.warn(
      position,
      "earlier rows match all that this one does, and the first match wins; move it up, or remove it");
}

engine::ProbabilityTable write_out(Scope& scope, const engine::Node& node,
                                   std::span<const spec::Table::Line> lines, const std::vector<Case>& rows,
                                   const std::vector<AllowedStates>& allowed, const Position& position) {
  const engine::Network& network = scope.expansion().network;
  const std::vector<engine::Parent>& parents = scope.parents();
  const std::vector<std::size_t> extents = network.extents(parents);
  const std::size_t width = node.states.size();
  std::vector<double> entries(checked_table_size(network, node, parents, position));
  std::vector<bool> covered(entries.size() / width);
  for (std::size_t r = 0; r < rows.size(); ++r) {
    const std::vector<double> row = numbers_of(scope, node, rows[r], lines[r].row, [&] {
      std::size_t first = 0;
      for (std::size_t p = 0; p < parents.size(); ++p)
        first = first * extents[p] +
                (p < allowed[r].size() && !allowed[r][p].empty() ? allowed[r][p].front() : 0);
      return lines[r].given ? network.describe_row(parents, first) : "";
    });
    bool used = false;
    for_each_match(allowed[r], extents, [&](std::size_t match) {
      if (covered[match]) return;
      used = covered[match] = true;
      std::ranges::copy(row, entries.data() + match * width);
    });
    if (!used && lines[r].given) warn_of_hidden_row(scope, lines[r].position);
  }
  if (const auto gap = std::find(covered.begin(), covered.end(), false); gap != covered.end()) {
    fail(position,
         "the table of node '{}' has no row{}{}; add it, or a last row without 'given' for everything else",
         node.name, parents.empty() ? "" : " for ", network.describe_row(parents, gap - covered.begin()));
  }
  return {engine::share(std::move(entries))};
}

/// `given` comes first, so that it guards the formula.
Slot condition_of(Scope& scope, const AllowedStates& allowed, std::optional<Slot> when) {
  formula::Program& program = scope.program();
  std::optional<Slot> all;
  const auto join = [&](std::optional<Slot>& sum, Operation operation, Slot term) {
    sum = sum ? program.apply(operation, *sum, term) : term;
  };
  for (std::size_t p = 0; p < allowed.size(); ++p) {
    std::optional<Slot> any;
    for (const std::size_t state : allowed[p])
      join(any, Operation::kOr, program.is_state(program.input(p), state));
    if (any) join(all, Operation::kAnd, *any);
  }
  if (when) join(all, Operation::kAnd, *when);
  return all ? *all : program.constant(1);
}

std::size_t place_of_given(Scope& scope, const spec::Name& name, std::size_t listed, bool adds_parents) {
  const engine::Network& network = scope.expansion().network;
  std::optional<engine::Parent> parent;
  const auto find = [&] {
    const auto nodes = scope.find_nodes(name);
    if (nodes.size() != 1)
      fail(name.position,
           "'given' takes one node at a time; for all of a group, use a 'when' with all(... over GROUP)");
    parent = nodes.front().second;
  };
  if (adds_parents) {
    find();
    return scope.place_of(*parent);
  }
  Messages().attempt(find);  // the list of parents makes a better message
  const std::span parents = std::span(scope.parents()).first(listed);
  if (const auto found = std::ranges::find(parents, parent); found != parents.end())
    return found - parents.begin();
  std::vector<std::string> names;
  for (const engine::Parent& own : parents) names.push_back(network.parent_name(own));
  return NameIndex("parent", std::move(names)).find(name.text, name.position);
}

}  // namespace

double checked_probability(double value, const engine::Node& node, const Position& position, double most) {
  if (value >= -kRoundingOfFormulas && value <= most + kRoundingOfFormulas)
    return std::clamp(value, 0.0, most);
  fail(position, "for node '{}' this gives the probability {}; {}", node.name, rounded_text(value, 8),
       std::isnan(value) ? "look for a root or logarithm of a negative number, or 0/0"
                         : "it must lie between 0 and 1, so check its numbers, or bound it with min and max");
}

Case certain_case(Scope& scope, const engine::Node& node, std::size_t state) {
  formula::Program& program = scope.program();
  Case row{program.constant(1), std::vector(node.states.size(), program.constant(0))};
  row.probabilities[state] = program.constant(1);
  return row;
}

Case compile_row(Scope& scope, const engine::Node& node, const spec::Row& row,
                 std::optional<std::size_t> unnamed_rest) {
  const std::size_t count = node.states.size();
  Case compiled{
      scope.program().constant(1), std::vector(count, scope.program().constant(0)), {}, row.position};
  if (row.form == spec::Row::Form::kTrueState) {
    if (count != 2) {
      fail(row.position, "node '{}' has {}, so one number is not enough; give a list, or a map by state",
           node.name, counted(count, "state"));
    }
    scope.expansion().truth_users.emplace(&node - scope.expansion().network.nodes.data(),
                                          "a lone probability");
    compiled.probabilities[node.true_state] = scope.compile(row.amounts.front());
    compiled.rest = 1 - node.true_state;
    return compiled;
  }
  const bool is_list = row.form == spec::Row::Form::kList;
  if (is_list && row.amounts.size() != count) {
    fail(row.position, "node '{}' has {}, and this list has {}; give one for each state, or a map by state",
         node.name, counted(count, "state"), counted(row.amounts.size(), "number"));
  }
  for (std::size_t i = 0; i < row.amounts.size(); ++i) {
    const std::size_t state = is_list ? i : find_state(node, row.states[i]);
    if (state == unnamed_rest) unnamed_rest.reset();
    if (!scope.is_rest(row.amounts[i])) {
      compiled.probabilities[state] = scope.compile(row.amounts[i]);
    } else if (std::exchange(compiled.rest, state)) {
      fail(row.amounts[i].position, "only one state can have the rest; give this one a number");
    }
  }
  if (!compiled.rest) compiled.rest = unnamed_rest;
  return compiled;
}

AllowedStates compile_given(Scope& scope, const spec::Given& given, std::size_t listed, bool adds_parents) {
  const engine::Network& network = scope.expansion().network;
  if (given.by_position && given.states.size() != listed) {
    std::vector<std::string> names;
    for (std::size_t p = 0; p < listed; ++p) names.push_back(network.parent_name(scope.parents()[p]));
    fail(given.position, "this gives {} for {}{}; give one for each, or name them as {{Parent: state}}",
         counted(given.states.size(), "state"), counted(listed, "parent"),
         names.empty() ? "" : " (" + enumerate(names) + ")");
  }
  AllowedStates allowed;
  for (std::size_t i = 0; i < given.states.size(); ++i) {
    const std::size_t p =
        given.by_position ? i : place_of_given(scope, given.parents[i], listed, adds_parents);
    allowed.resize(std::max(allowed.size(), p + 1));
    if (!allowed[p].empty())
      fail(given.parents[i].position, "the parent '{}' is given twice; remove one", given.parents[i].text);
    const engine::Node& parent = network.nodes[scope.parents()[p].node];
    if (given.states[i].empty())
      fail(given.position, "a list of states is empty, so it matches nothing; name a state of '{}'",
           parent.name);
    for (const spec::Name& state : given.states[i]) allowed[p].push_back(find_state(parent, state));
  }
  return allowed;
}

std::variant<engine::ProbabilityTable, engine::FormulaRule::Cases> compile_table(
    Scope& scope, const engine::Node& node, std::span<const spec::Table::Line> lines,
    const TableOptions& options) {
  if (static_cast<double>(lines.size() * node.states.size()) > engine::kLargestTable)
    fail(options.position, "the rows of node '{}' have more than {:.2g} entries; use a formula", node.name,
         engine::kLargestTable);
  std::vector<Case> rows;
  std::vector<AllowedStates> allowed;
  std::vector<std::optional<Slot>> conditions;
  bool numeric = true;
  for (const spec::Table::Line& line : lines) {
    allowed.push_back(line.given ? compile_given(scope, *line.given, options.listed, options.adds_parents)
                                 : AllowedStates());
    conditions.push_back(line.when ? std::optional(scope.compile(*line.when)) : std::nullopt);
    rows.push_back(compile_row(scope, node, line.row));
    numeric = numeric && !line.when && is_numeric(scope.program(), rows.back()) &&
              !(options.keeps_formulas && has_formula(line.row));
  }
  if (numeric) return write_out(scope, node, lines, rows, allowed, options.position);
  for (std::size_t r = 0; r < rows.size(); ++r) {
    rows[r].when = condition_of(scope, allowed[r], conditions[r]);
    if (r + 1 < rows.size() && !lines[r].when && !lines[r].given)
      warn_of_hidden_row(scope, lines[r + 1].position);
  }
  return engine::FormulaRule::Cases{std::move(rows)};
}

}  // namespace natech::models

#include "network/tables.hpp"

#include <algorithm>
#include <numeric>

#include "keys/nodes.hpp"
#include "natech/base/text.hpp"
#include "network/nodes.hpp"

namespace natech::io {
namespace {

std::vector<std::size_t> read_states(const engine::Node& node, const Value& value) {
  if (!value.is_list()) return {read_state(node, value)};
  if (value.items.empty())
    fail(value.position, "this list of states is empty, so it matches nothing; name a state of '{}'",
         node.name);
  std::vector<std::size_t> states;
  states.reserve(value.items.size());
  for (const Value& name : value.items) states.push_back(read_state(node, name));
  return states;
}

}  // namespace

std::string tidy_lag(const std::string& parent) {
  const std::size_t open = parent.rfind('(');
  if (open == std::string::npos) return parent;
  const std::string suffix = replace_all(replace_all(parent.substr(open), " ", ""), "−", "-");
  return suffix.starts_with("(t-") || suffix == "(t)"
             ? std::string(trim(parent.substr(0, open))) + (suffix == "(t)" ? "" : suffix)
             : parent;
}

std::vector<std::vector<std::size_t>> read_given(const engine::Network& network,
                                                 const std::vector<engine::Parent>& parents,
                                                 const Value* given) {
  std::vector<std::vector<std::size_t>> allowed(parents.size());
  const auto names = [&] {
    std::vector<std::string> all;
    all.reserve(parents.size());
    for (const engine::Parent& parent : parents) all.push_back(network.parent_name(parent));
    return all;
  };
  if (given && given->is_map()) {
    const Names known("parent", names());
    for (std::size_t i = 0; i < given->keys.size(); ++i) {
      const Value& key = given->keys[i];
      const std::size_t p =
          known.find(known.contains(key.text) ? key.text : tidy_lag(key.text), key.position);
      if (!allowed[p].empty()) fail(key.position, "the parent '{}' is given twice; remove one", key.text);
      allowed[p] = read_states(network.nodes[parents[p].node], given->items[i]);
    }
  } else if (given) {
    const std::span<const Value> states = given->is_list() ? std::span(given->items) : std::span(given, 1);
    if (states.size() != parents.size()) {
      fail(given->position, "this gives {} for {}{}; give one for each, or name them as {{Parent: state}}",
           counted(states.size(), "state"), counted(parents.size(), "parent"),
           parents.empty() ? "" : " (" + enumerate(names()) + ")");
    }
    for (std::size_t p = 0; p < parents.size(); ++p)
      allowed[p] = read_states(network.nodes[parents[p].node], states[p]);
  }
  for (std::size_t p = 0; p < parents.size(); ++p) {
    if (!allowed[p].empty()) continue;
    allowed[p].resize(network.nodes[parents[p].node].states.size());
    std::iota(allowed[p].begin(), allowed[p].end(), 0);
  }
  return allowed;
}

std::vector<std::size_t> read_row_numbers(const engine::Network& network,
                                          const std::vector<engine::Parent>& parents, const Value& list) {
  const std::vector<std::size_t> extents = network.extents(parents);
  std::vector<bool> matched(
      std::accumulate(extents.begin(), extents.end(), std::size_t{1}, std::multiplies<>()));
  for (const Value& given : kRule.few_cases.items(list))
    for_each_match(read_given(network, parents, &given), extents,
                   [&](std::size_t row) { matched[row] = true; });
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < matched.size(); ++row) {
    if (matched[row]) rows.push_back(row);
  }
  return rows;
}

std::vector<double> read_row(models::RowChecker& checker, ProbabilityReader& probabilities,
                             const engine::Node& node, const Value& value, std::string_view given) {
  std::vector<double> row(node.states.size());
  if (value.is_list()) {
    const std::vector<Value>& entries = read_number_list(value, row.size());
    for (std::size_t s = 0; s < row.size(); ++s) row[s] = probabilities.read(entries[s], kRowEntry, s);
  } else if (value.is_map() && !probabilities.takes_as_uncertain(value)) {
    for (std::size_t i = 0; i < value.keys.size(); ++i) {
      const std::size_t state = read_state(node, value.keys[i]);
      row[state] = probabilities.read(value.items[i], kRowEntry, state);
    }
  } else if (row.size() == 2) {
    row[node.true_state] = probabilities.read_lone(value, kRow.as<Number>(), node.true_state);
    row[1 - node.true_state] = 1 - row[node.true_state];
  } else {
    fail(value.position, "node '{}' has {}, so one number is not enough; give a list, or a map by state",
         node.name, counted(row.size(), "state"));
  }
  if (!checker.accept(row, [&] { return value.position; }))
    models::RowChecker::refuse(row, value.position, node.name, given);
  return row;
}

engine::ProbabilityTable read_table(Reading& reading, models::RowChecker& checker,
                                    ProbabilityReader& probabilities, const engine::Network& network,
                                    const engine::Node& node, const std::vector<engine::Parent>& parents,
                                    const Value& rows) {
  const std::size_t width = node.states.size();
  std::vector<double> entries(models::checked_table_size(network, node, parents, rows.position));
  std::vector<bool> covered(entries.size() / width);
  const std::vector<std::size_t> extents = network.extents(parents);
  bool sound = true;
  for (const Value& line : kRule.table.items(rows)) {
    sound &= reading.attempt([&] {
      const Fields fields(reading, line, kTableRow);
      const auto allowed = read_given(network, parents, fields.find(kTableRow.given));
      std::size_t first = 0;
      for (std::size_t p = 0; p < parents.size(); ++p) first = first * extents[p] + allowed[p].front();
      const std::vector<double> row =
          read_row(checker, probabilities, node, fields.at(kTableRow.p),
                   fields.find(kTableRow.given) ? network.describe_row(parents, first) : "");
      bool used = false;
      for_each_match(allowed, extents, [&](std::size_t match) {
        if (covered[match]) return;
        used = covered[match] = true;
        probabilities.add_row(match);
        std::copy(row.begin(), row.end(), entries.begin() + match * width);
      });
      probabilities.finish_row();
      if (!used && fields.find(kTableRow.given))
        reading.warn(
            line.position,
            "earlier rows match all that this one does, and the first match wins; move it up, or remove it");
    });
  }
  if (const auto gap = std::find(covered.begin(), covered.end(), false); sound && gap != covered.end()) {
    fail(rows.position,
         "the table of node '{}' has no row{}{}; add it, or a last row without 'given' for everything else",
         node.name, parents.empty() ? "" : " for ", network.describe_row(parents, gap - covered.begin()));
  }
  return {engine::share(std::move(entries))};
}

}  // namespace natech::io
